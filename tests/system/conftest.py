"""Real servers, each started for the tests on a free loopback port and thrown away afterwards."""

import shutil
from contextlib import ExitStack
from itertools import count

import pytest
from playwright.sync_api import sync_playwright

from tests.system import services
from tests.system.processes import PATIENCE, TRIALSTATS, Program, environment
from tests.system.visitor import Visitor


@pytest.fixture
def postgres_url(tmp_path):
    with services.postgres(tmp_path) as server:
        yield server.url


@pytest.fixture
def redis_url(tmp_path):
    with services.redis(tmp_path) as server:
        yield server.url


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
