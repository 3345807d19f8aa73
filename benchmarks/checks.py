"""How the time taken by SQL, and by comparing extracts, grows from the usual size to ten times that.

The data are simulated. Run it with `python -m benchmarks.checks`.
"""

import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from analyses import engine
from analyses.blinding import Access
from analyses.extract.derive import derive
from analyses.extract.reading import read_tables
from benchmarks.measuring import print_ratio

PLAN = engine.load_plan(
    """
format: 1
trial: {title: Simulated trial, simulated: true}
tables:
  participants:
    id: id
    columns: {age: {type: number}}
    derive:
      last: {over: visits, sql: "arg_max(score, day)", type: number}
      first: {sql: select score from visits v where v.id = participants.id order by day limit 1, type: number}
  visits:
    id: id
    columns: {day: {type: number}, score: {type: number}}
    derive:
      before: {sql: select max(score) from visits v where v.id = visits.id and v.day < visits.day, type: number}
checks:
  - {table: visits, require: score < 90 or age > 70, message: The score is unusually high.}
sections: []
""",
    "plan.yaml",
)
SIZES = (5_000, 50_000)
VISITS = 10


def write(folder: Path, size: int, changed: float) -> Path:
    random, ids = np.random.default_rng(1), np.arange(size)
    scores = random.integers(0, 100, size * VISITS) + (random.random(size * VISITS) < changed)
    folder.mkdir()
    pd.DataFrame({"id": ids, "age": 20 + ids % 60}).to_csv(folder / "participants.csv", index=False)
    visits = {"id": ids.repeat(VISITS), "day": np.tile(np.arange(VISITS), size), "score": scores}
    pd.DataFrame(visits).to_csv(folder / "visits.csv", index=False)
    return folder


def seconds(work: Callable[[], object]) -> float:
    """By the clock, since SQL runs in another process. The better of two, since the first starts that process."""
    times = []
    for _ in range(2):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def measure(size: int) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as name:
        earlier, later = write(Path(name, "earlier"), size, 0), write(Path(name, "later"), size, 0.05)
        frames = read_tables(PLAN, later, Access.SEALED, None).frames
        return {
            "SQL": seconds(lambda: derive(PLAN, frames, Access.SEALED, None)),
            "Comparing": seconds(lambda: engine.compare_extracts(PLAN, earlier, later)),
        }


if __name__ == "__main__":
    usual, large = map(measure, SIZES)
    met = [print_ratio(f"{task} at ten times the size", large[task] / usual[task], at_most=15) for task in usual]
    sys.exit(not all(met))
