"""Worked participants, run through the real plan's derivations, and the recovery of the simulator's true effects."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from analyses import engine
from analyses.blinding import View
from analyses.extract.views import cut
from analyses.outputs.building import sheet_of
from trialstats.examples.meerkat import EXAMPLE, disease

PLAN = engine.read_plan(EXAMPLE.plan)
CUTOFF = date(2025, 12, 31)
MONTH = 30.4375

# Unless it says otherwise, each was randomised on 1 January 2023. The study ends on 20 June 2025, at the last
# recruit's 12-month visit.
PEOPLE = {
    "last_recruit": {"randomised": "2024-07-01", "visits": [{"visit": "12 months", "date": "2025-06-20"}]},
    "recurred": {"scopes": {"2024-09-01": "i3", "2023-08-01": "i1", "2024-01-01": "i2"}},
    "clear": {"scopes": {"2024-01-01": "i1"}},
    "early_recruit": {"randomised": "2021-01-01", "scopes": {"2022-01-01": "i0", "2024-07-02": "i4"}},
    "after_study": {"scopes": {"2024-01-01": "i0", "2025-06-21": "i4"}},
    "withdrew": {"withdrawn": "2024-03-01", "scopes": {"2024-01-01": "i0", "2024-06-01": "i2"}},
    "recurred_then_withdrew": {"withdrawn": "2024-03-01", "scopes": {"2024-01-01": "i2"}},
    "died": {"died": "2024-05-01", "scopes": {"2024-01-01": "i0"}},
    "no_endoscopy": {},
    "withdrew_unscoped": {"withdrawn": "2023-05-01"},
    "died_unscoped": {"died": "2023-05-01"},
    "unscored": {"scopes": {"2023-12-01": None}},
    "too_early": {"scopes": {"2023-06-30": "i0"}},
    "clear_late": {"scopes": {"2024-08-01": "i1"}},
    "at_15_months": {"scopes": {"2024-04-01": "i2"}},
    "past_15_months": {"scopes": {"2024-04-02": "i2"}},
    "no_day": {"scopes": {"11/2023": "i2"}},
    "no_month": {"scopes": {"2023": "i4", "2024-01-01": "i0"}},
    "reoperated": {"reoperations": [{"date": "2023-07-01", "same_site": "Yes", "confirmed": "Yes"}]},
    "reoperated_early": {"reoperations": [{"date": "2023-06-30", "same_site": "Yes", "confirmed": "No"}]},
    "other_surgery": {"reoperations": [{"date": "2023-09-01", "same_site": "No", "confirmed": "No"}]},
    "escalated": {
        "medication_changes": [
            {"date": "2023-03-01", "reason": "Safety or tolerability"},
            {"date": "2023-10", "reason": "Recurrence"},
        ]
    },
    "escalated_at_once": {
        "randomised": "2023-01-20",
        "medication_changes": [{"date": "2023-01", "reason": "Recurrence"}],
    },
}

# CDAI 0 for a woman, and IBD-Control-8 13: neither is a recurrence.
CONTROL = ("q1a", "q1b", "q3a", "q3b", "q3c", "q3d", "q3e", "q3f")
WELL = {
    "visit": "12 months", "date": "2024-01-01", "stools": 0, "pain": 0, "wellbeing": 0, "complications": 0,
    "antidiarrhoeal": "No", "mass": "None", "haematocrit": 42, "weight": 60, "standard_weight": 60,
    **dict(zip(CONTROL, (2, 2, 2, 2, 2, 1, 1, 1), strict=True)),
}  # fmt: skip
ILL = {"stools": 20, "pain": 9, "wellbeing": 8, "complications": 2, "antidiarrhoeal": "Yes", "haematocrit": 36}
ANSWERS = {
    "ill_woman": {**ILL, "mass": "Questionable", "weight": 54},
    "ill_man": {**ILL, "mass": "Definite", "weight": 54},
    "heavy": {"stools": 20, "weight": 90},
    "negative": {"haematocrit": 48},
    "no_haematocrit": {"haematocrit": None},
    "cdai_220": {"stools": 110},
    "control_14": {"q3f": 2},
    "control_0": dict.fromkeys(CONTROL, 0),
    "item_missing": {"q3f": None},
    "answered_late": {"stools": 150, "date": "2024-04-02"},
}
PEOPLE |= {
    name: {"sex": "M" if name == "ill_man" else "F", "questionnaires": [WELL | answers]}
    for name, answers in ANSWERS.items()
}
PEOPLE["well_twice"] = {"sex": "F", "questionnaires": [WELL, WELL | {"visit": "6 weeks", "date": "2023-02-12"}]}


def derived(folder, people, cutoff):
    rows = {name: [] for name in PLAN.tables}
    for name, given in people.items():
        own = {column: value for column, value in given.items() if isinstance(value, str)}
        rows["participants"].append(
            {"id": name, "randomised": "2023-01-01", "anastomosis": "S", "mesentery": "C"} | own
        )
        scopes = [{"date": day, "rutgeerts": score} for day, score in given.get("scopes", {}).items()]
        for table in rows:
            rows[table] += [{"id": name} | row for row in (given | {"endoscopies": scopes}).get(table, [])]
    for name, table in PLAN.tables.items():
        pd.DataFrame(rows[name], columns=["id", *table.columns]).to_csv(folder / f"{name}.csv", index=False)
    tables = cut(PLAN, folder, View.UNBLINDED, cutoff).tables
    return {name: tables[name].set_index("id") for name in ("participants", "questionnaires")}


@pytest.fixture(scope="module")
def worked(tmp_path_factory):
    return derived(tmp_path_factory.mktemp("worked"), PEOPLE, CUTOFF)


def outcome(worked, name, event, time=None):
    """Whether it happened, and the date of the event or of censoring."""
    row = worked["participants"].loc[name]
    elapsed = pd.Timedelta(days=round(row[time or f"{event}_months"] * MONTH))
    return bool(row[event]), str((pd.Timestamp(row["randomised"]) + elapsed).date())


def value(worked, table, name, column):
    found = worked[table].loc[name, column]
    return None if pd.isna(found) else found


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("recurred", (True, "2024-01-01")),
        ("recurred_then_withdrew", (True, "2024-01-01")),
        ("clear", (False, "2025-06-20")),
        ("unscored", (False, "2025-06-20")),
        ("after_study", (False, "2025-06-20")),
        ("early_recruit", (False, "2024-07-01")),
        ("withdrew", (False, "2024-03-01")),
        ("died", (False, "2024-05-01")),
        ("no_endoscopy", (False, "2023-01-02")),
        ("withdrew_unscoped", (False, "2023-01-02")),
        ("died_unscoped", (False, "2023-01-02")),
        ("no_day", (True, "2023-11-15")),
        ("no_month", (False, "2025-06-20")),
    ],
)
def test_endoscopic_recurrence_is_dated_or_censored_by_each_rule(worked, name, expected):
    assert outcome(worked, name, "er") == expected


@pytest.mark.parametrize(
    ("name", "event", "expected"),
    [
        ("recurred", "severe", (True, "2024-09-01")),
        ("recurred_then_withdrew", "severe", (False, "2024-03-01")),
        ("no_endoscopy", "severe", (False, "2023-01-02")),
        ("reoperated", "either", (True, "2023-07-01")),
        ("reoperated_early", "either", (False, "2023-01-02")),
        ("reoperated_early", "surgical", (True, "2023-06-30")),
        ("other_surgery", "surgical", (False, "2025-06-20")),
        ("withdrew_unscoped", "surgical", (False, "2023-05-01")),
        ("died_unscoped", "surgical", (False, "2023-05-01")),
        ("reoperated", "symptomatic", (True, "2023-07-01")),
        ("reoperated_early", "symptomatic", (False, "2025-06-20")),
        ("withdrew", "symptomatic", (False, "2024-03-01")),
        ("died", "symptomatic", (False, "2024-05-01")),
        ("escalated", "symptomatic", (True, "2023-10-15")),
        ("escalated_at_once", "symptomatic", (True, "2023-01-21")),
        ("ill_woman", "symptomatic", (True, "2024-01-01")),
        ("cdai_220", "symptomatic", (False, "2025-06-20")),
        ("answered_late", "symptomatic", (False, "2025-06-20")),
        ("control_14", "symptomatic", (True, "2024-01-01")),
        ("control_0", "symptomatic", (False, "2025-06-20")),
        ("control_0", "poor_control", (True, "2024-01-01")),
        ("unscored", "worst", (True, "2023-12-01")),
        ("no_endoscopy", "worst", (True, "2024-01-01")),
        ("too_early", "worst", (True, "2024-01-01")),
        ("withdrew_unscoped", "worst", (True, "2024-01-01")),
        ("past_15_months", "worst", (True, "2024-04-02")),
        ("clear_late", "worst", (False, "2025-06-20")),
        ("died_unscoped", "worst", (False, "2023-01-02")),
    ],
)
def test_the_other_times_to_recurrence(worked, name, event, expected):
    assert outcome(worked, name, event) == expected


def test_the_best_case_follows_everyone_to_the_end_or_to_death(worked):
    ends = {"no_endoscopy": "2025-06-20", "withdrew": "2025-06-20", "died": "2024-05-01", "recurred": "2024-01-01"}
    assert {name: outcome(worked, name, "er", "best_months")[1] for name in ends} == ends


def test_an_interim_extract_is_censored_at_its_cutoff_and_assumes_nothing_of_an_open_window(tmp_path):
    interim = derived(tmp_path, {name: PEOPLE[name] for name in ("clear", "no_endoscopy")}, date(2024, 2, 29))
    assert outcome(interim, "clear", "er") == (False, "2024-02-29")
    assert outcome(interim, "no_endoscopy", "worst") == (False, "2023-01-02")
    assert value(interim, "participants", "clear", "surgical_year") is None


@pytest.mark.parametrize(
    ("name", "column", "expected"),
    [
        ("at_15_months", "er_year", True),
        ("past_15_months", "er_year", False),
        ("past_15_months", "er_ever", True),
        ("unscored", "er_year", None),
        ("clear", "surgical_ever", False),
        ("withdrew", "surgical_year", None),
        ("last_recruit", "surgical_year", False),
        ("well_twice", "symptomatic_year", False),
        ("cdai_220", "symptomatic_year", None),
        ("control_14", "symptomatic_year", True),
    ],
)
def test_recurrence_as_yes_no_or_missing(worked, name, column, expected):
    assert value(worked, "participants", name, column) == expected


@pytest.mark.parametrize(
    ("name", "score", "expected"),
    [
        ("ill_woman", "cdai", 40 + 45 + 56 + 40 + 30 + 20 + 36 + 10),
        ("ill_man", "cdai", 40 + 45 + 56 + 40 + 30 + 50 + 66 + 10),
        ("heavy", "cdai", 40 - 10),
        ("negative", "cdai", 0),
        ("no_haematocrit", "cdai", None),
        ("heavy", "control", 13),
        ("control_14", "control", 14),
        ("control_0", "control", 0),
        ("item_missing", "control", None),
    ],
)
def test_the_cdai_and_ibd_control_8(worked, name, score, expected):
    assert value(worked, "questionnaires", name, score) == expected


def test_the_primary_analysis_recovers_the_true_effects(tmp_path):
    EXAMPLE.write(tmp_path, EXAMPLE.final, scale=12)
    rows = sheet_of("primary", cut(PLAN, tmp_path, View.UNBLINDED, EXAMPLE.final)).rows.values()
    found = {(row.comparison, row.statistic): row.value for row in rows if row.model == "adjusted"}
    truths = {"Kono-S vs Standard": disease.KONO_S_HAZARD_RATIO, "Extended vs Close": disease.EXTENDED_HAZARD_RATIO}
    for comparison, truth in truths.items():
        # Three standard errors, with some 1,700 events.
        assert np.log(found[comparison, "hr"]) == pytest.approx(np.log(truth), abs=0.15)
