"""The files of an extract, loose or zipped. A zipped one is unpacked only to a private temporary folder."""

import shutil
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from zipfile import BadZipFile, ZipFile

from analyses import limits
from analyses.extract.cells import Unreadable
from analyses.extract.readers.bounds import check_archive
from analyses.extract.unpacking import NO_ROOM, PLACE
from analyses.plan.variables import ALLOCATION
from analyses.problems import Fault, Problem

ZIP = ".zip"

_FAULTS = (BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OverflowError, OSError)
_DAMAGED = "The zip is damaged or cut short. Zip the files again."


class NoRoom(Fault):
    """No `OSError`, which readers take for a fault in one file, and go on without it."""

    def __init__(self) -> None:
        message = "There is no room in the temporary folder to unpack a zip. Make room on its disk, and try again."
        super().__init__([Problem(file="", message=message)])


@dataclass(frozen=True)
class File:
    name: PurePosixPath
    """Within the extract, as in `export.zip/data/visits.csv`."""
    path: Path
    """Of the file, or of the zip that holds it."""
    member: str = ""

    @property
    def ending(self) -> str:
        return self.name.suffix.lower()

    @property
    def is_allocation(self) -> bool:
        return ALLOCATION in (self.name.stem.casefold(), self.path.stem.casefold())


def loose_files(folder: Path, within: Sequence[str] = ()) -> list[File]:
    parent = folder.joinpath(*within)
    paths = sorted(path for path in parent.iterdir() if path.is_file()) if parent.is_dir() else []
    return [File(PurePosixPath(*within, path.name), path) for path in paths if not _is_clutter([path.name])]


def members(archive: File) -> list[File]:
    with _opened(archive.path) as opened:
        names = [member.filename for member in opened.infolist() if not member.is_dir()]
    parts = [[part for part in name.replace("\\", "/").split("/") if part not in ("", ".", "..")] for name in names]
    found = zip(names, parts, strict=True)
    return [File(archive.name.joinpath(*at), archive.path, name) for name, at in found if at and not _is_clutter(at)]


@contextmanager
def unpacked(file: File, beside: Sequence[File] = ()) -> Iterator[Path]:
    """A path at which the file can be read, with `beside` in the same folder."""
    if not file.member:
        yield file.path
        return
    with _needing_room(), TemporaryDirectory(prefix="trialstats-", dir=PLACE.get()) as folder:
        with _opened(file.path) as archive:
            for each in (file, *beside):
                # No name from the zip is ever used as a path.
                with archive.open(each.member) as source, Path(folder, f"table{each.ending}").open("wb") as target:
                    shutil.copyfileobj(source, target, limits.MB)
        yield Path(folder, f"table{file.ending}")


@contextmanager
def _needing_room() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno in NO_ROOM:
            raise NoRoom from None
        raise


@contextmanager
def _opened(path: Path) -> Iterator[ZipFile]:
    with path.open("rb") as file:
        try:
            with ZipFile(file) as archive:
                check_archive(archive)
                yield archive
        except _FAULTS as error:
            if isinstance(error, OSError) and error.errno in NO_ROOM:
                raise
            raise Unreadable(_DAMAGED) from None


def _is_clutter(parts: Sequence[str]) -> bool:
    """What macOS adds, and the lock file of a workbook that is open in Excel."""
    return any(part.startswith((".", "~$")) or part == "__MACOSX" for part in parts)
