"""Reads the HTML, PDF and Word reports back, and looks in each output's part for all that the results hold."""

import io
import re
import unicodedata
from collections import defaultdict
from datetime import date
from html.parser import HTMLParser

import docx
import pytest
from docx.oxml.ns import qn
from pypdf import PdfReader

from analyses import engine
from analyses.blinding import View
from analyses.display.blocks import Axis, Chart, Forest, ForestLine, Heading, Line, Paragraph, Series, Table
from analyses.display.flow import Card, Item, Stage, lay_out
from analyses.display.numbers import numbers, out_of
from analyses.report.formats import FORMATS
from trialstats.examples.dressing import EXAMPLE

MORE_OUTPUTS = """
      - {id: by-sex, kind: binary, population: followed, outcomes: [infection], measures: [rr], subgroups: [sex]}
      - {id: plot, kind: forest, measure: rr, of: [{output: by-sex, subgroups: true}]}
"""
TITLE = re.compile(r"Output(\d+)Title")
OWN_WORDS = re.compile(r"previously|note|●")
"""What the formats say in their own ways, beside a previous value, a note's letter or an arm."""


class Page(HTMLParser):
    """The text of a page, without its scripts and diagrams."""

    def __init__(self):
        super().__init__()
        self.text, self.skipping = [], []

    def handle_starttag(self, tag, attributes):
        if tag in ("script", "style", "svg"):
            self.skipping.append(tag)

    def handle_endtag(self, tag):
        if self.skipping[-1:] == [tag]:
            self.skipping.pop()

    def handle_data(self, data):
        if not self.skipping:
            self.text.append(data)


def html_text(file):
    page = Page()
    page.feed(file.decode())
    return "".join(page.text)


def pdf_text(file):
    """Without the number that is printed after a link."""
    return re.sub(r"§\d+\.\d+", "", "\n".join(page.extract_text() for page in PdfReader(io.BytesIO(file)).pages))


def word_text(file):
    return "".join(text.text or "" for text in docx.Document(io.BytesIO(file)).element.iter(qn("w:t")))


READERS = {"html": html_text, "pdf": pdf_text, "docx": word_text}


def read(results, ending):
    return READERS[ending](FORMATS[ending].render(results))


def squeezed(text):
    """Without what depends on where lines break, and on the typeface's ligatures."""
    return OWN_WORDS.sub("", re.sub(r"[\s\u00ad\u200b]", "", unicodedata.normalize("NFKC", text)))


def missing(results, text):
    """What an output holds and its part of the text lacks. Each piece of the text may answer for only one."""
    parts = defaultdict(str)
    _, *pieces = TITLE.split(squeezed(text))
    for place, piece in zip(pieces[::2], pieces[1::2], strict=True):
        parts[int(place)] += piece
    lost = []
    for place, output in enumerate(results.front + results.outputs):
        wanted = [output.population, *output.notes, *(each for block in output.blocks for each in passages(block))]
        for passage in sorted(filter(None, map(squeezed, wanted)), key=len, reverse=True):
            if passage not in parts[place]:
                lost.append((output.id, passage))
            parts[place] = parts[place].replace(passage, "|", 1)
    return lost


def passages(block):
    """A row is one passage, so a cell that is dropped, moved or rounded otherwise breaks it."""
    if isinstance(block, Paragraph):
        return [block.text]
    if not isinstance(block, Table | Forest):
        return [block.title, *block.footnotes]
    headings = "".join(column.label + ("" if column.n is None else f"n={column.n:,}") for column in block.columns)
    rows = [
        "".join(
            f"{cell}{line.marks.get(place, '')}{line.previous.get(place, '')}" for place, cell in enumerate(line.cells)
        )
        for line in block.lines
    ]
    return [block.title, headings, *rows, *block.footnotes, *(letter + note for letter, note in block.notes.items())]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder, cutoff = tmp_path_factory.mktemp("trial"), date(2025, 6, 30)
    path, _ = EXAMPLE.write(folder, cutoff)
    plan = engine.load_plan(path.read_text(encoding="utf-8") + MORE_OUTPUTS, path.name)
    results = engine.run(plan, folder, View.UNBLINDED, cutoff)
    for place, output in enumerate(results.front + results.outputs):
        output.title = f"Output {place} Title"
    first_table(results, "baseline").lines[1].previous = {1: numbers("{1}", 61.25)}
    return results


@pytest.fixture(scope="module", params=READERS)
def ending(request):
    return request.param


def first_table(results, id):
    (output,) = (output for output in results.outputs if output.id == id)
    return next(block for block in output.blocks if isinstance(block, Table))


def test_the_plan_gives_every_kind_of_block(results):
    blocks = [block for output in results.outputs for block in output.blocks]
    assert {block.type for block in blocks} == {"table", "forest", "chart", "flow", "paragraph"}
    assert any(getattr(block, "folded", False) for block in blocks)
    assert results.front


def test_each_format_carries_every_number_of_every_output(results, ending):
    assert missing(results, read(results, ending)) == []


def test_a_dropped_table_and_a_dropped_cell_are_noticed(results, ending):
    damaged = results.model_copy(deep=True)
    (safety,) = (output for output in damaged.outputs if output.id == "safety")
    safety.blocks.remove(first_table(damaged, "safety"))
    first_table(damaged, "primary").lines[-1].cells[-1] = ""
    assert {id for id, _ in missing(results, read(damaged, ending))} == {"safety", "primary"}


def test_a_table_too_wide_for_any_page_loses_no_cell(results_of, ending):
    rows = [[out_of(100 * row + column, 9000) for column in range(30)] for row in range(1, 4)]
    columns = [Heading(label=f"Site {column}") for column in range(31)]
    text = squeezed(read(results_of(Table(columns=columns, lines=[Line(cells=["All", *r]) for r in rows])), ending))
    assert [text.count(squeezed(str(cell))) for row in rows for cell in row] == [1] * 90


@pytest.mark.parametrize(
    "label",
    [
        "</w:t></script><b x=\"'>&amp;]]>",
        "#panic() *a* $x^$ \\frac{ @b // {{7*7}}",
        "=SUM(A1) a\x00b\x0bc\x1bd\ufffe",
    ],
)
def test_a_hostile_label_stays_text(results_of, ending, label):
    columns = [Heading(label=label), Heading(label=label, span=label)]
    table = {"title": label, "columns": columns, "footnotes": [label], "notes": {"a": label}}
    blocks = [
        Table(lines=[Line(cells=[label, label])], **table),
        Forest(lines=[ForestLine(cells=[label, label])], x=Axis(title=label), null=0, favours=(label, label), **table),
        Chart(
            title=label,
            x=Axis(title=label, scale="category"),
            y=Axis(),
            series=[Series(mark="bars", name=label, x=[label], y=[3])],
        ),
        lay_out([Stage(Card([label], [Item(label)]))], []),
        Paragraph(text=label),
    ]

    def count(*blocks):
        results = results_of(*blocks, label=label, warnings=[label], sap_version=label, provenance={label: label})
        return squeezed(read(results, ending)).count(squeezed(label.split("\x00")[0]))

    # Eight places in each of the two tables, the chart's title and the paragraph.
    assert count(*blocks) - count() >= 18
