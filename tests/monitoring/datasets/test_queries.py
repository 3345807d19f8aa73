from analyses.blinding import Access
from analyses.extract.findings import Place
from monitoring.datasets import queries


def problem(column, rows, access=Access.OPEN):
    return Place("a.csv", access, column).problem("Wrong.", range(rows), ["two\r\nlines,open"] * rows)


def test_long_findings_share_the_room_and_restricted_ones_take_none(monkeypatch):
    monkeypatch.setattr(queries, "MOST_ROWS", 50)
    shown = [problem("long", 100), problem("short", 10), problem("longer", 200)]
    text = queries.lines(shown)
    assert [text.count(f',{column},,"two') for column in ("long", "short", "longer")] == [20, 10, 20]
    assert "180 more like these are left out" in text
    assert queries.within(queries.lines([problem("arm", 70, Access.SEALED), *shown]), {Access.OPEN}) == text
