"""What must hold after any fault."""

import json
from hashlib import sha256

from tests.system.faults import simulated


def check_runs(trial):
    """`Trial.status` fails on a run that ends twice."""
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


def readable_data(folder):
    """The files under a folder that hold trial data in plain text."""
    return [path for path in folder.rglob("*") if _is_readable(path)]


def _is_readable(path):
    try:
        content = path.read_bytes() if path.is_file() else b""
    except FileNotFoundError:
        return False
    return any(word.encode() in content for word in simulated.DATA_WORDS)
