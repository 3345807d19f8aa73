"""Through a trial's whole life, a blinded statistician's tokens ask for everything that exists."""

from django.urls import reverse

from analyses.blinding import Access
from monitoring.datasets.models import Extract
from monitoring.reports.models import Run
from tests.monitoring.api.scripts import Script
from tests.monitoring.life_cycle import marked
from tests.monitoring.life_cycle.marked import markers_in
from tests.monitoring.life_cycle.story import Story
from tests.monitoring.test_life_cycle import WHILE_BLIND, WHOLLY_CLOSED, story, traces  # noqa: F401


def everything(script):
    """What it is told, leaving out what it is told does not exist."""
    paths = ["trial", *(f"extracts/{extract.pk}" for extract in Extract.objects.all())]
    paths += [f"runs/{run.pk}{file}" for run in Run.objects.all() for file in ("", "/results.csv")]
    answers = {path: script.get(path) for path in paths}
    assert {answer.status_code for answer in answers.values()} <= {200, 404, 409}
    return {
        path: f"{answer.get('Content-Disposition')} {answer.text}"
        for path, answer in answers.items()
        if answer.status_code != 404
    }


def test_markers_reach_only_the_tokens_that_may_have_them(story, traces, cast, trial):  # noqa: F811
    open_only, closed = (Script(cast.trial_statistician, trial, reach) for reach in (Access.OPEN, Access.CLOSED))
    sealed, told = Script(cast.independent_statistician, trial), {}
    for stage in (*WHILE_BLIND, Story.final_unblinding):
        stage(story)
        before, told = told, everything(closed)
        if stage in WHOLLY_CLOSED:
            assert told == before, stage.__name__
        if stage is WHILE_BLIND[0]:
            faulty = marked.extract(score="MarkClosedScore", dose="MarkSealedDose")
            assert [markers_in(script.upload(faulty).text) for script in (open_only, closed)] == [set(), {"closed"}]
        for path, text in told.items():
            is_dummy = path.startswith("runs") and Run.objects.get(pk=path.split("/")[1]).view == "dummy"
            assert markers_in(text) <= ({"open", "closed", "arm"} if is_dummy else {"open", "closed"}), path
        assert markers_in(str(everything(open_only))) <= {"open"}, stage.__name__

    assert story.blinded.get(reverse("results-csv", args=[story.final])).status_code == 200
    assert closed.get(f"runs/{story.final}/results.csv").status_code == 404
    # The search has not been looking at nothing.
    assert "OPEN-results.csv" in str(everything(open_only))
    assert markers_in(str(everything(sealed))) >= {"closed", "sealed", "kit", "arm"}
    written = str(traces())
    assert not markers_in(written)
    assert not [script for script in (open_only, closed, sealed) if script.secret in written]
