"""Every route, by GET and by POST, as everyone. A new route fails here until ANSWERS says who may use it."""

import re
from dataclasses import dataclass
from types import SimpleNamespace
from uuid import UUID, uuid4

import pytest
from django.apps import apps
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from analyses.blinding import View
from monitoring.access import actions as access
from monitoring.access.models import Membership
from monitoring.access.roles import Role
from monitoring.datasets import actions as datasets
from monitoring.reports import actions as reports
from tests.monitoring import example

COORDINATOR = {"coordinator"}
TRIAL_STATISTICIAN = {"trial_statistician"}
INDEPENDENT = {"independent_statistician"}
STATISTICIANS = TRIAL_STATISTICIAN | INDEPENDENT
CLOSED = INDEPENDENT | {"dmc_chair", "dmc_member"}
BLINDED = COORDINATOR | TRIAL_STATISTICIAN | {"tmg_member", "tsc_member"}
MEMBERS = CLOSED | BLINDED
SIGNED_IN = MEMBERS | {"outsider", "other_trial", "superuser"}
EVERYONE = SIGNED_IN | {"signed_out"}
NO_ONE = set()

PAGE, DONE, FORBIDDEN, HIDDEN, WRONG_METHOD, SIGN_IN = 200, 302, 403, 404, 405, "sign in"


@dataclass
class Answer:
    """Those `allowed` get `get` and `post`; others who `know` of the subject are forbidden; the rest get a 404."""

    route: str
    subject: str | None
    allowed: set
    know: set = frozenset()
    get: int = PAGE
    post: int = WRONG_METHOD
    public: bool = False

    def expected(self, who, method):
        status = getattr(self, method)
        if who == "signed_out" and not self.public:
            return SIGN_IN
        if status == WRONG_METHOD or who in self.allowed:
            return status
        return FORBIDDEN if who in self.know else HIDDEN


FORM = {"post": PAGE}  # An empty form comes back with its errors.
ACTION = {"get": WRONG_METHOD, "post": DONE}
READERS = {
    "open_draft": STATISTICIANS,
    "open_released": MEMBERS,
    "closed_draft": INDEPENDENT,
    "closed_released": CLOSED,
}
UNFINISHED = {"open_queued": STATISTICIANS, "closed_queued": INDEPENDENT, "closed_failed": INDEPENDENT}

ANSWERS = [
    Answer("health", None, EVERYONE, public=True),
    Answer("sign-in", None, EVERYONE, public=True, **FORM),
    Answer("sign-out", None, EVERYONE, public=True, **ACTION),
    Answer("first-account", "first_account_token", NO_ONE, public=True, **FORM),
    Answer("invitation", "invitation_token", EVERYONE, public=True, **FORM),
    Answer("invitation", "unknown_token", NO_ONE, public=True, **FORM),
    Answer("home", None, SIGNED_IN),
    Answer("change-password", None, SIGNED_IN, **FORM),
    Answer("new-trial", None, SIGNED_IN, **FORM),
    Answer("trial", "trial", MEMBERS),
    Answer("people", "trial", MEMBERS),
    Answer("invite", "trial", COORDINATOR, MEMBERS, **FORM),
    Answer("take-statistician-role", "trial", COORDINATOR, MEMBERS, **ACTION),
    Answer("withdraw-invitation", "invitation", COORDINATOR, MEMBERS, **ACTION),
    Answer("approve-role", "waiting_role", CLOSED, MEMBERS, **ACTION),
    Answer("end-role", "waiting_role", COORDINATOR | CLOSED, MEMBERS, post=DONE),
    Answer("end-role", "held_role", COORDINATOR, MEMBERS, post=DONE),
    Answer("upload-plan", "trial", STATISTICIANS, MEMBERS, **FORM),
    Answer("plan", "plan", STATISTICIANS),
    Answer("plan-file", "plan", STATISTICIANS),
    Answer("approve-plan", "plan", INDEPENDENT, STATISTICIANS, **ACTION),
    Answer("upload-extract", "trial", STATISTICIANS, MEMBERS, **FORM),
    Answer("extract", "extract", STATISTICIANS),
    Answer("extract", "new_extract", INDEPENDENT),
    *(
        Answer(route, "extract", INDEPENDENT, STATISTICIANS, **ACTION)
        for route in ("accept-extract", "discard-extract")
    ),
    *(Answer(route, "new_extract", INDEPENDENT, **ACTION) for route in ("accept-extract", "discard-extract")),
    Answer("start-run", "trial", STATISTICIANS, MEMBERS, **ACTION),
    *(Answer(route, run, who) for route in ("report", "progress") for run, who in (READERS | UNFINISHED).items()),
    *(Answer(route, run, who) for route in ("results-csv", "report-html") for run, who in READERS.items()),
    *(Answer(route, run, NO_ONE) for route in ("results-csv", "report-html") for run in UNFINISHED),
    Answer("release", "open_draft", STATISTICIANS, post=DONE),
    Answer("release", "closed_draft", INDEPENDENT, post=DONE),
    Answer("release", "open_released", STATISTICIANS, MEMBERS, get=DONE, post=DONE),
    Answer("release", "closed_released", INDEPENDENT, CLOSED, get=DONE, post=DONE),
    *(Answer("release", run, NO_ONE, post=DONE) for run in UNFINISHED),
]


