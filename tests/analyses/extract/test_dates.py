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


@pytest.mark.parametrize("text", ["2021-02-30", "31/31/2021", "03/04/21", "44289", "03042021", "soon 2021"])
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
