"""`estimand`: the question that an analysis answers, by the attributes of ICH E9(R1)."""

from analyses.display.blocks import Heading, Line, Table
from analyses.extract.dataset import Dataset
from analyses.outputs.kind import Kind
from analyses.outputs.sheet import Sheet
from analyses.plan.schema import Plan


class Estimand(Kind):
    has_population = False

    patients: str
    """The people whom the question is about."""
    treatments: str
    """The conditions compared."""
    outcome: str
    """The variable measured on each person."""
    summary: str
    """The population-level summary, such as a hazard ratio."""
    intercurrent_events: dict[str, str] = {}
    """Each event, and the strategy for it."""

    def default_title(self, plan: Plan) -> str:
        return "Estimand"

    def build(self, data: Dataset, sheet: Sheet) -> None:
        attributes = {
            "Population": self.patients,
            "Treatments": self.treatments,
            "Outcome": self.outcome,
            "Summary measure": self.summary,
        }
        lines = [Line(cells=list(pair), leads=True) for pair in attributes.items()]
        if self.intercurrent_events:
            lines.append(Line(cells=["Intercurrent events"]))
            lines += [Line(cells=list(pair), indent=1) for pair in self.intercurrent_events.items()]
        sheet.show(Table(columns=[Heading(label="Attribute"), Heading(label="Definition", text=True)], lines=lines))
