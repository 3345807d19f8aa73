from datetime import date, timedelta

import pandas as pd
import pytest

from analyses import engine
from analyses.blinding import View
from analyses.extract.views import cut
from analyses.outputs.building import sheet_of
from trialstats.examples.loci import EXAMPLE, induction

CUTOFF = date(2025, 1, 1)
START = date(2022, 1, 1)
WOMAN = {"drug": "L", "adjunct": "M", "site": "Site 01", "randomised": START, "born": date(1990, 1, 1), "bmi": 25}


def day(number):
    return START + timedelta(number)


def positive(on=60, cycles=2):
    return [{"cycles_completed": cycles, "test_positive": "Yes", "tested_on": day(on)}]


def alive(weeks, **answers):
    return {"born_alive": "Yes", "weeks": weeks, "days": 0, "infection": "No", "weight": 2500, "apgar_1": 9} | answers


def lost(weeks, loss="miscarriage"):
    return {"born_alive": "No", "weeks": weeks, "days": 0, "loss": loss}


def pregnancy(*babies, fetuses=None, **forms):
    scans = [{"weeks": 12, "fetuses": fetuses, "heartbeats": fetuses}] if fetuses else []
    numbered = [baby | {"baby": number} for number, baby in enumerate(babies, 1)]
    return {"induction": positive(), "scans": scans, "babies": numbered, **forms}


NEGATIVE = [{"cycles_completed": 4, "test_positive": "No"}]
WORKED = {
    "not_pregnant": {
        "induction": NEGATIVE,
        "cycles": [
            {"progesterone": 20, "lh_surge": "No", "drug_due": 5, "drug_counted": 2, "drug_reported": 100},
            {"progesterone": 20.1, "drug_reported": 100, "adjunct_reported": 75},
            {"lh_surge": "Yes", "follicle_ruptured": "Yes"},
            {"progesterone": 3, "follicle_ruptured": "Yes"},
        ],
        "mothers": [{"hdu": "No", "diabetes": "No"}],
    },
    "anovulatory": {"induction": NEGATIVE, "cycles": [{"progesterone": 4}, {}]},
    "day_240": pregnancy(alive(34), induction=positive(240)),
    "day_241": pregnancy(alive(40), fetuses=1, induction=positive(241)),
    "preterm": pregnancy(alive(33, days=6, diabetes="Yes"), fetuses=1, mothers=[{"diabetes": "No"}]),
    "twins": pregnancy(alive(37), alive(37, infection="Yes", apgar_1=6), fetuses=2),
    "one_twin_lost": pregnancy(lost(18), alive(38), fetuses=2),
    "one_twin_stillborn": pregnancy(alive(35), lost(35, "stillbirth"), fetuses=2),
    "one_twin_awaited": pregnancy(lost(18), fetuses=2),
    "ectopic": pregnancy(
        lost(7, "ectopic"),
        participants={"left_on": day(150), "left_because": "withdrew"},
        cycles=[{"adjunct_reported": 100}],
        pregnancy_tablets=[{"adjunct_due": 100, "adjunct_counted": 74}],
        mothers=[{"hdu": "Yes", "diabetes": "No"}],
    ),
    "lost_pregnant": pregnancy(fetuses=1, participants={"lost_on": day(250)}, cycles=[{"adjunct_reported": 100}]),
    "withdrew": {"participants": {"left_on": day(70), "left_because": "withdrew"}, "cycles": [{"progesterone": 2}]},
    "form_overdue": {"cycles": [{"date": day(35)}, {"date": day(77)}]},
    "recent": {"participants": {"randomised": CUTOFF - timedelta(21)}},
    "window_just_closed": {"participants": {"randomised": CUTOFF - timedelta(260)}},
    "early_failure": {"participants": {"randomised": CUTOFF - timedelta(300)}, "induction": NEGATIVE},
}


@pytest.fixture(scope="module")
def plan():
    return engine.read_plan(EXAMPLE.plan)


@pytest.fixture(scope="module")
def worked(plan, tmp_path_factory):
    folder = tmp_path_factory.mktemp("worked")
    for name, table in plan.tables.items():
        rows = [
            {"id": woman} | row
            for woman, forms in WORKED.items()
            for row in ([WOMAN | forms.get(name, {})] if name == "participants" else forms.get(name, []))
        ]
        headers = ["id", *(column.source or key for key, column in table.columns.items())]
        pd.DataFrame(rows, columns=headers).to_csv(folder / f"{name}.csv", index=False)
    return cut(plan, folder, View.UNBLINDED, CUTOFF)


def derived(data, woman, *columns):
    row = data.tables["participants"].set_index("id").loc[woman]
    return tuple(None if pd.isna(row[column]) else row[column] for column in columns)


def recorded(data, output, **key):
    rows = sheet_of(output, data).rows.values()
    [value] = {row.value for row in rows if all(getattr(row, name) == wanted for name, wanted in key.items())}
    return value


