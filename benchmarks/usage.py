"""The time and memory that a command takes, with its children."""

import os
import subprocess
import sys
from datetime import date
from pathlib import Path
from typing import NamedTuple


class Usage(NamedTuple):
    seconds: float
    """Of the processor."""
    megabytes: float
    """The peak of the largest process."""

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.megabytes:.0f} MB"


def usage_of(*command: object) -> Usage:
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL)
    _, status, used = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{command[0]} failed.")
    return Usage(used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)


def closed_report(plan: Path, extract: Path, out: Path, cutoff: date | None = None) -> Usage:
    """The whole of `trialstats run`, from start-up to the written report."""
    options = ["--view", "unblinded", "--out", out, *(["--cutoff", cutoff] if cutoff else [])]
    return usage_of(sys.executable, "-m", "trialstats", "run", plan, extract, *options)
