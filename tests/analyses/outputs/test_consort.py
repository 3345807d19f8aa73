import pytest

from analyses.blinding import View
from analyses.problems import Fault

PLAN = """
format: 1
trial: {title: Simulated}
tables:
  participants:
    id: id
    columns:
      arm: {type: category, levels: [Usual, Novel]}
      diet: {type: category, levels: [Free, Strict]}
      site: {type: category}
      seen: {type: boolean}
      state: {type: category, levels: [Completed, Active, Withdrew, Moved, Died]}
      pregnant: {type: boolean, access: closed}
  log: {columns: {site: {type: category}, why: {type: category, levels: [Too old, Declined]}}}
  babies: {id: id, access: closed}
design: {site: site, factors: {drug: {allocated: arm}%s}}
populations: {attenders: {where: seen}}
sections: [{title: All, open: true, outputs: [{id: flow, kind: consort, steps: [%s], %s}]}]
"""
HEADER = "id,arm,diet,site,seen,state,pregnant\n"
PEOPLE = f"""{HEADER}1,Usual,Free,A,1,Completed,1
2,Usual,Strict,A,1,Active,0
3,Usual,Free,B,0,Withdrew,0
4,Novel,Free,B,1,Completed,0
5,Novel,Strict,B,1,Moved,0
6,Novel,Free,,,,0
"""
LOG = "site,why\n" + "A,\n" * 3 + "B,\n" * 4 + "A,Declined\nC,Declined\n"
START = "{id: randomised}"
SEEN = "{id: seen, where: seen, reasons: state}"
DONE = """{id: done, where: "state = 'Completed'", ongoing: "state = 'Active'", reasons: state}"""
SCREENING = ("{id: screened, table: log}", "{id: eligible, table: log, where: why is null, reasons: why}")


@pytest.fixture
def consort(run):
    def consort(*steps, factor="", options="", participants=PEOPLE, log=LOG, babies="id\n1\n1\n", **rest):
        plan = PLAN % (factor, ", ".join(steps), options)
        return run(plan, participants=participants, log=log, babies=babies, **rest)

    return consort


def counts(ran, step, group="Overall", subgroup=""):
    return {row.level or row.statistic: row.value for row in ran.rows(variable=step, group=group, subgroup=subgroup)}


def boxes(ran):
    flow = next(block for block in ran.results.outputs[0].blocks if block.type == "flow")
    return [" ".join(" ".join(box.heading + box.lines).split()) for box in flow.boxes]


def test_those_who_left_and_those_still_followed_are_kept_apart(consort):
    ran = consort(START, SEEN, DONE)
    assert counts(ran, "seen") == {"n": 4, "left": 2, "Withdrew": 1, "Moved": 0, "Died": 0, "unexplained": 1}
    assert counts(ran, "done", "Usual") == {
        **{"n": 1, "left": 0, "ongoing": 1},
        **{"Withdrew": 0, "Moved": 0, "Died": 0, "unexplained": 0},
    }
    assert boxes(ran)[:3] == ["Randomised (n = 6)", "Usual (n = 3)", "Novel (n = 3)"]
    assert "Still in follow-up (n = 1)" in boxes(ran)
    assert "No reason recorded (n = 1)" in boxes(ran)[4]
    assert "report-caution" not in ran.html


def test_each_step_is_within_the_one_before(consort):
    assert counts(consort(START, SEEN, "{id: later, where: site = 'B'}"), "later")["n"] == 2


def test_expected_narrows_the_zeros_but_hides_no_one(consort):
    ran = consort(START, "{id: seen, where: seen, reasons: state, expected_reasons: [Died]}")
    assert counts(ran, "seen") == {"n": 4, "left": 2, "Withdrew": 1, "Died": 0, "unexplained": 1}


def test_a_reason_among_the_ongoing_is_pointed_out(consort):
    ran = consort(START, """{id: done, where: "state = 'Completed'", ongoing: seen, reasons: state}""")
    assert "A reason for leaving is recorded for 2" in ran.html


def test_side_counts_remove_no_one(consort):
    sides = "[{id: unseen, where: not seen, reasons: site}, {id: born, table: babies, open: false}]"
    ran = consort(f"{{id: randomised, counts: {sides}}}", "{id: analysed}")
    assert counts(ran, "unseen") == {"n": 1, "B": 1, "unexplained": 0}
    assert (counts(ran, "born", "Usual"), counts(ran, "born", "Novel")) == ({"n": 2}, {"n": 0})
    assert counts(ran, "analysed") == {"n": 6, "left": 0}


