from django.urls import path

from monitoring.meetings.views import arranging, closed, overview, recommending

urlpatterns = [
    path("trials/<uuid:trial_id>/meetings/", overview.meetings, name="meetings"),
    path("trials/<uuid:trial_id>/meetings/new/", arranging.schedule, name="schedule-meeting"),
    path("meetings/<uuid:meeting_id>/", overview.meeting, name="meeting"),
    path("meetings/<uuid:meeting_id>/move/", arranging.move, name="move-meeting"),
    path("meetings/<uuid:meeting_id>/cancel/", arranging.cancel, name="cancel-meeting"),
    path("meetings/<uuid:meeting_id>/basis/", arranging.basis, name="meeting-basis"),
    path("meetings/<uuid:meeting_id>/run/", arranging.run_report, name="run-meeting-report"),
    path("meetings/<uuid:meeting_id>/recommend/", recommending.recommend, name="recommend"),
    path("meetings/<uuid:meeting_id>/closed/", closed.session, name="closed-session"),
    path("meetings/<uuid:meeting_id>/closed/minutes/", closed.minutes, name="write-minutes"),
    path("meetings/<uuid:meeting_id>/closed/request/", closed.ask, name="request-analysis"),
    path("requests/<uuid:request_id>/answer/", closed.answer, name="answer-request"),
]
