from contextlib import nullcontext
from pathlib import Path

import pytest

from monitoring import storage
from monitoring.backup import BackupError, taking
from monitoring.backup.container import FILES, Reader
from monitoring.datasets import extract_actions, key_check
from monitoring.encryption import EncryptionError, key_file, rotation
from monitoring.encryption.cipher import Key
from tests.monitoring import example


@pytest.fixture
def backed_up(tmp_path, monkeypatch):
    """Gives the files in a backup. The system tests try its transaction, which cannot begin inside a test's own."""
    monkeypatch.setattr(taking, "_at_one_moment", nullcontext)
    key_check.prepare()

    def back_up():
        taking.take(path := tmp_path / "backup.zip")
        with path.open("rb") as file:
            return Reader(path, file).names(FILES)

    return back_up


def test_an_upload_that_is_still_being_checked_is_left_out(backed_up, ran):
    ran()
    finished = storage.stored()
    storage.mark_unfinished("extracts/arriving")
    storage.write("extracts/arriving/0", "still being checked")
    assert backed_up() == finished


def test_it_starts_again_if_an_upload_is_discarded_meanwhile(
    backed_up, cast, plan, monkeypatch, django_capture_on_commit_callbacks
):
    waiting = [extract_actions.upload_extract(cast.trial_statistician, plan, [example.file()], example.CUTOFF)]
    add_files, tries = taking._add_files, []

    def discarding_first(backup, keys):
        tries.append(any(key.startswith("extracts/") for key in keys))
        if waiting:
            with django_capture_on_commit_callbacks(execute=True):
                extract_actions.discard_extract(cast.trial_statistician, waiting.pop())
        add_files(backup, keys)

    monkeypatch.setattr(taking, "_add_files", discarding_first)
    assert backed_up() == storage.stored()
    assert tries == [True, False]


def test_it_waits_for_a_change_of_key_to_be_finished(backed_up, monkeypatch, tmp_path):
    with rotation.held_off(), pytest.raises(EncryptionError, match="under way"):
        backed_up()
    ring = [Key.drawn(), *key_file.keys()]
    monkeypatch.setattr(key_file, "keys", lambda: ring)
    with pytest.raises(BackupError, match="rotate-key"):
        backed_up()
    assert list(tmp_path.iterdir()) == [tmp_path / "files"]


def test_a_failure_leaves_no_file(backed_up, monkeypatch, tmp_path):
    monkeypatch.setattr(taking, "_add_files", lambda *_: Path(tmp_path, "absent").read_bytes())
    with pytest.raises(FileNotFoundError):
        backed_up()
    assert list(tmp_path.iterdir()) == [tmp_path / "files"]
