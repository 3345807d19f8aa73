"""The methods and measures that a plan can name."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from analyses.methods.counts import negative_binomial
from analyses.methods.cox import cox
from analyses.methods.firth import firth
from analyses.methods.fit import Fit, Observations
from analyses.methods.glm import Glm
from analyses.methods.linear import linear
from analyses.methods.links import IDENTITY, LOG, LOGIT, Link
from analyses.methods.weibull import weibull, weibull_aft
from analyses.plan.models import Measure


@dataclass(frozen=True)
class Method:
    description: str
    fit: Callable[[Observations], Fit] | None
    """None for a method that compares two arms with no regression."""
    convention: str
    needs_events: bool = True
    """Whether an arm with no events leaves it with no estimate."""
    random: Literal["a random intercept", "a gamma frailty", ""] = "a random intercept"
    """Empty if it cannot have one."""


@dataclass(frozen=True)
class Scale:
    label: str
    link: Link
    pattern: str
    """How a report shows one value."""

    @property
    def ratio(self) -> bool:
        return self.link is not IDENTITY


def _log_linear(data: Observations) -> Fit:
    return replace(linear(replace(data, y=np.log(data.y))), link=LOG)


_GLM = "Generalised linear models with fixed effects use the expected information, and Wald intervals."
_ROBUST = "Poisson models of a binary outcome use the sandwich variance: HC0, or by cluster with G/(G−1)."
_LINEAR = "Ordinary least squares uses t intervals. Linear mixed models use REML, and normal intervals."
_WEIBULL = "Weibull models use the observed information, and Wald intervals."

FITTERS = {
    "logistic": Method("logistic regression", Glm("binomial", LOGIT), _GLM),
    "log-binomial": Method("log-binomial regression", Glm("binomial", LOG), _GLM),
    "identity-binomial": Method("binomial regression with an identity link", Glm("binomial", IDENTITY), _GLM),
    "log-poisson": Method("Poisson regression with robust variance", Glm("poisson", LOG, robust=True), _ROBUST),
    "identity-poisson": Method(
        "Poisson regression with an identity link and robust variance", Glm("poisson", IDENTITY, robust=True), _ROBUST
    ),
    "firth": Method(
        "Firth's logistic regression", firth, "Firth's method has Wald intervals.", needs_events=False, random=""
    ),
    "exact": Method(
        "exact logistic regression",
        None,
        "Exact odds ratios are conditional on the covariates, and median unbiased where an arm has no events.",
        needs_events=False,
        random="",
    ),
    "newcombe": Method(
        "Newcombe's score interval",
        None,
        "Newcombe's interval for a risk difference is unadjusted, and allows an arm with no events.",
        needs_events=False,
        random="",
    ),
    "poisson": Method("Poisson regression", Glm("poisson", LOG), _GLM),
    "negative-binomial": Method(
        "negative binomial regression",
        negative_binomial,
        "Negative binomial models have a variance quadratic in the mean, and use the observed information.",
    ),
    "cox": Method("Cox regression", cox, "Cox models use Efron's method for ties.", random="a gamma frailty"),
    "weibull": Method("Weibull proportional hazards regression", weibull, _WEIBULL),
    "weibull-aft": Method("Weibull accelerated failure time regression", weibull_aft, _WEIBULL),
    "linear": Method("linear regression", linear, _LINEAR, needs_events=False),
    "log-linear": Method("linear regression of the logarithm", _log_linear, _LINEAR, needs_events=False),
    "fractional-logit": Method(
        "fractional logistic regression with robust variance",
        Glm("binomial", LOGIT, robust=True),
        "Fractional logistic models use the sandwich variance: HC0, or by cluster with G/(G−1).",
        needs_events=False,
    ),
    "bootstrap": Method(
        "bootstrap within arms",
        None,
        "Differences in medians have bootstrap percentile intervals.",
        needs_events=False,
        random="",
    ),
}

SCALES: dict[Measure, Scale] = {
    "rd": Scale("Risk difference, % points", IDENTITY, "{1pp}"),
    "rr": Scale("Risk ratio", LOG, "{r}"),
    "or": Scale("Odds ratio", LOGIT, "{r}"),
    "irr": Scale("Rate ratio", LOG, "{r}"),
    "ird": Scale("Rate difference", IDENTITY, "{3g}"),
    "hr": Scale("Hazard ratio", LOG, "{r}"),
    "tr": Scale("Time ratio", LOG, "{r}"),
    "md": Scale("Difference in means", IDENTITY, "{3g}"),
    "gmr": Scale("Ratio of geometric means", LOG, "{r}"),
    "median_difference": Scale("Difference in medians", IDENTITY, "{3g}"),
}
