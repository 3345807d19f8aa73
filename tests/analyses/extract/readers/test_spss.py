import pandas as pd
import pyreadstat

from analyses.extract.readers.spss import read_sav


def test_labels_and_user_defined_missing_values(tmp_path):
    pyreadstat.write_sav(
        pd.DataFrame({"pain": [1, 9, 95, None], "site": ["N", "X", "S", "N"]}),
        path := tmp_path / "table.sav",
        column_labels={"pain": "Pain at rest"},
        variable_value_labels={"pain": {1: "Mild", 9: "Refused"}, "site": {"N": "North"}},
        missing_ranges={"pain": [9, {"lo": 90, "hi": 99}], "site": ["X"]},
    )
    grid = read_sav(path, None)
    pain, site = ([(cell.shown, cell.absent) for cell in cells.distinct] for cells in grid.columns.values())
    assert pain == [("Mild", False), ("Refused", True), ("95", True), (".", True)]
    assert site == [("North", False), ("X", True), ("S", False)]
    assert grid.labels == {"pain": "Pain at rest"}
