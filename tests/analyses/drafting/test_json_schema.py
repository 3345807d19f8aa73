import json
import re
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft7Validator

from analyses import engine
from trialstats import examples

EXAMPLES = sorted(Path(examples.__file__).parent.glob("*/plan.yaml"))
PLAN = """\
format: 1
trial: {title: 2025, sap_version: 1.0, simulated: yes}
tables:
  participants:
    id: id
    rows: {event: , site: [1, 2], form: entry}
    columns:
      arm: {type: category, levels: {0: No, 1: true}}
      age: &number {type: number, range: [18, 100], missing: 999, label: }
      weight: {<<: *number}
sections:
  - title: People
    outputs: {id: âge, kind: summary, variables: [age, {column: weight, statistics: mean}]}
"""


class Editor(yaml.SafeLoader):
    """YAML 1.2's core schema, in which `yes` and dates are text."""

    yaml_implicit_resolvers = {}

    def construct_mapping(self, node, deep=False):
        self.flatten_mapping(node)
        return {key.value: self.construct_object(value, deep) for key, value in node.value}


for tag, pattern in {
    "null": "~|null|Null|NULL|",
    "bool": "true|True|TRUE|false|False|FALSE",
    "int": "[-+]?[0-9]+",
    "float": r"[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?",
    "merge": "<<",
}.items():
    Editor.add_implicit_resolver(f"tag:yaml.org,2002:{tag}", re.compile(f"(?:{pattern})$"), None)


@pytest.fixture(scope="module")
def schema():
    return json.loads(json.dumps(engine.plan_schema()))


def errors(schema, text):
    return [error.message for error in Draft7Validator(schema).iter_errors(yaml.load(text, Editor))]


def test_it_is_a_schema_that_describes_every_key(schema):
    Draft7Validator.check_schema(schema)
    parts = {"plan": schema, **schema["definitions"]}
    keys = [(name, key, entry) for name, part in parts.items() for key, entry in part.get("properties", {}).items()]
    assert len(keys) > 500
    assert [(name, key) for name, key, entry in keys if not entry.get("description")] == []


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.parent.name)
def test_the_examples_are_valid(schema, path):
    assert errors(schema, path.read_text(encoding="utf-8")) == []


def test_the_reference_plans_and_a_draft_are_valid(schema, shared):
    texts = [path.read_text(encoding="utf-8") for path in shared.glob("trials/*/*.yaml")]
    assert texts
    for text in [*texts, engine.draft_plan(shared / "inputs/redcap/repeating-instruments")]:
        assert errors(schema, text) == []


def test_it_takes_the_shorthand_that_a_plan_does(schema):
    assert engine.check_plan(PLAN, "plan.yaml") == []
    assert errors(schema, PLAN) == []


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("sections:", "section:"),
        ("range:", "rnage:"),
        ("statistics:", "statistic:"),
        ("id: âge,", "id: âge, outcomes: x,"),
        ("kind: summary", "kind: sumary"),
        ("type: number", "type: numeric"),
        ("simulated: yes", "simulated: perhaps"),
    ],
)
def test_a_misspelling_is_not_valid(schema, right, wrong):
    assert errors(schema, PLAN.replace(right, wrong))
