"""The International Stroke Trial's mixed logistic model, side by side with lme4 and glmmTMB; then how time grows."""

import sys
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from analyses.methods.fit import Observations
from analyses.methods.glm import Glm
from analyses.methods.links import LOGIT
from benchmarks.measuring import print_ratio, reference_trial, run_r, seconds

LOGISTIC = Glm("binomial", LOGIT)
TERMS = ["aspirin", "heparin", "age", "male", "drowsy", "unconscious"]
R_FITS = f"""
suppressMessages({{library(lme4); library(glmmTMB)}})
d <- read.csv(commandArgs(TRUE)[1])
f <- y ~ {" + ".join(TERMS)} + (1 | hospital)
timed <- function(name, fit) cat(name, sum(system.time(fit)[1:2]), unlist(fixef(fit))[[2]], "\\n")
timed("quadrature", glmer(f, d, binomial, nAGQ = 7, control = glmerControl("bobyqa")))
timed("Laplace", glmer(f, d, binomial, control = glmerControl("bobyqa")))
timed("glmmTMB", glmmTMB(f, d, binomial))
"""


def stroke_trial() -> pd.DataFrame:
    """Age is centred and scaled, which R's optimisers need."""
    raw = pd.read_csv(reference_trial("ist") / "participants.csv").query("1 <= OCCODE <= 4")
    columns = {
        "y": raw.OCCODE <= 2,
        "aspirin": raw.RXASP == "Y",
        "heparin": raw.RXHEP != "N",
        "age": (raw.AGE - 70) / 10,
        "male": raw.SEX == "M",
        "drowsy": raw.RCONSC == "D",
        "unconscious": raw.RCONSC == "U",
    }
    groups = {"country": pd.factorize(raw.COUNTRY)[0], "hospital": pd.factorize(raw.HOSPNUM)[0]}
    return pd.DataFrame(columns).astype(float).assign(**groups)


def against_r(trial: pd.DataFrame, data: Observations) -> list[bool]:
    with tempfile.TemporaryDirectory() as folder:
        trial.to_csv(path := Path(folder, "trial.csv"))
        lines = [line.split() for line in run_r(R_FITS, path).splitlines()]
    ours = seconds(partial(LOGISTIC, data))
    print(f"trialstats: {ours:.3f} s, log odds ratio {LOGISTIC(data).coefficients[1]:.5f}")
    for name, time, estimate in lines:
        print(f"{name}: {float(time):.3f} s, log odds ratio {float(estimate):.5f}")
    quadrature, *laplace = (float(line[1]) for line in lines)
    return [
        print_ratio("Faster than glmer with 7 points", quadrature / ours, at_least=50),
        print_ratio("Faster than the quicker Laplace fit", min(laplace) / ours, at_least=20),
    ]


def growth(data: Observations) -> list[bool]:
    """Ten copies of the trial, in the same hospitals and then in new ones."""
    (hospital,) = data.random
    larger = replace(data, y=np.tile(data.y, 10), design=np.tile(data.design, (10, 1)))
    copies = {
        "Ten times the rows": np.tile(hospital, 10),
        "Ten times the rows and hospitals": np.concatenate([hospital + i * (hospital.max() + 1) for i in range(10)]),
    }
    # Ten fits in a row, since the quickest of some short runs would be luckier than the quickest of some long ones.
    base = seconds(lambda: [LOGISTIC(data) for _ in range(10)], 3) / 10
    return [
        print_ratio(label, seconds(partial(LOGISTIC, replace(larger, random=(codes,))), 3) / base, at_most=12)
        for label, codes in copies.items()
    ]


def main() -> None:
    trial = stroke_trial()
    country, hospital = trial.country.to_numpy(), trial.hospital.to_numpy()
    data = Observations(trial.y.to_numpy(), np.column_stack([np.ones(len(trial)), trial[TERMS]]), random=(hospital,))
    met = against_r(trial, data) + growth(data)
    nested = seconds(partial(LOGISTIC, replace(data, random=(country, hospital))), 3)
    print(f"Hospitals within countries: {nested:.3f} s")
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
