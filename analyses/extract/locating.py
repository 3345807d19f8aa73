"""Which file of an extract, and which sheet of it, holds a table of the plan."""

from collections.abc import Collection
from pathlib import Path, PurePosixPath, PureWindowsPath

from analyses.blinding import Access
from analyses.extract.archives import ZIP, File
from analyses.extract.cells import Grid, Layout, Unreadable
from analyses.extract.files import Contents, Source, reason_for
from analyses.extract.findings import listed, quoted
from analyses.extract.readers import READERS
from analyses.extract.readers.excel import Sheet
from analyses.plan.lineage import file_of, origin
from analyses.plan.schema import Plan
from analyses.plan.spelling import canonical
from analyses.plan.tables import Table
from analyses.plan.variables import ALLOCATION, WORKBOOKS


class Search:
    """For one table. `source` is as much as is known so far, and so says where a fault lies."""

    def __init__(self, plan: Plan, name: str) -> None:
        self.plan, self.name, self.table = plan, name, plan.tables[name]
        self.source = Source(self.table.file or name)
        # A Windows path splits at either slash, so a plan means the same on every system.
        self._given = PureWindowsPath(self.source.file)

    def read(self, folder: Path, wanted: Collection[str] | None) -> Grid:
        contents = self.locate(folder)
        return contents.read(self.source, wanted, layout_of(self.table))

    def locate(self, folder: Path) -> Contents:
        given = self._given
        if given.anchor or ".." in given.parts or not given.name or "\0" in self.source.file:
            raise Unreadable("A table's `file` must be inside the extract's folder.")
        contents = Contents(folder, given.parts[:-1])
        if len(files := self._named(contents)) > 1:
            raise Unreadable(f"The table could be {listed([file.name for file in files])}. Name one with `file`.")
        file, sheet = self._in_file(contents, files[0]) if files else self._in_any_workbook(contents)
        self.source = Source(str(file.name), sheet)
        self._check_twins(contents, file, sheet)
        return contents

    def _within_reach(self, contents: Contents) -> list[File]:
        """The allocation is reached only by a table that the plan already seals for it."""
        sealed = self.plan.catalogue.tables[self.name] is Access.SEALED
        files = [file for file in contents.readable if sealed or not file.is_allocation]
        is_zip = self._given.suffix.lower() == ZIP
        place = [part.casefold() for part in (self._given.parts if is_zip else self._given.parts[:-1])]
        return [file for file in files if _is_in(file, place, anywhere=is_zip)]

    def _named(self, contents: Contents) -> list[File]:
        """By name, with or without the ending; or else the lone table in a zip of that name."""
        files = self._within_reach(contents)
        is_zip = self._given.suffix.lower() == ZIP
        name = self.name if is_zip else self._given.name
        for spell in (str, canonical):
            if found := [file for file in files if spell(name) in (spell(file.name.name), spell(file.name.stem))]:
                # A codebook or a log beside the data is often .txt.
                return [file for file in found if file.ending != ".txt"] or found
        zipped = [file for file in files if file.member and (is_zip or canonical(file.path.stem) == canonical(name))]
        return zipped if len(zipped) == 1 else []

    def _in_file(self, contents: Contents, file: File) -> tuple[File, str]:
        self.source = Source(str(file.name))
        if (sheets := contents.sheets(file)) is None:
            return file, ""
        if not sheets:
            raise Unreadable("The workbook is empty.")
        if len(found := self._sheets_meant(file, sheets)) != 1:
            sought = quoted(self.table.sheet or self.name)
            names = listed([quoted(sheet.name) for sheet in sheets], most=12)
            raise Unreadable(f"The workbook has no one sheet called {sought}. It has {names}. Name one with `sheet`.")
        return file, found[0]

    def _sheets_meant(self, file: File, sheets: list[Sheet]) -> list[str]:
        if (named := _called(self.table.sheet or self.name, sheets)) or self.table.sheet:
            return named
        visible = [sheet for sheet in sheets if not sheet.hidden]
        if len(visible) > 1 and canonical(file.name.stem) == canonical(self.name):
            # The table's own workbook, with notes or a codebook beside the data.
            headers = {canonical(spec.source or name) for name, spec in self.table.columns.items()}
            headers |= {canonical(self.table.id)} if self.table.id else set()
            return [sheet.name for sheet in visible if any(len(headers & row) > 1 for row in sheet.top)]
        return [sheet.name for sheet in visible]

    def _workbooks(self, contents: Contents) -> list[File]:
        if self.table.file and self._given.suffix.lower() != ZIP:
            return []
        return [file for file in self._within_reach(contents) if file.ending in WORKBOOKS and not file.is_allocation]

    def _in_any_workbook(self, contents: Contents) -> tuple[File, str]:
        found: list[tuple[File, str]] = []
        for file in self._workbooks(contents):
            try:
                found += [(file, name) for name in _called(self.table.sheet or self.name, contents.sheets(file) or [])]
            except (Unreadable, OSError) as fault:
                contents.faults[str(file.name)] = reason_for(fault)
        if len(found) > 1:
            places = listed([Source(str(file.name), sheet) for file, sheet in found])
            raise Unreadable(f"The table could be {places}. Name one with `file`.")
        if not found:
            raise Unreadable(_absence(self._given.name, contents, self._workbooks(contents)))
        return found[0]

    def _check_twins(self, contents: Contents, file: File, sheet: str) -> None:
        """A plan alone cannot always tell that two tables are one sheet, and so make them share their access."""
        for other in self.plan.tables:
            if _restricts_more(self.plan, other, self.name) and Search(self.plan, other)._reaches(
                contents, file, sheet
            ):
                raise Unreadable(
                    f"The tables '{self.name}' and '{other}' both read this, and '{other}' restricts it more. "
                    "Give them the same `file` and `sheet`."
                )

    def _reaches(self, contents: Contents, file: File, sheet: str) -> bool:
        """Opens no file but that one."""
        sheets = contents.sheets(file)
        if named := self._named(contents):
            return file in named and (sheets is None or sheet in self._sheets_meant(file, sheets))
        return file in self._workbooks(contents) and sheet in _called(self.table.sheet or self.name, sheets or [])


