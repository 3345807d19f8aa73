"""A limit on the size of the server's files stands in for a full disk. tests/monitoring fails each write in turn."""

import io
import re
from contextlib import contextmanager, suppress
from zipfile import ZIP_DEFLATED, ZipFile

import psutil
import pytest

from tests.system.faults import simulated

# Larger than SQLite's files and the logs, which the limit must leave alone.
LARGE = simulated.participants(padding=12_000_000)


def zipped(content):
    with ZipFile(archive := io.BytesIO(), "w", ZIP_DEFLATED) as writer:
        writer.writestr("participants.csv", content)
    return archive.getvalue()


# The upload, the largest file that there is room for, and the module whose write then fails.
STAGES = {
    "receiving": (LARGE, "participants.csv", len(LARGE) - 1000, "waitress"),
    "unzipping": (zipped(LARGE), "export.zip", len(LARGE) - 1000, "checking.py"),
    # The form adds less than this to the file, and encryption adds more.
    "storing": (LARGE, "participants.csv", len(LARGE) + 2000, "durable.py"),
}


@contextmanager
def room_for(size, service):
    if not hasattr(psutil.Process, "rlimit"):
        pytest.skip("only Linux can limit a process that is running")
    parent = psutil.Process(service.program.process.pid)
    usual, most = parent.rlimit(psutil.RLIMIT_FSIZE)

    def limit_to(size):
        for process in (parent, *parent.children(recursive=True)):
            with suppress(psutil.NoSuchProcess):
                process.rlimit(psutil.RLIMIT_FSIZE, (size, most))

    limit_to(size)
    try:
        yield
    finally:
        limit_to(usual)


@pytest.mark.parametrize("stage", STAGES)
def test_an_upload_that_finds_no_room_says_so_and_leaves_nothing(site, stage):
    content, name, room, writer = STAGES[stage]
    trial = site.trial()
    files, log = site.uploaded_files(), site.server.program.output
    with room_for(room, site.server):
        by_api, by_page = trial.upload(content, name), trial.upload(content, name, by_page=True)
    assert "disk is full" in by_api.json(507)["error"]
    assert (by_page.status, "disk is full" in by_page.text) == (507, True)
    failures = re.findall(r"found the disk full.*(?:\n  .*)+", site.server.program.output.removeprefix(log))
    assert [writer in failure for failure in failures] == [True, True]
    assert (site.uploaded_files(), trial.audited("Uploaded an extract")) == (files, 1)

    trial.accept(trial.upload(content, name))
    assert site.finishes_as_if_undisturbed(trial, trial.start())
