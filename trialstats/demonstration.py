"""Loading an example trial through the same actions, rules and worker as the pages use.

Each step does only what is still to do, so the demo can be started again, even after an interruption.
"""

import secrets
import time
from collections.abc import Callable, Mapping
from datetime import timedelta
from pathlib import Path

from django.core.files.base import ContentFile
from django.db import transaction
from django.utils import timezone

from analyses.blinding import View
from monitoring.access import actions as access
from monitoring.access.models import Trial, User
from monitoring.access.roles import Role
from monitoring.accounts import throttle
from monitoring.blind.coding import set_dmc_view
from monitoring.datasets import extract_actions, plan_actions
from monitoring.datasets.models import Extract
from monitoring.meetings import actions as meetings
from monitoring.meetings.models import Decision, Meeting, Recommendation
from monitoring.reports import actions as reports
from monitoring.reports import worker
from monitoring.reports.models import Run
from trialstats.commands import CommandError
from trialstats.commands.inputs import CUTOFF_FILE
from trialstats.examples.example import Example

People = Mapping[Role, User]
RECOMMENDATION = "A simulated recommendation: the committee sees no reason to change the protocol."


def people() -> People:
    return {role: _account(f"{role.value}@example.org", role.label) for role in Role}


def new_password(person: User) -> str:
    password = secrets.token_hex(8)
    person.set_password(password)
    person.save(update_fields=["password"])
    throttle.forgive(person)
    return password


def work() -> None:
    """Does the worker's job, for want of one."""
    if not worker.work_once():
        time.sleep(worker.POLL_SECONDS)


def load(
    example: Example, people: People, folder: Path, dmc_view: View = View.UNBLINDED, wait: Callable[[], None] = work
) -> None:
    """Writes the example's plan and extract to `folder`, uploads them, releases both reports and holds a meeting.

    `wait` is called for as long as a run is under way.
    """
    plan, tables = example.write(folder, example.interim)
    (folder / CUTOFF_FILE).write_text(f"{example.interim}\n", encoding="utf-8")
    trials = Trial.objects.filter(created_by=people[Role.COORDINATOR], name=example.title)
    trial = trials.first() or _staffed_trial(example.title, people, dmc_view)
    if Recommendation.objects.filter(meeting__trial=trial).exists():
        return
    extract = Extract.objects.filter(number=1, trial=trial).first() or _upload(example, trial, people, plan, tables)
    meeting = Meeting.objects.filter(trial=trial).first() or _arrange_meeting(people, extract)
    _run_and_release(people[Role.TRIAL_STATISTICIAN], extract, View.OPEN, wait)
    _run_and_release(people[Role.INDEPENDENT_STATISTICIAN], extract, View(trial.dmc_view), wait)
    meetings.recommend(people[Role.DMC_CHAIR], meeting, Decision.CONTINUE, RECOMMENDATION)


def _account(email: str, name: str) -> User:
    return User.objects.filter(email=email).first() or User.objects.create_user(email, name)


def _upload(example: Example, trial: Trial, people: People, plan: Path, tables: list[Path]) -> Extract:
    statistician = people[Role.INDEPENDENT_STATISTICIAN]
    version = plan_actions.add_plan(people[Role.TRIAL_STATISTICIAN], trial, plan.name, plan.read_bytes())
    plan_actions.sign_off_plan(statistician, version)
    files = [ContentFile(table.read_bytes(), name=table.name) for table in tables]
    checked = Extract.objects.filter(checked_with=version, uploaded_by=statistician).first()
    extract = checked or extract_actions.upload_extract(statistician, version, files, example.interim)
    extract_actions.accept_extract(statistician, extract)
    return extract


@transaction.atomic
def _staffed_trial(name: str, people: People, dmc_view: View) -> Trial:
    coordinator = people[Role.COORDINATOR]
    trial = access.create_trial(coordinator, name)
    set_dmc_view(coordinator, trial, dmc_view)
    for role, person in people.items():
        if person != coordinator:
            access.accept_invitation(person, access.invite(coordinator, trial, person.email, role))
    return trial


def _run_and_release(author: User, extract: Extract, view: View, wait: Callable[[], None]) -> None:
    finished = (run for run in Run.objects.filter(extract=extract, view=view) if run.is_finished)
    run = next(finished, None) or reports.start_run(author, extract.checked_with, extract, view)
    while Run.objects.under_way().filter(pk=run.pk).exists():
        wait()
    run.refresh_from_db()
    if not run.is_finished:
        raise CommandError("\n".join([f"The demo's {run.session} report failed.", *map(str, run.failure().problems)]))
    reports.release(author, run)


@transaction.atomic
def _arrange_meeting(people: People, extract: Extract) -> Meeting:
    day = min(extract.cutoff + timedelta(weeks=4), timezone.localdate())
    meeting = meetings.schedule(people[Role.COORDINATOR], extract.trial, day, extract.cutoff)
    meetings.set_basis(people[Role.INDEPENDENT_STATISTICIAN], meeting, extract, extract.checked_with)
    return meeting
