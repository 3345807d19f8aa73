"""Workers that die or fall silent in mid-run."""

import psutil

from tests.system.processes import eventually, has_ended


def test_a_run_outlasts_a_worker_killed_in_an_output(site):
    trial = site.trial("large")
    with site.moments.holding("output large-20") as hold:
        run = trial.start()
        calculation = psutil.Process(hold.wait()[0].pid)
        assert trial.shows_no_report(run)
        site.kill_worker(calculation.ppid())
        eventually(lambda: has_ended(calculation), "the dead worker's calculation to end")
    assert site.finishes_as_if_undisturbed(trial, run)
    assert site.moments.repeated("output .*") == ["output large-20"]


def test_a_run_outlasts_a_worker_killed_between_storing_its_results_and_saying_so(site):
    trial = site.trial()
    with site.moments.holding("stored runs/.*") as hold:
        run = trial.start()
        [worker] = hold.wait()
        assert trial.shows_no_report(run)
        # Deployed, this is one child of Celery's pool, which Celery replaces.
        psutil.Process(worker.pid).kill()
    assert site.finishes_as_if_undisturbed(trial, run)


def test_an_output_that_kills_every_attempt_fails_its_run_which_can_be_retried(site):
    trial = site.trial()
    with site.moments.holding("output small-2") as hold:
        run = trial.start()
        for attempt in range(3):
            psutil.Process(hold.wait(attempt + 1)[attempt].pid).kill()
        assert trial.failure(run) == "worker-lost"
        assert len(hold.caught()) == 3
    assert site.finishes_as_if_undisturbed(trial, trial.retry(run))


def test_a_worker_that_was_given_up_for_dead_changes_nothing_when_it_wakes(site):
    trial = site.trial()
    with site.moments.holding("output small-2") as first:
        run = trial.start()
        late = psutil.Process(first.wait()[0].pid).parent()
        with site.moments.holding("output small-2") as second:
            with site.freezing(late):
                first.let_go()
                second.wait()
                steps = site.moments.count("left a step", late.pid)
            eventually(lambda: site.moments.count("left a step", late.pid) > steps, "the late worker to give up")
            assert trial.get(f"runs/{run}").json()["progress"] == "Analysing: 1 of 2 done"
    assert site.finishes_as_if_undisturbed(trial, run)
