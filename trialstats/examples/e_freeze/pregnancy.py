"""What becomes of each pregnancy, and of its babies."""

from itertools import product
from statistics import NormalDist

import numpy as np
import pandas as pd

from trialstats.examples.simulation import chance, days, pick, with_gaps, yes_no

WEIGHT_SHIFT = 0.3
"""The true effect of a frozen transfer on birthweight, in standard deviations. The two kinds of transfer lie equally
far either side of the chart's median, so it leaves the chance of an appropriate weight alone."""
HYPERTENSION_RATIO = 1.6
"""The true effect of a frozen transfer on hypertension that arises in a pregnancy which ends in delivery."""
WEIGHT_VARIATION = 0.125
"""The standard deviation of birthweight, as a share of its median."""

_FATES = {"biochemical": 12, "ectopic": 1.5, "miscarriage": 13, "termination": 1, "delivery": 72.5}


def pregnancies(random: np.random.Generator, pregnant: pd.DataFrame) -> pd.DataFrame:
    """The whole course, of which the forms show parts. `pregnant` holds the transfers that led to a positive test."""
    size = len(pregnant)
    fate = pick(random, _FATES, size)
    twins = chance(random, np.where(pregnant["transferred"] == 2, 0.3, 0.012), size)
    sacs = np.where(np.isin(fate, ["biochemical", "ectopic"]), 0, 1 + twins)
    empty = ((sacs == 2) & chance(random, 0.1, size)) | ((fate == "miscarriage") & chance(random, 0.4, size))
    heartbeats = sacs - empty
    born = np.where(fate == "delivery", heartbeats - ((heartbeats == 2) & chance(random, 0.1, size)), 0)
    early = chance(random, np.where(born == 2, 0.3, 0.06), size) * random.gamma(2, 17, size)
    lengths = {
        "biochemical": random.integers(40, 45, size),
        "ectopic": random.integers(50, 62, size),
        "miscarriage": (58 + random.exponential(np.where(heartbeats > 0, 22, 3))).clip(max=167),
        "termination": random.integers(90, 150, size),
        "delivery": (random.normal(np.where(born == 2, 258, 277), 8.5) - early).clip(168, 302),
    }
    return pd.DataFrame(
        {
            "id": pregnant["id"],
            "frozen": pregnant["transfer"] == "Frozen",
            "began": pregnant["dated"] - days(pregnant["embryo_day"] + 14),
            "fate": fate,
            "sacs": sacs,
            "heartbeats": heartbeats,
            "born": born,
            "length": np.select([fate == name for name in lengths], list(lengths.values())).astype(int),
        }
    ).reset_index(drop=True)


def scans(random: np.random.Generator, course: pd.DataFrame) -> pd.DataFrame:
    seen = course[course["fate"] != "biochemical"]
    day = np.minimum(random.normal(51, 5.5, len(seen)).clip(39), seen["length"])
    form = seen[["id", "sacs", "heartbeats"]]
    return form.assign(dated=seen["began"] + days(day), ectopic=yes_no(seen["fate"] == "ectopic"))


def calls(random: np.random.Generator, course: pd.DataFrame) -> pd.DataFrame:
    due = course.merge(pd.DataFrame({"week": [12, 28]}), how="cross")
    day = 7 * due["week"] + random.normal(2, 6.5, len(due))
    return due[["id", "week"]].assign(dated=due["began"] + days(day))[day < due["length"]]


def endings(random: np.random.Generator, course: pd.DataFrame) -> pd.DataFrame:
    size, delivered = len(course), course["fate"] == "delivery"
    raised = delivered & chance(random, 0.08 * np.where(course["frozen"], HYPERTENSION_RATIO, 1), size)
    pre_eclampsia = raised & chance(random, 0.45, size)
    bled = np.floor(random.uniform(6, course["length"].clip(lower=42) / 7))
    onset = pick(random, {"Spontaneous": 45, "Induced": 35, "Planned caesarean": 20}, size)
    form = pd.DataFrame(
        {
            "id": course["id"],
            "dated": course["began"] + days(course["length"]),
            "ending": course["fate"].replace({"biochemical": "loss", "miscarriage": "loss"}),
            "weeks": course["length"] // 7,
            "diabetes": yes_no(delivered & chance(random, 0.07, size)),
            "chronic": yes_no(chance(random, 0.012, size)),
            "induced": yes_no(raised & (~pre_eclampsia | chance(random, 0.4, size))),
            "pre_eclampsia": yes_no(pre_eclampsia),
            "eclampsia": yes_no(pre_eclampsia & chance(random, 0.04, size)),
            "last_bled": np.where(delivered & chance(random, 0.22, size), bled, np.nan),
            "onset": pd.Series(onset).where(delivered),
        }
    )
    return with_gaps(random, form, {"diabetes": 0.01, "onset": 0.01})


def babies(random: np.random.Generator, course: pd.DataFrame, ending: pd.DataFrame) -> pd.DataFrame:
    size = len(course)
    mode = pick(random, {"Unassisted vaginal": 52, "Instrumental": 22, "Caesarean": 26}, size)
    mothers = course.join(ending[["dated", "weeks"]]).assign(
        mode=np.where(ending["onset"] == "Planned caesarean", "Caesarean", mode), build=random.normal(size=size)
    )
    each = mothers.loc[mothers.index.repeat(mothers["born"])].reset_index(drop=True)
    size, frail = len(each), each["weeks"] < 30
    sex = pick(random, {"Female": 49, "Male": 51}, size)
    shift = WEIGHT_SHIFT * (each["frozen"] - 0.5) - 0.6 * (each["born"] - 1)
    score = shift + 0.6 * each["build"] + 0.8 * random.normal(size=size)
    alive = ~chance(random, np.where(frail, 0.1, 0.005), size)
    died = alive & chance(random, np.where(frail, 0.2, 0.004), size)
    form = each[["id", "dated", "mode"]].assign(
        birth_order=each.groupby("id").cumcount() + 1,
        sex=sex,
        weight=(_grams(each["weeks"], sex, score) / 5).round() * 5,
        born_alive=yes_no(alive),
        anomaly=yes_no(chance(random, 0.03, size)),
        checked_on=each["dated"] + days(np.where(alive, 42, 0)),
        checked="Yes",
        died_day=np.where(died, random.exponential(9, size).clip(max=41).round(), np.nan),
    )
    return with_gaps(random, form, {"weight": 0.005})


def growth_chart() -> pd.DataFrame:
    """An invented chart. It must not be used for real babies."""
    rows = product(["Female", "Male"], range(22, 45), [10, 50, 90])
    chart = pd.DataFrame(list(rows), columns=["sex", "weeks", "centile"])
    score = (chart["centile"] / 100).map(NormalDist().inv_cdf)
    return chart.assign(grams=_grams(chart["weeks"], chart["sex"].to_numpy(), score).round())


def _grams(weeks: pd.Series, sex: np.ndarray, score: pd.Series) -> pd.Series:
    """The weight that is `score` standard deviations above a logistic growth curve."""
    median = np.where(sex == "Male", 4600, 4440) / (1 + np.exp(-0.195 * (weeks.to_numpy() - 33.6)))
    return pd.Series((1 + WEIGHT_VARIATION * score) * median)
