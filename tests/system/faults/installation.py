"""A whole installation of trialstats, whose parts the tests break."""

import re
import sqlite3
import subprocess
from contextlib import closing, contextmanager, suppress
from urllib.parse import urlsplit

import psutil
import psycopg

from tests.system.faults.moments import Moments
from tests.system.faults.statistician import Statistician, Trial
from tests.system.processes import ADDRESS, FIRST_ACCOUNT, PATIENCE, TRIALSTATS, environment, eventually, free_port
from tests.system.services import Service

OUTPUTS = {"small": 2, "large": 40}
RUN_MINUTES = 30
_ROUTINE = r".* INFO trialstats.requests: GET .*\n"


class Installation:
    """Deployed, with two Celery workers, if given PostgreSQL and Redis. Otherwise embedded."""

    def __init__(self, folder, postgres=None, redis=None):
        self.folder, self.postgres, self.redis = folder, postgres, redis
        self.data, self.temporary, self.moments = folder / "data", folder / "temporary", Moments(folder / "moments")
        self.temporary.mkdir()
        self.settings = environment(
            TRIALSTATS_DATA=self.data,
            TRIALSTATS_RUN_MINUTES=RUN_MINUTES,
            TMPDIR=self.temporary,
            **self.moments.settings,
        )
        if postgres:
            self.settings |= {"DATABASE_URL": postgres.url, "REDIS_URL": redis.url}
        self.person = Statistician(free_port())
        self.server = self._service("server", ADDRESS, "serve", "--port", self.person.port)
        names = ["worker-a", "worker-b"] if postgres else []
        self.workers = [self._service(name, r"ready\.", "worker", "--concurrency", 1) for name in names]
        self.trials, self._undisturbed = [], {}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for service in (*self.workers, self.server):
            service.stop()

    def set_up(self):
        self.person.make_first_account(urlsplit(self.server.start().program.wait_for(FIRST_ACCOUNT)[0]).path)
        self.mend()
        for size in OUTPUTS:
            trial = self.trial(size)
            self._undisturbed[size] = trial.numbers(trial.start())

    def mend(self):
        """Starts whatever is not running."""
        for service in filter(None, [self.postgres, self.redis]):
            service.start()
        for service in (self.server, *self.workers):
            service.launch()
        for service in (self.server, *self.workers):
            service.start()

    def trial(self, size="small"):
        """A new one, with an accepted extract."""
        self.trials.append(trial := Trial(self.person, size, OUTPUTS[size]))
        return trial.accept(trial.upload())

    def finishes_as_if_undisturbed(self, trial, run):
        return trial.numbers(run) == self._undisturbed[trial.name]

    def kill_worker(self, pid):
        """Only its own processes, so that what it started must notice. Deployed, it stays dead until `mend`."""
        worker = psutil.Process(pid)
        if self.postgres:
            [celery] = [each.program.process for each in self.workers if each.program.process.pid == worker.ppid()]
            celery.kill()
            celery.wait()
        with suppress(psutil.NoSuchProcess):
            worker.kill()

    @contextmanager
    def freezing(self, worker):
        """Not in the middle of a write to SQLite, which would hold up everyone."""

        def is_frozen():
            worker.suspend()
            eventually(lambda: worker.status() == psutil.STATUS_STOPPED, "the worker to freeze")
            try:
                self.query("UPDATE reports_run SET status = status WHERE false", patience=1)
            except sqlite3.OperationalError:
                return worker.resume()
            return True

        try:
            eventually(is_frozen, "the worker to be between writes")
            yield
        finally:
            worker.resume()

    def query(self, statement, patience=PATIENCE):
        """Returns the first row, if any."""
        if self.postgres:
            database = psycopg.connect(self.postgres.url, autocommit=True)
        else:
            database = sqlite3.connect(self.data / "trialstats.sqlite3", timeout=patience, isolation_level=None)
        with closing(database):
            rows = database.execute(statement)
            return rows.fetchone() if rows.description else None

    def crash_database(self):
        """SQLite is part of the server and of its workers."""
        if self.postgres:
            self.postgres.stop()
        else:
            self.server.program.kill()

    def uploaded_files(self):
        return sorted((self.data / "files" / "extracts").rglob("*"))

    def decrypted_folders(self):
        return list(self.temporary.glob("trialstats-*"))

    @contextmanager
    def printing_logs(self):
        """What is logged meanwhile, which pytest shows beside a failure."""
        before = self.logs()
        try:
            yield
        finally:
            for name, text in self.logs().items():
                if added := re.sub(_ROUTINE, "", text.removeprefix(before.get(name, ""))):
                    print(f"--- {name}\n{added}")

    def logs(self):
        return {log.name: log.read_text(errors="replace") for log in sorted(self.folder.glob("*.log"))}

    def command(self, *arguments):
        return subprocess.run([*TRIALSTATS, *arguments], env=self.settings, capture_output=True, text=True)

    def _service(self, name, ready, *arguments):
        return Service(name, [*TRIALSTATS, *arguments], self.folder, ready, cwd=self.folder, env=self.settings)
