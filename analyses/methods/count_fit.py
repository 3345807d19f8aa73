"""How well the Poisson and its usual rivals fit a set of counts. All are fitted with the fixed effects alone."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.special import chdtrc

from analyses.methods.counts import negative_binomial, zero_inflated
from analyses.methods.fit import Fit, Floats, Observations
from analyses.methods.glm import Glm
from analyses.methods.links import LOG

RIVALS: dict[str, Callable[[Observations], Fit]] = {
    "poisson": Glm("poisson", LOG),
    "negative_binomial": negative_binomial,
    "zero_inflated_poisson": partial(zero_inflated, negative_binomial=False),
    "zero_inflated_negative_binomial": partial(zero_inflated, negative_binomial=True),
}


@dataclass(frozen=True)
class CountFit:
    log_likelihood: float
    parameters: int
    frequencies: Floats
    """How many rows are expected to have 0, 1, 2, ... events."""

    @property
    def aic(self) -> float:
        return 2 * (self.parameters - self.log_likelihood)

    def p_against(self, poisson: "CountFit") -> float:
        """For one more parameter, whose null value is on the boundary: half the likelihood ratio's chi-squared tail."""
        statistic = 2 * (self.log_likelihood - poisson.log_likelihood)
        return float(chdtrc(1, statistic)) / 2 if statistic > 1e-6 else 1.0


def count_fit(rival: str, data: Observations, highest: int) -> CountFit:
    from scipy.stats import nbinom, poisson

    fit = RIVALS[rival](replace(data, cluster=None, random=()))
    mean = np.maximum(np.exp(data.design @ fit.coefficients) * (1 if data.time is None else data.time), 1e-12)
    dispersion, inflation = (fit.ancillary.get(name, 0) for name in ("dispersion", "inflation"))
    counts = nbinom(1 / dispersion, 1 / (1 + dispersion * mean)) if dispersion > 1e-7 else poisson(mean)
    frequencies = (1 - inflation) * np.array([np.sum(counts.pmf(count)) for count in range(highest + 1)])
    frequencies[0] += inflation * len(mean)
    return CountFit(fit.log_likelihood, len(fit.coefficients) + len(fit.ancillary), frequencies)
