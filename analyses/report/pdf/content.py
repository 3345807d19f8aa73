"""A report as the JSON that `report.typ` sets."""

from dataclasses import asdict
from itertools import groupby

from analyses.display.blocks import Block, Chart, Flow, Forest, Paragraph, Table
from analyses.report.document import fitting, marks
from analyses.report.document.outline import outline
from analyses.report.figures import image
from analyses.report.pdf.tables import Json, needs_landscape, printable, tables
from analyses.results import OutputResult, Results, SectionResult

_FLOW_SCALE = 0.7
"""Brings a diagram's lettering down to the size of the text."""
_LEAST_FLOW_SCALE = 0.45


def content(results: Results) -> Json:
    parts = outline(results)
    mark = marks.Mark.of(results)
    anchors = {output.id: f"output-{place}" for place, output in enumerate(parts.outputs)}
    body = [each for section in parts.sections for each in _section(section, anchors)]
    appendices = [each for section in parts.appendices for each in _section(section, anchors, appendix=True)]
    return {
        "title": printable(results.title),
        "mark": asdict(mark) | {"label": mark.label},
        "facts": [[printable(term), printable(fact)] for term, fact in marks.facts(results)],
        "notices": marks.notices(results),
        "warnings": [printable(warning) for warning in results.warnings],
        "footer": marks.footer(results),
        "margin": fitting.MARGIN,
        "front": _runs([_output(output, anchors) | {"level": 1} for output in parts.front]),
        "body": _runs(body),
        "appendices": _runs(appendices),
    }


def _runs(outputs: list[Json]) -> list[Json]:
    """Neighbours that lie the same way share pages."""
    runs = groupby(outputs, key=lambda output: output["landscape"])
    return [{"landscape": landscape, "outputs": list(run)} for landscape, run in runs]


def _section(section: SectionResult, anchors: dict[str, str], appendix: bool = False) -> list[Json]:
    """The heading travels with the first output, so that it is never left behind when the page turns."""
    outputs = [_output(output, anchors) | {"listed": not appendix} for output in section.outputs]
    heading = {"number": section.number, "title": printable(section.title)}
    if appendix and section.number:
        heading = {"number": "", "title": f"Appendix {section.number}. {section.title}"}
    return [output | {"section": None if place else heading} for place, output in enumerate(outputs)]


def _output(output: OutputResult, anchors: dict[str, str]) -> Json:
    landscape = any(map(_is_wide, output.blocks))
    return {
        "anchor": anchors[output.id],
        "level": 2,
        "listed": True,
        "section": None,
        "number": output.number,
        "title": printable(output.title) + (" (withheld)" if output.withheld else ""),
        "byline": printable(marks.byline(output)),
        "notes": [printable(note) for note in output.notes],
        "landscape": landscape,
        "blocks": _paired([each for block in output.blocks for each in _block(block, output, landscape, anchors)]),
    }


def _is_wide(block: Block) -> bool:
    if isinstance(block, Flow):
        return block.width * _LEAST_FLOW_SCALE > fitting.PORTRAIT and block.width > block.height
    return isinstance(block, Table | Forest) and needs_landscape(block)


def _block(block: Block, output: OutputResult, landscape: bool, anchors: dict[str, str]) -> list[Json]:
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
