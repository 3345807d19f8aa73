"""The report as a Word document, whose text and tables can be edited and pasted elsewhere.

python-docx holds the package: its parts, pictures and properties. What the parts say comes from templates, because
python-docx has no fields or bookmarks, and is slow to fill a table cell by cell.
"""

import io

from docx import Document as new_document
from docx.document import Document
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.xmlchemy import BaseOxmlElement

from analyses.report.document.marks import Mark, facts, footer, notices
from analyses.report.document.outline import outline
from analyses.report.office import dated, legible, reproducible
from analyses.report.word.markup import render
from analyses.report.word.pages import bookmarks, contents, stretches
from analyses.report.word.pictures import Pictures
from analyses.results import Results

_LONGEST_PROPERTY = 255
_NEEDED = {
    RELATIONSHIP_TYPE.OFFICE_DOCUMENT,
    RELATIONSHIP_TYPE.CORE_PROPERTIES,
    RELATIONSHIP_TYPE.STYLES,
    RELATIONSHIP_TYPE.SETTINGS,
}


def word(results: Results) -> bytes:
    """The same results always give the same bytes."""
    mark, parts = Mark.of(results), outline(results)
    document = _blank()
    header, header_id = document.part.add_header_part()
    foot, footer_id = document.part.add_footer_part()
    _fill(document.styles.element, render("styles.xml"))
    _fill(document.settings.element, render("settings.xml"))
    _fill(header.element, render("header.xml", mark=mark))
    _fill(foot.element, render("footer.xml", text=footer(results)))
    body = render(
        "body.xml",
        results=results,
        mark=mark,
        facts=facts(results),
        notices=notices(results),
        contents=contents(parts),
        stretches=stretches(parts),
        bookmarks=bookmarks(parts),
        pictures=Pictures(document.part),
        header_id=header_id,
        footer_id=footer_id,
    )
    _fill(document.element, body)
    _describe(document, results, mark)
    archive = io.BytesIO()
    document.save(archive)
    return reproducible(archive)


def _blank() -> Document:
    """Without the thumbnail, the word counts and the second set of styles that python-docx's own template brings."""
    document = new_document()
    for relationships in (document.part.package.rels, document.part.rels):
        for key in [key for key, each in relationships.items() if each.reltype not in _NEEDED]:
            del relationships[key]
    return document


def _fill(element: BaseOxmlElement, xml: str) -> None:
    element[:] = parse_xml(xml)


def _describe(document: Document, results: Results, mark: Mark) -> None:
    properties = document.core_properties
    properties.title = legible(f"{mark.word} report: {results.title}")[:_LONGEST_PROPERTY]
    properties.author = properties.comments = ""
    properties.language = "en-GB"
    properties.created = properties.modified = dated(results)
