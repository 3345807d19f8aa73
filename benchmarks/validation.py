"""Rewrites the comparison table of docs/validation.md from the reference trials: python -m benchmarks.validation"""

import csv
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from analyses import engine
from analyses.blinding import View
from analyses.results import OutputResult, Row

ROOT = Path(__file__).resolve().parent.parent
TRIALS = ROOT.parent / "shared" / "trials"
PAGE = ROOT / "docs" / "validation.md"
HEADER = "| Trial | Output | Kind | Methods | Values | Met | Largest gap, as a share of the tolerance |"


def gap(expected: dict[str, str], value: float | str | None) -> float:
    if isinstance(value, str) or value is None:
        return 0 if value == expected["value"] else float("inf")
    distance, tolerance = abs(value - float(expected["value"])), float(expected["tolerance"])
    return distance / tolerance if tolerance else 0 if distance == 0 else float("inf")


def gaps(output: OutputResult, expected: list[dict[str, str]]) -> list[float]:
    found = {tuple(row[:-1]): row.value for row in output.rows}
    own = [row for row in expected if row["output"] == output.id]
    return [gap(row, found.get(tuple(row[name] for name in Row._fields[:-1]))) for row in own]


def lines(plan: Path) -> Iterator[str]:
    with plan.with_suffix(".expected.csv").open(encoding="utf-8", newline="") as file:
        expected = list(csv.DictReader(file))
    for output in engine.run(engine.read_plan(plan), plan.parent, View.UNBLINDED).outputs:
        if found := gaps(output, expected):
            methods = dict.fromkeys(str(row.value) for row in output.rows if row.statistic.endswith("_method"))
            cells = [f"{plan.parent.name}/{plan.stem}", output.id, f"`{output.kind}`", ", ".join(methods)]
            cells += [str(len(found)), str(sum(each <= 1 for each in found)), f"{max(found):.0%}"]
            yield f"| {' | '.join(cells)} |"


def main() -> None:
    plans = sorted(TRIALS.glob("*/*.yaml"))
    if not plans:
        sys.exit(f"The reference trials are not in {TRIALS}.")
    table = "\n".join([HEADER, "|---|---|---|---|--:|--:|--:|", *(line for plan in plans for line in lines(plan))])
    text = PAGE.read_text(encoding="utf-8")
    PAGE.write_text(re.sub(rf"{re.escape(HEADER)}(\n\|.*)*", lambda _: table, text), encoding="utf-8")
    print(table)


if __name__ == "__main__":
    main()
