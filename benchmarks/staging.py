"""People, trials and runs for a benchmark, made by the actions that the pages use. Django must have been started."""

import sys
import time
from collections.abc import Iterable, Sequence
from pathlib import Path

from django.core.files.base import ContentFile
from django.test import Client

from analyses.blinding import View
from monitoring.access import actions as access
from monitoring.access.models import User
from monitoring.access.roles import Role
from monitoring.accounts import codes, sessions
from monitoring.accounts.models import Authenticator
from monitoring.datasets import extract_actions, plan_actions
from monitoring.datasets.models import Extract
from monitoring.reports import actions as reports
from monitoring.reports.models import Run
from trialstats import demonstration, examples

PATIENCE_SECONDS = 1200
Members = Iterable[tuple[User, Role]]


def signed_in(user: User) -> Client:
    """With a second factor, as every closed role has."""
    client = Client(headers={"host": "localhost"})
    client.force_login(user)
    session = client.session
    session[sessions.PASSED] = str(Authenticator.objects.create(user=user, key=codes.key_from("benchmark")).pk)
    session.save()
    return client


class Unit:
    """A trials unit with one coordinator, and one independent statistician who does all the rest."""

    def __init__(self, folder: Path) -> None:
        people = demonstration.people()
        self.coordinator, self.statistician = people[Role.COORDINATOR], people[Role.INDEPENDENT_STATISTICIAN]
        self.folder = folder

    def new_trial(self, name: str, members: Members = ()) -> Extract:
        """A copy of an example, with its interim extract accepted."""
        example = examples.named(name)
        plan, tables = example.write(self.folder / name, example.interim)
        trial = access.create_trial(self.coordinator, example.title)
        for person, role in [(self.statistician, Role.INDEPENDENT_STATISTICIAN), *members]:
            access.accept_invitation(person, access.invite(self.coordinator, trial, person.email, role))
        version = plan_actions.add_plan(self.statistician, trial, plan.name, plan.read_bytes())
        plan_actions.sign_off_plan(self.statistician, version)
        files = [ContentFile(table.read_bytes(), name=table.name) for table in tables]
        extract = extract_actions.upload_extract(self.statistician, version, files, example.interim)
        extract_actions.accept_extract(self.statistician, extract)
        return extract

    def start(self, extract: Extract, view: View = View.UNBLINDED) -> Run:
        """Gives the same run again for as long as it is under way."""
        return reports.start_run(self.statistician, extract.checked_with, extract, view)

    def release(self, runs: Sequence[Run]) -> None:
        wait_for(runs)
        for run in runs:
            reports.release(self.statistician, run)


def wait_for(runs: Sequence[Run]) -> None:
    """Until all have finished."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while Run.objects.under_way().filter(pk__in=[run.pk for run in runs]).exists() and time.monotonic() < deadline:
        time.sleep(0.25)
    for run in runs:
        run.refresh_from_db()
        if not run.is_finished:
            sys.exit(f"A run of {run.trial} is {run.status}, and should have finished.")
