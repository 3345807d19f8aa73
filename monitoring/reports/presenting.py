"""Setting people's words beside stored results. They become ordinary blocks, so every format shows them."""

from collections.abc import Sequence
from typing import NamedTuple

from analyses.display.blocks import Block, Paragraph
from analyses.results import OutputResult, Results, SectionResult

WHOLE_REPORT = ""


class Remark(NamedTuple):
    output: str
    """An output's id, or `WHOLE_REPORT`."""
    signed: str
    text: str


def with_commentary(results: Results, remarks: Sequence[Remark]) -> Results:
    """Adds no row, so `results.csv` is as the engine made it."""
    sections = [
        section.model_copy(update={"outputs": [_commented(output, remarks) for output in section.outputs]})
        for section in results.sections
    ]
    if blocks := _paragraphs(remarks, WHOLE_REPORT):
        # No output in a plan can have an id with a full stop.
        whole = OutputResult(
            id="report.commentary",
            number="",
            kind="commentary",
            title="On the report as a whole",
            population="",
            rows=[],
            blocks=blocks,
        )
        sections.insert(0, SectionResult(number="", title="Commentary", outputs=[whole]))
    return results.model_copy(update={"sections": sections})


def _commented(output: OutputResult, remarks: Sequence[Remark]) -> OutputResult:
    return output.model_copy(update={"blocks": [*_paragraphs(remarks, output.id), *output.blocks]})


def _paragraphs(remarks: Sequence[Remark], output: str) -> list[Block]:
    return [
        Paragraph(text=line)
        for remark in remarks
        if remark.output == output
        for line in f"Commentary by {remark.signed}: {remark.text}".splitlines()
        if line.strip()
    ]
