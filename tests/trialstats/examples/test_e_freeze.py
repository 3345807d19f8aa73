"""Worked couples, put through the real plan's derivations, and the recovery of the simulator's true effects."""

from datetime import date

import pandas as pd
import pytest

from analyses import engine
from analyses.blinding import View
from analyses.extract.views import cut
from analyses.outputs.building import sheet_of
from trialstats.examples.e_freeze import EXAMPLE, pregnancy, treatment

PLAN = engine.read_plan(EXAMPLE.plan)
CUTOFF = date(2025, 6, 30)
CHART = [
    {"sex": sex, "weeks": weeks, "centile": centile, "grams": grams + 100 * (sex == "Male")}
    for sex in ("Female", "Male")
    for weeks in (31, 36, 37, 40, 42, 43)
    for centile, grams in {10: 2800, 50: 3300, 90: 3900}.items()
]
UNEVENTFUL = dict.fromkeys(["diabetes", "chronic", "induced", "pre_eclampsia", "eclampsia"], "No")
BABY = {"sex": "Female", "weight": 3300, "mode": "Unassisted vaginal", "born_alive": "Yes", "anomaly": "No"}
POSITIVE = {"tests": [{"result": "Positive"}]}


def ended(ending, weeks, **answers):
    return POSITIVE | {"endings": [UNEVENTFUL | {"ending": ending, "weeks": weeks} | answers]}


def delivered(weeks, *babies, **answers):
    return ended("delivery", weeks, **answers) | {"babies": [BABY | {"checked": "Yes"} | baby for baby in babies]}


def scan(sacs, heartbeats):
    return {"scans": [{"sacs": sacs, "heartbeats": heartbeats, "ectopic": "No"}]}


def treated(arm, eggs, transfer=None, on=None):
    entry = {"participants": [{"arm": arm, "eggs_collected": eggs}]}
    return entry | {"transfers": [{"transfer": transfer, "dated": on, "embryo_day": 5}] if transfer else []}


def visits(test, scanned, first_call, second_call):
    """Days after the transfer, then days of gestation. A five-day embryo put back on 20 January is 19 days along."""
    transfer, start = pd.Timestamp("2024-01-20"), pd.Timestamp("2024-01-01")
    calls = {12: first_call, 28: second_call}
    return treated("Fresh", "2024-01-15", "Fresh", "2024-01-20") | {
        "tests": [{"result": "Positive", "dated": transfer + pd.Timedelta(days=test)}],
        "scans": [{"dated": start + pd.Timedelta(days=scanned)}],
        "calls": [{"week": week, "dated": start + pd.Timedelta(days=day)} for week, day in calls.items()],
    }


def answered(answer, **others):
    return {"second_emotions": [{"person": "Woman"} | {f"q{item}": answer for item in range(1, 21)} | others]}


