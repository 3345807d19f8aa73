"""The `models` of a plan: what to adjust for, and which methods to try for each measure."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from analyses.plan.part import Part, shorthand
from analyses.plan.references import GroupingColumn, MeasuredColumn
from analyses.problems import suggestion

Measure = Literal["rd", "rr", "or", "irr", "ird", "hr", "tr", "md", "gmr", "median_difference"]

UNADJUSTED = "unadjusted"
METHODS: dict[Measure, tuple[str, ...]] = {
    "or": ("logistic", "firth", "exact"),
    "rr": ("log-binomial", "log-poisson", "logistic"),
    "rd": ("identity-binomial", "identity-poisson", "log-binomial", "log-poisson", "logistic", "newcombe"),
    "irr": ("poisson", "negative-binomial"),
    "ird": ("poisson", "negative-binomial"),
    "hr": ("cox", "weibull"),
    "tr": ("weibull-aft",),
    "md": ("linear", "fractional-logit"),
    "gmr": ("log-linear",),
    "median_difference": ("bootstrap",),
}
"""The default comes first."""


class Rung(Part):
    method: str = ""
    """One of the measure's methods. By default, its first."""
    covariates: list[MeasuredColumn] = []
    """Replaces the model's own, for this rung."""
    random: list[GroupingColumn] = Field([], max_length=2)
    """Replaces the model's own, for this rung."""
    max_variance_to_mean: float | None = Field(None, gt=0)
    """Go to the next rung if the counts' variance is more than this many times their mean."""
    max_dispersion: float | None = Field(None, gt=0)
    """Go to the next rung if Pearson's chi-squared is more than this many times its degrees of freedom."""


def _gives(measure: Measure) -> AfterValidator:
    def check(rung: Rung) -> Rung:
        method = rung.method or METHODS[measure][0]
        if method not in METHODS[measure]:
            raise ValueError(f"'{method}' does not give {measure}.{suggestion(method, METHODS[measure])}")
        if method != "poisson" and (rung.max_dispersion or rung.max_variance_to_mean):
            raise ValueError("A limit on overdispersion belongs on a `poisson` rung.")
        return rung

    return AfterValidator(check)


AnyRung = Annotated[Rung, shorthand("method")]


class Model(Part):
    label: str = ""
    """Its heading in tables. By default, its name."""
    covariates: list[MeasuredColumn] = []
    """Fixed effects beside the treatment."""
    random: list[GroupingColumn] = Field([], max_length=2)
    """A column whose levels have random intercepts, or two that are nested, outer first."""
    cluster: GroupingColumn | None = None
    """Use a variance that is robust to correlation within the levels of this column."""
    missing_covariates: Literal["exclude", "indicator"] = "exclude"
    """Leave out those with a covariate missing, or keep them and add a term that marks them."""
    rd: list[Annotated[AnyRung, _gives("rd")]] = []
    """The ladder for risk differences."""
    rr: list[Annotated[AnyRung, _gives("rr")]] = []
    """The ladder for risk ratios."""
    or_: list[Annotated[AnyRung, _gives("or")]] = Field([], alias="or")
    """The ladder for odds ratios."""
    irr: list[Annotated[AnyRung, _gives("irr")]] = []
    """The ladder for rate ratios, and for rate differences."""
    hr: list[Annotated[AnyRung, _gives("hr")]] = []
    """The ladder for hazard ratios."""
    tr: list[Annotated[AnyRung, _gives("tr")]] = []
    """The ladder for time ratios."""
    md: list[Annotated[AnyRung, _gives("md")]] = []
    """The ladder for differences in means."""
    gmr: list[Annotated[AnyRung, _gives("gmr")]] = []
    """The ladder for ratios of geometric means."""

    def ladder(self, measure: Measure, default: str = "") -> list[Rung]:
        """Each rung complete. With no ladder, only the default method is tried: a fallback must be prespecified."""
        rungs: list[Rung] = getattr(self, {"or": "or_", "ird": "irr"}.get(measure, measure), None) or [Rung()]
        inherited = {"method": default or METHODS[measure][0], "covariates": self.covariates, "random": self.random}
        return [
            rung.model_copy(update={key: value for key, value in inherited.items() if key not in rung.model_fields_set})
            for rung in rungs
        ]
