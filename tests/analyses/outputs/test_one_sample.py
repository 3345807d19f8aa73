"""`proportion`, `borrowing` and `operating_characteristics`.

Published figures are from the statistical analysis plan of a single-arm trial of a progesterone vaginal ring.
"""

import pandas as pd
import pytest

from analyses.blinding import View
from analyses.problems import Fault
from analyses.results import NOT_ESTIMABLE

EXACT = "{id: a, kind: proportion, outcomes: y, threshold: 0.15}"
BORROWING = (
    "{id: a, kind: borrowing, outcomes: y, threshold: 0.15, historical: {events: 55, n: 549}, "
    "prior: {mean: -2.2, variance: 2.25, shape: 0.125, scale: 0.005}}"
)
ARMS = "factors: {treatment: {allocated: arm}}"
FEW = "id,arm,y\n1,A,1\n2,A,\n3,B,0\n4,B,\n5,B,1\n"


def plan(*outputs, design="", tables="", is_open="false"):
    return f"""
    format: 1
    trial: {{title: Simulated trial}}
    tables:
      participants: {{id: id, columns: {{arm: {{type: category, levels: [A, B, C]}}, y: {{type: boolean}}}}}}
      {tables}
    design: {{{design}}}
    sections: [{{title: Results, open: {is_open}, outputs: [{", ".join(outputs)}]}}]
    """


def also(output, options):
    return f"{output[:-1]}, {options}}}"


def characteristics(sizes, rates):
    return f"{{id: oc, kind: operating_characteristics, of: a, sizes: {sizes}, proportions: {rates}}}"


def trial(events, n=240):
    return pd.DataFrame({"id": range(n), "arm": "A", "y": [int(i < events) for i in range(n)]})


@pytest.mark.parametrize(("events", "verdict", "words"), [(25, "below", "Yes, below"), (26, "includes", ">No<")])
def test_says_whether_the_interval_excludes_the_threshold(run, events, verdict, words):
    # binom.test(x, 240)$conf.int[2] < .15 up to x = 25
    ran = run(plan(EXACT), participants=trial(events))
    assert ran.value("verdict") == verdict
    assert words in ran.html
    assert (ran.value("proportion_p") < 0.025) == (verdict == "below")


def test_p_follows_the_direction(run):
    ran = run(plan(also(EXACT, "direction: above")), participants=trial(7, 20))
    # binom.test(7, 20, .15, "greater")
    assert ran.value("proportion_p") == pytest.approx(0.0219351, abs=1e-7)
    assert ran.value("verdict") == "above"


@pytest.mark.parametrize(
    ("missing", "counts"),
    [
        ("", [(1, 1), (1, 2), (2, 3)]),
        ("event", [(2, 2), (2, 3), (4, 5)]),
        ("{B: non-event}", [(1, 1), (1, 3), (2, 4)]),
    ],
)
def test_missing_outcomes(run, missing, counts):
    ran = run(plan(also(EXACT, f"missing: {missing}"), design=ARMS), participants=FEW)
    assert [(ran.value("events", group=g), ran.value("n", group=g)) for g in ("A", "B", "Overall")] == counts
    assert ran.value("proportion_upper", group="C") == NOT_ESTIMABLE


def test_rows_of_another_table_with_a_condition(run):
    tables = "babies: {id: id, columns: {well: {type: boolean}, weeks: {type: number}}}"
    output = "{id: a, kind: proportion, table: babies, outcomes: well, where: weeks > 30}"
    babies = "id,well,weeks\n1,1,38\n1,0,38\n3,1,40\n5,1,28\n"
    ran = run(plan(output, design=ARMS, tables=tables), participants=FEW, babies=babies)
    assert [ran.value("proportion", group=g) for g in ("A", "B", "Overall")] == [0.5, 1, 2 / 3]
    assert "come from 2 participants" in ran.html


@pytest.mark.parametrize("output", [EXACT, BORROWING])
def test_the_open_report_has_no_arms(run, output):
    ran = run(plan(output, design=ARMS, is_open="true"), View.OPEN, participants=FEW)
    assert {row.group for row in ran.rows()} == {"Overall"}


