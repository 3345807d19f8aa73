"""Stores the simulated trial of `story.py` under the present version number, for later releases to open:

    python -m tests.stored_trial.build

Run it for each release that changes what is stored. A published release's folder is never built again. If a later
release rewords a report on purpose, edit the files in `shown` to match, and leave `backup.zip` as it is.
"""

import shutil
import tempfile
from importlib.metadata import version
from pathlib import Path

from tests.stored_trial.server import Server

RELEASES = Path(__file__).with_name("releases")


def build():
    kept = RELEASES / version("trialstats")
    with tempfile.TemporaryDirectory() as scratch:
        server, new = Server(Path(scratch, "data")), Path(scratch, "new")
        new.mkdir()
        server.python("-m", "tests.stored_trial.story")
        (new / "audit-heads.txt").write_text(server.trialstats("verify-audit").stdout)
        server.trialstats("backup", new / "backup.zip")
        # After the backup, which would otherwise hold the pages ready made.
        server.shown(new / "shown")
        shutil.copyfile(server.folder / "key", new / "test-key")
        shutil.rmtree(kept, ignore_errors=True)
        shutil.copytree(new, kept)
    print(f"Stored in {kept}")


if __name__ == "__main__":
    build()
