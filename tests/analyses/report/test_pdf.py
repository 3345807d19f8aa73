import io
import re

import pytest
from pypdf import PdfReader

from analyses.blinding import View
from analyses.display.blocks import Axis, Chart, Forest, ForestLine, Heading, Interval, Line, Paragraph, Series, Table
from analyses.display.numbers import numbers, out_of
from analyses.report.pdf import pdf


def pages(results):
    return PdfReader(io.BytesIO(pdf(results))).pages


def words(page):
    return " ".join(page.extract_text().split())


def table(rows, columns, **options):
    headings = [Heading(label="Site"), *(Heading(label=f"Visit{place}") for place in range(columns))]
    lines = [Line(cells=[f"Row{row}", *(out_of(place, 100 + row) for place in range(columns))]) for row in range(rows)]
    return Table(columns=headings, lines=lines, **options)


def chart(label):
    return Chart(
        title=label, x=Axis(title=label, scale="category"), y=Axis(), series=[Series(mark="bars", x=[label], y=[3])]
    )


@pytest.mark.parametrize(
    ("view", "final", "mark"),
    [
        (View.OPEN, False, "OPEN"),
        (View.DUMMY, False, "DUMMY"),
        (View.CODED, False, "CLOSED"),
        (View.UNBLINDED, False, "CLOSED"),
        (View.UNBLINDED, True, "FINAL"),
    ],
)
def test_every_page_is_marked_and_numbered(results_of, view, final, mark):
    found = [words(page) for page in pages(results_of(table(40, 12), view=view, final=final))]
    for number, page in enumerate(found, 1):
        assert set(re.findall(r"([A-Z]+) REPORT", page)) == {mark}
        assert f"Page {number} of {len(found)}" in page


def test_a_long_table_repeats_its_heading_and_title(results_of):
    found = [text for page in pages(results_of(table(120, 2))) if "Row" in (text := words(page))]
    assert len(found) > 2
    assert all("Site Visit0 Visit1" in page for page in found)
    assert ["1.1 Primary outcome (continued)" in page for page in found] == [False] + [True] * (len(found) - 1)
    assert re.findall(r"Row(\d+)", " ".join(found)) == [str(row) for row in range(120)]


def test_a_wide_table_turns_the_page_and_keeps_every_cell_on_it(results_of):
    wide = table(2, 45)
    turned = [page for page in pages(results_of(wide)) if page.mediabox.width > page.mediabox.height]
    text = " ".join(map(words, turned))
    assert all(str(cell) in text for line in wide.lines for cell in line.cells)
    assert text.count("Row1") == text.count("Part ") > 1


def test_the_contents_give_the_right_pages_and_lead_to_them(results_of):
    found = pages(results_of(table(70, 2), table(1, 1, folded=True, title="Detail")))
    (place,) = [place for place, page in enumerate(found, 1) if "Detail" in words(page)]
    assert re.search(rf"Appendix A\.\D+{place} ", words(found[1]))
    assert len(found[1]["/Annots"]) >= 4
    assert "Supporting tables are in Appendix A1.1." in words(found[place - 2])


@pytest.mark.parametrize("label", ['#read("/a") $x_1$ *b* <c> @d', "= a -- 'b' // c \\ [d] `e`", "Ménière ≥ 5 µg, Жук"])
def test_text_stays_text(results_of, label):
    columns = [Heading(label=label), Heading(label=label, span=label)]
    line = ForestLine(cells=[label, "2"], interval=Interval(value=2, lower=0.5, upper=None))
    forest = Forest(columns=columns, lines=[line], x=Axis(title=label, scale="log"), null=1, favours=(label, label))
    results = results_of(Paragraph(text=label + "\0"), chart(label), forest, label=label, warnings=[label])
    title, _, body, _ = map(words, pages(results))
    assert title.count(label) >= 2
    assert body.count(label) >= 8


def test_it_shows_the_summary_what_changed_and_provenance(results_of):
    line = Line(cells=["Deaths", numbers("{}", 12)], previous={1: numbers("{}", 7)}, change="changed", link="primary")
    results = results_of(plan_fingerprint="0123456789abcdef" * 4, provenance={"Extract": "3"})
    (output,) = results.outputs
    output.making, output.sap_section, output.prespecified = [("Model", "Logistic")], "6.2", False
    blocks = [
        Table(columns=[Heading(label=""), Heading(label="Now")], lines=[line]),
        Paragraph(text="See", link="gone"),
    ]
    results.front = [output.model_copy(update={"id": "front", "number": "", "title": "Summary", "blocks": blocks})]
    title, front, _, body, appendix = map(words, pages(results))
    assert "Extract 3" in title
    assert "Deaths §1.1 CHANGED 12 previously 7" in front
    assert "SAP 6.2 · Not prespecified" in body
    assert "Model Logistic" in appendix
    assert "Quartiles are type 2." in appendix
    assert results.plan_fingerprint in appendix


def test_the_same_results_give_the_same_bytes_with_no_date(results_of):
    results = results_of(chart("Arm"), table(2, 2))
    first = pdf(results)
    assert first == pdf(results)
    assert PdfReader(io.BytesIO(first)).metadata.creation_date is None


def test_a_row_or_notes_taller_than_a_page_run_on(results_of):
    story = " ".join(f"word{place}" for place in range(1500))
    columns = [Heading(label="Id"), Heading(label="Story", text=True)]
    found = pages(results_of(Table(columns=columns, lines=[Line(cells=["1", story])], footnotes=[story])))
    counts = [len(re.findall(r"word\d+", words(page))) for page in found]
    assert sum(counts) == 3000
    assert max(counts) < 1500
