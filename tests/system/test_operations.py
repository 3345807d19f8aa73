"""What whoever runs a server sees: its checks as it starts, its health and its log."""

import json
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from tests.stored_trial.server import Server
from tests.system import services
from tests.system.processes import ADDRESS, PATIENCE, eventually, free_port

PUBLIC = "https://trials.invalid"

CRASHES = """
import django, logging, threading, warnings
django.setup()
from celery import shared_task
from django.contrib.auth.decorators import login_not_required
from django.test import Client
from django.urls import path
from monitoring.access.pages import page
from trialstats import urls

DATA = "".join(["Zorb", "amab"])

def crash(*_, **__):
    try:
        try:
            {}[DATA]
        except KeyError:
            open(DATA)
    except OSError as cause:
        error = ValueError(DATA)
        error.add_note(DATA)
        raise error from cause

class Untidy:
    __del__ = crash

urls.urlpatterns += [
    path("page/<name>", login_not_required(page("GET")(crash)), name="a-page"),
    path("bare/<name>", login_not_required(crash), name="no-page"),
]
client = Client(raise_request_exception=False, headers={"Host": "localhost"})
for address in ("page", "bare", "absent"):
    client.get(f"/{address}/{DATA}?q={DATA}")
client.get("/health/", headers={"Host": DATA})
client.generic(DATA, f"/page/{DATA}")
Client(enforce_csrf_checks=True).post("/sign-in/", {"username": DATA}, headers={"Host": "localhost", "Origin": DATA})
thread = threading.Thread(target=crash, name=DATA)
thread.start(), thread.join()
Untidy()
warnings.warn(DATA)
shared_task(crash).apply([DATA])
"""


def get(port, path, **headers):
    connection = HTTPConnection("127.0.0.1", port, timeout=PATIENCE)
    try:
        connection.request("GET", path, headers=headers)
        response = connection.getresponse()
        return response.status, response.headers, response.read().decode()
    finally:
        connection.close()


def test_behind_a_tls_proxy_the_deployment_check_is_clean_and_the_headers_are_safe(start, tmp_path):
    check = ("manage.py", "check", "--deploy", "--fail-level", "WARNING")
    assert "no issues" in Server(tmp_path / "data", {"TRIALSTATS_URL": PUBLIC}).python(*check).stdout
    assert "security.W012" in Server(tmp_path / "data").python(*check, status=1).stderr

    server = start("serve", "--port", port := free_port(), TRIALSTATS_URL=PUBLIC)
    server.wait_for("Press Ctrl")
    status, headers, _ = get(port, "/sign-in/", Host=urlsplit(PUBLIC).netloc)
    assert (status, headers["Strict-Transport-Security"]) == (200, "max-age=31536000")
    assert "Secure" in headers["Set-Cookie"]
    assert get(port, "/health/")[0] == 200
    assert get(port, "/sign-in/", Host="another.invalid")[0] == 400
    server.wait_for(r"GET sign-in 200 \d+ ms")
    assert "health" not in server.output


@pytest.mark.parametrize("command", [["serve", "--port", "0"], ["worker"]], ids=lambda command: command[0])
def test_it_will_not_start_with_unsafe_settings_and_names_each(command, tmp_path):
    (tmp_path / "key").touch()
    (tmp_path / "key").chmod(0o644)
    (tmp_path / "secret").write_text("short")
    unsafe = {"TRIALSTATS_URL": "http://trials.invalid", "TRIALSTATS_DEMO": 1, "TRIALSTATS_KEY_FILE": tmp_path / "key"}
    first, *faults = Server(tmp_path, unsafe).trialstats(*command, status=2).stderr.splitlines()
    assert "will not start" in first
    assert {fault.split()[0] for fault in faults} == {*unsafe, str(tmp_path / "secret")}
    assert not (tmp_path / "trialstats.sqlite3").exists()


def test_readiness_follows_the_workers_the_queue_and_the_database(start, tmp_path):
    with services.postgres(tmp_path) as postgres, services.redis(tmp_path) as redis:
        settings = {"DATABASE_URL": postgres.url, "REDIS_URL": redis.url}
        server = start("serve", "--port", "0", **settings)
        port = urlsplit(server.wait_for(ADDRESS)[0]).port

        def until_failing(*parts):
            def has_come():
                status, _, body = get(port, "/health/ready/")
                failing = {part for part, state in json.loads(body).items() if state != "ok"}
                assert status == (503 if failing else 200)
                return failing - {"disk"} == set(parts)

            eventually(has_come, f"only {parts} to be failing")

        until_failing("workers")
        elsewhere = Server(tmp_path / "elsewhere", settings).with_key(tmp_path / "data" / "key")
        assert "not those of one server" in elsewhere.trialstats("worker", status=2).stderr
        worker = start("worker", "--concurrency", "1", **settings)
        until_failing()
        worker.stop(), redis.stop(), postgres.stop()
        until_failing("database", "queue", "workers")
        assert get(port, "/health/")[0] == 200
        for url in settings.values():
            assert urlsplit(url).password not in server.output + worker.output


def test_no_crash_warning_or_address_puts_data_in_the_log(tmp_path):
    server = Server(tmp_path)
    server.python("manage.py", "migrate")
    ended = server.python("-c", CRASHES)
    log = ended.stdout + ended.stderr
    assert "zorbamab" not in log.lower()
    for subject in ("The page crash", "A request", "A thread", "A clean-up", "A task or its queue"):
        assert f"{subject} stopped with ValueError at:" in log
    assert "in crash\n caused by FileNotFoundError (No such file or directory)" in log
    for line in ("GET a-page 500", "GET - 404", "UserWarning at", "named a host other", "failed the CSRF check"):
        assert line in log
