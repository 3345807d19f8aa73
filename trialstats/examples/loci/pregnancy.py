"""Each pregnancy and each of its fetuses, and the forms that record them. Gestation is in days."""

import numpy as np
import pandas as pd

from trialstats.examples.loci.induction import taken
from trialstats.examples.simulation import chance, days, pick, with_gaps, yes_no

TWINS = {"C": 0.07, "L": 0.035}
"""The share of pregnancies, with clomifene and with letrozole."""
EARLY_LOSS = 0.19
"""The share of pregnancies that end before the booking scan."""
VIABLE = 24 * 7

_EARLY_LOSSES = {"miscarriage": 84, "ectopic": 7, "unknown_location": 5, "molar": 1.5, "termination": 2.5}
_MODES = {"unassisted": 47, "instrumental": 13, "elective": 16, "emergency": 22, "breech": 1, "other": 1}
_ANTENATAL = {"bleeding": 0.05, "hypertension": 0.08, "pre_eclampsia": 0.05, "cholestasis": 0.02, "diabetes": 0.16}
_NEONATAL = {
    "infection": (0.04, 0.25),
    "retinopathy": (0, 0.06),
    "enterocolitis": (0, 0.06),
    "brain_bleed": (0, 0.05),
    "distress": (0.02, 0.55),
    "oxygen": (0.04, 0.7),
    "anomaly": (0.025, 0.04),
}
"""The risk from 34 weeks, and before."""


def conceived(random: np.random.Generator, cycles: pd.DataFrame) -> pd.DataFrame:
    rows = cycles[cycles["conceived"]].reset_index(drop=True)
    size = len(rows)
    twins = chance(random, rows["drug"].map(TWINS), size)
    preterm = chance(random, np.where(twins, 0.25, 0.04), size)
    birth = np.where(preterm, random.triangular(150, 250, 258, size), random.normal(np.where(twins, 256, 275), 9))
    gestation = np.where(chance(random, EARLY_LOSS, size), random.integers(44, 76, size), birth.clip(max=295)).round()
    ended = rows["started"] + days(gestation)
    # Everyone is followed for eight months. Only a pregnant woman can be lost after that.
    lost = rows["randomised"] + days(random.integers(245, 400, size))
    return rows.assign(
        fetuses=1 + (twins & (gestation > 76)),
        gestation=gestation,
        ended=ended,
        lost_on=lost.where(chance(random, 0.025, size) & (lost < ended) & rows["left_on"].isna()),
        membranes=(gestation >= VIABLE) & (gestation < 37 * 7) & chance(random, 0.3, size),
        **{name: (gestation >= VIABLE) & chance(random, risk, size) for name, risk in _ANTENATAL.items()},
    )


def scans(random: np.random.Generator, pregnancies: pd.DataFrame) -> pd.DataFrame:
    size = len(pregnancies)
    at = np.where(chance(random, 0.02, size), random.integers(99, 110, size), random.integers(78, 98, size))
    form = pregnancies[["id", "fetuses"]].assign(
        date=pregnancies["started"] + days(at), weeks=at // 7, days=at % 7, heartbeats=pregnancies["fetuses"]
    )
    return form[pregnancies["gestation"] > at]


def tablets(random: np.random.Generator, pregnancies: pd.DataFrame) -> pd.DataFrame:
    """Metformin or placebo goes on to 14 weeks, or to the end of the pregnancy."""
    until = pregnancies["gestation"].clip(upper=98)
    due = 3 * (until - (pregnancies["date"] - pregnancies["started"]).dt.days).to_numpy(dtype=int)
    form = pregnancies[["id"]].assign(
        date=pregnancies["started"] + days(until + 7),
        **taken(random, "adjunct", pregnancies["adjunct_habit"].to_numpy(), due),
    )
    return with_gaps(random, form, {"adjunct_reported": 0.1})


