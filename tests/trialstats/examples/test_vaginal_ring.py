"""Worked participants for the plan's derivations, and the simulator's true rates."""

import numpy as np
import pandas as pd
import pytest

from analyses import engine
from analyses.blinding import View
from analyses.extract.views import cut
from analyses.outputs.building import sheet_of
from trialstats.examples.vaginal_ring import EXAMPLE, pregnancy

RETRIEVAL = pd.Timestamp("2025-06-14")
PREGNANT = {14: 150, 17: 480}
VIABLE, EMPTY, NO_HEARTBEAT, NO_SAC = (1, 1, 1), (1, 0, 0), (1, 1, 0), (0, 0, 0)
"""Sacs, fetuses and heartbeats."""

# Each woman's tests and scans, by days from retrieval.
WOMEN = {
    "two days apart": ({14: 5, 16: 60}, {}),
    "one day apart": ({14: 50, 15: 60}, {}),
    "first too early": ({13: 50, 16: 60}, {}),
    "one positive": ({14: 50, 17: "<5"}, {}),
    "not pregnant": ({14: "<5"}, {}),
    "missed tests": ({}, {31: VIABLE, 69: VIABLE}),
    "missed test then loss": ({14: 150}, {31: EMPTY}),
    "ongoing": (PREGNANT, {31: VIABLE, 41: VIABLE, 69: VIABLE}),
    "empty sac": (PREGNANT, {31: EMPTY}),
    "too soon to tell": (PREGNANT, {22: EMPTY, 31: VIABLE}),
    "day 42": (PREGNANT, {31: VIABLE, 42: NO_HEARTBEAT}),
    "day 43": (PREGNANT, {31: VIABLE, 43: NO_HEARTBEAT}),
    "sac gone": (PREGNANT, {31: VIABLE, 41: VIABLE, 69: NO_SAC}),
    "one twin lost": (PREGNANT, {31: (2, 2, 2), 41: (2, 2, 1), 69: VIABLE}),
    "never a sac": (PREGNANT, {31: NO_SAC}),
    "turned negative": (PREGNANT | {21: "<5"}, {}),
    "ectopic": (PREGNANT, {31: NO_SAC}),
    "event on day 84": (PREGNANT, {69: VIABLE}),
    "event on day 85": (PREGNANT, {69: VIABLE}),
    "threatened": (PREGNANT, {69: VIABLE}),
    "event without pregnancy": ({14: "<5"}, {}),
    "dates": ({}, {}),
}
LOSSES = [
    ("ectopic", "Ruptured ectopic pregnancy", 33, ""),
    ("event on day 84", "Abortion spontaneous", 84, "Yes"),
    ("event on day 85", "Abortion spontaneous", 85, "Yes"),
    ("threatened", "Abortion threatened", 50, "No"),
    ("event without pregnancy", "Abortion spontaneous", 20, "Yes"),
]
# She took the pill from 5 May, was stimulated from 1 June, began the ring on 15 June and ended the trial on 12 July.
PHASES = [
    ("2025-06-15", "", "", "Treatment"),
    ("2025-06-14", "", "", "Stimulation"),
    ("2025-06-14", "2025-06-16", "", "Treatment"),
    ("2025-06", "", "", "Treatment"),
    ("2025-06", "", "2025-06-10", "Stimulation"),
    ("2025-05", "", "", "Suppression"),
    ("2025-04", "", "", "Screening"),
    ("2025", "", "", "Treatment"),
    ("", "", "", "Treatment"),
    ("", "", "2025-05-20", "Suppression"),
    ("2025-07", "", "", "Treatment"),
    ("2025-08", "", "", "After the trial"),
]
TIMINGS = [
    ("2025-06-01", "2025-06-14", "Prior"),
    ("2025-06-01", "2025-06-15", "Concomitant"),
    ("2024", "2025-05", "Prior"),
    ("2024", "2025-06", "Concomitant"),
    ("2023", "2024", "Prior"),
    ("2024", "2025", "Concomitant"),
    ("", "", "Concomitant"),
    ("2025-07", "", "Concomitant"),
    ("2025-07-13", "", "After the trial"),
]
GRADES = {"2AA": False, "3AC": True, "3BB": True, "3BC": False, "3CA": False, "4CC": True}


def day(count):
    return str((RETRIEVAL + pd.Timedelta(days=count)).date())


def rows(columns, values, **constants):
    return pd.DataFrame(values, columns=columns.split()).assign(**constants)


