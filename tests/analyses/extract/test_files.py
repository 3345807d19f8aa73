import tempfile
from argparse import Namespace
from datetime import date

from analyses.extract.files import Source, read, sources
from tests.analyses.extract.writing import workbook, zipped
from trialstats.commands.inputs import cutoff_of


def test_every_table_is_listed_and_clutter_is_not(tmp_path):
    workbook(tmp_path / "one.xlsx", Sheet1=[["a"], [1]], Sheet2=[])
    workbook(tmp_path / "two.xlsx", visits=[["b"], [1]], labs=[["c"], [1]])
    clutter = dict.fromkeys(["__MACOSX/x/._doses.csv", "x/.DS_Store", "x/~$two.xlsx", "x/protocol.pdf"], "")
    zipped(tmp_path / "export.zip", {"x/doses.csv": "d\n1\n", **clutter})
    found = sources(tmp_path)
    assert found == [
        Source("export.zip/x/doses.csv"),
        Source("one.xlsx"),
        *(Source("two.xlsx", s) for s in ("visits", "labs")),
    ]
    assert [read(tmp_path, source, None).headers for source in found] == [["d"], ["a"], ["b"], ["c"]]


def test_a_zip_leaves_nothing_behind_wherever_its_names_point(tmp_path, monkeypatch):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    archive = zipped(tmp_path / "export.zip", {"../../up.csv": "a\n1\n", f"{tmp_path}/root.csv": "b\n1\n"})
    assert [read(archive, source, None).headers for source in sources(archive)] == [["a"], ["b"]]
    assert sorted(tmp_path.rglob("*")) == [archive, scratch]


def test_a_zip_in_place_of_the_folder_gives_its_cutoff(tmp_path):
    archive = zipped(tmp_path / "export.zip", {"March/cutoff.txt": "2021-03-31\n"})
    assert cutoff_of(Namespace(extract=archive, cutoff=None)) == date(2021, 3, 31)
    assert sources(archive) == []
