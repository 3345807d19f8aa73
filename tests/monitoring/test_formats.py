"""What a later release stored is refused in plain words, and never misread."""

from hashlib import sha256

import pytest
from django.urls import reverse

from analyses.blinding import View
from monitoring import storage
from monitoring.datasets.models import Extract, PlanVersion
from monitoring.reports.models import Run
from tests.monitoring import example


def is_refusal(response, what):
    words = f"A later release of trialstats stored {what} in format 2"
    return response.status_code == 500 and words in response.text and "upgrade trialstats" in response.text


def test_results(cast, ran, client_of, settings):
    run = ran()
    stored = storage.read(run.results_key)
    assert stored.startswith('{"format":1,')
    (settings.MEDIA_ROOT / run.results_key).unlink()
    storage.write(run.results_key, later := stored.replace('"format":1', '"format":2', 1))
    run.results_digest = sha256(later.encode()).hexdigest()
    Run.objects.update(results_digest=run.results_digest, digest=run.digest_with([]))
    for route in ("report", "results-csv", "report-html"):
        assert is_refusal(client_of(cast.trial_statistician).get(reverse(route, args=[run.pk])), "the results")


def test_an_extract(extract, ran):
    assert extract.format == 1
    Extract.objects.update(format=2)
    [problem] = ran().failure().problems
    assert "stored the extract in format 2" in problem.message


@pytest.mark.parametrize("view", [View.OPEN, View.UNBLINDED])
def test_a_plan_in_a_run(view, plan, extract, ran):
    PlanVersion.objects.update(text=example.PLAN.replace("format: 1", "format: 2\nnovelty: true"))
    [problem] = ran(view).failure().problems
    assert "format 2" in problem.message
    assert "Upgrade trialstats" in problem.message


def test_a_plan_on_a_page(cast, trial, plan, client_of):
    PlanVersion.objects.update(text=example.PLAN.replace("format: 1", "format: 2\nnovelty: true"))
    assert is_refusal(client_of(cast.trial_statistician).get(reverse("blind", args=[trial.pk])), "the plan")
