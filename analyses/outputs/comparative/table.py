"""The table of a comparison: the arms, then each model's effects, with a note on how each was estimated."""

from collections.abc import Sequence

from analyses.display.blocks import Cell, Heading, Line, Table
from analyses.display.numbers import numbers
from analyses.estimation.account import notes_on
from analyses.estimation.ladder import Effect
from analyses.estimation.methods import SCALES
from analyses.extract.sample import Group, Sample
from analyses.outputs.comparative.analysis import Estimated, model_label
from analyses.outputs.comparative.options import Described, Options
from analyses.outputs.notes import Notes
from analyses.outputs.panels import heading
from analyses.plan.models import Measure

# More models than this would not fit side by side on a page, so each takes a line.
_SIDE_BY_SIDE = 2


def described_lines(label: str, described: Sequence[Described]) -> list[Line]:
    labels = list(dict.fromkeys(name for each in described for name in each.lines))
    if not labels:
        return [Line(cells=[label, *(each.brief for each in described)])]
    lines = [Line(cells=[name, *(each.lines.get(name, "") for each in described)], indent=1) for name in labels]
    return [Line(cells=[label, *[""] * len(described)], leads=True), *lines]


class EffectTable:
    def __init__(self, options: Options, sample: Sample, groups: Sequence[Group]) -> None:
        self.options, self.sample, self.groups = options, sample, groups
        self.labels = {str(name): model_label(sample.data.plan, name) for name in options.models}
        self.stacked = len(self.labels) > _SIDE_BY_SIDE
        self.one_line = len(options.measures) == 1 and not self.stacked
        self.lines: list[Line] = []
        self.marked: list[tuple[int, int, Effect]] = []
        """Each effect, after its line and its column."""

    def add(self, label: str, described: Sequence[Described], effects: dict[tuple[Measure, str], Estimated]) -> None:
        lines = described_lines(label, described)
        if self.one_line:
            lines[0] = self._with(lines[0], list(effects.values()), len(self.lines))
        else:
            lines[0] = lines[0].model_copy(update={"leads": True})
            for measure in self.options.measures:
                for models in [[name] for name in self.labels] if self.stacked else [list(self.labels)]:
                    named = [SCALES[measure].label] * (len(self.options.measures) > 1)
                    name = ": ".join(named + [self.labels[models[0]]] * self.stacked)
                    line = Line(cells=[name, *[""] * len(described)], indent=1)
                    own = [effects[measure, model] for model in models]
                    lines.append(self._with(line, own, len(self.lines) + len(lines)))
        self.lines += lines

    def table(self, title: str, footnotes: list[str]) -> Table:
        options = self.options
        columns = [Heading(label="Outcome"), *map(heading, self.groups)]
        estimate = SCALES[options.measures[0]].label if len(options.measures) == 1 else "Estimate"
        for span in [""] if self.stacked else self.labels.values():
            columns.append(Heading(label=f"{estimate} ({options.confidence * 100:g}% CI)", span=span))
            columns += [Heading(label="p", span=span)] * options.p_values
        lines = [
            line.model_copy(update={"cells": [*line.cells, *[""] * (len(columns) - len(line.cells))]})
            for line in self.lines
        ]
        notes, accounts = Notes(), notes_on([effect for _, _, effect in self.marked], self.sample)
        for (place, column, _), account in zip(self.marked, accounts, strict=True):
            lines[place].marks = {**lines[place].marks, column: notes.mark(account)}
        return Table(title=title, columns=columns, lines=lines, footnotes=footnotes, notes=notes.by_mark)

    def _with(self, line: Line, effects: list[Estimated], place: int) -> Line:
        cells: list[Cell] = list(line.cells)
        for each in effects:
            self.marked.append((place, len(cells), each.effect))
            p: Cell = "" if each.finding.p is None else numbers("{p}", each.finding.p)
            cells += [each.finding.shown, *[p] * self.options.p_values]
        return line.model_copy(update={"cells": cells})
