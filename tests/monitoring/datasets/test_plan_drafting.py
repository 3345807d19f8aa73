import tempfile

import pytest
from django.urls import reverse

from monitoring.datasets.models import Extract, SealedUpload
from tests.monitoring import example
from tests.monitoring.datasets.test_editor import typed


@pytest.fixture
def draft(trial, client_of, monkeypatch, tmp_path, files):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))

    def post(user, file=None, arm="arm"):
        given = {"data_files": [file or example.file()], "arm": arm}
        page = client_of(user).post(reverse("draft-plan", args=[trial.pk]), given)
        assert (list(scratch.iterdir()), files(), Extract.objects.count()) == ([], [], 0)
        return page

    return post


def test_a_draft_opens_in_the_editor_and_can_be_saved(cast, trial, draft, client_of):
    page = draft(cast.independent_statistician)
    assert "closed-banner" in page.text
    assert not trial.plan_versions.exists()
    given = {"text": typed(page), "latest_shared": 0, "save": "shared"}
    client_of(cast.independent_statistician).post(reverse("write-plan", args=[trial.pk]), given)
    assert "flare" in trial.plan_versions.get().text


def test_a_blinded_draft_has_no_values_and_its_arms_are_noted(cast, draft):
    page = draft(cast.trial_statistician)
    assert "flare" in typed(page)
    assert "Zorbamab" not in page.text
    assert SealedUpload.objects.get().uploaded_by == cast.trial_statistician


@pytest.mark.parametrize("arm", ["", "arm"])
def test_an_export_without_arms_is_no_exposure(cast, draft, arm):
    assert "age" in typed(draft(cast.trial_statistician, example.file("id,age\n1,40\n2,50\n"), arm))
    assert not SealedUpload.objects.exists()


@pytest.mark.parametrize("name", ["participants.xlsx", "participants.exe"])
def test_a_file_that_cannot_be_read_is_refused(cast, draft, name):
    page = draft(cast.trial_statistician, example.file("PK\x03\x04\x00", name))
    assert "No draft could be made" in page.text
    assert 'class="problems"' in page.text
