import re
from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from analyses import engine
from analyses.blinding import Access, View
from analyses.problems import Fault, Problem
from monitoring.reports import worker
from monitoring.reports.models import Run
from tests.monitoring import example


def linked_reports(page):
    return re.findall(r'href="(/reports/[^"]+)"', page.text)


def test_a_run_is_started_watched_and_released(cast, trial, plan, extract, client_of):
    client, member = client_of(cast.independent_statistician), client_of(cast.dmc_member)
    chosen = {"plan": plan.pk, "extract": extract.pk, "view": "unblinded"}
    page = client.post(reverse("start-run", args=[trial.pk]), chosen, follow=True).text
    assert "Waiting for a worker" in page
    assert '<noscript><meta http-equiv="refresh"' in page
    run = Run.objects.get()
    assert client.get(reverse("progress", args=[run.pk])).json()["under_way"]
    worker.work_once()
    assert not client.get(reverse("progress", args=[run.pk])).json()["under_way"]
    assert member.get(run.get_absolute_url()).status_code == 404
    client.post(reverse("release", args=[run.pk]))
    page = member.get(run.get_absolute_url()).text
    assert all(secret in page for secret in example.SECRETS)
    assert "Shown to dmc_member" in page


def test_a_blinded_statistician_cannot_post_the_closed_button(cast, trial, plan, extract, client_of):
    chosen = {"plan": plan.pk, "extract": extract.pk, "view": "unblinded"}
    assert client_of(cast.trial_statistician).post(reverse("start-run", args=[trial.pk]), chosen).status_code == 403
    assert not Run.objects.exists()


def test_the_release_page_names_the_audience(cast, ran, client_of):
    page = client_of(cast.independent_statistician).get(reverse("release", args=[ran(View.UNBLINDED).pk])).text
    assert set(re.findall(r'<th scope="row">(\w+)', page)) == {"independent_statistician", "dmc_chair", "dmc_member"}


def test_home_shows_the_latest_report_meant_for_each_person(cast, plan, accepted, ran, client_of):
    closed, latest = ran(View.UNBLINDED, released=True), ran(released=True)
    older = ran(released=True, extract=accepted(plan, cutoff=date(2023, 1, 1)))
    ran()
    tmg, dmc = client_of(cast.tmg_member), client_of(cast.dmc_member)
    assert linked_reports(tmg.get(reverse("home"))) == [latest.get_absolute_url()]
    assert linked_reports(dmc.get(reverse("home"))) == [closed.get_absolute_url(), latest.get_absolute_url()]
    assert latest.get_absolute_url() in linked_reports(tmg.get(older.get_absolute_url()))


@pytest.mark.parametrize("who", ["coordinator", "trial_statistician", "tmg_member", "tsc_member"])
def test_closed_runs_leave_no_trace_on_blinded_pages(who, cast, trial, ran, client_of):
    client = client_of(getattr(cast, who))
    paths = [reverse("home"), trial.get_absolute_url(), ran(released=True).get_absolute_url()]

    def pages():
        return [re.sub(r'value="\w{64}"', "", client.get(path).text) for path in paths]

    before = pages()
    ran(View.UNBLINDED)
    ran(View.UNBLINDED, released=True)
    assert pages() == before


def test_reasons_for_failure_stay_within_the_readers_clearance(cast, ran, client_of, monkeypatch):
    def fail(*_, **__):
        raise Fault(Problem(file="a.csv", message=f"reason-{access}", access=access) for access in Access)

    monkeypatch.setattr(engine, "cut", fail)
    path = ran().get_absolute_url()
    blinded, independent = (
        client_of(who).get(path) for who in (cast.trial_statistician, cast.independent_statistician)
    )
    assert re.findall(r"reason-(\w+)", blinded.text) == ["open", "closed"]
    assert re.findall(r"reason-(\w+)", independent.text) == ["open", "closed", "sealed"]
    assert "closed-banner" in independent.text


def test_downloads_say_what_they_are(cast, ran, client_of):
    client, run = client_of(cast.independent_statistician), ran(View.UNBLINDED)
    numbers, report = (client.get(reverse(route, args=[run.pk])) for route in ("results-csv", "report-html"))
    assert numbers["Content-Disposition"] == 'attachment; filename="simulated-2024-03-31-CLOSED-draft-results.csv"'
    assert "baseline,age,,,Zorbamab,,,mean,55.0" in numbers.text
    assert report["Content-Disposition"].endswith('CLOSED-draft-report.html"')
    assert "Closed report" in report.text


def test_more_reports_take_no_more_queries(cast, trial, ran, client_of):
    client = client_of(cast.independent_statistician)

    def queries():
        ran(released=True)
        ran(View.UNBLINDED)
        with CaptureQueriesContext(connection) as captured:
            client.get(trial.get_absolute_url())
        return len(captured)

    queries()  # The first request also writes to the session.
    assert queries() == queries()
