"""Expected values are from R's survival 3.5, for the same arithmetic data."""

import math

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from analyses.blinding import View
from analyses.results import NOT_ESTIMABLE

i = np.arange(1, 121)
TRIAL = pd.DataFrame(
    {
        "id": i,
        "arm": np.array(["A", "B"])[i % 2],
        "other": np.array(["P", "Q"])[i // 2 % 2],
        "age": 20 + i * 7 % 41,
        "site": i % 7,
        "y": ((i * i * 13 + i * 5) % 17 < 12).astype(int),
        "time": (i * i * 7 + i * 3) % 23 * (2 + i % 2) * (1 + i % 7 % 4) // 8,
    }
)
Z = 1.959963984540054
EVERYTHING = "models: [unadjusted, frailty, weibull], measures: [hr, tr], diagnostics: true, subgroups: [other]"


def plan(options="", factors="treatment: {allocated: arm}"):
    return f"""
    format: 1
    trial: {{title: Simulated trial}}
    tables:
      participants:
        id: id
        columns:
          arm: {{type: category, levels: [A, B]}}
          other: {{type: category, levels: [P, Q]}}
          age: {{type: number}}
          site: {{type: category}}
          y: {{type: boolean}}
          time: {{type: number}}
    design: {{factors: {{{factors}}}}}
    models:
      adjusted: {{covariates: [age]}}
      frailty: {{covariates: [age], random: [site], hr: [cox, {{method: cox, random: []}}]}}
      weibull: {{covariates: [age], hr: [weibull]}}
    sections:
      - title: Efficacy
        outputs:
          - {{id: out, kind: survival, event: y, time: time, at: [5, 12.5], restricted_to: 15, {options}}}
    """


def charts(ran, start):
    return [block for block in ran.results.outputs[0].blocks if block.type == "chart" and block.title.startswith(start)]


def test_each_arm_and_their_comparison(run):
    ran = run(plan(), participants=TRIAL)
    # k <- survfit(Surv(time, y) ~ arm, conf.type = "log-log"); summary(k, rmean = 15)$table; quantile(k)
    expected = {"n": 60, "events": 54, "median": 4, "median_lower": 3, "median_upper": 6, "q1": 2, "q3": 9}
    expected |= {"restricted_mean": 5.837429818, "restricted_mean_upper": 5.837429818 + Z * 0.6211669109}
    assert {name: ran.value(name, group="A") for name in expected} == approx(expected)
    at = [ran.value(name, group="B", level="12.5") for name in ("at_risk", "survival", "survival_lower")]
    assert at == approx([10, 0.2128049925, 0.11538637732])  # summary(k, times = 12.5)
    assert ran.value("logrank_p") == approx(math.erfc((6.315632103 / 2) ** 0.5))  # survdiff()$chisq
    assert ran.value("restricted_mean_difference") == approx(7.590386167 - 5.837429818)


def test_models_and_their_checks(run):
    ran = run(plan("models: [adjusted, frailty], diagnostics: true"), participants=TRIAL)
    assert ran.value("hr", model="adjusted") == approx(math.exp(-0.50778153083))  # coxph(Surv(time, y) ~ arm + age)
    assert ran.value("hr_sd", model="frailty", level="site") == approx(0.6506232713, rel=1e-4)  # + frailty(site)
    assert ran.value("proportional_hazards_p", model="adjusted") == approx(0.6784228348)  # cox.zph()
    assert ran.value("proportional_hazards_global_p", model="adjusted") == approx(0.395931366)
    assert (len(charts(ran, "Scaled Schoenfeld")), len(charts(ran, "Log-log"))) == (2, 1)


def test_weibull_leaves_out_times_of_zero_and_predicts_alike_on_both_scales(run):
    ran = run(plan("models: [weibull], measures: [hr, tr], diagnostics: true"), participants=TRIAL)
    assert ran.value("tr") == approx(math.exp(0.4483336857))  # survreg(Surv(time, y) ~ arm + age, subset = time > 0)
    assert "10 with a time of zero" in ran.html
    hazards, times = (chart.series[1] for chart in charts(ran, "Predicted"))
    assert hazards.y == approx(times.y, abs=1e-4)
    # mean(1 - psurvreg(17, predict(fit, type = "lp")[arm == 0], fit$scale))
    assert (hazards.x[-1], hazards.y[-1]) == approx((17, 0.033238), abs=1e-5)


def test_the_figure_starts_from_everyone_and_counts_those_at_risk(run):
    (chart,) = charts(run(plan(), participants=TRIAL), "Kaplan-Meier")
    assert (chart.series[0].x[:2], chart.series[0].y[:2]) == ([0, 0], [1, approx(0.93333)])
    assert (chart.tallies[0].x[:2], chart.tallies[0].counts[:2]) == ([0, 5], [60, 25])


def test_incidence_is_the_complement(run):
    ran = run(plan("display: incidence"), participants=TRIAL)
    assert ran.value("incidence_lower", group="A", level="5") == approx(1 - 0.5489604886)
    assert charts(ran, "Kaplan-Meier")[0].series[0].y[:2] == [0, approx(0.06667)]


def test_a_shortened_plot_changes_no_number(run):
    ran = run(plan("plotted_to: 10"), participants=TRIAL)
    (chart,) = charts(ran, "Kaplan-Meier")
    assert {each.x[-1] for each in [*chart.series, *chart.tallies]} == {10}
    assert ran.rows() == run(plan(), participants=TRIAL).rows()


def test_negative_times_are_left_out_and_said(run):
    ran = run(plan(), participants=TRIAL.assign(time=TRIAL.time.where(i != 2, -1)))
    assert [ran.value("n", group="A"), ran.value("missing", group="A"), ran.value("hr_n")] == [59, 1, 119]
    assert "Left out, with a negative time" in ran.html


def test_a_factorial_trial_has_a_figure_for_each_factor_and_one_for_the_cells(run):
    ran = run(plan(factors="one: {allocated: arm}, two: {allocated: other}"), participants=TRIAL)
    assert [len(chart.series) for chart in charts(ran, "Kaplan-Meier")] == [2, 2, 4]


def test_the_open_view_is_pooled(run):
    ran = run(plan("open: true, diagnostics: true"), View.OPEN, participants=TRIAL)
    assert {row.group for row in ran.rows()} == {"Overall"}
    assert [[series.name for series in chart.series] for chart in charts(ran, "")] == [["Overall"]]


def test_no_p_values(run):
    assert not [row for row in run(plan("p_values: false"), participants=TRIAL).rows() if row.statistic.endswith("_p")]


def test_a_large_trial_has_a_small_figure(run):
    large = pd.concat([TRIAL] * 40).assign(id=np.arange(4800), time=np.random.default_rng(1).exponential(9, 4800))
    (chart,) = charts(run(plan(), participants=large), "Kaplan-Meier")
    assert all(100 < len(series.x) <= 302 for series in chart.series)


@pytest.mark.parametrize(
    ("trial", "estimable"),
    [
        (TRIAL.assign(y=0), False),
        (TRIAL.assign(y=TRIAL.y * (i % 2)), False),
        (TRIAL[TRIAL.arm == "A"], False),
        (TRIAL.assign(time=None), False),
        (TRIAL[:0], False),
        (TRIAL[:2], False),
        (TRIAL.assign(y=1), True),
        (TRIAL.assign(site=1), True),
        (TRIAL.assign(time=0), True),
    ],
    ids=["no events", "an arm with none", "an empty arm", "no times", "no one", "two", "no censoring", "one site", "0"],
)
def test_sparse_data(run, trial, estimable):
    ran = run(plan(EVERYTHING), participants=trial)
    assert (ran.value("hr", model="frailty", subgroup="") != NOT_ESTIMABLE) == estimable
    assert not [block for block in ran.results.outputs[0].blocks if getattr(block, "caution", False)]
