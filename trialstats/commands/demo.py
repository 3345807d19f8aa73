"""`trialstats demo`: a server of its own, holding the simulated trials."""

import os
import socket
import threading
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings

from trialstats import data_folder, server, startup
from trialstats.commands import CommandError

CODED = {"scratch"}
"""The examples whose DMC reads coded reports."""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--port",
        type=server.port_number,
        help=f"the port to listen on (default: {server.PORT}, or a free one if that is taken)",
    )
    startup.add_data_argument(parser, data_folder.default("trialstats-demo"))


def main(options: Namespace) -> None:
    with _listen(options.port) as listener:
        folder = options.data.expanduser()
        _keep_apart_from_real_trials(folder)
        print("Preparing the simulated trial and its reports ...", flush=True)
        startup.start_django(folder)
        startup.migrate()
        files = settings.DATA_FOLDER / "examples"
        greeting = _load_first(server.address(listener), files)
        with _loading_others(files):
            server.serve(listener, greeting)


def _listen(port: int | None) -> socket.socket:
    if port is not None:
        return server.listen(server.LOOPBACK, port)
    try:
        return server.listen(server.LOOPBACK, server.PORT)
    except CommandError:
        return server.listen(server.LOOPBACK, 0)


def _keep_apart_from_real_trials(folder: Path) -> None:
    """The demo makes accounts and prints their passwords, so it never touches a real server's data, key or mail."""
    for name in ("DATABASE_URL", "REDIS_URL", "TRIALSTATS_URL", "TRIALSTATS_MAIL_URL", "TRIALSTATS_KEY_FILE"):
        os.environ.pop(name, None)
    os.environ["TRIALSTATS_DEMO"] = "1"
    marker = folder / data_folder.DEMO_MARKER
    try:
        if folder.is_dir() and any(folder.iterdir()) and not marker.is_file():
            raise CommandError(f"{folder}: This folder holds something other than the demo. Choose an empty one.")
        data_folder.prepare(folder)
        marker.write_text("This folder belongs to `trialstats demo`. Delete it to start afresh.\n", encoding="utf-8")
    except OSError as error:
        raise startup.unusable_folder(folder, error) from None


def _load_first(address: str, files: Path) -> str:
    from trialstats import demonstration, examples

    people = demonstration.people()
    first, *others = examples.NAMES
    demonstration.load(examples.named(first), people, files / first)
    sign_ins = [
        f"  {role.label:<26}{'closed' if role.is_closed else 'open':<8}{person.email:<38}"
        + demonstration.new_password(person)
        for role, person in people.items()
    ]
    return "\n".join(
        [
            f"\nThe trialstats demo is at {address}/\n",
            f"  {'Role':<26}{'Reads':<8}{'E-mail address':<38}Password",
            *sign_ins,
            "\nThe demo waives the second factor, which closed roles need on a real server.",
            f"One trial is ready, and {len(others)} more will appear over the next minute or two.",
            f"All their data are simulated. The plans and extracts, to try with `trialstats run`, are in {files}",
        ]
    )


@contextmanager
def _loading_others(files: Path) -> Iterator[None]:
    """Waits for its thread at the end, because Python aborts if it exits while a thread is inside a C++ library."""
    stop = threading.Event()
    thread = threading.Thread(target=_load_others, args=[files, stop])
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()


def _load_others(files: Path, stop: threading.Event) -> None:
    """The server's own worker does the runs. A trial that fails does not hold up the rest."""
    from analyses.blinding import View
    from monitoring.logs import log_without_data
    from monitoring.reports.worker import POLL_SECONDS
    from trialstats import demonstration, examples

    def wait() -> None:
        if stop.wait(POLL_SECONDS):
            raise InterruptedError

    people, failed = demonstration.people(), []
    for name in examples.NAMES[1:]:
        view = View.CODED if name in CODED else View.UNBLINDED
        try:
            demonstration.load(examples.named(name), people, files / name, view, wait)
        except Exception as error:
            if stop.is_set():
                return
            log_without_data(f"Loading the example {name}", error)
            failed.append(name)
    trouble = f"These examples could not be loaded: {', '.join(failed)}. Starting the demo again retries them."
    print(trouble if failed else "All the example trials are ready.", flush=True)
