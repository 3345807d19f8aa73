"""A report as the JSON that `report.typ` sets."""

from dataclasses import asdict
from itertools import groupby

from analyses.display.blocks import Block, Chart, Flow, Forest, Paragraph, Table
from analyses.report.document import fitting, marks
from analyses.report.document.outline import outline, supporting_id
from analyses.report.document.turning import turns
from analyses.report.figures import image
from analyses.report.pdf.tables import Anchor, Json, needs_landscape, printable, tables
from analyses.results import OutputResult, Results, SectionResult

_FLOW_SCALE = 0.7
"""Brings a diagram's lettering down to the size of the text."""
_LEAST_FLOW_SCALE = 0.45


def content(results: Results) -> Json:
    parts = outline(results)
    mark = marks.Mark.of(results)
    anchors = {each.id: Anchor(f"output-{place}", each.number) for place, each in enumerate(parts.outputs)}
    body = [each for section in parts.sections for each in _section(section, anchors)]
    appendices = [each for section in parts.appendices for each in _section(section, anchors, appendix=True)]
    return {
        "title": printable(results.title),
        "mark": asdict(mark) | {"label": mark.label, "colour": mark.colour},
        "facts": [[printable(term), printable(fact)] for term, fact in marks.facts(results)],
        "notices": marks.notices(results),
        "warnings": [printable(warning) for warning in results.warnings],
        "footer": marks.footer(results),
        "entries": len(parts.sections) + len(results.outputs),
        "margin": fitting.MARGIN,
        "front": _runs([each for output in parts.front for each in _stretches(output, anchors, level=1)]),
        "body": _runs(body),
        "appendices": _runs(appendices),
    }


def _runs(stretches: list[Json]) -> list[Json]:
    """Neighbours that lie the same way share pages."""
    runs = groupby(stretches, key=lambda stretch: stretch["landscape"])
    return [{"landscape": landscape, "stretches": list(run)} for landscape, run in runs]


def _section(section: SectionResult, anchors: dict[str, Anchor], appendix: bool = False) -> list[Json]:
    """The heading travels with the first output, so that it is never left behind when the page turns."""
    stretches = [each for output in section.outputs for each in _stretches(output, anchors, listed=not appendix)]
    heading = {"number": section.number, "title": printable(section.title)}
    if appendix and section.number:
        heading = {"number": "", "title": f"Appendix {section.number}. {section.title}"}
    return [stretch | {"section": None if place else heading} for place, stretch in enumerate(stretches)]


def _stretches(output: OutputResult, anchors: dict[str, Anchor], level: int = 2, listed: bool = True) -> list[Json]:
    """An output in as many stretches as it has turns of the page."""
    opening = {
        "anchor": anchors[output.id].label,
        "level": level,
        "listed": listed,
        "number": output.number,
        "title": printable(marks.listed_title(output)),
        "byline": printable(marks.byline(output)),
        "notes": [printable(note) for note in output.notes],
    }
    turned = turns(output.blocks, _is_wide) or [(False, [])]
    return [
        {
            "section": None,
            "opening": None if place else opening,
            "closes": place + 1 == len(turned),
            "landscape": landscape,
            "blocks": _blocks(blocks, output, landscape, anchors),
        }
        for place, (landscape, blocks) in enumerate(turned)
    ]


def _is_wide(block: Block) -> bool:
    if isinstance(block, Flow):
        return block.width * _LEAST_FLOW_SCALE > fitting.PORTRAIT and block.width > block.height
    return isinstance(block, Table | Forest) and needs_landscape(block)


def _blocks(blocks: list[Block], output: OutputResult, landscape: bool, anchors: dict[str, Anchor]) -> list[Json]:
    """The pointer to the appendix joins the footnotes before it, so that it never has a page to itself."""
    laid = [each for block in blocks for each in _block(block, output, landscape, anchors)]
    points = blocks and isinstance(blocks[-1], Paragraph) and blocks[-1].link == supporting_id(output)
    if points and len(laid) > 1 and "footnotes" in laid[-2]:
        pointer = laid.pop()
        laid[-1]["pointer"] = pointer
    return _paired(laid)


def _block(block: Block, output: OutputResult, landscape: bool, anchors: dict[str, Anchor]) -> list[Json]:
    if isinstance(block, Table | Forest):
        return tables(block, landscape, anchors)
    if isinstance(block, Paragraph):
        text = printable(block.text)
        return [{"type": "paragraph", "text": text, "caution": block.caution, "link": anchors.get(block.link)}]
    return [_figure(block, output)]


def _figure(block: Chart | Flow, output: OutputResult) -> Json:
    return {
        "type": "figure",
        "title": printable(block.title),
        "description": printable(block.title or output.title),
        "svg": image(block, "svg").decode(),
        "widest": block.width * _FLOW_SCALE if isinstance(block, Flow) else fitting.PORTRAIT,
        "small": isinstance(block, Chart) and block.small,
        "footnotes": [printable(footnote) for footnote in block.footnotes],
    }


def _paired(blocks: list[Json]) -> list[Json]:
    """Small charts stand two abreast."""
    laid: list[Json] = []
    for small, group in groupby(blocks, key=lambda block: block.get("small", False)):
        run = list(group)
        laid += [{"type": "pair", "figures": run[at : at + 2]} for at in range(0, len(run), 2)] if small else run
    return laid
