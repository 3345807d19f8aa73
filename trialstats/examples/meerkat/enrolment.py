"""Screening, randomisation and what is recorded before surgery. None of it depends on the allocation."""

import numpy as np
import pandas as pd

from trialstats.examples.simulation import blocked, chance, days, pick, with_gaps, yes_no

OPENED = pd.Timestamp("2022-05-02")
RECRUITING_DAYS = 910
CENTRES = 12
CENTRES_WITH_THREE_SURGEONS = 4
DAYS_BETWEEN_OPENINGS = 25

_TICKED = {
    "upper_gi": 0.12, "perianal": 0.17, "abscess_drained": 0.08, "een": 0.22,
    "adalimumab": 0.38, "infliximab": 0.33, "ustekinumab": 0.2, "vedolizumab": 0.1, "other_biologic": 0.03,
    "azathioprine": 0.5, "ciclosporin": 0.02, "mercaptopurine": 0.14, "methotrexate": 0.11, "mycophenolate": 0.01,
    "other_immunosuppressant": 0.02, "past_strictureplasty": 0.04, "past_small_bowel": 0.06, "past_ileocolic": 0.22,
    "past_colonic": 0.03, "past_other": 0.04,
}  # fmt: skip
_ETHNICITY = {
    "WB": 80, "WI": 1.5, "WT": 0.3, "WO": 5, "AI": 3, "AP": 3, "AB": 1, "AC": 0.3, "AO": 1,
    "MC": 0.7, "MF": 0.3, "MA": 0.5, "MO": 0.4, "BA": 1, "BC": 1, "BO": 0.3, "OA": 0.4, "OO": 0.5,
}  # fmt: skip
_LABORATORY = {
    "albumin": (38, 0.13, 35, 50),
    "crp": (8, 1.1, 0, 5),
    "haemoglobin": (129, 0.12, 120, 170),
    "white_cells": (8, 0.3, 4, 11),
}
"""The median, the standard deviation of the logarithm, and the normal range."""
_NOT_RANDOMISED = {
    "age": 2, "operation": 12, "root": 5, "stoma": 14, "colonoscopy": 2, "capacity": 2, "pregnant": 1, "unsuitable": 6,
    "preference": 18, "burden": 12, "undisclosed": 14, "endoscopy": 6,
}  # fmt: skip


def randomised(random: np.random.Generator, size: int) -> pd.DataFrame:
    shares = np.linspace(3, 1, CENTRES)
    centre = random.choice(CENTRES, size, p=shares / shares.sum())
    day = random.uniform(centre * DAYS_BETWEEN_OPENINGS, RECRUITING_DAYS).astype(int)
    order = np.argsort(day, kind="stable")
    centres = pd.Series([f"Centre {number + 1:02}" for number in centre[order]])
    group = blocked(random, ["SC", "SE", "KC", "KE"], centres)
    surgeon = pick(random, {"a": 0.5, "b": 0.32, "c": 0.18}, size)
    surgeon[(surgeon == "c") & (centre[order] >= CENTRES_WITH_THREE_SURGEONS)] = "b"
    people = pd.DataFrame(
        {
            "id": [f"SIM-{number:04}" for number in range(1, size + 1)],
            "centre": centres,
            "surgeon": centres + surgeon,
            "randomised": OPENED + days(day[order]),
            "anastomosis": [code[0] for code in group],
            "mesentery": [code[1] for code in group],
        }
    )
    return people.join([_history(random, size), _smoking(random, size), _laboratory(random, size)])


def screening_log(random: np.random.Generator, people: pd.DataFrame) -> pd.DataFrame:
    """Each decision is logged on the day that it is made, which for those randomised is the day of surgery."""
    entered = people[["centre", "randomised"]].rename(columns={"randomised": "date"})
    size = round(len(people) * 0.9)
    others = entered.sample(size, replace=True, random_state=random)
    others["date"] += days(random.integers(0, 10, size))
    log = pd.concat([entered, others.assign(not_randomised=pick(random, _NOT_RANDOMISED, size))])
    return log.sort_values("date", kind="stable")


def _history(random: np.random.Generator, size: int) -> pd.DataFrame:
    age = (18 + random.gamma(2.6, 9, size)).clip(18, 85).astype(int)
    form = pd.DataFrame({name: yes_no(chance(random, share, size)) for name, share in _TICKED.items()})
    fed = form["een"] == "Yes"
    form = form.assign(
        age=age,
        sex=pick(random, {"F": 0.53, "M": 0.47}, size),
        ethnicity=pick(random, _ETHNICITY, size),
        onset_age=(age - random.gamma(1.3, 6, size)).clip(8).round(),
        location=pick(random, {"L1": 0.58, "L2": 0.06, "L3": 0.36}, size),
        behaviour=pick(random, {"B1": 0.14, "B2": 0.53, "B3": 0.33}, size),
        affected_cm=random.lognormal(2.9, 0.55, size).round(),
        family_colitis=yes_no(chance(random, 0.1, size)),
        family_crohns=yes_no(chance(random, 0.16, size)),
        een_weeks=np.where(fed, random.integers(2, 11, size), np.nan),
        een_ended=np.where(fed, pick(random, {"0": 0.6, "1": 0.15, "2": 0.1, "3": 0.15}, size), ""),
        must=random.binomial(6, 0.13, size),
    )
    return with_gaps(random, form, {"ethnicity": 0.02, "affected_cm": 0.08, "must": 0.05})


def _smoking(random: np.random.Generator, size: int) -> pd.DataFrame:
    status = pick(random, {"Never": 0.52, "Current": 0.2, "Previous": 0.28}, size)
    product = pick(random, {"cigarettes": 0.62, "cigars": 0.03, "tobacco": 0.15, "vapes": 0.2}, size)
    used = {name: product == name for name in ("cigarettes", "cigars", "tobacco", "vapes")}
    used["vapes"] |= chance(random, 0.15, size)
    stopped = pick(random, {"1": 0.25, "2": 0.3, "3": 0.45}, size)
    products = {name: np.where(status == "Current", yes_no(ticked), "") for name, ticked in used.items()}
    return pd.DataFrame({"smoking": status, "stopped": np.where(status == "Previous", stopped, ""), **products})


def _laboratory(random: np.random.Generator, size: int) -> pd.DataFrame:
    tests = []
    for name, (median, spread, low, high) in _LABORATORY.items():
        value = random.lognormal(np.log(median), spread, size).round(1 if median < 10 else 0)
        outside = (value < low) | (value > high)
        significant = outside & chance(random, 0.2, size)
        test = pd.DataFrame({name: value, f"{name}_out": yes_no(outside), f"{name}_sig": yes_no(significant)})
        tests.append(test[chance(random, 0.96, size)])
    return pd.concat(tests, axis=1).reindex(range(size))
