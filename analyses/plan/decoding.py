"""From the bytes of a plan, as any editor saves them, to its text."""

import codecs
import re

from analyses import limits
from analyses.problems import Fault, Problem

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def wide_encoding(content: bytes) -> str:
    """The form of UTF-16 or UTF-32 that a text's first bytes show, by a byte-order mark or by where the zeros fall."""
    marked = (name for mark, name in _MARKS.items() if content.startswith(mark))
    zeros = "".join("x" if byte else "0" for byte in content[:4])
    unmarked = {"x0x0": "utf-16-le", "0x0x": "utf-16-be"}
    return next(marked, unmarked.get(zeros, ""))


def require_small(size: int, file_name: str) -> None:
    if size > limits.PLAN_BYTES:
        message = f"A plan can be {limits.in_words(limits.PLAN_BYTES)} at most, and this is larger."
        raise Fault([Problem(file=file_name, message=message)])


def decode_plan(content: bytes, file_name: str) -> str:
    """Unicode in any form, or else Windows-1252. Raises `Fault`."""
    require_small(len(content), file_name)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf", b"%PDF")):
        raise Fault([Problem(file=file_name, message="This is a document, not plain text. Save the plan as UTF-8.")])
    encoding = wide_encoding(content) or ("cp1252" if _is_western(content) else "utf-8")
    try:
        return content.decode(encoding).removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding, "replace").count("\n") + 1
        message = "This is not UTF-8 text. Save the plan as UTF-8."
        raise Fault([Problem(file=file_name, place=f"line {line}", message=message)]) from None


def _is_western(content: bytes) -> bool:
    """Windows-1252 has an accent here and there. Other alphabets come in runs, and UTF-8 in valid sequences."""
    return not re.search(rb"[\x80-\xff]{4}", content) and not is_mostly_utf8(content)


def is_mostly_utf8(content: bytes) -> bool:
    """One stray byte must not turn every accent beside it into two wrong letters."""
    text = content.decode("utf-8", "surrogateescape")
    strays = len(re.findall("[\udc80-\udcff]", text))
    return 2 * strays <= len(re.findall(r"[^\x00-\x7f]", text))
