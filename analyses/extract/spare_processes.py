"""Child processes that are kept between uses, because starting one costs more than most of what it is asked to do."""

import atexit
import os
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import TypeAlias

Process: TypeAlias = "subprocess.Popen[bytes]"


class Spares:
    def __init__(self, start: Callable[[], Process], kill: Callable[[Process], None] = subprocess.Popen.kill) -> None:
        self._start, self._kill = start, kill
        self.idle: list[Process] = []
        atexit.register(self.stop_idle)
        if sys.platform != "win32":
            # Two processes that wrote to one child's pipe would get each other's answers.
            os.register_at_fork(after_in_child=self.idle.clear)

    def take(self) -> Process:
        """The caller puts it back in `idle`, or stops it."""
        with suppress(IndexError):
            while (process := self.idle.pop()).poll() is not None:
                self.stop(process)
            return process
        return self._start()

    def stop(self, process: Process) -> None:
        with suppress(OSError), process:
            self._kill(process)

    def stop_idle(self) -> None:
        while self.idle:
            self.stop(self.idle.pop())
