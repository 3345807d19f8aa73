"""A self-contained report, as a committee member reads it."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from analyses import engine
from analyses.blinding import View
from analyses.report.html import standalone

NOTES = "".join(f"      - {{id: ages{n}, kind: summary, title: Ages {n}, variables: [age]}}\n" for n in range(20))
PLAN = f"""
format: 1
trial: {{title: Simulated trial}}
tables:
  participants: {{id: id, columns: {{arm: {{type: category, levels: [Control, Active]}}, age: {{type: number}}}}}}
  events: {{id: id, columns: {{organ: {{type: text}}, term: {{type: text}}, note: {{type: text}}}}}}
design: {{factors: {{arm: {{allocated: arm}}}}}}
sections:
  - title: Safety
    outputs:
      - {{id: counts, kind: adverse_events, open: true, table: events, terms: [organ, term], sort: [alphabetical]}}
      - {{id: rows, kind: listing, title: Every event, table: events, columns: [note]}}
  - title: Baseline
    outputs:
{NOTES}      - {{id: spread, kind: distribution, variables: [age]}}
"""
ARMS = ("Control", "Active")
EVENTS = [
    (person, f"{organ} disorders", f"{organ} {size}", f"{organ} {size} in {person}")
    for organ, sizes in (("Eye", (3, 12, 1, 7, 5)), ("Skin", (30, 2, 9, 4, 20, 28, 29)))
    for size in sizes
    for person in range(size)
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reading")
    people = [f"{n},{ARMS[n % 2]},{20 + n}" for n in range(40)]
    (folder / "participants.csv").write_text("\n".join(["id,arm,age", *people]))
    (folder / "events.csv").write_text("\n".join(["id,organ,term,note", *(",".join(map(str, row)) for row in EVENTS)]))
    for view in (View.OPEN, View.UNBLINDED):
        results = engine.run(engine.load_plan(PLAN, "plan.yaml"), folder, view, None)
        (folder / f"{view}.html").write_text(standalone(results), encoding="utf-8")
    return folder


@pytest.fixture
def page(visitor, folder):
    page, requests = visitor().page, []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((folder / "unblinded.html").as_uri())
    yield page
    assert [url for url in requests if not url.startswith(("file:", "data:", "blob:"))] == []


def serious(page):
    violations = Axe().run(page).response["violations"]
    return [(each["id"], each["nodes"][0]["html"]) for each in violations if each["impact"] in ("serious", "critical")]


def test_a_count_leads_to_its_rows_and_back(page):
    count = page.get_by_role("row", name="Eye 7").first.get_by_role("link").nth(1)
    expect(count).to_have_text("3")
    count.press("Enter")
    expect(page.locator(".report-chosen")).to_be_focused()
    expect(page.locator(".report-chosen")).to_contain_text("Eye 7, Active")
    notes = page.locator("#output-rows tbody td:last-child")
    assert notes.all_text_contents() == ["Eye 7 in 1", "Eye 7 in 3", "Eye 7 in 5"]
    assert serious(page) == []
    page.get_by_role("button", name="Back to the count").press("Enter")
    expect(count).to_be_focused()
    assert notes.count() == 100


def test_a_report_without_the_listing_has_no_step(folder):
    page = (folder / "open.html").read_text(encoding="utf-8")
    assert "Eye 7" in page
    assert 'data-records="' not in page


def test_terms_sort_within_their_groups_under_a_fixed_heading(page):
    labels, heading = page.locator("#output-counts tbody th"), page.locator("#output-counts thead button").last
    before = labels.all_text_contents()
    heading.press("Enter")
    heading.press("Enter")
    skin, eye = (f"Skin {n}" for n in (30, 29, 28, 20, 9, 4, 2)), (f"Eye {n}" for n in (12, 7, 5, 3, 1))
    assert labels.all_text_contents() == [before[0], "Skin disorders", *skin, "Eye disorders", *eye]
    heading.press("Enter")
    assert labels.all_text_contents() == before
    labels.nth(7).evaluate("cell => cell.scrollIntoView()")
    expect(heading).to_be_in_viewport()


def test_search_reaches_the_last_page_of_a_listing(page):
    search = page.get_by_label("Search the report")
    search.fill('"skin 30 in 29"')
    expect(page.get_by_role("navigation").get_by_role("link")).to_have_text(["1 Safety", "1.2 Every event"])
    search.press("Enter")
    expect(page.locator("#output-rows tbody tr")).to_have_count(1)
    expect(page.get_by_role("cell", name="Skin 30 in 29")).to_be_in_viewport()
    search.fill("no such thing")
    expect(page.get_by_role("search")).to_have_text("Nothing found.")
    expect(page.locator("#output-rows tbody tr")).to_have_count(100)


def test_figures_are_drawn_when_seen_or_printed(page):
    charts, drawn = page.locator(".report-chart"), page.locator(".js-plotly-plot")
    assert drawn.count() == 0
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert drawn.count() == charts.count() > 0
    page.reload()
    charts.first.scroll_into_view_if_needed()
    expect(drawn.first).to_be_visible()


def test_on_a_tablet_the_contents_are_a_menu_that_stays_in_reach(page):
    page.set_viewport_size({"width": 820, "height": 1100})
    menu = page.get_by_role("button", name="Contents and search")
    menu.press("Enter")
    page.get_by_role("button", name="Outputs of 2 Baseline").press("Enter")
    assert serious(page) == []
    page.get_by_role("link", name="2.10 Ages 9").press("Enter")
    expect(page.get_by_role("heading", name="2.10 Ages 9")).to_be_in_viewport()
    expect(menu).to_be_in_viewport()
    expect(menu).to_have_attribute("aria-expanded", "false")
