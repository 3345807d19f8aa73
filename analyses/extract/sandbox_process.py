"""The process in which a plan's SQL runs. It is started as a script, and imports nothing of ours.

A request on standard input is a line of JSON with the query, then the tables that it may read. The answer is a line of
JSON, then the result. Tables travel in Arrow's stream format: nothing is unpickled, or written to a disk.
"""

import json
import sys
from contextlib import suppress
from typing import IO, Any

import duckdb
import pyarrow as pa

_LOCKED: dict[str, Any] = {
    "enable_external_access": False,
    "python_enable_replacements": False,
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "allow_community_extensions": False,
    "threads": 1,
    "temp_directory": "",
    # Otherwise 1/0 is infinite, and NaN is greater than every number.
    "ieee_floating_point_ops": False,
    "error_on_division_by_zero": False,
}


def send(stream: IO[bytes], message: dict[str, Any], tables: list[pa.Table]) -> None:
    buffers = []
    for table in tables:
        sink = pa.BufferOutputStream()
        with pa.ipc.new_stream(sink, table.schema) as writer:
            writer.write_table(table)
        buffers.append(sink.getvalue())
    stream.write(json.dumps(message | {"sizes": [buffer.size for buffer in buffers]}).encode() + b"\n")
    stream.writelines(buffers)
    stream.flush()


def receive(stream: IO[bytes]) -> tuple[dict[str, Any], list[pa.Table]]:
    line = stream.readline()
    if not line.endswith(b"\n"):
        raise EOFError
    message = json.loads(line)
    return message, [pa.ipc.open_stream(stream.read(size)).read_all() for size in message["sizes"]]


def main(memory: int) -> None:
    _limit(memory)
    connection = duckdb.connect(config=_LOCKED | {"memory_limit": f"{memory // 2}B"})
    connection.execute("SET lock_configuration = true")
    while True:
        message, tables = receive(sys.stdin.buffer)
        try:
            send(sys.stdout.buffer, {}, _answer(connection, message["statements"], tables))
        except (duckdb.Error, MemoryError, OSError, pa.ArrowException) as error:
            # A fault that arises while the result is streamed comes through Arrow, with only its text to tell by.
            exhausted = isinstance(error, MemoryError) or str(error).startswith("Out of Memory Error")
            send(sys.stdout.buffer, {"error": str(error) or type(error).__name__, "exhausted": exhausted}, [])


def _answer(connection: duckdb.DuckDBPyConnection, statements: list[str], tables: list[pa.Table]) -> list[pa.Table]:
    """A query sees only what is sent with it: temporary macros, and tables named `#0`, `#1` and so on."""
    with connection.cursor() as cursor:
        for index, table in enumerate(tables):
            cursor.register(f"#{index}", table)
        for statement in statements:
            cursor.execute(statement)
        return [cursor.to_arrow_table()]


def _limit(memory: int) -> None:
    """DuckDB's own limit is not a hard one. Windows has no other."""
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (memory, memory))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


if __name__ == "__main__":
    # DuckDB and Arrow would each import pandas if they could, which takes longer than most plans' SQL.
    sys.modules["pandas"] = None  # type: ignore[assignment]
    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt):
        main(int(sys.argv[1]))
