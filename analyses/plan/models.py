"""The `models` of a plan: what to adjust for, and which methods to try for each measure."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from analyses.plan.part import Part
from analyses.plan.references import GroupingColumn, MeasuredColumn
from analyses.problems import suggestion

Measure = Literal["rd", "rr", "or"]

UNADJUSTED = "unadjusted"
METHODS: dict[Measure, tuple[str, ...]] = {
    "or": ("logistic",),
    "rr": ("log-binomial", "log-poisson", "logistic"),
    "rd": ("identity-binomial", "identity-poisson", "log-binomial", "log-poisson", "logistic"),
}
"""The default comes first."""


class Rung(Part):
    method: str
    covariates: list[MeasuredColumn] = []
    """Replaces the model's own, for this rung."""


def _named(given: Any) -> Any:
    return {"method": given} if isinstance(given, str) else given


def _gives(measure: Measure) -> AfterValidator:
    def check(rung: Rung) -> Rung:
        if rung.method not in METHODS[measure]:
            raise ValueError(f"'{rung.method}' does not give {measure}.{suggestion(rung.method, METHODS[measure])}")
        return rung

    return AfterValidator(check)


AnyRung = Annotated[Rung, BeforeValidator(_named)]


class Model(Part):
    label: str = ""
    covariates: list[MeasuredColumn] = []
    cluster: GroupingColumn | None = None
    """Use a variance that is robust to correlation within the levels of this column."""
    missing_covariates: Literal["exclude", "indicator"] = "exclude"
    """Leave out those with a covariate missing, or keep them and add a term that marks them."""
    rd: list[Annotated[AnyRung, _gives("rd")]] = []
    rr: list[Annotated[AnyRung, _gives("rr")]] = []
    or_: list[Annotated[AnyRung, _gives("or")]] = Field([], alias="or")

    def ladder(self, measure: Measure) -> list[Rung]:
        """Each rung complete. With no ladder, only the default method is tried: a fallback must be prespecified."""
        rungs: list[Rung] = getattr(self, "or_" if measure == "or" else measure) or [Rung(method=METHODS[measure][0])]
        inherited = {"covariates": self.covariates}
        return [
            rung.model_copy(update={key: value for key, value in inherited.items() if key not in rung.model_fields_set})
            for rung in rungs
        ]
