"""Each test is followed by the checks that must hold after any fault."""

from contextlib import ExitStack

import pytest

from tests.system.faults import invariants
from tests.system.faults.installation import Installation
from tests.system.processes import eventually


@pytest.fixture(scope="module")
def installation(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installation")
    with ExitStack() as stack:
        services = [stack.enter_context(service(folder)) for service in request.module.SERVICES]
        installation = stack.enter_context(Installation(folder, *services))
        with installation.printing_logs():
            installation.set_up()
        yield installation
        verified = installation.command("verify-audit")
        assert (verified.returncode, "is intact" in verified.stderr) == (0, True), verified.stderr
        if installation.postgres:
            assert invariants.readable_data(installation.postgres.data) == []


@pytest.fixture
def site(installation):
    installation.trials.clear()
    installation.moments.forget()
    with installation.printing_logs():
        yield installation
        installation.mend()
        for trial in installation.trials:
            invariants.check_runs(trial)
            invariants.check_accepted_extracts(trial)
            invariants.check_audit_chains(trial)
        assert installation.moments.repeated("ended .*") == []
        eventually(lambda: not installation.decrypted_folders(), "decrypted files to be removed")
        # It holds the data folder, the temporary folder and every log.
        assert invariants.readable_data(installation.folder) == []
