"""`deviations`: where the analysis departs from the statistical analysis plan, or settles what it left unclear."""

from analyses.display.blocks import Heading, Line, Paragraph, Table
from analyses.extract.dataset import Dataset
from analyses.outputs.kind import Kind
from analyses.outputs.sheet import Sheet
from analyses.plan.part import Part
from analyses.plan.schema import Plan


class Deviation(Part):
    sap_section: str = ""
    """Where the statistical analysis plan says it."""
    planned: str
    """What it says."""
    done: str
    """What this report does."""
    reason: str = ""
    """Why."""


class Deviations(Kind):
    has_population = False

    deviations: list[Deviation] = []
    """Departures from the statistical analysis plan. Outputs that were not prespecified are listed after these."""

    def default_title(self, plan: Plan) -> str:
        return "Deviations from the statistical analysis plan"

    def build(self, data: Dataset, sheet: Sheet) -> None:
        lines = [Line(cells=[each.sap_section, each.planned, each.done, each.reason]) for each in self.deviations]
        for entry in data.plan.entries(data.view):
            if not (output := entry.output).prespecified:
                done = f"Output {entry.number}: {output.title or output.default_title(data.plan)}."
                lines.append(Line(cells=[output.sap_section, "Not prespecified.", done, ""]))
        columns = [Heading(label=label, text=True) for label in ("SAP section", "Planned", "Done", "Reason")]
        sheet.show(Table(columns=columns, lines=lines) if lines else Paragraph(text="None is recorded."))
