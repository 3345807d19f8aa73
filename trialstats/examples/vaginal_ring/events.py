"""Adverse events, medicines, medical history, protocol deviations and the bleeding log."""

import numpy as np
import pandas as pd

from trialstats.examples.simulation import chance, days, pick, yes_no
from trialstats.examples.vaginal_ring.women import repeated

GUT, GENITAL = "Gastrointestinal disorders", "Reproductive system and breast disorders"
PREGNANCY, INFECTION = "Pregnancy, puerperium and perinatal conditions", "Infections and infestations"
NERVES = "Nervous system disorders"
EVENTS = {
    "Headache": (NERVES, 16),
    "Dizziness": (NERVES, 3),
    "Nausea": (GUT, 16),
    "Constipation": (GUT, 7),
    "Abdominal distension": (GUT, 8),
    "Pelvic pain": (GENITAL, 8),
    "Breast tenderness": (GENITAL, 5),
    "Vaginal discharge": (GENITAL, 6),
    "Vulvovaginal discomfort": (GENITAL, 3),
    "Cervix erythema": (GENITAL, 2),
    "Vaginal haemorrhage": (GENITAL, 2),
    "Vaginal infection": (INFECTION, 2),
    "Nasopharyngitis": (INFECTION, 5),
}
"""Each term's organ class and relative frequency."""
MEDICINES = {
    "Vitamins": ("Alimentary tract and metabolism", 8),
    "Antiemetics and antinauseants": ("Alimentary tract and metabolism", 2),
    "Antianaemic preparations": ("Blood and blood forming organs", 4),
    "Antibacterials for systemic use": ("Antiinfectives for systemic use", 4),
    "Analgesics": ("Nervous system", 6),
    "Psycholeptics": ("Nervous system", 1),
    "Thyroid therapy": ("Systemic hormonal preparations", 1),
}
CONDITIONS = {
    "Migraine": (NERVES, 3),
    "Dysmenorrhoea": (GENITAL, 4),
    "Ovarian cyst": (GENITAL, 2),
    "Hypothyroidism": ("Endocrine disorders", 2),
    "Seasonal allergy": ("Immune system disorders", 4),
}
DEVIATIONS = {
    "Visit out of window": 10,
    "Assessment missed": 6,
    "Treatment regimen": 2,
    "Prohibited medicine": 1,
    "Transfer policy": 1,
}


def _coded(
    random: np.random.Generator, women: pd.DataFrame, terms: dict[str, tuple[str, int]], mean: float
) -> pd.DataFrame:
    """Terms at a steady rate from consent to the end of follow-up: `mean` of them in 100 days."""
    span = (women["ended"] - women["consented"]).dt.days
    rows = repeated(women.assign(span=span), random.poisson(mean * span / 100 * random.gamma(2, 0.5, len(women))))
    term = pick(random, {name: weight for name, (_, weight) in terms.items()}, len(rows))
    date = rows["consented"] + days(rows["span"] * random.random(len(rows)))
    return rows.assign(date=date, term=term, group=[terms[name][0] for name in term])


