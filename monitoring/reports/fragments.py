"""An edition's HTML, drawn for its first reader and stored, encrypted, for the rest."""

from collections.abc import Callable
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from django.urls import reverse

import analyses
from analyses.report import html
from analyses.results import Results
from monitoring import storage
from monitoring.reports.edition import Edition

_WITH_CHARTS, _WITHOUT_CHARTS = b"<!-- charts -->", b"<!-- no charts -->"


class Fragment(NamedTuple):
    markup: bytes

    @property
    def scripts(self) -> list[str]:
        """The static files that its page must run, in order."""
        plotly = ["plotly/plotly.min.js"] if self.markup.startswith(_WITH_CHARTS) else []
        return [*plotly, *(f"report/{name}" for name in html.SCRIPTS)]


def body(edition: Edition) -> Fragment:
    def draw(results: Results) -> tuple[str, bool]:
        downloads = reverse("report-part", args=[edition.run.pk, "output", 0, "csv"]).removesuffix("output/0.csv")
        return html.body(results, downloads), html.has_charts(results)

    return _stored(edition, "body", draw)


def front(edition: Edition) -> Fragment:
    """For a page other than the report's own, so its links lead there."""

    def draw(results: Results) -> tuple[str, bool]:
        markup = html.front(results)
        # Users' text cannot match, since its quotation marks are escaped.
        markup = markup.replace(' href="#', f' href="{edition.run.get_absolute_url()}#')
        return markup, html.has_charts(results.model_copy(update={"sections": []}))

    return _stored(edition, "front", draw)


def _stored(edition: Edition, name: str, draw: Callable[[Results], tuple[str, bool]]) -> Fragment:
    file = f"{name}-{_software()}.html"
    try:
        return Fragment(storage.read_bytes(edition.key(file)))
    except FileNotFoundError:
        markup, has_charts = draw(edition.results())
    content = (_WITH_CHARTS if has_charts else _WITHOUT_CHARTS) + markup.encode()
    edition.keep(file, content)
    return Fragment(content)


@cache
def _software() -> str:
    """Stored HTML must suit today's scripts and styles, so any change to the engine has it drawn again."""
    files = sorted(path for path in Path(analyses.__file__).parent.rglob("*") if path.suffix in (".py", ".html"))
    return sha256(b"".join(path.read_bytes() for path in files)).hexdigest()[:16]
