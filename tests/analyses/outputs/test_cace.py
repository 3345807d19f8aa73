import math

import pytest

from analyses.results import NOT_ESTIMABLE
from tests.analyses.outputs.two_arms import arm, participants, plan

PLAN = plan("{id: cace, kind: cace, outcome: y, complied: took}")
TRIAL = *arm("Control", 120, 280, took=None), *arm("Active", 45, 255), *arm("Active", 35, 65, took=0)


def test_estimates_and_limits_agree_with_r(run):
    ran = run(PLAN, participants=participants(*TRIAL))
    # lm(y ~ fitted(lm(took ~ arm)))
    assert ran.value("rd") == pytest.approx(-0.1333333, abs=1e-7)
    assert ran.value("rr") == pytest.approx(0.15 / ((0.3 - 35 / 400) / 0.75))
    # boot::boot(d, cace, 10000, strata = arm), which is random too.
    assert [ran.value("rr_lower"), ran.value("rr_upper")] == pytest.approx([0.360, 0.756], rel=0.02)
    assert [ran.value("rd_lower"), ran.value("rd_upper")] == pytest.approx([-0.2136, -0.0554], abs=0.004)
    finding = ran.results.outputs[0].findings[0]
    assert (finding.measure, finding.analysed, finding.interval.upper) == ("rr", 800, ran.value("rr_upper"))


def test_the_seed_alone_decides_the_limits(run):
    people = participants(*TRIAL)
    first = run(PLAN, participants=people).rows()
    assert run(PLAN, participants=people[::-1]).rows() == first
    assert run(PLAN.replace("complied: took", "complied: took, seed: 2"), participants=people).rows() != first


def test_those_left_out_are_counted(run):
    ran = run(PLAN, participants=participants(*TRIAL, *arm("Active", 1, 2, 4, took=None)))
    assert "800 analysed, leaving out 4 with no outcome and 3 with compliance unknown" in ran.html


def test_failed_draws_widen_the_interval(run):
    people = participants(*arm("Control", 5, 25), *arm("Active", 3, 17), *arm("Active", 3, 7, took=0))
    ran = run(PLAN, participants=people)
    assert ran.value("rr_failed_draws") > 250
    assert ran.value("rr_upper") == math.inf
    assert ran.results.outputs[0].findings[0].interval.upper is None
    assert "count as infinite" in ran.html


@pytest.mark.parametrize(
    ("counts", "reason"),
    [
        (arm("Control", 3, 4), "no one to analyse"),
        (arm("Active", 3, 4), "no one to analyse"),
        ((*arm("Control", 3, 4), *arm("Active", 3, 4, took=0)), "no one complied"),
        ((*arm("Control", 0, 7), *arm("Active", 0, 7)), "no events"),
        ((*arm("Control", 1, 9), *arm("Active", 1, 4), *arm("Active", 4, 1, took=0)), "outside 0 to 1"),
    ],
)
def test_sparse_data_are_not_estimable(run, counts, reason):
    ran = run(PLAN, participants=participants(*counts))
    assert ran.value("rr") == ran.value("rd") == NOT_ESTIMABLE
    assert reason in ran.value("rr_reason")
