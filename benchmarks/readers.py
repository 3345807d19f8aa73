"""50 readers across 100 trials while runs are in progress, beside an idle server: python -m benchmarks.readers"""

import sys
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import TYPE_CHECKING

from analyses.blinding import View
from benchmarks.browsing import Page, Reader, Traffic
from benchmarks.deployment import Deployment, deployed

if TYPE_CHECKING:
    from benchmarks.staging import Unit
    from monitoring.datasets.models import Extract
    from monitoring.reports.models import Run

READERS, TRIALS = 50, 100
PAUSE_SECONDS = 3


def stage(site: Deployment, unit: "Unit") -> "tuple[list[Reader], list[Extract]]":
    """Everyone reads LOCI, the largest example. Each copy of the smallest has one DMC member and one TMG member."""
    from django.conf import settings

    from benchmarks.staging import signed_in
    from monitoring.access.models import User
    from monitoring.access.roles import Role

    roles = [Role.DMC_MEMBER, Role.TMG_MEMBER] * (READERS // 2)
    members = [(User.objects.create_user(f"{n}@example.org", f"Reader {n}"), role) for n, role in enumerate(roles)]
    pairs = [members[n : n + 2] for n in range(0, READERS, 2)]
    trials = [("loci", members), *(("dressing", pairs[n % len(pairs)]) for n in range(TRIALS - 1))]
    pages = {user: [Page("/", user.name.encode())] for user, _ in members}
    extracts, runs = [], []
    for name, own in trials:
        extracts.append(extract := unit.new_trial(name, own))
        runs += (pair := [unit.start(extract, view) for view in (View.OPEN, View.UNBLINDED)])
        for user, role in own:
            report = Page(pair[role.is_closed].get_absolute_url(), b"results.csv")
            pages[user] += [Page(extract.trial.get_absolute_url(), report.path.encode()), report]
    unit.release(runs)
    cookie = settings.SESSION_COOKIE_NAME
    readers = [Reader(site.port, f"{cookie}={signed_in(user).session.session_key}", own) for user, own in pages.items()]
    return readers, extracts


@contextmanager
def runs_in_progress(unit: "Unit", extracts: "list[Extract]") -> "Iterator[set[Run]]":
    """LOCI's closed report is always under way, and another trial starts a run every two seconds."""
    from django.db import connection

    large, *small = extracts
    started, stop = {unit.start(large)}, threading.Event()

    def keep_starting() -> None:
        for extract in small:
            started.update([unit.start(large), unit.start(extract)])
            if stop.wait(2):
                break
        connection.close()

    with ThreadPoolExecutor(1) as thread:
        starting = thread.submit(keep_starting)
        try:
            yield started
        finally:
            stop.set()
        starting.result()


def measure(site: Deployment) -> bool:
    from benchmarks.staging import Unit, wait_for

    unit, found = Unit(site.folder), []

    def note(label: str, traffic: Traffic) -> None:
        found.append(traffic)
        print(f"{label}: {traffic}, {traffic.milliseconds(95) / found[0].milliseconds(95):.1f} times idle", flush=True)

    readers, extracts = stage(site, unit)
    # A report is drawn for its first reader and stored, which benchmarks.pages times.
    first_readers = {page: reader for reader in readers for page in reader.pages}
    for page, reader in first_readers.items():
        if error := reader.fetch(page).error:
            sys.exit(f"{page.path}: {error}")
    note("Idle: one request at a time, no runs", Traffic.in_turn(readers, pages=300))
    note(f"{READERS} readers, no runs", Traffic.together(readers, 20, PAUSE_SECONDS))
    with runs_in_progress(unit, extracts) as runs:
        note(f"{READERS} readers, runs in progress", Traffic.together(readers, 30, PAUSE_SECONDS))
        note(f"{READERS} readers who never pause, runs in progress", Traffic.together(readers, 10, pause=0))
    wait_for(list(runs))
    print(f"All {len(runs)} runs that were started meanwhile finished.")
    return not any(traffic.errors for traffic in found)


def main() -> bool:
    with deployed() as site, site.server(), site.workers(2):
        return measure(site)


if __name__ == "__main__":
    sys.exit(not main())
