"""What becomes of each transfer, and the tests, scans and rings that record it. Days count from oocyte retrieval."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from trialstats.examples.simulation import chance, days, pick, yes_no
from trialstats.examples.vaginal_ring.women import repeated

RISKS = {"miscarriage": 0.09, "biochemical": 0.08, "ectopic": 0.01, "ongoing": 0.42, "none": 0.40}
"""The true chance of each course, for a fresh transfer."""
WITHDRAWAL = 0.03
"""The chance of a day on which she would leave the trial, whatever the course."""
TESTS = {"Visit 6": 14, "Visit 6P": 17, "Visit 7": 21}
SCANS = {"Visit 7P": 31, "Visit 8": 41, "Visit 9": 69}


def with_course(random: np.random.Generator, women: pd.DataFrame) -> pd.DataFrame:
    """Adds the unobserved course, the day on which it came to light, and the end of her treatment and follow-up."""
    size = len(women)
    course = np.where(women["transferred"].notna(), pick(random, RISKS, size), "")
    demise = np.where(course == "miscarriage", 24 + 52 * random.random(size) ** 2, np.inf).round()
    expelled = np.maximum(demise + random.integers(2, 8, size) + 14 * (demise < 55), 33)
    next_scan = np.array([*SCANS.values(), np.inf])[np.searchsorted(list(SCANS.values()), demise)]
    found = np.select(
        [course == "none", course == "biochemical", course == "ectopic"],
        [14, random.choice([21, 31], size), 31],
        np.minimum(next_scan, expelled),
    )
    quits = np.where(chance(random, WITHDRAWAL, size), random.integers(8, 70, size), np.inf)
    left = quits < found
    last_day = np.minimum(found, quits)
    ring_off = (women["retrieved"] + days(np.minimum(last_day, 70))).where(course != "", women["stopped"])
    why = pick(random, {"Withdrew consent": 2, "Lost to follow-up": 1, "Adverse event": 2}, size)
    reasons: list[ArrayLike] = [women["stop_reason"], why, "Not pregnant", "Completed"]
    return women.assign(
        course=course,
        sacs=np.where((women["embryos"] == 2) & chance(random, 0.35, size), 2, 1),
        demise=demise,
        expelled=expelled,
        last_day=np.where(course == "", 0, last_day),
        ring_off=ring_off.where(women["first_ring"].notna()),
        ended=ring_off + days(14 * women["first_ring"].notna()),
        end_reason=np.select([course == "", left, course == "none", course == "ongoing"], reasons, "Pregnancy loss"),
    )


def attended(women: pd.DataFrame, schedule: dict[str, int]) -> pd.DataFrame:
    """A row for each of these visits that fell before she left."""
    rows = women.merge(pd.DataFrame({"visit": list(schedule), "day": list(schedule.values())}), how="cross")
    rows = rows[rows["day"] <= rows["last_day"]].reset_index(drop=True)
    return rows.assign(date=rows["retrieved"] + days(rows["day"]))


def hcg_tests(random: np.random.Generator, women: pd.DataFrame) -> pd.DataFrame:
    rows = attended(women, TESTS)
    since = rows["day"] - 14
    level = random.lognormal(5, 0.35, len(rows)) * np.where(rows["course"] == "ongoing", 1.45, 1.25) ** since
    level = np.where(rows["course"] == "biochemical", level / 5 / 1.4**since, level).clip(6)
    negative = (rows["course"] == "none") | (
        (rows["end_reason"] == "Pregnancy loss") & (rows["last_day"] == rows["day"])
    )
    tests = rows[["id", "date"]].assign(result=np.where(negative, "<5", level.round().astype(int).astype(str)))
    return tests[~((rows["visit"] == "Visit 6P") & (rows["course"] != "biochemical") & chance(random, 0.04, len(rows)))]


def scans(random: np.random.Generator, women: pd.DataFrame) -> pd.DataFrame:
    booked = attended(women, SCANS)
    bled = women[women["expelled"] == women["last_day"]].query("course == 'miscarriage' and last_day < 69")
    bled = bled[~bled["last_day"].isin(SCANS.values())]
    missed = (booked["visit"] == "Visit 8") & (booked["last_day"] > booked["day"]) & chance(random, 0.03, len(booked))
    rows = pd.concat([booked[~missed], bled.assign(day=bled["last_day"], date=bled["ring_off"])], ignore_index=True)
    sacs = rows["sacs"] * (rows["course"].isin(["ongoing", "miscarriage"]) & (rows["day"] < rows["expelled"]))
    return rows[["id", "date"]].assign(
        sacs=sacs,
        fetuses=sacs * (rows["demise"] > 27),
        heartbeats=sacs * (rows["day"] < rows["demise"]),
        ectopic=yes_no(rows["course"] == "ectopic"),
    )


def rings(random: np.random.Generator, women: pd.DataFrame) -> pd.DataFrame:
    women = women[women["first_ring"].notna()]
    rows = repeated(women, np.ceil((women["ring_off"] - women["first_ring"]).dt.days / 7))
    inserted = rows["first_ring"] + days(7 * rows["nth"])
    log = rows[["id"]].assign(
        date=inserted,
        removed=(inserted + days(7)).clip(upper=rows["ring_off"]),
        short_days=random.poisson(0.04, len(rows)),
        damaged=yes_no(chance(random, 0.005, len(rows))),
    )
    return log[(rows["nth"] == 0) | chance(random, 0.985, len(rows))]
