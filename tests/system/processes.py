"""Programs that the tests start, watch and stop."""

import os
import re
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import suppress

import psutil
import pytest

PATIENCE = 180
"""Seconds. Only a failing test waits this long."""
TRIALSTATS = [sys.executable, "-m", "trialstats"]
ADDRESS = r"http://127\.0\.0\.1:\d+/"
FIRST_ACCOUNT = ADDRESS + r"first-account/\S+/"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def environment(**settings):
    """Without any setting of the tests' own Django, or of a real server on this machine."""
    ours = ("TRIALSTATS_", "DJANGO_", "DATABASE_URL", "REDIS_URL", "PYTHONPATH", "PG")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    return kept | {name: str(value) for name, value in settings.items()}


def eventually(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        if time.monotonic() > deadline:
            pytest.fail(f"Gave up waiting for {what}.")
        time.sleep(0.1)
    return result


def fetch(address):
    """Straight to our own server, whatever proxy the environment names."""
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address, timeout=PATIENCE) as response:
        return response.read().decode()


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


class Program:
    def __init__(self, command, log, **options):
        self.log = log
        with log.open("wb") as file:
            self.process = subprocess.Popen(
                [str(part) for part in command], stdin=subprocess.DEVNULL, stdout=file, stderr=file, **options
            )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()
        # pytest shows this beside a failure.
        print(f"--- {self.log.name}\n{self.output}")

    @property
    def output(self):
        return self.log.read_text(encoding="utf-8", errors="replace")

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def local_worker(self):
        return next((child for child in self.descendants() if "--multiprocessing-fork" in child.cmdline()), None)

    def wait_for(self, pattern):
        def found():
            ended = self.process.poll() is not None
            match = re.search(pattern, self.output)
            assert match or not ended, f"It ended without printing {pattern!r}:\n{self.output}"
            return match

        return eventually(found, f"{pattern!r} in {self.log}")

    def kill(self):
        """With all that it started, and no chance to tidy up. What has left its session is left to notice."""
        session = os.getsid(self.process.pid)
        family = [psutil.Process(self.process.pid), *self.descendants()]
        killed = []
        for member in family:
            with suppress(psutil.NoSuchProcess, ProcessLookupError):
                if os.getsid(member.pid) == session:
                    member.kill()
                    killed.append(member)
        self.process.wait()
        eventually(lambda: all(map(has_ended, killed)), f"the processes of {self.log} to end")

    def stop(self):
        """Returns the exit status."""
        if self.process.poll() is None:
            family = [psutil.Process(self.process.pid), *self.descendants()]
            self.process.terminate()
            try:
                self.process.wait(30)
            except subprocess.TimeoutExpired:
                for member in family:
                    with suppress(psutil.NoSuchProcess):
                        member.kill()
        return self.process.poll()
