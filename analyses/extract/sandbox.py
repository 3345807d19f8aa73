"""Runs a query in a locked DuckDB, in another process, with limits on its time and memory."""

import atexit
import os
import subprocess
import sys
import threading
from contextlib import suppress

import pyarrow as pa

from analyses.extract import sandbox_process

SECONDS = 120.0
MEMORY = 8 * 2**30

_KEPT_VARIABLES = ("PATH", "SYSTEMROOT", "PYTHONPATH", "PYTHONHOME", "LD_LIBRARY_PATH")
# A process keeps nothing from one query to the next, so it can be used again, which saves starting one for each.
_idle: list["subprocess.Popen[bytes]"] = []


class QueryError(Exception):
    """Its message may quote the data that the query read."""


def query(sql: str, tables: list[pa.Table], macros: tuple[str, ...] = ()) -> pa.Table:
    process = _take()
    assert process.stdin and process.stdout
    timer = threading.Timer(SECONDS, process.kill)
    timer.start()
    try:
        sandbox_process.send(process.stdin, {"statements": [*macros, sql]}, tables)
        message, results = sandbox_process.receive(process.stdout)
    except (EOFError, OSError, pa.ArrowException):
        _stop(process)
        raise QueryError(f"It took more than {SECONDS:g} seconds or {MEMORY / 2**30:g} GB of memory.") from None
    except BaseException:
        _stop(process)
        raise
    finally:
        timer.cancel()
    _idle.append(process)
    if "error" in message:
        raise QueryError(message["error"])
    return results[0]


def _take() -> "subprocess.Popen[bytes]":
    with suppress(IndexError):
        while (process := _idle.pop()).poll() is not None:
            _stop(process)
        return process
    # The server's environment holds its database's password, which a plan's SQL has no need of.
    environment = {name: os.environ[name] for name in _KEPT_VARIABLES if name in os.environ}
    return subprocess.Popen(
        [sys.executable, "-P", sandbox_process.__file__, str(MEMORY)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=environment | {"TZ": "UTC", "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
    )


def _stop(process: "subprocess.Popen[bytes]") -> None:
    with suppress(OSError), process:
        process.kill()


@atexit.register
def stop_idle() -> None:
    while _idle:
        _stop(_idle.pop())


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_idle.clear)
