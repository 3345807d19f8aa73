"""Visits, endoscopies, further treatment and leaving the trial."""

import numpy as np
import pandas as pd

from trialstats.examples.meerkat.disease import CLOSING_DAY
from trialstats.examples.simulation import chance, days, pick, with_gaps, yes_no

_WITHDRAWALS = {"burden": 0.4, "moved": 0.25, "lost": 0.25, "undisclosed": 0.1}


def leaving(random: np.random.Generator, people: pd.DataFrame) -> pd.DataFrame:
    size = len(people)
    withdrawn, died = random.exponential(11_000, size), random.exponential(60_000, size)
    first = np.minimum(np.minimum(withdrawn, died), 1100)
    return pd.DataFrame(
        {
            "withdrawn": people["randomised"] + days(np.where(withdrawn == first, withdrawn + 2, np.nan)),
            "withdrawal_reason": np.where(withdrawn == first, pick(random, _WITHDRAWALS, size), ""),
            "died": people["randomised"] + days(np.where(died == first, died + 2, np.nan)),
        }
    )


def followed(course: pd.DataFrame, date: pd.Series, **columns: pd.Series | np.ndarray | str) -> pd.DataFrame:
    """A form for each row of `course` whose date is within its follow-up."""
    return course[["id"]].assign(date=date, **columns)[date <= course["last"]]


def visits(random: np.random.Generator, course: pd.DataFrame) -> pd.DataFrame:
    """Attendance does not depend on the disease, so the visit log can be open."""
    size, start = len(course), course["randomised"]
    early = (start + days(random.integers(36, 54, size))).where(chance(random, 0.96, size))
    day = np.where(start == start.max(), CLOSING_DAY, random.normal(350, 48, size).clip(185, CLOSING_DAY))
    late = (start + days(day)).where(chance(random, 0.96, size))
    return pd.concat(
        [
            followed(course, early, visit="6 weeks"),
            followed(course, late, visit="12 months", endoscopy=yes_no(chance(random, 0.96, size))),
        ]
    )


def endoscopies(random: np.random.Generator, course: pd.DataFrame, attended: pd.DataFrame) -> pd.DataFrame:
    """At the 12-month visit, after symptoms, and for some as later surveillance."""
    size = len(course)
    planned = attended.loc[attended["endoscopy"] == "Yes", "date"].reindex(course.index)
    prompted = (course["symptoms"] + days(random.integers(20, 90, size))).where(chance(random, 0.5, size))
    later = (course["randomised"] + days(random.integers(600, 1100, size))).where(chance(random, 0.25, size))
    forms = [followed(course, date, rutgeerts=_score(random, course, date)) for date in (planned, prompted, later)]
    return with_gaps(random, pd.concat(forms, ignore_index=True), {"rutgeerts": 0.025})


def _score(random: np.random.Generator, course: pd.DataFrame, date: pd.Series) -> pd.Series:
    worse = chance(random, 0.4, len(course))
    grade = np.select([date >= course["severe"], date >= course["lesions"]], [3 + worse, 2], worse.astype(int))
    return "i" + pd.Series(grade, index=course.index).astype(str)


def medication_changes(random: np.random.Generator, course: pd.DataFrame) -> pd.DataFrame:
    size = len(course)
    escalated = (course["symptoms"] + days(random.integers(14, 120, size))).where(chance(random, 0.75, size))
    switched = (course["randomised"] + days(random.integers(40, 900, size))).where(chance(random, 0.12, size))
    return pd.concat(
        [followed(course, escalated, reason="Recurrence"), followed(course, switched, reason="Safety or tolerability")]
    )


def reoperations(random: np.random.Generator, course: pd.DataFrame) -> pd.DataFrame:
    size = len(course)
    elsewhere = (course["randomised"] + days(random.integers(30, 1200, size))).where(chance(random, 0.05, size))
    confirmed = yes_no(chance(random, 0.9, size))
    form = pd.concat(
        [
            followed(course, course["reoperation"], same_site="Yes", confirmed=confirmed),
            followed(course, elsewhere, same_site="No", confirmed="No"),
        ]
    )
    return form.assign(
        approach=pick(random, {"Open": 0.45, "Robotic": 0.05, "Laparoscopic": 0.5}, len(form)),
        small_bowel_cm=random.lognormal(2.4, 0.5, len(form)).round(),
    )
