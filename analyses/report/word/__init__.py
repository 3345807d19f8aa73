"""The report as a Word document, whose text and tables can be edited and pasted elsewhere.

python-docx holds the package: its parts, pictures and properties. What the parts say comes from templates, because
python-docx has no fields or bookmarks, and is slow to fill a table cell by cell.
"""

import io

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part, XmlPart
from docx.package import Package

from analyses.report.document.marks import Mark, facts, footer, notices
from analyses.report.document.outline import outline
from analyses.report.office import dated, legible, reproducible
from analyses.report.word.markup import render
from analyses.report.word.pages import Pages
from analyses.report.word.pictures import Pictures
from analyses.results import Results

_LONGEST_PROPERTY = 255
_ACCOMPANYING = {
    "styles": (CONTENT_TYPE.WML_STYLES, RELATIONSHIP_TYPE.STYLES),
    "settings": (CONTENT_TYPE.WML_SETTINGS, RELATIONSHIP_TYPE.SETTINGS),
    "header": (CONTENT_TYPE.WML_HEADER, RELATIONSHIP_TYPE.HEADER),
    "footer": (CONTENT_TYPE.WML_FOOTER, RELATIONSHIP_TYPE.FOOTER),
}
"""By the name of each part's template, which is also how the document refers to it."""


def word(results: Results) -> bytes:
    """The same results always give the same bytes."""
    package, mark = Package(), Mark.of(results)
    pictures = Pictures(package)
    context = {
        "results": results,
        "mark": mark,
        "facts": facts(results),
        "notices": notices(results),
        "footer": footer(results),
        "pages": Pages(outline(results)),
        "pictures": pictures,
    }
    document = _part(package, "document", CONTENT_TYPE.WML_DOCUMENT_MAIN, context)
    package.relate_to(document, RELATIONSHIP_TYPE.OFFICE_DOCUMENT)
    for name, (content_type, relationship) in _ACCOMPANYING.items():
        document.load_rel(relationship, _part(package, name, content_type, context), name)
    for name, picture in pictures.parts.items():
        document.load_rel(RELATIONSHIP_TYPE.IMAGE, picture, name)
    _describe(package, results, mark)
    archive = io.BytesIO()
    package.save(archive)
    return reproducible(archive)


def _part(package: Package, name: str, content_type: str, context: dict[str, object]) -> Part:
    xml = render(f"{name}.xml", context).encode()
    part: Part = XmlPart.load(PackURI(f"/word/{name}.xml"), content_type, xml, package)
    return part


def _describe(package: Package, results: Results, mark: Mark) -> None:
    properties = package.core_properties
    properties.title = legible(f"{mark.word} report: {results.title}")[:_LONGEST_PROPERTY]
    properties.last_modified_by = ""
    properties.language = "en-GB"
    properties.created = properties.modified = dated(results)
