from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from analyses import engine
from analyses.blinding import View
from monitoring.blind import ending
from monitoring.datasets import plan_actions
from monitoring.meetings import actions as meetings
from monitoring.reports import actions
from monitoring.reports.edition import Edition
from monitoring.reports.models import Run
from monitoring.reports.unchanging import Altered
from tests.monitoring import example
from tests.monitoring.reports.steps import execute

MORE_DATA = example.DATA + "7,Dummypill,90,no\n8,Zorbamab,91,no\n"


@pytest.fixture
def meet(cast, trial, plan):
    def meet(extract):
        meeting = meetings.schedule(cast.coordinator, trial, extract.cutoff + timedelta(30), extract.cutoff)
        meetings.set_basis(cast.trial_statistician, meeting, extract, plan)
        return meeting

    return meet


@pytest.fixture
def first(meet, extract, ran):
    meet(extract)
    return {view: ran(view, released=True) for view in (View.OPEN, View.UNBLINDED)}


@pytest.fixture
def second_extract(plan, accepted):
    return accepted(plan, MORE_DATA, cutoff=date(2024, 9, 30))


def compared_with(run):
    return list(Edition.of(run).setting.earlier)


def test_a_report_is_compared_only_within_its_view(first, meet, second_extract, ran):
    meet(second_extract)
    for view in View:
        assert compared_with(ran(view, extract=second_extract)) == ([str(first[view].pk)] if view in first else [])


def test_a_released_report_stays_as_it_was(cast, first, meet, second_extract, ran, monkeypatch):
    meeting = meet(second_extract)
    released, draft = (ran(View.UNBLINDED, released=each, extract=second_extract) for each in (True, False))
    before = Edition.of(released).results()
    assert before.front != released.results().front
    correction = ran(View.UNBLINDED)
    actions.release(cast.independent_statistician, correction, first[View.UNBLINDED], "A wrong label.")
    meetings.cancel(cast.coordinator, meeting)
    next_year = timezone.now() + timedelta(365)
    monkeypatch.setattr(timezone, "now", lambda: next_year)
    assert Edition.of(Run.objects.get(pk=released.pk)).results() == before
    assert compared_with(draft) == [str(correction.pk)]


def test_the_digest_covers_the_setting(first):
    Run._base_manager.update(setting={"earlier": [str(first[View.UNBLINDED].pk)]})
    with pytest.raises(Altered):
        Edition.of(Run.objects.get(view=View.OPEN))


def test_the_final_report_tells_nothing_of_interim_closed_ones(cast, plan, first, second_extract, ran):
    ending.lock_data(cast.trial_statistician, plan, second_extract)
    run = ran(View.UNBLINDED, extract=second_extract)
    assert compared_with(run)
    ending.agree_to_unblinding(cast.coordinator, ending.propose_unblinding(cast.independent_statistician, run))
    run.refresh_from_db()
    assert (run.session, compared_with(run)) == ("final", [])


def test_a_report_names_its_sources_and_links_to_its_meeting(cast, meet, extract, ran, client_of):
    meeting, run = meet(extract), ran(released=True)
    expected = {"Meeting": "DMC meeting of 30 April 2024", "Plan version": "1", "Extract": "1"}
    assert expected.items() <= Edition.of(run).results().provenance.items()
    assert f'href="{meeting.get_absolute_url()}"' in client_of(cast.tmg_member).get(run.get_absolute_url()).text


def test_the_dashboard_is_the_latest_open_reports(cast, trial, first, second_extract, ran, client_of):
    latest = ran(released=True, extract=second_extract)
    page = client_of(cast.tmg_member).get(trial.get_absolute_url()).text
    assert "Data cut-off: 30 September 2024" in page
    assert f'id="output-{latest.results().front[0].id}"' in page
    for who in (cast.tmg_member, cast.dmc_member):
        page = client_of(who).get(trial.get_absolute_url()).text
        assert not any(secret in page for secret in example.SECRETS)


def test_a_stored_page_is_encrypted_and_follows_commentary(cast, ran, client_of, files):
    run, client = ran(View.UNBLINDED), client_of(cast.independent_statistician)
    for words in ("First thoughts", "Second thoughts"):
        actions.write_commentary(cast.independent_statistician, run, {"": words})
        assert words in client.get(run.get_absolute_url()).text
    (stored,) = (path for path in files() if path.suffix == ".html")
    assert b"Zorbamab" not in stored.read_bytes()


def test_a_longer_report_takes_no_more_queries_and_no_statistics(cast, trial, extract, client_of, monkeypatch):
    author, client = cast.independent_statistician, client_of(cast.dmc_member)

    def queries(outputs):
        more = "".join(f"      - {{id: more{n}, kind: summary, variables: [age]}}\n" for n in range(outputs))
        plan = plan_actions.add_plan(cast.trial_statistician, trial, "plan.yaml", (example.PLAN + more).encode())
        run = actions.start_run(author, plan, extract, View.UNBLINDED)
        execute(run.pk)
        actions.write_commentary(author, run, {f"more{n}": "A remark" for n in range(outputs)})
        actions.release(author, run)
        client.get("/")  # The first request also writes to the session.
        counts = []
        with monkeypatch.context() as patch:
            patch.delattr(engine, "cut")
            for _ in ("drawn", "stored"):
                with CaptureQueriesContext(connection) as captured:
                    assert client.get(run.get_absolute_url()).text.count("A remark") == outputs
                counts.append(len(captured))
        return counts

    assert queries(1) == queries(20)
