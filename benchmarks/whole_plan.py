"""All of ist/models, with start-up, against R and against ten times its size: python -m benchmarks.whole_plan"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from benchmarks.measuring import print_ratio, reference_trial
from benchmarks.usage import closed_report, usage_of


def enlarge(source: Path, folder: Path, times: int) -> None:
    """Each copy has hospitals of its own, so that the groups grow with the rows."""
    rows = pd.read_csv(source, dtype=str, keep_default_na=False)
    copies = [rows.assign(ID=rows.ID + f"-{copy}", HOSPNUM=rows.HOSPNUM + f"-{copy}") for copy in range(times)]
    pd.concat(copies).to_csv(folder / source.name, index=False)


def main() -> bool:
    trial = reference_trial("ist")
    with TemporaryDirectory() as name:
        folder = Path(name)
        enlarge(trial / "participants.csv", folder, 10)
        ours, larger = (closed_report(trial / "models.yaml", extract, folder / "out") for extract in (trial, folder))
    theirs = usage_of("Rscript", Path(__file__).with_suffix(".R"), trial / "participants.csv")
    print(f"trialstats: {ours}\nAt ten times the size: {larger}\nR: {theirs}")
    return all(
        [
            print_ratio("Faster than R", theirs.seconds / ours.seconds, at_least=10),
            print_ratio("Memory, against 1 GB", ours.megabytes / 1000, at_most=1),
            print_ratio("Time at ten times the size", larger.seconds / ours.seconds, at_most=12),
        ]
    )


if __name__ == "__main__":
    sys.exit(not main())
