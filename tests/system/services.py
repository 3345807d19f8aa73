"""Servers that can be stopped and started again at the same address."""

import os
import secrets
import shutil
import signal
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.system.processes import PATIENCE, Program, environment, free_port


class Service:
    def __init__(self, name, command, folder, ready, url="", stop_signal=None, **options):
        self.name, self.command, self.folder, self.ready, self.url = name, command, folder, ready, url
        self.stop_signal, self.options = stop_signal, options
        self.lives = []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    @property
    def program(self):
        return self.lives[-1]

    @property
    def is_running(self):
        return bool(self.lives) and self.program.process.poll() is None

    def launch(self):
        if not self.is_running:
            log = self.folder / f"{self.name}-{len(self.lives) + 1}.log"
            self.lives.append(Program(self.command, log, **self.options))

    def start(self):
        self.launch()
        self.program.wait_for(self.ready)
        return self

    def stop(self):
        if self.is_running and self.stop_signal:
            self.program.process.send_signal(self.stop_signal)
            self.program.process.wait(PATIENCE)
        elif self.is_running:
            self.program.stop()


@contextmanager
def postgres(logs):
    """Stopping it is a crash: connections are cut, and the next start recovers from the write-ahead log."""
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
        url = f"postgresql://trialstats:{password}@127.0.0.1:{port}/postgres"
        with Service("postgres", command, logs, "ready to accept conn", url, signal.SIGQUIT, **options) as server:
            server.data = Path(folder, "data")
            yield server.start()


@contextmanager
def redis(logs):
    """It saves nothing, so stopping it loses its queues."""
    program = shutil.which("redis-server") or pytest.skip("the Redis server is not installed")
    port, password = free_port(), secrets.token_hex()
    command = [program, "--bind", "127.0.0.1", "--port", port, "--save", "", "--requirepass", password]
    url = f"redis://:{password}@127.0.0.1:{port}/0"
    with Service("redis", command, logs, "(?i)ready to accept connections", url, cwd=logs) as server:
        yield server.start()
