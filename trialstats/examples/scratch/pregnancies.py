"""Conception and the fate of each fetus, and the forms that record them."""

from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtri

from trialstats.examples.simulation import chance, days, pick, with_gaps, yes_no

IMPLANTATION = 0.47
"""The chance that a blastocyst transfer implants at age 32, without a scratch."""
IMPLANTATION_RATIO = 1.2
"""The true effect of a scratch. It changes nothing later, so after a transfer it is the ratio for live birth too."""
LOST = 0.03
"""The share of continuing pregnancies whose end is never learnt."""
SCANS = {"Viable": 87, "Miscarriage": 10, "Ectopic": 1.5, "Unknown location": 1.5}
FATES = {"Live birth": 92.5, "Miscarriage": 6, "Termination": 0.8, "Stillbirth": 0.7}
CONTACTS = {"3 months": 91, "6 months": 183, "10.5 months": 320}
WEIGHT_SPREAD = 0.125
"""The standard deviation of log birthweight, for a given sex and gestation."""


def conceptions(
    random: np.random.Generator,
    women: pd.DataFrame,
    stimulated: pd.DataFrame,
    transferred: pd.DataFrame,
    scratched: pd.Series,
) -> pd.DataFrame:
    """The truth for each woman who had a transfer or conceived without one. `start` is the day of fertilisation."""
    size, transfer = len(women), transferred.reindex(women.index)
    spontaneous = stimulated["not_started"] == "Spontaneous pregnancy"
    age = (women["randomised"] - women["born"]).dt.days / 365.25
    receptive = IMPLANTATION * np.exp(-0.025 * (age - 32)) * np.where(transfer["embryo_day"] < 5, 0.7, 1)
    pregnant = spontaneous | chance(random, receptive * np.where(scratched, IMPLANTATION_RATIO, 1), size)
    start = (transfer["attended"] - days(transfer["embryo_day"])).mask(
        spontaneous, stimulated["decided"] - pd.Timedelta(days=16)
    )
    finding = np.where(pregnant, pick(random, SCANS, size), "")
    twins = chance(random, np.where(transfer["replaced"] == 2, 0.3, 0.012), size)
    lost = (finding == "Viable") & chance(random, LOST, size)
    truth = women[["id"]].assign(
        start=start,
        spontaneous=spontaneous,
        pregnant=pregnant,
        tested=start + days(np.where(spontaneous, 16, random.integers(14, 18, size))),
        scanned=(start + days(random.integers(42, 50, size))).where(pregnant),
        finding=finding,
        heartbeats=(finding == "Viable") * (1 + twins),
        delivery_days=(290 - random.gamma(1.9, np.where(twins, 17, 8.5), size)).clip(170).round(),
        lost_on=(start + days(random.integers(55, 150, size))).where(lost),
    )
    return truth[start.notna()]


def fetuses(random: np.random.Generator, conceived: pd.DataFrame) -> pd.DataFrame:
    """Twins are delivered together, but each has its own fate."""
    followed = conceived[conceived["lost_on"].isna()]
    rows = followed.loc[followed.index.repeat(followed["heartbeats"])].reset_index(drop=True)
    size = len(rows)
    outcome, sex = pick(random, FATES, size), pick(random, {"Female": 49, "Male": 51}, size)
    alive = outcome == "Live birth"
    delivered = alive | (outcome == "Stillbirth")
    gestation = np.where(delivered, rows["delivery_days"], 66 + random.gamma(1.5, 14, size).clip(0, 95).round())
    weight = _median_weight(gestation // 7, sex) * random.lognormal(
        -0.1 * (rows["heartbeats"] - 1), WEIGHT_SPREAD, size
    )
    ended = rows["start"] + days(gestation - 14)
    died = alive & chance(random, np.where(gestation < 224, 0.12, 0.003), size)
    form = rows[["id"]].assign(
        ended=ended,
        outcome=outcome,
        gestation_days=gestation,
        sex=np.where(delivered, sex, ""),
        birthweight=np.where(delivered, weight.round(-1), np.nan),
        abnormality_found=(ended + days(random.integers(0, 20, size))).where(alive & chance(random, 0.015, size)),
        died=(ended + days(random.integers(20, 28, size))).where(died),
    )
    return with_gaps(random, form, {"birthweight": 0.01})


def follow_ups(conceived: pd.DataFrame, outcomes: pd.DataFrame) -> pd.DataFrame:
    """Contact stops when a pregnancy ends without a live birth."""
    viable = conceived[conceived["heartbeats"] > 0]
    until = last_contact(viable, outcomes)
    contacts = [
        viable[["id"]].assign(visit=visit, contacted=viable["start"] + pd.Timedelta(days=day))
        for visit, day in CONTACTS.items()
    ]
    return pd.concat([contact[contact["contacted"] <= until] for contact in contacts])


def last_contact(conceived: pd.DataFrame, outcomes: pd.DataFrame) -> pd.Series:
    ended = outcomes.groupby("id")["ended"].max().reindex(conceived["id"]).set_axis(conceived.index)
    mother = conceived["id"].isin(outcomes["id"][outcomes["outcome"] == "Live birth"])
    ended = ended.mask(mother, conceived["start"] + pd.Timedelta(days=CONTACTS["10.5 months"]))
    return ended.fillna(conceived["lost_on"]).fillna(conceived["scanned"]).fillna(conceived["tested"])


def growth_chart() -> pd.DataFrame:
    """An invented standard, in grams. It is not for clinical use."""
    rows = product(["Female", "Male"], range(22, 44), [5, 10, 95])
    chart = pd.DataFrame(list(rows), columns=["sex", "weeks", "centile"])
    grams = _median_weight(chart["weeks"], chart["sex"]) * np.exp(WEIGHT_SPREAD * ndtri(chart["centile"] / 100))
    return chart.assign(grams=grams.round())


def _median_weight(weeks: ArrayLike, sex: ArrayLike) -> NDArray[np.float64]:
    grams = 4500 / (1 + np.exp(-0.19 * (np.asarray(weeks, dtype=float) - 33.8)))
    return np.asarray(grams * np.where(np.asarray(sex) == "Male", 1.02, 0.98))


def pregnancy_tests(conceived: pd.DataFrame) -> pd.DataFrame:
    return conceived[["id", "tested"]].assign(positive=yes_no(conceived["pregnant"]))
