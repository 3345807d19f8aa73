"""The second press arrives while the first has made its change and not yet committed it."""

from concurrent.futures import ThreadPoolExecutor

from tests.system.processes import eventually


def press_twice(site, press, button, sentence):
    with ThreadPoolExecutor() as pool, site.moments.holding(f"recorded {sentence}.*") as uncommitted:
        earlier = site.moments.count(f"pressed {button}")
        first = pool.submit(press)
        uncommitted.wait()
        second = pool.submit(press)
        eventually(lambda: site.moments.count(f"pressed {button}") == earlier + 2, "the second press")
        if site.postgres:
            waiting = "SELECT 1 FROM pg_locks WHERE NOT granted"
            eventually(lambda: site.query(waiting), "the second press to wait for the first")
        assert not first.done() and not second.done()
    return first.result().redirect(), second.result().redirect()


def test_run_pressed_twice_at_once_gives_one_run(site):
    trial = site.trial()
    with site.moments.holding("output .*"):
        first, second = press_twice(site, trial.press_run, "run", "Started a run")
    assert first == second
    assert site.finishes_as_if_undisturbed(trial, first.split("/")[2])
    assert trial.audited("Started a run") == 1
    assert site.moments.count("output small-1") == 1


def test_release_pressed_twice_at_once_releases_once(site):
    trial = site.trial()
    run = trial.start()
    assert trial.ending(run) == "finished"
    pages = press_twice(site, lambda: site.person.post(f"/reports/{run}/release/"), "release", "Released")
    assert pages == (f"/reports/{run}/",) * 2
    assert trial.audited("Released") == 1
    assert site.finishes_as_if_undisturbed(trial, run)


def test_retry_pressed_twice_at_once_gives_one_run(site):
    trial = site.trial()
    with site.moments.holding("output .*"):
        trial.post(f"runs/{(cancelled := trial.start())}/cancel").json()
        retry = f"/reports/{cancelled}/retry/"
        first, second = press_twice(site, lambda: site.person.post(retry), "retry", "Started a run")
    assert first == second
    assert site.finishes_as_if_undisturbed(trial, first.split("/")[2])
    assert trial.audited("Started a run") == 2
