"""How often each hand-written model's 95% interval holds the true effect, in seeded simulated trials.

Run as `python -m benchmarks.coverage [TRIALS]`. Each trial randomises 600 people, in 120 wards of 40 sites.
"""

import math
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from analyses.methods.counts import negative_binomial, zero_inflated
from analyses.methods.cox import cox
from analyses.methods.estimates import effect
from analyses.methods.firth import firth
from analyses.methods.fit import Fit, Floats, NotEstimable, Observations
from analyses.methods.glm import Glm
from analyses.methods.linear import linear
from analyses.methods.links import IDENTITY, LOG, LOGIT, Link
from analyses.methods.weibull import weibull, weibull_aft

WARD = np.arange(600) // 5
SITE = WARD // 3
SHAPE = 1.5

Outcome = tuple[Floats, Floats | None]
Draw = Callable[[Generator, Floats], Outcome]


def binary(link: Link) -> Draw:
    return lambda random, eta: (1.0 * (random.random(len(eta)) < link.mean(eta)), None)


def normal(random: Generator, eta: Floats) -> Outcome:
    return random.normal(eta), None


def count(random: Generator, eta: Floats, dispersion: float = 0, inflation: float = 0) -> Outcome:
    exposure = random.uniform(0.5, 2, len(eta))
    mean = exposure * np.exp(eta) * (random.gamma(1 / dispersion, dispersion, len(eta)) if dispersion else 1)
    return 1.0 * random.poisson(mean) * (random.random(len(eta)) >= inflation), exposure


def survival(random: Generator, eta: Floats) -> Outcome:
    onset, censoring = (random.exponential(np.exp(-eta))) ** (1 / SHAPE), random.uniform(0.5, 2, len(eta))
    return 1.0 * (onset < censoring), np.minimum(onset, censoring)


def frail_survival(random: Generator, eta: Floats) -> Outcome:
    return survival(random, eta + np.log(random.gamma(4, 1 / 4, SITE.max() + 1))[SITE])


def accelerated(random: Generator, eta: Floats) -> Outcome:
    return survival(random, -SHAPE * eta)


@dataclass(frozen=True)
class Scenario:
    model: Callable[[Observations], Fit]
    draw: Draw
    intercept: float
    effect: float
    sds: tuple[float, ...] = ()
    """Of the sites' and wards' normal intercepts. The model has one for each."""

    def covers(self, random: Generator) -> bool:
        design = np.column_stack([np.ones(len(WARD)), random.integers(2, size=len(WARD)), random.random(len(WARD))])
        groups = (SITE, WARD)[: len(self.sds)]
        eta = design @ [self.intercept, self.effect, self.effect / 2]
        for codes, sd in zip(groups, self.sds, strict=True):
            eta += random.normal(0, sd, codes.max() + 1)[codes]
        y, time = self.draw(random, eta)
        fit = self.model(Observations(y, design, random=groups, time=time))
        lower, upper = effect(fit, np.array([[1.0, 1, 0]]), np.array([[1.0, 0, 0]]), fit.link).limits(0.95)
        return lower <= (self.effect if fit.link is IDENTITY else math.exp(self.effect)) <= upper


overdispersed = partial(count, dispersion=0.5)
SCENARIOS = {
    "Mixed logistic": Scenario(Glm("binomial", LOGIT), binary(LOGIT), -0.5, -0.5, (0.7,)),
    "Nested logistic": Scenario(Glm("binomial", LOGIT), binary(LOGIT), -0.5, -0.5, (0.6, 0.8)),
    "Log-binomial": Scenario(Glm("binomial", LOG), binary(LOG), -1.2, -0.3),
    "Mixed log-binomial": Scenario(Glm("binomial", LOG), binary(LOG), -1.4, -0.3, (0.25,)),
    "Identity-binomial": Scenario(Glm("binomial", IDENTITY), binary(IDENTITY), 0.5, -0.1),
    "Mixed identity-binomial": Scenario(Glm("binomial", IDENTITY), binary(IDENTITY), 0.5, -0.1, (0.07,)),
    "Mixed Poisson": Scenario(Glm("poisson", LOG), count, 0, -0.3, (0.5,)),
    "Mixed robust log-Poisson": Scenario(Glm("poisson", LOG, True), binary(LOG), -1.4, -0.3, (0.25,)),
    "Mixed robust identity-Poisson": Scenario(Glm("poisson", IDENTITY, True), binary(IDENTITY), 0.5, -0.1, (0.07,)),
    "Negative binomial": Scenario(negative_binomial, overdispersed, 0, -0.3),
    "Mixed negative binomial": Scenario(negative_binomial, overdispersed, 0, -0.3, (0.5,)),
    "Zero-inflated Poisson": Scenario(lambda data: zero_inflated(data, False), partial(count, inflation=0.3), 1, -0.3),
    "Zero-inflated negative binomial": Scenario(
        lambda data: zero_inflated(data, True), partial(overdispersed, inflation=0.3), 1, -0.3
    ),
    "Weibull, as time ratios": Scenario(weibull_aft, accelerated, 0, 0.3),
    "Mixed Weibull": Scenario(weibull, survival, 0, -0.4, (0.5,)),
    "Nested Weibull": Scenario(weibull, survival, 0, -0.4, (0.4, 0.4)),
    "Linear mixed": Scenario(linear, normal, 0, 0.3, (0.5,)),
    "Nested linear mixed": Scenario(linear, normal, 0, 0.3, (0.5, 0.5)),
    "Cox": Scenario(cox, survival, 0, -0.4),
    "Cox with gamma frailty": Scenario(cox, frail_survival, 0, -0.4, (0,)),
    "Firth": Scenario(firth, binary(LOGIT), -2.5, -0.5),
}


class Tally(NamedTuple):
    coverage: float
    fitted: int


def tally(scenario: Scenario, trials: int, random: Generator) -> Tally:
    covered = []
    for _ in range(trials):
        with suppress(NotEstimable):
            covered.append(scenario.covers(random))
    return Tally(float(np.mean(covered)), len(covered))


def main() -> None:
    trials = int(sys.argv[1]) if sys.argv[1:] else 400
    error = math.sqrt(0.95 * 0.05 / trials)
    print(f"{trials} trials each, so a standard error of {error:.1%}. More than three from 95% is a miss.")
    missed = False
    for seed, (name, scenario) in enumerate(SCENARIOS.items()):
        coverage, fitted = tally(scenario, trials, np.random.default_rng(seed))
        missed |= (miss := not abs(coverage - 0.95) <= 3 * error)
        print(f"{name:32} {coverage:.1%} of {fitted} estimable{'  MISSED' if miss else ''}", flush=True)
    sys.exit(missed)


if __name__ == "__main__":
    main()
