"""A listing in a self-contained report, as a reader uses it."""

from datetime import date, timedelta

import pytest
from playwright.sync_api import expect

from analyses import engine
from analyses.blinding import View
from analyses.report.html import standalone

PLAN = """
format: 1
trial: {title: Simulated trial}
tables:
  participants: {id: id, columns: {onset: {type: date}, value: {type: number}, note: {type: text}}}
sections:
  - {title: Safety, outputs: [{id: rows, kind: listing, columns: [onset, value, note]}]}
"""


@pytest.fixture
def page(visitor, tmp_path):
    rows = [f"{n},{date(2024, 12, 31) - timedelta(n)},{n * 10 - 25}," for n in range(1, 250)]
    (tmp_path / "participants.csv").write_text(
        "\n".join(["id,onset,value,note", *rows, "250,,,<b>Ménière</b> attack"]), encoding="utf-8"
    )
    results = engine.run(engine.load_plan(PLAN, "plan.yaml"), tmp_path, View.UNBLINDED, None)
    (tmp_path / "report.html").write_text(standalone(results), encoding="utf-8")
    page = visitor().page
    page.goto((tmp_path / "report.html").as_uri())
    return page


def ids(page):
    return page.locator(".report-listing tbody th").all_text_contents()


def test_sorts_dates_and_numbers_by_keyboard(page):
    page.get_by_role("button", name="Onset").press("Enter")
    assert ids(page)[:3] == ["249", "248", "247"]
    for order, first in (("ascending", ["1", "2"]), ("descending", ["249", "248"])):
        page.get_by_role("button", name="Value").press("Space")
        expect(page.locator("th[aria-sort]")).to_have_attribute("aria-sort", order)
        assert ids(page)[:2] == first
    page.get_by_role("button", name="Value").press("Space")
    assert ids(page)[:2] == ["1", "2"]


def test_searches_every_page_and_prints_every_row(page):
    for words, found in (("attack meniere", ["250"]), ("2465", ["249"]), ("-15", ["1"]), ('"30 dec"', ["1"])):
        page.get_by_label("Search", exact=True).fill(words)
        assert ids(page) == found
    expect(page.get_by_role("status")).to_have_text("1 found in 250 rows")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert len(ids(page)) == 250


def test_pages_under_a_fixed_heading(page):
    for _ in range(3):
        page.get_by_role("button", name="Next").press("Enter")
    expect(page.get_by_role("status")).to_have_text("201 to 250 of 250 rows")
    frame = page.locator(".report-listing")
    page.get_by_role("cell", name="<b>Ménière</b> attack").scroll_into_view_if_needed()
    assert frame.evaluate("frame => frame.scrollTop") > 0
    heading = page.get_by_role("columnheader", name="Onset")
    assert heading.bounding_box()["y"] == pytest.approx(frame.bounding_box()["y"], abs=1)
