import random
from pathlib import Path

import pandas as pd
import pytest

from analyses.blinding import Access
from analyses.extract.cells import Unreadable
from analyses.extract.files import read, sources
from analyses.extract.reading import read_tables
from tests.analyses.extract.writing import WRITERS, plan_of, random_table, written, zipped

PLAN = plan_of(
    "participants: {id: PID, columns: "
    "{arm: {type: category, levels: [A, B]}, score: {type: number}, seen: {type: date}, note: {type: text}}}"
)


@pytest.mark.parametrize("kind", WRITERS)
def test_a_random_table_is_read_as_it_was_written_loose_or_zipped(tmp_path, kind):
    (folder := tmp_path / "extract").mkdir()
    for seed in range(8):
        path = written(table := random_table(seed), folder, kind)
        archive = zipped(tmp_path / "export.zip", {f"March/{path.name}": path.read_bytes()})
        reading = read_tables(PLAN, archive if seed % 2 else folder, Access.SEALED, None)
        assert reading.problems == []
        frame = reading.frames["participants"]
        assert list(frame["id"]) == list(table["pid"])
        assert list(frame["score"]) == pytest.approx(list(table["score"]), rel=1e-15, nan_ok=True)
        assert list(frame["seen"]) == list(pd.to_datetime(table["seen"]))
        assert list(frame["note"].fillna("")) == list(table["note"].fillna(""))


def sound_file(folder, kind):
    if kind == "zip":
        return zipped(folder / "participants.zip", {"participants.csv": random_table(1).to_csv()})
    if kind == "xls":
        (path := folder / "participants.xls").write_bytes(
            (Path(__file__).parent / "readers/simulated_1904.xls").read_bytes()
        )
        return path
    return written(random_table(1), folder, kind)


@pytest.mark.parametrize("kind", [*WRITERS, "xls", "zip"])
def test_a_damaged_file_is_read_or_refused_but_raises_nothing_else(tmp_path, kind):
    path, chance, refusals = sound_file(tmp_path, kind), random.Random(kind), 0
    sound = path.read_bytes()
    for attempt in range(10):
        content = bytearray(sound)
        for _ in range(chance.choice([1, 5, 50])):
            content[chance.randrange(len(content))] = chance.choice([0, 0x7F, 0xFF, chance.randrange(256)])
        path.write_bytes(content[: attempt * len(content) // 3] if attempt < 3 else content)
        try:
            for source in sources(tmp_path):
                grid = read(tmp_path, source, None)
                assert all(len(cells.codes) == len(grid.rows) for cells in grid.columns.values())
        except Unreadable:
            refusals += 1
    assert refusals


@pytest.mark.parametrize("kind", [kind for kind in [*WRITERS, "zip"] if kind not in ("csv", "tsv")])
def test_a_file_that_is_cut_short_is_never_read_in_part(tmp_path, kind):
    path = sound_file(tmp_path, kind)
    whole, sound = read_tables(PLAN, tmp_path, Access.SEALED, None).frames["participants"], path.read_bytes()
    for lost in (200, len(sound) // 3, len(sound) // 2):
        path.write_bytes(sound[:-lost])
        reading = read_tables(PLAN, tmp_path, Access.SEALED, None)
        # A SAS data set may end in a page that holds no rows.
        assert reading.frames["participants"].equals(whole) if reading.frames else reading.problems[0].blocks