def babies(random: np.random.Generator, pregnancies: pd.DataFrame) -> pd.DataFrame:
    """One form for each fetus. A second twin may be lost while the first goes on."""
    mother = pregnancies.index.repeat(pregnancies["fetuses"])
    rows = pregnancies.assign(mode=pick(random, _MODES, len(pregnancies))).loc[mother].reset_index(drop=True)
    size, order = len(rows), rows.groupby("id").cumcount() + 1
    gestation = rows["gestation"].mask((order == 2) & chance(random, 0.15, size), random.integers(112, 148, size))
    alive = (gestation >= VIABLE) & ~chance(random, 0.006, size)
    loss = np.select(
        [gestation < 77, gestation < VIABLE], [pick(random, _EARLY_LOSSES, size), "miscarriage"], "stillbirth"
    )
    size_for_dates = random.normal(0, 0.09, len(pregnancies))[mother] + random.normal(0, 0.08, size)
    date = rows["started"] + days(gestation)
    form = pd.DataFrame(
        {
            "id": rows["id"],
            "baby": order,
            "date": date,
            "weeks": (gestation // 7).astype(int),
            "days": (gestation % 7).astype(int),
            "born_alive": yes_no(alive),
            "loss": np.where(alive, "", loss),
        }
    )
    birth = _birth(random, rows, size_for_dates - 0.1 * (rows["fetuses"] - 1)).assign(day_28=date + days(28))
    return form.join(birth[alive])


def _birth(random: np.random.Generator, rows: pd.DataFrame, size_for_dates: pd.Series) -> pd.DataFrame:
    size, early, short = len(rows), rows["gestation"] < 34 * 7, 280 - rows["gestation"]
    weight = 3520 * np.exp(size_for_dates - 0.0063 * short - 0.00007 * short**2)
    apgar = (9 - random.geometric(np.where(early, 0.35, 0.62)) + 1).clip(min=0)
    form = pd.DataFrame(
        {
            "mode": rows["mode"],
            "weight": (weight / 5).round() * 5,
            "apgar_1": apgar,
            "apgar_5": (apgar + random.integers(0, 3, size)).clip(max=10),
            "apgar_10": (apgar + random.integers(2, 4, size)).clip(max=10),
            **{name: yes_no(rows[name] & chance(random, 0.7, size)) for name in ("bleeding", "membranes", "diabetes")},
            "induced": yes_no(~rows["mode"].eq("elective") & (rows["diabetes"] | (short % 3 == 0))),
            "glucose": random.normal(8.8, 0.9, size).round(1),
            "chorioamnionitis": yes_no(chance(random, 0.02, size)),
            "growth_restricted": yes_no(size_for_dates < -0.2),
            "macrosomia": yes_no(weight > 4200),
            "discharged_to": np.where(chance(random, np.where(early, 0.25, 0.008), size), "hospital", "home"),
            **{
                name: yes_no(chance(random, np.where(early, before, later), size))
                for name, (later, before) in _NEONATAL.items()
            },
            "alive_at_28_days": yes_no(~chance(random, np.where(rows["gestation"] < 28 * 7, 0.25, 0.003), size)),
        }
    )
    form["glucose"] = form["glucose"].where(form["diabetes"] == "Yes")
    return with_gaps(random, form, {"weight": 0.01, "apgar_1": 0.03, "apgar_5": 0.03, "apgar_10": 0.35})


def mothers(random: np.random.Generator, ends: pd.DataFrame, pregnancies: pd.DataFrame) -> pd.DataFrame:
    """Every woman's last form, pregnant or not."""
    rows = ends[["id", "date"]].merge(pregnancies.drop(columns="date"), on="id", how="left")
    size, delivered = len(rows), rows["gestation"] >= VIABLE
    haemorrhage = delivered & chance(random, 0.17, size)
    ill = haemorrhage | rows["pre_eclampsia"].eq(True)
    other = pick(random, {"none": 90, "tear": 4, "placenta": 2, "infection": 3, "thrombosis": 1}, size)
    return pd.DataFrame(
        {
            "id": rows["id"],
            "date": (rows["ended"] + days(7)).fillna(rows["date"]),
            **{name: yes_no(rows[name].eq(True)) for name in [*_ANTENATAL, "membranes"]},
            "haemorrhage": yes_no(haemorrhage),
            "other_complication": np.where(delivered, other, ""),
            "hdu": yes_no(ill & chance(random, 0.2, size)),
            "itu": yes_no(ill & chance(random, 0.03, size)),
            "ohss": pick(random, {"none": 98.6, "mild": 1, "moderate": 0.3, "severe": 0.1}, size),
        }
    )
