"""`adverse_events`: who had events, and how many, by term and by arm. It serves for medicines and deviations too."""

from analyses.display.blocks import Paragraph
from analyses.estimation.contrasts import contrasts
from analyses.extract.dataset import Dataset
from analyses.outputs.adverse_events.comparing import Comparing
from analyses.outputs.adverse_events.events import Events
from analyses.outputs.adverse_events.items import Items
from analyses.outputs.adverse_events.options import Options
from analyses.outputs.adverse_events.table import incidence_table, record
from analyses.outputs.adverse_events.wording import Wording, in_sentence, plural
from analyses.outputs.panels import every_group, panels
from analyses.outputs.sheet import Sheet
from analyses.plan.schema import Plan


class AdverseEvents(Options):
    def default_title(self, plan: Plan) -> str:
        columns = [plan.catalogue.find(self.table, name) for name in (*self.terms, self.worst or "", *self.by)]
        labels = [in_sentence(column.label) for column in columns if column]
        by = " and ".join(filter(None, [", ".join(labels[:-1]), *labels[-1:]]))
        return plural(plan, self.table) + (f" by {by}" if by else "")

    def build(self, data: Dataset, sheet: Sheet) -> None:
        events = Events.of(self, data)
        wording = Wording(self, events)
        items = Items(self, events, wording.first_label)
        wanted = contrasts(events.at_risk, self.comparisons) if self.by_arm else []
        compared = [Comparing(contrast, wording, sheet) for contrast in wanted]
        record([*items.shown, *items.totals], every_group(events.at_risk, by_arm=self.by_arm), wording, sheet)
        for each in compared:
            if each.contrast.declared:
                record(items.shown, each.groups, wording, sheet, each.contrast.declared)
            sheet.findings += [finding for item in items.headline for finding in each.findings(item)]
        sheet.show(*(Paragraph(text=text, caution=True) for text in events.cautions))
        self._show_tables(items, compared if self.measures or self.tests else [], wording, sheet)
        plotted = items.innermost if self.terms else [item for item in items.shown if item.is_compared]
        if self.plot and plotted:
            sheet.show(*(each.plot(plotted, ranked=bool(self.terms)) for each in compared))

    def _show_tables(self, items: Items, compared: list[Comparing], wording: Wording, sheet: Sheet) -> None:
        """A lone comparison fits beside the arms. Otherwise each has a table, and those of all groups are folded."""
        at_risk = wording.events.at_risk
        beside = compared[0] if compared and len(at_risk.cells()) == 2 and len(compared) == 1 else None
        apart = [] if beside else compared
        for each in apart:
            sheet.show(incidence_table(each.contrast.title, items.shown, each.groups, wording, each))
        for place, (title, groups) in enumerate(panels(at_risk, by_arm=self.by_arm)):
            table = incidence_table(
                title or "Each group, and overall" * bool(apart), items.shown, groups, wording, beside
            )
            table.folded = bool(apart or place)
            sheet.show(table)
