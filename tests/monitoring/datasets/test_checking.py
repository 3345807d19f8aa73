"""Uploads in every format, and those that are too large or that stop the checks."""

import io
import tempfile

import pandas as pd
import pyreadstat
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from analyses import limits
from analyses.blinding import Access
from analyses.problems import Fault
from monitoring import scratch
from monitoring.audit.models import Entry
from monitoring.datasets import checking, extract_actions
from monitoring.datasets.models import Extract, SealedUpload
from tests.analyses.extract.writing import WRITERS, written, zipped
from tests.monitoring import example
from tests.monitoring.datasets.mishaps import crash, fail, fail_on_sealed_data, hoard, unpack


def upload(user, plan, data=example.DATA):
    return extract_actions.upload_extract(user, plan, [example.file(data)], example.CUTOFF)


def test_every_format_is_taken_loose_or_zipped_and_its_arms_are_noticed(cast, trial, plan, client_of, tmp_path):
    table, client = pd.read_csv(io.StringIO(example.DATA)), client_of(cast.trial_statistician)
    for number, kind in enumerate(WRITERS):
        path = written(table, tmp_path, kind)
        if number % 2:
            path = zipped(tmp_path / "export.zip", {f"March/{path.name}": path.read_bytes(), "define.xml": ""})
        with path.open("rb") as file:
            given = {"data_files": [file, example.file("field\nage\n", "dictionary.csv")], "cutoff": example.CUTOFF}
            page = client.post(reverse("upload-extract", args=[trial.pk]), given, follow=True).text
        assert ("Accept extract" in page, '<td class="end">6</td>' in page) == (True, True), kind
    assert SealedUpload.objects.count() == len(WRITERS)


def test_files_that_are_too_large_are_refused_unread(cast, plan, files, monkeypatch):
    monkeypatch.setattr(limits, "EXTRACT_BYTES", len(example.DATA) - 1)
    entries = Entry.objects.count()
    with pytest.raises(Fault, match="which is the limit"):
        upload(cast.trial_statistician, plan)
    assert (files(), Entry.objects.count()) == ([], entries)


@pytest.mark.parametrize(("work", "cause"), [(hoard, "8 GB of memory"), (fail, "fault in trialstats")])
def test_checks_that_stop_leave_nothing(cast, plan, files, monkeypatch, caplog, tmp_path, work, cause):
    (temporary := tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    monkeypatch.setattr(checking, "_check_extract", work)
    with pytest.raises(Fault, match=cause):
        upload(cast.trial_statistician, plan)
    assert (files(), Extract.objects.count(), list(temporary.iterdir())) == ([], 0, [])
    assert "Zorbamab" not in caplog.text


def test_checks_that_stop_on_sealed_data_tell_no_one_blinded(cast, plan, monkeypatch):
    expected = upload(cast.trial_statistician, plan).findings()
    monkeypatch.setattr(checking, "_check_extract", fail_on_sealed_data)
    monkeypatch.setattr(checking, "_holds_sealed_data", crash)
    findings = upload(cast.trial_statistician, plan).findings()
    assert findings.within({Access.OPEN, Access.CLOSED}) == expected
    assert [problem.blocks for problem in findings.problems] == [True, False]


def test_a_plan_is_drafted_or_refused_in_the_other_process(tmp_path):
    (tmp_path / "participants.csv").write_text(example.DATA)
    assert "allocated: arm" in checking.draft_plan(tmp_path, "arm", False)
    with pytest.raises(Fault, match="nowhere"):
        checking.draft_plan(tmp_path, "nowhere", False)


def test_a_catalogue_is_kept_beside_its_data_set(cast, plan, tmp_path):
    # Only SAS can write a sound catalogue, but a damaged one shows that it is read.
    path = tmp_path / "participants.sas7bdat"
    pyreadstat.write_sas7bdat(pd.read_csv(io.StringIO(example.DATA)), path, variable_format={"age": "AGEF8."})
    files = [SimpleUploadedFile(path.name, path.read_bytes()), SimpleUploadedFile("formats.sas7bcat", bytes(2000))]
    with pytest.raises(Fault, match="catalogue"):
        extract_actions.upload_extract(cast.trial_statistician, plan, files, example.CUTOFF)


def test_a_zip_is_unpacked_in_the_folder_that_goes_if_the_process_is_killed(plan):
    with scratch.folder() as folder:
        zipped(folder / "export.zip", {"participants.csv": example.DATA})
        assert unpack(None, folder).is_relative_to(folder.parent)
        assert checking._apart(unpack, folder, plan).is_relative_to(folder.parent)
