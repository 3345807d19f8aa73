from datetime import date

import numpy as np
import pandas as pd
import pytest

from analyses.extract.cells import Cell, Cells
from analyses.extract.values import typed
from analyses.plan.tables import Column

REFUSED = "refused"


def typed_as(given, **column):
    cells = [Cell(cell) if isinstance(cell, str) else cell for cell in given]
    return typed(Cells(cells, np.arange(len(cells))), Column(**column))


def read(given, **column):
    result = typed_as(given, **column)
    refused = sum(result.refused.values(), np.zeros(len(given)))
    pairs = zip(result.values, refused, strict=True)
    return [REFUSED if bad else None if pd.isna(value) else value for value, bad in pairs]


@pytest.mark.parametrize("given", [[], ["", ".", "NA"]])
@pytest.mark.parametrize(
    ("kind", "dtype"),
    {"number": "float64", "boolean": "boolean", "category": "category", "date": "datetime64[s]", "text": "str"}.items(),
)
def test_a_column_with_no_values_still_has_its_type(given, kind, dtype):
    result = typed_as(given, type=kind)
    assert str(pd.Series(result.values).dtype) == dtype
    assert read(given, type=kind) == [None] * len(given)


def test_numbers():
    assert read(["007", "-1.5", "+.5", "2.", "1e3", "−2"], type="number") == [7, -1.5, 0.5, 2, 1000, -2]


@pytest.mark.parametrize("text", ["inf", "nan", "NaN", "1e999", "1_000", "1,234", "<5", "5 kg", "0x10", "None"])
def test_what_is_not_a_number(text):
    assert read([text], type="number") == [REFUSED]


def test_a_stored_date_or_an_encoded_string_is_not_a_number():
    given = [Cell("2020-01-01", day=date(2020, 1, 1)), Cell("1", "70"), Cell("1", "Mild"), Cell("2", "2")]
    assert read(given, type="number") == [REFUSED, REFUSED, 1, 2]


def test_missing_codes_match_by_value_in_a_number_and_by_text_elsewhere():
    given = ["9", "9.0", "09", "90", "ND", Cell("8", "Refused")]
    missing = ["9", "ND", "Refused"]
    assert read(given, type="number", missing=missing) == [None, None, None, 90, None, None]
    assert read(given, type="text", missing=missing) == [None, None, "09", "90", None, None]


def test_text_stays_as_written():
    assert read(["007", "None", "null", "1.0"], type="text") == ["007", "None", "null", "1.0"]


def test_yes_and_no():
    assert read(["Yes", "y", "TRUE", "T", "1", "1.0"], type="boolean") == [True] * 6
    assert read(["no", "N", "False", "f", "0", "0.0"], type="boolean") == [False] * 6
    assert read(["2", "U", "-1"], type="boolean") == [REFUSED] * 3


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ({"1": "No", "2": "Yes"}, [False, True]),
        ({"0": "Alive", "1": "Dead"}, [False, True]),
        ({"0": "0_no", "1": "1_yes"}, [False, True]),
        ({"0": "Unknown", "1": "Yes", "2": "No"}, [REFUSED, True, False]),
        ({"0": "Yes, at home", "1": "No, never"}, [REFUSED, REFUSED]),
    ],
)
def test_labelled_booleans(labels, expected):
    assert read([Cell(*pair) for pair in labels.items()], type="boolean") == expected


def test_several_values_share_a_label_and_the_first_is_the_reference():
    column = {"type": "category", "levels": {"N": "None", "L": "Some", "H": "Some", "1": "One"}}
    assert read(["H", "L", "N", "1.0", "01", "X"], **column) == ["Some", "Some", "None", "One", "One", REFUSED]
    assert list(typed_as(["H"], **column).values.categories) == ["None", "Some", "One"]


def test_a_declared_level_is_not_missing():
    levels = {"NA": "North America", "": "Not asked", ".a": "Refused"}
    given = ["NA", "", ".", Cell(".", absent=True), Cell(".a", absent=True)]
    assert read(given, type="category", levels=levels) == ["North America", "Not asked", None, "Not asked", "Refused"]


