import pytest

from analyses.blinding import Access
from analyses.extract.cells import Unreadable
from analyses.extract.files import Source
from analyses.extract.locating import Search
from analyses.extract.reading import read_tables
from tests.analyses.extract.writing import plan_of, workbook, zipped

PEOPLE = "participants: {id: pid, columns: {arm: {type: category, levels: [A, Zorbamab]}}}"
ROWS = [["pid", "arm"], [1, "Zorbamab"]]


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "extract"
    (folder / "data").mkdir(parents=True)
    for name in ("visits.CSV", "visits.pdf", "both.csv", "both.dta", "data/labs.xpt", "book.ods", "../outside.csv"):
        (folder / name).touch()
    workbook(folder / "trial.xlsx", Doses=ROWS, **{"Adverse events": ROWS})
    workbook(folder / "scans.xlsx", Notes=[["Simulated"]], Codebook=[["pid", "The id"]], Data=[["pid", "size"]])
    zipped(folder / "export.zip", dict.fromkeys(["a/b/ecg.csv", "a/twice.csv", "b/twice.csv", "allocation.csv"], ""))
    zipped(folder / "diary.zip", {"2021-04-03.csv": ""})
    return folder


def located(folder, name, keys=""):
    search = Search(plan_of(f"{PEOPLE}, {name}: {{id: pid, columns: {{size: {{type: number}}}}, {keys}}}"), name)
    search.locate(folder)
    return search.source


@pytest.mark.parametrize(
    ("name", "keys", "found"),
    [
        ("visits", "", ["visits.CSV"]),
        ("t", "file: Visits", ["visits.CSV"]),
        ("t", "file: both.dta", ["both.dta"]),
        ("t", "file: data\\labs.xpt", ["data/labs.xpt"]),
        ("doses", "", ["trial.xlsx", "Doses"]),
        ("doses", "file: trial.xlsx", ["trial.xlsx", "Doses"]),
        ("adverse_events", "", ["trial.xlsx", "Adverse events"]),
        ("t", "sheet: doses", ["trial.xlsx", "Doses"]),
        ("scans", "", ["scans.xlsx", "Data"]),
        ("ecg", "", ["export.zip/a/b/ecg.csv"]),
        ("ecg", "file: export.zip", ["export.zip/a/b/ecg.csv"]),
        ("t", "file: export.zip/b/twice.csv", ["export.zip/b/twice.csv"]),
        ("diary", "", ["diary.zip/2021-04-03.csv"]),
    ],
)
def test_found(folder, name, keys, found):
    assert located(folder, name, keys) == Source(*found)


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ("file: both", "both.csv and both.dta"),
        ("file: twice", "a/twice.csv and export.zip/b/twice.csv"),
        ("file: book", "book.ods is not in a format"),
        ("file: events", "supported ending"),
        ("", "no file or sheet"),
        ("file: trial.xlsx", "It has 'Doses' and 'Adverse events'. Name one with `sheet`"),
        ("file: nowhere/events.csv", "no such file"),
        ("file: ../outside.csv", "inside the extract's folder"),
        ("file: 'C:\\outside.csv'", "inside the extract's folder"),
    ],
)
def test_refused(folder, keys, reason):
    with pytest.raises(Unreadable, match=reason):
        located(folder, "t", keys)


def test_neither_a_full_path_nor_a_link_leads_out(folder):
    outside = folder.parent / "outside.csv"
    (folder / "link.csv").symlink_to(outside)
    for name in (str(outside), "link"):
        with pytest.raises(Unreadable, match="extract's folder"):
            located(folder, "t", f"file: '{name}'")


@pytest.mark.parametrize("file", ["participants", "trial", "allocation"])
@pytest.mark.parametrize("sheet", ["Sheet1", "participants", "other"])
def test_no_spelling_opens_the_arm(tmp_path, file, sheet):
    workbook(tmp_path / f"{file}.xlsx", **{sheet: ROWS})
    zipped(tmp_path / "export.zip", {f"{file}.xlsx": (tmp_path / f"{file}.xlsx").read_bytes()})
    people = PEOPLE.replace("id:", "file: trial.xlsx, id:") if file == "trial" else PEOPLE
    files = ["''", file, f"{file.upper()}.XLSX", "export.zip", f"export.zip/{file}.xlsx"]
    (tmp_path / f"{file}.xlsx").unlink()
    for keys in (f"file: {name}, sheet: {tab}" for name in files for tab in ("''", sheet.upper())):
        plan = plan_of(f"{people}, other: {{{keys}, columns: {{copy: {{source: ARM, type: text}}}}}}")
        frames = read_tables(plan, tmp_path, Access.CLOSED, None).frames
        assert not any("Zorbamab" in frame.to_csv() for frame in frames.values()), keys


def test_sheets_of_one_workbook_keep_their_own_access(tmp_path):
    workbook(tmp_path / "trial.xlsx", participants=ROWS, doses=ROWS)
    plan = plan_of(PEOPLE.replace("id:", "file: trial.xlsx, id:") + ", doses: {file: trial.xlsx, access: sealed}")
    reading = read_tables(plan, tmp_path, Access.OPEN, None)
    assert (list(reading.frames), reading.problems) == (["participants"], [])


def test_an_allocation_is_found_in_a_zip(tmp_path):
    archive = zipped(tmp_path / "x.zip", {"x/participants.csv": "pid\n1\n", "x/allocation.csv": "pid,arm\n1,A\n"})
    assert list(read_tables(plan_of(PEOPLE), archive, Access.SEALED, None).frames["participants"]["arm"]) == ["A"]
