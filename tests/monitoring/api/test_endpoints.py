from datetime import timedelta
from unittest.mock import patch
from uuid import uuid4

import pytest
from django.urls import reverse
from django.utils import timezone

from analyses.blinding import Access, View
from monitoring.access import actions as access
from monitoring.access.models import Trial
from monitoring.access.roles import Role
from monitoring.audit.models import Entry
from monitoring.datasets.models import Extract
from monitoring.reports.models import Run
from tests.monitoring import example
from tests.monitoring.api.scripts import Script
from tests.monitoring.reports.steps import execute

BAD_OUTCOME = example.DATA.replace("60,no", "60,Perhaps")


@pytest.fixture
def scripts(cast, trial):
    return {
        "open": Script(cast.trial_statistician, trial, Access.OPEN),
        "closed": Script(cast.trial_statistician, trial, Access.CLOSED),
        "sealed": Script(cast.independent_statistician, trial),
    }


def exposures():
    return list(Entry.objects.filter(topic__in=["view", "download"]).values_list("closed", "exposure"))


def test_upload_accept_run_poll_and_fetch(cast, plan, scripts, client_of):
    script = scripts["sealed"]
    uploaded = script.upload(example.DATA.replace(",40,", ",140,"))
    extract = uploaded.json()
    assert (uploaded.status_code, extract["number"], extract["cutoff"]) == (201, None, "2024-03-31")
    assert extract["tables"] == [{"name": "participants", "file": "participants.csv", "rows": 6, "access": "open"}]
    assert [(each["severity"], "140" in each["message"]) for each in extract["findings"]] == [("warning", True)]
    assert script.get(f"extracts/{extract['id']}").json() == extract
    assert script.post("runs", extract=extract["id"], view="unblinded").status_code == 409
    assert [script.post(f"extracts/{extract['id']}/accept").json()["number"] for _ in range(2)] == [1, 1]
    assert script.get("trial").json()["extract"] == extract["id"]

    asked = {"extract": extract["id"], "view": "unblinded"}
    started = script.client.post("/api/v1/runs", asked, content_type="application/json")
    run = started.json()["id"]
    assert (started.status_code, started.json()["progress"]) == (202, "Waiting for a worker")
    assert script.get(f"runs/{run}/results.csv").status_code == 409
    execute(run)
    assert script.get(f"runs/{run}").json()["status"] == "finished"
    assert exposures() == []
    results = script.get(f"runs/{run}/results.csv")
    assert exposures() == [(True, "unblinded")]
    assert "Zorbamab" in results.text
    assert results.content == client_of(cast.independent_statistician).get(reverse("results-csv", args=[run])).content


def test_an_extract_is_discarded_only_before_it_is_accepted(extract, scripts):
    new = scripts["open"].upload().json()["id"]
    assert scripts["sealed"].post(f"extracts/{new}/discard").status_code == 404
    assert scripts["open"].post(f"extracts/{new}/discard").status_code == 204
    assert scripts["open"].post(f"extracts/{extract.pk}/discard").status_code == 403
    assert scripts["sealed"].post(f"extracts/{extract.pk}/discard").status_code == 409
    assert list(Extract.objects.all()) == [extract]
    refusals = Entry.objects.filter(topic="refusal", sentence__contains="discard extract, by token")
    assert [entry.closed for entry in refusals.order_by("pk")] == [True, False, True]


def test_a_refused_upload_tells_only_what_the_token_reaches(plan, scripts, files):
    kept, answers = files(), {reach: script.upload(BAD_OUTCOME) for reach, script in scripts.items()}
    assert ({answer.status_code for answer in answers.values()}, files()) == ({422}, kept)
    assert {reach for reach, answer in answers.items() if "Perhaps" in answer.text} == {"closed", "sealed"}
    assert "does not reach" in answers["open"].json()["error"]
    assert exposures() == [(True, ""), (True, "")]


def test_sealed_faults_change_nothing_that_a_blinded_token_is_told(plan, scripts):
    def told(data):
        return scripts["closed"].upload(data).json() | {"id": "", "page": ""}

    assert told(example.DATA_WITH_STRAY_ARM) == told(example.DATA)
    assert "Strayarm" in scripts["sealed"].upload(example.DATA_WITH_STRAY_ARM).text
    assert exposures() == [(True, "unblinded")]


def test_changes_since_the_last_extract_are_told_within_reach(extract, scripts):
    changed = example.DATA.replace("1,Dummypill,40,yes", "1,Zorbamab,41,no")
    told = {reach: script.upload(changed).json()["changes"] for reach, script in scripts.items()}
    assert {reach: {change["access"] for change in changes} for reach, changes in told.items()} == {
        "open": {"open"},
        "closed": {"open", "closed"},
        "sealed": {"open", "closed", "sealed"},
    }
    assert sorted(exposures()) == [(True, ""), (True, "unblinded")]


def test_why_a_run_failed_is_told_and_recorded_as_in_the_browser(cast, plan, accepted, ran, scripts):
    failed = ran(View.UNBLINDED, extract=accepted(plan, example.DATA_WITH_STRAY_ARM, by=cast.trial_statistician))
    assert "Strayarm" in scripts["sealed"].get(f"runs/{failed.pk}").json()["findings"][0]["message"]
    assert exposures() == [(True, "unblinded")]
    assert scripts["sealed"].get(f"runs/{failed.pk}/results.csv").status_code == 409


