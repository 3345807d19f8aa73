from math import inf, nextafter

import pytest

from analyses import engine
from analyses.blinding import View
from monitoring.audit.models import Entry
from tests.monitoring import example
from trialstats import cli, startup


@pytest.fixture
def rerun(monkeypatch, capsys):
    monkeypatch.setattr(startup, "start_django", lambda folder: None)

    def rerun(report_id):
        try:
            status = cli.main(["rerun", str(report_id)])
        except SystemExit as stop:
            status = stop.code
        said = "".join(capsys.readouterr())
        assert not any(secret in said for secret in (*example.SECRETS, "55.0"))
        return status, said

    return rerun


@pytest.mark.parametrize("view", View)
def test_every_view_comes_out_the_same(view, ran, rerun):
    status, said = rerun(ran(view).pk)
    assert (status, "Every number is the same" in said) == (0, True)
    assert Entry.objects.get(sentence__startswith="Reran").closed == view.is_closed


def test_a_difference_in_the_last_digit_is_found(ran, rerun, monkeypatch):
    run, real = ran(View.UNBLINDED, released=True), engine.run

    def upgraded(*arguments, **options):
        results = real(*arguments, **options)
        rows = results.outputs[0].rows
        place = next(place for place, row in enumerate(rows) if row.statistic == "mean")
        rows[place] = rows[place]._replace(value=nextafter(rows[place].value, inf))
        results.software["numpy"] = "99.0"
        return results

    monkeypatch.setattr(engine, "run", upgraded)
    status, said = rerun(run.pk)
    assert (status, "Output 1.1: its numbers differ." in said, "Output 2.1" in said) == (1, True, False)
    assert ["numpy", run.results().software["numpy"], "99.0"] in [line.split() for line in said.splitlines()]
    assert Entry.objects.filter(sentence__endswith="found a difference", closed=True).exists()


def test_an_unknown_report(trial, rerun):
    status, said = rerun(trial.pk)
    assert (status, "No finished report has this ID" in said) == (2, True)
