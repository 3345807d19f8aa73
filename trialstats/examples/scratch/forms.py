"""The whole trial, and its forms as they stood at a cut-off."""

import numpy as np
import pandas as pd

from trialstats.examples.scratch import cycles, events, pregnancies, procedure, women
from trialstats.examples.simulation import blank_after, chance, dated_by, pick

WITHDRAWALS = {"Not interested": 25, "Illness": 10, "No time": 20, "Unhappy with allocation": 20, "Other": 25}


def simulate(random: np.random.Generator, cutoff: pd.Timestamp, scale: float) -> dict[str, pd.DataFrame]:
    people = women.randomised(random, round(women.SIZE * scale))
    history = women.previous_pregnancies(random, people)
    stimulated = cycles.stimulations(random, people)
    collected = cycles.collections(random, people, stimulated)
    transferred = cycles.transfers(random, collected)
    procedures = procedure.procedures(random, people, stimulated)
    scratched = procedures["performed"].reindex(people.index)
    conceived = pregnancies.conceptions(random, people, stimulated, transferred, scratched.notna())
    fetuses = pregnancies.fetuses(random, conceived)

    stages = [transferred["attended"], collected["attended"], stimulated["decided"]]
    ended = pregnancies.last_contact(conceived, fetuses).reindex(people.index)
    for stage in stages:
        ended = ended.fillna(stage)
    spans = people[["id", "randomised"]].assign(scratched=scratched, fsh_started=stimulated["fsh_started"], ended=ended)
    exits = _exits(random, spans, stimulated, conceived)
    refused = (stimulated["not_started"] == "Withdrew consent") & chance(random, 0.15, len(people))
    people = blank_after(people.assign(data_withdrawn=ended.where(refused)), "data_withdrawn", cutoff)

    dated = {
        "participants": (people, "randomised"),
        "units": (women.units(), "opened"),
        "screening": (women.screening_log(random, people), "contacted"),
        "procedures": (procedures, "entered"),
        "pain": (procedure.pain_scores(random, procedures), "answered"),
        "stimulations": (stimulated, "decided"),
        "collections": (collected, "attended"),
        "transfers": (transferred, "attended"),
        "embryos": (cycles.embryos(random, people, transferred), "attended"),
        "pregnancy_tests": (pregnancies.pregnancy_tests(conceived), "tested"),
        "scans": (conceived[["id", "scanned", "finding", "heartbeats"]], "scanned"),
        "follow_ups": (pregnancies.follow_ups(conceived, fetuses), "contacted"),
        "fetuses": (blank_after(blank_after(fetuses, "died", cutoff), "abnormality_found", cutoff), "ended"),
        "adverse_events": (events.adverse_events(random, spans), "onset"),
        "exits": (exits, "ended"),
    }
    forms = {name: dated_by(form, column, cutoff) for name, (form, column) in dated.items()}
    history = history[history["id"].isin(forms["participants"]["id"])].reset_index(drop=True)
    return forms | {"previous_pregnancies": history, "growth_chart": pregnancies.growth_chart()}


def _exits(
    random: np.random.Generator, spans: pd.DataFrame, stimulated: pd.DataFrame, conceived: pd.DataFrame
) -> pd.DataFrame:
    size, lost = len(spans), conceived["lost_on"].reindex(spans.index).notna()
    left = pick(random, {"Lost to follow-up": 80, "Withdrew consent": 20}, size)
    withdrew = stimulated["not_started"] == "Withdrew consent"
    reason = np.select([withdrew, lost], ["Withdrew consent", left], "Completed")
    why = np.where(reason == "Withdrew consent", pick(random, WITHDRAWALS, size), "")
    return spans[["id", "ended"]].assign(reason=reason, why_withdrew=why)
