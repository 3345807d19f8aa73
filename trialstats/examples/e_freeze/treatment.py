"""Freezing and transfer, the pregnancy test that follows, and how both partners feel."""

import numpy as np
import pandas as pd

from trialstats.examples.simulation import chance, days, pick, with_gaps, yes_no

FRESH_PREGNANCY_CHANCE = 0.45
"""Of a positive test after a fresh transfer, for a woman of 34 at an average clinic."""
PREGNANCY_RATIO = 1.25
"""The true effect of receiving a frozen transfer on a positive test, and through it on a healthy baby."""
FRESH_OHSS_RISK = 0.08
OHSS_RATIO = 0.4
"""The true effect of having no fresh transfer on ovarian hyperstimulation syndrome."""
ANXIETY_DIFFERENCE = -2.0
"""The true effect of allocation to freezing on either partner's anxiety score after the transfer."""
CROSSING_CHANCE = {"Frozen": 0.18, "Fresh": 0.04}
"""Of having the other arm's treatment, by allocation."""

ITEMS = 20
CALM_ITEMS = (1, 2, 5, 8, 10, 11, 15, 16, 19, 20)
"""A higher answer to these means less anxiety."""


def transfers(random: np.random.Generator, couples: pd.DataFrame) -> pd.DataFrame:
    """A row for each couple, with or without a transfer."""
    size = len(couples)
    crossed = chance(random, couples["arm"].map(CROSSING_CHANCE), size)
    frozen = (couples["arm"] == "Frozen").to_numpy() != crossed
    perished = frozen & chance(random, 0.012, size)
    cancelled = ~perished & chance(random, 0.025, size)
    done = ~perished & ~cancelled
    embryo_day = np.where(chance(random, 0.9, size), 5, 3)
    embryos = np.where(chance(random, 0.18, size), 2, 1)
    usable = np.maximum(embryos, random.binomial(couples["good_embryos"], 0.7))
    thawed = np.where(perished, usable, np.minimum(usable, embryos + chance(random, 0.08, size)) * (frozen & done))
    stored = np.where(frozen, usable, usable - embryos * done)
    wait = np.where(frozen, (30 + random.gamma(4, 7.5, size)).clip(max=125), embryo_day)
    switched = np.where(frozen, "ohss_risk", pick(random, {"choice": 75, "unfit_to_freeze": 17, "other": 8}, size))
    stopped = pick(random, {"no_embryo": 5, "unwell": 3, "other": 2}, size)
    form = pd.DataFrame(
        {
            "id": couples["id"],
            "dated": _from_randomisation(couples, wait),
            "transfer": np.select([~done, frozen], ["None", "Frozen"], "Fresh"),
            "reason": np.select([perished, cancelled, crossed], [np.full(size, "perished"), stopped, switched], ""),
            "thawed": thawed,
            "transferred": embryos * done,
            "remaining": stored - thawed,
            "embryo_day": np.where(done, embryo_day, np.nan),
            "preparation": np.where(frozen & done, pick(random, {"Natural": 25, "Hormones": 75}, size), ""),
            "endometrium": np.where(done, pick(random, {"Triple layer": 88, "Other": 12}, size), ""),
            "thickness": np.where(done, random.normal(np.where(frozen, 9.3, 10.4), 1.7).clip(5).round(1), np.nan),
            "stored": stored,
            "frozen_on": _from_randomisation(couples, embryo_day),
        }
    )
    return with_gaps(random, form, {"endometrium": 0.12, "thickness": 0.08})


def _from_randomisation(couples: pd.DataFrame, days_from_eggs: np.ndarray) -> pd.Series:
    """Nothing is done before the allocation is known, even when that comes a day late."""
    return (couples["eggs_collected"] + days(days_from_eggs)).clip(lower=couples["randomised"])


def freezings(random: np.random.Generator, transfer: pd.DataFrame) -> pd.DataFrame:
    form = transfer.loc[transfer["stored"] > 0, ["id", "frozen_on", "stored"]].rename(columns={"frozen_on": "dated"})
    return form.assign(method=pick(random, {"Vitrification": 92, "Slow freezing": 8}, len(form)))


def thawings(transfer: pd.DataFrame) -> pd.DataFrame:
    """A row for each embryo thawed."""
    each = transfer.loc[transfer.index.repeat(transfer["thawed"])]
    used = each.groupby("id").cumcount().to_numpy() < each["transferred"].to_numpy()
    return each[["id", "dated"]].assign(transferred=yes_no(used)).reset_index(drop=True)


def tests(random: np.random.Generator, couples: pd.DataFrame, transfer: pd.DataFrame) -> pd.DataFrame:
    size = len(couples)
    clinic, names = pd.factorize(couples["clinic"])
    prognosis = np.exp(random.normal(0, 0.1, len(names))[clinic] - 0.025 * (couples["age"] - 34).clip(lower=-4))
    ratio = np.where(transfer["transfer"] == "Frozen", PREGNANCY_RATIO, 1)
    pregnant = chance(random, FRESH_PREGNANCY_CHANCE * prognosis * ratio, size)
    ohss = chance(random, FRESH_OHSS_RISK * np.where(transfer["transfer"] == "Fresh", 1, OHSS_RATIO), size)
    return pd.DataFrame(
        {
            "id": couples["id"],
            "dated": transfer["dated"] + days(random.normal(14, 1.6, size)),
            "result": np.select([transfer["transfer"] == "None", pregnant], ["No transfer", "Positive"], "Negative"),
            "ohss": np.where(ohss, pick(random, {"Mild": 55, "Moderate": 30, "Severe": 14, "Critical": 1}, size), "No"),
        }
    )


def emotions(
    random: np.random.Generator, couples: pd.DataFrame, transfer: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each partner's questionnaire at consent, and after the transfer."""
    both = couples[["id", "arm", "consented"]].join(transfer[["dated", "transfer"]])
    people = both.merge(pd.DataFrame({"person": ["Woman", "Partner"]}), how="cross")
    size, woman = len(people), people["person"] == "Woman"
    usual = random.normal(np.where(woman, 40, 36), 7).clip(25)
    later = usual + 2 + random.normal(0, 3, size) + np.where(people["arm"] == "Frozen", ANXIETY_DIFFERENCE, 0)
    first = people[["id", "person"]].assign(dated=people["consented"]).join(_answers(random, usual))
    second = people[["id", "person", "dated"]].join(_answers(random, later))
    returned = (people["transfer"] != "None") & chance(random, np.where(woman, 0.86, 0.76), size)
    return first[chance(random, np.where(woman, 0.96, 0.92), size)], second[returned]


def _answers(random: np.random.Generator, anxiety: np.ndarray) -> pd.DataFrame:
    """Answers from 1 to 4, whose expected score is `anxiety`. A few people skip many of them."""
    shape = len(anxiety), ITEMS
    points = 1 + random.binomial(3, ((anxiety - ITEMS) / (3 * ITEMS)).clip(0, 1)[:, None], shape)
    numbers = np.arange(1, ITEMS + 1)
    answers = pd.DataFrame(np.where(np.isin(numbers, CALM_ITEMS), 5 - points, points), columns=numbers)
    skipped = random.random(shape) < np.where(chance(random, 0.03, len(anxiety)), 0.2, 0.006)[:, None]
    return answers.astype("Int64").mask(skipped).add_prefix("q")
