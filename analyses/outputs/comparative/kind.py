"""Builds a comparative output: a table for each contrast, and what the options add to it."""

from dataclasses import replace
from itertools import product

from analyses.display.blocks import Heading, Paragraph, Table
from analyses.estimation.account import rows_of
from analyses.estimation.contrasts import Contrast, contrasts, pairwise
from analyses.estimation.methods import FITTERS
from analyses.estimation.response import Response
from analyses.estimation.strata import Place
from analyses.extract.dataset import Dataset
from analyses.extract.sample import Sample
from analyses.outputs.building import sheet_of
from analyses.outputs.comparative.analysis import Analysis, Estimated
from analyses.outputs.comparative.factorial import Interactions
from analyses.outputs.comparative.options import Options
from analyses.outputs.comparative.subgroups import show_subgroups
from analyses.outputs.comparative.table import EffectTable, described_lines
from analyses.outputs.conditions import restriction
from analyses.outputs.panels import heading
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.models import Measure
from analyses.plan.variables import PARTICIPANTS

Effects = dict[tuple[int, Measure, str], Estimated]
"""By visit, measure and model."""


class Comparative(Options):
    def build(self, data: Dataset, sheet: Sheet) -> None:
        sample = Sample.of(data, self.population, self.table or PARTICIPANTS)
        sample = sample.keep(sample.meets(self.where))
        compared, responses = contrasts(sample, self.comparisons), self.responses(sample)
        interactions = Interactions(self, sheet)
        if self.factorial_interaction or self.pairwise == "if-interaction":
            for contrast, response in product(compared, responses):
                interactions.add(contrast, response)
        every = {response.name for response in responses}
        switched = interactions.found if self.pairwise == "if-interaction" else set()
        if self.pairwise_as:
            pairs = {contrast.name for contrast in pairwise(sample)}
            switched = (
                every if pairs & {each.comparison for each in sheet_of(self.pairwise_as, data).findings} else set()
            )
        if compared and (self.pairwise == "if-interaction" or switched):
            sheet.show(Paragraph(text=_verdict([each.label for each in responses if each.name in switched])))
        for contrast in compared:
            if names := every if contrast.within else every - switched:
                self._compare(contrast.select(sample), contrast, names, sheet)
            else:
                self.accompany(responses, contrast, sheet)
        interactions.show()
        paired = every if self.pairwise == "always" else switched
        for contrast in pairwise(sample) if compared and paired else ():
            self._compare(sample, contrast, paired, sheet)
        self._show_groups(sample, responses, bool(compared), sheet)
        self.accompany(responses, None, sheet)

    def _compare(self, sample: Sample, contrast: Contrast, names: set[str], sheet: Sheet) -> None:
        responses = [response for response in self.responses(sample) if response.name in names]
        table = EffectTable(self, sample, contrast.groups(_counted(sample, responses)))
        done: list[tuple[Analysis, Effects]] = []
        for response in responses:
            analysis = Analysis(self, contrast, response, sheet)
            effects: Effects = {}
            for visit in analysis.visits:
                place, pairs = Place(0, visit), product(self.measures, self.models)
                own = {(measure, str(model)): analysis.estimate(model, measure, place) for measure, model in pairs}
                table.add(analysis.label(visit), analysis.describe(place), own)
                effects |= {(visit, *pair): each for pair, each in own.items()}
            done.append((analysis, effects))
        sheet.show(table.table(contrast.title, self._footnotes(sample, responses)))
        self.accompany(responses, contrast, sheet)
        for analysis, effects in done:
            show_subgroups(analysis, effects)
            self._examine_fits(analysis, effects)

    def _examine_fits(self, analysis: Analysis, effects: Effects) -> None:
        """Each fit once. `level` tells apart the fits that one model gives to different measures."""
        seen: dict[Key, int] = {}
        for effect, finding in effects.values():
            if effect.fitted and id(effect.fitted) not in seen.values():
                method = effect.fitted.frame.rung.method
                key = Key(variable=finding.variable, comparison=finding.comparison, model=finding.model, level=method)
                key = key.but(level=f"{method} ({effect.measure})") if key in seen else key
                seen[key] = id(effect.fitted)
                parts = (analysis.response.label, finding.comparison_title, finding.model_label)
                title = f"{'. '.join(parts)}, by {FITTERS[method].description}"
                self.examine(effect, analysis.contrast, title, key, analysis.sheet)

    def _show_groups(self, sample: Sample, responses: list[Response], compared: bool, sheet: Sheet) -> None:
        lines = []
        for response in responses:
            own = response.sample
            for visit, rows in response.visits.masks().items() if response.visits else [("", own.overall().mask)]:
                key = Key(variable=response.name, level=visit)
                described = [
                    self.describe(response, replace(group, mask=group.mask & rows), key.but(group=group.label), sheet)
                    for group in [*own.cells(), own.overall()]
                ]
                lines += described_lines(f"{response.label}: {visit}" if visit else response.label, described)
        counted, footnotes = _counted(sample, responses), self._footnotes(sample, responses)
        columns = [Heading(label="Outcome"), *map(heading, [*counted.cells(), counted.overall()])]
        title = "Each group, and overall" if compared else ""
        sheet.show(Table(title=title, columns=columns, lines=lines, footnotes=footnotes, folded=compared))

    def _footnotes(self, sample: Sample, responses: list[Response]) -> list[str]:
        rows = [f"The headings count {rows_of(sample)}."] if _counted(sample, responses).table != PARTICIPANTS else []
        return [*self.footnotes(sample), *rows, *restriction(sample.data.plan, sample.table, self.where)]


def _counted(sample: Sample, responses: list[Response]) -> Sample:
    """Whom a column's heading counts. The rows of repeated measures are only visits."""
    return sample.people() if any(response.visits for response in responses) else sample


def _verdict(switched: list[str]) -> str:
    if not switched:
        return "No interaction of the two factors was shown, so, as the plan says, the main effects are reported."
    return (
        "The two factors interact. As the plan says, the randomised groups are compared in pairs, in place of the main "
        f"effects, for: {'; '.join(switched)}."
    )