def test_any_sign_of_ovulation_counts_once_in_its_cycle(worked):
    assert derived(worked, "not_pregnant", "ever_ovulated", "ovulation_rate") == (True, 3 / 4)
    assert derived(worked, "anovulatory", "ever_ovulated", "ovulation_rate") == (False, 0)
    assert derived(worked, "withdrew", "ever_ovulated", "ovulation_rate") == (None, None)


@pytest.mark.parametrize(
    ("woman", "expected"),
    [
        ("not_pregnant", (False, False, False)),
        ("day_240", (True, True, True)),
        ("day_241", (False, False, False)),
        ("preterm", (True, True, False)),
        ("ectopic", (True, False, False)),
        ("lost_pregnant", (True, True, None)),
        ("withdrew", (None, None, None)),
    ],
)
def test_a_live_birth_needs_a_test_by_day_240_and_34_completed_weeks(worked, woman, expected):
    assert derived(worked, woman, "pregnant", "ongoing_pregnancy", "live_birth") == expected


@pytest.mark.parametrize(
    ("woman", "expected"),
    [
        ("twins", (True, False, False, True, False, True)),
        ("one_twin_lost", (True, True, False, False, False, False)),
        ("one_twin_stillborn", (True, False, True, False, False, False)),
        ("one_twin_awaited", (None, True, None, None, False, None)),
    ],
)
def test_a_mother_of_twins_counts_under_each_outcome_that_either_had(worked, woman, expected):
    columns = ("live_birth", "pregnancy_loss", "stillbirth", "multiple_birth", "singleton_birth", "infection")
    assert derived(worked, woman, *columns) == expected
    assert derived(worked, woman, "multiple_pregnancy") == (True,)


@pytest.mark.parametrize(
    ("woman", "event", "days"),
    [
        ("twins", True, 60),
        ("ectopic", True, 60),
        ("day_240", True, 240),
        ("day_241", False, 240),
        ("not_pregnant", False, 240),
        ("withdrew", False, 70),
        ("recent", False, 21),
        ("window_just_closed", False, 240),
        ("form_overdue", False, 77),
    ],
)
def test_time_to_pregnancy_and_its_censoring(worked, woman, event, days):
    assert derived(worked, woman, "conceived", "weeks_to_pregnancy") == (event, pytest.approx(days / 7))


@pytest.mark.parametrize(
    ("output", "outcome", "events", "analysed", "missing"),
    [
        ("primary", "live_birth", 4, 9, 4),  # The 13 randomised long enough ago, so not the early failure.
        ("ovulation", "pregnant", 8, 12, 2),
        ("pregnancy_end", "pregnancy_loss", 3, 10, 3),
        ("pregnancy_end_supportive", "live_birth", 4, 6, 2),  # The 8 who became pregnant.
        ("antenatal", "gestational_diabetes", 1, 2, 6),
        ("births", "before_37", 3, 5, 0),  # The 5 with a live birth.
        ("neonatal", "infection", 1, 5, 0),
        ("newborn", "low_apgar_1", 1, 6, 0),  # Their 6 babies born alive.
        ("admissions", "hdu", 1, 2, 11),
    ],
)
def test_each_outcome_has_its_own_denominator(worked, output, outcome, events, analysed, missing):
    key = {"variable": outcome, "group": "Letrozole"}
    found = [recorded(worked, output, statistic=name, **key) for name in ("events", "n", "missing")]
    assert found == [events, analysed, missing]


def test_adherence_prefers_the_tablet_count_and_needs_both_phases(worked):
    assert derived(worked, "not_pregnant", "drug_adherence", "adjunct_adherence") == ("Under 75%", "75% or more")
    assert derived(worked, "ectopic", "induction_adherence", "adjunct_adherence") == ("75% or more", "Under 75%")
    assert derived(worked, "lost_pregnant", "drug_adherence", "adjunct_adherence") == ("Unknown", "Unknown")


def test_the_open_view_holds_no_form_that_pregnancy_brings_about(plan, tmp_path):
    EXAMPLE.write(tmp_path, EXAMPLE.interim)
    data = cut(plan, tmp_path, View.OPEN, EXAMPLE.interim)
    assert set(data.tables) == {"participants", "screening", "deviations"}
    assert not {"lost_on", "insulin_resistance", "cycles_completed"} & set(data.tables["participants"])


def test_the_plan_recovers_the_true_effects(plan, tmp_path):
    EXAMPLE.write(tmp_path, EXAMPLE.final, scale=8)
    data = cut(plan, tmp_path, View.UNBLINDED, EXAMPLE.final)
    # About three standard errors at this size.
    for comparison, truth in (("A", induction.LETROZOLE_RISK_RATIO), ("B", induction.METFORMIN_RISK_RATIO)):
        assert recorded(data, "primary", comparison=comparison, statistic="rr") == pytest.approx(truth, rel=0.07)
