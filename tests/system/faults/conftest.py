"""Each test runs deployed and embedded, and is followed by the checks that must hold after any fault."""

import json
from contextlib import ExitStack
from hashlib import sha256

import pytest

from tests.system import services
from tests.system.faults import simulated
from tests.system.faults.installation import Installation


@pytest.fixture(scope="package", params=["deployed", "embedded"])
def installation(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    with ExitStack() as stack:
        needed = [services.postgres, services.redis] if request.param == "deployed" else []
        installation = stack.enter_context(Installation(folder, *(stack.enter_context(s(folder)) for s in needed)))
        installation.set_up()
        yield installation
        verified = installation.command("verify-audit")
        assert (verified.returncode, "is intact" in verified.stderr) == (0, True), verified.stderr


@pytest.fixture
def site(installation):
    installation.trials.clear()
    installation.moments.forget()
    before = installation.logs()
    yield installation
    try:
        installation.mend()
        for trial in installation.trials:
            check_runs(trial)
            check_accepted_extracts(trial)
            check_audit_chains(trial)
        installation.wait_until_nothing_is_decrypted()
    finally:
        logs = {name: text.removeprefix(before.get(name, "")) for name, text in installation.logs().items()}
        # pytest shows these beside a failure.
        print(*(f"--- {name}\n{text}" for name, text in logs.items() if text), sep="\n")
    assert [(name, word) for name, text in logs.items() for word in simulated.DATA_WORDS if word in text] == []


def check_runs(trial):
    for run in trial.statuses:
        assert trial.ending(run) == "finished" or trial.shows_no_report(run)


def check_accepted_extracts(trial):
    for extract in trial.accepted:
        assert [table["rows"] for table in trial.get(f"extracts/{extract}").json()["tables"]] == [simulated.ROWS]


def check_audit_chains(trial):
    """From the export, as an auditor would. The command, which is slower, checks all chains after the last test."""
    heads = {}
    for entry in sorted(trial.audit_trail(), key=lambda entry: int(entry["number"])):
        *content, digest = entry.values()
        assert entry["previous"] == heads.get(entry["chain"], "0" * 64)
        assert digest == sha256(json.dumps(content, separators=(",", ":")).encode()).hexdigest()
        heads[entry["chain"]] = digest
    assert len(heads) == 2
