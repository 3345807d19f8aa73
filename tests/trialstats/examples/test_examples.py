"""What every example must do."""

import re
from pathlib import Path

import pandas as pd
import pytest

from analyses import engine
from analyses.blinding import View
from analyses.report.html import body
from trialstats import examples

DOCS = Path(__file__).parents[3] / "docs" / "examples"


@pytest.fixture(params=examples.NAMES)
def example(request):
    return examples.named(request.param)


@pytest.mark.parametrize("view", [View.OPEN, View.UNBLINDED])
@pytest.mark.parametrize("stage", ["early", "final"])
def test_it_runs_and_says_that_it_is_simulated(example, view, stage, tmp_path):
    cutoff = getattr(example, stage)
    plan, _ = example.write(tmp_path, cutoff)
    results = engine.run(engine.read_plan(plan), tmp_path, view, cutoff=cutoff)
    assert (results.title, results.simulated, results.warnings) == (example.title, True, [])
    assert results.outputs and all(output.blocks for output in results.outputs)
    assert "Simulated data" in body(results)


def test_an_interim_extract_is_earlier_and_the_same_each_time(example):
    interim, again, final = (example.tables(cutoff) for cutoff in (example.interim, example.interim, example.final))
    assert 0 < sum(map(len, interim.values())) < sum(map(len, final.values()))
    for name, table in interim.items():
        assert table.equals(again[name])
        assert not (table.select_dtypes("datetime") > pd.Timestamp(example.interim)).any(axis=None)


@pytest.mark.parametrize("name", examples.NAMES[1:])
def test_its_page_maps_the_sap_to_outputs_that_exist(name):
    rows = [line.split("|") for line in (DOCS / f"{name}.md").read_text(encoding="utf-8").splitlines()]
    mapped = [re.findall("`(.+?)`", row[3]) for row in rows if len(row) == 5]
    ids = {entry.output.id for entry in engine.read_plan(examples.named(name).plan).entries()}
    assert len(mapped) > 10
    assert {each for row in mapped for each in row} <= ids
