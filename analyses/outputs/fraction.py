"""`fraction`: a share between 0 and 1 in each arm, and the marginal difference in its means."""

from typing import Literal

from pydantic import Field

from analyses.estimation.response import Response
from analyses.extract.sample import Sample
from analyses.outputs.comparative.measured import Measured


class Fraction(Measured):
    measures: list[Literal["md"]] = Field(["md"], min_length=1)
    """The difference in means."""

    def response(self, sample: Sample, name: str) -> Response:
        values = sample.numbers(name)
        outside = ("a value outside 0 to 1", (values < 0) | (values > 1))
        return Response(name, sample.variable(name).label, "fraction", sample, values, unusable=(outside,))
