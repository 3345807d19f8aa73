"""The trial's forms, as its database would export them at a cut-off. The plan derives the outcomes from these."""

import numpy as np
import pandas as pd

from trialstats.examples.loci import harms, induction, pregnancy, women
from trialstats.examples.simulation import blank_after, dated_by


def simulate(random: np.random.Generator, cutoff: pd.Timestamp, scale: float) -> dict[str, pd.DataFrame]:
    people = women.randomised(random, round(women.SIZE * scale))
    cycles = induction.treated(random, people)
    pregnancies = pregnancy.conceived(random, cycles)
    ends = induction.end_forms(random, cycles)
    forms = {
        "cycles": induction.cycle_forms(random, cycles),
        "induction": ends,
        "scans": pregnancy.scans(random, pregnancies),
        "pregnancy_tablets": pregnancy.tablets(random, pregnancies),
        "babies": pregnancy.babies(random, pregnancies),
        "mothers": pregnancy.mothers(random, ends, pregnancies),
        "side_effects": harms.side_effects(random, cycles, pregnancies),
        "events": harms.adverse_events(random, cycles, pregnancies),
        "deviations": women.deviations(random, people),
    }
    people = people.merge(pregnancies[["id", "lost_on"]], on="id", how="left")
    gone = people["left_on"].fillna(people["lost_on"]).set_axis(people["id"])
    tables = {name: dated_by(_before_leaving(form, gone), "date", cutoff) for name, form in forms.items()}
    tables["babies"] = blank_after(tables["babies"], "day_28", cutoff, ["alive_at_28_days", "discharged_to"])
    tables["screening"] = dated_by(women.screening(random, people), "date", cutoff)
    for column, others in (("left_on", ["left_because"]), ("lost_on", []), ("eq5d_on", []), ("called_on", [])):
        people = blank_after(people, column, cutoff, others)
    return {"participants": dated_by(people, "randomised", cutoff), **tables}


def _before_leaving(form: pd.DataFrame, gone: pd.Series) -> pd.DataFrame:
    return form[~(form["date"].to_numpy() > gone.loc[form["id"]].to_numpy())]
