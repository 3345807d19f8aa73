"""Renders the templates of a Word file's XML, in which every value is escaped and made legible."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from analyses.report import palette
from analyses.report.document import fitting, marks
from analyses.report.office import legible
from analyses.report.word import tables

_TEXT = '<w:t xml:space="preserve">'
_BREAKS = {ord("\n"): f"</w:t><w:br/>{_TEXT}", ord("\t"): f"</w:t><w:tab/>{_TEXT}"}


def render(template: str, context: dict[str, object]) -> str:
    return _environment().get_template(template).render(context)


def _text(value: object) -> Markup:
    """A run's content. Word shows a line break or tab only if it is an element."""
    return Markup(f"{_TEXT}{str(escape(legible(str(value)))).translate(_BREAKS)}</w:t>")


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("analyses.report.word"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: legible(value) if type(value) is str else value,
    )
    environment.globals.update(fitting=fitting, marks=marks, palette=palette, tables=tables)
    environment.filters.update(
        text=_text,
        byline=marks.byline,
        thousands="{:,}".format,
        rgb=lambda colour: colour.removeprefix("#").upper(),
        half_points=lambda points: round(points * 2),
        twips=lambda points: round(points * 20),
        emus=lambda points: round(points * 12700),
    )
    return environment
