"""The operation form and its histology."""

import numpy as np
import pandas as pd

from trialstats.examples.simulation import chance, pick, with_gaps, yes_no

CROSS_OVER = 0.03
"""The chance, for each factor, that the surgeon does the usual operation in place of the new one."""

_TICKED = {
    "root_clear": 0.99, "antibiotics": 0.98, "prednisolone": 0.12, "strictureplasty": 0.06, "adhesiolysis": 0.22,
    "extra_resection": 0.09, "extra_stricture": 0.11, "dilatation": 0.3, "skip_lesions": 0.13, "perforation": 0.04,
    "contamination": 0.04, "abscess": 0.1, "other_finding": 0.05, "infarction": 0.002, "embolism": 0.002,
    "transfusion": 0.015, "instability": 0.02, "other_complication": 0.02, "margin": 0.18, "granulomas": 0.36,
}  # fmt: skip
_ORGANS = {"bladder": 0.12, "colon": 0.4, "small_bowel": 0.38, "duodenum": 0.05, "uterus": 0.02, "vagina": 0.03}


def operation(random: np.random.Generator, people: pd.DataFrame) -> pd.DataFrame:
    size = len(people)
    form = pd.DataFrame({name: yes_no(chance(random, share, size)) for name, share in _TICKED.items()})
    again = people["past_ileocolic"] == "Yes"
    access = pick(random, {"Open": 0.17, "Robotic": 0.08, "Laparoscopic": 0.75}, size)
    colon = random.lognormal(2, 0.45, size).round()
    form = form.assign(
        operated=people["randomised"],
        procedure=np.where(again, "R", pick(random, {"I": 0.72, "H": 0.28}, size)),
        asa=pick(random, {"I": 0.1, "II": 0.7, "III": 0.19, "IV": 0.01}, size),
        prednisolone_mg=np.where(form["prednisolone"] == "Yes", 5 * random.integers(1, 7, size), np.nan),
        approach=access,
        converted=np.where(access == "Open", "", yes_no(chance(random, 0.09, size))),
        extraction=pick(random, {"Midline": 0.75, "Pfannenstiel": 0.15, "Other": 0.1}, size),
        extra_stricture_cm=np.where(form["extra_stricture"] == "Yes", random.integers(1, 9, size), np.nan),
        small_bowel_cm=(people["affected_cm"].fillna(18) + random.gamma(3, 2, size)).round(),
        colon_cm=np.where(again, np.nan, colon),
        neocolon_cm=np.where(again, colon, np.nan),
        mdai=pick(random, {"1": 0.2, "2": 0.28, "4": 0.24, "6": 0.28}, size),
    )
    form = with_gaps(random, form, {"asa": 0.02, "small_bowel_cm": 0.02, "granulomas": 0.02})
    return form.join([_performed(random, people), _findings(random, people)])


def _performed(random: np.random.Generator, people: pd.DataFrame) -> pd.DataFrame:
    size = len(people)
    anastomosis = people["anastomosis"].mask(chance(random, CROSS_OVER, size), "S")
    mesentery = people["mesentery"].mask(chance(random, CROSS_OVER, size), "C")
    changed = (anastomosis != people["anastomosis"]) | (mesentery != people["mesentery"])
    kono = anastomosis == "K"
    joins = pick(random, {"EE": 0.1, "ES": 0.08, "SI": 0.37, "SA": 0.43, "O": 0.02}, size)
    return pd.DataFrame(
        {
            "anastomosis_done": anastomosis,
            "mesentery_done": mesentery,
            "configuration": np.where(kono, "", joins),
            "intracorporeal": yes_no(chance(random, np.where(kono, 0.03, 0.14), size)),
            "technique": np.where(chance(random, np.where(kono, 0.9, 0.25), size), "Handsewn", "Stapled"),
            "not_completed": np.where(changed, "changed", ""),
        }
    )


def _findings(random: np.random.Generator, people: pd.DataFrame) -> pd.DataFrame:
    size = len(people)
    penetrating = people["behaviour"] == "B3"
    stricturing = (people["behaviour"] == "B2") | (penetrating & chance(random, 0.5, size))
    fistula = penetrating & chance(random, 0.7, size)
    organ = pick(random, _ORGANS, size)
    organ[np.isin(organ, ["uterus", "vagina"]) & (people["sex"] == "M")] = "colon"
    return pd.DataFrame(
        {
            "found_inflamed": yes_no(people["behaviour"] == "B1"),
            "found_stricture": yes_no(stricturing),
            "stricture_cm": np.where(stricturing, random.lognormal(2.1, 0.6, size).round(), np.nan),
            "found_penetrating": yes_no(penetrating),
            "fistula": np.where(penetrating, yes_no(fistula), ""),
            **{f"to_{name}": np.where(fistula, yes_no(organ == name), "") for name in _ORGANS},
        }
    )
