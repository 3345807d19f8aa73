"""`trialstats demo`, as a newcomer meets it."""

import re

from monitoring.access.roles import Role
from tests.system.processes import ADDRESS, PATIENCE, free_port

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
        person.page.get_by_role("link", name="Open report").wait_for()
        assert person.page.get_by_role("link", name="Closed report").count() == role.is_closed

    dmc, tmg = people[Role.DMC_MEMBER], people[Role.TMG_MEMBER]
    dmc.read_latest("Closed")
    assert {"Negative pressure", "Wound infection"} <= set(CLOSED_WORDS.findall(dmc.text()))
    tmg.read_latest("Open")
    assert "simulated data" in tmg.text().lower()
    assert "Target" in tmg.figure_data()
    for address, content in tmg.everything(home).items():
        assert CLOSED_WORDS.findall(content) == [], address


def test_started_again_it_keeps_its_reports_and_draws_new_passwords(start, tmp_path):
    # Nothing listens on these, so the demo would fail if it used a real server's settings.
    settings = {
        "DATABASE_URL": f"postgresql://127.0.0.1:{free_port()}/x",
        "REDIS_URL": f"redis://127.0.0.1:{free_port()}",
    }
    seen = []
    for _ in range(2):
        demo = start("demo", "--port", "0", **settings)
        seen.append((set(sign_ins(demo).values()), sorted(tmp_path.glob("data/files/runs/*/results-*"))))
        assert demo.stop() == 0
    (passwords, reports), (new_passwords, same_reports) = seen
    assert passwords.isdisjoint(new_passwords)
    assert len(reports) == 2
    assert reports == same_reports


def test_it_refuses_a_real_servers_folder(start, tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "secret").write_text("real")
    demo = start("demo", "--port", "0")
    assert demo.process.wait(PATIENCE) == 2
    assert "something other than the demo" in demo.output
    assert [path.name for path in (tmp_path / "data").iterdir()] == ["secret"]
