"""`continuous`: a measurement in each arm, and the difference in its means or medians."""

from dataclasses import replace
from typing import Literal

import numpy as np
from pydantic import Field

from analyses.estimation.response import Bootstrap, Response
from analyses.extract.sample import Sample
from analyses.outputs.comparative.measured import Measured


class Continuous(Measured):
    measures: list[Literal["md", "gmr", "median_difference"]] = Field(["md"], min_length=1)
    """The difference in means; the ratio of geometric means, from the logarithms; the difference in medians."""
    without_outliers: float | None = Field(None, gt=0)
    """Leave out values more than this many interquartile ranges outside the quartiles of all arms together."""
    draws: int = Field(1000, ge=100, le=100_000)
    """How many times the bootstrap for a difference in medians resamples."""
    seed: int = Field(1, ge=0)
    """The same seed gives the same bootstrap limits."""

    def response(self, sample: Sample, name: str) -> Response:
        values = sample.numbers(name)
        bootstrap = Bootstrap(self.draws, self.seed)
        response = Response(name, sample.variable(name).label, "continuous", sample, values, bootstrap=bootstrap)
        if self.without_outliers is None or np.isnan(values).all():
            return response
        lower, upper = np.nanquantile(values, [0.25, 0.75], method="averaged_inverted_cdf")
        reach = self.without_outliers * (upper - lower)
        return replace(response, unusable=(("an outlying value", (values < lower - reach) | (values > upper + reach)),))

    def footnotes(self, sample: Sample) -> list[str]:
        if self.without_outliers is None:
            return super().footnotes(sample)
        rule = f"Values more than {self.without_outliers:g} interquartile ranges outside the quartiles are left out."
        return [*super().footnotes(sample), rule]
