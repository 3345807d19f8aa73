"""The tables that an extract holds, and how to read one. An extract is a folder, or a zip in place of one."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from analyses import limits
from analyses.extract.archives import ZIP, File, loose_files, members, unpacked
from analyses.extract.cells import UNSTATED, Grid, Layout, Unreadable
from analyses.extract.readers import READERS, excel
from analyses.extract.readers.bounds import check_count
from analyses.extract.readers.isolation import isolated
from analyses.extract.readers.sas import CATALOGUE, catalogues_for
from analyses.plan.variables import WORKBOOKS
from analyses.problems import Fault, Problem

ENDINGS = (*READERS, CATALOGUE, ZIP)
CUTOFF_FILE = "cutoff.txt"


@dataclass(frozen=True)
class Source:
    """Where a table is. A plan finds it by this `file` and `sheet`."""

    file: str
    sheet: str = ""

    @property
    def name(self) -> str:
        return self.sheet or PurePosixPath(self.file).stem

    def __str__(self) -> str:
        return f"{self.file}, sheet '{self.sheet}'" if self.sheet else self.file


class Contents:
    """What is in an extract, or in one of its folders."""

    def __init__(self, folder: Path, within: Sequence[str] = ()) -> None:
        self.folder = folder
        self.faults: dict[str, str] = {}
        """Why some zips and workbooks could not be looked into."""
        self.files: list[File] = []
        self._sheets: dict[File, list[excel.Sheet] | None] = {}
        if folder.is_file():
            _check_size([whole := File(PurePosixPath(), folder)])
            self.files = members(whole)
            return
        loose = loose_files(folder) + (loose_files(folder, within) if within else [])
        check_count(len(loose))
        _check_size([file for file in loose if file.ending in ENDINGS])
        for file in loose:
            self.files += self._members(file) if file.ending == ZIP else [file]

    @property
    def readable(self) -> list[File]:
        return [file for file in self.files if file.ending in READERS and file.name.name != CUTOFF_FILE]

    def sheets(self, file: File) -> list[excel.Sheet] | None:
        """None unless it is a workbook."""
        if self._inside(file).ending in WORKBOOKS and file not in self._sheets:
            with unpacked(file) as path:
                self._sheets[file] = isolated(excel.sheets, path)
        return self._sheets.get(file)

    def read(self, source: Source, wanted: Collection[str] | None, layout: Layout = UNSTATED) -> Grid:
        found = [file for file in self.readable if str(file.name) == source.file]
        if len(found) != 1:
            raise Unreadable(self.faults.get(source.file, "The extract has no such file, or has two of this name."))
        with unpacked(self._inside(file := found[0]), self._beside(file)) as path:
            return READERS[file.ending](path, wanted, replace(layout, sheet=source.sheet))

    def _members(self, archive: File) -> list[File]:
        try:
            return members(self._inside(archive))
        except (Unreadable, OSError) as fault:
            self.faults[str(archive.name)] = reason_for(fault)
            return []

    def _inside(self, file: File) -> File:
        if not file.path.resolve().is_relative_to(self.folder.resolve()):
            raise Unreadable("This is a link to a file outside the extract's folder. Copy the file in.")
        return file

    def _beside(self, file: File) -> list[File]:
        if file.ending != ".sas7bdat":
            return []
        near = {other.name.name: other for other in self.files if other.name.parent == file.name.parent}
        return [self._inside(near[name]) for name in catalogues_for(file.name.name, near)]


def sources(folder: Path) -> list[Source]:
    """Every table. A workbook's hidden sheets are left out; one that cannot be opened is listed, for `read` to tell."""
    contents = Contents(folder)
    found = [Source(name) for name in contents.faults]
    for file in contents.readable:
        names = [""]
        with suppress(Unreadable, OSError):
            names = [sheet.name for sheet in contents.sheets(file) or [] if not sheet.hidden]
        found += [Source(str(file.name), name) for name in (names if len(names) > 1 else [""])]
    return found


def read(folder: Path, source: Source, wanted: Collection[str] | None, layout: Layout = UNSTATED) -> Grid:
    """A source may be a zip of one table, or a workbook with one visible sheet."""
    contents = Contents(folder, PurePosixPath(source.file).parts[:-1])
    files = [file for file in contents.readable if source.file in (str(file.name), file.name.parts[0])]
    if len(files) > 1:
        raise Unreadable("The zip holds more than one table. Supply this one alone.")
    if files:
        sheets = [sheet.name for sheet in contents.sheets(files[0]) or [] if not sheet.hidden]
        if len(sheets) > 1 and not source.sheet:
            raise Unreadable("The workbook has more than one sheet. Supply this table alone.")
        source = Source(str(files[0].name), source.sheet or "".join(sheets))
    return contents.read(source, wanted, layout)


def zipped_cutoff(archive: Path) -> bytes | None:
    """The start of the cut-off's file, in a zip that stands for the extract's folder."""
    try:
        found = [file for file in Contents(archive).files if file.name.name == CUTOFF_FILE]
        if len(found) != 1:
            return b"" if found else None
        with unpacked(found[0]) as path, path.open("rb") as file:
            return file.read(limits.MB)
    except (Unreadable, OSError) as fault:
        raise Fault([Problem(file=str(archive), message=reason_for(fault))]) from None


def reason_for(fault: Unreadable | OSError) -> str:
    return fault.reason if isinstance(fault, Unreadable) else f"The file cannot be opened: {fault.strerror}."


def _check_size(files: list[File]) -> None:
    if sum(file.path.stat().st_size for file in files) > limits.EXTRACT_BYTES:
        raise Unreadable(f"The extract is larger than {limits.in_words(limits.EXTRACT_BYTES)}, which is the limit.")
