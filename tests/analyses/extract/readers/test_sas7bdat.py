from types import SimpleNamespace

import pandas as pd
import pyreadstat
import pytest

from analyses.extract.cells import Unreadable
from analyses.extract.readers.sas import catalogues_for, read_sas7bdat


@pytest.fixture
def path(tmp_path):
    pyreadstat.write_sas7bdat(
        pd.DataFrame({"sex": pd.Series([1.0, 2.0, "R"], dtype=object), "site": ["N", "S", "N"]}),
        path := tmp_path / "table.sas7bdat",
        column_labels={"sex": "Sex at birth"},
        variable_format={"sex": "SEXF8.", "site": "$SITE."},
        missing_user_values={"sex": ["R"]},
    )
    return path


def test_the_catalogue_labels_numbers_text_and_special_missing_values(path, monkeypatch):
    # Only SAS can write a catalogue, so this stands in for pyreadstat's reading of one.
    formats = SimpleNamespace(value_labels={"SEXF": {1.0: "Male", "R": "Refused"}, "$SITE": {"N": "North"}})
    monkeypatch.setattr(pyreadstat, "read_sas7bcat", lambda *_, **__: ({}, formats))
    path.with_name("formats.sas7bcat").touch()
    grid = read_sas7bdat(path, None)
    sex, site = ([(cell.shown, cell.absent) for cell in cells.distinct] for cells in grid.columns.values())
    assert sex == [("Male", False), ("2", False), ("Refused", True)]
    assert site == [("North", False), ("S", False)]
    assert grid.labels == {"sex": "Sex at birth"}


def test_a_damaged_catalogue_is_not_passed_over(path):
    path.with_name("formats.sas7bcat").write_bytes(bytes(2000))
    with pytest.raises(Unreadable, match="catalogue"):
        read_sas7bdat(path, None)


def test_which_catalogue():
    assert catalogues_for("ae.sas7bdat", ["formats.sas7bcat", "AE.sas7bcat"]) == ["AE.sas7bcat"]
    assert catalogues_for("ae.sas7bdat", ["formats.sas7bcat", "dm.sas7bcat"]) == ["formats.sas7bcat"]
    with pytest.raises(Unreadable, match="several"):
        catalogues_for("ae.sas7bdat", ["a.sas7bcat", "b.sas7bcat"])
