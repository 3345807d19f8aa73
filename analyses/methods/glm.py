"""Binomial and Poisson regression.

With fixed effects and a canonical link, statsmodels fits and the fit is judged here. With any other link statsmodels
reports convergence on the boundary, and its iterations can leave the valid region although the maximum is inside it. So
those models, and all with random intercepts, go to the likelihood core.
"""

import warnings
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analyses.methods.fit import Fit, Floats, NotEstimable, Observations, inverse, sandwich
from analyses.methods.likelihood import families
from analyses.methods.likelihood.maximum import maximise, require_events
from analyses.methods.links import Link

_FAMILIES: dict[tuple[str, str], type[families.Family]] = {
    ("binomial", "logit"): families.LogitBinomial,
    ("binomial", "log"): families.LogBinomial,
    ("binomial", "identity"): families.IdentityBinomial,
    ("poisson", "log"): families.LogPoisson,
    ("poisson", "identity"): families.IdentityPoisson,
}


@dataclass(frozen=True)
class Glm:
    """A Poisson mean is the exposure, `time`, times the rate that the link gives."""

    family: Literal["binomial", "poisson"]
    link: Link
    robust: bool = False
    """Whether to report the sandwich variance even without clusters. With random intercepts it is by outer group."""

    def __call__(self, data: Observations) -> Fit:
        kind = _FAMILIES[self.family, self.link.name]
        if data.random:
            return maximise(kind, data, self.robust).fit(self.link)
        require_events(kind, data.y)
        time = np.ones(len(data.y)) if data.time is None or kind.binary else data.time
        coefficients = maximise(kind, data).coefficients if kind.bounded else self._by_statsmodels(data, time)
        with np.errstate(all="ignore"):
            return self._fixed_fit(kind(data.y, time), data, coefficients)

    def _fixed_fit(self, family: families.Family, data: Observations, coefficients: Floats) -> Fit:
        """With the expected information."""
        eta = data.design @ coefficients
        mean, slope = family.time * self.link.mean(eta), family.time * self.link.slope(eta)
        # The slope over the variance, which is 1 for a canonical link even where both have underflowed.
        ratio = slope / self._variance(mean) if family.bounded else np.ones_like(eta)
        covariance = inverse((data.design.T * (slope * ratio)) @ data.design)
        scores = data.design * ((data.y - mean) * ratio)[:, None]
        total = scores.sum(axis=0)
        if not total @ covariance @ total < 1e-6:
            raise NotEstimable("the fit did not converge")
        robust = self.robust or data.cluster is not None
        return Fit(
            coefficients,
            sandwich(covariance, scores, data.cluster) if robust else covariance,
            covariance,
            self.link,
            log_likelihood=float(family.value(eta, np.zeros(0)).sum()) + family.constant(np.zeros(0)),
        )

    def _variance(self, mean: Floats) -> Floats:
        return mean * (1 - mean) if self.family == "binomial" else mean

    def _by_statsmodels(self, data: Observations, time: Floats) -> Floats:
        from statsmodels.genmod.families import Binomial, Poisson
        from statsmodels.genmod.generalized_linear_model import GLM

        family = Binomial() if self.family == "binomial" else Poisson()
        with warnings.catch_warnings(action="ignore"):
            try:
                fitted = GLM(data.y, data.design, family=family, offset=np.log(time)).fit(maxiter=100, tol=1e-9)
            except (ValueError, np.linalg.LinAlgError):
                raise NotEstimable("the fit did not converge") from None
        return np.asarray(fitted.params)