def test_a_screening_log_is_pooled_and_counted_by_site(consort):
    ran = consort(*SCREENING, START)
    assert counts(ran, "eligible") == {"n": 7, "left": 2, "Too old": 0, "Declined": 2, "unexplained": 0}
    assert counts(ran, "randomised") == {"n": 6, "left": 1}
    assert (counts(ran, "eligible", "Usual"), counts(ran, "randomised", "Usual")) == ({}, {"n": 3})
    assert counts(ran, "randomised", subgroup="site=A") == {"n": 2, "left": 1}
    assert counts(ran, "screened", subgroup="site=C") == {"n": 1}
    assert counts(ran, "randomised", subgroup="site=") == {"n": 1}


def test_a_log_that_is_too_short_gives_no_negative_count(consort):
    ran = consort(*SCREENING, START, log="site,why\nA,\n")
    assert counts(ran, "randomised") == {"n": 6}
    assert "may be incomplete" in ran.html


def test_the_arms_part_at_the_split(consort):
    ran = consort("{id: consented}", "{id: seen, where: seen, split: true}")
    assert boxes(ran) == ["Consented (n = 6)", "Excluded (n = 2)", "Seen (n = 4)", "Usual (n = 2)", "Novel (n = 2)"]


def test_a_population(consort):
    assert counts(consort(START, options="population: attenders"), "randomised", "Novel") == {"n": 2}


def test_a_factorial_trial_is_drawn_by_cell_and_counted_by_margin_too(consort):
    ran = consort(START, SEEN, factor=", food: {allocated: diet}")
    assert "Usual + Free (n = 2)" in boxes(ran)
    assert (counts(ran, "seen", "Free")["n"], counts(ran, "seen", "Novel + Free")["n"]) == (2, 1)


def test_the_open_report_stops_at_a_closed_step_and_ignores_arms_and_outcomes(consort):
    steps = (
        "{id: randomised, counts: {id: born, table: babies, open: false}}",
        SEEN,
        "{id: pregnant, where: pregnant, open: false}",
        "{id: still, where: pregnant}",
    )
    ran = consort(*steps, view=View.OPEN)
    assert {(row.variable, row.group) for row in ran.rows()} == {("randomised", "Overall"), ("seen", "Overall")}
    changed = PEOPLE.replace("Usual", "Novel").replace(",0\n", ",1\n")
    assert consort(*steps, view=View.OPEN, participants=changed).results == ran.results
    assert counts(consort(*steps), "still")["n"] == 1


def test_many_sites_run_down_the_page(consort):
    people = HEADER + "".join(f"{index},Usual,Free,S{index},0,Died,0\n" for index in range(12))
    *_, sites, reasons = consort(START, SEEN, participants=people).results.outputs[0].blocks
    assert [str(cell) for cell in sites.lines[-1].cells] == ["Overall", "12", "12", "0"]
    assert [str(cell) for cell in reasons.lines[0].cells] == ["S0", "Before: Seen", "Died", "1"]


def test_no_one_randomised_yet(consort):
    ran = consort(*SCREENING, START, DONE, participants=HEADER, babies="id\n")
    assert counts(ran, "randomised") == {"n": 0, "left": 7}


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ((START, START), "has the id 'randomised'"),
        ((SEEN,), "before the first step"),
        (("{id: a, open: false}",), "on the output instead"),
        (("{id: a, split: true}", "{id: b, split: true}"), "already parted"),
        (("{id: a, table: log, split: true}",), "a step that counts participants"),
        ((START, SCREENING[0]), "must come first"),
        ((SCREENING[0], SEEN), "are rows of 'log'"),
        (("{id: a, counts: {id: b, table: log}}",), "a table with `id`"),
        ((START, "{id: a, expected_reasons: [Died]}"), "does not have"),
        ((START, "{id: a, reasons: state, expected_reasons: [Deid]}"), "Did you mean 'Died'"),
        ((START, "{id: a, where: pregnant}"), "which is closed"),
    ],
)
def test_faults(consort, steps, message):
    with pytest.raises(Fault, match=message):
        consort(*steps)


def test_a_diagram_for_each_factor(consort):
    ran = consort(START, SEEN, factor=", food: {allocated: diet}", options="by_margin: true")
    _, drug, food = (block for block in ran.results.outputs[0].blocks if block.type == "flow")
    assert (drug.title, food.title) == ("By factor: Drug", "By factor: Food")
    assert "Free (n = 4)" in [" ".join(" ".join(box.heading).split()) for box in food.boxes]
