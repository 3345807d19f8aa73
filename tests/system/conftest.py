"""Real servers, each started for the tests on a free loopback port and thrown away afterwards."""

import os
import secrets
import shutil
import subprocess
import tempfile
from contextlib import ExitStack
from itertools import count
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from tests.system.processes import PATIENCE, TRIALSTATS, Program, environment, free_port
from tests.system.visitor import Visitor


@pytest.fixture
def postgres_url(tmp_path):
    found = [shutil.which("initdb"), *sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), reverse=True)]
    initdb = next(filter(None, found), None) or pytest.skip("the PostgreSQL server is not installed")
    port, password = free_port(), secrets.token_hex()
    # PostgreSQL refuses to run as root, and another user cannot enter pytest's own folders.
    with tempfile.TemporaryDirectory(prefix="trialstats-postgres-") as folder:
        options = {"cwd": folder, "env": environment()}
        Path(folder, "password").write_text(password)
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            options["user"] = "nobody"
            for path in (folder, Path(folder, "password")):
                shutil.chown(path, "nobody")
        create = [initdb, "-D", "data", "-U", "trialstats", "--pwfile=password", "--auth=scram-sha-256", "--no-sync"]
        subprocess.run([*create, "--encoding=UTF8", "--locale=C"], check=True, stdout=subprocess.DEVNULL, **options)
        command = [Path(initdb).with_name("postgres"), "-D", "data", "-h", "127.0.0.1", "-p", port, "-k", "", "-F"]
        with Program(command, tmp_path / "postgres.log", **options) as server:
            server.wait_for("ready to accept connections")
            yield f"postgresql://trialstats:{password}@127.0.0.1:{port}/postgres"


@pytest.fixture
def redis_url(tmp_path):
    program = shutil.which("redis-server") or pytest.skip("the Redis server is not installed")
    port, password = free_port(), secrets.token_hex()
    command = [program, "--bind", "127.0.0.1", "--port", port, "--save", "", "--requirepass", password]
    with Program(command, tmp_path / "redis.log", cwd=tmp_path) as server:
        server.wait_for("(?i)ready to accept connections")
        yield f"redis://:{password}@127.0.0.1:{port}/0"


@pytest.fixture
def start(tmp_path):
    """Starts `trialstats` with arguments and settings. All that one test starts share a data folder."""
    numbers = count(1)
    with ExitStack() as programs:

        def start(*arguments, program=TRIALSTATS, **settings):
            command = [*program, *arguments, "--data", tmp_path / "data"]
            log = tmp_path / f"{arguments[0]}-{next(numbers)}.log"
            return programs.enter_context(Program(command, log, cwd=tmp_path, env=environment(**settings)))

        yield start


@pytest.fixture
def deployed(postgres_url, redis_url, start):
    """Like `start`, with PostgreSQL and Redis."""
    return lambda *arguments: start(*arguments, DATABASE_URL=postgres_url, REDIS_URL=redis_url)


@pytest.fixture
def visitor():
    """Makes a person with a browser of their own. The test fails if any of their pages reports an error."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or pytest.skip("Chromium is not installed")
    visitors = []
    # Not kept for the session: while Playwright's event loop runs, Django refuses to query the database.
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=chromium) as browser:

        def visitor():
            context = browser.new_context(viewport={"width": 1280, "height": 900})
            context.set_default_timeout(PATIENCE * 1000 / 3)
            visitors.append(Visitor(context.new_page()))
            return visitors[-1]

        yield visitor
    assert [error for person in visitors for error in person.errors] == []
