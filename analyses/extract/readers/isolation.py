"""Runs a reader in another process, so that a crash in a library's native code, or its greed, ends only that."""

import os
import pickle
import signal
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

from analyses import limits
from analyses.extract.cells import Unreadable
from analyses.extract.spare_processes import Process, Spares
from analyses.extract.unpacking import PLACE, unpacking_in

T = TypeVar("T")

DAMAGED = "The file is damaged or cut short, or is not of the kind that its ending says. Export it again."

_KEPT_VARIABLES = ("PATH", "SYSTEMROOT", "PYTHONHOME", "LD_LIBRARY_PATH")
_SETTINGS = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "ARROW_DEFAULT_MEMORY_POOL": "system"}
_WORTH_KEEPING = 20 * limits.MB
_MOST_IDLE = 2
NESTED = "ISOLATED_PROCESS"
"""Set in an isolated process. Those that it starts stay in its process group, and so are killed with it."""


def isolated(read: Callable[..., T], path: Path, *arguments: object) -> T:
    """`read(path, *arguments)`, of a file or a folder. Whatever goes wrong in it is raised as `Unreadable`."""
    size = sum(each.stat().st_size for each in (path.iterdir() if path.is_dir() else [path]))
    stated = {name: value for name, value in vars(limits).items() if name.isupper()}
    process = _spares.take()
    assert process.stdin and process.stdout
    timer = threading.Timer(limits.READING_SECONDS, _kill, [process])
    timer.start()
    keep = False
    try:
        pickle.dump((stated, PLACE.get(), read, (path.absolute(), *arguments)), process.stdin)
        process.stdin.flush()
        answer, sound = pickle.load(process.stdout)
        # Using it again saves starting another, but it would sit on the memory that a large file took.
        keep = sound and size < _WORTH_KEEPING and len(_spares.idle) < _MOST_IDLE
    except (EOFError, OSError, pickle.UnpicklingError):
        raise Unreadable(_beyond()) from None
    finally:
        timer.cancel()
        if keep:
            _spares.idle.append(process)
        else:
            _spares.stop(process)
    if isinstance(answer, Unreadable):
        raise answer
    return cast(T, answer)


def serve() -> None:
    """The other process: answers each request, and says whether it is fit to take another."""
    answers = os.fdopen(os.dup(1), "wb")
    # Some libraries print.
    os.dup2(2, 1)
    warnings.simplefilter("ignore")
    while True:
        stated, place, read, arguments = pickle.load(sys.stdin.buffer)
        vars(limits).update(stated)
        _cap(limits.READING_MEMORY)
        with unpacking_in(place):
            pickle.dump(_answer(read, arguments), answers, pickle.HIGHEST_PROTOCOL)
        answers.flush()


def _answer(read: Callable[..., object], arguments: tuple[Any, ...]) -> tuple[object, bool]:
    try:
        return read(*arguments), True
    except Unreadable as fault:
        return fault, True
    except MemoryError:
        return Unreadable(_beyond()), False
    except PermissionError as error:
        return Unreadable(f"The file cannot be opened: {error.strerror}."), True
    except BaseException as error:  # A panic in Rust is no `Exception`, and any error's text may quote the data.
        return Unreadable(DAMAGED), isinstance(error, Exception)


def _beyond() -> str:
    return (
        f"The file is damaged, or reading it takes more than {limits.in_words(limits.READING_MEMORY)} of memory or "
        f"{limits.READING_SECONDS / 60:g} minutes, which are the limits. Export it again, or as CSV."
    )


def _cap(memory: int) -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (memory, resource.getrlimit(resource.RLIMIT_DATA)[1]))
        # A core dump would put the data on the disk.
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # On a machine with less memory than the cap, Linux then ends this process before the server.
        with suppress(OSError):
            Path("/proc/self/oom_score_adj").write_text("1000")


def _new_process() -> Process:
    environment = {name: os.environ[name] for name in _KEPT_VARIABLES if name in os.environ}
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=environment | _SETTINGS | {"PYTHONPATH": os.pathsep.join(sys.path), NESTED: "1"},
        start_new_session=NESTED not in os.environ,
    )


def _kill(process: Process) -> None:
    # Until it has been waited for, no other process can have its id.
    if sys.platform != "win32" and NESTED not in os.environ and process.returncode is None:
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()


_spares = Spares(_new_process, _kill)
stop_idle = _spares.stop_idle
