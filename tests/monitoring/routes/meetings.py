from datetime import timedelta

from monitoring.meetings import actions as meetings
from monitoring.meetings import closed_session
from monitoring.meetings.models import Decision
from tests.monitoring import example
from tests.monitoring.answers import (
    ACTION,
    CLOSED,
    COORDINATOR,
    DONE,
    FORM,
    INDEPENDENT,
    MEMBERS,
    STATISTICIANS,
    Answer,
)

CHAIR = {"dmc_chair"}
ORGANISERS = COORDINATOR | STATISTICIANS | CHAIR
MEETINGS = ("coming_meeting", "held_meeting", "cancelled_meeting")

ANSWERS = [
    Answer("meetings", "trial", MEMBERS),
    Answer("schedule-meeting", "trial", ORGANISERS, MEMBERS, **FORM),
    *(Answer("meeting", meeting, MEMBERS) for meeting in MEETINGS),
    Answer("move-meeting", "coming_meeting", ORGANISERS, MEMBERS, **FORM),
    Answer("cancel-meeting", "coming_meeting", ORGANISERS, MEMBERS, post=DONE),
    Answer("meeting-basis", "held_meeting", STATISTICIANS, MEMBERS, **FORM),
    Answer("run-meeting-report", "held_meeting", STATISTICIANS, MEMBERS, **ACTION),
    Answer("recommend", "held_meeting", CHAIR, MEMBERS, **FORM),
    Answer("closed-session", "held_meeting", CLOSED, MEMBERS),
    Answer("write-minutes", "held_meeting", CHAIR | INDEPENDENT, MEMBERS, **FORM),
    Answer("request-analysis", "held_meeting", CLOSED - INDEPENDENT, MEMBERS, **FORM),
    Answer("answer-request", "closed_request", INDEPENDENT, CLOSED, **FORM),
]


def subjects(world):
    cast, secret = world.cast, " ".join(example.SECRETS)
    held, cancelled, coming = (
        meetings.schedule(cast.coordinator, world.trial, example.CUTOFF + timedelta(days), example.CUTOFF)
        for days in (30, 60, 36500)
    )
    meetings.cancel(cast.coordinator, cancelled)
    meetings.set_basis(cast.trial_statistician, held, world.extract, world.plan)
    meetings.recommend(cast.dmc_chair, held, Decision.CONTINUE, "No change is needed.")
    asked = closed_session.request_analysis(cast.dmc_member, held, secret)
    return {
        "held_meeting": held,
        "cancelled_meeting": cancelled,
        "coming_meeting": coming,
        "closed_request": asked,
        "closed_answer": closed_session.answer_request(cast.independent_statistician, asked, secret),
        "closed_minutes": closed_session.write_minutes(cast.dmc_chair, held, secret),
    }
