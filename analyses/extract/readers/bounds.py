"""Refusals of what is past the limits, made from what a file declares, before memory is spent on it."""

from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from analyses import limits
from analyses.extract.cells import Unreadable


def check_shape(rows: int, columns: int, read: int = 0) -> None:
    """`read` is how many of the columns will be loaded."""
    if rows > limits.ROWS:
        raise Unreadable(f"The table has more than {limits.ROWS:,} rows, which is the limit. Export fewer.")
    if columns > limits.COLUMNS:
        raise Unreadable(f"The table has more than {limits.COLUMNS:,} columns, which is the limit. Export fewer.")
    if rows * read > limits.CELLS:
        raise Unreadable(f"There are more than {limits.CELLS:,} cells to read, which is the limit. Export fewer rows.")


def check_unpacked(size: int) -> None:
    if size > limits.UNPACKED_BYTES:
        limit = limits.in_words(limits.UNPACKED_BYTES)
        raise Unreadable(f"Unpacked, the file would be larger than {limit}, which is the limit. Export less in each.")


def check_count(files: int) -> None:
    if files > limits.FILES:
        raise Unreadable(f"There are more than {limits.FILES:,} files, which is the limit.")


def check_archive(archive: ZipFile) -> None:
    """The sizes can be trusted, since `zipfile` inflates a little at a time and stops at the size declared."""
    members = archive.infolist()
    check_count(len(members))
    check_unpacked(sum(member.file_size for member in members))
    if any(member.flag_bits & 1 for member in members):
        raise Unreadable("The zip has a password. Supply it without one.")
    # With bzip2 and LZMA it expands all that it has read at once, whatever the size declared.
    if any(member.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for member in members):
        raise Unreadable("The zip is compressed in an unusual way. Zip it again with the standard method, Deflate.")
