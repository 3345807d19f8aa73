import numpy as np
import pandas as pd
import pytest

from analyses import engine
from analyses.blinding import View
from trialstats.examples import DRESSING
from trialstats.examples.dressing import forms

END = pd.Timestamp("2027-01-01")


def at(cutoff):
    return forms.simulate(np.random.default_rng(1), cutoff)


def test_an_interim_extract_is_the_past_of_the_final_one():
    cutoff = pd.Timestamp(DRESSING.interim)
    final = at(END)
    assert len(final["participants"]) == forms.SIZE
    for name, table in at(cutoff).items():
        assert 0 < len(table) < len(final[name])
        assert (table.select_dtypes("datetime").max() <= cutoff).all()
        assert (table.isna() | (table == final[name].loc[table.index])).all(axis=None)


def test_the_plan_recovers_the_true_effect(monkeypatch, tmp_path):
    monkeypatch.setattr(forms, "SIZE", 40_000)
    plan, _ = DRESSING.write(tmp_path, END.date())
    results = engine.run(engine.read_plan(plan), tmp_path / "extract", View.UNBLINDED, cutoff=END.date())
    [primary] = [output for output in results.outputs if output.id == "primary"]
    [ratio] = [row.value for row in primary.rows if (row.model, row.statistic) == ("adjusted", "rr")]
    # About three standard errors at this size.
    assert ratio == pytest.approx(forms.RISK_RATIO, rel=0.06)
