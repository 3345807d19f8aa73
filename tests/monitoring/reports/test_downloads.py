from io import BytesIO
from zipfile import ZipFile

import pytest
from django.urls import reverse
from django.utils import timezone

from analyses.blinding import View
from analyses.report.formats import FORMATS
from monitoring.audit.models import Entry
from monitoring.reports import actions, claims, worker
from monitoring.reports.models import Job, Status
from tests.monitoring import example


@pytest.fixture
def client(cast, client_of):
    return client_of(cast.independent_statistician)


def awaited(client, path):
    assert client.get(path).status_code == 202
    assert worker.work_once()
    return client.get(path)


def name_of(response):
    return response["Content-Disposition"].split('"')[1].removeprefix("simulated-2024-03-31-")


def word(client, run):
    response = awaited(client, reverse("report-document", args=[run.pk, "docx"]))
    return name_of(response), ZipFile(BytesIO(response.content)).read("word/document.xml").decode()


def test_a_pdf_is_made_once_by_a_worker_and_stored_encrypted(cast, ran, client_of, files):
    run, member = ran(View.UNBLINDED, released=True), client_of(cast.dmc_member)
    path = reverse("report-document", args=[run.pk, "pdf"])
    progress = reverse("document-progress", args=[run.pk, "report.pdf"])
    assert [member.get(path).status_code for _ in range(2)] == [202, 202]
    assert member.get(progress).json()["under_way"]
    assert (worker.work_once(), worker.work_once()) == (True, False)
    assert not member.get(progress).json()["under_way"]
    response = member.get(path)
    assert (name_of(response), response.content[:5]) == ("CLOSED-report.pdf", b"%PDF-")
    assert not any(b"%PDF" in file.read_bytes() for file in files())
    assert Entry.objects.get(topic="download", closed=True).exposure == "unblinded"


def test_a_document_follows_commentary_release_and_supersession(cast, ran, client):
    author, run = cast.independent_statistician, ran()
    assert word(client, run)[0] == "OPEN-draft-report.docx"
    actions.write_commentary(author, run, {"": "Recruitment is slow"}, confirmed=True)
    assert "Recruitment is slow" in word(client, run)[1]
    actions.release(author, run)
    name, text = word(client, run)
    assert (name, "Released on" in text, "Draft" in text) == ("OPEN-report.docx", True, False)
    actions.release(author, ran(), run, "A wrong label.")
    name, text = word(client, run)
    assert (name, "superseded by a correction" in text) == ("OPEN-superseded-report.docx", True)


def test_a_failure_is_told_without_its_reason_and_can_be_tried_again(ran, client, monkeypatch, caplog):
    def fail(results):
        raise ValueError("Zorbamab")

    monkeypatch.setitem(FORMATS, "pdf", FORMATS["pdf"]._replace(render=fail))
    path = reverse("report-document", args=[ran().pk, "pdf"])
    page = awaited(client, path).text
    assert "could not be prepared" in page
    assert "Zorbamab" not in page + caplog.text
    assert client.get(path).status_code == 202


@pytest.mark.parametrize(("attempts", "answers"), [(1, [200, 200]), (claims.MOST_ATTEMPTS, [500, 202])])
def test_a_dead_workers_job_is_tried_again_but_not_for_ever(attempts, answers, ran, client):
    path = reverse("derived-data", args=[ran().pk])
    client.get(path)
    Job.objects.update(status=Status.RUNNING, attempts=attempts, heartbeat_at=timezone.now() - 2 * claims.LOST_AFTER)
    worker.work_once()
    assert [client.get(path).status_code for _ in answers] == answers


@pytest.mark.parametrize(
    ("view", "mark", "secrets"),
    [
        (View.OPEN, "OPEN", []),
        (View.CODED, "CLOSED-coded", ["flare"]),
        (View.UNBLINDED, "CLOSED", ["Zorbamab", "flare"]),
    ],
)
def test_derived_data_hold_what_their_view_holds(view, mark, secrets, ran, client):
    response = awaited(client, reverse("derived-data", args=[ran(view).pk]))
    text = ZipFile(BytesIO(response.content)).read(f"{mark}-participants.csv").decode()
    assert name_of(response) == f"{mark}-derived-data.zip"
    assert [secret for secret in ("Zorbamab", "flare") if secret in text] == secrets
    assert Entry.objects.get(topic="download").closed == view.is_closed


def test_one_table(ran, client):
    run = ran(View.DUMMY)
    table, sheet = (client.get(reverse("report-part", args=[run.pk, "outcome", 0, each])) for each in ("csv", "xlsx"))
    assert (name_of(table), name_of(sheet)) == ("DUMMY-draft-outcome-1.csv", "DUMMY-draft-outcome-1.xlsx")
    assert "Flareup" in table.text
    assert "xl/workbook.xml" in ZipFile(BytesIO(sheet.content)).namelist()
    assert Entry.objects.filter(topic="download", closed=True).count() == 2


@pytest.mark.parametrize("part", [("outcome", 0, "csv"), ("baseline", 9, "csv"), ("baseline", 0, "png")])
def test_a_part_that_the_report_lacks(part, ran, client):
    response = client.get(reverse("report-part", args=[ran().pk, *part]))
    assert response.status_code == 404
    assert not any(secret in response.text for secret in example.SECRETS)
