from datetime import date

import pandas as pd
import pytest

from analyses import engine
from analyses.blinding import View
from analyses.extract.views import cut
from analyses.outputs.building import sheet_of
from trialstats.examples.scratch import EXAMPLE, events, pregnancies, procedure

CUTOFF = date(2025, 6, 30)


def baby(outcome="Live birth", gestation_days=280, **rest):
    return {"outcome": outcome, "gestation_days": gestation_days, "ended": "2024-12-06", "sex": "Female"} | rest


def woman(**changes):
    """Had usual care, a fresh transfer and a negative test, unless `changes` adds to those forms or empties them."""
    usual = {
        "participants": {"arm": "TAU", "site": "Unit 01", "randomised": "2024-01-01", "found_ineligible": "No"},
        "stimulations": {"decided": "2024-03-01", "fsh_started": "2024-03-01", "protocol": "Antagonist"},
        "collections": {"attended": "2024-03-15"},
        "transfers": {"attended": "2024-03-20", "embryo_day": 5, "frozen": "No"},
        "pregnancy_tests": {"positive": "No"},
    }
    forms = {name: [row] for name, row in usual.items()}
    return forms | {
        name: [usual.get(name, {}) | rows] if isinstance(rows, dict) else rows for name, rows in changes.items()
    }


def pregnant(*fetuses, heartbeats=1, **changes):
    scan = {"scanned": "2024-04-28", "finding": "Viable", "heartbeats": heartbeats}
    return woman(pregnancy_tests={"positive": "Yes"}, scans=scan, fetuses=list(fetuses), **changes)


def without_ivf(why):
    return {"stimulations": {"fsh_started": "", "protocol": "", "not_started": why}, "collections": [], "transfers": []}


def left(reason):
    return {"reason": reason, "ended": "2024-06-01"}


