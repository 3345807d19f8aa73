"""Reading a simulated CSV file of 5 million rows and 500 MB, against a tenth of it: python -m benchmarks.delimited"""

import resource
import sys
import tempfile
from datetime import date, timedelta
from pathlib import Path

from analyses.blinding import Access
from analyses.extract.reading import read_tables
from analyses.plan.load import load
from benchmarks.measuring import print_ratio, seconds

ROWS = 5_000_000
PEOPLE = 50_000
PLAN = """
format: 1
trial: {title: Simulated}
tables:
  participants: {id: id, columns: {arm: {type: category, levels: [A, B]}}}
  results:
    id: id
    columns: {taken: {type: date}, test: {type: category}, value: {type: number}, fasting: {type: boolean}}
design: {factors: {treatment: {allocated: arm}}}
sections: []
"""


def write(folder: Path, rows: int) -> int:
    """Returns the size of the file."""
    days = [str(date(2020, 1, 1) + timedelta(n)) for n in range(1500)]
    people = "".join(f"{n:06},{'AB'[n % 2]}\n" for n in range(PEOPLE))
    (folder / "participants.csv").write_text(f"id,arm\n{people}", encoding="utf-8")
    note = '"A simulated note, which is in quotation marks and is not in the plan"'
    with (folder / "results.csv").open("w", encoding="utf-8") as file:
        file.write("id,taken,test,value,fasting,note\n")
        for n in range(rows):
            file.write(f"{n % PEOPLE:06},{days[n % 1500]},Test {n % 41},{n % 99991 / 100},{'YN'[n % 2]},{note}\n")
        return file.tell()


def read(folder: Path, rows: int) -> None:
    reading = read_tables(load(PLAN, "plan.yaml", kinds={}), folder, Access.SEALED, None)
    if reading.problems or len(reading.frames["results"]) != rows:
        sys.exit(f"The file was not read whole. {reading.problems}")


def measured(rows: int) -> tuple[float, int]:
    with tempfile.TemporaryDirectory() as name:
        size = write(Path(name), rows)
        taken = seconds(lambda: read(Path(name), rows), repeats=1)
    print(f"{rows:,} rows, {size / 1e6:.0f} MB: {taken:.1f} s")
    return taken, size


def main() -> int:
    (tenth, _), (whole, size) = measured(ROWS // 10), measured(ROWS)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    met = [
        print_ratio("Time for ten times the rows", whole / tenth, at_most=12),
        print_ratio("Peak memory against the size of the file", peak / size, at_most=3),
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
