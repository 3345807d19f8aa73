import re
from html import unescape

import pytest
from django.urls import reverse

from monitoring.audit.models import Entry
from monitoring.datasets import plan_actions
from monitoring.datasets.views.editor import OUTLINE
from tests.monitoring import example

TWO_ERRORS = example.PLAN.replace("label: Age", "lable: Age").replace("type: boolean", "type: bool3an")
ARM = "arm: {type: category, levels: [Dummypill, Zorbamab]}"


@pytest.fixture
def send(cast, plan, client_of):
    def post(text, by=cast.trial_statistician, **fields):
        given = {"text": text.replace("\n", "\r\n"), "latest_shared": 1, "reason": "Why <not>", "with_data": "on"}
        return client_of(by).post(reverse("edit-plan", args=[plan.pk]), given | fields)

    return post


def typed(page):
    return unescape(re.search(r'<textarea id="text".*?>\n(.*?)</textarea>', page.text, re.DOTALL)[1])


def marked(page):
    return re.findall(r'<li id="line-(\d+)" class="error"', page.text)


@pytest.mark.parametrize("button", ["check", "save"])
def test_every_error_is_marked_and_the_text_comes_back(trial, send, button):
    text = f"\n{TWO_ERRORS}# </textarea> µ\n"
    page = send(text, **{button: "shared"})
    assert marked(page) == re.findall(r'href="#line-(\d+)">Line', page.text) == ["9", "10"]
    assert typed(page) == text
    assert "Why &lt;not&gt;" in page.text
    assert trial.plan_versions.count() == 1


def test_sql_that_cannot_work_is_not_saved(send):
    text = example.PLAN.replace("design:", "    derive:\n      bad: {type: number, sql: upper(age)}\ndesign:")
    assert marked(send(text, save="shared")) == ["11"]


def test_saving_makes_a_version_and_needs_a_reason(trial, send):
    assert typed(send(example.AMENDED_PLAN, save="shared", reason="")) == example.AMENDED_PLAN
    assert send(example.PLAN, save="shared").status_code == 302
    assert trial.plan_versions.count() == 1
    answer, version = send(example.AMENDED_PLAN, save="shared"), trial.plan_versions.first()
    assert answer.url == version.get_absolute_url()
    assert (version.number, version.text, version.reason) == (2, example.AMENDED_PLAN, "Why <not>")


def test_the_outline_can_be_saved_as_a_first_version(cast, trial, client_of):
    client, address = client_of(cast.trial_statistician), reverse("write-plan", args=[trial.pk])
    client.post(address, {"text": typed(client.get(address)), "latest_shared": 0, "save": "shared"})
    assert trial.plan_versions.get().text == OUTLINE


def test_a_version_saved_meanwhile_is_shown_before_it_is_superseded(cast, trial, send):
    plan_actions.add_plan(cast.independent_statistician, trial, "plan.yaml", f"{example.PLAN}# Theirs".encode())
    assert 'name="latest_shared" value="1"' in send(example.AMENDED_PLAN).text
    page = send(example.AMENDED_PLAN, save="shared")
    assert "<del># Theirs</del>" in page.text
    assert 'name="latest_shared" value="2"' in page.text
    assert (typed(page), trial.plan_versions.count()) == (example.AMENDED_PLAN, 2)
    send(example.AMENDED_PLAN, save="shared", latest_shared=2)
    assert trial.plan_versions.count() == 3


def test_a_crash_costs_no_text(send, monkeypatch):
    monkeypatch.setattr("analyses.engine.check_plan", lambda *_: 1 / 0)
    page = send(example.AMENDED_PLAN)
    assert "A fault in trialstats" in page.text
    assert typed(page) == example.AMENDED_PLAN


def test_the_text_being_edited_has_its_own_table_of_readers(send):
    assert "uses &#x27;flare&#x27;, which is closed" in send(example.PLAN).text
    assert "which is closed" not in send(example.LOOSER_PLAN).text


def test_a_check_reads_the_latest_extract_if_asked(send, extract):
    narrower = example.PLAN.replace("[18, 100]", "[18, 60]")
    assert "1 warning in the plan with extract 1" in send(narrower).text
    assert "No errors in the plan." in send(narrower, with_data="").text


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (ARM, f"{ARM}\n      copy: {{source: arm, type: number}}"),
        (ARM, "arm: {type: category, levels: [A, B]}"),
        ("id: id", "id: arm"),
        ("id: id", "id: id\n    rows: {arm: Dummypill}"),
        (ARM, f"{ARM}\n      hidden: {{source: kit, type: number}}"),
    ],
)
def test_a_blinded_check_tells_nothing_of_sealed_or_undeclared_data(cast, plan, accepted, send, old, new):
    lines = example.DATA.splitlines()
    data, pages = "\n".join([f"{lines[0]},kit", *(f"{line},Kit" for line in lines[1:])]), []
    for version in (data, data.replace("Dummypill", "Zorbamab", 1).replace(",Kit", ",7")):
        accepted(plan, version)
        page = send(example.PLAN.replace(old, new)).text
        pages.append(re.sub(r'value="\w{64}"|extract \d', "", page))
    assert pages[0] == pages[1]


def test_a_blinded_check_says_why_it_read_no_data(send, extract):
    assert "It was not checked against extract 1" in send(example.LOOSER_PLAN).text


def test_sealed_findings_make_a_closed_page_and_are_recorded(cast, send, extract):
    page = send(example.PLAN.replace("[Dummypill, Zorbamab]", "[A, B]"), by=cast.independent_statistician)
    assert "Zorbamab" in page.text
    assert "closed-banner" in page.text
    assert Entry.objects.get(sentence__startswith="Checked an unsaved").exposure == "unblinded"
