"""Recruitment, follow-up and the return of forms, each in a sentence."""

from collections.abc import Iterator

from analyses.display.blocks import Paragraph
from analyses.display.numbers import out_of
from analyses.outputs.consort import Consort
from analyses.outputs.consort.steps import split_of
from analyses.overview.lookup import recorded
from analyses.plan.schema import Plan
from analyses.plan.variables import OVERALL
from analyses.results import OutputResult, Results


def first_of(results: Results, kind: str) -> OutputResult | None:
    return next((each for each in results.outputs if each.kind == kind and each.rows and not each.withheld), None)


def recruitment(results: Results) -> Paragraph:
    """The output's own headline, with its forecast."""
    if output := first_of(results, "recruitment"):
        said = [block.text for block in output.blocks if isinstance(block, Paragraph) and not block.caution]
        return Paragraph(text=" ".join(said), link=output.id)
    return Paragraph(text=f"Participants in the extract: {results.participants:,}.")


def follow_up(plan: Plan, results: Results) -> Iterator[Paragraph]:
    if (output := first_of(results, "consort")) and isinstance(flow := plan.output(output.id), Consort):
        counted = [(step, recorded(output, variable=step.id, group=OVERALL)) for step in flow.steps]
        counted = [(step, own) for step, own in counted[split_of(flow.steps) :] if "n" in own]
        if len(counted) > 1:
            ends = [f"{step.name}: {own['n']:,}" for step, own in (counted[0], counted[-1])]
            waiting, left = (sum(own.get(name, 0) for _, own in counted[1:]) for name in ("ongoing", "left"))
            text = (
                f"Follow-up. {'. '.join(ends)}. Between the two, {waiting:,} are ongoing and {left:,} went no further."
            )
            yield Paragraph(text=text, link=output.id)
    if (output := first_of(results, "forms")) and "due" in (own := recorded(output, group=OVERALL)):
        overdue = f"; {own['overdue']:,} overdue" if "overdue" in own else ""
        text = f"Forms received, of those due: {out_of(own['received'], own['due'])}{overdue}."
        yield Paragraph(text=text, link=output.id)
