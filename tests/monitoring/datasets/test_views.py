import re

import pytest
from django.urls import reverse

from monitoring.datasets.models import Extract
from tests.monitoring import example


@pytest.fixture
def upload(trial, plan, client_of):
    def post(user, data=example.DATA, cutoff=example.CUTOFF):
        given = {"data_files": [example.file(data)], "cutoff": cutoff}
        return client_of(user).post(reverse("upload-extract", args=[trial.pk]), given, follow=True).text

    return post


def test_a_faulty_plan_is_refused_with_its_line(cast, trial, client_of):
    given = {"plan": example.file(example.PLAN.replace("label: Age", "lable: Age"), "plan.yaml")}
    page = client_of(cast.trial_statistician).post(reverse("upload-plan", args=[trial.pk]), given).text
    assert "line 8" in page
    assert "lable" in page
    assert not trial.plan_versions.exists()


def test_a_plan_is_shown_as_text_and_given_back_unchanged(cast, trial, client_of):
    client, text = client_of(cast.trial_statistician), example.PLAN + "# <b>µ</b>\n"
    page = client.post(reverse("upload-plan", args=[trial.pk]), {"plan": example.file(text, "a.yaml")}, follow=True)
    assert "# &lt;b&gt;µ&lt;/b&gt;" in page.text
    assert client.get(reverse("plan-file", args=[trial.plan_versions.get().pk])).text == text


def test_an_extract_needs_a_plan(cast, trial, client_of):
    page = client_of(cast.trial_statistician).get(reverse("upload-extract", args=[trial.pk]), follow=True)
    assert "Upload a plan first" in page.text


def test_findings_are_shown_before_anything_is_accepted(cast, upload):
    page = upload(cast.trial_statistician, example.DATA.replace("65", "165"))
    assert "Warning" in page
    assert "Accept extract" in page
    assert not Extract.objects.accepted().exists()


def test_sealed_findings_make_a_closed_page(cast, upload):
    page = upload(cast.independent_statistician, example.DATA_WITH_STRAY_ARM)
    assert "Strayarm" in page
    assert "closed-banner" in page


def test_a_sealed_fault_makes_no_difference_to_a_blinded_uploaders_page(cast, upload):
    varying = r'value="\w{64}"|[0-9a-f-]{36}|\d+ \w+ \d{4}, \d\d:\d\d'
    clean, faulty = (upload(cast.trial_statistician, data) for data in (example.DATA, example.DATA_WITH_STRAY_ARM))
    assert "Accept extract" in clean
    assert re.sub(varying, "", clean) == re.sub(varying, "", faulty)


def test_a_cut_off_in_the_future_is_refused(cast, upload):
    assert "cannot be in the future" in upload(cast.trial_statistician, cutoff="2999-01-01")
