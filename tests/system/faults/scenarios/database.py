"""The database crashes. Embedded, that is the end of the server and its workers, since SQLite is part of each."""

import os
from concurrent.futures import ThreadPoolExecutor

from tests.system.processes import eventually


def test_a_database_crash_keeps_what_was_acknowledged_and_nothing_else(site):
    trial, other = site.trial(), site.trial()
    waiting = other.upload()
    files = site.uploaded_files()
    with (
        ThreadPoolExecutor() as pool,
        site.moments.holding("stored extracts/.*/0") as storing,
        site.moments.holding("recorded Accepted extract 2") as uncommitted,
    ):
        upload = pool.submit(trial.upload)
        storing.wait()
        acceptance = pool.submit(other.post, f"extracts/{waiting.json(201)['id']}/accept")
        uncommitted.wait()
        site.crash_database()
    if site.postgres:
        assert all("The server failed" in cut.result().json(500)["error"] for cut in (upload, acceptance))
        page = site.person.get(trial.page)
        assert (page.status, "Something went wrong" in page.text) == (500, True)
    else:
        assert all(isinstance(cut.exception(), ConnectionError) for cut in (upload, acceptance))
        # A killed server cannot tidy up. The next one removes what has been unfinished for a day.
        [mark] = site.data.rglob(".unfinished")
        os.utime(mark, (0, 0))
    site.mend()

    assert site.uploaded_files() == files
    assert (trial.audited("Uploaded an extract"), other.audited("Accepted extract")) == (1, 1)
    assert other.get(f"extracts/{waiting.json(201)['id']}").json()["number"] is None
    other.accept(waiting)
    assert site.finishes_as_if_undisturbed(other, other.start())


def test_a_run_outlasts_a_database_crash_and_keeps_the_outputs_that_it_had_made(site):
    trial = site.trial("large")
    with site.moments.holding("output large-[2-4].") as hold:
        run = trial.start()
        in_hand = hold.wait(2)
        site.crash_database()
        writes = site.moments.count("writing")
    if site.postgres:
        eventually(lambda: site.moments.count("writing") >= writes + 2, "both workers to find the database gone")
    site.mend()
    assert site.finishes_as_if_undisturbed(trial, run)
    assert set(site.moments.repeated("output .*")) <= {arrival.moment for arrival in in_hand}
