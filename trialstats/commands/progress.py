"""How far long work has got, on standard error. It shows stages and counts, never data."""

import shutil
import sys
import time
from threading import Event, Thread
from typing import Self

TERMINAL_SECONDS = 1.0
LOG_SECONDS = 15.0
"""The time before the first sign of progress, and between one and the next."""


class Progress:
    """A terminal gets one line, rewritten in place and wiped at the end. A log gets a plain line now and then."""

    def __init__(self, stage: str) -> None:
        self.stage = stage
        self._stream = sys.stderr
        self._is_terminal = self._stream.isatty()
        self._width = 0
        self._done = Event()
        self._thread = Thread(target=self._report, daemon=True)

    def __enter__(self) -> Self:
        self._started = time.monotonic()
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._thread.join()
        if self._width:
            self._write(f"\r{' ' * self._width}\r")

    def _report(self) -> None:
        while not self._done.wait(TERMINAL_SECONDS if self._is_terminal else LOG_SECONDS):
            minutes, seconds = divmod(int(time.monotonic() - self._started), 60)
            line = f"{self.stage} ({minutes}:{seconds:02})"
            if self._is_terminal:
                # A line that wrapped could not be written over.
                line = line[: shutil.get_terminal_size().columns - 1].ljust(self._width)
                self._width = len(line)
            self._write(f"\r{line}" if self._is_terminal else f"{line}\n")

    def _write(self, text: str) -> None:
        print(text, end="", file=self._stream, flush=True)
