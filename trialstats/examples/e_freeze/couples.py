"""The couples who consent, and what is recorded of them up to randomisation."""

from collections import Counter

import numpy as np
import pandas as pd

from trialstats.examples.simulation import chance, days, pick, with_gaps, yes_no

SIZE = 1086
OPENED = pd.Timestamp("2022-02-01")
RECRUITING_DAYS = 1095
CLINICS = 12
DAYS_BETWEEN_OPENINGS = 25
NOT_RANDOMISED_SHARE = 0.45
"""Couples who consent and are not randomised, for each who is."""
MINIMISING_CHANCE = 0.8
"""Of being given the arm that improves the balance."""

_CATEGORIES = {
    "ethnicity": {"White": 80, "Asian": 11, "Black": 4, "Mixed": 2, "Other": 3},
    "smoking": {"Never": 78, "Former": 20, "Current": 2},
    "cause": {"Unexplained": 38, "Male factor": 33, "Ovulatory": 12, "Tubal": 10, "Endometriosis": 5, "Other": 2},
    "regimen": {"Antagonist": 70, "Long agonist": 24, "Short agonist": 6},
    "trigger": {"hCG": 84, "Agonist": 11, "Dual": 5},
    "insemination": {"IVF": 51, "ICSI": 45, "Both": 4},
}
_TICKED = {
    "scratch": 0.04,
    "adjuvants": 0.06,
    "trigger_blood_test": 0.2,
    "time_lapse": 0.42,
    "uk_residents": 0.999,
    "donor_gametes": 0.001,
    "genetic_testing": 0.001,
    "freeze_all_planned": 0.002,
    "randomised_before": 0.001,
    "both_consents": 0.996,
}
_NOT_RANDOMISED = {"embryos": 58, "freeze_all": 17, "changed_mind": 13, "cancelled": 9, "other": 3}


def randomised(random: np.random.Generator, scale: float) -> pd.DataFrame:
    size = round(SIZE * scale)
    couples = _arrivals(random, size).rename(columns={"decided": "randomised"})
    couples.insert(0, "id", [f"SIM-{number:04}" for number in range(1, size + 1)])
    couples = couples.assign(
        eggs_collected=couples["randomised"] - days(random.choice([2, 3, 4], size, p=[0.006, 0.985, 0.009])),
        graded_day=np.where(chance(random, 0.004, size), 2, 3),
        **{name: pick(random, weights, size) for name, weights in _CATEGORIES.items()},
        **{name: yes_no(chance(random, share, size)) for name, share in _TICKED.items()},
    )
    couples = pd.concat([couples, _history(random, size), _eggs(random, size)], axis=1)
    couples = couples.assign(arm=_minimised(random, couples), **_administration(random, couples["randomised"]))
    return with_gaps(random, couples, {"ethnicity": 0.02, "smoking": 0.01, "weight": 0.015, "fsh": 0.005})


def consent_log(random: np.random.Generator, couples: pd.DataFrame) -> pd.DataFrame:
    size = round(len(couples) * NOT_RANDOMISED_SHARE)
    others = _arrivals(random, size).assign(result=pick(random, _NOT_RANDOMISED, size))
    entered = couples[["clinic", "consented"]].assign(decided=couples["randomised"], result="randomised")
    return pd.concat([entered, others]).sort_values("consented", kind="stable")


def _arrivals(random: np.random.Generator, size: int) -> pd.DataFrame:
    shares = 0.85 ** np.arange(CLINICS)
    clinic = random.choice(CLINICS, size, p=shares / shares.sum())
    decided = OPENED + days(random.uniform(clinic * DAYS_BETWEEN_OPENINGS, RECRUITING_DAYS))
    arrivals = {
        "clinic": [f"Clinic {number + 1:02}" for number in clinic],
        "consented": decided - days(random.integers(14, 45, size)),
        "decided": decided,
    }
    return pd.DataFrame(arrivals).sort_values("decided", kind="stable", ignore_index=True)


def _history(random: np.random.Generator, size: int) -> pd.DataFrame:
    pregnancies = random.poisson(0.4, size)
    collections = random.choice(4, size, p=[0.8, 0.14, 0.058, 0.002])
    height = random.normal(165, 6.5, size).round()
    return pd.DataFrame(
        {
            "age": (22 + 20.5 * random.beta(3.6, 2.3, size)).round(1),
            "height": height,
            "weight": ((16 + random.lognormal(2.05, 0.36, size)) * (height / 100) ** 2).round(1),
            "infertility": np.where(pregnancies > 0, "Secondary", "Primary"),
            "previous_pregnancies": pregnancies,
            "previous_births": random.binomial(pregnancies, 0.25),
            "infertile_months": random.lognormal(3.5, 0.55, size).round(),
            "previous_collections": collections,
            "previous_transfers": random.poisson(1.9 * collections),
        }
    )


def _eggs(random: np.random.Generator, size: int) -> pd.DataFrame:
    good = np.where(chance(random, 0.003, size), 2, 3 + random.poisson(2.4, size))
    fertilised = good + random.poisson(2.2, size)
    return pd.DataFrame(
        {
            "fsh": 75 * random.lognormal(3.4, 0.32, size).round(),
            "eggs": fertilised + random.poisson(4.3, size),
            "fertilised": fertilised,
            "good_embryos": good,
        }
    )


def _minimised(random: np.random.Generator, couples: pd.DataFrame) -> list[str]:
    """Pocock and Simon's method: favour the arm with fewer couples like this one, summed over the factors."""
    factors = couples[["clinic", "infertility", "insemination", "previous_collections"]].assign(
        age=np.digitize(couples["age"], [35, 40]), years=(couples["infertile_months"] // 12).clip(upper=5)
    )
    frozen_excess: Counter[tuple[int, object]] = Counter()
    arms = []
    for levels, draw in zip(factors.to_numpy().tolist(), random.random(len(couples)), strict=True):
        excess = sum(frozen_excess[level] for level in enumerate(levels))
        frozen = draw < (0.5 if excess == 0 else MINIMISING_CHANCE if excess < 0 else 1 - MINIMISING_CHANCE)
        frozen_excess.update(dict.fromkeys(enumerate(levels), 1 if frozen else -1))
        arms.append("Frozen" if frozen else "Fresh")
    return arms


def _administration(random: np.random.Generator, entered: pd.Series) -> dict[str, pd.Series]:
    """Every record is signed off at the same interval, so the date says nothing of the arm or of a pregnancy."""
    size = len(entered)
    audited = (entered + days(random.integers(60, 400, size))).where(chance(random, 0.002, size))
    return {
        "withdrew": (entered + days(random.integers(1, 200, size))).where(chance(random, 0.008, size)),
        "audited": audited,
        "fraud": pd.Series("items", entered.index).where(audited.notna()),
        "signed_off": entered + days(427 + random.exponential(14, size).clip(max=80)),
    }
