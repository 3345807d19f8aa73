"""Runs a query in a locked DuckDB, in another process, with limits on its time and memory."""

import os
import subprocess
import sys
import threading

import pyarrow as pa

from analyses import limits
from analyses.extract import sandbox_process
from analyses.extract.spare_processes import Process, Spares

_ADVICE = "Check that each subquery and join is matched on `id`."
_KEPT_VARIABLES = ("PATH", "SYSTEMROOT", "PYTHONPATH", "PYTHONHOME", "LD_LIBRARY_PATH")


class QueryError(Exception):
    """Its message may quote the data that the query read."""


class OverLimit(QueryError):
    """It needed more time or memory than SQL is allowed."""


def start() -> None:
    """Has a process get ready while the caller does something else, such as reading files."""
    _spares.idle.append(_spares.take())


def query(sql: str, tables: list[pa.Table], macros: tuple[str, ...] = (), seconds: float | None = None) -> pa.Table:
    process, seconds, late = _spares.take(), seconds or limits.SQL_SECONDS, threading.Event()
    assert process.stdin and process.stdout

    def give_up() -> None:
        late.set()
        process.kill()

    timer = threading.Timer(seconds, give_up)
    timer.start()
    try:
        sandbox_process.send(process.stdin, {"statements": [*macros, sql]}, tables)
        message, results = sandbox_process.receive(process.stdout)
    except (EOFError, OSError, pa.ArrowException):
        _spares.stop(process)
        if late.is_set():
            raise OverLimit(f"It took more than {seconds:g} seconds, which is the limit. {_ADVICE}") from None
        raise OverLimit(f"It stopped, most likely for needing over {_memory()}. {_ADVICE}") from None
    except BaseException:
        _spares.stop(process)
        raise
    finally:
        timer.cancel()
    if message.get("exhausted"):
        _spares.stop(process)
        raise OverLimit(f"It needs more than {_memory()}. {_ADVICE}")
    _spares.idle.append(process)
    if "error" in message:
        raise QueryError(message["error"])
    return results[0]


def _memory() -> str:
    return f"the {limits.in_words(limits.SQL_MEMORY)} of memory that SQL is allowed"


def _new_process() -> Process:
    # The server's environment holds its database's password, which a plan's SQL has no need of.
    environment = {name: os.environ[name] for name in _KEPT_VARIABLES if name in os.environ}
    return subprocess.Popen(
        [sys.executable, "-P", sandbox_process.__file__, str(limits.SQL_MEMORY)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=environment | {"TZ": "UTC", "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
    )


# A process keeps nothing from one query to the next, so it can be used again.
_spares = Spares(_new_process)
stop_idle = _spares.stop_idle