def adverse_events(random: np.random.Generator, women: pd.DataFrame) -> pd.DataFrame:
    lost = women[women["end_reason"] == "Pregnancy loss"]
    lost = lost.assign(date=lost["retrieved"] + days(lost["last_day"]), group=PREGNANCY)
    names = {"miscarriage": "Abortion missed", "biochemical": "Biochemical pregnancy", "ectopic": "Ectopic pregnancy"}
    lost["term"] = lost["course"].map(names).mask(lost["expelled"] == lost["last_day"], "Abortion spontaneous")
    scared = women[(women["last_day"] > 45) & chance(random, 0.06, len(women))]
    scared = scared.assign(date=scared["retrieved"] + days(36), term="Abortion threatened", group=PREGNANCY)
    left = women[women["end_reason"] == "Adverse event"]
    cause = np.where(left["transferred"].isna(), "Ovarian hyperstimulation syndrome", "Vulvovaginal pain")
    left = left.assign(date=left["ring_off"], term=cause, group=GENITAL, withdrew=True)
    rows = pd.concat([_coded(random, women, EVENTS, 2.2), lost, scared, left], ignore_index=True)
    size, term = len(rows), rows["term"]
    serious = (term == "Ectopic pregnancy") | chance(random, np.where(term.str.startswith("Ovarian"), 0.4, 0.003), size)
    local = (rows["group"] == GENITAL) & ~term.str.startswith("Ovarian")
    lasted = random.geometric(0.25, size)
    return rows[["id", "date", "term"]].assign(
        organ_class=rows["group"],
        onset=rows["date"],
        resolved=rows["date"] + days(lasted),
        precision=np.where(rows["span"].notna(), pick(random, {"D": 94, "M": 5, "Y": 1}, size), "D"),
        intensity=np.where(serious, "Severe", pick(random, {"Mild": 70, "Moderate": 27, "Severe": 3}, size)),
        serious=yes_no(serious),
        fatal="No",
        related=yes_no((rows["date"] >= rows["first_ring"]) & chance(random, np.where(local, 0.5, 0.08), size)),
        withdrew=yes_no(rows["withdrew"].notna()),
        worsened=(rows["date"] + days(4)).where((lasted > 5) & chance(random, 0.15, size)),
        confirmed_loss=np.where(term.str.startswith("Abortion"), yes_no(term != "Abortion threatened"), ""),
    )


def medicines(random: np.random.Generator, women: pd.DataFrame) -> pd.DataFrame:
    rows = _coded(random, women, MEDICINES, 2.5)
    size, lasting = len(rows), rows["term"].isin(["Vitamins", "Thyroid therapy"])
    return rows[["id", "date"]].assign(
        atc_1=rows["group"],
        atc_2=rows["term"],
        started=rows["date"] - days(lasting * random.integers(30, 700, size)),
        stopped=(rows["date"] + days(random.geometric(0.2, size))).mask(lasting),
        precision=pick(random, {"D": 80, "M": 15, "Y": 5}, size),
    )


def history(random: np.random.Generator, women: pd.DataFrame) -> pd.DataFrame:
    rows = _coded(random, women.assign(ended=women["consented"] + days(100)), CONDITIONS, 0.8)
    return rows[["id", "term"]].assign(organ_class=rows["group"], date=rows["consented"]).drop_duplicates()


def deviations(random: np.random.Generator, women: pd.DataFrame) -> pd.DataFrame:
    rows = _coded(random, women, {name: ("", weight) for name, weight in DEVIATIONS.items()}, 0.35)
    policy = rows["term"] == "Transfer policy"
    rows["date"] = rows["transferred"].where(policy, rows["date"].clip(lower=rows["suppressed"]))
    return rows.loc[~policy | (rows["embryos"] == 2), ["id", "date", "term"]].rename(columns={"term": "category"})


def bleeding_log(random: np.random.Generator, women: pd.DataFrame) -> pd.DataFrame:
    """A row for each pad used, and one of grade 0 for a day without bleeding."""
    women = women[women["first_ring"].notna()]
    diary = repeated(women, (women["ended"] - women["first_ring"]).dt.days + 1)
    diary = diary.assign(date=diary["first_ring"] + days(diary["nth"]))[chance(random, 0.95, len(diary))]
    withdrawal = (diary["date"] - diary["ring_off"]).dt.days.between(1, 5) & (diary["end_reason"] != "Completed")
    pads = random.poisson(np.select([withdrawal, diary["nth"] < 5], [3, 0.25], 0.06))
    rows = repeated(diary[["id", "date"]].assign(pads=pads, heavy=withdrawal), pads.clip(1))
    grade = (rows["pads"] > 0) * (1 + random.binomial(2, np.where(rows["heavy"], 0.5, 0.08)))
    return rows[["id", "date"]].assign(entry=rows["nth"] + 1, grade=grade)


def as_remembered(form: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """Writes dates as text, without the day or the month where those were not known."""
    lengths = form["precision"].map({"D": 10, "M": 7, "Y": 4})
    written = {
        name: [
            text[:length] for text, length in zip(form[name].dt.strftime("%Y-%m-%d").fillna(""), lengths, strict=True)
        ]
        for name in columns
    }
    return form.assign(**written).drop(columns="precision")