SCRATCH = {"arm": "ES"}
UNTESTED = {"transfers": [], "pregnancy_tests": []}
BLASTOCYSTS = [
    ("Gardner", 4, "A", "A", "Excellent"),
    ("Gardner", 4, "B", "C", "Fair"),
    ("New NEQAS", 4, "B", "C", "Fair, freezable"),
    ("Gardner", 4, "C", "C", "Poor"),
    ("New NEQAS", 4, "C", "C", "Fair"),
    ("Gardner", 4, "C", "A", "Fair, freezable"),
    ("New NEQAS", 4, "C", "A", "Not in the table"),
    ("Old NEQAS", 3, "4", "3", "Very good"),
    ("Old NEQAS", 3, "4", "2", "Good"),
    ("Gardner", 1, "A", "A", "Early blastocyst"),
    ("Old NEQAS", "", "", "", "Early blastocyst"),
    ("Gardner", 2, "", "", "Poor"),
]
CLEAVAGE = [
    (2, 3, 4, 4, "Excellent"),
    (2, 3, 4, 3, "Poor"),
    (2, 3, 3, 4, "Fair"),
    (2, 6, 4, 4, "Poor"),
    (2, 2, 4, 4, "Slow"),
    (2, 4, 1, 2, "Very poor"),
    (3, 8, 4, 4, "Excellent"),
    (3, 10, 3, 3, "Good"),
    (3, 8, 4, 2, "Fair"),
    (3, 7, 4, 2, "Not in the table"),
    (3, 11, 4, 4, "Poor"),
    (3, 11, 1, 1, "Very poor"),
    (3, 4, 1, 1, "Very poor"),
    (3, 5, 4, 4, "Slow"),
    (5, 8, 4, 4, "Arrested"),
]
WOMEN = {
    "not pregnant": woman(),
    "twins alive": pregnant(baby(gestation_days=259), baby(gestation_days=259), heartbeats=2),
    "twin stillborn": pregnant(baby(gestation_days=258), baby("Stillbirth", 258), heartbeats=2),
    "twin miscarried": pregnant(baby("Miscarriage", 80), baby(), heartbeats=2),
    "twins lost": pregnant(baby("Miscarriage", 80), baby("Stillbirth", 200), heartbeats=2),
    "twin unknown": pregnant(baby("Miscarriage", 80), heartbeats=2, exits=left("Lost to follow-up")),
    "born too soon": pregnant(baby(gestation_days=167)),
    "born after the window": pregnant(baby(ended="2025-01-30")),
    "lost": pregnant(exits=left("Lost to follow-up")),
    "died": pregnant(exits=left("Died")),
    "died after the birth": pregnant(baby(), exits={"reason": "Died", "ended": "2024-12-20"}),
    "small baby": pregnant(baby(birthweight=2850)),
    "recent failure": woman(collections={"attended": "2024-08-15"}, transfers={"attended": "2024-08-20"}),
    "ineligible": woman(participants={"found_ineligible": "Yes"}),
    "scratched": woman(
        participants=SCRATCH,
        procedures={"performed": "2024-02-16", "elsewhere": "Yes"},
        exits={"reason": "Completed", "ended": "2024-03-30"},
        adverse_events=[
            {"onset": "2024-02-18", "term": "Vaginal bleeding", "expected": "Yes"},
            {"onset": "2024-04-29", "term": "Rash", "expected": "No"},
        ],
    ),
    "crossed over": woman(procedures={"performed": "2024-02-16", "elsewhere": "Yes"}),
    "scratched too late": woman(participants=SCRATCH, procedures={"performed": "2024-03-02"}),
    "no contraception": woman(participants=SCRATCH, procedures={"missed": "No contraception"}),
    "spontaneous": pregnant(baby(), **without_ivf("Spontaneous pregnancy")),
    "no IVF": woman(**without_ivf("Personal or medical reasons"), pregnancy_tests=[]),
    "not fertilised": woman(collections={"no_embryos": "No egg fertilised"}, **UNTESTED),
    "cancelled": woman(collections={"no_eggs": "Cycle cancelled"}, **UNTESTED),
    "frozen": pregnant(baby(ended="2025-02-05"), transfers={"frozen": "Yes", "attended": "2024-05-20"}),
    "ultra-long": woman(stimulations={"protocol": "Ultra-long"}),
    "graded": woman(
        embryos=[
            dict(zip(["system", "expansion", "inner_mass", "trophectoderm"], row[:4], strict=True), embryo_day=5)
            for row in BLASTOCYSTS
        ]
        + [dict(zip(["embryo_day", "cells", "shape", "fragmentation"], row[:4], strict=True)) for row in CLEAVAGE]
    ),
}


@pytest.fixture(scope="module")
def plan():
    return engine.read_plan(EXAMPLE.plan)


@pytest.fixture(scope="module")
def worked(plan, tmp_path_factory):
    folder = tmp_path_factory.mktemp("worked")
    for name, table in EXAMPLE.tables(CUTOFF, 0.1).items():
        rows = [{"id": who} | row for who, forms in WOMEN.items() for row in forms.get(name, [])]
        form = table if name == "growth_chart" else pd.DataFrame(rows, columns=table.columns, dtype=object)
        form.to_csv(folder / f"{name}.csv", index=False)
    return cut(plan, folder, View.UNBLINDED, CUTOFF)


@pytest.fixture(scope="module")
def women(worked):
    return worked.tables["participants"].set_index("id")


def true_of(row, columns):
    return {column for column in columns if row[column]}


def figure(data, output, statistic, **key):
    rows = [row for row in sheet_of(output, data).rows.values() if row.statistic == statistic]
    [value] = [row.value for row in rows if all(getattr(row, name) == wanted for name, wanted in key.items())]
    return value


