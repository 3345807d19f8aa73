"""The order of a Word document's headings and blocks, and which way each page is turned."""

from itertools import groupby
from typing import NamedTuple

from analyses.display.blocks import Block, Chart
from analyses.report.document.marks import listed_title
from analyses.report.document.outline import Outline
from analyses.report.document.turning import turns
from analyses.report.word.tables import is_wide
from analyses.results import OutputResult, SectionResult


class Headline(NamedTuple):
    key: str
    """What a link calls it: for an output, its id."""
    level: int
    number: str
    title: str
    opens: bool = False
    """Whether it starts a page."""


class Passage(NamedTuple):
    """A section's heading, or as much of an output as lies one way. An output's later passages have no headline."""

    headline: Headline | None
    output: OutputResult | None
    landscape: bool
    rows: list[list[Block]]
    """The blocks, with two small charts abreast."""


class Pages:
    def __init__(self, outline: Outline) -> None:
        # The summary has a page to itself.
        front = [each for place, output in enumerate(outline.front) for each in _output(output, 1, opens=place == 1)]
        main = [each for section in outline.sections for each in _section(section, appendix=False)]
        main += [each for section in outline.appendices for each in _section(section, appendix=True)]
        headlines = [passage.headline for passage in front + main if passage.headline]
        self.contents = [headline for headline in headlines if headline.level < 3]
        self.numbers = {headline.key: headline.number for headline in headlines}
        self.bookmarks = {headline.key: number for number, headline in enumerate(headlines, 1)}
        """They are counted, because Word might refuse an output's id as a name."""
        self.stretches: list[tuple[bool, list[Passage]]] = [*_turned(front), (False, []), *_turned(main)]
        """What Word calls sections, and whether each is landscape. The empty one is for the contents."""


def _section(section: SectionResult, appendix: bool) -> list[Passage]:
    passages = [each for output in section.outputs for each in _output(output, 3 if appendix else 2)]
    number = f"Appendix {section.number}" if appendix and section.number else section.number
    headline = Headline(f"/section/{section.number}", 1, number, section.title, opens=appendix)
    return [Passage(headline, None, bool(passages) and passages[0].landscape, []), *passages]


def _output(output: OutputResult, level: int, opens: bool = False) -> list[Passage]:
    headline = Headline(output.id, level, output.number, listed_title(output), opens)
    return [
        Passage(None if place else headline, output, landscape, _rows(blocks))
        for place, (landscape, blocks) in enumerate(turns(output.blocks, is_wide) or [(False, [])])
    ]


def _rows(blocks: list[Block]) -> list[list[Block]]:
    rows = []
    for small, neighbours in groupby(blocks, key=lambda block: isinstance(block, Chart) and block.small):
        run, abreast = list(neighbours), 2 if small else 1
        rows += [run[at : at + abreast] for at in range(0, len(run), abreast)]
    return rows


def _turned(passages: list[Passage]) -> list[tuple[bool, list[Passage]]]:
    return [(landscape, list(alike)) for landscape, alike in groupby(passages, key=lambda each: each.landscape)]