def layout_of(table: Table) -> Layout:
    return Layout(table.sheet, table.encoding, table.delimiter, table.header_row)


def _is_in(file: File, place: list[str], anywhere: bool) -> bool:
    """A zip's own name and its outer folders may be left out, since they often change from one export to the next."""
    folders = [part.casefold() for part in file.name.parts[:-1]]
    if not file.member:
        return folders == place
    return folders[: len(place)] == place if anywhere else not place or folders[-len(place) :] == place


def _called(name: str, sheets: list[Sheet]) -> list[str]:
    exact = [sheet.name for sheet in sheets if sheet.name == name]
    return exact or [sheet.name for sheet in sheets if _loosely(sheet.name) == _loosely(name)]


def _loosely(name: str) -> str:
    return canonical(name.replace("_", " "))


def _restricts_more(plan: Plan, other: str, name: str) -> bool:
    if file_of(plan, other) == file_of(plan, name):
        return False
    ours, theirs = _restrictions(plan, name), _restrictions(plan, other)
    return any(not access.covers(theirs[key]) for key, access in ours.items() if key in theirs)


def _restrictions(plan: Plan, table: str) -> dict[str | None, Access]:
    """By header, and under None that of the rows."""
    variables = plan.catalogue.variables.items()
    read = {at: variable for at, variable in variables if at.table == table and variable.expression is None}
    return {None: plan.catalogue.tables[table], **{origin(plan, at)[1]: each.access for at, each in read.items()}}


def _absence(name: str, contents: Contents, workbooks: list[File]) -> str:
    endings = ", ".join(READERS)
    near = [
        file for file in contents.files if canonical(name) in (canonical(file.name.name), canonical(file.name.stem))
    ]
    if near and near[0].ending not in READERS:
        return f"{near[0].name.name} is not in a format that can be read ({endings})."
    faults = {file: why for file, why in contents.faults.items() if PurePosixPath(file).stem.casefold() != ALLOCATION}
    if faults:
        file = min(faults, key=lambda file: PurePosixPath(file).stem != PurePosixPath(name).stem)
        return f"The table may be in {file}, which cannot be read. {faults[file]}"
    if Path(name).suffix.lower() in READERS:
        return "The extract has no such file."
    if workbooks:
        return "The extract has no file or sheet of this name. Add one, or name it with `file` or `sheet`."
    return f"The extract has no file of this name with a supported ending ({endings}). Add one, or name it with `file`."
