import pytest

from analyses import engine
from analyses.blinding import View
from trialstats.examples.dressing import EXAMPLE, forms


def test_the_plan_recovers_the_true_effect(tmp_path):
    plan, _ = EXAMPLE.write(tmp_path, EXAMPLE.final, scale=45)
    results = engine.run(engine.read_plan(plan), tmp_path, View.UNBLINDED, cutoff=EXAMPLE.final)
    [primary] = [output for output in results.outputs if output.id == "primary"]
    [ratio] = [row.value for row in primary.rows if (row.model, row.statistic) == ("adjusted", "rr")]
    # About three standard errors at this size.
    assert ratio == pytest.approx(forms.RISK_RATIO, rel=0.06)
