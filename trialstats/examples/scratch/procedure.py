"""The scratch itself, and the pain reported after it."""

import numpy as np
import pandas as pd

from trialstats.examples.simulation import chance, days, pick, with_gaps, yes_no

TOLERATED = 0.97
"""The true share of women who find the procedure tolerable."""
CROSS_OVER = 0.012
"""The share of the usual-care arm who arrange a scratch elsewhere."""
MISSED = {"": 93, "No contraception": 2, "Declined": 2.5, "Unwell": 0.8, "Other": 1.7}
PAIN = {"30 minutes": (0, 0.4), "24 hours": (1, 0.12), "7 days": (7, 0.06)}
"""The day on which each score is due, and its mean as a share of the scale."""
REWORDED = pd.Timestamp("2024-04-01")


def procedures(random: np.random.Generator, women: pd.DataFrame, stimulated: pd.DataFrame) -> pd.DataFrame:
    size, allocated = len(women), women["arm"] == "ES"
    planned = stimulated["decided"] - days(5 + random.gamma(1.6, 5, size))
    done_on = planned.clip(lower=women["randomised"] + pd.Timedelta(days=8))
    gave_up = stimulated["not_started"].map(
        {"Spontaneous pregnancy": "Spontaneous pregnancy", "Withdrew consent": "Declined"}
    )
    missed = np.where(allocated, gave_up.fillna(pd.Series(pick(random, MISSED, size))), "")
    done, elsewhere = missed == "", ~allocated | chance(random, 0.005, size)
    form = women[["id"]].assign(
        entered=done_on,
        scheduled=(done_on - days(chance(random, 0.08, size) * random.integers(1, 8, size))).where(allocated),
        performed=done_on.where(done),
        elsewhere=np.where(done, yes_no(elsewhere), ""),
        missed=missed,
        tolerated=np.where(done & ~elsewhere, yes_no(chance(random, TOLERATED, size)), ""),
    )
    crossed = chance(random, CROSS_OVER, size) & stimulated["fsh_started"].notna()
    return with_gaps(random, form, {"tolerated": 0.015})[allocated | crossed]


def pain_scores(random: np.random.Generator, scratched: pd.DataFrame) -> pd.DataFrame:
    asked = scratched[scratched["elsewhere"] == "No"]
    size, scores = len(asked), []
    sensitivity = random.gamma(5, 0.2, size)
    for timepoint, (day, mean) in PAIN.items():
        by_text = day > 0
        late = by_text * chance(random, 0.07, size) * random.integers(1, 15, size)
        version = np.where(chance(random, 0.03, size), "Unknown", np.where(asked["performed"] < REWORDED, "1", "2"))
        replies = asked[["id"]].assign(
            timepoint=timepoint,
            answered=asked["performed"] + days(day + late),
            score=random.binomial(10, (mean * sensitivity).clip(0, 1)),
            wording=version if by_text else "",
            ambiguous=yes_no(chance(random, 0.05 * by_text, size)),
        )
        scores.append(replies[chance(random, 0.88 if by_text else 0.99, size)])
    return pd.concat(scores)
