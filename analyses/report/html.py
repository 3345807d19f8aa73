"""The report as HTML: a fragment for the web application, and a file that needs nothing else."""

import base64
import hashlib
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from analyses.display import lettering
from analyses.display.blocks import Chart, Line
from analyses.display.dates import long_date
from analyses.display.flow import arrowhead
from analyses.display.forest import Scale
from analyses.display.plotted import numbers_for
from analyses.report.charts import figure
from analyses.report.document import fitting, marks
from analyses.report.palette import colour, tint
from analyses.results import Results

ASSETS = Path(__file__).parent / "assets"
SCRIPTS = ("text.js", "tables.js", "listings.js", "search.js", "contents.js", "report.js")
"""In `ASSETS`. Each may use those before it."""

_TABLE, _FIGURE = {"csv": "CSV", "xlsx": "Excel"}, {"svg": "SVG", "png": "PNG"}
_FILES = {"table": _TABLE, "chart": _FIGURE, "flow": _FIGURE, "forest": _FIGURE | _TABLE, "paragraph": {}}
_LONG = 12
"""A table with more lines than this keeps its headings in view, and can be sorted."""


def body(results: Results, downloads: str | None = None) -> str:
    """Runs no inline script. Its page loads `report.css`, then `plotly.min.js` if `has_charts`, then `SCRIPTS`.

    With `downloads`, each table and figure links to its files, at `<downloads><output id>/<block's place>.<ending>`.
    """
    return _render("body.html", results=results, downloads=downloads, numbers=_numbers(results))


def front(results: Results) -> str:
    """The summary or dashboard alone, for another page. Its links are to parts of `body`."""
    return _render("front.html", results=results, downloads=None, numbers=_numbers(results))


def standalone(results: Results) -> str:
    """Its content security policy lets it run its own scripts and reach nothing."""
    files = ([_plotly_script()] if has_charts(results) else []) + [ASSETS / name for name in SCRIPTS]
    scripts = [file.read_text(encoding="utf-8") for file in files]
    return _render(
        "standalone.html",
        results=results,
        body=Markup(body(results)),
        style=Markup((ASSETS / "report.css").read_text(encoding="utf-8")),
        scripts=[Markup(script) for script in scripts],
        hashes=[base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() for script in scripts],
    )


def has_charts(results: Results) -> bool:
    return any(isinstance(block, Chart) for output in results.front + results.outputs for block in output.blocks)


def _numbers(results: Results) -> dict[str, str]:
    """What a link calls each output, by its id."""
    return {output.id: output.number or output.title for output in results.front + results.outputs}


def _plotly_script() -> Path:
    """Found without importing plotly, which is slow."""
    package = find_spec("plotly")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("Charts need the plotly package, which is not installed.")
    return Path(package.origin).parent / "package_data" / "plotly.min.js"


def _line_classes(line: Line, subheading: bool) -> str:
    roles = {
        f"indent-{line.indent}": line.indent,
        "strong": line.strong,
        "leads": line.leads,
        "subheading": subheading,
        "pinned": line.pinned,
        "differs": line.change,
    }
    return " ".join(f"report-{role}" for role, applies in roles.items() if applies)


def _render(template: str, **context: object) -> str:
    return _environment().get_template(template).render(context)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("analyses.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(lettering=lettering, marks=marks, files=_FILES, long=_LONG)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters.update(
        arrowhead=arrowhead,
        colour=colour,
        tint=tint,
        figure=figure,
        forest_scale=Scale.of,
        percent="{:.2%}".format,
        spans=fitting.spans,
        reach=fitting.reach,
        long_date=long_date,
        thousands="{:,}".format,
        numbers_for=numbers_for,
        line_classes=_line_classes,
    )
    return environment
