"""Who was screened and randomised, and what was recorded of them at baseline."""

import numpy as np
import pandas as pd

from trialstats.examples.simulation import blocked, chance, days, pick, with_gaps, yes_no

SIZE = 1600
OPENED = pd.Timestamp("2021-03-01")
RECRUITING_DAYS = 1310
SITES = np.array([f"Site {number:02}" for number in range(1, 21)])
DAYS_BETWEEN_SITES_OPENING = 18
WINDOW = 240
"""The days from randomisation within which a pregnancy counts."""

_EXCLUSIONS = {"bmi": 24, "sperm": 14, "metformin": 12, "previous": 6, "other_treatment": 9, "declined": 35}
_DEVIATIONS = {"ineligible": 1, "wrong_pack": 0.5, "open_label": 1.5, "window": 4, "consent": 1}


def randomised(random: np.random.Generator, size: int) -> pd.DataFrame:
    women = _arrivals(random, size).rename(columns={"date": "randomised"})
    women.insert(0, "id", [f"SIM-{number:04}" for number in range(1, size + 1)])
    cell = pd.Series(blocked(random, ["CP", "CM", "LP", "LM"], women["site"]))
    start = women["randomised"]
    left_on = (start + days(random.integers(1, WINDOW, size))).where(chance(random, 0.035, size))
    return women.assign(
        drug=cell.str[0],
        adjunct=cell.str[1],
        born=start - days(random.normal(30.5, 4.2, size).clip(18.1, 42.9) * 365.25),
        **_history(random, size),
        left_on=left_on,
        left_because=pd.Series(pick(random, {"withdrew": 2, "lost": 3}, size)).where(left_on.notna()),
        eq5d_on=(start + days(random.integers(0, 10, size))).where(chance(random, 0.96, size)),
        called_on=(start + days(WINDOW + random.integers(0, 21, size))).where(
            left_on.isna() & chance(random, 0.98, size)
        ),
    )


def screening(random: np.random.Generator, women: pd.DataFrame) -> pd.DataFrame:
    others = _arrivals(random, round(1.4 * len(women)))
    others["excluded_for"] = pick(random, _EXCLUSIONS, len(others))
    entered = women[["site", "randomised"]].rename(columns={"randomised": "date"})
    return pd.concat([entered, others]).sort_values("date", kind="stable", ignore_index=True)


def deviations(random: np.random.Generator, women: pd.DataFrame) -> pd.DataFrame:
    """All fall in the first month, when everyone is still on treatment, so their number says nothing of outcomes."""
    size = len(women)
    date = women["randomised"] + days(random.integers(0, 28, size))
    found = pd.DataFrame({"id": women["id"], "date": date, "deviation": pick(random, _DEVIATIONS, size)})
    return found[chance(random, 0.06, size) & ~(date > women["left_on"])]


def _arrivals(random: np.random.Generator, size: int) -> pd.DataFrame:
    shares = 1 / np.arange(4, len(SITES) + 4)
    site = random.choice(len(SITES), size, p=shares / shares.sum())
    day = random.integers(site * DAYS_BETWEEN_SITES_OPENING, RECRUITING_DAYS)
    return pd.DataFrame({"site": SITES[site], "date": OPENED + days(day)}).sort_values(
        "date", kind="stable", ignore_index=True
    )


def _history(random: np.random.Generator, size: int) -> dict[str, pd.Series]:
    gravid = chance(random, 0.36, size)
    signs = {"previous_induction": 0.14, "periods": 0.84, "acne": 0.3, "hirsutism": 0.42, "alopecia": 0.07}
    form = pd.DataFrame(
        {
            "bmi": (18 + 17 * random.beta(2, 1.7, size)).round(1),
            "ethnicity": pick(random, {"White": 72, "South Asian": 17, "Black": 4, "Other": 7}, size),
            "previous_pregnancy": yes_no(gravid),
            "miscarriages": gravid * random.poisson(0.9, size),
            **{name: yes_no(chance(random, share, size)) for name, share in signs.items()},
            "type_2_diabetes": yes_no(chance(random, 0.005, size)),
            "other_diabetes": yes_no(chance(random, 0.004, size)),
            "shbg": random.lognormal(3.65, 0.5, size).round(),
            "testosterone": random.lognormal(0.2, 0.45, size).round(1),
            "hba1c": random.normal(35, 4, size).round(),
        }
    )
    gaps = with_gaps(random, form, {"ethnicity": 0.01, "shbg": 0.45, "testosterone": 0.25, "hba1c": 0.75})
    return {name: gaps[name] for name in gaps.columns}
