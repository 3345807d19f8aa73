"""Every route, by GET and by POST, as everyone, in every state of a trial.

A new route fails until a table in `routes` says who may use it. A table has `ANSWERS`, and `subjects(world)`, which
names what they are about. It may have `enter(state, world)`, which does what that state needs and returns any subjects
that it adds or replaces. `world.subjects` holds those of every table.
"""

import re
from contextlib import contextmanager
from functools import cache, partial
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace
from uuid import UUID, uuid4

import pytest
from django.apps import apps
from django.db import connection, transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse
from django.utils import timezone

from monitoring.access import actions as access
from monitoring.access.models import Trial
from monitoring.access.roles import Role
from monitoring.audit.models import Entry
from tests.monitoring import example
from tests.monitoring.answers import (
    CLOSED,
    DONE,
    EVERYONE,
    FORBIDDEN,
    HIDDEN,
    LOCKED,
    MEMBERS,
    NO_TOKEN,
    RUNNING_CODED,
    SIGN_IN,
    STATES,
    UNBLINDED,
)
from tests.monitoring.api.scripts import token_of

TABLES = [
    import_module(f"tests.monitoring.routes.{path.stem}")
    for path in sorted(Path(__file__).with_name("routes").glob("*.py"))
]
ANSWERS = [answer for table in TABLES for answer in table.ANSWERS]
# A refusal rightly adds to the audit trail.
MODELS = [model for model in apps.get_models() if model.__module__.startswith("monitoring.") and model is not Entry]
WRITTEN_TABLE = re.compile(r'\s*(?:INSERT\b[A-Z ]*|UPDATE |DELETE FROM )"?(\w+)')


@pytest.fixture
def first_account_token():
    return access.first_account_path().split("/")[-2]


@pytest.fixture
def world(first_account_token, cast, trial, plan, extract, accepted, ran):
    world = SimpleNamespace(**locals(), subjects={})
    for table in TABLES:
        world.subjects |= table.subjects(world)
    return world


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def enter(state, world):
    """Puts the trial in a state, and gives the arguments that name each subject in a route."""
    subjects = dict(world.subjects)
    for thing in (world.trial, *subjects.values()):
        if hasattr(thing, "refresh_from_db"):
            thing.refresh_from_db()
    for table in TABLES:
        if hasattr(table, "enter"):
            subjects |= table.enter(state, world) or {}
    trial = Trial.objects.filter(pk=world.trial.pk)
    trial.update(dmc_view="coded" if state == RUNNING_CODED else "unblinded")
    if state in (LOCKED, UNBLINDED):
        trial.filter(locked_at=None).update(locked_at=timezone.now())
    if state == UNBLINDED:
        trial.filter(unblinded_at=None).update(unblinded_at=timezone.now())
    return {None: []} | {name: route_arguments(subject) for name, subject in subjects.items()}


def route_arguments(subject):
    """A tuple serves a route that takes several."""
    return [getattr(part, "pk", part) for part in (subject if isinstance(subject, tuple) else [subject])]


def answers_in(state):
    return [answer.in_state(state) for answer in ANSWERS if state in answer.states]


def route_names(patterns):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            yield from route_names(pattern.url_patterns)
        else:
            yield pattern.name or str(pattern.pattern)


def stored_rows(tables=None):
    return {
        model._meta.db_table: list(model._base_manager.order_by("pk").values_list())
        for model in MODELS
        if tables is None or model._meta.db_table in tables
    }


