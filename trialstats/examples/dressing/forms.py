"""The trial's two forms, as its database would export them. The plan derives the outcomes from these."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

SIZE = 900
OPENED = pd.Timestamp("2024-01-08")
RECRUITING_DAYS = 720
SITES = {"North": (0, 0.32), "East": (30, 0.26), "South": (90, 0.24), "West": (150, 0.18)}
"""The day on which each site opened, and its share of the participants."""

STANDARD_RISK = 0.20
"""Of infection, with a standard dressing after a planned operation, without diabetes."""
RISK_RATIO = 0.65
"""The true effect of the negative-pressure dressing on infection."""


def simulate(random: np.random.Generator, cutoff: pd.Timestamp) -> dict[str, pd.DataFrame]:
    people = _with_progress(random, _randomised(random))
    reviews = _reviews(random, people[people["left"].isna()])
    return {"participants": _as_known_at(people, cutoff), "reviews": reviews[reviews["reviewed"] <= cutoff]}


def _randomised(random: np.random.Generator) -> pd.DataFrame:
    opened, shares = np.array(list(SITES.values())).T
    site = random.choice(len(SITES), SIZE, p=shares)
    days = random.uniform(opened[site], RECRUITING_DAYS).astype(int)
    order = np.argsort(days, kind="stable")
    people = pd.DataFrame(
        {
            "id": [f"SIM-{number:03}" for number in range(1, SIZE + 1)],
            "site": np.array(list(SITES))[site[order]],
            "randomised": OPENED + _days(days[order]),
            "age": random.normal(63, 13, SIZE).clip(18, 94).astype(int),
            "sex": random.choice(["F", "M"], SIZE),
            "bmi": np.where(random.random(SIZE) < 0.03, np.nan, random.lognormal(3.3, 0.17, SIZE).round(1)),
            "diabetes": _yes_no(random.random(SIZE) < 0.18),
            "urgency": random.choice(["Planned", "Emergency"], SIZE, p=[0.7, 0.3]),
        }
    )
    for _, members in people.groupby("site"):
        people.loc[members.index, "arm"] = _permuted_blocks(random, len(members))
    return people


def _permuted_blocks(random: np.random.Generator, size: int) -> NDArray[np.str_]:
    blocks = np.tile(["STD", "STD", "NPD", "NPD"], (size // 4 + 1, 1))
    return random.permuted(blocks, axis=1).ravel()[:size]


def _with_progress(random: np.random.Generator, people: pd.DataFrame) -> pd.DataFrame:
    reason = pd.Series(random.choice(["", "cancelled", "withdrew", "lost"], SIZE, p=[0.93, 0.02, 0.02, 0.03]))
    planned = people["randomised"] + _days(np.where(people["urgency"] == "Planned", random.integers(0, 15, SIZE), 0))
    stayed = np.select([reason == "withdrew", reason == "lost"], [random.integers(1, 28, SIZE), 45], 0)
    return people.assign(
        operated=planned.where(reason != "cancelled"),
        left=(planned + _days(stayed)).where(reason != ""),
        reason=reason,
    )


def _reviews(random: np.random.Generator, people: pd.DataFrame) -> pd.DataFrame:
    size = len(people)
    treated = people["arm"] == "NPD"
    risk = (
        STANDARD_RISK
        * np.where(treated, RISK_RATIO, 1)
        * np.where(people["urgency"] == "Emergency", 1.5, 1)
        * np.where(people["diabetes"] == "Yes", 1.3, 1)
    )
    infected = random.random(size) < risk
    pus = infected & (random.random(size) < 0.6)
    return pd.DataFrame(
        {
            "id": people["id"],
            "reviewed": people["operated"] + _days(random.integers(30, 38, size)),
            "pus": _yes_no(pus),
            "inflamed": _yes_no(infected | (random.random(size) < 0.1)),
            "antibiotics": _yes_no(infected & (~pus | (random.random(size) < 0.8))),
            "readmitted": _yes_no(random.random(size) < np.where(infected, 0.25, 0.06)),
            "skin_reaction": _yes_no(random.random(size) < np.where(treated, 0.07, 0.03)),
        }
    )


def _as_known_at(people: pd.DataFrame, cutoff: pd.Timestamp) -> pd.DataFrame:
    known = people[people["randomised"] <= cutoff]
    return known.assign(
        operated=known["operated"].where(known["operated"] <= cutoff),
        left=known["left"].where(known["left"] <= cutoff),
        reason=known["reason"].where(known["left"] <= cutoff),
    )


def _days(counts: NDArray[np.int64]) -> NDArray[np.timedelta64]:
    return counts.astype("timedelta64[D]")


def _yes_no(answers: NDArray[np.bool_]) -> NDArray[np.str_]:
    return np.where(answers, "Yes", "No")
