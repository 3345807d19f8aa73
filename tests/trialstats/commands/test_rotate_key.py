import os
import subprocess
import sys
from base64 import b64encode

from monitoring.encryption.cipher import Key


def python(folder, *arguments):
    given = os.environ | {"TRIALSTATS_DATA": str(folder), "DJANGO_SETTINGS_MODULE": "trialstats.settings"}
    given.pop("DATABASE_URL", None)
    return subprocess.run([sys.executable, *arguments], env=given, capture_output=True, text=True, check=False)


def test_no_trace_of_the_old_key_is_left_and_it_no_longer_starts_the_server(tmp_path):
    assert python(tmp_path, "-m", "django", "migrate").returncode == 0
    old = (tmp_path / "key").read_text()
    assert "The key is changed" in python(tmp_path, "-m", "trialstats", "rotate-key").stdout
    header = Key(bytes.fromhex(old)).header
    kept = b"".join(path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())
    assert not [trace for trace in (header, b64encode(header[:18]), old.encode()) if trace in kept]
    (tmp_path / "key").write_text(old)
    refused = python(tmp_path, "-m", "django", "migrate")
    assert refused.returncode != 0
    assert "not in the key file" in refused.stderr
