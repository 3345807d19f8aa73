"""Side effects, and adverse events."""

import numpy as np
import pandas as pd

from trialstats.examples.simulation import chance, days, pick, yes_no

SIDE_EFFECTS = {
    "Nausea or vomiting": (0.03, 0.03, 0.03, 0.11),
    "Abdominal pain": (0.04, 0.04, 0.02, 0.06),
    "Headache": (0.05, 0.05, 0.01, 0.01),
    "Joint pain": (0.005, 0.02, 0.002, 0.002),
    "Fatigue": (0.03, 0.05, 0.01, 0.015),
    "Mood changes": (0.04, 0.025, 0.004, 0.004),
    "Breast discomfort": (0.02, 0.02, 0.002, 0.002),
    "Visual symptoms": (0.012, 0.004, 0.001, 0.001),
    "Hot flushes": (0.09, 0.05, 0.003, 0.003),
}
"""The chance in a cycle, or in early pregnancy, with clomifene, letrozole, placebo and metformin."""

_IN_CYCLES = {"Ovarian cyst": 3, "Pelvic pain": 4, "Dehydration": 1, "Urinary infection": 4, "Migraine": 2}
_IN_PREGNANCY = {"Hyperemesis": 4, "Urinary infection": 4, "Pelvic pain": 2, "Anaemia": 3}


def side_effects(random: np.random.Generator, cycles: pd.DataFrame, pregnancies: pd.DataFrame) -> pd.DataFrame:
    early = pregnancies.assign(date=pregnancies["started"] + days(pregnancies["gestation"].clip(upper=98)))
    risks = np.array(list(SIDE_EFFECTS.values())).T
    found = []
    for rows, phase, tablet, columns in (
        (cycles, "induction", "drug", {"C": 0, "L": 1}),
        (cycles, "induction", "adjunct", {"P": 2, "M": 3}),
        (early, "pregnancy", "adjunct", {"P": 2, "M": 3}),
    ):
        risk = risks[rows[tablet].map(columns).to_numpy(dtype=int)]
        row, symptom = np.nonzero(random.random(risk.shape) < risk)
        reports = rows[["id", "date"]].iloc[row]
        found.append(reports.assign(phase=phase, blamed_on=tablet, symptom=np.array(list(SIDE_EFFECTS))[symptom]))
    return pd.concat(found, ignore_index=True)


def adverse_events(random: np.random.Generator, cycles: pd.DataFrame, pregnancies: pd.DataFrame) -> pd.DataFrame:
    """No treatment changes their rate in a cycle or a pregnancy."""
    found = []
    for rows, end, risk, terms in ((cycles, "date", 0.02, _IN_CYCLES), (pregnancies, "ended", 0.16, _IN_PREGNANCY)):
        hit = rows[chance(random, risk, len(rows))]
        onset = hit["started"] + days((hit[end] - hit["started"]).dt.days * random.uniform(0.3, 1, len(hit)))
        found.append(pd.DataFrame({"id": hit["id"], "date": onset, "term": pick(random, terms, len(hit))}))
    events = pd.concat(found, ignore_index=True)
    size = len(events)
    serious = chance(random, 0.18, size)
    return events.assign(
        severity=np.where(
            serious, pick(random, {"Moderate": 1, "Severe": 1}, size), pick(random, {"Mild": 3, "Moderate": 1}, size)
        ),
        serious=yes_no(serious),
        related=yes_no(chance(random, 0.2, size)),
        expected=yes_no(chance(random, 0.7, size)),
    )