def test_a_token_starts_and_reads_only_the_views_that_it_reaches(trial, extract, ran, scripts):
    runs = {view: ran(view) for view in View}
    # The final report, which the blinded owner can read in the browser.
    runs["final"] = Run.objects.create(
        **Run.objects.filter(view="unblinded").values("trial_id", "plan_version_id", "extract_id", "started_by_id")[0],
        **{"view": "unblinded", "status": "finished", "is_final": True, "released_at": timezone.now()},
    )
    Trial.objects.update(unblinded_at=timezone.now())
    for reach, views in {"open": {"open"}, "closed": {"open", "dummy"}, "sealed": set(View)}.items():
        script = scripts[reach]
        assert set(script.get("trial").json()["views"]) == views
        for view in View:
            assert script.post("runs", extract=extract.pk, view=view).status_code == (202 if view in views else 403)
        for name, run in runs.items():
            for path in ("runs/{}", "runs/{}/results.csv"):
                answer, missing = script.get(path.format(run.pk)), script.get(path.format(uuid4()))
                hidden = (answer.status_code, answer.content) == (404, missing.content)
                assert hidden == (run.view not in views), (reach, name, path)


def test_a_run_is_cancelled_and_retried_only_within_a_tokens_reach(extract, scripts, settings):
    script = scripts["closed"]
    run = script.post("runs", extract=extract.pk, view="dummy").json()["id"]
    assert [scripts["open"].post(f"runs/{run}/{action}").status_code for action in ("cancel", "retry")] == [404, 404]
    assert script.post(f"runs/{run}/retry").status_code == 409
    assert [script.post(f"runs/{run}/cancel").json()["status"] for _ in range(2)] == ["cancelled"] * 2
    assert "was cancelled" in script.get(f"runs/{run}/results.csv").text

    retried = script.post(f"runs/{run}/retry")
    again = retried.json()["id"]
    assert (retried.status_code, retried.json()["status"], again != run) == (202, "queued", True)
    settings.RUN_TIME_LIMIT = timedelta(0)
    execute(again)
    state = script.get(f"runs/{again}").json()
    assert (state["status"], state["cause"], "time limit" in state["reason"]) == ("failed", "time-limit", True)
    assert script.post(f"runs/{again}/cancel").status_code == 409


def test_a_token_keeps_to_its_trial(cast, extract, ran):
    owner = cast.independent_statistician
    script = Script(owner, access.create_trial(owner, "Second", Role.INDEPENDENT_STATISTICIAN))
    run = ran(released=True)
    answers = [
        *(script.get(path) for path in (f"extracts/{extract.pk}", f"runs/{run.pk}", f"runs/{run.pk}/results.csv")),
        *(script.post(f"extracts/{extract.pk}/{verb}") for verb in ("accept", "discard")),
        script.post("runs", extract=extract.pk, view="open"),
    ]
    assert {answer.status_code for answer in answers} == {404}
    assert "no plan" in script.upload().json()["error"]


def test_locked_data_take_no_upload(plan, scripts):
    Trial.objects.update(locked_at=timezone.now())
    answer = scripts["open"].upload()
    assert (answer.status_code, "locked" in answer.json()["error"]) == (409, True)


def test_bad_requests_are_explained_in_json(plan, scripts):
    script, post = scripts["open"], scripts["open"].client.post
    for answer, status, words in [
        (script.upload(cutoff="03/04/2024"), 400, "cutoff: Write the date as YYYY-MM-DD."),
        (script.upload(cutoff="2999-01-01"), 400, "future"),
        (script.post("extracts", file=example.file(), cutoff="2024-03-31"), 400, "file: There is no such field."),
        (script.post("runs", extract="1", view="closed"), 400, "Choose from: open, dummy"),
        (post("/api/v1/runs", "[", content_type="application/json"), 400, "JSON object"),
        (post("/api/v1/runs", {"extract": 1}, content_type="application/json"), 400, "JSON object"),
        (post("/api/v1/extracts", "text", content_type="multipart/form-data"), 400, "damaged"),
        (script.post("extracts", data_files=[example.file() for _ in range(101)]), 400, "100 files. Zip them."),
        (script.get("runs"), 405, "only POST"),
        (script.get("trial/"), 404, "no such address"),
        (script.post(f"runs/{uuid4()}/release"), 404, "no such address"),
    ]:
        assert (answer.status_code, words in answer.json()["error"]) == (status, True), answer.text


def test_a_crash_quotes_nothing(ran, scripts, caplog):
    run = ran()
    with patch("analyses.report.tidy.results_csv", side_effect=ValueError("Zorbamab")):
        answer = scripts["open"].get(f"runs/{run.pk}/results.csv")
    assert (answer.status_code, "stopped with ValueError" in caplog.text) == (500, True)
    assert "Zorbamab" not in answer.json()["error"] + caplog.text


def test_an_altered_report_is_refused(ran, scripts):
    run = ran()
    Run.objects.update(results_digest="0")
    assert "digest" in scripts["open"].get(f"runs/{run.pk}/results.csv").json()["error"]
    assert Entry.objects.filter(topic="refusal", sentence__contains="digest").exists()
