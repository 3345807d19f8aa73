from types import SimpleNamespace

import pytest
from django.test import Client
from django.utils import timezone

from analyses.blinding import View
from monitoring.access import actions as access
from monitoring.access.models import Membership, User
from monitoring.access.roles import Role
from monitoring.accounts import codes, sessions
from monitoring.accounts.models import Authenticator
from monitoring.datasets import extract_actions, plan_actions
from monitoring.reports import actions as reports
from tests.monitoring import example
from tests.monitoring.audit.flushing import flush_past_the_triggers  # noqa: F401
from tests.monitoring.reports.steps import execute


@pytest.fixture(autouse=True)
def files(db, settings, tmp_path):
    """Lists the files that the server is keeping."""
    settings.MEDIA_ROOT = tmp_path / "files"
    return lambda: sorted(path for path in settings.MEDIA_ROOT.rglob("*") if path.is_file())


@pytest.fixture
def cast(db):
    """One person for each role, named after it, and three who have no role in the trial."""
    names = [role.name.lower() for role in Role] + ["outsider", "other_trial", "superuser"]
    people = {
        name: User.objects.create_user(f"{name}@example.org", name, example.PASSWORD, is_superuser=name == "superuser")
        for name in names
    }
    access.create_trial(people["other_trial"], "Another trial", Role.INDEPENDENT_STATISTICIAN)
    return SimpleNamespace(**people)


@pytest.fixture
def trial(cast):
    trial = access.create_trial(cast.coordinator, "SIMULATED")
    for role in set(Role) - {Role.COORDINATOR}:
        user = getattr(cast, role.name.lower())
        Membership.objects.create(trial=trial, user=user, role=role, started_at=timezone.now())
    return trial


@pytest.fixture
def plan(cast, trial):
    return plan_actions.add_plan(cast.trial_statistician, trial, "plan.yaml", example.PLAN.encode())


@pytest.fixture
def accepted(cast):
    def accept(plan, data=example.DATA, by=cast.independent_statistician, cutoff=example.CUTOFF):
        extract = extract_actions.upload_extract(by, plan, [example.file(data)], cutoff)
        extract_actions.accept_extract(by, extract)
        return extract

    return accept


@pytest.fixture
def extract(plan, accepted):
    return accepted(plan)


@pytest.fixture
def ran(cast, plan, extract):
    def run(view=View.OPEN, released=False, extract=extract):
        run = reports.start_run(cast.independent_statistician, plan, extract, view)
        execute(run.pk)
        if released:
            reports.release(cast.independent_statistician, run)
        run.refresh_from_db()
        return run

    return run


@pytest.fixture
def client_of():
    """A session that has passed its second factor."""

    def sign_in(user):
        client = Client()
        if user:
            client.force_login(user)
            authenticator, _ = Authenticator.objects.get_or_create(user=user, defaults={"key": codes.key_from("tests")})
            session = client.session
            session[sessions.PASSED] = str(authenticator.pk)
            session.save()
        return client

    return sign_in
