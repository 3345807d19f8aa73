"""Holding the servers at a chosen moment of their work, so that a fault lands there and nowhere else."""

import json
import re
from collections import Counter
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple
from uuid import uuid4

from tests.system.processes import eventually


class Arrival(NamedTuple):
    moment: str
    pid: int
    holds: list[str]


class Moments:
    """`tripwires/sitecustomize.py` lists the moments. They are matched by regular expression."""

    def __init__(self, folder):
        folder.mkdir()
        self.folder, self.log, self.forgotten = folder, folder / "reached", 0
        self.log.touch()
        self.settings = {"FAULT_MOMENTS": folder, "PYTHONPATH": Path(__file__).with_name("tripwires")}

    def reached(self, pattern=".*"):
        lines = self.log.read_text().split("\n")[self.forgotten : -1]
        arrivals = (Arrival(*json.loads(line)) for line in lines)
        return [arrival for arrival in arrivals if re.fullmatch(pattern, arrival.moment)]

    def count(self, pattern, pid=None):
        return sum(pid in (None, arrival.pid) for arrival in self.reached(pattern))

    def repeated(self, pattern):
        times = Counter(arrival.moment for arrival in self.reached(pattern))
        return [moment for moment in times if times[moment] > 1]

    def forget(self):
        self.forgotten += len(self.reached())

    @contextmanager
    def holding(self, pattern):
        hold = Hold(self, pattern)
        try:
            yield hold
        finally:
            hold.let_go()


class Hold:
    def __init__(self, moments, pattern):
        self.moments, self.pattern, self.file = moments, pattern, moments.folder / f"{uuid4()}.hold"
        draft = self.file.with_suffix(".draft")
        draft.write_text(pattern)
        draft.rename(self.file)

    def caught(self):
        return [arrival for arrival in self.moments.reached() if self.file.name in arrival.holds]

    def wait(self, count=1):
        eventually(lambda: len(self.caught()) >= count, f"{count} to reach {self.pattern!r}")
        return self.caught()

    def let_go(self):
        self.file.unlink(missing_ok=True)
