import pytest

from analyses.extract.cells import Unreadable
from analyses.extract.files import locate


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "extract"
    (folder / "data").mkdir(parents=True)
    for name in ("visits.CSV", "visits.pdf", "both.csv", "both.dta", "data/labs.xpt", "book.ods", "../outside.csv"):
        (folder / name).touch()
    return folder


@pytest.mark.parametrize(
    ("name", "found"), [("visits", "visits.CSV"), ("both.dta", "both.dta"), ("data\\labs.xpt", "data/labs.xpt")]
)
def test_found(folder, name, found):
    assert locate(folder, name) == found


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("both", "both.csv and both.dta"),
        ("Visits", "Did you mean `file: visits.CSV`"),
        ("book", "book.ods is not in a format"),
        ("events", "supported ending"),
        ("nowhere/events.csv", "no such file"),
        ("../outside.csv", "inside the extract's folder"),
        ("C:\\outside.csv", "inside the extract's folder"),
    ],
)
def test_refused(folder, name, reason):
    with pytest.raises(Unreadable, match=reason):
        locate(folder, name)


def test_neither_a_full_path_nor_a_link_leads_out(folder):
    outside = folder.parent / "outside.csv"
    (folder / "link.csv").symlink_to(outside)
    for name in (str(outside), "link"):
        with pytest.raises(Unreadable, match="extract's folder"):
            locate(folder, name)