def test_undeclared_levels_are_the_labels_in_natural_order():
    result = typed_as(["10", "2", Cell("3", "Leeds"), ""], type="category")
    assert list(result.values.categories) == ["2", "10", "Leeds"]


def test_a_level_matches_the_label_or_the_code():
    given = [Cell("1", "female"), Cell("2", "male")]
    assert read(given, type="category", levels=["male", "female"]) == ["female", "male"]
    assert read(given, type="category", levels={"1": "F", "2": "M"}) == ["F", "M"]


def test_labels_that_look_like_codes_are_read_the_only_way_that_fits():
    given = [Cell("1", "0"), Cell("2", "1"), Cell("3", "2")]
    assert read(given, type="category", levels=["0", "1", "2"]) == ["0", "1", "2"]
    assert read(given, type="category", levels=["1", "2", "3"]) == ["1", "2", "3"]
    assert read(given, type="category", levels=["0", "1", "2", "3"]) == [REFUSED] * 3


def test_dates_far_from_today_are_kept():
    assert read(["9999-12-31", "1066-10-14"], type="date") == [pd.Timestamp("9999-12-31"), pd.Timestamp("1066-10-14")]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (["1,234.5", "1,234", "12,34,567"], [1234.5, 1234, 1234567]),
        (["1.234,5", "1.234", "0,125", "1,5E3"], [1234.5, 1234, 0.125, 1500]),
        (["1 234", "1\u202f234,5", "1'234"], [1234, 1234.5, 1234]),
        (["\u20132", "- 3", "1.234"], [-2, -3, 1.234]),
        (["12.5%", "40 %", "7", "0.4"], [12.5, 40, 7, REFUSED]),
        (["£1,200.50", "-£3"], [1200.5, -3]),
        (["£1", "€1"], [REFUSED] * 2),
        (["1.5", "1,5", "2"], [REFUSED, REFUSED, 2]),
        (["1,23,4", "1 2", "1.2.3", "%", "-", ","], [REFUSED] * 6),
        (["n/a", "#N/A", "NULL"], [None] * 3),
    ],
)
def test_numbers_as_people_write_them(given, expected):
    assert read(given, type="number") == expected


def test_the_plan_settles_a_decimal_mark():
    (reason,) = typed_as(["1,234"], type="number").refused
    assert "`decimal_mark: comma`" in reason
    assert read(["1,234", "1,5"], type="number", decimal_mark="point") == [1234, REFUSED]
    given = ["1,234", "1.5", "<0,5", "-9,0", Cell("1.234", stored=True)]
    column = {"decimal_mark": "comma", "below_limit": "half", "missing": ["-9"]}
    assert read(given, type="number", **column) == [1.234, REFUSED, 0.25, None, 1.234]


def test_other_words_for_yes_and_no():
    assert read(["Checked", "WAHR", "Oui", "Unchecked", "FAUX", "0,0"], type="boolean") == [True] * 3 + [False] * 3
    assert read(["Y", "FALSE", "1"], type="category", levels=["No", "Yes"]) == ["Yes", "No", REFUSED]


def test_a_level_is_matched_loosely_unless_the_plan_tells_two_apart():
    levels = ["Ab", "AB", "Don't know", "01"]
    given = ["Ab", "AB", "ab", "DON\u2019T\xa0 know", "1", "nd"]
    assert read(given, type="category", levels=levels, missing=["ND"]) == [
        "Ab",
        "AB",
        REFUSED,
        "Don't know",
        "01",
        None,
    ]


def test_undeclared_levels_take_their_usual_spelling_with_a_caution():
    result = typed_as(["leeds", "Leeds", "Leeds", ""], type="category")
    assert list(result.values.categories) == ["Leeds"]
    assert "'leeds' as 'Leeds'" in result.caution
