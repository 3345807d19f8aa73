"""The zip itself, and the manifest that vouches for it."""

import csv
from collections.abc import Iterable, Sequence
from datetime import datetime
from hashlib import sha256
from io import StringIO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from django.utils import timezone

from analyses.report.formulas import as_text
from monitoring.access.models import User

MANIFEST = "manifest.sha256"


class Package:
    """Everything lies in one folder, so that the mark in its name survives unpacking."""

    def __init__(self, zipped: ZipFile, folder: str) -> None:
        self._zip, self._folder = zipped, folder
        self._digests: dict[str, str] = {}

    def add(self, name: str, content: str | Iterable[bytes]) -> None:
        entry = ZipInfo(f"{self._folder}/{name}", timezone.now().timetuple()[:6])
        entry.compress_type, digest = ZIP_DEFLATED, sha256()
        # The size of a stream is not known beforehand.
        with self._zip.open(entry, "w", force_zip64=not isinstance(content, str)) as member:
            for piece in [content.encode()] if isinstance(content, str) else content:
                member.write(piece)
                digest.update(piece)
        self._digests[name] = digest.hexdigest()

    def add_table(self, name: str, header: str, rows: Iterable[Sequence[object]]) -> None:
        """The columns' names are separated by spaces."""
        text = StringIO()
        csv.writer(text).writerows([header.split(), *([_cell(value) for value in row] for row in rows)])
        self.add(name, text.getvalue())

    def seal(self) -> str:
        """Adds the manifest, as `sha256sum` writes one, and gives its own digest."""
        self.add(MANIFEST, "".join(f"{digest}  {name}\n" for name, digest in sorted(self._digests.items())))
        return self._digests[MANIFEST]


def _cell(value: object) -> str:
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case datetime():
            return value.isoformat(timespec="seconds")
        case User():
            return as_text(f"{value.name} <{value.email}>")
    return as_text(str(value))
