"""A real trial, from upload to both committees, on PostgreSQL, Redis and a Celery worker."""

import re

from playwright.sync_api import expect

from tests.system.processes import ADDRESS, FIRST_ACCOUNT
from tests.system.visitor import PASSWORD

# The title names the disease, and the TMG knows its own trial's title.
TITLE = "Preventing pancreatitis after ERCP"
ARMS_AND_OUTCOME = re.compile("placebo|indomethacin|pancreatitis", re.IGNORECASE)
# The arms' sizes and the events, by arm and pooled, standing as a cell or as part of a fraction.
CLOSED_COUNTS = re.compile(r"(?:n = |[>,/])(?:295|307|79)(?:[</\n]| \()|\b(?:27|52)\s*/\s*\d{3}\b")
# By chance, the pooled age groups are the same sizes as the arms. A workbook's markup has digits between its cells.
AGE_GROUPS = re.compile(r"(?s)(?:Under 45|45 or over)(?:<[^<>]*>|[^<\d]){0,200}(?:295|307)")


def test_the_dmc_sees_arms_and_the_tmg_sees_pooled_counts(shared, deployed, visitor):
    server = deployed("serve", "--port", "0")
    home = server.wait_for(ADDRESS)[0]
    assert "PostgreSQL" in server.output
    statistician, dmc, tmg = visitor(), visitor(), visitor()
    statistician.make_first_account(server.wait_for(FIRST_ACCOUNT)[0], "Independent statistician")
    statistician.create_trial("ERCP", "Independent statistician")
    statistician.invite(dmc, "DMC member")
    statistician.invite(tmg, "TMG member")
    trial = shared / "trials" / "indo"
    statistician.upload(trial / "core.yaml", [trial / "indo.dta"], "2011-08-01")

    statistician.run("closed")
    expect(statistician.page.get_by_role("progressbar")).to_be_visible()
    assert server.local_worker() is None, "the server must leave the runs to Celery"
    worker = deployed("worker", "--concurrency", "1")
    closed_report = statistician.release("closed")
    statistician.run("open")
    open_report = statistician.release("open")
    worker.wait_for(r"(?s)(tasks\.work\S+ succeeded.*){2}")

    dmc.press("Sign out")
    dmc.sign_in(home, "DMC-member@example.org", PASSWORD)
    assert len(dmc.recovery_codes) == 9, "signing in must have taken a second factor"
    dmc.read_latest("Closed")
    assert re.search(
        r"placebo.*indomethacin.*52 ?/ ?307.*27 ?/ ?295", dmc.page.locator("#output-primary").text_content(), re.S
    )
    assert ARMS_AND_OUTCOME.search(dmc.page.content().replace(TITLE, ""))
    assert CLOSED_COUNTS.search(dmc.page.content())

    tmg.read_latest("Open")
    assert "Participants 602" in tmg.text()
    seen = tmg.everything(home)
    assert {open_report, f"{open_report}results.csv", f"{open_report}report.html"} <= set(seen)
    for address, content in seen.items():
        content = AGE_GROUPS.sub("", content.replace(TITLE, ""))
        assert ARMS_AND_OUTCOME.findall(content) + CLOSED_COUNTS.findall(content) == [], address
    for part in ("", "results.csv", "report.html", "progress/"):
        assert tmg.page.request.get(closed_report + part).status == 404
    assert not ARMS_AND_OUTCOME.search(server.output + worker.output)
