"""Readers who ask a server on loopback for pages, and what they find."""

import http.client
import random
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

PATIENCE_SECONDS = 60


class Page(NamedTuple):
    path: str
    mark: bytes
    """Text that the right page has, and that an error or a sign-in page lacks."""


class Answer(NamedTuple):
    seconds: float
    error: str


@dataclass(frozen=True)
class Reader:
    port: int
    cookie: str
    pages: Sequence[Page]

    def fetch(self, page: Page) -> Answer:
        """From connecting to the last byte."""
        start = time.perf_counter()
        try:
            with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE_SECONDS)) as connection:
                connection.request("GET", page.path, headers={"Cookie": self.cookie})
                response = connection.getresponse()
                content = response.read()
            error = f"status {response.status}" if response.status != 200 else "wrong page" * (page.mark not in content)
        except (OSError, http.client.HTTPException) as failure:
            error = type(failure).__name__
        return Answer(time.perf_counter() - start, error)

    def browse(self, seconds: float, pause: float, seed: int) -> list[Answer]:
        """Pages at random, with random pauses that average `pause` seconds."""
        chance, end, answers = random.Random(seed), time.monotonic() + seconds, []
        while time.monotonic() + (wait := pause * chance.expovariate(1)) < end:
            time.sleep(wait)
            answers.append(self.fetch(chance.choice(self.pages)))
        return answers


@dataclass(frozen=True)
class Traffic:
    answers: list[Answer]

    @classmethod
    def in_turn(cls, readers: Sequence[Reader], pages: int) -> "Traffic":
        """One request at a time."""
        chance = random.Random(0)
        return cls([each.fetch(chance.choice(each.pages)) for each in chance.choices(readers, k=pages)])

    @classmethod
    def together(cls, readers: Sequence[Reader], seconds: float, pause: float) -> "Traffic":
        with ThreadPoolExecutor(len(readers)) as threads:
            visits = [threads.submit(each.browse, seconds, pause, seed) for seed, each in enumerate(readers)]
        return cls([answer for visit in visits for answer in visit.result()])

    @property
    def errors(self) -> list[str]:
        return [answer.error for answer in self.answers if answer.error]

    def milliseconds(self, percentile: float) -> float:
        return 1000 * float(np.percentile([answer.seconds for answer in self.answers], percentile))

    def __str__(self) -> str:
        causes = f" ({', '.join(sorted(set(self.errors)))})" if self.errors else ""
        times = f"median {self.milliseconds(50):.0f} ms, 95th percentile {self.milliseconds(95):.0f} ms"
        return f"{len(self.answers)} pages, {len(self.errors)} errors{causes}, {times}"
