"""A document's parts in order. Appendices are made of ordinary outputs and blocks, so a renderer treats them alike."""

from typing import NamedTuple

from analyses.display.blocks import Block, Flow, Heading, Line, Paragraph, Table
from analyses.report.document import flows, marks
from analyses.results import OutputResult, Results, SectionResult

_LONG_LISTING = 40
"""A listing with more lines than this would fill a page, so it goes to the appendix."""
_SUPPORTING = "A"
_MAKING = "B"


class Outline(NamedTuple):
    front: list[OutputResult]
    """Between the title page and the contents."""
    sections: list[SectionResult]
    appendices: list[SectionResult]
    """Their numbers are letters, or empty. Their outputs are not listed in the contents."""

    @property
    def outputs(self) -> list[OutputResult]:
        return self.front + [output for section in self.sections + self.appendices for output in section.outputs]


def outline(results: Results) -> Outline:
    """Folded tables and long listings move to an appendix, and a paragraph in their place leads to them."""
    everything = results.front + results.outputs
    supporting = [_supporting(output) for output in everything if any(map(_is_detail, output.blocks))]
    making = [_making(output) for output in everything if output.making]
    appendices = [
        SectionResult(number=_SUPPORTING, title="Supporting tables and long listings", outputs=supporting),
        SectionResult(number=_MAKING, title="How each output was made", outputs=making),
        SectionResult(number="", title="About this report", outputs=_about(results)),
    ]
    return Outline(
        [_shortened(output) for output in results.front],
        [
            section.model_copy(update={"outputs": [_shortened(output) for output in section.outputs]})
            for section in results.sections
        ],
        [appendix for appendix in appendices if appendix.outputs],
    )


def supporting_id(output: OutputResult) -> str:
    return f"{output.id}/supporting"


def _is_detail(block: Block) -> bool:
    return isinstance(block, Table) and (block.folded or (block.listing and len(block.lines) > _LONG_LISTING))


def _shortened(output: OutputResult) -> OutputResult:
    blocks = [block for block in output.blocks if not _is_detail(block)]
    if len(blocks) < len(output.blocks):
        moved = _supporting(output)
        what = (
            "Supporting tables are"
            if all(getattr(block, "folded", False) for block in moved.blocks)
            else "The listing is"
        )
        blocks.append(Paragraph(text=f"{what} in Appendix {moved.number or _SUPPORTING}.", link=moved.id))
    paged = [part for block in blocks for part in (flows.pages(block) if isinstance(block, Flow) else [block])]
    return output.model_copy(update={"blocks": paged})


def _supporting(output: OutputResult) -> OutputResult:
    blocks = [block for block in output.blocks if _is_detail(block)]
    number = output.number and _SUPPORTING + output.number
    return output.model_copy(update={"id": supporting_id(output), "number": number, "notes": [], "blocks": blocks})


def _making(output: OutputResult) -> OutputResult:
    number = output.number and _MAKING + output.number
    return _part(f"{output.id}/making", number, output.title, _definitions(output.making))


def _about(results: Results) -> list[OutputResult]:
    parts = [
        _part("/conventions", "", "Conventions", *(Paragraph(text=text) for text in results.conventions)),
        _part("/provenance", "", "Provenance", _definitions([each for each in marks.provenance(results) if each[1]])),
    ]
    return [part for part in parts if part.blocks]


def _definitions(terms: list[tuple[str, str]]) -> Table:
    """Its headings are empty, so it has no header row."""
    columns = [Heading(label=""), Heading(label="", text=True)]
    return Table(columns=columns, lines=[Line(cells=[term, definition]) for term, definition in terms])


def _part(id: str, number: str, title: str, *blocks: Block) -> OutputResult:
    return OutputResult(id=id, number=number, kind="text", title=title, population="", rows=[], blocks=list(blocks))
