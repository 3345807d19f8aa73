"""The items of the CDAI, IBD-Control and EQ-5D-5L, all driven by how active the disease is on the day."""

from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from trialstats.examples.simulation import chance, with_gaps, yes_no

_CONTROL_ITEMS = ("q1a", "q1b", "q3a", "q3b", "q3c", "q3d", "q3e", "q3f")
_DIMENSIONS = ("mobility", "self_care", "activities", "discomfort", "anxiety")
_BLANK = {"stools": 0.04, "haematocrit": 0.04, "q3c": 0.015, "q3f": 0.015, "anxiety": 0.015, "health_vas": 0.02}


def before_surgery(random: np.random.Generator, course: pd.DataFrame) -> pd.DataFrame:
    form = _answers(random, course, 1.9 + course["frailty"]).assign(date=course["randomised"])
    return form[chance(random, 0.98, len(form))]


def after_surgery(random: np.random.Generator, course: pd.DataFrame, visits: pd.DataFrame) -> pd.DataFrame:
    seen = visits[["visit", "date"]].join(course).reset_index(drop=True)
    activity = (
        seen["frailty"]
        + 0.5 * (seen["visit"] == "6 weeks")
        + 0.3 * (seen["date"] >= seen["lesions"])
        + 1.5 * (seen["date"] >= seen["symptoms"])
    )
    return _answers(random, seen, activity).assign(visit=seen["visit"], date=seen["date"])


def eq5d_values() -> pd.DataFrame:
    """An invented value for each health state, in place of the published mapping."""
    states = np.array(list(product(range(1, 6), repeat=len(_DIMENSIONS))))
    loss = (states - 1) ** 1.4 @ np.array([0.04, 0.035, 0.03, 0.05, 0.045])
    return pd.DataFrame({"state": states @ 10 ** np.arange(4, -1, -1), "utility": (0.99 - loss).round(3)})


def _answers(random: np.random.Generator, people: pd.DataFrame, usual: pd.Series) -> pd.DataFrame:
    size = len(people)
    activity = usual.to_numpy() + random.normal(0, 0.35, size)
    female = people["sex"] == "F"
    standard = np.where(female, 61, 74) + (people["frailty"] * 100).round() % 13 - 6

    def graded(top: int, threshold: float) -> NDArray[np.int64]:
        return np.asarray(random.binomial(top, 1 / (1 + np.exp(threshold - activity))))

    answers = {
        "stools": random.poisson(11 * np.exp(0.5 * activity)),
        "pain": graded(21, 2),
        "wellbeing": graded(28, 2.5),
        "complications": graded(6, 3.8),
        "antidiarrhoeal": yes_no(graded(1, 2.5)),
        "mass": np.array(["None", "Questionable", "Definite"])[graded(2, 4.2)],
        "haematocrit": (np.where(female, 40.5, 45) - 1.8 * activity + random.normal(0, 2.5, size)).round(),
        "weight": (standard * (1.08 - 0.04 * activity + random.normal(0, 0.05, size))).round(1),
        "standard_weight": standard,
        **{item: 2 - graded(2, 1.9) for item in _CONTROL_ITEMS},
        "control_vas": (78 - 22 * activity + random.normal(0, 10, size)).clip(0, 100).round(),
        **{name: 1 + graded(4, edge) for name, edge in zip(_DIMENSIONS, (4, 5, 2.8, 2, 2.4), strict=True)},
        "health_vas": (79 - 13 * activity + random.normal(0, 10, size)).clip(0, 100).round(),
    }
    return with_gaps(random, people[["id"]].assign(**answers), _BLANK)
