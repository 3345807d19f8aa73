"""A run's outputs are shared among the workers, with the results of a run in one process."""

from contextlib import closing
from datetime import timedelta
from itertools import cycle
from unittest.mock import Mock

import pytest
from django.db import connection
from django.utils import timezone

from analyses import engine
from analyses.blinding import View
from analyses.outputs.binary import Binary
from monitoring import storage
from monitoring.datasets import plan_actions
from monitoring.reports import actions, calculations, claims, execution, schedule
from monitoring.reports.models import Run, Status, Step
from monitoring.reports.runner import Runner, SeparateRunner
from tests.monitoring import example
from tests.monitoring.reports.steps import claim_next, ending, execute, take_steps

LARGE_PLAN = (
    example.PLAN.replace(
        "  - title: Outcomes", "      - {id: ages, kind: listing, columns: [age]}\n  - title: Outcomes"
    )
    + """\
      - {id: forest, kind: forest, measure: rd, of: [primary]}
      - {id: primary, kind: binary, outcomes: [flare], measures: [rd, or]}
      - {id: last, kind: summary, variables: [age, flare]}
"""
)


@pytest.fixture
def start_large(cast, trial, extract):
    plan = plan_actions.add_plan(cast.trial_statistician, trial, "plan.yaml", LARGE_PLAN.encode())
    return lambda view=View.UNBLINDED: actions.start_run(cast.independent_statistician, plan, extract, view)


def serial(run):
    with run.extract.as_folder(run.allocation) as folder:
        results = engine.run(run.plan_version.load(), folder, View(run.view), run.extract.cutoff, code=run.code())
    return results.model_dump_json().encode()


def share_backwards(run, runners):
    """The runners take turns, and take the last step that is ready."""
    for runner in cycle(runners):
        if not (ready := schedule.ready_steps_of(run.pk)):
            return
        assert claims.take(ready[-1])
        execution.carry_out(ready[-1], runner)


@pytest.mark.django_db(transaction=True)
def test_two_processes_store_the_bytes_of_a_serial_run_in_every_view(start_large):
    with closing(SeparateRunner()) as one, closing(SeparateRunner()) as other:
        for view in View:
            share_backwards(run := start_large(view), [one, other])
            run.refresh_from_db()
            assert (len(run.results().outputs), run.results().warnings) == (2 if view is View.OPEN else 6, [])
            assert storage.read_bytes(run.results_key) == serial(run)


def test_outputs_are_handed_out_together_but_a_forest_plot_waits_for_its_estimates(start_large):
    start_large()
    take_steps(1)
    assert [claim_next().place for _ in range(5)] == [0, 1, 2, 4, 5]
    assert list(schedule.ready_steps()) == []


def test_an_output_that_another_draws_on_is_not_worked_out_again(start_large, monkeypatch):
    fits, build = [], Binary.build
    monkeypatch.setattr(Binary, "build", lambda *arguments: fits.append(build(*arguments)))
    run = start_large()
    while take_steps(1):
        calculations._held.clear()
    assert (ending(run), len(fits)) == ((Status.FINISHED, ""), 1)


def test_outputs_that_draw_on_each_other_do_not_wait_for_ever(queued, monkeypatch):
    monkeypatch.setattr(engine, "outline", lambda *_: [[1], [0]])
    execute(queued.pk)
    assert ending(queued) == (Status.FINISHED, "")


def test_a_small_run_overtakes_a_large_one_and_each_is_read_once(cast, plan, extract, start_large, monkeypatch):
    monkeypatch.setattr(engine, "cut", cut := Mock(wraps=engine.cut))
    large = start_large()
    take_steps(3)
    small = actions.start_run(cast.trial_statistician, plan, extract, View.OPEN)
    take_steps(3)
    assert (ending(small), ending(large)) == ((Status.FINISHED, ""), (Status.RUNNING, ""))
    take_steps(10)
    assert (ending(large), cut.call_count) == ((Status.FINISHED, ""), 2)


def test_a_run_of_a_few_slow_outputs_yields_to_one_of_many_quick_ones(queued, start_large):
    take_steps(2)
    Run.objects.update(seconds_worked=100)
    quick = start_large()
    take_steps(8)
    assert (ending(quick), ending(queued)) == ((Status.FINISHED, ""), (Status.RUNNING, ""))


def test_a_worker_joins_anothers_run_only_when_none_is_unattended(queued, start_large):
    take_steps(1)
    claim_next()
    large = start_large()
    execution.carry_out(claim_next(), Runner())
    assert next(schedule.ready_steps()).run == large
    assert next(schedule.ready_steps(familiar=[queued.pk])).run == queued


@pytest.mark.parametrize("is_recent", [True, False])
def test_a_run_stays_its_workers_between_two_steps(is_recent, queued, start_large, monkeypatch):
    monkeypatch.setattr(schedule, "BETWEEN_STEPS", timedelta(hours=1))
    take_steps(2)
    large = start_large()
    execution.carry_out(claim_next(), Runner())
    if not is_recent:
        Step.objects.update(heartbeat_at=timezone.now() - timedelta(hours=2))
    assert next(schedule.ready_steps()).run == (large if is_recent else queued)


def test_partial_results_are_encrypted_and_not_shown(cast, queued, client_of):
    take_steps(3)
    outputs = [step.built for step in Step.objects.filter(status=Status.FINISHED)]
    with connection.cursor() as cursor:
        cursor.execute("SELECT built FROM reports_step")
        stored = str(cursor.fetchall())
    assert [output[-40:] in stored for output in outputs] == [False, False]
    page = client_of(cast.independent_statistician).get(queued.get_absolute_url()).text
    assert "2 of 2 done" in page
    assert not any(secret in page for secret in example.SECRETS)


def test_an_open_runs_progress_counts_only_open_outputs(start_large):
    run = start_large(View.OPEN)
    take_steps(2)
    run.refresh_from_db()
    assert run.stage == "Analysing: 1 of 2 done"
