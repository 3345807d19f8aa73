import textwrap
from dataclasses import dataclass
from itertools import count

import pandas as pd
import pytest

from analyses import engine
from analyses.blinding import View
from analyses.report.html import body
from analyses.results import Results


@dataclass
class Ran:
    results: Results

    def rows(self, output=None, **key):
        outputs = [each for each in self.results.outputs if output in (None, each.id)]
        return [row for each in outputs for row in each.rows if all(getattr(row, k) == v for k, v in key.items())]

    def value(self, statistic, output=None, **key):
        (row,) = self.rows(output, statistic=statistic, **key)
        return row.value

    @property
    def html(self):
        return body(self.results)


@pytest.fixture
def run(tmp_path):
    """Runs a plan's text on tables given as CSV text or data frames: `run(plan, participants="id,arm\\n1,A")`."""
    numbers = count()

    def run(plan, view=View.UNBLINDED, cutoff=None, **tables):
        folder = tmp_path / f"extract-{next(numbers)}"
        folder.mkdir()
        for name, table in tables.items():
            text = table.to_csv(index=False) if isinstance(table, pd.DataFrame) else textwrap.dedent(table).lstrip()
            (folder / f"{name}.csv").write_text(text, encoding="utf-8")
        results = engine.run(engine.load_plan(textwrap.dedent(plan), "plan.yaml"), folder, view, cutoff)
        assert not [warning for warning in results.warnings if "fault in trialstats" in warning]
        return Ran(results)

    return run
