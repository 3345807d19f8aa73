"""The report as HTML: a fragment for the web application, and a file that needs nothing else."""

import base64
import hashlib
from functools import cache
from importlib.util import find_spec
from itertools import groupby, takewhile
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from analyses.blinding import DUMMY_NOTICE
from analyses.display import lettering
from analyses.display.blocks import Chart, Heading, Line
from analyses.display.dates import long_date
from analyses.display.flow import arrowhead
from analyses.display.forest import Scale
from analyses.report.charts import figure
from analyses.report.palette import colour, tint
from analyses.results import OutputResult, Results

ASSETS = Path(__file__).parent / "assets"


def body(results: Results) -> str:
    """Runs no inline script. Its page loads `report.css`, then `plotly.min.js` if `has_charts`, then `report.js`."""
    return _render("body.html", results=results)


def output_html(output: OutputResult) -> str:
    return _render("output.html", output=output)


def standalone(results: Results) -> str:
    """Its content security policy lets it run its own scripts and reach nothing."""
    files = [_plotly_script(), ASSETS / "report.js"] if has_charts(results) else [ASSETS / "report.js"]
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
    return any(isinstance(block, Chart) for output in results.outputs for block in output.blocks)


def _plotly_script() -> Path:
    """Found without importing plotly, which is slow."""
    package = find_spec("plotly")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("Charts need the plotly package, which is not installed.")
    return Path(package.origin).parent / "package_data" / "plotly.min.js"


def _spans(columns: list[Heading]) -> list[tuple[str, int]]:
    """The upper row of headings, as each one's text and the number of columns under it."""
    return [(span, len(list(under))) for span, under in groupby(columns, key=lambda column: column.span)]


def _reach(line: Line) -> int:
    """How many columns a line's first cell takes: one that leads a topic runs on over the blanks beside it."""
    blank = takewhile(lambda place: line.cells[place] == "" and place not in line.marks, range(1, len(line.cells)))
    return 1 + len(list(blank)) if line.leads else 1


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
    environment.globals["lettering"] = lettering
    environment.globals["dummy_notice"] = DUMMY_NOTICE
    environment.filters.update(
        arrowhead=arrowhead,
        colour=colour,
        tint=tint,
        figure=figure,
        forest_scale=Scale.of,
        percent="{:.2%}".format,
        spans=_spans,
        reach=_reach,
        long_date=long_date,
        thousands="{:,}".format,
        output_html=lambda output: Markup(output_html(output)),
    )
    return environment
