import pytest

from analyses.methods.tipping import Outcomes, risk_ratio
from analyses.results import NOT_ESTIMABLE
from tests.analyses.outputs.two_arms import arm, participants, plan

OUTPUT = "{id: tip, kind: tipping_point, outcome: y}"


def test_the_closed_form_is_the_log_binomial_fit():
    # exp(confint.default(glm(cbind(c(60, 38), c(40, 62)) ~ c(0, 1), binomial("log"))))
    limits = risk_ratio(Outcomes(60, 100, 0), Outcomes(38, 100, 0)).limits(0.95)
    assert limits == pytest.approx((0.4705334, 0.8524604), abs=1e-6)


def test_the_base_case_rounds_halves_up():
    assert Outcomes(events=5, recorded=10, missing=5).base_events == 3


def test_both_scenarios(run):
    # By the same call, the upper limit for (33 + x)/125 against 60/120 passes 1 between x = 13 and x = 14.
    ran = run(plan(OUTPUT), participants=participants(*arm("Control", 60, 40, 20), *arm("Active", 33, 67, 25)))
    for group, expected in {"Control": [20, 12, "none"], "Active": [25, 8, 14]}.items():
        names = "missing", "base_events", "tipping_events"
        assert [ran.value(name, group=group, comparison="") for name in names] == expected
    charts = [block for block in ran.results.outputs[0].blocks if block.type == "chart"]
    assert [chart.series[0].x for chart in charts] == [list(range(12, 21)), list(range(8, 26))]


def test_a_reversal_is_a_change_of_conclusion(run):
    ran = run(plan(OUTPUT), participants=participants(*arm("Control", 60, 40, 400), *arm("Active", 33, 67)))
    assert ran.value("tipping_events", group="Active") == 0


def test_a_shared_reference_has_a_tipping_point_for_each_comparison(run):
    people = participants(*arm("Control", 60, 40, 20), *arm("Low", 50, 50, 5), *arm("High", 20, 80, 5))
    ran = run(plan(OUTPUT, levels="Control, Low, High"), participants=people)
    rows = ran.rows(statistic="tipping_events", group="Control")
    assert [row.comparison for row in rows] == ["Low vs Control", "High vs Control"]


@pytest.mark.parametrize("active", [(0, 9, 2), (9, 0, 2), (0, 0, 2), (0, 0, 0)])
def test_sparse_data_are_not_estimable(run, active):
    ran = run(plan(OUTPUT), participants=participants(*arm("Control", 3, 4, 1), *arm("Active", *active)))
    assert ran.value("tipping_events", group="Active") == NOT_ESTIMABLE
