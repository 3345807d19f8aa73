import pytest
from django.db import connection

from monitoring.access.rules import Refusal
from monitoring.meetings import closed_session


def test_requests_and_answers_are_told_to_closed_roles_only(cast, meeting, told):
    asking = told(closed_session.request_analysis, cast.dmc_member, meeting, "Zorbamab")
    answering = told(closed_session.answer_request, cast.independent_statistician, meeting.requests.get(), "Zorbamab")
    assert asking == {"dmc_chair", "independent_statistician"}
    assert answering == {"dmc_chair", "dmc_member"}


def test_closed_text_is_nowhere_in_the_database_in_clear(cast, meeting):
    asked = closed_session.request_analysis(cast.dmc_member, meeting, "Marker one")
    closed_session.answer_request(cast.independent_statistician, asked, "Marker two")
    closed_session.write_minutes(cast.dmc_chair, meeting, "Marker three")
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            cursor.execute(f'SELECT * FROM "{table}"')
            assert "Marker " not in repr(cursor.fetchall()), table
    assert meeting.minutes.get().text == "Marker three"


def test_an_answer_links_only_a_released_closed_report(cast, meeting, report_for):
    asked = closed_session.request_analysis(cast.dmc_member, meeting, "By age, please.")
    for report in (report_for(meeting, closed=True, released=False), report_for(meeting, closed=False)):
        with pytest.raises(Refusal, match="released closed report"):
            closed_session.answer_request(cast.independent_statistician, asked, "Here.", report)
    report = report_for(meeting, closed=True)
    assert closed_session.answer_request(cast.independent_statistician, asked, "Here.", report).report == report


def test_minutes_cannot_supersede_a_version_that_their_writer_has_not_seen(cast, meeting):
    closed_session.write_minutes(cast.dmc_chair, meeting, "First")
    with pytest.raises(Refusal, match="version 1 meanwhile"):
        closed_session.write_minutes(cast.independent_statistician, meeting, "Second")
    closed_session.write_minutes(cast.independent_statistician, meeting, "Second", supersedes=1)
    assert [minutes.text for minutes in meeting.minutes.all()] == ["Second", "First"]