@pytest.mark.parametrize(("output", "estimate"), [(EXACT, "proportion"), (BORROWING, "posterior")])
@pytest.mark.parametrize(("events", "n"), [(0, 0), (0, 1), (1, 1), (0, 500), (500, 500)])
def test_sparse_data(run, output, estimate, events, n):
    ran = run(plan(output), participants=trial(events, n))
    lower, value, upper = (ran.value(estimate + suffix) for suffix in ("_lower", "", "_upper"))
    assert 0 <= lower <= value <= upper <= 1 if n else {lower, value, upper} == {NOT_ESTIMABLE}
    assert ("not estimable" in ran.html) == (not n)


@pytest.mark.parametrize(
    ("events", "published", "borrowed"),
    [(19, (8.6, 5.7, 11.7), 103), (24, (10.0, 7.2, 13.3), 130), (36, (13.8, 10.1, 18.5), 9)],
)
def test_published_posteriors(run, events, published, borrowed):
    """They came from MCMC: allow one in the last digit, and 1% in the variance behind the number borrowed."""
    ran = run(plan(BORROWING), participants=trial(events))
    assert [100 * ran.value(f"posterior{s}") for s in ("", "_lower", "_upper")] == pytest.approx(published, abs=0.1)
    assert ran.value("borrowed") + 241 == pytest.approx(borrowed + 241, rel=0.01)
    assert ran.value("borrowed_proportion") == ran.value("borrowed") / 549


def test_the_plotted_posteriors_are_densities(run):
    chart = run(plan(BORROWING), participants=trial(19)).results.outputs[0].blocks[1]
    assert [sum(s.y) * (s.x[1] - s.x[0]) for s in chart.series] == pytest.approx([1, 1], abs=0.002)


def within_noise(published, exact, simulations):
    return abs(published - exact) < 2 * (exact * (1 - exact) / simulations) ** 0.5


def test_published_power_of_the_exact_test(run):
    sizes, rates = [180, 240, 365], [0.08, 0.09, 0.1]
    ran = run(plan(EXACT, characteristics(sizes, rates)), participants=trial(0, 0))
    powers = [ran.value("power", subgroup=f"n={n}", level=str(rate)) for n in sizes for rate in rates]
    # sum(dbinom(0:n, n, rate)[sapply(0:n, function(x) binom.test(x, n)$conf.int[2] < .15)])
    assert [round(100 * power, 1) for power in powers] == [80.6, 64.4, 46.4, 92.8, 81.3, 63.6, 98.8, 93.9, 81.0]
    published = [0.803, 0.648, 0.461, 0.931, 0.818, 0.632, 0.989, 0.942, 0.809]
    assert all(within_noise(*pair, 10_000) for pair in zip(published, powers, strict=True))
    assert all(0.01 < row.value <= 0.025 for row in ran.rows(statistic="type_1_error"))


def test_published_power_with_borrowing(run):
    published = {0.08: 0.979, 0.09: 0.933, 0.1: 0.830, 0.11: 0.670, 0.12: 0.485, 0.13: 0.297, 0.14: 0.167}
    ran = run(plan(BORROWING, characteristics(240, list(published))), participants=trial(0, 0))
    assert ran.value("critical_events") == 28
    assert round(ran.value("type_1_error"), 3) == 0.084
    assert all(within_noise(power, ran.value("power", level=str(rate)), 5000) for rate, power in published.items())


def test_a_trial_too_small_to_succeed(run):
    ran = run(plan(EXACT, characteristics([1, 2, 3, 22, 23], 0)), participants=trial(0, 0))
    assert [row.value for row in ran.rows(statistic="critical_events")] == ["none"] * 4 + [0]
    assert [row.value for row in ran.rows(statistic="power")] == [0, 0, 0, 0, 1]


@pytest.mark.parametrize(
    ("outputs", "message"),
    [
        ([BORROWING.replace("55", "550")], "550 events are more than"),
        ([EXACT.replace(", threshold: 0.15", ""), characteristics(9, 0.1)], "no `threshold`"),
        (["{id: a, kind: summary, variables: y}", characteristics(9, 0.1)], "not a `proportion` or `borrowing`"),
        ([also(EXACT, "missing: {D: event}")], "not an arm"),
    ],
)
def test_faults_in_the_plan(run, outputs, message):
    with pytest.raises(Fault, match=message):
        run(plan(*outputs), participants=FEW)
