import csv
from pathlib import Path

import pytest

from analyses import engine
from analyses.blinding import Access, View


class Draft:
    def __init__(self, folder: Path, arm=None, **options):
        self.folder = folder
        self.text = engine.draft_plan(folder, arm, **options)
        self.plan = engine.load_plan(self.text, "plan.yaml")

    @property
    def prose(self):
        """Without the breaks in its comments."""
        return " ".join(word for word in self.text.split() if word != "#")

    def column(self, header, table="participants"):
        return next(spec for name, spec in self.plan.tables[table].columns.items() if (spec.source or name) == header)

    def headers(self, access: Access):
        return {
            spec.source or name
            for table, entry in self.plan.tables.items()
            for name, spec in entry.columns.items()
            if self.plan.catalogue.variables[table, name].access is access
        }

    def run(self, view=View.UNBLINDED):
        return engine.run(self.plan, self.folder, view)

    def rows(self, table="participants"):
        text = engine.derived_files(self.plan, self.folder, View.UNBLINDED)[f"{table}.csv"]
        return list(csv.DictReader(text.removeprefix("\ufeff").splitlines(keepends=True)))


@pytest.fixture
def save(tmp_path):
    """Writes a table from its columns."""

    def save(columns, name="participants.csv"):
        with (tmp_path / name).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([list(columns), *zip(*columns.values(), strict=True)])

    return save


@pytest.fixture
def draft(tmp_path):
    return lambda arm=None, folder=tmp_path, **options: Draft(folder, arm, **options)
