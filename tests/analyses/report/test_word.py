import io
import re
from datetime import date
from zipfile import ZipFile

import docx
import pytest
from docx.oxml.ns import qn

from analyses.blinding import View
from analyses.display.blocks import Axis, Chart, Forest, ForestLine, Heading, Interval, Line, Paragraph, Series, Table
from analyses.display.flow import Card, Item, Stage, lay_out
from analyses.display.numbers import out_of
from analyses.report.word import word

COLUMNS = [Heading(label="Outcome"), Heading(label="A", span="Arms", n=1295), Heading(label="B", span="Arms")]
TABLE = Table(
    columns=COLUMNS,
    lines=[
        Line(cells=["Safety"]),
        Line(cells=["Death", out_of(1, 2), "–"], marks={1: "a"}, previous={2: "3"}, change="new", link="primary"),
    ],
    notes={"a": "Exact."},
)
WIDE = Table(columns=[Heading(label="Site")] * 30, lines=[Line(cells=["All", *[out_of(100, 900)] * 29])])
CHART = Chart(
    x=Axis(title="Month", scale="category"), y=Axis(title="Recruited"), series=[Series(mark="bars", x=["May"], y=[3])]
)
FOREST = Forest(
    columns=COLUMNS,
    lines=[ForestLine(cells=["Death", "1", "2"], interval=Interval(value=2, lower=0.5, upper=None))],
    x=Axis(title="Risk ratio", scale="log"),
    null=1,
)


def opened(results):
    return docx.Document(io.BytesIO(word(results)))


def test_a_table_is_a_real_one_with_repeating_headings_and_raised_letters(results_of):
    table = opened(results_of(TABLE)).tables[0]
    assert table.style.name == "Report Table"
    assert [[cell.text for cell in row.cells] for row in table.rows] == [
        ["", "Arms", "Arms"],
        ["Outcome", "A\nn\xa0=\xa01,295", "B"],
        ["Safety"] * 3,
        ["Death (new)", "1/2 (50.0%)a", "–\npreviously 3"],
    ]
    assert [bool(row._tr.xpath("w:trPr/w:tblHeader")) for row in table.rows] == [True, True, False, False]
    assert table.cell(3, 1).paragraphs[0].runs[-1].style.font.superscript


def test_the_summary_comes_before_contents_that_lead_to_every_heading(results_of):
    results = results_of(TABLE, Paragraph(text="Elsewhere", link="absent"))
    results.front = [results.outputs[0].model_copy(update={"id": "summary", "number": "", "title": "Summary"})]
    document = opened(results)
    styled = [(each.style.name, each.text.strip()) for each in document.paragraphs]
    assert styled.index(("Heading 1", "Summary")) < styled.index(("TOC Heading", "Contents"))
    headings = [text for style, text in styled if style in ("Heading 1", "Heading 2")]
    assert headings == [text for style, text in styled if style.startswith("toc")]
    assert len(headings) == 4
    body = document.element
    assert body.xpath("//w:instrText")[0].text.split()[0] == "TOC"
    assert set(body.xpath("//w:hyperlink/@w:anchor")) <= set(body.xpath("//w:bookmarkStart/@w:name"))
    assert set(body.xpath("//w:pStyle/@w:val|//w:rStyle/@w:val")) <= {style.style_id for style in document.styles}


@pytest.mark.parametrize(
    ("changes", "mark"),
    [
        ({"view": View.OPEN}, "OPEN"),
        ({"view": View.CODED}, "CLOSED"),
        ({"view": View.DUMMY}, "DUMMY"),
        ({"view": View.UNBLINDED, "final": True}, "FINAL"),
    ],
)
def test_every_page_is_marked_and_numbered(results_of, changes, mark):
    for section in opened(results_of(WIDE, **changes)).sections:
        assert section.header.paragraphs[0].text.startswith(f"{mark} REPORT")
        assert ("Dummy allocation" in section.header._element.xml) == (mark == "DUMMY")
        assert " PAGE " in section.footer._element.xml


def test_a_wide_table_turns_the_page_and_stays_within_it(results_of):
    document = opened(results_of(WIDE))
    (turned,) = (section for section in document.sections if section.page_width > section.page_height)
    room = turned.page_width - turned.left_margin - turned.right_margin
    *pieces, _provenance = document.tables
    assert sum(len(piece.columns) - 1 for piece in pieces) == 29
    assert all(sum(column.width for column in piece.columns) == pytest.approx(room, rel=0.001) for piece in pieces)


def test_every_figure_is_there_with_words_for_it(results_of):
    small = CHART.model_copy(update={"small": True})
    flow = lay_out([Stage(Card(["Randomised"], [Item("Withdrew")]))], [])
    document = opened(results_of(CHART, small, small, flow, FOREST))
    *charts, diagram, whisker, axis = document.element.xpath("//wp:docPr/@descr")
    assert charts == ["Chart: Primary outcome. Recruited against Month."] * 3
    assert re.search("Flow diagram.*Randomised.*Withdrew", diagram)
    assert "Death" in whisker
    assert "Risk ratio" in axis
    for picture in document.element.iter(qn("a:blip")):
        assert document.part.related_parts[picture.get(qn("r:embed"))].blob.startswith(b"\x89PNG")


def test_control_characters_are_shown(results_of):
    document = opened(results_of(Paragraph(text=" a\x00b\x1bc\td\r\ne"), label="x\x0b" * 200))
    assert " a␀b␛c\td\ne" in [each.text for each in document.paragraphs]


def test_the_file_tells_nothing_of_who_made_it_or_when(results_of):
    results = results_of(TABLE, CHART, cutoff=date(2024, 3, 1))
    file = word(results)
    assert file == word(results)
    assert {member.date_time for member in ZipFile(io.BytesIO(file)).infolist()} == {(1980, 1, 1, 0, 0, 0)}
    properties = docx.Document(io.BytesIO(file)).core_properties
    assert (properties.author, properties.last_modified_by, properties.comments) == ("", "", "")
    assert properties.created.date() == properties.modified.date() == results.cutoff
    assert properties.title == "Open report: Primary outcome"
