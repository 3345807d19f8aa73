import csv
import json
import re
from hashlib import sha256
from io import BytesIO, StringIO
from zipfile import ZipFile

import pytest
from django.urls import reverse
from django.utils import timezone

from analyses.blinding import View
from monitoring.access.models import Membership, Trial
from monitoring.archive import actions
from monitoring.audit.models import Entry
from monitoring.blind.coding import set_dmc_view
from monitoring.meetings import actions as meetings
from monitoring.meetings.closed_session import write_minutes
from tests.monitoring import example
from tests.monitoring.life_cycle.marked import markers_in
from tests.monitoring.life_cycle.story import Story
from tests.monitoring.test_life_cycle import IN_THE_FINAL_REPORT, WHILE_BLIND, WHOLLY_CLOSED, story  # noqa: F401


def unpacked(client, trial_id):
    response = client.post(reverse("archive", args=[trial_id]))
    archive = ZipFile(BytesIO(response.getvalue()))
    [folder] = {name.partition("/")[0] for name in archive.namelist()}
    assert f'filename="{folder}.zip"' in response["Content-Disposition"]
    return folder, {name.partition("/")[2]: archive.read(name).decode() for name in archive.namelist()}


def table(text):
    return list(csv.DictReader(StringIO(text, newline="")))


def test_each_archive_holds_only_what_its_taker_may_read(story):  # noqa: F811
    def archive(person):
        return unpacked(person.client, story.trial)[1]

    def seen(person):
        return {marker for name, text in archive(person).items() for marker in markers_in(f"{name} {text}")}

    def steady(person):
        """Without what taking an archive itself changes."""
        files = archive(person)
        trail = [row["event"] for row in table(files["audit-trail.csv"]) if not row["event"].startswith("Took the")]
        return files | {"audit-trail.csv": trail, "README.txt": "", "manifest.sha256": ""}

    for stage in WHILE_BLIND:
        before = [steady(person) for person in (story.coordinator, story.blinded)] if stage in WHOLLY_CLOSED else None
        stage(story)
        assert before is None or before == [steady(person) for person in (story.coordinator, story.blinded)]
        if stage is Story.the_closed_session:
            assert seen(story.chair) == {"open", "closed", "session", "code"}
    assert seen(story.coordinator) == {"open"}
    assert seen(story.blinded) == {"open", "arm"}
    assert seen(story.independent) == IN_THE_FINAL_REPORT | {"session"}
    assert not [name for name in archive(story.independent) if name.startswith(("extracts/", "allocations", "code"))]

    story.final_unblinding()
    assert seen(story.coordinator) == seen(story.blinded) == IN_THE_FINAL_REPORT
    assert [row["report"] for row in table(archive(story.blinded)["reports.csv"]) if row["view"] != "open"] == [
        str(story.final)
    ]
    assert seen(story.chair) == IN_THE_FINAL_REPORT | {"session", "code"}
    assert seen(story.independent) == IN_THE_FINAL_REPORT | {"session", "undeclared"}
    assert {"allocations/1/allocation.csv", "code.json", "plans/CLOSED-version-2.yaml"} < set(
        archive(story.independent)
    )


def test_it_holds_the_files_as_they_are_and_can_be_checked_without_trialstats(cast, trial, ran, client_of):
    run, _draft = ran(View.UNBLINDED, released=True), ran()
    meeting = meetings.schedule(cast.coordinator, trial, example.CUTOFF, example.CUTOFF)
    write_minutes(cast.dmc_chair, meeting, '=SUM(A1), "quoted"\nand a second line')
    Trial.objects.update(unblinded_at=timezone.now(), name="../Ünï <b>")
    client = client_of(cast.independent_statistician)
    folder, files = unpacked(client, trial.pk)

    assert folder == f"uni-b-{timezone.localdate()}-CLOSED-archive"
    assert files["README.txt"].startswith("CLOSED archive of ../Ünï <b>")
    assert (files["plans/version-1.yaml"], files["extracts/1/participants.csv"]) == (example.PLAN, example.DATA)
    [report] = table(files["reports.csv"])
    for name, route in (("results.csv", "results-csv"), ("report.html", "report-html")):
        assert files[f"{report['folder']}/{name}"] == client.get(reverse(route, args=[run.pk])).text
    assert table(files["meetings/CLOSED-minutes.csv"])[0]["text"] == '\'=SUM(A1), "quoted"\nand a second line'

    manifest = files.pop("manifest.sha256")
    listed = {name: digest for digest, name in re.findall(r"(\w{64})  (.+)\n", manifest)}
    assert listed == {name: sha256(text.encode()).hexdigest() for name, text in files.items()}
    assert Entry.objects.get(sentence__startswith="Took the").sentence.endswith(sha256(manifest.encode()).hexdigest())
    heads = {}
    for *content, digest in (list(row.values()) for row in table(files["audit-trail.csv"])):
        assert sha256(json.dumps(content, separators=(",", ":")).encode()).hexdigest() == digest
        assert content[-1] == heads.get(content[0], "0" * 64)
        heads[content[0]] = digest
    assert len(heads) == 2


@pytest.mark.parametrize(
    ("who", "view", "recorded"),
    [
        ("coordinator", View.UNBLINDED, (False, "")),
        ("dmc_chair", View.OPEN, (True, "")),
        ("dmc_chair", View.CODED, (True, "coded")),
        ("dmc_chair", View.UNBLINDED, (True, "unblinded")),
    ],
)
def test_taking_it_is_recorded_with_what_it_shows(who, view, recorded, cast, trial, ran):
    if view == View.CODED:
        set_dmc_view(cast.dmc_chair, trial, view)
    ran(view, released=True)
    actions.take_archive(getattr(cast, who), trial, BytesIO())
    entry = Entry.objects.get(sentence__startswith="Took the")
    assert (entry.actor, entry.closed, entry.exposure) == (getattr(cast, who), *recorded)


def test_nothing_is_given_if_a_report_is_damaged(cast, trial, ran, client_of, settings):
    (settings.MEDIA_ROOT / ran(released=True).results_key).write_bytes(b"damaged")
    response = client_of(cast.coordinator).post(reverse("archive", args=[trial.pk]))
    assert "missing or has been altered" in response.text
    assert not Entry.objects.filter(sentence__startswith="Took the").exists()


def test_nothing_is_given_if_the_role_ends_meanwhile(cast, trial, client_of, monkeypatch):
    ending = Membership.objects.filter(user=cast.dmc_chair)
    monkeypatch.setattr(actions, "_fill", lambda *_: ending.update(ended_at=timezone.now()))
    assert client_of(cast.dmc_chair).post(reverse("archive", args=[trial.pk])).status_code == 404
