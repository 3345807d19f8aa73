import math

import pytest
from scipy.stats import norm

from analyses.problems import Fault
from analyses.results import NOT_ESTIMABLE
from tests.analyses.outputs.two_arms import arm, participants, plan

TRIAL = participants(*arm("Control", 52, 255, 6), *arm("Active", 27, 268))
ERROR = math.sqrt(1 / 52 + 1 / 255 + 1 / 27 + 1 / 268)
Z = math.log(52 * 268 / (255 * 27)) / ERROR


def monitored(options="planned: 948", of="output: main, measure: or", benefit="lower", **design):
    look = f"{{id: look, kind: interim, of: {{{of}}}, benefit: {benefit}, {options}}}"
    return plan(look, "{id: main, kind: binary, outcomes: [y], measures: [or, rd]}", **design)


def test_a_second_look(run):
    ran = run(monitored("planned: 948, earlier_looks: [400], target_effect: 0.8"), participants=TRIAL)
    t = 602 / 948
    assert ran.value("information", variable="y", comparison="Active vs Control") == pytest.approx(t)
    assert ran.value("z") == pytest.approx(Z)
    # rpact::getDesignGroupSequential(informationRates = c(400, 602, 948) / 948, typeOfDesign = "asOF")
    assert ran.value("boundary") == pytest.approx(2.595016, abs=1e-5)
    for suffix, effect in {"": Z * ERROR, "_target": -math.log(0.8), "_null": 0}.items():
        # The final estimate is the weighted mean of today's and that of the participants still to come.
        final = norm(t * Z * ERROR + (1 - t) * effect, ERROR * math.sqrt(t * (1 - t)))
        expected = final.sf(norm.isf(0.025) * ERROR * math.sqrt(t))
        assert ran.value(f"conditional_power{suffix}") == pytest.approx(expected)
    assert "boundary for benefit (2.60), but has not reached the guideline" in ran.html
    assert "guidelines, not rules" in ran.html


def test_harm_is_negative(run):
    ran = run(monitored(benefit="higher"), participants=TRIAL)
    assert ran.value("z") == pytest.approx(-Z)
    assert "favours Control" in ran.html
    assert "boundary for harm" in ran.html


def test_information_in_events(run):
    assert run(monitored("planned: 158, information: events"), participants=TRIAL).value("information") == 0.5


@pytest.mark.parametrize("planned", [602, 500])
def test_a_look_at_or_past_the_end_spends_everything(run, planned):
    ran = run(monitored(f"planned: {planned}"), participants=TRIAL)
    assert ran.value("boundary") == pytest.approx(1.959964)
    assert ran.value("conditional_power") == NOT_ESTIMABLE


def test_looks_that_are_not_earlier_are_left_out_with_a_caution(run):
    ran = run(monitored("planned: 948, earlier_looks: [400, 602, 700]"), participants=TRIAL)
    assert ran.value("boundary") == pytest.approx(2.595016, abs=1e-5)
    assert "602 and 700 participants do not come before" in ran.html


def test_tiny_information(run):
    ran = run(monitored("planned: 1000000"), participants=TRIAL)
    assert 50 < ran.value("boundary") < 100
    assert "very uncertain" in ran.html


def test_no_difference_still_has_power_under_the_target(run):
    people = participants(*arm("Control", 50, 50), *arm("Active", 50, 50))
    ran = run(monitored("planned: 400, target_effect: -0.1", "output: main, measure: rd"), participants=people)
    expected = norm.cdf((0.1 / 0.05 * 0.5 - norm.isf(0.025)) / math.sqrt(0.5))
    assert ran.value("conditional_power_target") == pytest.approx(expected)


@pytest.mark.parametrize("active", [(0, 9), (0, 0)])
def test_an_effect_that_is_not_estimable(run, active):
    ran = run(monitored(), participants=participants(*arm("Control", 3, 4), *arm("Active", *active)))
    assert ran.value("information") == ran.value("z") == ran.value("conditional_power") == NOT_ESTIMABLE
    assert "No guideline can be applied" in ran.html


def test_an_exact_method_is_judged_by_its_p_value(run):
    text = monitored().replace("measures: [or, rd]", "measures: [or], models: [exact]")
    ran = run(text.replace("sections:", "models: {exact: {or: [exact]}}\n    sections:"), participants=TRIAL)
    assert ran.value("z") == pytest.approx(norm.isf(ran.value("or_p") / 2))


def test_a_hazard_ratio_counts_events(run):
    text = monitored("planned: 158", "output: main, measure: hr")
    text = text.replace("binary, outcomes: [y], measures: [or, rd]", "survival, event: y, time: days")
    text = text.replace("took: {type: boolean}", "days: {type: number}")
    ran = run(text, participants=TRIAL.assign(days=1 + TRIAL["id"] % 17))
    assert ran.value("information") == 0.5
    assert ran.value("z") > 0
    assert "79 of 158 planned events" in ran.html


def test_each_comparison_counts_its_own_two_arms(run):
    people = participants(*arm("Control", 30, 70), *arm("Low", 20, 80), *arm("High", 10, 40))
    ran = run(monitored("planned: 400", levels="Control, Low, High"), participants=people)
    found = {row.comparison: row.value for row in ran.rows(statistic="information")}
    assert found == {"Low vs Control": 0.5, "High vs Control": 0.375}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"of": "output: look, measure: or"}, "estimates no effect"),
        ({"of": "output: main, measure: rr"}, "has no measure 'rr'"),
        ({"of": "output: main, measure: or, outcome: took"}, "has no outcome 'took'"),
        ({"options": "planned: 948, earlier_looks: [400, 300]"}, "larger than the one before"),
        ({"options": "planned: 948, target_effect: 1.2"}, "between 0 and 1"),
    ],
)
def test_flaws(run, options, message):
    with pytest.raises(Fault, match=message):
        run(monitored(**options), participants=TRIAL)


def test_with_no_spending_the_only_guideline_is_three_standard_errors(run):
    ran = run(monitored("planned: 948, spending: none"), participants=TRIAL)
    assert ran.rows(statistic="boundary") == []
    assert "It has not reached the guideline of three standard errors." in ran.html
    assert "Fleming" not in ran.html


def test_without_the_guideline_of_three_standard_errors(run):
    bounded = run(monitored("planned: 948, three_standard_errors: false"), participants=TRIAL)
    assert "has crossed the O" in bounded.html
    assert "three standard errors" not in bounded.html
    free = run(monitored("planned: 948, spending: none, three_standard_errors: false"), participants=TRIAL)
    assert not [block for block in free.results.outputs[0].blocks if "guideline" in block.model_dump_json()]
    assert free.value("conditional_power") == bounded.value("conditional_power")
