"""From an export to a first report, and the editor with and without its script."""

from playwright.sync_api import expect

from tests.monitoring import example
from tests.system.processes import ADDRESS, FIRST_ACCOUNT
from tests.system.visitor import PASSWORD, Visitor

LINE_OF_CARET = "box => box.value.slice(0, box.selectionStart).split('\\n').length"


def test_a_newcomer_drafts_edits_and_runs_a_plan(start, visitor, tmp_path):
    server = start("serve", "--port", "0")
    home, person = server.wait_for(ADDRESS)[0], visitor()
    page, box = person.page, person.field("The plan’s text")
    (export := tmp_path / "participants.csv").write_text(example.DATA)
    person.make_first_account(server.wait_for(FIRST_ACCOUNT)[0], "Independent statistician")
    person.create_trial("SIMULATED", "Independent statistician")
    person.press("Reports", "Start from an export")
    person.field("Data files").set_input_files(export)
    person.field("Column that holds the arm").fill("arm")
    person.press("Draft a plan", "Save as a new version", "Upload an extract")
    person.field("Data files").set_input_files(export)
    person.field("Data cut-off").fill(str(example.CUTOFF))
    person.press("Upload and check", "Accept extract")
    person.run("closed")
    person.release("closed")

    # A mark follows its line while lines are added above it.
    person.press("Reports", "Edit the plan")
    box.fill(example.PLAN.replace("label: Age", "lable: Age"))
    box.press("Control+Enter")
    expect(page.locator("#verdict")).to_be_focused()
    box.press("Control+Home")
    box.press("Enter")
    person.press("Line 8")
    expect(box).to_be_focused()
    assert box.evaluate(LINE_OF_CARET) == 9

    # Being signed out costs nothing that was typed.
    box.fill(example.AMENDED_PLAN)
    person.field("Reason for the amendment").fill("A further output")
    page.context.clear_cookies()
    person.press("Save as a shared version")
    expect(page.get_by_text("Nothing was sent")).to_be_visible()
    other_tab = Visitor(page.context.new_page())
    other_tab.recovery_codes = person.recovery_codes
    other_tab.sign_in(home, "first@example.org", PASSWORD)
    person.press("Save as a shared version")
    expect(page.get_by_text("Plan version 2 is saved")).to_be_visible()

    plain = page.context.browser.new_context(java_script_enabled=False, storage_state=page.context.storage_state())
    without = Visitor(plain.new_page())
    without.page.goto(page.url)
    without.press("Edit")
    without.field("The plan’s text").fill(example.PLAN + "#\n" * 100 + "stray: key\n")
    without.press("Check", "Line 121")
    expect(without.page.locator(".error:target")).to_be_in_viewport()
