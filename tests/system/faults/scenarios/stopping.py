"""Runs that are cancelled or run out of time. A held calculation stands for one that would never return."""

import psutil

from tests.system.faults.installation import RUN_MINUTES
from tests.system.processes import eventually, has_ended


def calculations(hold, count):
    return [psutil.Process(arrival.pid) for arrival in hold.wait(count)]


def test_cancelling_frees_the_workers_and_a_waiting_run_never_starts(site):
    large, small = site.trial("large"), site.trial()
    with site.moments.holding("output large-[2-4].") as hold:
        running = large.start()
        stuck = calculations(hold, 2)
        waiting = small.start()
        assert (large.status(running), small.status(waiting)) == ("running", "queued")
        assert small.post(f"runs/{waiting}/cancel").json()["status"] == "cancelled"
        site.person.post(f"/reports/{running}/cancel/").redirect()
        assert large.status(running) == "cancelled"
        eventually(lambda: all(map(has_ended, stuck)), "the calculations to be stopped")
    assert site.finishes_as_if_undisturbed(large, large.retry(running))
    assert site.moments.reached("output small-.*") == []
    assert (large.audited("Cancelled a run"), small.audited("Cancelled a run")) == (1, 1)


def test_a_run_cancelled_as_it_finishes_stays_cancelled_and_keeps_no_results(site):
    trial = site.trial()
    with site.moments.holding("stored runs/.*") as hold:
        run = trial.start()
        [worker] = hold.wait()
        steps = site.moments.count("left a step", worker.pid)
        assert trial.post(f"runs/{run}/cancel").json()["status"] == "cancelled"
    eventually(lambda: site.moments.count("left a step", worker.pid) > steps, "the worker to give up")
    assert trial.status(run) == "cancelled"
    assert not (site.data / "files" / "runs" / run).exists()


def test_a_run_past_its_time_limit_is_stopped_and_can_be_retried(site):
    trial = site.trial()
    with site.moments.holding("output small-2") as hold:
        run = trial.start()
        [stuck] = calculations(hold, 1)
        # All but its last second passes at once. A limit short enough to wait for would catch a busy machine's runs.
        site.query(f"UPDATE reports_run SET seconds_worked = {RUN_MINUTES * 60 - 1} WHERE status = 'running'")
        assert trial.failure(run) == "time-limit"
        eventually(lambda: has_ended(stuck), "the calculation to be stopped")
    assert site.finishes_as_if_undisturbed(trial, trial.retry(run))
