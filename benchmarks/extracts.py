"""Reading and checking a simulated extract at a usual size and at ten times it; with --large, near the limits too."""

import json
import resource
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
import pandas as pd
import pyreadstat

from analyses import engine, limits
from analyses.blinding import Access
from analyses.extract.readers import isolation
from analyses.extract.reading import read_tables
from benchmarks.measuring import print_ratio

USUAL = 10_000
LARGE = 5_000_000
WIDE = 5_000
VISITS_EACH = 10

PLAN = """
format: 1
trial: {title: Simulated}
tables:
  participants:
    id: pid
    columns:
      arm: {type: category, levels: [Placebo, Drug]}
  visits:
    id: pid
    columns:
      seen: {type: date}
      weight: {type: number, range: [20, 200]}
      grade: {type: category, levels: [Mild, Moderate, Severe]}
      serious: {type: boolean}
      note: {type: text}
design: {factors: {treatment: {allocated: arm}}}
sections: []
"""


def _zip(table: pd.DataFrame, path: Path) -> None:
    with ZipFile(path, "w", ZIP_DEFLATED) as archive:
        archive.writestr(f"{path.stem}.csv", table.to_csv(index=False))


WRITERS: dict[str, Callable[[pd.DataFrame, Path], object]] = {
    "csv": lambda table, path: table.to_csv(path, index=False),
    "zip": _zip,
    "xlsx": lambda table, path: table.to_excel(path, index=False),
    "dta": pyreadstat.write_dta,
    "sas7bdat": pyreadstat.write_sas7bdat,
    "sav": pyreadstat.write_sav,
    "parquet": lambda table, path: table.to_parquet(path),
}


def simulate(folder: Path, ending: str, rows: int, spare_columns: int = 0) -> None:
    random = np.random.default_rng(7)
    ids = np.array([f"P{number:07}" for number in range(rows // VISITS_EACH)], dtype=object)

    def among(*values: object) -> object:
        return np.array(values, dtype=object)[random.integers(0, len(values), rows)]

    visits = {
        "pid": ids.repeat(VISITS_EACH),
        "seen": among(*pd.date_range("2020-01-01", periods=1500).strftime("%Y-%m-%d")),
        "weight": random.normal(80, 8, rows).round(1),
        "grade": among("Mild", "Moderate", "Severe"),
        "serious": among("Yes", "No"),
        "note": among(*(f"Simulated remark {number:04} ".ljust(75, "x") for number in range(2000))),
        **{f"spare{number}": random.integers(0, 9, rows) for number in range(spare_columns)},
    }
    people = pd.DataFrame({"pid": ids, "arm": random.choice(["Placebo", "Drug"], len(ids))})
    people.to_csv(folder / "participants.csv", index=False)
    WRITERS[ending](pd.DataFrame(visits), folder / f"visits.{ending}")


def _read(folder: Path) -> None:
    """Prints the seconds and the peak memory of this process and its reader together."""
    plan, who = engine.load_plan(PLAN, "plan.yaml"), (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    before = sum(sum(resource.getrusage(each)[:2]) for each in who)
    if problems := read_tables(plan, folder, Access.SEALED, None).problems:
        sys.exit(str(problems))
    isolation.stop_idle()
    after = [resource.getrusage(each) for each in who]
    print(json.dumps([sum(sum(usage[:2]) for usage in after) - before, sum(usage.ru_maxrss for usage in after) / 1024]))


def measure(ending: str, rows: int, spare_columns: int = 0) -> tuple[float, float]:
    # Each step has a process of its own, as a child's peak memory starts from its parent's.
    with TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "benchmarks.extracts"]
        subprocess.run([*command, "--simulate", folder, ending, str(rows), str(spare_columns)], check=True)
        seconds, memory = json.loads(subprocess.check_output([*command, "--read", folder]))
        size = sum(path.stat().st_size for path in Path(folder).iterdir()) / limits.MB
    print(f"{ending}, {rows:,} rows, {6 + spare_columns:,} columns, {size:.0f} MB: {seconds:.2f} s, {memory:.0f} MB")
    return seconds, memory


def main() -> bool:
    met = []
    for ending in WRITERS:
        usual, larger = measure(ending, USUAL), measure(ending, 10 * USUAL)
        met.append(print_ratio("  Time", larger[0] / usual[0], at_most=12))
        met.append(print_ratio("  Memory", larger[1] / usual[1], at_most=10))
    if "--large" in sys.argv:
        measure("csv", LARGE)
        measure("csv", USUAL, WIDE - 6)
    return all(met)


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["--simulate", folder, ending, rows, spare]:
            simulate(Path(folder), ending, int(rows), int(spare))
        case ["--read", folder]:
            _read(Path(folder))
        case _:
            sys.exit(not main())