@pytest.fixture
def first_account_token():
    return access.first_account_path().split("/")[-2]


@pytest.fixture
def world(first_account_token, cast, trial, plan, extract, accepted, ran):
    """The arguments that name each subject in a route."""
    independent = cast.independent_statistician
    token = access.invite(cast.coordinator, trial, "invited@example.org", Role.TMG_MEMBER)
    waiting_token = access.invite(cast.coordinator, trial, "waiting@example.org", Role.DMC_MEMBER)
    faulty = accepted(plan, example.DATA_WITH_STRAY_ARM, by=cast.trial_statistician)
    subjects = {
        "trial": trial,
        "plan": plan,
        "extract": extract,
        "new_extract": datasets.upload_extract(independent, plan, [example.file()], example.CUTOFF),
        "invitation": access.find_invitation(token),
        "waiting_role": access.accept_as_newcomer(waiting_token, "waiting", example.PASSWORD),
        "held_role": Membership.objects.get(user=cast.tmg_member),
        "open_draft": ran(View.OPEN),
        "open_released": ran(View.OPEN, released=True),
        "closed_draft": ran(View.UNBLINDED),
        "closed_released": ran(View.UNBLINDED, released=True),
        "closed_failed": ran(View.UNBLINDED, extract=faulty),
        "open_queued": reports.start_run(independent, plan, extract, View.OPEN),
        "closed_queued": reports.start_run(independent, plan, extract, View.UNBLINDED),
    }
    assert subjects["closed_failed"].status == "failed"
    tokens = {"first_account_token": first_account_token, "invitation_token": token, "unknown_token": "unknown"}
    return {None: []} | {name: [each.pk] for name, each in subjects.items()} | {name: [tokens[name]] for name in tokens}


def route_names(patterns):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            yield from route_names(pattern.url_patterns)
        else:
            yield pattern.name or str(pattern.pattern)


def stored_rows():
    models = [model for app in ("access", "datasets", "reports") for model in apps.get_app_config(app).get_models()]
    return [list(model.objects.order_by("pk").values_list()) for model in models]


def ask(client, method, path):
    """Each request meets the same database and brings the same cookies."""
    visitor = Client()
    visitor.cookies.load({name: cookie.value for name, cookie in client.cookies.items()})
    with transaction.atomic():
        response = getattr(visitor, method)(path)
        rows = stored_rows() if method == "post" else None
        transaction.set_rollback(True)
    to_sign_in = response.get("Location", "").startswith(reverse("sign-in") + "?next=")
    return SimpleNamespace(
        status=SIGN_IN if to_sign_in else response.status_code,
        headers=dict(response.headers),
        text=re.sub(r'name="csrfmiddlewaretoken" value="\w+"', "", response.text),
        rows=rows,
    )


def test_every_route_and_role_is_in_the_table():
    assert sorted(route_names(get_resolver().url_patterns)) == sorted({answer.route for answer in ANSWERS})
    assert {role.name.lower() for role in Role} == MEMBERS


@pytest.mark.parametrize("who", sorted(EVERYONE))
def test_every_route_answers_as_the_table_says(who, world, cast, client_of):
    client = client_of(None if who == "signed_out" else getattr(cast, who))
    before = stored_rows()
    closed_ids = [str(world[name][0]) for name in world if name and name.startswith("closed")]
    for answer in ANSWERS:
        arguments = world[answer.subject]
        for method in ("get", "post"):
            case = f"{method.upper()} {answer.route} of {answer.subject} as {who}"
            got = ask(client, method, reverse(answer.route, args=arguments))
            assert got.status == answer.expected(who, method), case
            if got.status != SIGN_IN and got.status < FORBIDDEN:
                assert "no-store" in got.headers["Cache-Control"], case
            if method == "post" and got.status != DONE:
                assert got.rows == before, case
            if got.status == HIDDEN and isinstance(arguments[0], UUID):
                missing = ask(client, method, reverse(answer.route, args=[uuid4()]))
                assert (got.text, got.headers) == (missing.text, missing.headers), case
            if who not in CLOSED:
                # The trial statistician writes the plan, which names the arms and the outcome.
                reads_plan = who == "trial_statistician" and answer.route in ("plan", "plan-file")
                secrets = [*closed_ids, "Strayarm", *([] if reads_plan else example.SECRETS)]
                assert [secret for secret in secrets if secret in got.text] == [], case


def test_every_post_needs_its_csrf_token(world, cast):
    client = Client(enforce_csrf_checks=True)
    client.force_login(cast.independent_statistician)
    for answer in ANSWERS:
        assert client.post(reverse(answer.route, args=world[answer.subject])).status_code == FORBIDDEN, answer.route
