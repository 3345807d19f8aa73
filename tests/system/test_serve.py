"""`trialstats serve` and `trialstats worker`, as processes."""

import socket
import subprocess
import sys
from urllib.parse import urlsplit

import psutil
import pytest

from tests.system.processes import (
    ADDRESS,
    FIRST_ACCOUNT,
    PATIENCE,
    environment,
    eventually,
    fetch,
    free_port,
    has_ended,
)
from trialstats.examples.dressing import EXAMPLE as DRESSING

ABANDON_A_RUN = """
import sys, django, pathlib
django.setup()
from analyses.blinding import View
from django.db import transaction
from django.utils import timezone
from monitoring.reports import actions, claims
from monitoring.reports.models import Run, Step
from trialstats import demonstration, examples
demonstration.load(examples.named("dressing"), demonstration.people(), pathlib.Path(sys.argv[1]))
earlier = Run.objects.get(view=View.OPEN)
with transaction.atomic():
    run = actions.start_run(earlier.started_by, earlier.plan_version, earlier.extract, View.OPEN)
    claims.take(Step.objects.get())
    Step.objects.update(heartbeat_at=timezone.now() - claims.LOST_AFTER)
print(run.results_key)
"""


def test_with_no_settings_it_serves_on_loopback_and_keeps_its_secret(start, tmp_path):
    server = start("serve", "--port", "0")
    link = urlsplit(server.wait_for(FIRST_ACCOUNT)[0])
    assert fetch(f"http://{link.netloc}/health/") == "ok\n"
    sockets = psutil.Process(server.process.pid).net_connections()
    assert [held.laddr.ip for held in sockets if held.status == "LISTEN"] == ["127.0.0.1"]
    assert (tmp_path / "data").stat().st_mode & 0o077 == 0
    worker = eventually(lambda: server.local_worker(), "the local worker")
    assert server.stop() == 0
    assert has_ended(worker)

    start("serve", "--port", link.port).wait_for(ADDRESS)
    assert "Create the first account" in fetch(link.geturl())


def test_the_local_worker_is_replaced_if_it_dies_and_never_outlives_the_server(start, visitor, tmp_path):
    server = start("serve", "--port", "0")
    statistician = visitor()
    statistician.make_first_account(server.wait_for(FIRST_ACCOUNT)[0], "Trial statistician")
    eventually(lambda: server.local_worker(), "the local worker").kill()

    statistician.create_trial("Dressing", "Trial statistician")
    statistician.upload(*DRESSING.write(tmp_path / "trial", DRESSING.interim), DRESSING.interim.isoformat())
    statistician.run("open")
    statistician.release("open")
    assert "Baseline characteristics" in statistician.text()

    family = server.descendants()
    server.process.kill()
    eventually(lambda: all(map(has_ended, family)), "the server's processes to end")


def test_a_run_whose_celery_worker_died_is_sent_again(postgres_url, deployed, tmp_path):
    server = deployed("serve", "--port", "0")
    server.wait_for(ADDRESS)
    settings = environment(
        DATABASE_URL=postgres_url, TRIALSTATS_DATA=tmp_path / "data", DJANGO_SETTINGS_MODULE="trialstats.settings"
    )
    key = subprocess.check_output([sys.executable, "-c", ABANDON_A_RUN, tmp_path / "trial"], env=settings, text=True)
    server.wait_for("lost attempt 1 of 3")
    deployed("worker", "--concurrency", "1")
    eventually((tmp_path / "data" / "files" / key.strip()).is_file, "the run's results")


def refusal(program):
    assert program.process.wait(PATIENCE) == 2
    assert "Traceback" not in program.output
    return program.output


def test_a_port_in_use_is_explained(start, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "--port chooses another" in refusal(start("serve", "--port", taken.getsockname()[1]))
    assert not (tmp_path / "data").exists()


def test_a_data_folder_that_cannot_be_made_is_explained(start, tmp_path):
    (tmp_path / "data").touch()
    assert "cannot be used as the data folder" in refusal(start("serve", "--port", "0"))


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("DATABASE_URL", "user:hush@127.0.0.1:{port}/trials", "DATABASE_URL must start with postgresql://"),
        ("DATABASE_URL", "postgresql://user:hush/hush@127.0.0.1:{port}/trials", "DATABASE_URL cannot be read"),
        ("DATABASE_URL", "postgresql://user:hush@127.0.0.1:{port}/trials", "The database does not answer"),
        ("REDIS_URL", ":hush@127.0.0.1:{port}", "REDIS_URL must start with redis://"),
        ("TRIALSTATS_URL", "https://127.0.0.1:{port}/trials", "must have no path"),
    ],
)
def test_a_wrong_setting_is_explained_without_its_password(name, value, message, start):
    output = refusal(start("serve", "--port", "0", **{name: value.format(port=free_port())}))
    assert message in output
    assert "hush" not in output
