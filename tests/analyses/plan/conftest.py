import pytest

from analyses import engine
from analyses.problems import Fault

PLAN = """\
format: 1
trial: {title: Simulated trial, sap_version: 1.10}
tables:
  participants:
    id: ID
    columns:
      arm: {type: category, levels: [No, 010]}
      age: {type: number}
      died: {type: boolean, access: closed}
      kit: {type: text, access: sealed}
    derive:
      old: {sql: age > 65, type: boolean}
  visits:
    id: ID
    columns:
      day: {type: number}
      score: {type: number, access: closed}
  doses:
    id: ID
    access: sealed
    columns:
      mg: {type: number}
design:
  factors:
    treatment: {allocated: arm}
populations:
  everyone: {where: age > 0}
models:
  adjusted: {covariates: [age]}
sections:
  - title: Results
    open: true
    outputs:
      - {id: first, kind: binary, outcomes: [old], population: everyone, models: [adjusted]}
"""


@pytest.fixture
def plan():
    """The plan above, with each `old` text replaced by `new`."""

    def load(*changes):
        text = PLAN
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        return engine.load_plan(text, "plan.yaml")

    return load


@pytest.fixture
def refusal(plan):
    def message(*changes):
        with pytest.raises(Fault) as raised:
            plan(*changes)
        return str(raised.value)

    return message
