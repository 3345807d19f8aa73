"""Effects within subgroups, with the test of each interaction, as a forest plot."""

from itertools import product

from analyses.estimation.account import notes_on
from analyses.estimation.strata import Place, Split
from analyses.outputs.comparative.analysis import Analysis, Estimated, model_label
from analyses.outputs.comparative.findings import Plotted, forest_block
from analyses.plan.models import Measure

_CONVENTION = (
    "A subgroup's effects come from one model with its interaction, which is tested jointly, by a Wald test on the "
    "measure's own scale."
)


def show_subgroups(whole: Analysis, overall: dict[tuple[int, Measure, str], Estimated]) -> None:
    options, sample = whole.options, whole.response.sample
    splits = [Split(str(name), sample.variable(name).label, sample.levels(name)) for name in options.subgroups]
    parts = [Analysis(options, whole.contrast, whole.response, whole.sheet, split) for split in splits]
    for visit, measure, model in product(whole.visits, options.measures, options.models) if parts else ():
        found = [each for part in parts for each in _levels(part, model, measure, visit)]
        found.append(overall[visit, measure, model])
        accounts = notes_on([each.effect for each in found], sample)
        plotted = [
            Plotted(finding.part if finding.subgroup else "Overall", finding, finding.heading, account=account)
            for (_, finding), account in zip(found, accounts, strict=True)
        ]
        title = f"{whole.label(visit)} by subgroup. {whole.contrast.title}. {model_label(whole.plan, model)}"
        whole.sheet.show(forest_block(title, measure, plotted))
        whole.sheet.follows(_CONVENTION)


def _levels(part: Analysis, model: str, measure: Measure, visit: int) -> list[Estimated]:
    options, split = part.options, part.split
    assert split
    p, note = None, ""
    if split.levels.labels and (options.p_values if options.interaction_tests is None else options.interaction_tests):
        test = part.estimator.interaction(model, measure, visit)
        key = part.key(Place(0, visit)).but(subgroup=split.name, model=str(model))
        part.sheet.record(key, **{f"{measure}_interaction_p": (p := test.p)})
        if p is None:
            note = f"The interaction is not estimable: {test.reason}."
        elif test.levels < len(split.levels.labels):
            note = f"The test is of the {test.levels} levels that have an estimate from one model."
    return [part.estimate(model, measure, Place(level, visit), p, note) for level in range(len(split.levels.labels))]
