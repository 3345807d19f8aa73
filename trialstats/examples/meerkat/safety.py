"""Adverse events and protocol deviations. Their rates are the same in every group."""

import numpy as np
import pandas as pd

from trialstats.examples.meerkat.follow_up import followed
from trialstats.examples.simulation import chance, days, pick, yes_no

_EVENTS = (
    # Class, term, risk, the chance of each step up the Clavien-Dindo scale, and the latest day of onset.
    ("Surgery", "Anastomotic leak", 0.045, 0.6, 14),
    ("Surgery", "Haemorrhage", 0.04, 0.35, 7),
    ("Surgery", "Ileus or bowel obstruction", 0.12, 0.2, 20),
    ("Surgery", "Wound infection", 0.1, 0.15, 30),
    ("Surgery", "Urinary tract infection", 0.04, 0.2, 30),
    ("Surgery", "Cardiac event", 0.01, 0.4, 10),
    ("Surgery", "Pulmonary embolism or deep vein thrombosis", 0.015, 0.35, 40),
    ("Surgery", "Respiratory insufficiency or pneumonia", 0.03, 0.3, 14),
    ("Late", "Incisional or trocar-site hernia", 0.05, 0.25, 700),
    ("Late", "Ureteral stenosis", 0.005, 0.5, 500),
    ("Anaesthesia", "Nausea or vomiting", 0.14, 0.03, 2),
    ("Anaesthesia", "Sore throat", 0.05, 0, 2),
)
_DEVIATIONS = {"window": 0.45, "diary": 0.3, "consent": 0.12, "tattoo": 0.13}


def adverse_events(random: np.random.Generator, course: pd.DataFrame) -> pd.DataFrame:
    size, forms = len(course), []
    for group, term, risk, step, latest in _EVENTS:
        onset = course["randomised"] + days(random.integers(latest // 8, latest + 1, size))
        grade = 1 + random.binomial(3, step, size)
        serious = (grade > 2) | ((grade == 2) & chance(random, 0.4, size))
        expected = yes_no(chance(random, 0.96, size))
        date = onset.where(chance(random, risk, size))
        form = followed(course, date, grade=grade, serious=yes_no(serious), expected=expected)
        forms.append(form.assign(category=group, term=term))
    return pd.concat(forms).sort_values("date", kind="stable")


def deviations(random: np.random.Generator, course: pd.DataFrame) -> pd.DataFrame:
    size = len(course)
    date = (course["randomised"] + days(random.integers(0, 400, size))).where(chance(random, 0.16, size))
    nature = pick(random, _DEVIATIONS, size)
    return followed(course, date, nature=nature, importance=np.where(nature == "consent", "Major", "Minor"))
