"""Stand-ins for a calculation. A runner's process imports them, so they need no Django."""

import errno
import os
import signal
import subprocess
import sys
from pathlib import Path

from analyses.problems import Fault, Problem
from tests.monitoring.example import SECRETS

PIDS = "MISBEHAVING_PIDS"


def spin(*_):
    """One call in C, which lets no other thread or signal handler run, beside a process such as a plan's SQL has."""
    sql = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
    Path(os.environ[PIDS]).write_text(f"{os.getpid()} {sql.pid}")
    sum(range(10**13))


def die(*_):
    os.kill(os.getpid(), signal.SIGKILL)


def crash(*_):
    print(SECRETS[0], flush=True)
    print(SECRETS[0], file=sys.stderr, flush=True)
    raise ValueError(SECRETS[0])


def fill_the_disk(*_):
    raise OSError(errno.ENOSPC, SECRETS[0])


def refuse(*_):
    raise Fault([Problem(file="participants.csv", message="Wrong.")])
