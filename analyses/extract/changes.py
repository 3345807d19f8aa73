"""What differs between an extract and an earlier one. Each change depends only on data of its own access, or less."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from analyses.blinding import Access, strictest
from analyses.extract.findings import header_of, id_access, listed, quoted, written
from analyses.extract.pairing import BLANK, coded, paired
from analyses.extract.reading import Reading, read_tables
from analyses.plan.schema import Plan
from analyses.plan.variables import ID, PARTICIPANTS, Address
from analyses.problems import Change, ChangeKind


def compare_extracts(
    plan: Plan, earlier: Path, later: Path, cutoff: date | None = None, ceiling: Access = Access.SEALED
) -> list[Change]:
    """Both are read by the one plan, so a change of format or spelling is no change."""
    before, after = (read_tables(plan, folder, ceiling, cutoff) for folder in (earlier, later))
    files = {table.name: table.file for table in [*before.tables, *after.tables]}
    tables = [_Table(plan, name, files[name], before, after) for name in plan.tables if name in files]
    return [change for table in tables for change in table.changes() if ceiling.covers(change.access)]


@dataclass(frozen=True)
class _Table:
    plan: Plan
    name: str
    file: str
    before: Reading
    after: Reading

    def changes(self) -> Iterator[Change]:
        old, new = self.before.frames.get(self.name), self.after.frames.get(self.name)
        if old is None or new is None:
            yield self._absent(self.plan.catalogue.tables[self.name], is_missing=new is None)
            return
        columns = [ID, *self.plan.tables[self.name].columns]
        for column in (column for column in columns if (column in old) != (column in new)):
            yield self._absent(self._access(column), column, is_missing=column in old)
        if self.plan.tables[self.name].id and not (ID in old and ID in new):
            return
        yield from self._rows(old, new)
        shared = [column for column in columns[1:] if column in old and column in new]
        for access in Access:
            yield from self._values(old, new, shared, access)

    def _access(self, column: str) -> Access:
        own = self.plan.catalogue.variables[Address(self.name, column)].access
        return strictest([own, id_access(self.plan, self.name)])

    def _absent(self, access: Access, column: str = "", *, is_missing: bool) -> Change:
        thing = "column" if column else "table"
        if is_missing:
            message = f"The {thing} was in the earlier extract, and is now missing or cannot be read."
            return self._change("column missing" if column else "table missing", message, access, column)
        message = f"The {thing} is not compared, because the earlier extract lacks it or it cannot be read there."
        return self._change("not compared", message, access, column)

    def _rows(self, old: pd.DataFrame, new: pd.DataFrame) -> Iterator[Change]:
        """By how many rows each participant has, since rows have no key of their own."""
        was, now = _owners(old).value_counts(), _owners(new).value_counts()
        if self.name == PARTICIPANTS:
            was, now = was.clip(upper=1), now.clip(upper=1)
        gain = now.sub(was, fill_value=0).astype(int).sort_index()
        kinds: tuple[ChangeKind, ChangeKind] = (
            ("participants added", "participants gone") if self.name == PARTICIPANTS else ("rows added", "rows gone")
        )
        for kind, counts in zip(kinds, (gain[gain > 0], -gain[gain < 0]), strict=True):
            if ids := counts.index.repeat(counts).tolist():
                message = _counted(kind, ids)
                yield self._change(kind, message, id_access(self.plan, self.name), ids=ids)

    def _values(self, old: pd.DataFrame, new: pd.DataFrame, shared: list[str], access: Access) -> Iterator[Change]:
        """Rows are paired afresh at each access, so that no more restricted column has a say in it."""
        known = [column for column in shared if access.covers(self._access(column))]
        if not (own := [column for column in known if self._access(column) is access]):
            return
        codes = [coded(_owners(old), _owners(new)), *(coded(old[column], new[column]) for column in known)]
        was, now = (np.column_stack(side) for side in zip(*codes, strict=True))
        first, second = paired(was, now)
        for column in own:
            earlier, later = (side[:, 1 + known.index(column)] for side in (was[first], now[second]))
            differs = (earlier != later) & (earlier != BLANK) & ~new.index[second].isin(self._unread(column))
            if differs.any():
                yield self._changed(column, old.iloc[first[differs]], new.iloc[second[differs]])

    def _unread(self, column: str) -> list[int]:
        """The rows whose value was refused, which is not the same as its being removed."""
        place, access = (self.file, header_of(self.plan, self.name, column)), self._access(column)
        refusals = [each for each in self.after.problems if each.blocks and access.covers(each.access)]
        return [row for each in refusals if (each.file, each.column) == place and each.values for row in each.rows]

    def _changed(self, column: str, old: pd.DataFrame, new: pd.DataFrame) -> Change:
        moves = (
            f"from {written(was)} to {written(now) or 'blank'}"
            for was, now in zip(old[column], new[column], strict=True)
        )
        ids, rows, values = zip(*sorted(zip(_owners(new), new.index.tolist(), moves, strict=True)), strict=True)
        change = self._change("values changed", _counted("values changed", ids), self._access(column), column, ids)
        return change.model_copy(update={"rows": rows, "values": values})

    def _change(
        self, kind: ChangeKind, message: str, access: Access, column: str = "", ids: Sequence[str] = ()
    ) -> Change:
        header = header_of(self.plan, self.name, column) if column else ""
        return Change(
            kind=kind,
            table=self.name,
            file=self.file,
            column=header,
            place=f"column '{header}'" if header else "",
            message=message,
            cause=f"{kind.capitalize().replace('s ', ' ')} since the earlier extract." if ids else "",
            access=access,
            count=len(ids),
            ids=tuple(ids),
        )


def _owners(frame: pd.DataFrame) -> pd.Series:
    """A lookup's rows are all no one's."""
    return frame[ID] if ID in frame else pd.Series("", index=frame.index, dtype="str")


def _counted(kind: ChangeKind, ids: Sequence[str]) -> str:
    whose = listed([quoted(each) for each in dict.fromkeys(ids) if each])
    lead = ": " if kind.startswith("participants") else ", for "
    return f"{len(ids):,} {kind if len(ids) > 1 else kind.replace('s ', ' ')}{lead + whose if whose else ''}."
