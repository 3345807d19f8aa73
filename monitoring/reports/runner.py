"""Where a worker's calculations happen: in a process of their own, since only a kill stops a long numerical call.

That process imports this module, and has no database.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, ParamSpec, TypeVar, cast

from analyses.extract.unpacking import NO_ROOM, PLACE, unpacking_in
from analyses.problems import Fault
from monitoring.logs import how_it_stopped
from monitoring.reports.calculations import MixedSoftware

P = ParamSpec("P")
T = TypeVar("T")

_KILL_GROUP_WHEN_INPUT_ENDS = "import os, sys; sys.stdin.read(); os.killpg(0, 9)"


class Died(Exception):
    """The process ended without an answer."""


class Crashed(Exception):
    """The calculation raised an exception. The message gives its type and place, and quotes no data."""


class Runner:
    """Calculates in the caller's own process, where nothing can stop it."""

    def call(self, function: Callable[P, T], *arguments: P.args, **options: P.kwargs) -> T:
        return function(*arguments, **options)

    def interrupt(self) -> None:
        """From another thread: makes the call in hand raise `Died`, if it can."""


class SeparateRunner(Runner):
    """One process serves call after call, because starting it takes longer than most outputs do."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._guard: subprocess.Popen[bytes] | None = None
        self._killing = threading.RLock()

    def start(self) -> "subprocess.Popen[bytes]":
        """Returns at once, so the process can get ready before there is work."""
        with self._killing:
            if self._process is None or self._process.poll() is not None:
                self.close()
                self._guard = _guard()
                self._process = subprocess.Popen(
                    [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    # A warning, or a library's own message, may quote the data.
                    stderr=subprocess.DEVNULL,
                    env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
                    process_group=self._guard.pid if self._guard else None,
                )
            return self._process

    def call(self, function: Callable[P, T], *arguments: P.args, **options: P.kwargs) -> T:
        """Passes on `Fault`, `MixedSoftware` and a full disk. Anything else raises `Crashed` or `Died`."""
        process = self.start()
        assert process.stdin and process.stdout
        try:
            pickle.dump((PLACE.get(), function, arguments, options), process.stdin)
            process.stdin.flush()
            answer, error = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            self.close()
            raise Died(f"its process ended with status {process.returncode}") from None
        except BaseException:
            self.close()
            raise
        if error:
            raise error(*answer)
        return cast(T, answer)

    def interrupt(self) -> None:
        with self._killing, suppress(OSError):
            if self._process:
                self._process.kill()
            # Until the guard has been waited for, no other process group can have its id.
            if self._guard:
                os.killpg(self._guard.pid, signal.SIGKILL)

    def close(self) -> None:
        with self._killing:
            self.interrupt()
            for process in filter(None, [self._process, self._guard]):
                with suppress(OSError), process:
                    pass
            self._process = self._guard = None


def _guard() -> "subprocess.Popen[bytes] | None":
    """Leads a group that the calculations and their SQL join, and kills it if the worker dies. Windows has none."""
    if sys.platform == "win32":
        return None
    command = [sys.executable, "-I", "-S", "-c", _KILL_GROUP_WHEN_INPUT_ENDS]
    return subprocess.Popen(command, stdin=subprocess.PIPE, process_group=0)


def serve() -> None:
    """The other process: answers each request until its input ends."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    import analyses.engine  # noqa: F401
    from analyses.extract.readers import isolation

    os.environ[isolation.NESTED] = "1"
    if sys.platform != "win32":
        import resource

        # A core dump would put the data on the disk.
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    while True:
        place, *request = pickle.load(sys.stdin.buffer)
        with unpacking_in(place):
            pickle.dump(_answer(*request), answers, pickle.HIGHEST_PROTOCOL)
        answers.flush()
        del request


def _answer(
    function: Callable[..., object], arguments: tuple[Any, ...], options: dict[str, Any]
) -> tuple[object, type[Exception] | None]:
    """Its value, or the arguments and class of the exception to raise."""
    try:
        return function(*arguments, **options), None
    except Fault as fault:
        return (fault.problems,), Fault
    except MixedSoftware:
        return (), MixedSoftware
    except Exception as error:
        if isinstance(error, OSError) and error.errno in NO_ROOM:
            return (error.errno, os.strerror(error.errno)), OSError
        return (how_it_stopped(error),), Crashed
