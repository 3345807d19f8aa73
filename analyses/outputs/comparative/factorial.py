"""The interaction of a factorial trial's two factors."""

from itertools import product

from analyses.display.blocks import Heading, Line, Table
from analyses.display.numbers import numbers
from analyses.estimation.account import account
from analyses.estimation.contrasts import Contrast
from analyses.estimation.ladder import Estimator, Interaction
from analyses.estimation.methods import SCALES
from analyses.estimation.response import Response
from analyses.estimation.strata import Place, Split
from analyses.outputs.comparative.analysis import Analysis, model_label, record_estimate
from analyses.outputs.comparative.options import Options
from analyses.outputs.notes import Notes
from analyses.outputs.sheet import Sheet
from analyses.plan.models import Measure


class Interactions:
    """Both factors' contrasts give the same interaction, so each is recorded but only the first is shown."""

    def __init__(self, options: Options, sheet: Sheet) -> None:
        self.options, self.sheet = options, sheet
        self.lines: list[Line] = []
        self.notes = Notes()
        self.found: set[str] = set()
        """The outcomes whose interaction is significant, by the rule of `pairwise`."""
        self._shown: dict[str, str] = {}

    def add(self, contrast: Contrast, response: Response) -> None:
        options, sample = self.options, response.sample
        for factor in contrast.other_factors(sample):
            label = sample.data.plan.design.factors[factor].label or factor
            estimator = Estimator(contrast, response, Split(factor, label, sample.arms(factor)))
            analysis = Analysis(options, contrast, response, self.sheet)
            leading = self._shown.setdefault(response.name, contrast.factor) == contrast.factor
            for visit, measure, model in product(analysis.visits, options.measures, options.models):
                test = estimator.interaction(model, measure, visit)
                key = analysis.key(Place(0, visit)).but(model=str(model))
                self.sheet.record(key, **{f"{measure}_factorial_p": test.p})
                record_estimate(f"{measure}_factorial", test.estimate, options.confidence, key, self.sheet)
                if leading:
                    self._line(analysis, visit, measure, model, test)

    def _line(self, analysis: Analysis, visit: int, measure: Measure, model: str, test: Interaction) -> None:
        options, scale = self.options, SCALES[measure]
        decides = (measure, model) == (options.measures[0], options.models[-1])
        if decides and test.p is not None and test.p < 1 - options.confidence:
            self.found.add(analysis.response.name)
        what = f"{scale.label}: {'ratio' if scale.ratio else 'difference'} between the other factor's levels"
        estimate = "" if test.levels > 2 else analysis.shown(test.estimate, measure)
        note = account(test.source, analysis.response.sample) if test.source else f"Not estimable: {test.reason}."
        cells = [analysis.label(visit), analysis.contrast.title, what, model_label(analysis.plan, model)]
        self.lines.append(Line(cells=[*cells, estimate, numbers("{p}", test.p)], marks={4: self.notes.mark(note)}))

    def show(self) -> None:
        columns = [Heading(label=label, text=True) for label in ("Outcome", "Comparison", "Measure", "Model")]
        columns += [Heading(label=f"Interaction ({self.options.confidence * 100:g}% CI)"), Heading(label="p")]
        if self.lines:
            title = "Interaction of the two factors"
            self.sheet.show(Table(title=title, columns=columns, lines=self.lines, notes=self.notes.by_mark))
