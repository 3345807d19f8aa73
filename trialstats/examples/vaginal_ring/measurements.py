"""What is measured at visits: laboratory values, vital signs and examinations."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from trialstats.examples.simulation import chance, pick, yes_no
from trialstats.examples.vaginal_ring.pregnancy import SCANS, attended


class Measure(NamedTuple):
    test: str
    mean: float
    sd: float
    in_pregnancy: float
    """The true change by the end of an ongoing pregnancy's follow-up."""
    decimals: int
    low: float = np.nan
    high: float = np.nan


LABORATORY = [
    Measure("Haemoglobin (g/dL)", 13.2, 0.9, -0.7, 1, 11.6, 15.5),
    Measure("Leucocytes (10⁹/L)", 7.2, 1.6, 1.5, 1, 4, 11),
    Measure("Platelets (10⁹/L)", 270, 52, -15, 0, 150, 400),
    Measure("Alanine aminotransferase (U/L)", 20, 6, 0, 0, 6, 34),
    Measure("Creatinine (mg/dL)", 0.74, 0.1, -0.13, 2, 0.5, 1.1),
    Measure("Glucose (mg/dL)", 88, 8, -3, 0, 70, 100),
    Measure("Urine pH", 6.2, 0.6, 0, 1, 5, 8),
]
VITAL_SIGNS = [
    Measure("Systolic pressure (mmHg)", 114, 11, -3, 0),
    Measure("Diastolic pressure (mmHg)", 72, 9, -3, 0),
    Measure("Pulse (beats/min)", 75, 10, 5, 0),
    Measure("Temperature (°C)", 36.7, 0.3, 0.1, 1),
]
HORMONES: dict[str, dict[str, float]] = {
    "Oestradiol, central (pg/mL)": {"Screening": 42, "Visit 2": 2200, "Visit 4": 1100, "Visit 6": 300},
    "Oestradiol, local (pg/mL)": {"Visit 1": 24, "Visit 2": 2200},
    "Progesterone (ng/mL)": {"Screening": 0.5, "Visit 2": 0.9, "Visit 4": 40, "Visit 6": 14},
}
"""The median at each visit."""
FINDINGS = ["Pain", "Irritation", "Abrasion", "Lesion", "Adhesion"]
SYSTEMS = ["General", "Heart and lungs", "Abdomen", "Skin"]


def visits(random: np.random.Generator, women: pd.DataFrame) -> pd.DataFrame:
    dates = {"Screening": "consented", "Visit 1": "stimulated", "Visit 2": "last_scan", "Visit 4": "first_ring"}
    seen = women[women["first_ring"].notna() & (women["end_reason"] != "Lost to follow-up")]
    parts = [
        *(women.assign(visit=visit, date=women[column]) for visit, column in dates.items()),
        attended(women, {"Visit 6": 14} | SCANS),
        seen.assign(visit="Visit 10", date=seen["ended"]),
    ]
    rows = pd.concat(parts, ignore_index=True).dropna(subset="date")
    gestation = ((rows["date"] - rows["retrieved"]).dt.days / 84).clip(0).where(rows["course"] == "ongoing", 0)
    return rows[["id", "visit", "date", "weight"]].assign(gestation=gestation)[chance(random, 0.98, len(rows))]


def _at(visits: pd.DataFrame, *names: str) -> pd.DataFrame:
    return visits[visits["visit"].isin(["Screening", "Visit 4", *names, "Visit 10"])]


def _measured(random: np.random.Generator, rows: pd.DataFrame, measure: Measure) -> pd.DataFrame:
    woman, everyone = pd.factorize(rows["id"])
    deviation = 0.8 * random.normal(size=len(everyone))[woman] + 0.6 * random.normal(size=len(rows))
    value = measure.mean + measure.sd * deviation + measure.in_pregnancy * rows["gestation"]
    result = value.clip(measure.mean / 5).round(measure.decimals)
    return rows[["id", "visit", "date"]].assign(test=measure.test, result=result, low=measure.low, high=measure.high)


def laboratory(random: np.random.Generator, visits: pd.DataFrame) -> pd.DataFrame:
    return pd.concat([_measured(random, _at(visits, "Visit 8"), measure) for measure in LABORATORY])


def vital_signs(random: np.random.Generator, visits: pd.DataFrame) -> pd.DataFrame:
    rows = _at(visits, "Visit 6", "Visit 8", "Visit 9")
    weight = rows["weight"] * random.normal(1, 0.015, len(rows)) + 1.5 * rows["gestation"]
    weights = rows.assign(test="Weight (kg)", result=weight.round(1))
    signs = pd.concat([*(_measured(random, rows, measure) for measure in VITAL_SIGNS), weights])
    return signs[["id", "visit", "date", "test", "result"]]


def hormones(random: np.random.Generator, visits: pd.DataFrame) -> pd.DataFrame:
    rows = pd.concat([visits.assign(test=test, median=visits["visit"].map(at)) for test, at in HORMONES.items()])
    rows = rows.dropna(subset="median")
    true = (rows["median"] * random.lognormal(0, 0.45, len(rows))).clip(upper=4900)
    oestradiol = rows["test"].str.startswith("Oestradiol")
    level, limit = np.where(oestradiol, true.round(), true.round(1)), np.where(oestradiol, 20, 0.2)
    result = np.where(level < limit, np.char.mod("<%g", limit), level.astype(str))
    return rows[["id", "visit", "date", "test"]].assign(result=result)


def _each(rows: pd.DataFrame, column: str, values: list[str]) -> pd.DataFrame:
    return rows[["id", "visit", "date"]].merge(pd.DataFrame({column: values}), how="cross")


def dipsticks(random: np.random.Generator, visits: pd.DataFrame) -> pd.DataFrame:
    rows = _at(visits, "Visit 8")[["id", "visit", "date"]]
    readings = {"Negative": 92, "Trace": 6, "Positive": 2}
    return rows.assign(**{name: pick(random, readings, len(rows)) for name in ("protein", "glucose", "blood")})


def pelvic_examinations(random: np.random.Generator, visits: pd.DataFrame) -> pd.DataFrame:
    rows = _each(_at(visits, *SCANS), "finding", FINDINGS)
    risk = np.where(rows["visit"] == "Screening", 0.004, 0.015) * np.where(rows["finding"] == "Adhesion", 0.1, 1)
    return rows.assign(grade=random.binomial(3, risk))


def physical_examinations(random: np.random.Generator, visits: pd.DataFrame) -> pd.DataFrame:
    rows = _each(visits[visits["visit"].isin(["Screening", "Visit 10"])], "system", SYSTEMS)
    return rows.assign(abnormal=yes_no(chance(random, 0.005, len(rows))))
