"""The words in a page or download, so that a test can search it."""

from functools import cache
from io import BytesIO
from zipfile import ZipFile

from pypdf import PdfReader


def words_in(content):
    """A figure's words are drawn, so a PNG gives none, and an SVG only what its markup holds."""
    if content.startswith((b"PK", b"%PDF")):
        return _unpacked(content)
    return "" if content.startswith(b"\x89PNG") else content.decode()


@cache
def _unpacked(content):
    if content.startswith(b"%PDF"):
        return "\n".join(page.extract_text() for page in PdfReader(BytesIO(content)).pages)
    archive = ZipFile(BytesIO(content))
    return "\n".join(f"{name}\n{words_in(archive.read(name))}" for name in archive.namelist() if ".jp" not in name)
