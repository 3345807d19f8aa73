"""Every route, by GET and by POST, as everyone. A new route fails until a table in `routes` says who may use it."""

import re
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace
from uuid import UUID, uuid4

import pytest
from django.apps import apps
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from monitoring.access import actions as access
from monitoring.access.roles import Role
from tests.monitoring import example
from tests.monitoring.answers import CLOSED, DONE, EVERYONE, FORBIDDEN, HIDDEN, MEMBERS, SIGN_IN

TABLES = [
    import_module(f"tests.monitoring.routes.{path.stem}")
    for path in sorted(Path(__file__).with_name("routes").glob("*.py"))
]
ANSWERS = [answer for table in TABLES for answer in table.ANSWERS]


@pytest.fixture
def first_account_token():
    return access.first_account_path().split("/")[-2]


@pytest.fixture
def world(first_account_token, cast, trial, plan, extract, accepted, ran):
    """The arguments that name each subject in a route."""
    given = SimpleNamespace(**locals())
    subjects = {name: subject for table in TABLES for name, subject in table.subjects(given).items()}
    return {None: []} | {name: [getattr(subject, "pk", subject)] for name, subject in subjects.items()}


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
