import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from monitoring import scratch

WORKER = """
from monitoring import scratch
with scratch.folder() as folder:
    (folder / "participants.csv").write_text("arm")
    print(folder, flush=True)
    input()
"""


def test_a_killed_worker_leaves_no_decrypted_file():
    with subprocess.Popen([sys.executable, "-c", WORKER], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as worker:
        folder = Path(worker.stdout.readline().decode().strip())
        assert (folder / "participants.csv").exists()
        worker.kill()
    for _ in range(300):
        if not folder.exists():
            break
        time.sleep(0.1)
    assert not folder.exists()


def test_a_sweep_removes_an_abandoned_folder_and_spares_one_in_use(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with scratch.folder() as in_use:
        abandoned = tmp_path / f"{scratch.PREFIX}left"
        (abandoned / "files").mkdir(parents=True)
        for folder in (abandoned, in_use.parent):
            os.utime(folder, (0, 0))
        scratch.sweep()
        assert (in_use.exists(), abandoned.exists()) == (True, False)