# Each couple's forms, and what the plan must make of them. None is missing.
WORKED = {
    "37 weeks": (delivered(37, {}), {"healthy_baby": True, "preterm": False, "miscarriage": False}),
    "36 weeks": (delivered(36, {}), {"healthy_baby": False, "grown_singleton": True, "preterm": True}),
    "42 weeks": (delivered(42, {}), {"healthy_baby": True}),
    "43 weeks": (delivered(43, {}), {"healthy_baby": False, "singleton": True}),
    "on the 10th centile": (delivered(40, {"weight": 2800}), {"healthy_baby": True, "small": False}),
    "under the 10th centile": (delivered(40, {"weight": 2799}), {"healthy_baby": False, "small": True}),
    "on the 90th centile": (delivered(40, {"weight": 3900}), {"healthy_baby": True, "large": False}),
    "over the 90th centile": (delivered(40, {"weight": 3901}), {"healthy_baby": False, "large": True}),
    "a boy has his own chart": (delivered(40, {"weight": 3901, "sex": "Male"}), {"healthy_baby": True}),
    "not weighed, at term": (delivered(40, {"weight": None}), {"healthy_baby": None, "live_birth": True}),
    "not weighed, preterm": (delivered(36, {"weight": None}), {"healthy_baby": False, "low": None}),
    "stillborn": (delivered(40, {"born_alive": "No"}), {"healthy_baby": False, "perinatal_death": True}),
    "died at 28 days": (delivered(40, {"died_day": 28}), {"perinatal_death": True, "live_birth": True}),
    "died at 29 days": (delivered(40, {"died_day": 29}), {"perinatal_death": False}),
    "newly born": (delivered(40, {"checked": None}), {"perinatal_death": None, "healthy_baby": True}),
    "well twins": (delivered(37, {}, {}), {"healthy_baby": False, "live_birth": True, "multiple_birth": True}),
    "unlike twins": (
        delivered(
            37, {"weight": 4001, "mode": "Instrumental"}, {"weight": 2499, "mode": "Caesarean", "anomaly": "Yes"}
        ),
        dict.fromkeys(["low", "high", "small", "large", "anomaly", "caesarean"], True)
        | dict.fromkeys(["very_low", "instrumental", "unassisted"], False),
    ),
    "one twin stillborn": (
        delivered(31, {}, {"born_alive": "No"}),
        {"live_birth": True, "singleton": False, "perinatal_death": True, "very_preterm": True},
    ),
    "one twin not weighed": (delivered(37, {"weight": 2400}, {"weight": None}), {"low": True, "very_low": None}),
    "vanished twin": (
        delivered(40, {}) | scan(2, 2),
        {"vanishing": True, "multiple_pregnancy": True, "multiple_birth": False, "healthy_baby": True},
    ),
    "empty second sac": (delivered(40, {}) | scan(2, 1), {"vanishing": True}),
    "miscarried": (
        ended("loss", 23) | scan(1, 1),
        {"miscarriage": True, "vanishing": False, "clinical_pregnancy": True, "preterm": False, "low": False},
    ),
    "lost before the scan": (ended("loss", 5), {"miscarriage": True, "clinical_pregnancy": False}),
    "ectopic": (ended("ectopic", 7), {"clinical_pregnancy": True, "miscarriage": False, "healthy_baby": False}),
    "still pregnant": (POSITIVE | scan(1, 1), {"healthy_baby": None, "miscarriage": None, "clinical_pregnancy": True}),
    "not tested yet": ({}, {"healthy_baby": None, "pregnant": None, "clinical_pregnancy": None, "low": None}),
    "nothing to test": (
        {"tests": [{"result": "No transfer"}]},
        dict.fromkeys(["healthy_baby", "miscarriage", "ectopic", "hypertension", "small", "planned_caesarean"], False),
    ),
    "two hypertensive disorders": (
        delivered(40, {}, chronic="Yes", pre_eclampsia="Yes", last_bled=27),
        {"worst_hypertension": "Pre-eclampsia", "hypertension": True, "haemorrhage": False},
    ),
    # Three calendar months are 92 days from 1 June, and 90 from 30 November.
    "last day, summer": (treated("Frozen", "2024-06-01", "Frozen", "2024-09-01"), {"not_as_allocated": False}),
    "last day, winter": (treated("Frozen", "2024-11-30", "Frozen", "2025-02-28"), {"not_as_allocated": False}),
    "a day late": (
        treated("Frozen", "2024-11-30", "Frozen", "2025-03-01"),
        {"not_as_allocated": True, "complied": True, "timing": "Frozen, later", "frozen_wait": 91},
    ),
    "crossed over": (
        treated("Frozen", "2024-06-01", "Fresh", "2024-06-06"),
        {"complied": False, "received": "Fresh", "non_compliance": "Had the other arm's transfer"},
    ),
    "no transfer": (
        treated("Frozen", "2024-06-01", "None", "2024-07-20"),
        {"not_as_allocated": True, "switched": False, "complied": True, "received": None},
    ),
    "waiting": (treated("Frozen", "2025-03-30"), {"not_as_allocated": None, "non_compliance": None}),
    "overdue": (treated("Frozen", "2025-03-29"), {"not_as_allocated": True}),
    "earliest visits": (visits(11, 42, 70, 182), {"non_compliance": None}),
    "latest visits": (visits(17, 62, 98, 210), {"non_compliance": None}),
    "visits too early": (
        visits(10, 41, 69, 181),
        dict.fromkeys(["test_off", "scan_off", "call_12_off", "call_28_off"], True),
    ),
    "visits too late": (
        visits(18, 63, 99, 211),
        dict.fromkeys(["test_off", "scan_off", "call_12_off", "call_28_off", "pregnant"], True),
    ),
    "randomised in error": (
        {"participants": [{"age": 42, "good_embryos": 2, "eggs_collected": "2024-01-01", "randomised": "2024-01-05"}]},
        {"ineligibility": "Age outside 18 to 41; Fewer than three good embryos", "off_day": True, "exclusion": None},
    ),
    # Answering 1 throughout scores 4 on each of the ten reversed items, and 1 on the others.
    "all answered": (answered(1), {"woman_after": 50, "partner_after": None}),
    "one omitted": (answered(1, q1=None), {"woman_after": 49}),  # 46 / 19 × 20 = 48.4
    "two omitted": (answered(1, q1=None, q3=None), {"woman_after": 50}),  # 45 / 18 × 20 = 50 exactly
    "three omitted": (answered(1, q1=None, q2=None, q3=None), {"woman_after": None}),
}


