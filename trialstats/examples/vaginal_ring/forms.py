"""The trial's forms, as its database would export them at a cut-off."""

import numpy as np
import pandas as pd

from trialstats.examples.simulation import blank_after, dated_by
from trialstats.examples.vaginal_ring import events, measurements, pregnancy, stimulation
from trialstats.examples.vaginal_ring.women import ENROLLED, enrolled, screening_log, with_cycle

STEPS: dict[str, list[str]] = {
    "triggered": [],
    "retrieved": [],
    "first_ring": [],
    "transferred": ["endometrium"],
    "first_test": [],
    "stopped": ["stop_reason"],
}
"""The dates on the cycle form, and what is filled in with each."""
LATER: dict[str, dict[str, list[str]]] = {
    "oocytes": {
        "day_1": ["pronuclei", "continued"],
        "day_5": ["stage", "expansion", "inner_cells", "trophectoderm", "destiny"],
    },
    "rings": {"removed": ["short_days", "damaged"]},
    "events": {"resolved": [], "worsened": []},
    "medicines": {"stopped": []},
    "endings": {"ended": []},
    "participants": STEPS,
}
"""The parts of each form that are filled in after its row is first entered."""


def simulate(random: np.random.Generator, cutoff: pd.Timestamp, scale: float) -> dict[str, pd.DataFrame]:
    baseline = enrolled(random, round(ENROLLED * scale))
    women = with_cycle(random, baseline)
    oocytes = stimulation.oocytes(random, women)
    women = pregnancy.with_course(random, stimulation.with_transfer(random, women, oocytes))
    forms = {"oocytes": oocytes} | _follow_up(random, women) | _at_visits(random, women)
    women["first_test"] = women["id"].map(forms["hcg"].groupby("id")["date"].min())
    cycle = women[[*baseline, *STEPS, "endometrium", "stop_reason"]].assign(date=women["suppressed"])
    forms |= {"participants": cycle, "screening": screening_log(random, women).rename(columns={"decided": "date"})}
    known = women.loc[women["suppressed"] <= cutoff, "id"]
    forms = {name: _as_at(form, LATER.get(name, {}), known, cutoff) for name, form in forms.items()}
    forms["events"] = events.as_remembered(forms["events"], ["onset"])
    forms["medicines"] = events.as_remembered(forms["medicines"], ["started", "stopped"])
    return forms


def _follow_up(random: np.random.Generator, women: pd.DataFrame) -> dict[str, pd.DataFrame]:
    adverse = events.adverse_events(random, women)
    last_seen = (women["retrieved"] + pd.to_timedelta(women["last_day"].clip(upper=84), unit="D")).fillna(
        women["stopped"]
    )
    return {
        "doses": stimulation.doses(random, women),
        "follicles": stimulation.follicles(random, women),
        "hcg": pregnancy.hcg_tests(random, women),
        "scans": pregnancy.scans(random, women),
        "rings": pregnancy.rings(random, women),
        "endings": women[["id", "ring_off", "ended", "end_reason"]].assign(date=women["stopped"].fillna(last_seen)),
        "events": adverse,
        "haemorrhages": adverse.loc[adverse["term"] == "Vaginal haemorrhage", ["id", "date"]],
        "medicines": events.medicines(random, women),
        "history": events.history(random, women),
        "deviations": events.deviations(random, women),
        "bleeding": events.bleeding_log(random, women),
    }


def _at_visits(random: np.random.Generator, women: pd.DataFrame) -> dict[str, pd.DataFrame]:
    visits = measurements.visits(random, women)
    return {
        "labs": measurements.laboratory(random, visits),
        "vitals": measurements.vital_signs(random, visits),
        "hormones": measurements.hormones(random, visits),
        "urine": measurements.dipsticks(random, visits),
        "pelvic": measurements.pelvic_examinations(random, visits),
        "physical": measurements.physical_examinations(random, visits),
    }


def _as_at(form: pd.DataFrame, later: dict[str, list[str]], known: pd.Series, cutoff: pd.Timestamp) -> pd.DataFrame:
    form = dated_by(form[form["id"].isin(known)] if "id" in form else form, "date", cutoff)
    for column, others in later.items():
        form = blank_after(form, column, cutoff, others)
    return form
