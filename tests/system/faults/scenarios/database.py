"""The database crashes. Embedded, that is the end of the server and its worker, since SQLite is part of both."""

import os
from concurrent.futures import ThreadPoolExecutor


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
