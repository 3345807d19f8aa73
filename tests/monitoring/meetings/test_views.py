import re
from datetime import date

from django.template import Context, Template
from django.urls import reverse

from monitoring.audit.models import Entry
from monitoring.meetings import actions, closed_session
from monitoring.meetings.models import Decision
from tests.monitoring.answers import BLINDED


def test_closed_activity_changes_nothing_that_blinded_people_see(cast, trial, meeting, report_for, client_of):
    paths = [meeting.get_absolute_url(), meeting.closed_session_url, reverse("meetings", args=[trial.pk])]
    clients = [client_of(getattr(cast, who)) for who in BLINDED]

    def seen():
        pages = [client.get(path).text for client in clients for path in paths]
        entries = Entry.objects.filter(closed=False).exclude(topic="refusal").count()
        return entries, [re.sub(r'csrfmiddlewaretoken" value="\w+"', "", page) for page in pages]

    member = client_of(cast.dmc_member)
    before = seen()
    report_for(meeting, True, released=False)
    report = report_for(meeting, True)
    asked = closed_session.request_analysis(cast.dmc_member, meeting, "By age, please.")
    closed_session.answer_request(cast.independent_statistician, asked, "Here.", report)
    closed_session.request_analysis(cast.dmc_chair, meeting, "By sex, please.")
    closed_session.write_minutes(cast.dmc_chair, meeting, "We are worried.")
    member.get(meeting.closed_session_url)
    assert seen() == before


def test_a_recommendation_is_issued_only_once_confirmed(cast, meeting, client_of):
    chair, path = client_of(cast.dmc_chair), reverse("recommend", args=[meeting.pk])
    typed = {"decision": "modify", "note": "<b>Recruit</b> faster."}
    assert "Issue this recommendation?" in chair.post(path, typed).text
    assert "faster.</textarea>" in chair.post(path, typed | {"nothing_closed": "on", "edit": ""}).text
    assert meeting.recommendation is None
    chair.post(path, typed | {"nothing_closed": "on"})
    assert "&lt;b&gt;Recruit" in client_of(cast.tsc_member).get(meeting.get_absolute_url()).text


def test_reading_minutes_has_the_banner_and_is_recorded(cast, meeting, client_of):
    client_of(cast.dmc_chair).post(reverse("write-minutes", args=[meeting.pk]), {"text": "We are worried."})
    page = client_of(cast.dmc_member).get(meeting.closed_session_url).text
    assert "closed-banner" in page
    assert "We are worried." in page
    assert Entry.objects.get(actor=cast.dmc_member, topic="view", closed=True).exposure == "unblinded"


def test_refused_minutes_keep_what_was_typed(cast, meeting, client_of):
    closed_session.write_minutes(cast.independent_statistician, meeting, "Theirs")
    page = client_of(cast.dmc_chair).post(reverse("write-minutes", args=[meeting.pk]), {"text": "Mine"}).text
    assert all(part in page for part in ("Mine</textarea>", "Theirs", 'name="supersedes" value="1"'))


def test_the_outlook_has_the_next_meeting_and_latest_recommendation(cast, trial, meeting):
    actions.recommend(cast.dmc_chair, meeting, Decision.CONTINUE, "")
    actions.recommend(cast.dmc_chair, meeting, Decision.STOP, "Stop recruiting.")
    first, *_ = [actions.schedule(cast.coordinator, trial, date(2200, month, 1), meeting.cutoff) for month in (1, 2, 3)]
    actions.cancel(cast.coordinator, first)
    template = Template("{% load meetings %}{% meeting_outlook user trial %}")
    outlook = template.render(Context({"user": cast.tmg_member, "trial": trial}))
    assert "1 February 2200" in outlook
    assert "Stop the trial" in outlook


def test_an_independent_statistician_vouches_for_a_reason_that_everyone_reads(cast, meeting, plan, accepted, client_of):
    client, path = client_of(cast.independent_statistician), reverse("meeting-basis", args=[meeting.pk])
    typed = {"extract": accepted(plan).pk, "plan": plan.pk, "reason": "A site was missing."}
    client.post(path, typed)
    assert meeting.basis.number == 1
    client.post(path, typed | {"nothing_closed": "on"})
    assert meeting.basis.number == 2
