"""Up to six cycles of ovulation induction, which stop at a pregnancy.

The treatments act on whether a woman's ovaries respond at all. What follows is the same in each arm, but for the share
of twins, so the two ratios below are also the true risk ratios for pregnancy and, within 1%, for live birth.
"""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from trialstats.examples.loci.women import SITES, WINDOW
from trialstats.examples.simulation import chance, days, with_gaps, yes_no

RESPONSE = 0.60
"""The chance of responding to clomifene alone, with a body mass index under 30 and some periods."""
LETROZOLE_RISK_RATIO = 1.28
METFORMIN_RISK_RATIO = 1.12
"""The true effects. They multiply: there is no interaction."""
SITE_SD = 0.07
"""Of the logarithm of a site's chance of response."""
OVULATION = (0.65, 0.8, 0.85, 0.85, 0.85, 0.85)
"""In each cycle, for a woman who responds."""
CONCEPTION = 0.22
"""For each ovulation, under the age of 35."""


def treated(random: np.random.Generator, women: pd.DataFrame) -> pd.DataFrame:
    """Every cycle as it truly went, with the columns of the woman's own row."""
    size, most = len(women), len(OVULATION)
    older = ((women["randomised"] - women["born"]).dt.days >= 35 * 365.25).to_numpy()
    ovulated = _responds(random, women)[:, None] & (random.random((size, most)) < OVULATION)
    conceived = ovulated & (random.random((size, most)) < CONCEPTION * np.where(older, 0.7, 1)[:, None])
    length = np.where(ovulated, random.integers(28, 37, (size, most)), random.integers(32, 43, (size, most)))
    end = random.integers(2, 35, (size, 1)) + length.cumsum(axis=1)
    planned = np.where(chance(random, 0.12, size), random.integers(1, most, size), most)
    begun = (
        (conceived.cumsum(axis=1) == conceived) & (np.arange(most) < planned[:, None]) & (end - length < WINDOW - 20)
    )
    woman, cycle = np.nonzero(begun)
    rows = women.iloc[woman].reset_index(drop=True)
    return rows.assign(
        cycle=cycle + 1,
        started=rows["randomised"] + days((end - length)[begun]),
        date=rows["randomised"] + days(end[begun]),
        dose_step=np.minimum(1 + (~ovulated).cumsum(axis=1) - ~ovulated, 3)[begun],
        ovulated=ovulated[begun],
        conceived=conceived[begun],
        drug_habit=np.where(chance(random, 0.05, size), 0.6, 0.98)[woman],
        adjunct_habit=np.where(chance(random, np.where(women["adjunct"] == "M", 0.2, 0.11), size), 0.5, 0.92)[woman],
    )


def cycle_forms(random: np.random.Generator, cycles: pd.DataFrame) -> pd.DataFrame:
    """Clinics track ovulation by progesterone, by scan or by urine test, and rarely by all three."""
    size, ovulated = len(cycles), cycles["ovulated"].to_numpy()
    way = random.choice(3, size, p=[0.65, 0.2, 0.15])
    progesterone = np.where(ovulated, 21 + random.gamma(3, 8, size), random.gamma(2, 2, size).clip(max=20))
    form = cycles[["id", "cycle", "date", "dose_step"]].assign(
        progesterone=np.where(way == 0, progesterone.round(1), np.nan),
        follicle_ruptured=np.where((way == 1) | chance(random, 0.1, size), yes_no(ovulated), ""),
        lh_surge=np.where(way == 2, yes_no(ovulated), ""),
        **taken(random, "drug", cycles["drug_habit"].to_numpy(), 5 * cycles["dose_step"].to_numpy()),
        **taken(random, "adjunct", cycles["adjunct_habit"].to_numpy(), np.full(size, 90)),
    )
    return with_gaps(random, form, {"drug_reported": 0.1, "adjunct_reported": 0.1})


def taken(
    random: np.random.Generator, tablet: str, habit: NDArray[np.float64], due: NDArray[np.int64]
) -> dict[str, NDArray[np.float64]]:
    """A count where the pack came back, and the woman's own more hopeful percentage."""
    count = random.binomial(due, habit)
    return {
        f"{tablet}_due": due.astype(float),
        f"{tablet}_counted": np.where(chance(random, 0.7, len(due)), count, np.nan),
        f"{tablet}_reported": np.ceil(count / due * 20) * 5,
    }


def end_forms(random: np.random.Generator, cycles: pd.DataFrame) -> pd.DataFrame:
    """Filled in at a positive test, or else when the window closes. A few late tests are entered as if within it."""
    last = cycles.drop_duplicates("id", keep="last")
    tested = last["date"].where(last["conceived"])
    closed = (last["randomised"] + days(WINDOW + random.integers(0, 21, len(last)))).clip(lower=last["date"])
    form = pd.DataFrame(
        {
            "id": last["id"],
            "date": tested.fillna(closed),
            "cycles_completed": last["cycle"],
            "test_positive": yes_no(last["conceived"]),
            "tested_on": tested,
        }
    )
    return form[last["conceived"] | chance(random, 0.995, len(last))]


def _responds(random: np.random.Generator, women: pd.DataFrame) -> NDArray[np.bool_]:
    site = random.lognormal(0, SITE_SD, len(SITES))[np.searchsorted(SITES, women["site"].to_numpy(dtype=str))]
    probability = (
        RESPONSE
        * site
        * np.where(women["drug"] == "L", LETROZOLE_RISK_RATIO, 1)
        * np.where(women["adjunct"] == "M", METFORMIN_RISK_RATIO, 1)
        * np.where(women["bmi"] >= 30, 0.85, 1)
        * np.where(women["periods"] == "No", 0.8, 1)
    )
    return chance(random, probability, len(women))
