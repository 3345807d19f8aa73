"""Each example's closed report, at its usual size and at ten times it: python -m benchmarks.sizes [NAME ...]"""

import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measuring import print_ratio
from benchmarks.usage import Usage, closed_report
from trialstats import examples
from trialstats.examples.example import Example

TIMES = 10


def measure(example: Example, scale: int) -> Usage:
    with TemporaryDirectory() as name:
        folder = Path(name)
        # A command's peak memory counts its parent's, so the simulation must not swell this process.
        with ProcessPoolExecutor(1) as elsewhere:
            plan, tables = elsewhere.submit(example.write, folder, example.final, scale).result()
        usage = closed_report(plan, folder, folder / "out", example.final)
        rows = sum(table.read_bytes().count(b"\n") - 1 for table in tables)
        if b"through a fault in trialstats" in (folder / "out" / "report.html").read_bytes():
            sys.exit(f"An output of {example.name} could not be made, so its time would mean nothing.")
    print(f"{example.name}, {rows:,} rows in all: {usage}", flush=True)
    return usage


def main(names: list[str]) -> bool:
    if unknown := set(names) - set(examples.NAMES):
        sys.exit(f"There is no example '{min(unknown)}'. Choose from {', '.join(examples.NAMES)}.")
    met = []
    for example in map(examples.named, names or examples.NAMES):
        usual, larger = measure(example, 1), measure(example, TIMES)
        met.append(print_ratio("  Time", larger.seconds / usual.seconds, at_most=12))
        met.append(print_ratio("  Memory", larger.megabytes / usual.megabytes, at_most=TIMES))
    return all(met)


if __name__ == "__main__":
    sys.exit(not main(sys.argv[1:]))
