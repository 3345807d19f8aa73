"""`notable_values`: the participants who met stated criteria at any time after baseline."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from pydantic import Field

from analyses.display.blocks import Heading, Line, Paragraph, Table
from analyses.display.numbers import out_of
from analyses.extract.dataset import Dataset, Mask
from analyses.extract.sample import Group, Sample
from analyses.outputs.assessments.account import account_for, baseline_rule
from analyses.outputs.assessments.measures import Measure, measures
from analyses.outputs.assessments.options import FromBaseline
from analyses.outputs.assessments.readings import bands
from analyses.outputs.notable_values.histories import history
from analyses.outputs.notable_values.notable import Notable, scales
from analyses.outputs.panels import heading, panels
from analyses.outputs.sheet import Sheet
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw
from analyses.problems import suggestion

ANY = "Any of these"


class Verdict(NamedTuple):
    """For each participant."""

    met: Mask
    assessed: Mask


class NotableValues(FromBaseline):
    criteria: list[Notable] = Field(min_length=1)
    """What counts as notable."""
    normal_baseline: bool = False
    """Only those whose baseline is within `normal` or, without that, meets none of the parameter's `value` limits."""
    listing: bool = False
    """Also list every value of a parameter for those who met one of its criteria at any time, baseline included."""

    def default_title(self, plan: Plan) -> str:
        return f"{self.subject(plan)}: notable values after baseline"

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        yield from super().flaws(plan)
        if self.graded(plan):
            yield Flaw(("value",), "Notable values are numbers. For grades, use `shift` with `to: worst`.")
        declared = self.variable(plan, self.parameter).levels if self.parameter else ()
        known = [*self.value, *declared]
        for index, each in enumerate(self.criteria):
            at = ("criteria", index)
            if (each.times_upper or each.times_lower) and not self.normal:
                yield Flaw(at, "A multiple of the normal range needs `normal`.")
            for name in each.parameters if declared or not self.parameter else []:
                if name not in known:
                    yield Flaw(
                        (*at, "parameters"), f"There is no parameter or value '{name}'.{suggestion(name, known)}"
                    )
            rivals = [other for other in self.criteria[:index] if other.title == each.title]
            if each.title == ANY or any(
                not (each.parameters and other.parameters) or {*each.parameters} & {*other.parameters}
                for other in rivals
            ):
                yield Flaw(at, f"The label '{each.title}' is already taken.")

    def build(self, data: Dataset, sheet: Sheet) -> None:
        people = Sample.of(data, self.population)
        found = [measure for measure in measures(self, people) if self._criteria(measure)]
        verdicts = [(measure, self._verdicts(measure)) for measure in found]
        for title, groups in panels(people) if found else []:
            lines = [line for measure, each in verdicts for line in _lines(measure, each, groups, sheet)]
            columns = [Heading(label=""), *map(heading, groups)]
            sheet.show(Table(title=title, columns=columns, lines=lines, footnotes=[self._footnote()]))
        for measure in found if self.listing else []:
            sheet.show(*history(measure, self._criteria(measure)))
        present = {name for measure in found for name in (measure.parameter, measure.key.variable)}
        if absent := [
            *dict.fromkeys(name for each in self.criteria for name in each.parameters if name not in present)
        ]:
            sheet.show(Paragraph(text=f"No results for: {', '.join(absent)}.", caution=True))
        elif not found:
            sheet.show(Paragraph(text="No results yet."))
        account_for(found, sheet, baseline_rule(self, data.plan), by_visit=False)

    def _criteria(self, measure: Measure) -> list[Notable]:
        return [
            each
            for each in self.criteria
            if not each.parameters or {measure.parameter, measure.key.variable} & {*each.parameters}
        ]

    def _verdicts(self, measure: Measure) -> dict[str, Verdict]:
        rows = measure.later
        if self.normal_baseline:
            rows = rows[self._began_normal(measure)[rows["person"]]]
        scaled, everyone, verdicts = scales(measure, rows), np.arange(len(measure.people)), {}
        for each in self._criteria(measure):
            met = each.met(scaled)
            assessed = scaled[list(each.limits)].notna().all(axis=1)
            verdicts[each.title] = Verdict(*(np.isin(everyone, rows["person"][mask]) for mask in (met, assessed)))
        if len(verdicts) > 1:
            verdicts[ANY] = Verdict(*np.any(list(verdicts.values()), axis=0))
        return verdicts

    def _began_normal(self, measure: Measure) -> Mask:
        if self.normal:
            return np.asarray(bands(measure.baseline) == 1)
        values = measure.baseline["value"].to_numpy()
        notable = [each.limits["value"].met_by(values) for each in self._criteria(measure) if each.value]
        return np.asarray(~np.any([np.isnan(values), *notable], axis=0))

    def _footnote(self) -> str:
        note = (
            "Participants who met the criterion at least once after baseline, out of those with the values to judge it."
        )
        if self.normal_baseline:
            rule = "within the normal range" if self.normal else "beyond none of the limits on the value"
            note += f" Only those with a normal baseline ({rule}) are included."
        if any(each.times_upper or each.times_lower for each in self.criteria):
            note += " ULN and LLN, upper and lower limits of normal."
        return note


def _lines(measure: Measure, verdicts: dict[str, Verdict], groups: list[Group], sheet: Sheet) -> list[Line]:
    lines = [Line(cells=[measure.label])]
    for label, verdict in verdicts.items():
        counts = [(verdict.met[group.mask].sum(), verdict.assessed[group.mask].sum()) for group in groups]
        for group, (met, n) in zip(groups, counts, strict=True):
            key = measure.key.but(level=label, group=group.label)
            sheet.record(key, participants=met, n=n, proportion=met / n if n else None)
        lines.append(Line(cells=[label, *(out_of(*each) for each in counts)], indent=1))
    return lines
