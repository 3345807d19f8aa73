import pytest

from analyses.blinding import View
from analyses.problems import Fault
from tests.analyses.outputs.with_events import EVENTS, FACTORIAL, PARTICIPANTS, TWO_ARMS, plan, tables

EVERYTHING = (
    "terms: [organ, term], overview: [serious], worst: grade, by: serious, exposure: years, measures: [rd, irr, ird], "
    "tests: [chi-squared, fisher], plot: true, special_interest: {column: term, terms: [Fit]}"
)


@pytest.fixture
def counted(run):
    def counted(options, *others, population="safety", design=TWO_ARMS, view=View.UNBLINDED, **changes):
        output = f"{{id: ae, kind: adverse_events, table: events, population: {population}, {options}}}"
        return run(plan(output, *others, design=design), view, **tables(**changes))

    return counted


def figures(ran, variable, level="", group="B", subgroup="", comparison=""):
    key = {"variable": variable, "level": level, "group": group, "subgroup": subgroup, "comparison": comparison}
    return tuple(ran.value(statistic, "ae", **key) for statistic in ("participants", "proportion", "events"))


def labels(ran, block=0):
    return [line.cells[0] for line in ran.results.outputs[0].blocks[block].lines]


def test_people_count_once_and_events_every_time(counted):
    ran = counted("terms: [organ, term], overview: [serious, {label: Long, where: days > 5}]")
    assert figures(ran, "any") == (3, 0.75, 6)
    assert figures(ran, "organ", "Gut") == (1, 0.25, 2)
    assert figures(ran, "term", "Nausea", "A") == (1, 0.25, 2)
    assert figures(ran, "overview", "Serious", "Overall") == (2, 0.25, 2)
    assert figures(ran, "overview", "Long") == (0, 0, 0)
    assert "count once on each line" in ran.html


def test_where_leaves_the_denominator_and_the_population_decides_the_arm(counted):
    assert figures(counted("where: serious", population="received"), "any", group="A") == (2, 0.4, 2)


def test_uncoded_terms_are_kept_last_and_told_apart_by_their_class(counted):
    ran = counted("terms: [organ, term]")
    assert labels(ran)[1:] == ["Skin", "Rash", "Not coded", "Gut", "Nausea", "Colic", "Not coded", "Not coded"]
    assert figures(ran, "term", "Not coded", subgroup="organ=Skin") == (1, 0.25, 1)
    assert figures(ran, "term", "Not coded") == (2, 0.5, 2)


def test_each_level_has_its_own_order(counted):
    ran = counted("terms: [organ, term], sort: [alphabetical, frequency]")
    assert labels(ran)[1:5] == ["Gut", "Nausea", "Colic", "Skin"]


def test_threshold_is_met_by_any_one_arm_and_leaves_the_totals(counted):
    ran = counted("terms: [organ, term], min_proportion: 0.5")
    assert labels(ran) == ["Any event", "Skin", "Rash"]
    assert figures(ran, "organ", "Skin") == (2, 0.5, 3)


def test_worst_grade_counts_each_person_once_and_is_not_compared(counted):
    ran = counted("worst: grade, terms: term, measures: rd")
    people = [figures(ran, "grade", grade, "Overall")[0] for grade in ("Mild", "Moderate", "Severe", "Not recorded")]
    assert people == [2, 0, 2, 1]
    assert figures(ran, "grade", "Mild", "A", "term=Nausea") == (0, 0, 1)
    assert figures(ran, "grade", "Not recorded", "B", "term=Colic") == (1, 0.25, 1)
    assert not ran.rows(variable="grade", statistic="rd")


def test_by_counts_a_person_in_every_level(counted):
    ran = counted("by: grade")
    assert [figures(ran, "grade", grade, "A")[0] for grade in ("Mild", "Severe", "Not recorded")] == [1, 1, 1]


def test_special_interest_is_shown_at_zero_and_ignores_case(counted):
    ran = counted("special_interest: {column: term, terms: [RASH, Fit]}")
    assert figures(ran, "special_interest", "RASH") == figures(ran, "special_interest") == (2, 0.5, 2)
    assert figures(ran, "special_interest", "Fit") == (0, 0, 0)


