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
from monitoring.reports.models import STALE_AFTER, Run
from trialstats import demonstration, examples
demonstration.load(examples.named("dressing"), demonstration.people(), pathlib.Path(sys.argv[1]))
run = Run.objects.first()
run.pk, run.status, run.released_at, run.released_by = Run().pk, "running", None, None
run.heartbeat_at -= STALE_AFTER
run.save()
print(run.pk)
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
    deployed("serve", "--port", "0").wait_for(ADDRESS)
    settings = environment(
        DATABASE_URL=postgres_url, TRIALSTATS_DATA=tmp_path / "data", DJANGO_SETTINGS_MODULE="trialstats.settings"
    )
    run = subprocess.check_output([sys.executable, "-c", ABANDON_A_RUN, tmp_path / "trial"], env=settings, text=True)
    deployed("worker", "--concurrency", "1").wait_for(r"execute_run\S+ succeeded")
    assert (tmp_path / "data" / "files" / "runs" / run.strip() / "results-2.json").is_file()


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
