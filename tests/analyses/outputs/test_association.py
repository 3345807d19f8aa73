"""Expected values are R's, for the same arithmetic data."""

import numpy as np
import pandas as pd
import pytest

from analyses.blinding import View
from analyses.problems import Fault

i = np.arange(1, 241)
arm, age, a, b = i % 2, i * 7 % 41, (i - 1) // 40, (i - 1) // 10
c = np.sqrt((i - 1) % 10).astype(int) + 4 * b
TRIAL = pd.DataFrame(
    {
        "id": i,
        "arm": np.array(["A", "B"])[arm],
        "age": age,
        "site": a,
        "event": ((i * i * 13 + i * 5) % 17 < 3 + 2 * arm + age / 8).astype(int),
        "y": arm + age / 20 + 2 * np.sin(a * 2) + np.sin(b * b) + np.cos(c * c) + np.sin(i * i),
    }
)


def plan(options, model="{covariates: [site, age]}"):
    return f"""
    format: 1
    trial: {{title: Simulated trial}}
    tables:
      participants:
        id: id
        columns:
          arm: {{type: category, levels: [A, B]}}
          age: {{type: number}}
          site: {{type: category}}
          event: {{type: boolean, access: open}}
          y: {{type: number}}
    design: {{factors: {{treatment: {{allocated: arm}}}}}}
    models:
      m: {model}
    sections:
      - title: Results
        outputs:
          - {{id: out, kind: association, predictor: age, {options}}}
    """


def interval(ran, measure, **key):
    return [ran.value(measure + suffix, **key) for suffix in ("", "_lower", "_upper")]


@pytest.mark.parametrize(("log_odds", "start"), [("false", 0.36591916), ("true", np.log(0.36591916 / 0.63408084))])
def test_odds_ratio_in_one_arm_per_stated_unit(run, log_odds, start):
    ran = run(plan(f"outcomes: [event], arm: B, per: 10, log_odds: {log_odds}"), participants=TRIAL)
    # glm(event ~ I(age / 10), binomial, subset = arm == "B"), with confint.default, and predict at age 0
    assert interval(ran, "or") == pytest.approx([1.27234436, 0.93517028, 1.73108598])
    assert ran.results.outputs[0].blocks[1].series[1].y[0] == pytest.approx(start)
    assert {row.group for row in ran.rows()} == {"B"}


def test_adjusted_slope_in_each_arm(run):
    ran = run(plan("outcomes: [y], model: m"), participants=TRIAL)
    # lm(y ~ age + factor(site), subset = arm == "A"), with confint
    assert interval(ran, "md", group="A") == pytest.approx([0.033512666, 0.013793160, 0.053232172])
    assert ran.value("md_n", group="B") == 120


def test_the_open_report_pools_the_arms(run):
    ran = run(plan("outcomes: [event], open: true"), View.OPEN, participants=TRIAL)
    assert ran.value("or", group="Overall") == pytest.approx(1.02334555)  # glm(event ~ age, binomial)


@pytest.mark.parametrize(("options", "message"), [("arm: B, open: true", "has no arms"), ("arm: C", "not an arm")])
def test_an_arm_must_be_known_and_closed(run, options, message):
    with pytest.raises(Fault, match=message):
        run(plan(f"outcomes: [event], {options}"), participants=TRIAL)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"event": 0}, "outcome is the same"),
        ({"age": 3}, "same for everyone"),
        ({"age": np.nan}, "no one has complete data"),
        ({"age": a}, "told apart"),
        ({"event": (age > 20) * 1}, ""),
    ],
)
def test_not_estimable(run, change, reason):
    ran = run(plan("outcomes: [event], arm: B, model: m"), participants=TRIAL.assign(**change))
    assert ran.value("or") == "not estimable"
    assert reason in ran.value("or_reason")


def test_separation_moves_down_the_ladder(run):
    text = plan("outcomes: [event], arm: B, model: m, diagnostics: true", "{or: [logistic, firth]}")
    assert run(text, participants=TRIAL.assign(event=(age > 20) * 1)).value("or_method") == "firth"


def test_a_count_pooled_over_arms_is_adjusted_for_the_arm(run):
    from statsmodels.formula.api import poisson

    data = TRIAL.assign(y=(i * i % 7 + age // 10 + arm))
    ran = run(plan("outcomes: y, as_counts: true, by_arm: false, model: m", "{}"), participants=data)
    expected = np.exp(poisson("y ~ arm + age", data).fit(disp=0).params["age"])
    assert ran.value("irr", group="Overall") == pytest.approx(expected)
