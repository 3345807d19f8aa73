"""The trial's forms, as its database would export them at a cut-off. The plan derives the outcomes from these."""

import numpy as np
import pandas as pd

from trialstats.examples.meerkat import disease, enrolment, follow_up, questionnaires, safety, surgery
from trialstats.examples.simulation import blank_after, chance, dated_by

SIZE = 308
WITHOUT_DAY = 0.05
"""The share of dates copied from medical notes that have a month and year only."""

_FROM_NOTES = ("endoscopies", "medication_changes")


def simulate(random: np.random.Generator, cutoff: pd.Timestamp, scale: float) -> dict[str, pd.DataFrame]:
    people = enrolment.randomised(random, round(SIZE * scale))
    people = people.join(surgery.operation(random, people)).join(follow_up.leaving(random, people))
    course = disease.course(random, people)
    visits = follow_up.visits(random, course)
    dated = {
        "screening": enrolment.screening_log(random, people),
        "baseline": questionnaires.before_surgery(random, course),
        "visits": visits,
        "questionnaires": questionnaires.after_surgery(random, course, visits),
        "endoscopies": follow_up.endoscopies(random, course, visits),
        "medication_changes": follow_up.medication_changes(random, course),
        "reoperations": follow_up.reoperations(random, course),
        "events": safety.adverse_events(random, course),
        "deviations": safety.deviations(random, course),
    }
    for name in _FROM_NOTES:
        dated[name]["dayless"] = chance(random, WITHOUT_DAY, len(dated[name]))
    tables = {name: dated_by(form, "date", cutoff) for name, form in dated.items()}
    known = blank_after(blank_after(people, "withdrawn", cutoff, ["withdrawal_reason"]), "died", cutoff)
    known = dated_by(known, "randomised", cutoff)
    return {
        "participants": known,
        **tables,
        **{name: _with_partial_dates(tables[name]) for name in _FROM_NOTES},
        "centres": known[["centre"]].drop_duplicates(ignore_index=True),
        "surgeons": known[["surgeon"]].drop_duplicates(ignore_index=True),
        "eq5d_values": questionnaires.eq5d_values(),
    }


def _with_partial_dates(form: pd.DataFrame) -> pd.DataFrame:
    written = form["date"].dt.strftime("%Y-%m-%d").mask(form["dayless"], form["date"].dt.strftime("%Y-%m"))
    return form.assign(date=written).drop(columns="dayless")
