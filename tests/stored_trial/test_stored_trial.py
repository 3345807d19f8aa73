"""What each earlier release stored still opens, whole. `build.py` says what to do if this fails."""

import csv
import json

import pytest

from tests.stored_trial.build import RELEASES
from tests.stored_trial.server import Server, texts_in

RERUN = """
import django, json
django.setup()
from analyses.report.formats import FORMATS
from analyses.report.tidy import results_csv
from monitoring.reports.edition import Edition
from monitoring.reports.models import Run
from monitoring.reports.rerun import _analyse
from tests.downloads import words_in
reports = Run.objects.released().order_by("released_at")
print(json.dumps({
    "reruns": {f"{n}-{run.view}-results.csv": results_csv(_analyse(run)) for n, run in enumerate(reports, 1)},
    "pdf": words_in(FORMATS["pdf"].render(Edition.of(reports.last()).results())),
}))
"""


def values(text, number=float):
    def read(value):
        try:
            return number(value)
        except ValueError:
            return value

    return {tuple(row[:-1]): read(row[-1]) for row in csv.reader(text.splitlines(keepends=True))}


def close_to(value):
    """Another processor rounds a fit's last digits otherwise."""
    return pytest.approx(float(value), rel=1e-8, nan_ok=True)


def test_a_trial_is_kept():
    assert list(RELEASES.glob("*/backup.zip"))


@pytest.mark.parametrize("release", sorted(RELEASES.glob("[0-9]*")), ids=lambda path: path.name)
def test_it_migrates_shows_the_same_verifies_and_reruns(release, tmp_path):
    server = Server(tmp_path / "data").with_key(release / "test-key")
    server.trialstats("restore", release / "backup.zip")
    expected = texts_in(release / "shown")
    assert server.shown(tmp_path / "shown") == expected
    assert "intact" in server.trialstats("verify-audit", "--against", release / "audit-heads.txt").stderr

    again = json.loads(server.python("-c", RERUN).stdout)
    assert "Wound infection by 30 days" in again["pdf"]
    assert set(again["reruns"]) == {name for name in expected if name.endswith("-results.csv")}
    for name, text in again["reruns"].items():
        # A later release may add statistics, but lose none.
        stored, fresh = values(expected[name], close_to), values(text)
        assert {key: fresh.get(key) for key in stored} == stored, name
