"""Cancellation and the time limit stop the work itself, which has a real process here."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from datetime import timedelta
from pathlib import Path

import psutil
import pytest
from django.db import connection

from monitoring.reports import actions, calculations, claims
from monitoring.reports.models import Cause, Job, Status, Step
from monitoring.reports.runner import SeparateRunner
from monitoring.reports.worker import Worker
from tests.monitoring import example
from tests.monitoring.reports import misbehaving
from tests.monitoring.reports.steps import ending
from tests.system.processes import eventually, has_ended

pytestmark = pytest.mark.django_db(transaction=True)

A_WORKER_THAT_SPINS = """
from monitoring.reports.runner import SeparateRunner
from tests.monitoring.reports.misbehaving import spin
SeparateRunner().call(spin)
"""


@pytest.fixture
def worker():
    with closing(SeparateRunner()) as runner:
        yield Worker(runner)


@pytest.fixture
def spinning(tmp_path, monkeypatch):
    """Waits for `misbehaving.spin` to start, and returns its processes."""
    pids = tmp_path / "pids"
    pids.touch()
    monkeypatch.setenv(misbehaving.PIDS, str(pids))
    return lambda: [psutil.Process(int(pid)) for pid in eventually(pids.read_text, "the calculation").split()]


def stopped_by(stop, worker, spinning):
    def watch():
        with closing(connection):
            processes = spinning()
            claims.patiently(stop)
            return processes

    with ThreadPoolExecutor() as pool:
        watching = pool.submit(watch)
        assert worker.take_next()
    wait_for_the_end_of(watching.result())


def wait_for_the_end_of(processes):
    try:
        eventually(lambda: all(map(has_ended, processes)), "the calculation to be killed")
    finally:
        for process in processes:
            with suppress(psutil.NoSuchProcess):
                process.kill()


def test_cancelling_kills_the_calculation_and_the_worker_carries_on(cast, queued, worker, spinning, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(calculations, "assemble", misbehaving.spin)
        assert all(worker.take_next() for _ in ("outline", "baseline", "outcome"))
        stopped_by(lambda: actions.cancel_run(cast.independent_statistician, queued), worker, spinning)
    assert (ending(queued), Step.objects.count()) == ((Status.CANCELLED, ""), 0)

    again = actions.retry_run(cast.independent_statistician, queued)
    list(iter(worker.take_next, False))
    assert (ending(again), ending(queued)) == ((Status.FINISHED, ""), (Status.CANCELLED, ""))


def test_the_time_limit_kills_a_run_inside_one_call(queued, worker, spinning, settings, monkeypatch):
    monkeypatch.setattr(calculations, "outline", misbehaving.spin)
    stopped_by(lambda: setattr(settings, "RUN_TIME_LIMIT", timedelta(seconds=1)), worker, spinning)
    assert (ending(queued), worker.take_next()) == ((Status.FAILED, Cause.TIME_LIMIT), False)


def test_the_time_limit_kills_a_document(ran, worker, spinning, settings, monkeypatch):
    Job.objects.create(run=ran(), file="report.pdf")
    monkeypatch.setattr(calculations, "document", misbehaving.spin)
    stopped_by(lambda: setattr(settings, "RUN_TIME_LIMIT", timedelta(seconds=1)), worker, spinning)
    assert Job.objects.values_list("status", "cause").get() == (Status.FAILED, Cause.TIME_LIMIT)


def test_a_calculation_does_not_outlive_a_killed_worker(spinning):
    with subprocess.Popen([sys.executable, "-c", A_WORKER_THAT_SPINS], cwd=Path(__file__).parents[3]) as worker:
        try:
            processes = spinning()
        finally:
            worker.kill()
    wait_for_the_end_of(processes)


def test_a_calculation_that_always_dies_has_three_attempts(queued, worker, monkeypatch):
    monkeypatch.setattr(calculations, "outline", misbehaving.die)
    assert [worker.take_next() for _ in range(4)] == [True, True, True, False]
    assert ending(queued) == (Status.FAILED, Cause.WORKER_LOST)


def test_failures_cross_from_the_process_without_data(cast, queued, worker, monkeypatch, caplog, capfd):
    causes = {misbehaving.crash: Cause.DEFECT, misbehaving.fill_the_disk: Cause.DISK_FULL, misbehaving.refuse: ""}
    run = queued
    for calculation, cause in causes.items():
        monkeypatch.setattr(calculations, "outline", calculation)
        worker.take_next()
        assert ending(run) == (Status.FAILED, cause)
        failed, run = run, actions.retry_run(cast.independent_statistician, run)
    assert [problem.message for problem in failed.failure().problems] == ["Wrong."]
    assert "stopped with ValueError" in caplog.text
    assert example.SECRETS[0] not in caplog.text + "".join(capfd.readouterr())
