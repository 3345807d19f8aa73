import pytest
from django.db import connection
from django.urls import reverse

from analyses import engine
from analyses.blinding import Access, View
from analyses.problems import Fault, Problem
from monitoring import storage
from monitoring.access.rules import Refusal
from monitoring.audit.models import Entry
from monitoring.datasets import plan_actions
from monitoring.reports import actions
from monitoring.reports.models import CodeKey, Commentary, Run
from monitoring.reports.unchanging import Altered, Settled
from tests.monitoring import example


@pytest.fixture
def commented(cast, ran):
    run = ran(View.UNBLINDED)
    texts = {"": "Overall remark", "outcome": "A <b>marked</b> rise"}
    actions.write_commentary(cast.independent_statistician, run, texts)
    actions.release(cast.independent_statistician, run)
    return run


def test_a_dummy_report_is_never_released(cast, ran):
    with pytest.raises(Refusal, match="never released"):
        actions.release(cast.trial_statistician, ran(View.DUMMY))


def test_a_dummy_run_fails_with_nothing_sealed_for_anyone(ran, monkeypatch):
    def fail(*_, **__):
        raise Fault(Problem(file="a.csv", message="Wrong", access=access) for access in Access)

    monkeypatch.setattr(engine, "cut", fail)
    assert [problem.access for problem in ran(View.DUMMY).failure().problems] == [Access.OPEN, Access.CLOSED]


@pytest.mark.parametrize("view", [View.DUMMY, View.CODED])
def test_a_sealed_column_is_not_reopened_in_a_dummy_or_coded_run(view, cast, trial, accepted):
    def add(access):
        text = example.PLAN.replace("      age:", f"      kit: {{type: number, access: {access}}}\n      age:")
        return plan_actions.add_plan(cast.trial_statistician, trial, "plan.yaml", text.encode())

    extract = accepted(add("sealed"), example.DATA.replace("\n", ",1\n").replace("flare,1", "flare,kit"))
    with pytest.raises(Refusal, match="kit"):
        actions.start_run(cast.independent_statistician, add("closed"), extract, view)


def test_the_key_is_drawn_once_and_never_changes(ran):
    assert len({ran(View.CODED).results().model_dump_json() for _ in range(3)}) == 1
    key = CodeKey.objects.get()
    for change in (key.save, key.delete, lambda: CodeKey.objects.update(text="{}")):
        with pytest.raises(Settled):
            change()
    with connection.cursor() as cursor:
        cursor.execute("SELECT text FROM reports_codekey")
        assert "Zorbamab" not in cursor.fetchone()[0]


def test_a_released_report_cannot_be_changed(cast, commented):
    remark = Commentary.objects.first()
    added = Commentary(run=commented, output="baseline", author=cast.dmc_chair, text="Late")
    changes = [
        commented.save,
        commented.delete,
        remark.save,
        remark.delete,
        added.save,
        Commentary.objects.all().delete,
    ]
    for change in [*changes, lambda: Run.objects.update(released_at=None)]:
        with pytest.raises(Settled):
            change()
    with pytest.raises(Refusal, match="released"):
        actions.write_commentary(cast.independent_statistician, commented, {"": "Second thoughts"})


def test_altered_results_are_not_shown(cast, commented, client_of, monkeypatch):
    altered = storage.read(commented.results_key).replace("55.0", "56.0")
    monkeypatch.setattr(storage, "read", lambda key: altered)
    for route in ("report", "results-csv", "report-html"):
        response = client_of(cast.dmc_member).get(reverse(route, args=[commented.pk]))
        assert response.status_code == 500
        assert "no longer matches" in response.text


def test_the_digest_covers_the_commentary(commented):
    Commentary._base_manager.filter(output="outcome").delete()
    with pytest.raises(Altered):
        commented.results()


def test_commentary_is_shown_as_text_and_each_look_is_recorded(cast, commented, client_of):
    for route in ("report", "report-html"):
        page = client_of(cast.dmc_member).get(reverse(route, args=[commented.pk])).text
        assert "Commentary by independent_statistician: Overall remark" in page
        assert "A &lt;b&gt;marked&lt;/b&gt; rise" in page
    looks = Entry.objects.filter(actor=cast.dmc_member, closed=True).values_list("topic", "exposure")
    assert sorted(looks) == [("download", "unblinded"), ("view", "unblinded")]


def test_an_unblinded_author_must_confirm_open_commentary(cast, ran, client_of):
    path = reverse("commentary", args=[ran().pk])
    client = client_of(cast.independent_statistician)
    assert "Recruitment is slow" in client.post(path, {"whole": "Recruitment is slow"}).text
    assert not Commentary.objects.exists()
    client.post(path, {"whole": "Recruitment is slow", "confirmed": "on"})
    client_of(cast.trial_statistician).post(path, {"whole": "It is improving"})
    assert Commentary.objects.count() == 2


def test_a_correction_shows_on_both_reports_and_in_the_list(cast, trial, ran, client_of):
    first, second = ran(released=True), ran()
    given = {"corrects": first.pk, "reason": "A site was left out"}
    client_of(cast.trial_statistician).post(reverse("release", args=[second.pk]), given)
    reader = client_of(cast.tmg_member)
    for run, other in ((first, second), (second, first)):
        assert other.get_absolute_url() in reader.get(run.get_absolute_url()).text
        assert "A site was left out" in reader.get(reverse("report-html", args=[run.pk])).text
    assert "Superseded" in reader.get(trial.get_absolute_url()).text


def test_a_correction_needs_a_reason_and_a_standing_report_for_the_same_readers(cast, ran):
    author, first, draft = cast.independent_statistician, ran(released=True), ran()
    actions.release(author, ran(), first, "Wrong")
    second = Run.objects.get(corrects=first)
    for corrects, reason in ((second, " "), (None, "Why"), (first, "Again"), (ran(View.UNBLINDED, True), "Closed")):
        with pytest.raises(Refusal):
            actions.release(author, draft, corrects, reason)


def test_release_tells_its_audience_once(cast, ran, monkeypatch):
    told = []
    monkeypatch.setattr(actions, "notify", lambda people, *_: told.extend(person.name for person in people))
    actions.release(cast.independent_statistician, ran(View.UNBLINDED, released=True))
    assert sorted(told) == ["dmc_chair", "dmc_member"]
