"""What every model family shares. Expected values are R's, on the same arithmetic data."""

import math

import numpy as np
import pandas as pd
import pytest

from analyses import engine
from analyses.problems import Fault

i = np.arange(1, 241)
TRIAL = pd.DataFrame(
    {
        "id": i,
        "arm": np.array(["A", "B"])[i % 2],
        "other": np.array(["P", "Q"])[i // 2 % 2],
        "band": np.array(["Low", "Mid", "High"])[i // 4 % 3],
        "age": 20 + i * 7 % 41,
        "site": i // 12 % 8,
        "y": ((i * i * 13 + i * 5) % 17 < 3 + 2 * (i % 2) + i // 12 % 8).astype(int),
        "count": (i * i * 7 + i) % 11 * (i % 3) // (2 + i % 2),
        "years": 1 + i % 5 / 2,
        "score": 10 + (i * i * 3) % 23 + 2 * (i % 2) + i // 12 % 8,
    }
).assign(share=lambda rows: rows.score / 50)
VISITS = pd.concat(
    TRIAL[["id"]].assign(visit=name, value=TRIAL.score + i * step % 7)[i % (step + 2) > 0]
    for name, step in (("First", 2), ("Second", 3))
)
ONE, TWO = "first: {allocated: arm}", "first: {allocated: arm}, second: {allocated: other}"
Z = 1.959963984540054
OUTPUTS = {
    "or": "kind: binary, outcomes: y, measures: or",
    "rd": "kind: binary, outcomes: y, measures: rd",
    "irr": "kind: count, outcomes: count, exposure: years",
    "md": "kind: continuous, outcomes: score",
    "hr": "kind: survival, event: y, time: score",
}


def plan(output, model="covariates: age", factors=ONE):
    return f"""
    format: 1
    trial: {{title: Simulated trial}}
    tables:
      participants:
        id: id
        columns:
          arm: {{type: category, levels: [A, B]}}
          other: {{type: category, levels: [P, Q]}}
          band: {{type: category, levels: [Low, Mid, High]}}
          site: {{type: category}}
          y: {{type: boolean}}
          age: {{type: number}}
          count: {{type: number}}
          years: {{type: number}}
          score: {{type: number}}
          share: {{type: number}}
      visits:
        id: id
        columns:
          visit: {{type: category, levels: [First, Second]}}
          value: {{type: number}}
    design: {{factors: {{{factors}}}}}
    models:
      m: {{{model}}}
    sections:
      - title: Results
        outputs:
          - {{id: out, models: m, {output}}}
    """


@pytest.fixture
def ran(run):
    return lambda *options, data=TRIAL, **named: run(
        plan(*options, **named), participants=data, visits=VISITS[VISITS.id.isin(data.id)]
    )


@pytest.mark.parametrize(
    ("measure", "effect", "p"),
    [
        # glm(y ~ arm * relevel(band, "High") + age, binomial), and the Wald test of its two interaction terms
        ("or", 2.07614337, 0.97689814),
        # glm(count ~ arm * band + age + offset(log(years)), poisson)
        ("irr", 0.429662286, 7.43775771e-14),
        # lm(score ~ arm * band + age), and its F test
        ("md", 2.37586029, 0.890007682),
        # coxph(Surv(score, y) ~ arm * band + age)
        ("hr", 1.14573307, 0.984423061),
    ],
)
def test_subgroups_come_from_one_model_with_the_interaction(ran, measure, effect, p):
    found = ran(f"{OUTPUTS[measure]}, subgroups: band")
    assert found.value(measure, subgroup="band=High") == pytest.approx(effect, rel=1e-5)
    assert found.value(f"{measure}_interaction_p", subgroup="band") == pytest.approx(p, rel=1e-4)


def test_interaction_tests_can_be_left_out(ran):
    found = ran(f"{OUTPUTS['or']}, subgroups: band, interaction_tests: false")
    assert found.rows(statistic="or", subgroup="band=Low") and not found.rows(statistic="or_interaction_p")


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (TRIAL[TRIAL.band != "Low"], "no one in A"),
        (TRIAL.assign(y=TRIAL.y * ((TRIAL.band != "Low") | (TRIAL.arm == "A"))), "no events in B"),
        (TRIAL.assign(y=TRIAL.y | ((TRIAL.band == "Low") & (TRIAL.arm == "B"))), "everyone in B"),
    ],
)
def test_a_sparse_subgroup_costs_the_others_nothing(ran, data, reason):
    found = ran(f"{OUTPUTS['rd']}, subgroups: band", "", data=data)
    risks = data[data.band == "High"].groupby("arm").y.mean()
    assert found.value("rd", subgroup="band=High") == pytest.approx(risks.B - risks.A)
    assert reason in found.value("rd_reason", subgroup="band=Low")
    assert 0 < found.value("rd_interaction_p") < 1


def test_the_factorial_interaction_is_a_ratio_of_ratios(ran):
    found = ran(f"{OUTPUTS['or']}, factorial_interaction: true", factors=TWO)
    for comparison in ("B vs A", "Q vs P"):
        # glm(y ~ arm * other + age, binomial)
        values = [found.value(f"or_factorial{suffix}", comparison=comparison) for suffix in ("", "_p")]
        assert values == pytest.approx([0.925727317, 0.883529961], rel=1e-5)


def test_an_interaction_switches_to_pairs_of_groups(ran):
    output = f"{OUTPUTS['md']}, pairwise: if-interaction"
    assert {row.comparison for row in ran(output, "", TWO).rows(statistic="md")} == {"B vs A", "Q vs P"}
    data = TRIAL.assign(score=TRIAL.score + 30 * ((TRIAL.arm == "B") & (TRIAL.other == "Q")))
    found, means = ran(output, "", TWO, data=data), data.groupby(["arm", "other"]).score.mean()
    assert len(found.rows(statistic="md")) == 6
    assert found.value("md", comparison="B + Q vs A + P") == pytest.approx(means["B", "Q"] - means["A", "P"])
    follower = f"{output}}}\n          - {{id: second, {OUTPUTS['or']}, pairwise_as: out"
    assert len(ran(follower, "", TWO, data=data).rows("second", statistic="or")) == 6
    assert len(ran(follower, "", TWO).rows("second", statistic="or")) == 2


def test_a_ladder_drops_the_random_effect_and_then_the_covariates(ran):
    model = "covariates: age, random: site, or: [logistic, {random: []}, {random: [], covariates: []}]"
    data = TRIAL.assign(site=1, age=(TRIAL.arm == "B") * 1)
    found, risks = ran(OUTPUTS["or"], model, data=data), TRIAL.groupby("arm").y.mean()
    odds = risks / (1 - risks)
    assert found.value("or") == pytest.approx(odds.B / odds.A)
    assert "Site has only one level" in found.html and "cannot be told apart" in found.html
    assert found.results.outputs[0].findings[0].fell_back


def test_a_mixed_logistic_model_gives_a_marginal_risk_difference(ran):
    found = ran(OUTPUTS["rd"], "covariates: age, random: site, rd: logistic")
    # glmer(y ~ arm + age + (1 | site), binomial, nAGQ = 25); predictions integrated over the intercept with
    # integrate(); the delta method on the Hessian of all four parameters.
    assert found.value("rd") == pytest.approx(0.162331794, rel=1e-3)
    assert (found.value("rd_upper") - found.value("rd")) / Z == pytest.approx(0.060152675, rel=1e-3)


@pytest.mark.parametrize("rule", ["max_variance_to_mean", "max_dispersion"])
@pytest.mark.parametrize(("limit", "method"), [(1.5, "negative-binomial"), (10, "poisson")])
def test_overdispersion_chooses_the_negative_binomial(ran, rule, limit, method):
    found = ran(OUTPUTS["irr"], f"irr: [{{method: poisson, {rule}: {limit}}}, negative-binomial]")
    assert found.value("irr_method") == method


def test_adjusted_rates_and_their_difference(ran):
    found = ran(f"{OUTPUTS['irr']}, measures: [irr, ird], adjusted_rates: true")
    # mean(predict(glm(count ~ arm + age + offset(log(years)), poisson), transform(d, arm, years = 1), "response"))
    rates = [found.value("adjusted_rate", group=arm) for arm in "AB"]
    assert rates == pytest.approx([1.22500099, 0.758333067])
    assert found.value("ird") == pytest.approx(rates[1] - rates[0])


def test_geometric_means_and_medians(ran):
    found = ran(f"{OUTPUTS['md']}, measures: [gmr, median_difference]", "")
    logs, medians = np.log(TRIAL.score).groupby(TRIAL.arm).mean(), TRIAL.groupby("arm").score.median()
    assert found.value("gmr") == pytest.approx(math.exp(logs.B - logs.A))
    assert found.value("median_difference") == medians.B - medians.A
    assert found.rows() == ran(f"{OUTPUTS['md']}, measures: [gmr, median_difference]", "").rows()


def test_values_that_a_model_cannot_take_are_left_out_and_said(ran):
    data = TRIAL.assign(score=TRIAL.score.where(i > 2, 900), share=TRIAL.share.where(i > 3, 2))
    assert "2 with an outlying value" in ran(f"{OUTPUTS['md']}, without_outliers: 3", data=data).html
    assert "3 with a value outside 0 to 1" in ran("kind: fraction, outcomes: share", data=data).html
    negative = ran(f"{OUTPUTS['md']}, measures: gmr", data=TRIAL.assign(score=TRIAL.score - 15))
    assert "no logarithm" in negative.value("gmr_reason")


def test_repeated_measures_have_a_participant_intercept_inside_the_site(ran):
    found = ran("kind: repeated, table: visits, outcomes: value, visit: visit", "covariates: age, random: site")
    # lmer(value ~ visit + visit:arm + age + (1 | site / id))
    assert [found.value("md", level=visit) for visit in ("First", "Second")] == pytest.approx(
        [1.91842211, 1.8998154], rel=1e-4
    )
    assert found.value("md_sd", level="id") == pytest.approx(5.58337783, rel=1e-3)


def test_an_outcome_can_have_its_own_denominator(ran):
    found = ran("kind: binary, outcomes: [{column: y, where: age < 30, label: Event in the young}]")
    assert found.value("n", group="Overall") == (TRIAL.age < 30).sum()
    assert found.value("missing", group="Overall") == 0


def test_firth_and_exact_rungs_take_an_arm_with_no_events(ran):
    data = TRIAL.assign(y=(i < 12) * (TRIAL.arm == "B") * 1)
    # Firth's estimate for a two-by-two table adds a half to each cell.
    assert ran(OUTPUTS["or"], "or: [logistic, firth]", data=data).value("or") == pytest.approx(
        6.5 / 114.5 / (0.5 / 120.5)
    )
    # statsmodels' confint_proportions_2indep(6, 120, 0, 120, method="newcomb")
    newcombe = ran(OUTPUTS["rd"], "rd: [identity-binomial, newcombe]", data=data)
    assert newcombe.value("rd_upper") == pytest.approx(0.104802885)
    exact = ran(OUTPUTS["or"], "or: [logistic, exact]", data=data)
    assert exact.value("or_upper") == math.inf and "∞" in exact.html


SPARSE = {
    "nobody": TRIAL[:0],
    "one person": TRIAL[:1],
    "one in each arm": TRIAL[:2],
    "a handful": TRIAL[:7],
    "one arm": TRIAL[TRIAL.arm == "A"],
    "one site": TRIAL.assign(site=1),
    "no events": TRIAL.assign(y=0, count=0, score=0, share=0),
    "only events": TRIAL.assign(y=1, count=1, score=1, share=1),
    "no outcomes": TRIAL.assign(y=None, count=None, score=None, share=None),
    "no covariates": TRIAL.assign(age=None, band=None, site=None, years=None),
}
KINDS = [
    "kind: binary, outcomes: y",
    "kind: count, outcomes: count, exposure: years, measures: [irr, ird], adjusted_rates: true",
    "kind: continuous, outcomes: score, measures: [md, gmr, median_difference], without_outliers: 3",
    "kind: fraction, outcomes: share",
    "kind: repeated, table: visits, outcomes: value, visit: visit",
    "kind: survival, event: y, time: score, measures: [hr, tr]",
]


@pytest.mark.parametrize("output", KINDS, ids=lambda text: text.split()[1])
@pytest.mark.parametrize("data", SPARSE.values(), ids=SPARSE)
def test_sparse_data_give_an_estimate_or_a_reason(ran, output, data):
    options = f"{output}, subgroups: band, pairwise: if-interaction, diagnostics: true"
    found = ran(options, "covariates: age, random: site", TWO, data=data)
    findings = found.results.outputs[0].findings
    assert findings
    for each in findings:
        if each.interval:
            assert -1e4 < each.interval.value < 1e4 and each.interval.lower <= each.interval.upper
        else:
            assert each.account.startswith("Not estimable")


@pytest.mark.parametrize(
    ("output", "model", "message"),
    [
        (f"{OUTPUTS['or']}, pairwise: always", "", "needs a factorial design"),
        ("kind: binary, outcomes: [y, y]", "", "listed twice"),
        ("kind: binary, outcomes: age", "", "must be a boolean"),
        (OUTPUTS["irr"], "irr: [{method: negative-binomial, max_dispersion: 2}]", "belongs on a `poisson` rung"),
    ],
)
def test_mistakes_in_the_plan_are_named(output, model, message):
    with pytest.raises(Fault, match=message):
        engine.load_plan(plan(output, model), "plan.yaml")
