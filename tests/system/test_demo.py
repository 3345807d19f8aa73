"""`trialstats demo`, as a newcomer meets it."""

import re
import sqlite3
from contextlib import closing

from playwright.sync_api import expect

from monitoring.access.roles import Role
from tests.system.processes import ADDRESS, PATIENCE, eventually, free_port
from trialstats import examples
from trialstats.examples.dressing import EXAMPLE as DRESSING

CLOSED_WORDS = re.compile("Negative pressure|NPD|Wound infection|Readmission|Skin reaction")


def sign_ins(demo):
    demo.wait_for("Ctrl")
    return dict(re.findall(r"(\S+@example\.org) +(\S+)", demo.output))


def test_each_role_signs_in_and_reads_what_is_meant_for_it(start, visitor):
    demo = start("demo", "--port", "0")
    home, passwords = demo.wait_for(ADDRESS)[0], sign_ins(demo)
    assert len(set(passwords.values())) == len(Role)
    people = {role: visitor() for role in Role}
    for role, person in people.items():
        person.sign_in(home, f"{role}@example.org", passwords[f"{role}@example.org"])
        card = person.page.locator(".trial-card", has_text=DRESSING.title)
        card.get_by_role("link", name="Open report").wait_for()
        assert card.get_by_role("link", name="Closed report").count() == role.is_closed
        expect(person.page.get_by_label("Demo")).to_contain_text("no second factor")
    assert "waives the second factor" in demo.output

    dmc, tmg = people[Role.DMC_MEMBER], people[Role.TMG_MEMBER]
    dmc.read_latest("Closed", DRESSING.title)
    assert {"Negative pressure", "Wound infection"} <= set(CLOSED_WORDS.findall(dmc.text()))
    tmg.read_latest("Open", DRESSING.title)
    assert "simulated data" in tmg.text().lower()
    assert "Target" in tmg.figure_data()
    tmg.press("Reports")
    seen = tmg.everything(home, first=tmg.page.url)
    assert any("A simulated recommendation" in content for content in seen.values())
    for address, content in seen.items():
        assert CLOSED_WORDS.findall(content) == [], address


def test_stopped_half_way_it_loads_the_rest_and_draws_new_passwords(start, tmp_path):
    # Nothing listens on these, so the demo would fail if it used a real server's settings.
    settings = {
        "DATABASE_URL": f"postgresql://127.0.0.1:{free_port()}/x",
        "REDIS_URL": f"redis://127.0.0.1:{free_port()}",
    }

    def rows(query):
        with closing(sqlite3.connect(tmp_path / "data" / "trialstats.sqlite3")) as database:
            return database.execute(query).fetchall()

    released = "SELECT id, view FROM reports_run WHERE released_at IS NOT NULL"
    demo = start("demo", "--port", "0", **settings)
    passwords = set(sign_ins(demo).values())
    eventually(lambda: len(rows(released)) > 2, "the second trial's first report")
    assert demo.stop() == 0
    kept = set(rows(released))

    again = start("demo", "--port", "0", **settings)
    assert passwords.isdisjoint(sign_ins(again).values())
    for count in range(2, len(examples.NAMES) + 1):
        eventually(lambda count=count: len(rows("SELECT id FROM meetings_meeting")) >= count, f"trial {count}")
    again.wait_for("All the example trials are ready")
    assert kept < set(rows(released))
    views = [view for _, view in rows(released)]
    assert (len(views), views.count("coded")) == (2 * len(examples.NAMES), 1)
    assert "ERROR" not in demo.output + again.output


def test_it_refuses_a_real_servers_folder(start, tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "secret").write_text("real")
    demo = start("demo", "--port", "0")
    assert demo.process.wait(PATIENCE) == 2
    assert "something other than the demo" in demo.output
    assert [path.name for path in (tmp_path / "data").iterdir()] == ["secret"]
