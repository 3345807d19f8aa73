"""Box plots and histograms of a number."""

from typing import Annotated, Literal

from pydantic import Field, PositiveFloat

from analyses.display.blocks import Paragraph
from analyses.extract.dataset import Dataset
from analyses.outputs.distribution.boxes import show_boxes
from analyses.outputs.distribution.histograms import show_histograms
from analyses.outputs.distribution.spread import Spread
from analyses.outputs.sheet import Sheet
from analyses.outputs.strata import Descriptive
from analyses.plan.references import Keep, NumberColumn
from analyses.plan.schema import Plan
from analyses.plan.variables import PARTICIPANTS


class Distribution(Descriptive):
    variables: Annotated[list[NumberColumn], Keep.SOME] = Field(min_length=1)
    """The numbers to draw, each in figures of its own."""
    plots: list[Literal["box", "histogram"]] = Field(default=["box"], min_length=1)
    """Which figures to draw."""
    bin_width: PositiveFloat | None = None
    """The width of a histogram's bars. By default, a round number that suits the data."""

    def default_title(self, plan: Plan) -> str:
        found = (plan.catalogue.find(self.table or PARTICIPANTS, name) for name in self.variables)
        return "Distribution: " + "; ".join(variable.label for variable in found if variable)

    def build(self, data: Dataset, sheet: Sheet) -> None:
        sample = self.sample(data)
        strata, split = self.strata(sample), sample.variable(self.by).label if self.by else ""
        for name in self.variables:
            spread = Spread(sample.variable(name), sample.numbers(name), strata, split, self.coverage(sample))
            if "box" in self.plots:
                show_boxes(spread, self.quartiles, sheet)
            if "histogram" in self.plots:
                show_histograms(spread, self.bin_width, sheet)
            if not len(spread.known()):
                sheet.show(Paragraph(text=f"{spread.variable.label}: there are no values to draw."))