def test_rates_and_their_ratio(counted):
    ran = counted("exposure: years, measures: irr, models: strict, tests: chi-squared")
    assert ran.value("rate", group="B") == 2
    # exp(confint.default(glm(events ~ arm + offset(log(years)), poisson)))
    found = [ran.value(name) for name in ("irr", "irr_lower", "irr_upper")]
    assert found == pytest.approx([2.6666666667, 0.6669270754, 10.6625017531], rel=1e-6)
    # chisq.test(matrix(c(2, 2, 3, 1), 2), correct = FALSE)
    assert ran.value("chi2_p") == pytest.approx(0.4652088185)
    assert ran.results.outputs[0].findings[-1].fell_back


def test_events_of_someone_with_no_exposure_are_counted_but_are_not_in_the_rate(counted):
    ran = counted("exposure: years", population="received")
    assert (ran.value("events", group="A"), ran.value("rate", group="A")) == (4, 0.75)
    assert "Rates leave out 1 with no years" in ran.html


def test_babies_as_the_denominator(counted):
    ran = counted("denominator: {table: babies, key: baby, where: alive}")
    assert figures(ran, "any", group="A") == (2, 2 / 3, 2)
    assert figures(ran, "any") == (3, 1, 5)
    assert "left out: 1." in ran.html


def test_a_forest_plot_gathers_the_first_line_and_the_overview(counted):
    ran = counted("overview: serious, terms: term", "{id: plot, kind: forest, of: ae, measure: rd}")
    assert {(row.level, row.value) for row in ran.rows("plot", statistic="rd")} == {("", 0.25), ("Serious", 0)}


def test_the_plot_ranks_terms_and_has_an_interval_with_a_zero_cell(counted):
    lines = counted("terms: term, plot: true").results.outputs[0].blocks[-1].lines
    assert [line.interval.value for line in lines] == [0.5, 0.25, 0.25, 0]
    assert all(line.interval.lower < line.interval.value < line.interval.upper for line in lines)


def test_factorial_margins_cells_and_comparisons_within_a_level(counted):
    design = FACTORIAL + ", comparisons: {C: {factor: treatment, within: {other: Y}}}"
    ran = counted("measures: [rd, irr], exposure: years", design=design)
    assert figures(ran, "any", group="X") == (3, 0.75, 7)
    assert figures(ran, "any", group="B + Y") == figures(ran, "any", comparison="C") == (1, 0.5, 1)
    assert ran.value("rd") == 0
    assert ran.value("irr") == pytest.approx(2.5 / 1.5)


def test_the_open_view_is_pooled_and_the_same_under_any_allocation(counted):
    swapped = PARTICIPANTS.replace("2,A,A", "2,B,B").replace("6,B,B", "6,A,A").replace("7,B,B", "7,A,A")
    one, other = (
        counted(f"open: true, min_proportion: 0.3, {EVERYTHING}", view=View.OPEN, participants=each)
        for each in (PARTICIPANTS, swapped)
    )
    assert one.results == other.results
    assert {(row.group, row.comparison) for row in one.rows()} == {("Overall", "")}


@pytest.mark.parametrize("design", [TWO_ARMS, FACTORIAL, ""])
@pytest.mark.parametrize(("population", "rows", "events"), [("safety", 0, 0), ("nobody", 10, 0), ("one_arm", 10, 3)])
def test_sparse_data(counted, design, population, rows, events):
    few = "\n".join(EVENTS.splitlines()[: rows + 2])
    ran = counted(EVERYTHING, population=population, design=design, events=few)
    assert ran.value("events", variable="any", group="Overall") == events
    assert "Fit" in ran.html


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("worst: organ", "needs `levels`"),
        ("worst: grade, by: grade", "already among"),
        ("overview: [serious, serious]", "listed twice"),
        ("exposure: days", "column of the participants"),
        ("measures: irr, models: graded", "column of the participants"),
        ("models: strict", "only for rates"),
        ("min_proportion: 0.05", "needs `terms`"),
        ("denominator: {table: babies}", "Give a `key`"),
        ("denominator: {table: babies, key: alive}", "column of both"),
        ("special_interest: {column: grade, terms: Sever}", "no level 'Sever'"),
        ("open: true, overview: \"cause = 'Drug'\"", "which is closed"),
    ],
)
def test_flaws(counted, options, message):
    with pytest.raises(Fault, match=message):
        counted(options)
