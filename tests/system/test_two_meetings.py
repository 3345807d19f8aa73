"""A coded trial in the browser, from its creation through two meetings to final unblinding."""

import re
from types import SimpleNamespace

from playwright.sync_api import expect

from tests.monitoring import example
from tests.system.processes import ADDRESS, FIRST_ACCOUNT

ARMS = re.compile("Zorbamab|Dummypill")
CLOSED = re.compile("Zorbamab|Dummypill|Flareup|Group A|imbalance")
ROWS = [line.split(",") for line in example.DATA.splitlines()]
ALLOCATION = "\n".join(",".join(row[:2]) for row in ROWS)
EXTRACT = [",".join([row[0], *row[2:]]) for row in ROWS]
ROLES = {
    "statistician": "Trial statistician",
    "independent": "Independent statistician",
    "chair": "DMC chair",
    "member": "DMC member",
}


def test_a_coded_trial_from_creation_to_final_unblinding(start, visitor):
    server = start("serve", "--port", "0")
    home, addresses = server.wait_for(ADDRESS)[0], []
    team = SimpleNamespace(**{name: visitor() for name in ("coordinator", *ROLES)})
    for person in vars(team).values():
        person.page.context.on("request", lambda request: addresses.append(request.url))
    team.coordinator.make_first_account(server.wait_for(FIRST_ACCOUNT)[0], "Coordinator")

    set_up(team)
    prepare_meeting(team, "2024-04-30", "2024-03-31", EXTRACT[:-2])
    first_closed_session(team)
    recommend(team.chair, "30 April 2024", "Recruit faster.")
    prepare_meeting(team, "2024-10-31", "2024-09-30", EXTRACT)
    correct_closed_report(team)
    reveal_code(team)
    recommend(team.chair, "31 October 2024", "Finish as planned.")
    seen = "".join(team.coordinator.everything(home).values())
    assert "Recruit faster." in seen
    assert "Finish as planned." in seen
    assert not CLOSED.search(seen)
    unblind(team)

    assert [address for address in addresses if not address.startswith(home)] == []
    assert not CLOSED.search(server.output)


def set_up(team):
    team.coordinator.create_trial("SIMULATED", "Coordinator")
    for name, role in ROLES.items():
        team.coordinator.invite(getattr(team, name), role)
    enrolled = {name for name, person in vars(team).items() if person.recovery_codes}
    assert enrolled == {"independent", "chair", "member"}
    team.coordinator.press("Blind", "Change to coded reports")
    expect(team.coordinator.page.locator(".trial-bar [aria-current]")).to_have_text("Blind")
    team.statistician.press("Reports", "Upload a plan")
    choose(team.statistician, "Plan file", "plan.yaml", example.PLAN)
    team.statistician.press("Upload plan", "Sign off this version")
    team.independent.press("Reports", "Allocation")
    choose(team.independent, "Allocation file", "list.csv", ALLOCATION)
    team.independent.press("Upload and check", "Accept allocation")


def prepare_meeting(team, day, cutoff, lines):
    team.coordinator.press("Meetings", "Schedule a meeting")
    team.coordinator.field("Date of the meeting").fill(day)
    team.coordinator.field("Data cut-off").fill(cutoff)
    team.coordinator.press("Schedule meeting")
    team.statistician.press("Reports", "Upload an extract")
    choose(team.statistician, "Data files", "participants.csv", "\n".join(lines))
    team.statistician.field("Data cut-off").fill(cutoff)
    team.statistician.press("Upload and check", "Accept extract")
    team.statistician.page.goto(team.coordinator.page.url)
    team.statistician.press("Choose the extract and plan", "Use these", "Run open report")
    team.independent.page.goto(team.coordinator.page.url)
    team.independent.press("Run closed report (coded)", "Write commentary")
    team.independent.field("The report as a whole").fill("There is an imbalance in age.")
    team.independent.press("Save commentary")
    team.independent.release("closed")
    team.statistician.release("open")
    assert not CLOSED.search(team.statistician.page.content())


