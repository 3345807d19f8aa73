"""A data folder and a database, worked on by commands that each have their own process."""

import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

from tests.system.processes import PATIENCE, environment

ROOT = Path(__file__).resolve().parents[2]


@dataclass
class Server:
    folder: Path
    settings: dict = field(default_factory=dict)

    @property
    def environment(self):
        return environment(TRIALSTATS_DATA=self.folder, DJANGO_SETTINGS_MODULE="trialstats.settings", **self.settings)

    def python(self, *arguments, status=0):
        command = [sys.executable, *map(str, arguments)]
        ended = subprocess.run(
            command, cwd=ROOT, env=self.environment, capture_output=True, text=True, timeout=PATIENCE
        )
        assert ended.returncode == status, ended.stdout + ended.stderr
        return ended

    def trialstats(self, *arguments, status=0):
        return self.python("-m", "trialstats", *arguments, status=status)

    def with_key(self, file):
        self.folder.mkdir(mode=0o700, exist_ok=True)
        (self.folder / "key").write_bytes(file.read_bytes())
        return self

    def shown(self, folder):
        self.python("-m", "tests.stored_trial.showing", folder)
        return texts_in(folder)


def texts_in(folder):
    return {path.name: path.read_text(encoding="utf-8") for path in sorted(folder.iterdir())}
