"""Serious adverse events, which follow from what the other forms record."""

import numpy as np
import pandas as pd

from trialstats.examples.simulation import chance, days, pick, yes_no

_RELATED_CHANCE = {"Ovarian hyperstimulation syndrome": 0.6, "Ectopic pregnancy": 0.3}


def serious_events(random: np.random.Generator, forms: dict[str, pd.DataFrame]) -> pd.DataFrame:
    couples, tests, endings, babies = (forms[name] for name in ("participants", "tests", "endings", "babies"))
    soon = couples[["id"]].assign(dated=couples["randomised"] + days(random.integers(3, 11, len(couples))))
    died = babies.assign(dated=babies["dated"] + days(babies["died_day"]))
    causes = {
        ("Woman", "Ovarian hyperstimulation syndrome"): soon[tests["ohss"].isin(["Severe", "Critical"])],
        ("Woman", "Pelvic infection"): soon[chance(random, 0.005, len(soon))],
        ("Woman", "Ectopic pregnancy"): endings[endings["ending"] == "ectopic"],
        ("Woman", "Eclampsia"): endings[endings["eclampsia"] == "Yes"],
        ("Woman", "Postpartum haemorrhage"): endings[endings["onset"].notna() & chance(random, 0.02, len(endings))],
        ("Baby", "Congenital anomaly"): babies[babies["anomaly"] == "Yes"],
        ("Baby", "Stillbirth"): babies[babies["born_alive"] == "No"],
        ("Baby", "Infant death"): died[died["died_day"].notna()],
    }
    events = pd.concat([rows[["id", "dated"]].assign(person=who, term=term) for (who, term), rows in causes.items()])
    size, fatal = len(events), events["term"].isin(["Stillbirth", "Infant death"])
    return events.assign(
        severity=np.where(fatal, "Severe", pick(random, {"Moderate": 60, "Severe": 40}, size)),
        related=yes_no(chance(random, events["term"].map(_RELATED_CHANCE).fillna(0), size)),
        fatal=yes_no(fatal),
    ).sort_values("dated", kind="stable")
