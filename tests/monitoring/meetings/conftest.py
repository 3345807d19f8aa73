from datetime import date

import pytest

from monitoring.meetings import actions
from monitoring.reports import actions as reports
from tests.monitoring import example
from tests.monitoring.reports.steps import execute


@pytest.fixture
def meeting(cast, trial, plan, extract):
    meeting = actions.schedule(cast.coordinator, trial, date(2024, 5, 1), example.CUTOFF)
    actions.set_basis(cast.trial_statistician, meeting, extract, plan)
    return meeting


@pytest.fixture
def report_for(cast):
    def run(meeting, closed, released=True, **correction):
        run = actions.run_report(cast.independent_statistician, meeting, closed=closed)
        execute(run.pk)
        if released:
            reports.release(cast.independent_statistician, run, **correction)
        run.refresh_from_db()
        return run

    return run


@pytest.fixture
def told(django_capture_on_commit_callbacks, mailoutbox):
    """The names of those whom an action e-mails."""

    def act(action, *arguments):
        mailoutbox.clear()
        with django_capture_on_commit_callbacks(execute=True):
            action(*arguments)
        assert not any(secret in mail.subject + mail.body for mail in mailoutbox for secret in example.SECRETS)
        return {mail.to[0].split("@")[0] for mail in mailoutbox}

    return act