@pytest.mark.parametrize(
    ("who", "babies", "outcomes"),
    [
        ("twins alive", 2, {"live_birth", "multiple_birth"}),
        ("twin stillborn", 1, {"live_birth", "stillbirth", "preterm_delivery"}),
        ("twin miscarried", 1, {"live_birth", "miscarriage"}),
        ("twins lost", 0, {"miscarriage", "stillbirth"}),
        ("born too soon", 0, set()),
        ("born after the window", 0, set()),
        ("frozen", 1, {"live_birth"}),
        ("spontaneous", 1, {"live_birth"}),
        ("died after the birth", 1, {"live_birth"}),
        ("died", 0, set()),
    ],
)
def test_a_woman_has_each_outcome_that_any_of_her_fetuses_had(women, who, babies, outcomes):
    columns = ["live_birth", "multiple_birth", "preterm_delivery", "miscarriage", "stillbirth"]
    assert (women.loc[who, "live_babies"], true_of(women.loc[who], columns)) == (babies, outcomes)


def test_only_a_pregnancy_with_an_unknown_end_is_missing(women):
    assert set(women.index[women["live_birth"].isna()]) == {"lost", "twin unknown"}


def test_the_best_case_adds_the_lost_but_not_the_woman_who_died(worked):
    counts = {
        output: tuple(
            figure(worked, output, each, variable="live_birth", group="Usual care") for each in ("events", "n")
        )
        for output in ("primary", "set_a", "set_b")
    }
    assert counts == {"primary": (7, 21), "set_a": (9, 21), "set_b": (7, 19)}


def test_an_early_failure_waits_until_a_birth_could_have_been_known(women):
    assert list(women.index[~women["due"].astype(bool)]) == ["recent failure"]


def test_each_reason_for_leaving_the_per_protocol_population(women):
    expected = {
        "ineligible": {"found_ineligible"},
        "crossed over": {"switched"},
        "scratched too late": {"switched"},
        "no contraception": {"switched", "no_contraception"},
        "spontaneous": {"spontaneous", "no_ivf"},
        "no IVF": {"no_ivf"},
        "not fertilised": {"no_embryo"},
        "cancelled": {"cancelled"},
        "frozen": {"not_fresh"},
        "ultra-long": {"other_protocol"},
    }
    reasons = set().union(*expected.values())
    assert len(reasons) == 9
    assert {who: found for who, row in women.iterrows() if (found := true_of(row, reasons))} == expected
    assert set(women.index[~women["per_protocol"].astype(bool)]) == set(expected)


def test_safety_follows_the_treatment_received(women):
    assert set(women.index[women["received"] == "Scratch"]) == {"scratched", "crossed over"}
    assert set(women.index[women["received"].isna()]) == {"spontaneous", "no IVF"}


def test_exposure_runs_from_the_scratch_to_an_unexpected_event_after_leaving(women):
    assert list(women.loc["scratched", ["years_treated", "delay", "bled_after_scratch"]]) == [73 / 365, 2, True]


def test_a_baby_over_2500_g_can_be_low_by_centile(women):
    columns = ["any_low_weight", "any_very_low_weight", "any_small", "any_large"]
    assert true_of(women.loc["small baby"], columns) == {"any_low_weight", "any_small"}


def test_embryo_grades(worked):
    embryos = worked.tables["embryos"]
    assert list(embryos["blastocyst_quality"].dropna()) == [row[-1] for row in BLASTOCYSTS]
    assert list(embryos["cleavage_quality"].dropna()) == [row[-1] for row in CLEAVAGE]


def test_the_true_effects_are_recovered(plan, tmp_path):
    EXAMPLE.write(tmp_path, EXAMPLE.final, scale=10)
    data = cut(plan, tmp_path, View.UNBLINDED, EXAMPLE.final)
    women = data.tables["participants"]
    # Each tolerance is about three standard errors at this size.
    assert figure(data, "set_d", "rr", model="unadjusted") == pytest.approx(pregnancies.IMPLANTATION_RATIO, rel=0.08)
    assert figure(data, "tolerability", "proportion", group="Scratch") == pytest.approx(procedure.TOLERATED, abs=0.008)
    bled = women["bled_after_scratch"][women["received"] == "Scratch"]
    assert bled.mean() == pytest.approx(events.BLEEDING, abs=0.012)
