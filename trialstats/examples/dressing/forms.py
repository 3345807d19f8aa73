"""The trial's two forms, as its database would export them. The plan derives the outcomes from these."""

import numpy as np
import pandas as pd

from trialstats.examples.simulation import blank_after, blocked, dated_by, days, yes_no

SIZE = 900
OPENED = pd.Timestamp("2024-01-08")
RECRUITING_DAYS = 720
SITES = {"North": (0, 0.32), "East": (30, 0.26), "South": (90, 0.24), "West": (150, 0.18)}
"""The day on which each site opened, and its share of the participants."""

STANDARD_RISK = 0.20
"""Of infection, with a standard dressing after a planned operation, without diabetes."""
RISK_RATIO = 0.65
"""The true effect of the negative-pressure dressing on infection."""


def simulate(random: np.random.Generator, cutoff: pd.Timestamp, scale: float) -> dict[str, pd.DataFrame]:
    people = _with_progress(random, _randomised(random, round(SIZE * scale)))
    reviews = _reviews(random, people[people["left"].isna()])
    known = blank_after(blank_after(people, "operated", cutoff), "left", cutoff, ["reason"])
    return {"participants": dated_by(known, "randomised", cutoff), "reviews": dated_by(reviews, "reviewed", cutoff)}


def _randomised(random: np.random.Generator, size: int) -> pd.DataFrame:
    opened, shares = np.array(list(SITES.values())).T
    site = random.choice(len(SITES), size, p=shares)
    day = random.uniform(opened[site], RECRUITING_DAYS).astype(int)
    order = np.argsort(day, kind="stable")
    people = pd.DataFrame(
        {
            "id": [f"SIM-{number:03}" for number in range(1, size + 1)],
            "site": np.array(list(SITES))[site[order]],
            "randomised": OPENED + days(day[order]),
            "age": random.normal(63, 13, size).clip(18, 94).astype(int),
            "sex": random.choice(["F", "M"], size),
            "bmi": np.where(random.random(size) < 0.03, np.nan, random.lognormal(3.3, 0.17, size).round(1)),
            "diabetes": yes_no(random.random(size) < 0.18),
            "urgency": random.choice(["Planned", "Emergency"], size, p=[0.7, 0.3]),
        }
    )
    return people.assign(arm=blocked(random, ["STD", "NPD"], people["site"]))


def _with_progress(random: np.random.Generator, people: pd.DataFrame) -> pd.DataFrame:
    size = len(people)
    reason = pd.Series(random.choice(["", "cancelled", "withdrew", "lost"], size, p=[0.93, 0.02, 0.02, 0.03]))
    planned = people["randomised"] + days(np.where(people["urgency"] == "Planned", random.integers(0, 15, size), 0))
    stayed = np.select([reason == "withdrew", reason == "lost"], [random.integers(1, 28, size), 45], 0)
    return people.assign(
        operated=planned.where(reason != "cancelled"),
        left=(planned + days(stayed)).where(reason != ""),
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
            "reviewed": people["operated"] + days(random.integers(30, 38, size)),
            "pus": yes_no(pus),
            "inflamed": yes_no(infected | (random.random(size) < 0.1)),
            "antibiotics": yes_no(infected & (~pus | (random.random(size) < 0.8))),
            "readmitted": yes_no(random.random(size) < np.where(infected, 0.25, 0.06)),
            "skin_reaction": yes_no(random.random(size) < np.where(treated, 0.07, 0.03)),
        }
    )
