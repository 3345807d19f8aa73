"""Change the allocation and every closed, sealed or undeclared value: the open report stays the same."""

import tempfile
from datetime import date
from pathlib import Path

import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

from analyses import engine
from analyses.blinding import Access, View
from analyses.report.formats import FORMATS
from analyses.report.html import body
from analyses.report.tidy import results_csv
from analyses.results import Results

PLAN = engine.load_plan(
    """
format: 1
trial: {title: Simulated trial, simulated: true}
tables:
  participants:
    id: id
    columns:
      arm: {type: category, levels: [Placebo, Active]}
      site: {type: category}
      joined: {type: date}
      age: {type: number, range: [18, 60]}
      left: {type: category, levels: [Moved, Refused]}
      died: {type: boolean, access: closed}
      dose: {type: number, access: sealed, range: [0, 5]}
    derive:
      attended: {sql: select count(*) > 0 from visits v where v.id = participants.id, type: boolean}
      best: {sql: select max(score) from visits v where v.id = participants.id, type: number}
      kits: {sql: select count(*) from supplies s where s.id = participants.id, type: number}
  visits:
    id: id
    columns:
      score: {type: number, access: closed}
  supplies: {id: id, access: sealed}
design:
  site: site
  factors:
    treatment: {allocated: arm}
populations:
  adults: {where: age >= 18, arm: received}
sections:
  - title: Conduct
    open: true
    outputs:
      - id: flow
        kind: consort
        steps:
          - {id: randomised, label: Randomised, split: true}
          - {id: stayed, label: Stayed, where: '"left" is null', reasons: left}
      - {id: accrual, kind: recruitment, date: joined, target: 20}
      - {id: hidden, kind: summary, variables: [best, kits, dose], open: false}
      - {id: baseline, kind: summary, variables: [age, site], population: adults}
      - {id: attendance, kind: binary, outcomes: [attended]}
  - title: Outcomes
    outputs:
      - {id: deaths, kind: binary, outcomes: [died]}
""",
    "plan.yaml",
)
SIZE = 6
CUTOFF = date(2024, 6, 1)
ANYTHING = st.sampled_from(["", "Placebo", "Active", "Yes", "No", "1", "99"]) | st.text(max_size=5)


def columns(**strategies):
    return st.fixed_dictionaries(
        {name: st.lists(each, min_size=SIZE, max_size=SIZE) for name, each in strategies.items()}
    )


OPEN = columns(
    site=st.sampled_from(["North", "South", ""]),
    joined=st.dates(date(2024, 1, 1), CUTOFF),
    age=st.integers(10, 70),
    left=st.sampled_from(["", "Moved", "Refused"]),
)
RESTRICTED = columns(arm=ANYTHING, died=ANYTHING, dose=ANYTHING, undeclared=ANYTHING, score=ANYTHING, kit=ANYTHING)


def seen_in_the_open(open_columns, restricted, kits):
    ids = {"id": range(SIZE)}
    tables = {
        "participants": ids | open_columns | restricted,
        "visits": {"id": [0, 0, 1, 2, 2, 2], "score": restricted["score"]},
        "supplies": {"id": restricted["kit"][:kits]},
    }
    with tempfile.TemporaryDirectory() as name:
        for table, values in tables.items():
            pd.DataFrame(values).to_csv(Path(name, f"{table}.csv"), index=False, lineterminator="\r\n")
        results = engine.run(PLAN, Path(name), View.OPEN, CUTOFF)
        checked = engine.check_extract(PLAN, Path(name), CUTOFF)
    findings = [each for each in [*checked.problems, *checked.tables] if each.access is Access.OPEN]
    return results.model_dump_json(), results_csv(results), body(results), findings


@settings(max_examples=30, deadline=None, derandomize=True, database=None)
@given(OPEN, RESTRICTED, RESTRICTED, st.integers(0, SIZE))
def test_the_open_report_depends_on_open_data_alone(open_columns, one, other, kits):
    seen = seen_in_the_open(open_columns, one, SIZE)
    assert seen == seen_in_the_open(open_columns, other, kits)
    assert "flow,stayed" in seen[1]
    assert not any(word in text for text in seen[:3] for word in ("Placebo", "Active", "deaths", "fault in trialstats"))


@settings(max_examples=2, deadline=None, derandomize=True, database=None)
@given(OPEN, RESTRICTED)
def test_so_do_its_pdf_and_word_files(open_columns, restricted):
    real = restricted | {"arm": ["Placebo", "Active"] * 3, "died": ["Yes", "No", "No"] * 2}
    one, other = (
        Results.model_validate_json(seen_in_the_open(open_columns, hidden, kits)[0])
        for hidden, kits in ((real, SIZE), (restricted, 0))
    )
    assert [each for each in ("pdf", "docx") if FORMATS[each].render(one) != FORMATS[each].render(other)] == []
