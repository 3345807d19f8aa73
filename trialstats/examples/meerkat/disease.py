"""How the disease returns. No form records these times: they show only through endoscopies, symptoms and treatment."""

import numpy as np
import pandas as pd

from trialstats.examples.simulation import chance, days

KONO_S_HAZARD_RATIO = 0.53
EXTENDED_HAZARD_RATIO = 0.70
"""The true effects of the operations on the hazard of lesions of grade i2. They do not interact."""
RISK_AT_ONE_YEAR = 0.55
"""Of such lesions, after a standard anastomosis and close resection, with no risk factor."""
SHAPE = 1.1
CENTRE_SD = 0.15
SURGEON_SD = 0.1
"""On the scale of the log hazard."""
FOLLOW_UP_DAYS = 1276
CLOSING_DAY = 450
"""The last recruit's 12-month visit is late in its window, and ends the study."""


def course(random: np.random.Generator, people: pd.DataFrame) -> pd.DataFrame:
    """Adds the dates of each stage of recurrence, and the last day on which anything can be recorded."""
    size = len(people)
    lesions = 365.25 * (random.exponential(size=size) / _yearly_hazard(random, people)) ** (1 / SHAPE)
    symptoms = lesions + random.exponential(800, size)
    reoperation = np.where(chance(random, 0.3, size), symptoms + random.gamma(2, 90, size), np.inf)
    stages = {
        "lesions": lesions,
        "severe": lesions + random.exponential(420, size),
        "symptoms": symptoms,
        "reoperation": reoperation,
    }
    start = people["randomised"]
    limit = (start + pd.Timedelta(days=FOLLOW_UP_DAYS)).clip(upper=start.max() + pd.Timedelta(days=CLOSING_DAY))
    last = people[["withdrawn", "died"]].assign(limit=limit).min(axis=1)
    dates = {name: start + days(day.clip(1, 10 * FOLLOW_UP_DAYS)) for name, day in stages.items()}
    return people.assign(**dates, last=last, frailty=random.normal(0, 0.45, size))


def _yearly_hazard(random: np.random.Generator, people: pd.DataFrame) -> pd.Series:
    ratios = (
        (people["anastomosis_done"] == "K", KONO_S_HAZARD_RATIO),
        (people["mesentery_done"] == "E", EXTENDED_HAZARD_RATIO),
        (people["smoking"] == "Current", 1.6),
        (people["past_ileocolic"] == "Yes", 1.3),
        (people["behaviour"] == "B3", 1.2),
        (people["margin"] == "Yes", 1.3),
        (people["mdai"] == "6", 1.2),
    )
    hazard = pd.Series(-np.log(1 - RISK_AT_ONE_YEAR), index=people.index)
    for present, ratio in ratios:
        hazard *= np.where(present, ratio, 1)
    for column, spread in (("centre", CENTRE_SD), ("surgeon", SURGEON_SD)):
        codes, names = pd.factorize(people[column])
        hazard *= random.lognormal(0, spread, len(names))[codes]
    return hazard
