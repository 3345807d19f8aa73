"""The trial's forms, as its database would export them. The plan derives the outcomes from these."""

import numpy as np
import pandas as pd

from trialstats.examples.e_freeze import couples, pregnancy, treatment
from trialstats.examples.e_freeze.events import serious_events
from trialstats.examples.simulation import blank_after, dated_by


def simulate(random: np.random.Generator, cutoff: pd.Timestamp, scale: float) -> dict[str, pd.DataFrame]:
    forms = _whole_trial(random, scale)
    everyone = forms.pop("participants")
    log = blank_after(couples.consent_log(random, everyone), "decided", cutoff, ["result"])
    entered = dated_by(everyone, "randomised", cutoff)
    for column, others in {"withdrew": [], "audited": ["fraud"], "signed_off": []}.items():
        entered = blank_after(entered, column, cutoff, others)
    forms["babies"] = blank_after(forms["babies"], "checked_on", cutoff, ["checked", "died_day"])
    return {
        "consents": dated_by(log, "consented", cutoff),
        "participants": entered,
        **{name: dated_by(_while_in_trial(form, entered), "dated", cutoff) for name, form in forms.items()},
        "growth_chart": pregnancy.growth_chart(),
    }


def _whole_trial(random: np.random.Generator, scale: float) -> dict[str, pd.DataFrame]:
    everyone = couples.randomised(random, scale)
    transfers = treatment.transfers(random, everyone)
    tests = treatment.tests(random, everyone, transfers)
    course = pregnancy.pregnancies(random, transfers[tests["result"] == "Positive"])
    endings = pregnancy.endings(random, course)
    first_emotions, second_emotions = treatment.emotions(random, everyone, transfers)
    forms = {
        "participants": everyone.assign(signed_off=everyone["signed_off"].where(everyone["withdrew"].isna())),
        "freezings": treatment.freezings(random, transfers),
        "thawings": treatment.thawings(transfers),
        "transfers": transfers.drop(columns=["stored", "frozen_on"]),
        "tests": tests,
        "scans": pregnancy.scans(random, course),
        "calls": pregnancy.calls(random, course),
        "endings": endings,
        "babies": pregnancy.babies(random, course, endings),
        "first_emotions": first_emotions,
        "second_emotions": second_emotions,
    }
    return forms | {"events": serious_events(random, forms)}


def _while_in_trial(form: pd.DataFrame, entered: pd.DataFrame) -> pd.DataFrame:
    """Only for couples who are randomised by now, and nothing after they withdraw."""
    withdrew = entered.set_index("id")["withdrew"].reindex(form["id"]).to_numpy()
    return form[form["id"].isin(entered["id"]) & ~(form["dated"] > withdrew)]
