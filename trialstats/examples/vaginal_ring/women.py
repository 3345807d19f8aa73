"""Screening, baseline characteristics, and the dates of each woman's treatment cycle."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from trialstats.examples.simulation import chance, days, pick, with_gaps, yes_no

ENROLLED = 282
"""About 240 of them reach a fresh transfer."""
OPENED = pd.Timestamp("2025-01-06")
RECRUITING_DAYS = 420
SITES = {"Site A": 5, "Site B": 4, "Site C": 4, "Site D": 3, "Site E": 3, "Site F": 2, "Site G": 2, "Site H": 1}
DIAGNOSES = {"tubal": 0.2, "male_factor": 0.4, "ovulatory": 0.2, "endometriosis": 0.1}
RACES = {"White": 76, "Black": 11, "Asian": 9, "Other": 4}
FAILURES = {"Ovarian reserve": 4, "Body mass index": 2, "Uterine abnormality": 2, "Withdrew consent": 2}


def enrolled(random: np.random.Generator, size: int) -> pd.DataFrame:
    ticked = {name: chance(random, share, size) for name, share in DIAGNOSES.items()}
    height = random.normal(164, 6.5, size)
    women = pd.DataFrame(
        {
            "id": [f"SIM-{number:03}" for number in range(1, size + 1)],
            "site": pick(random, SITES, size),
            "consented": OPENED + days(np.sort(RECRUITING_DAYS * random.random(size) ** 0.8)),
            "age": (35 - random.gamma(2.2, 1.9, size)).clip(19, 34).astype(int),
            "race": pick(random, RACES, size),
            "hispanic": yes_no(chance(random, 0.13, size)),
            "height": height.round(),
            "weight": (random.lognormal(3.22, 0.16, size).clip(18, 38) * (height / 100) ** 2).round(1),
            "amh": random.lognormal(1.2, 0.55, size).round(1),
            "fsh": random.lognormal(1.9, 0.22, size).round(1),
            **{name: yes_no(ticks) for name, ticks in ticked.items()},
            "idiopathic": yes_no(~np.any(list(ticked.values()), axis=0)),
            "infertile_months": 12 + random.gamma(1.6, 13, size).astype(int),
            "pregnancies": random.poisson(0.6, size),
            "cycle_days": random.normal(29, 2.5, size).round(),
            "smoking": pick(random, {"Never": 82, "Former": 15, "Current": 3}, size),
            "alcohol": pick(random, {"Never": 25, "Former": 15, "Current": 60}, size),
            "left_ovary": yes_no(chance(random, 0.985, size)),
            "right_ovary": yes_no(chance(random, 0.985, size)),
        }
    )
    return with_gaps(random, women, {"fsh": 0.02, "cycle_days": 0.03, "alcohol": 0.02})


def with_cycle(random: np.random.Generator, women: pd.DataFrame) -> pd.DataFrame:
    """Adds the date of each step, up to the one at which the cycle was stopped."""
    size = len(women)
    suppressed = women["consented"] + days(random.integers(7, 29, size))
    last_pill = suppressed + days(random.integers(13, 21, size))
    stimulated = last_pill + days(random.integers(6, 11, size))
    last_scan = stimulated + days(random.normal(9, 1.4, size).clip(6, 15))
    triggered = last_scan + days(chance(random, 0.1, size))
    stops = {"": 88, "Withdrew consent": 2, "Poor response": 3, "Excessive response": 4, "Adverse event": 3}
    reason = pick(random, stops, size)
    early, cancelled = reason == "Withdrew consent", np.isin(reason, ["Poor response", "Excessive response"])
    retrieved = (triggered + days(2)).mask(early | cancelled)
    return women.assign(
        suppressed=suppressed,
        last_pill=last_pill,
        stimulated=stimulated.mask(early),
        last_scan=last_scan.mask(early),
        triggered=triggered.where(retrieved.notna()),
        retrieved=retrieved,
        first_ring=retrieved + days(1),
        stopped=(retrieved + days(4)).mask(cancelled, last_scan).mask(early, last_pill).where(reason != ""),
        stop_reason=reason,
    )


def screening_log(random: np.random.Generator, women: pd.DataFrame) -> pd.DataFrame:
    size = len(women) // 4
    failed = pd.DataFrame(
        {
            "site": pick(random, SITES, size),
            "decided": OPENED + days(random.uniform(7, RECRUITING_DAYS, size)),
            "failed_for": pick(random, FAILURES, size),
        }
    )
    passed = pd.DataFrame({"site": women["site"], "decided": women["suppressed"]})
    log = pd.concat([passed, failed]).sort_values("decided", kind="stable")
    return log.assign(screening_number=[f"SCR-{number:03}" for number in range(1, len(log) + 1)])


def repeated(rows: pd.DataFrame, times: ArrayLike) -> pd.DataFrame:
    """Each row several times over, with its copies counted from 0 in `nth`."""
    rows = rows.reset_index(drop=True)
    copies = rows.loc[rows.index.repeat(np.asarray(times, dtype=int))]
    return copies.assign(nth=copies.groupby(level=0).cumcount().to_numpy()).reset_index(drop=True)
