from datetime import date

import pytest

from analyses.extract.cells import Cell, Unreadable
from analyses.extract.dates import date_reader
from analyses.plan.tables import Column


def read(*texts, **column):
    cells = [Cell(text) for text in texts]
    return list(map(date_reader(Column(type="date", **column), cells), cells))


@pytest.mark.parametrize(
    "text",
    [
        *("2021-04-03", "2021/4/3", "20210403", "2021-04-03T23:30:00+01:00", "2021-04-03 08:15", "03APR2021"),
        *("3 April 2021", "03-Apr-2021", "3rd April 2021", "April 3, 2021", "03APR2021:10:00:00"),
    ],
)
def test_spellings_that_have_one_meaning(text):
    assert read(text) == [date(2021, 4, 3)]


@pytest.mark.parametrize("text", ["2021-02-30", "31/31/2021", "31/31/21", "4428", "03042021", "soon 2021"])
def test_what_is_not_a_date(text):
    with pytest.raises(Unreadable, match="Not a date"):
        read(text, partial="mid-month")


def test_one_date_settles_the_order_for_its_column():
    assert read("01/02/2020", "13/02/2020") == [date(2020, 2, 1), date(2020, 2, 13)]
    assert read("01/02/2020", "02/13/2020") == [date(2020, 1, 2), date(2020, 2, 13)]


@pytest.mark.parametrize("texts", [("01/02/2020", "03/04/2020"), ("13/02/2020", "02/13/2020")])
def test_an_unsettled_order_names_the_key_that_settles_it(texts):
    with pytest.raises(Unreadable, match="`format`"):
        read(*texts)


def test_the_order_does_not_matter_where_day_and_month_are_equal():
    assert read("02/02/2020") == [date(2020, 2, 2)]


def test_format():
    assert read("01/02/2020", format="%m/%d/%Y") == [date(2020, 1, 2)]
    assert read("03apr21", format="%d%b%y") == [date(2021, 4, 3)]


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("13/02/2020", "%m/%d/%Y"),
        ("202011", "%Y%m%d"),
        ("01/02", "%d/%m"),
        ("01/02/2020", "%d/%M/%Y"),
        ("01/02/2020", "dd/mm/yyyy"),
        ("01/02/2020", "%m/%m/%Y"),
        ("01/02/2020", "%Q/%m/%Y"),
    ],
)
def test_a_format_that_does_not_fit_is_refused(text, form):
    with pytest.raises(Unreadable, match="`format`"):
        read(text, format=form)


@pytest.mark.parametrize("form", ["", "%m/%Y", "%d/%m/%Y"])
@pytest.mark.parametrize("text", ["04/2021", "2021-04", "Apr 2021", "UN-APR-2021", "2021-04-UN"])
def test_a_date_with_no_day_needs_partial(text, form):
    assert read(text, format=form, partial="mid-month") == [date(2021, 4, 15)]
    with pytest.raises(Unreadable, match="`partial: mid-month`"):
        read(text, format=form)


def test_partial_leaves_whole_dates_alone():
    assert read("2021-04-03", "2021-05", partial="mid-month") == [date(2021, 4, 3), date(2021, 5, 15)]


def test_partial_dates_have_an_earliest_and_a_latest_day():
    texts = ("2024-02", "2021", "UN-UNK-2021")
    assert read(*texts, partial="earliest") == [date(2024, 2, 1), date(2021, 1, 1), date(2021, 1, 1)]
    assert read(*texts, partial="latest") == [date(2024, 2, 29), date(2021, 12, 31), date(2021, 12, 31)]
    assert read(*texts, partial="mid-month", year_alone="missing") == [date(2024, 2, 15), None, None]
    with pytest.raises(Unreadable, match="only a year"):
        read("2021", partial="mid-month")


def test_counts_of_days():
    # R: as.Date(c(44289, 20000), origin = "1899-12-30"); as.Date(22373, origin = "1960-01-01")
    assert read("44289.5", "20000") == [date(2021, 4, 3), date(1954, 10, 3)]
    assert read("22373", format="sas") == read("44289", format="%d/%m/%Y") == [date(2021, 4, 3)]
    cells = [Cell("42827", from_1904=True)]
    assert date_reader(Column(type="date"), cells)(cells[0]) == date(2021, 4, 3)


@pytest.mark.parametrize("texts", [("22373",), ("44289", "99999")])
def test_a_count_that_may_not_be_excels(texts):
    with pytest.raises(Unreadable, match="`format: excel`"):
        read(*texts)


@pytest.mark.parametrize("others", [(), ("44289",)])
def test_a_serial_of_four_digits_needs_its_format(others):
    with pytest.raises(Unreadable, match="`format: excel`"):
        read("9799", *others)
    assert read_in_2024("9799", *others, format="excel")[0] == date(1926, 10, 29)


def test_a_year_among_serials_is_not_a_day_of_1905():
    with pytest.raises(Unreadable, match="only a year"):
        read_in_2024("22373", "1961", format="excel")
    assert read_in_2024("1961", format="excel", partial="earliest") == [date(1961, 1, 1)]


def read_in_2024(*texts, **column):
    cells = [Cell(text) for text in texts]
    return list(map(date_reader(Column(type="date", **column), cells, date(2024, 6, 1)), cells))


def test_years_of_two_digits():
    assert read_in_2024("28/04/21", "3/4/55", "03-Apr-21") == [date(2021, 4, 28), date(1955, 4, 3), date(2021, 4, 3)]
    assert read_in_2024("03/04/55", format="%d/%m/%y") == [date(1955, 4, 3)]
    assert read_in_2024("03APR30", "03APR21", range=("1910-01-01", "2006-01-01")) == [
        date(1930, 4, 3),
        date(1921, 4, 3),
    ]


@pytest.mark.parametrize(
    ("texts", "key"), [(["03/04/21"], "`format`"), (["21/04/03", "21/05/28"], "%y/%m/%d"), (["03APR30"], "`range`")]
)
def test_a_year_of_two_digits_in_doubt(texts, key):
    with pytest.raises(Unreadable, match=key):
        read_in_2024(*texts)
