"""The dosing diary, the follicle scans and the embryologist's record of each oocyte."""

import numpy as np
import pandas as pd

from trialstats.examples.simulation import chance, days, pick
from trialstats.examples.vaginal_ring.women import repeated

GRADES = {"A": 5, "B": 4, "C": 1}


def doses(random: np.random.Generator, women: pd.DataFrame) -> pd.DataFrame:
    """One row for each drug on each day."""
    women = women.assign(step=random.choice([-75, 0, 75, 150], len(women), p=[0.15, 0.35, 0.35, 0.15]))
    pill = _daily(women, women["suppressed"], women["last_pill"])
    agonist = _daily(women, women["last_pill"] - days(4), women["last_scan"].fillna(women["stopped"]))
    menotropin = _daily(women, women["stimulated"], women["last_scan"])
    adjusted = menotropin["step"] * (menotropin["nth"] >= 5) - 75 * (menotropin["nth"] >= 10)
    diaries = [
        pill.assign(drug="Contraceptive", dose=1),
        agonist.assign(drug="Leuprolide", dose=np.where(agonist["date"] >= agonist["stimulated"], 250, 500)),
        menotropin.assign(drug="Menotropin", dose=225 + adjusted),
    ]
    return pd.concat([diary[["id", "date", "drug", "dose"]] for diary in diaries])


def _daily(women: pd.DataFrame, first: pd.Series, last: pd.Series) -> pd.DataFrame:
    rows = repeated(women.assign(date=first), ((last - first).dt.days + 1).fillna(0))
    return rows.assign(date=rows["date"] + days(rows["nth"]))


def follicles(random: np.random.Generator, women: pd.DataFrame) -> pd.DataFrame:
    """One row for each follicle, on the first and last days of stimulation."""
    women = women[women["stimulated"].notna()]
    count = _follicle_count(random, women)
    first, last = repeated(women, count + random.poisson(2, len(women))), repeated(women, count)
    grown = np.where(last["nth"] < 2, random.uniform(17, 22, len(last)), random.normal(14.5, 3.2, len(last)))
    grown = np.where(last["stop_reason"] == "Poor response", grown * 0.7, grown)
    scans = [
        first.assign(date=first["stimulated"], diameter=random.normal(5.5, 1.7, len(first))),
        last.assign(date=last["last_scan"], diameter=grown),
    ]
    return pd.concat([scan[["id", "date"]].assign(diameter=scan["diameter"].clip(2).round()) for scan in scans])


def _follicle_count(random: np.random.Generator, women: pd.DataFrame) -> np.ndarray:
    response = women["stop_reason"].map({"Poor response": 0.3, "Excessive response": 1.8}).fillna(1)
    return np.asarray(2 + random.poisson(7.5 * np.sqrt(women["amh"]) * response))


def oocytes(random: np.random.Generator, women: pd.DataFrame) -> pd.DataFrame:
    women = women[women["retrieved"].notna()]
    women = women.assign(wanted=np.where(chance(random, 0.15, len(women)), 2, 1))
    rows = repeated(women, 1 + random.binomial(_follicle_count(random, women), 0.8))
    size = len(rows)
    maturity = pick(random, {"Metaphase II": 76, "Metaphase I": 10, "Germinal vesicle": 10, "Degenerated": 4}, size)
    pronuclei = pick(random, {"2": 76, "0": 13, "1": 4, ">2": 4, "Damaged": 3}, size)
    pronuclei = np.where(maturity == "Metaphase II", pronuclei, "")
    stage = pick(random, {"Blastocyst": 52, "Morula": 22, "Cleavage": 14, "Degenerated": 12}, size)
    stage = np.where(pronuclei == "2", stage, "")
    blastocyst = pd.Series(stage == "Blastocyst")
    chosen = blastocyst & (blastocyst.groupby(rows["id"]).cumsum() <= rows["wanted"]) & rows["stopped"].isna()
    frozen = blastocyst & chance(random, 0.8, size)
    return pd.DataFrame(
        {
            "id": rows["id"],
            "date": rows["retrieved"],
            "maturity": maturity,
            "day_1": rows["retrieved"] + days(1),
            "pronuclei": pronuclei,
            "continued": np.select([pronuclei == "2", pronuclei != ""], ["Yes", "No"], ""),
            "day_5": rows["retrieved"] + days(5),
            "stage": stage,
            "expansion": np.where(
                blastocyst, pick(random, dict(zip("123456", [2, 3, 5, 8, 3, 1], strict=True)), size), ""
            ),
            "inner_cells": np.where(blastocyst, pick(random, GRADES, size), ""),
            "trophectoderm": np.where(blastocyst, pick(random, GRADES, size), ""),
            "destiny": np.select([chosen, frozen, stage != ""], ["Transferred", "Cryopreserved", "Out of trial"], ""),
        }
    )


def with_transfer(random: np.random.Generator, women: pd.DataFrame, oocytes: pd.DataFrame) -> pd.DataFrame:
    embryos = women["id"].map(oocytes.loc[oocytes["destiny"] == "Transferred", "id"].value_counts()).fillna(0)
    day_5, none = women["retrieved"] + days(5), (embryos == 0) & women["stopped"].isna()
    return women.assign(
        embryos=embryos,
        transferred=day_5.where(embryos > 0),
        endometrium=np.where(embryos > 0, random.normal(11, 2.1, len(women)).clip(6).round(1), np.nan),
        stopped=women["stopped"].mask(none, day_5),
        stop_reason=women["stop_reason"].mask(none, "No blastocyst"),
    )
