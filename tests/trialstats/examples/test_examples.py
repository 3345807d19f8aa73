"""What every example must do."""

from datetime import date, timedelta

import pytest

from analyses import engine
from analyses.blinding import View
from trialstats import examples

pytestmark = pytest.mark.parametrize("example", examples.ALL, ids=lambda example: example.name)


@pytest.mark.parametrize("view", View)
@pytest.mark.parametrize("days_on", [-450, 0, 3650])
def test_it_runs_and_says_that_it_is_simulated(example, view, days_on, tmp_path):
    cutoff: date = example.interim + timedelta(days_on)
    plan, _ = example.write(tmp_path, cutoff)
    results = engine.run(engine.read_plan(plan), tmp_path / "extract", view, cutoff=cutoff)
    assert (results.title, results.simulated) == (example.title, True)
    assert results.outputs
    assert all(output.rows for output in results.outputs)


def test_it_writes_the_same_files_each_time(example, tmp_path):
    first, second = ([path.read_bytes() for path in example.write(tmp_path / name)[1]] for name in "ab")
    assert first == second