def ask(client, method, path):
    """Each request meets the same database and brings the same cookies. Only tables that it wrote to are read back."""
    written = set()

    def watch(execute, sql, *arguments):
        if match := WRITTEN_TABLE.match(sql):
            written.add(match[1])
        return execute(sql, *arguments)

    cookies = {name: cookie.value for name, cookie in client.cookies.items()}
    with undone(), connection.execute_wrapper(watch):
        response = getattr(client, method)(path)
        rows = stored_rows(written)
    client.cookies.clear()
    client.cookies.load(cookies)
    to_sign_in = response.get("Location", "").startswith(reverse("sign-in") + "?next=")
    text = response.getvalue().decode(errors="replace")
    return SimpleNamespace(
        status=SIGN_IN if to_sign_in else response.status_code,
        # Expires gives the time of the request.
        headers={name: value for name, value in response.headers.items() if name != "Expires"},
        text=re.sub(r'name="csrfmiddlewaretoken" value="\w+"', "", text),
        rows=rows,
    )


def secrets(who, state, answer, arguments):
    if who in CLOSED or (state == UNBLINDED and answer.unblinds and who in MEMBERS):
        return []
    closed_ids = [str(arguments[name][0]) for name in arguments if name and name.startswith("closed")]
    # The trial statistician writes the plan, which names the arms and the outcome.
    reads_plan = who == "trial_statistician" and (answer.reads_plan or answer.route in ("plan", "plan-file"))
    return [*closed_ids, "Strayarm", *([] if reads_plan else example.SECRETS)]


def faults(who, state, arguments, client, ask_for_missing):
    before = stored_rows()
    for answer in answers_in(state):
        subject = arguments[answer.subject]
        for method in ("get", "post"):
            case = f"{state}: {method.upper()} {answer.route} of {answer.subject}"
            got = ask(client, method, reverse(answer.route, args=subject))
            if got.status != answer.expected(who, method):
                yield f"{case} answers {got.status}, not {answer.expected(who, method)}"
            if got.status != SIGN_IN and got.status < FORBIDDEN and "no-store" not in got.headers["Cache-Control"]:
                yield f"{case} may be cached"
            changed = [table for table, rows in got.rows.items() if rows != before[table]]
            if changed and method == "post" and got.status != DONE:
                yield f"{case} changes {changed}"
            if got.status == HIDDEN and subject and isinstance(subject[0], UUID):
                missing = ask_for_missing(method, answer.route, *subject[1:])
                if (got.text, got.headers) != (missing.text, missing.headers):
                    yield f"{case} differs from one that does not exist"
            if shown := [secret for secret in secrets(who, state, answer, arguments) if secret in got.text]:
                yield f"{case} shows {shown}"


def ask_for_missing(client, method, route, *rest):
    return ask(client, method, reverse(route, args=[uuid4(), *rest]))


def test_every_route_and_role_is_in_the_table():
    routes = sorted(route_names(get_resolver().url_patterns))
    for state in STATES:
        assert routes == sorted({answer.route for answer in answers_in(state)}), state
    assert {role.name.lower() for role in Role} == MEMBERS


@pytest.mark.parametrize("who", sorted(EVERYONE))
def test_every_route_answers_as_the_table_says(who, world, cast, client_of):
    client = client_of(None if who == "signed_out" else getattr(cast, who))
    missing = cache(partial(ask_for_missing, client))
    found = []
    for state in STATES:
        with undone():
            found += faults(who, state, enter(state, world), client, missing)
    assert not found, "\n".join(found)


def test_every_post_needs_its_csrf_token(world, cast, client_of):
    client = Client(enforce_csrf_checks=True)
    client.cookies = client_of(cast.independent_statistician).cookies
    arguments = enter(UNBLINDED, world)
    for answer in answers_in(UNBLINDED):
        status = client.post(reverse(answer.route, args=arguments[answer.subject])).status_code
        assert status == (NO_TOKEN if answer.route.startswith("api-") else FORBIDDEN), answer.route


def test_a_token_opens_no_page(world, cast):
    _, secret = token_of(cast.independent_statistician, world.trial)
    client, arguments = Client(headers={"Authorization": f"Bearer {secret}"}), enter(UNBLINDED, world)
    for answer in answers_in(UNBLINDED):
        if not answer.public:
            path = reverse(answer.route, args=arguments[answer.subject])
            assert {ask(client, method, path).status for method in ("get", "post")} == {SIGN_IN}, answer.route
