"""The methods and measures that a plan can name."""

from collections.abc import Callable
from dataclasses import dataclass

from analyses.methods.fit import Fit, Observations
from analyses.methods.glm import Glm
from analyses.methods.links import IDENTITY, LOG, LOGIT, Link
from analyses.plan.models import Measure


@dataclass(frozen=True)
class Method:
    description: str
    fit: Callable[[Observations], Fit]


@dataclass(frozen=True)
class Scale:
    label: str
    link: Link
    pattern: str
    """How a report shows one value."""


FITTERS = {
    "logistic": Method("logistic regression", Glm("binomial", LOGIT)),
    "log-binomial": Method("log-binomial regression", Glm("binomial", LOG)),
    "identity-binomial": Method("binomial regression with an identity link", Glm("binomial", IDENTITY)),
    "log-poisson": Method("Poisson regression with robust variance", Glm("poisson", LOG, robust=True)),
    "identity-poisson": Method(
        "Poisson regression with an identity link and robust variance", Glm("poisson", IDENTITY, robust=True)
    ),
}

SCALES: dict[Measure, Scale] = {
    "rd": Scale("Risk difference (% points)", IDENTITY, "{1pp}"),
    "rr": Scale("Risk ratio", LOG, "{r}"),
    "or": Scale("Odds ratio", LOGIT, "{r}"),
}