def first_closed_session(team):
    team.member.read_latest("Closed")
    assert re.search("Group A.*Group B", team.member.text())
    assert "imbalance in age" in team.member.text()
    assert not ARMS.search(team.member.page.content())
    expect(team.member.page.locator(".closed-banner")).to_contain_text("Shown to DMC member")
    go_to_meeting(team.member, "30 April 2024", "Go to the closed session", "Ask for a further analysis…")
    team.member.field("What would you like to see?").fill("The imbalance, by site.")
    team.member.press("Send request")
    go_to_meeting(team.independent, "30 April 2024", "Go to the closed session", "Answer…")
    team.independent.field("Answer").fill("There is only one site.")
    team.independent.press("Send answer")
    go_to_meeting(team.chair, "30 April 2024", "Go to the closed session", "Write the minutes…")
    team.chair.field("Closed minutes").fill("The imbalance is put down to chance.")
    team.chair.press("Save minutes")
    expect(team.chair.page.get_by_role("main")).to_contain_text(re.compile("only one site.*down to chance", re.S))


def recommend(chair, day, note):
    go_to_meeting(chair, day, "Record the recommendation…")
    chair.field("Recommendation").select_option("continue")
    chair.field("Outward note").fill(note)
    chair.press("Check before issuing")
    chair.page.get_by_role("checkbox").check()
    chair.press("Issue to everyone")


def correct_closed_report(team):
    team.member.read_latest("Closed")
    go_to_meeting(team.independent, "31 October 2024", "Run closed report (coded)", "Release…")
    team.independent.field("Report that it corrects").select_option(index=1)
    team.independent.field("Reason for the correction").fill("The imbalance had gone.")
    team.independent.press("Release closed report")
    expect(team.independent.page.get_by_text("This is a correction.")).to_be_visible()
    team.member.page.reload()
    team.member.press("the correction that supersedes it")
    expect(team.member.page.get_by_role("article")).to_contain_text("The imbalance had gone.")


def reveal_code(team):
    team.member.press("Blind", "The code, and requests for it")
    team.member.field("Why the DMC needs the code").fill("The imbalance in flares.")
    team.member.press("Ask for the code")
    team.chair.press("Blind")
    expect(team.chair.page.get_by_text("1 request waiting for the chair")).to_be_visible()
    team.chair.press("The code, and requests for it", "Decide…", "Reveal the code to the DMC")
    team.member.press("Blind", "The code, and requests for it", "Show the code")
    expect(team.member.page.get_by_role("cell", name=ARMS)).to_have_count(2)


def unblind(team):
    team.statistician.press("Blind", "Lock the data")
    team.independent.press("Blind", "Propose final unblinding…", "Run the final report")
    team.independent.press("propose final unblinding", "Propose final unblinding")
    team.coordinator.page.goto(team.independent.page.url)
    team.coordinator.press("Agree…")
    team.coordinator.page.get_by_role("checkbox").check()
    team.coordinator.press("Unblind the trial")
    team.statistician.read_latest("Final")
    assert re.search("Dummypill.*Zorbamab.*Flareup", team.statistician.text())
    team.coordinator.press("Audit trail", "Who has seen unblinded data?")
    unblinded = team.coordinator.page.get_by_role("table").first.get_by_role("rowheader")
    expect(unblinded.filter(has_text="Before final")).to_contain_text(["Independent statistician", "DMC member"])
    expect(unblinded.filter(has_not_text="Before final")).to_contain_text(["Trial statistician"])


def go_to_meeting(person, day, *names):
    person.press("Meetings")
    person.page.get_by_role("link", name=day).first.click()
    person.press(*names)


def choose(person, label, name, text):
    person.field(label).set_input_files({"name": name, "mimeType": "text/plain", "buffer": text.encode()})
