"""What Word and Excel files share: both are XML in a zip archive."""

import io
from datetime import datetime, time
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from analyses.results import Results

_EARLIEST = datetime(1980, 1, 1)
"""That a zip archive can record."""
_CONTROL_PICTURES = 0x2400
_STAND_INS = {
    **{code: _CONTROL_PICTURES + code for code in range(0x20) if chr(code) not in "\t\n\r"},
    **dict.fromkeys([*range(0xD800, 0xE000), 0xFFFE, 0xFFFF], ord("\N{REPLACEMENT CHARACTER}")),
}


def legible(text: str) -> str:
    """XML cannot hold most control characters, so each is shown by its symbol, such as ␛."""
    return text.replace("\r\n", "\n").replace("\r", "\n").translate(_STAND_INS)


def dated(results: Results) -> datetime:
    """For a file's properties: the data cut-off, because the clock would make each copy differ."""
    return datetime.combine(results.cutoff, time()) if results.cutoff else _EARLIEST


def reproducible(archive: io.BytesIO) -> bytes:
    """The same archive, without the time and the kind of machine that it was written on."""
    copy = io.BytesIO()
    with ZipFile(archive) as source, ZipFile(copy, "w") as target:
        for name in source.namelist():
            member = ZipInfo(name)
            member.create_system = 0
            target.writestr(member, source.read(name), ZIP_DEFLATED)
    return copy.getvalue()
