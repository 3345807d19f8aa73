"""`text`: the statistician's own words."""

from pydantic import Field

from analyses.display.blocks import Paragraph
from analyses.extract.dataset import Dataset
from analyses.outputs.kind import Kind
from analyses.outputs.sheet import Sheet
from analyses.plan.schema import Plan


class Text(Kind):
    has_population = False

    paragraphs: list[str] = Field(min_length=1)
    """Plain text, shown as it is written."""

    def default_title(self, plan: Plan) -> str:
        return "Note"

    def build(self, data: Dataset, sheet: Sheet) -> None:
        sheet.show(*(Paragraph(text=text) for text in self.paragraphs))
