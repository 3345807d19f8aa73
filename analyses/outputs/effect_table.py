"""The table of a comparison: the arms, then each model's effects, with a footnote on how each was estimated."""

from string import ascii_lowercase

from analyses.display.blocks import Cell, Heading, Line, Table
from analyses.display.numbers import numbers
from analyses.estimation.ladder import Effect
from analyses.estimation.methods import FITTERS, SCALES
from analyses.extract.sample import Group, Sample
from analyses.plan.models import Rung
from analyses.results import NOT_ESTIMABLE


def headings(groups: list[Group]) -> list[Heading]:
    return [Heading(label=group.label, n=group.size, colour=group.colour, span=group.span) for group in groups]


class EffectTable:
    def __init__(
        self, sample: Sample, groups: list[Group], models: list[str], confidence: float, p_values: bool
    ) -> None:
        self.sample, self.groups, self.models = sample, groups, models
        self.confidence, self.p_values = confidence, p_values
        self.lines: list[Line] = []
        self.notes: list[str] = []

    def add(self, label: str, cells: list[Cell], effects: list[list[Effect]]) -> None:
        """`effects` has a row for each measure and, in it, one effect for each model."""
        for index, row in enumerate(effects):
            lead: list[Cell] = [""] * (1 + len(cells)) if index else [label, *cells]
            shown = [
                cell for model, effect in zip(self.models, row, strict=True) for cell in self._cells(model, effect)
            ]
            self.lines.append(Line(cells=[*lead, SCALES[row[0].measure].label, *shown]))

    def table(self, title: str, footnotes: list[str]) -> Table:
        columns = [Heading(label="Outcome"), *headings(self.groups), Heading(label="Measure", text=True)]
        for name in self.models:
            span = self.sample.data.plan.model(name).label or name.replace("_", " ").capitalize()
            columns.append(Heading(label=f"Estimate ({self.confidence * 100:g}% CI)", span=span))
            columns += [Heading(label="p", span=span)] * self.p_values
        notes = [f"{_mark(index)} {note}" for index, note in enumerate(self.notes)]
        return Table(title=title, columns=columns, lines=self.lines, footnotes=footnotes + notes)

    def _cells(self, model: str, effect: Effect) -> list[Cell]:
        note = self._account(model, effect)
        if note not in self.notes:
            self.notes.append(note)
        mark = _mark(self.notes.index(note))
        if (estimate := effect.estimate) is None:
            return [f"{NOT_ESTIMABLE} {mark}", *[""] * self.p_values]
        one = SCALES[effect.measure].pattern
        shown = numbers(f"{one} ({one} to {one}) {mark}", estimate.value, *estimate.limits(self.confidence))
        return [shown, *[numbers("{p}", estimate.p)] * self.p_values]

    def _account(self, name: str, effect: Effect) -> str:
        model = self.sample.data.plan.model(name)
        tried = "; ".join(f"{self._rung(rung)} ({why})" for rung, why in effect.failures)
        if (fitted := effect.fitted) is None:
            alike = len({why for _, why in effect.failures}) == 1
            return f"Not estimable: {reason(effect)}." if alike else f"Not estimable. Tried {tried}."
        words = FITTERS[fitted.rung.method].description
        words = words[0].upper() + words[1:]
        if fitted.fit.link is not SCALES[effect.measure].link:
            words += ", standardised"
        if used := [label for label in fitted.adjusted_for if label not in fitted.design.redundant]:
            words += f", adjusted for {', '.join(used)}"
        if model.cluster:
            words += f", with variance robust to clustering by {self.sample.variable(model.cluster).label}"
        words += f"; {len(fitted.design.matrix):,} analysed"
        if fitted.left_out:
            words += ", leaving out " + " and ".join(f"{count:,} with {why}" for why, count in fitted.left_out.items())
        if redundant := fitted.design.redundant:
            words += f". Dropped as constant or collinear: {', '.join(redundant)}"
        return f"{words}. Tried first: {tried}." if tried else f"{words}."

    def _rung(self, rung: Rung) -> str:
        return FITTERS[rung.method].description


def reason(effect: Effect) -> str:
    return "; ".join(dict.fromkeys(why for _, why in effect.failures))


def _mark(index: int) -> str:
    """Letters, so that none can be read as a digit of the number beside it."""
    laps, letter = divmod(index, len(ascii_lowercase))
    return f"[{ascii_lowercase[letter] * (laps + 1)}]"
