"""`binary`: how often an event happened in each arm, and the risk difference, risk ratio and odds ratio."""

from typing import Annotated, Literal

from pydantic import Field

from analyses.display.blocks import Heading, Line, Table
from analyses.display.numbers import numbers, out_of
from analyses.estimation.account import rows_of
from analyses.estimation.contrasts import Contrast
from analyses.estimation.response import Response
from analyses.extract.sample import Group, Sample
from analyses.methods.contingency import chi_squared_p, fisher_p
from analyses.outputs.comparative import Described, OfOutcomes
from analyses.outputs.comparative.outcomes import BooleanOutcome
from analyses.outputs.missing import Missing, filled, missing_rule
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.references import Keep


class Binary(OfOutcomes):
    outcomes: Annotated[list[BooleanOutcome], Keep.SOME] = Field(min_length=1)
    """Boolean columns."""
    measures: list[Literal["rd", "rr", "or"]] = Field(["rd", "rr", "or"], min_length=1)
    """Risk difference, risk ratio, odds ratio."""
    missing: Missing = None
    """Count a missing outcome as an event or a non-event: for everyone, or arm by arm. By default it is left out."""

    def response(self, sample: Sample, name: str) -> Response:
        return Response(name, sample.variable(name).label, "binary", sample, filled(sample, name, self.missing))

    def describe(self, response: Response, group: Group, key: Key, sheet: Sheet) -> Described:
        events, total = _events(response, group)
        sheet.record(key, n=total, events=events, proportion=events / total if total else None)
        sheet.record(key, missing=group.size - total)
        sheet.follows("Percentages are of those with data.")
        return Described(out_of(events, total))

    def footnotes(self, sample: Sample) -> list[str]:
        return [f"Events/{rows_of(sample) if self.table else 'participants'} (%). {missing_rule(self.missing)}"]

    def accompany(self, responses: list[Response], contrast: Contrast | None, sheet: Sheet) -> None:
        """These tests take rows to be independent, which a participant's several rows are not."""
        if not contrast or not self.p_values or self.table:
            return
        lines = []
        for response in responses:
            counts = [_events(response, group) for group in contrast.groups(response.sample)]
            p = {"chi2_p": chi_squared_p(counts), "fisher_p": fisher_p(counts)}
            sheet.record(Key(variable=response.name, comparison=contrast.name), **p)
            lines.append(Line(cells=[response.label, *(numbers("{p}", value) for value in p.values())]))
        columns = [Heading(label=label) for label in ("Outcome", "Chi-squared p", "Fisher's exact p")]
        sheet.show(Table(title=f"Tests of the counts: {contrast.title}", columns=columns, lines=lines, folded=True))
        sheet.follows("Chi-squared tests have no continuity correction, and use the two arms compared.")


def _events(response: Response, group: Group) -> tuple[int, int]:
    values = response.values[group.mask & response.known]
    return int(values.sum()), len(values)
