"""`by_visit`: repeated assessments described at each visit, with their change from baseline."""

from collections.abc import Iterator
from typing import Literal

from analyses.display.blocks import Block, Chart, Paragraph, Table
from analyses.extract.dataset import Dataset
from analyses.extract.sample import Sample
from analyses.outputs.assessments.account import RANGE_RULE, account_for, baseline_rule, visit_rule
from analyses.outputs.assessments.measures import measures
from analyses.outputs.assessments.options import Assessments
from analyses.outputs.by_visit.categories import category_tables, range_tables
from analyses.outputs.by_visit.course import Course, Scale
from analyses.outputs.by_visit.quantities import mean_chart, number_table
from analyses.outputs.measurements import QUARTILE_CONVENTIONS
from analyses.outputs.sheet import Sheet
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw


class ByVisit(Assessments):
    changes: list[Literal["change", "percent_change"]] = ["change", "percent_change"]
    """Which changes to describe, if there is a baseline. `[]` leaves out the baseline and the last value too."""
    plot: Literal["value", "change", "percent_change", "none"] = "value"
    """What the chart shows the mean of."""

    def default_title(self, plan: Plan) -> str:
        return f"{self.subject(plan)} by visit"

    @property
    def _scales(self) -> list[Scale]:
        return ["value", *dict.fromkeys(self.changes if self.has_baseline else [])]

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        yield from super().flaws(plan)
        if not self.has_visits and len(self._scales) == 1:
            yield Flaw((), "Say which visit each row belongs to: give `visit` or `windows`.")
        if self.plot not in ("none", *self._scales):
            yield Flaw(("plot",), f"To plot `{self.plot}`, it must be among `changes`, and there must be a baseline.")

    def build(self, data: Dataset, sheet: Sheet) -> None:
        found = measures(self, Sample.of(data, self.population))
        from_baseline = len(self._scales) > 1
        courses = [Course.of(measure, from_baseline=from_baseline) for measure in found]
        courses = [course for course in courses if course.visits]
        blocks = [block for course in courses for block in self._blocks(course, sheet, several=len(courses) > 1)]
        # Small charts stand side by side only if nothing comes between them.
        sheet.show(
            *sorted(blocks, key=lambda block: not isinstance(block, Chart)) or [Paragraph(text="No results yet.")]
        )
        rules = (
            [baseline_rule(self, data.plan), "The last value is the latest after baseline, at any visit."]
            if from_baseline
            else []
        )
        rules += [visit_rule(self, data.plan)] if self.has_visits else []
        rules += [RANGE_RULE] if self.normal else []
        account_for(found, sheet, *rules, by_visit=self.has_visits)

    def _blocks(self, course: Course, sheet: Sheet, *, several: bool) -> list[Block]:
        if course.measure.grades is not None:
            return [*category_tables(course, sheet)]
        sheet.follows(QUARTILE_CONVENTIONS["type-2"])
        tables: list[Table] = [number_table(course, self._scales, sheet)]
        tables += range_tables(course, sheet) if self.normal else []
        chart = None if self.plot == "none" else mean_chart(course, self.plot, small=several)
        if chart is None:
            return [*tables]
        return [chart, *(table.model_copy(update={"folded": several}) for table in tables)]
