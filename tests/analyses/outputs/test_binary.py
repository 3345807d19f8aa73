"""Expected values are R's, for the same arithmetic data, with `control = glm.control(1e-14, 500)`."""

import math

import numpy as np
import pandas as pd
import pytest

from analyses.blinding import View

i = np.arange(1, 121)
TRIAL = pd.DataFrame(
    {
        "id": i,
        "arm": np.array(["A", "B", "C"])[i % 3],
        "other": np.array(["P", "Q"])[i % 2],
        "age": 20 + i * 7 % 41,
        "site": i % 5,
        "y": ((i * i * 13 + i * 5) % 17 < 5 + i % 3).astype(int),
    }
)
Z = 1.959963984540054


def plan(model="{covariates: [age]}", options="", design="factors: {treatment: {allocated: arm}}"):
    return f"""
    format: 1
    trial: {{title: Simulated trial}}
    tables:
      participants:
        id: id
        columns:
          arm: {{type: category, levels: [A, B, C]}}
          other: {{type: category, levels: [P, Q]}}
          age: {{type: number}}
          site: {{type: category}}
          y: {{type: boolean}}
    design: {{{design}}}
    models:
      m: {model}
    sections:
      - title: Results
        outputs:
          - {{id: out, kind: binary, outcomes: [y], models: [m], {options}}}
    """


def wald(ran, measure, comparison="C vs A"):
    value, upper = (ran.value(measure + suffix, comparison=comparison) for suffix in ("", "_upper"))
    scale = (lambda x: x) if measure == "rd" else math.log
    return scale(value), (scale(upper) - scale(value)) / Z


@pytest.mark.parametrize(
    ("measure", "model", "expected"),
    [
        # glm(y ~ arm + age, binomial)
        ("or", "", (0.7567631926, 0.5046896528)),
        # sandwich::vcovCL(fit, site, type = "HC0")
        ("or", "cluster: site", (0.7567631926, 0.1991990326)),
        # glm(y ~ arm + age, binomial("log")), and binomial("identity")
        ("rr", "", (0.5484345371, 0.3534926581)),
        ("rd", "", (0.1437554804, 0.1004662768)),
        # sandwich::sandwich(glm(y ~ arm + age, poisson)), and poisson("identity")
        ("rr", "rr: log-poisson", (0.5234505855, 0.3563750635)),
        ("rd", "rd: identity-poisson", (0.1392525844, 0.1016098362)),
        # Mean predictions of the logistic fit, with numDeriv::grad for the delta method
        ("rd", "rd: logistic", (0.1537907527, 0.1001659657)),
        ("rr", "rr: logistic", (0.5243929099, 0.3551641981)),
    ],
)
def test_effects_agree_with_r(run, measure, model, expected):
    ran = run(plan(f"{{covariates: [age], {model}}}", f"measures: {measure}"), participants=TRIAL)
    assert wald(ran, measure) == pytest.approx(expected, rel=1e-5)


def test_counts_and_tests_use_the_two_arms_compared(run):
    ran = run(plan(), participants=TRIAL)
    assert [ran.value("events", group=arm) for arm in "AC"] == [9, 15]
    # chisq.test(correct = FALSE) and fisher.test
    assert ran.value("chi2_p", comparison="C vs A") == pytest.approx(0.1432349075)
    assert ran.value("fisher_p", comparison="C vs A") == pytest.approx(0.2221750739)
    assert "9/40 (22.5%)" in ran.html


def test_a_site_with_no_events_leaves_the_treatment_effect_valid(run):
    ran = run(plan("{covariates: [site]}", "measures: or"), participants=TRIAL.assign(y=TRIAL.y * (TRIAL.site > 0)))
    assert wald(ran, "or") == pytest.approx((0.7729109743, 0.5663863139), rel=1e-5)


def test_a_boundary_fit_gives_way_to_the_next_rung(run):
    certain = TRIAL.assign(y=TRIAL.y | (TRIAL.site == 0))
    rd = "[identity-binomial, {method: identity-binomial, covariates: []}]"
    ladder = f"{{covariates: [site], rr: [log-binomial, log-poisson], rd: {rd}}}"
    ran = run(plan(ladder), participants=certain)
    assert ran.value("rr_method", comparison="C vs A") == "log-poisson"
    risks = certain.groupby("arm").y.mean()
    assert ran.value("rd", comparison="C vs A") == pytest.approx(risks.C - risks.A)
    assert "on the boundary" in ran.html


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (TRIAL.assign(y=TRIAL.y * (TRIAL.arm != "C")), "no events in C"),
        (TRIAL.assign(y=TRIAL.y | (TRIAL.arm == "C")), "separated"),
        (TRIAL[TRIAL.arm != "A"], "no one in A"),
        (TRIAL[:0], "no one in A"),
        (TRIAL.assign(age=TRIAL.age.where(TRIAL.arm != "C")), "complete data"),
        (TRIAL.assign(age=(TRIAL.arm == "C") * 3), "cannot be told apart from the treatment"),
    ],
)
def test_what_cannot_be_estimated_says_why(run, data, reason):
    ran = run(plan(options="measures: or"), participants=data)
    assert ran.value("or", comparison="C vs A") == "not estimable"
    assert reason in ran.value("or_reason", comparison="C vs A")
    assert reason in ran.html


def test_a_constant_covariate_is_dropped_and_said(run):
    ran = run(plan(options="measures: rr"), participants=TRIAL.assign(age=50))
    assert ran.value("rr", comparison="C vs A") == pytest.approx(15 / 9)
    assert "Dropped as constant or collinear: Age" in ran.html


@pytest.mark.parametrize(
    ("missing", "expected"),
    [
        ("", [(0, 2), (0, 2)]),
        ("event", [(2, 4), (2, 4)]),
        ("non-event", [(0, 4), (0, 4)]),
        ("{A: event}", [(2, 4), (0, 2)]),
    ],
)
def test_missing_outcomes_count_as_the_plan_says(run, missing, expected):
    data = TRIAL[:12].assign(y=[0] * 6 + [None] * 6)
    ran = run(plan(options=f"missing: {missing}"), participants=data)
    assert [(ran.value("events", group=arm), ran.value("n", group=arm)) for arm in "AC"] == expected


def test_a_factorial_comparison_can_be_within_a_level_of_the_other_factor(run):
    design = (
        "factors: {first: {allocated: arm}, second: {allocated: other}}, "
        "comparisons: {X: {factor: first, level: C, reference: B, within: {second: Q}}}"
    )
    ran = run(plan("{}", "measures: rd", design), participants=TRIAL)
    risks = TRIAL[TRIAL.other == "Q"].groupby("arm").y.mean()
    assert ran.value("rd", comparison="X") == pytest.approx(risks.C - risks.B)
    assert ran.value("n", comparison="X", group="C") == ran.value("n", group="C + Q") == 20


@pytest.mark.parametrize(("design", "view"), [("", View.UNBLINDED), ("factors: {t: {allocated: arm}}", View.OPEN)])
def test_without_arms_there_is_only_the_overall_count(run, design, view):
    ran = run(plan(options="open: true", design=design), view, participants=TRIAL)
    assert {row.group for row in ran.rows()} == {"Overall"}
    assert ran.value("events") == TRIAL.y.sum()