def worked_forms():
    tests = [(name, day(at), result) for name, (tests, _) in WOMEN.items() for at, result in tests.items()]
    scans = [(name, day(at), *seen) for name, (_, scans) in WOMEN.items() for at, seen in scans.items()]
    losses = rows("id term onset confirmed_loss", [(name, term, day(at), said) for name, term, at, said in LOSSES])
    dated = rows("onset worsened resolved phase", PHASES, id="dates", term="Headache")
    pads = [(day(2), 1, 1), (day(2), 2, 2), (day(3), 1, 0), (day(5), 1, 1), (day(16), 1, 3), (day(28), 1, 0)]
    return {
        "participants": rows("id", list(WOMEN), retrieved=day(0), first_ring=day(1), transferred=day(5)),
        "hcg": rows("id date result", tests),
        "scans": rows("id date sacs fetuses heartbeats", scans),
        "events": pd.concat([dated, losses]),
        "medicines": rows("started stopped timing", TIMINGS, id="dates"),
        "doses": rows("drug date", [("Contraceptive", "2025-05-05"), ("Menotropin", "2025-06-01")], id="dates"),
        "endings": rows("id ring_off ended", [("dates", day(14), day(28)), ("ongoing", day(70), day(84))]),
        "rings": rows("id", ["ongoing"] * 9 + ["not pregnant"] * 2 + ["missed tests"]),
        "oocytes": rows("expansion inner_cells trophectoderm", [tuple(grade) for grade in GRADES], id="dates"),
        "bleeding": rows("date entry grade", pads, id="dates"),
    }


@pytest.fixture(scope="module")
def worked(tmp_path_factory):
    folder, forms = tmp_path_factory.mktemp("worked"), worked_forms()
    for name, table in EXAMPLE.tables(EXAMPLE.early, scale=0.2).items():
        forms.get(name, pd.DataFrame()).reindex(columns=table.columns).to_csv(folder / f"{name}.csv", index=False)
    return cut(engine.read_plan(EXAMPLE.plan), folder, View.UNBLINDED, EXAMPLE.final).tables


def who(worked, outcome):
    women = worked["participants"].set_index("id")
    assert not women[outcome].hasnans
    return set(women.index[women[outcome]])


def test_positive_hcg_needs_two_tests_two_days_apart_from_two_weeks_or_a_later_sac(worked):
    negative = {"one day apart", "first too early", "one positive", "not pregnant", "event without pregnancy", "dates"}
    assert who(worked, "positive_hcg") == set(WOMEN) - negative


def test_spontaneous_abortion_comes_from_scans_and_confirmed_events(worked):
    by_6 = {"empty sac", "day 42", "one twin lost", "missed test then loss"}
    assert who(worked, "abortion_6") == by_6
    assert who(worked, "abortion_10") == by_6 | {"day 43", "sac gone"}
    assert who(worked, "abortion_12") == by_6 | {"day 43", "sac gone", "event on day 84"}


def test_a_pregnancy_with_no_sac_is_biochemical_or_ectopic(worked):
    assert who(worked, "biochemical_6") == {"never a sac", "turned negative"}
    assert who(worked, "ectopic") == {"ectopic"}
    assert who(worked, "abortion_or_no_sac") - who(worked, "abortion_12") == {"never a sac", "ectopic"}


def test_a_later_heartbeat_stands_in_for_the_six_week_scan(worked):
    at_10 = {"missed tests", "ongoing", "one twin lost", "event on day 84", "event on day 85", "threatened"}
    assert who(worked, "clinical_10") == at_10
    assert who(worked, "clinical_6") == at_10 | {"sac gone"}


def test_an_event_is_emergent_unless_its_dates_rule_that_out(worked):
    assert list(worked["events"]["phase"][: len(PHASES)]) == [case[-1] for case in PHASES]


def test_a_medicine_is_concomitant_unless_its_dates_rule_that_out(worked):
    assert list(worked["medicines"]["timing"]) == [case[-1] for case in TIMINGS]


def test_compliance_is_against_the_weeks_until_treatment_should_end(worked):
    compliance = worked["participants"].set_index("id")["compliance"]
    assert list(compliance[["ongoing", "not pregnant"]]) == [90, 100]
    assert np.isnan(compliance["missed tests"])


def test_good_blastocysts_follow_the_table_of_grades(worked):
    assert list(worked["oocytes"]["good"]) == list(GRADES.values())


def test_bleeding_is_summed_by_day_and_put_in_windows(worked):
    days = worked["bleeding"].dropna(subset="score")
    assert list(days["score"]) == [3, 0, 1, 3, 0]
    assert list(days["visit"]) == ["Visit 4", "Visit 5", "Visit 5", "Visit 9", "Visit 10"]
    assert list(days["unexplained"]) == [True, True, False, False, False]


def test_the_plan_recovers_the_true_rates(monkeypatch, tmp_path):
    monkeypatch.setattr(pregnancy, "WITHDRAWAL", 0)
    for name, table in EXAMPLE.tables(EXAMPLE.final, scale=10).items():
        needed = name in ("participants", "hcg", "scans", "events")
        table.head(len(table) * needed).to_csv(tmp_path / f"{name}.csv", index=False)
    data = cut(engine.read_plan(EXAMPLE.plan), tmp_path, View.UNBLINDED, EXAMPLE.final)
    recorded = [row for output in ("primary", "secondary") for row in sheet_of(output, data).rows.values()]
    found = {(row.variable, row.statistic): row.value for row in recorded}
    outcomes = {"miscarriage": "abortion_12", "biochemical": "biochemical_10", "ectopic": "ectopic"}
    for course, outcome in outcomes.items():
        risk = pregnancy.RISKS[course]
        error = np.sqrt(risk * (1 - risk) / found[outcome, "n"])
        assert found[outcome, "proportion"] == pytest.approx(risk, abs=3 * error)
    assert found["positive_hcg", "proportion"] == pytest.approx(1 - pregnancy.RISKS["none"], abs=0.03)
