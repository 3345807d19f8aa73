import random
import re

import pytest

from analyses import engine, limits
from analyses.problems import Fault

PLAN = """\
format: 1
trial:
  title: "Café: one, two"
  simulated: true
tables:
  participants:
    id: ID
    columns:
      arm: {type: category, levels: ["Don't, ever", 'Drug']}
      age: {type: number, label: Age at “entry”, range: [1, 99]}
design:
  factors:
    treatment: {allocated: arm}
sections:
  - title: Results
    outputs:
      - {id: first, kind: summary, variables: [age]}
"""
TYPED = {
    "crlf": PLAN.replace("\n", "\r\n"),
    "cr": PLAN.replace("\n", "\r"),
    "tabs": re.sub(r"(?m)^ +", lambda match: "\t" * (len(match[0]) // 2), PLAN),
    "tab after a key": PLAN.replace("id: ID", "id:\tID\t"),
    "no-break spaces": PLAN.replace("    id: ", "\xa0\xa0\xa0\xa0id:\xa0"),
    "curly quotes": re.sub('"(.*?)"', r"“\1”", PLAN).replace("'Drug'", "\u2018Drug\u2019"),
    "markers": f"%YAML 1.1\n---\n{PLAN}...\n",
    "a marker at the end": f"{PLAN}---\n",
    "null": PLAN.replace("id: ID", "id: ID\n    label: null\n    file: ~"),
    **{word: PLAN.replace("true", word) for word in ("TRUE", "Yes", "on", "y", '"true"')},
}
SAVED = {name: PLAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")}
VARIANTS = SAVED | {name: text.encode() for name, text in TYPED.items()}


def parts(content):
    plan = engine.load_plan(engine.decode_plan(content, "plan.yaml"), "plan.yaml")
    return plan.trial, plan.tables, plan.sections


@pytest.mark.parametrize("content", VARIANTS.values(), ids=VARIANTS)
def test_a_plan_is_the_same_however_it_is_saved_or_typed(content):
    assert parts(content) == parts(PLAN.encode())


def test_curly_quotes_inside_a_value_are_kept():
    assert parts(PLAN.encode())[1]["participants"].columns["age"].label == "Age at “entry”"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PLAN.replace("Café", "Кафе").encode("cp1251"), "line 3: This is not UTF-8"),
        (PLAN.encode().replace(b"one", b"\xe9"), "line 3: This is not UTF-8"),
        (PLAN.replace("    id", "\tid").encode(), "line 7: .* Indent with spaces"),
        (f"{PLAN}---\nformat: 1".encode(), "line 19: A second document"),
        (PLAN.replace("one", "\\U99999999").encode(), "backslash"),
        (b"PK\x03\x04", "not plain text"),
    ],
    ids=range(6),
)
def test_what_cannot_be_read_safely_is_refused(content, message):
    with pytest.raises(Fault, match=message):
        parts(content)


def test_a_plan_has_a_largest_size(tmp_path):
    (path := tmp_path / "plan.yaml").write_bytes(PLAN.encode() + b"#" * limits.PLAN_BYTES)
    with pytest.raises(Fault, match="at most"):
        engine.read_plan(path)


def test_damaged_plans_load_or_are_refused_by_name():
    draw, refusals = random.Random(1), []
    marks = [*(bytes([mark]) for mark in b"\t\n\0 :-[]{},&*!|>'\"%#?~\\\xff"), "“".encode(), b"\n---\n", b""]
    for _ in range(300):
        content = bytearray(PLAN.encode())
        for _ in range(draw.randrange(1, 4)):
            at = draw.randrange(len(content))
            content[at : at + draw.choice([0, 1, 8])] = draw.choice(marks)
        try:
            parts(bytes(content))
        except Fault as fault:
            refusals += fault.problems
    assert {problem.file for problem in refusals} == {"plan.yaml"}