@pytest.fixture(scope="module")
def derived(tmp_path_factory):
    folder = tmp_path_factory.mktemp("worked")
    rows = {"growth_chart": CHART}
    for name, (forms, _) in WORKED.items():
        for table, own in ({"participants": [{}]} | forms).items():
            rows.setdefault(table, []).extend({"id": name, "arm": "Fresh"} | row for row in own)
    for name, table in PLAN.tables.items():
        pd.DataFrame(rows.get(name, []), columns=["id", *table.columns]).to_csv(folder / f"{name}.csv", index=False)
    return cut(PLAN, folder, View.UNBLINDED, CUTOFF).tables["participants"].set_index("id")


@pytest.mark.parametrize("couple", WORKED)
def test_a_worked_couple(derived, couple):
    _, expected = WORKED[couple]
    found = derived.loc[couple, list(expected)]
    assert {name: None if pd.isna(value) else value for name, value in found.items()} == expected


@pytest.fixture(scope="module")
def large_trial(tmp_path_factory):
    folder = tmp_path_factory.mktemp("large")
    EXAMPLE.write(folder, EXAMPLE.final, scale=10)
    return cut(PLAN, folder, View.UNBLINDED, EXAMPLE.final)


def mixed(ratio):
    """What crossing over leaves of an effect of the transfer received, in a comparison as allocated."""
    frozen, fresh = 1 - treatment.CROSSING_CHANCE["Frozen"], treatment.CROSSING_CHANCE["Fresh"]
    return (1 + frozen * (ratio - 1)) / (1 + fresh * (ratio - 1))


@pytest.mark.parametrize(
    ("output", "model", "measure", "truth", "none"),
    [
        ("as_treated", "adjusted", "rr", treatment.PREGNANCY_RATIO, 1),
        ("primary", "adjusted", "rr", mixed(treatment.PREGNANCY_RATIO), 1),
        ("ohss", "adjusted", "rr", mixed(treatment.OHSS_RATIO), 1),
        ("anxiety_woman", "woman_ancova", "md", treatment.ANXIETY_DIFFERENCE, 0),
    ],
)
def test_the_plan_recovers_the_true_effect(large_trial, output, model, measure, truth, none):
    found = {row.statistic: row.value for row in sheet_of(output, large_trial).rows.values() if row.model == model}
    lower, upper = found[f"{measure}_lower"], found[f"{measure}_upper"]
    assert lower < truth < upper
    assert not lower < none < upper


def test_frozen_transfer_raises_the_risk_of_hypertension(large_trial):
    mothers = large_trial.tables["participants"].query("delivered")
    risk = (mothers["induced"] | mothers["pre_eclampsia"]).groupby(mothers["received"], observed=True).mean()
    # About two and a half standard errors at this size.
    assert risk["Frozen"] / risk["Fresh"] == pytest.approx(pregnancy.HYPERTENSION_RATIO, rel=0.25)
