import shutil

import pytest

from monitoring.encryption import key_file, rotation


@pytest.fixture(autouse=True)
def own_key(db, tmp_path, monkeypatch):
    """A copy of the test server's key, which a test may change or lose."""
    path = shutil.copy(key_file.path(), tmp_path / "key")
    monkeypatch.setenv("TRIALSTATS_KEY_FILE", str(path))
    monkeypatch.setattr(rotation, "SETTLE_SECONDS", 0)
    # A database cannot be compacted within a test's transaction. test_rotate_key.py covers that.
    monkeypatch.setattr(rotation, "_erase_remnants", lambda: None)
    return path
