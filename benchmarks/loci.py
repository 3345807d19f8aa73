"""LOCI's whole closed report, against R making only its model fits: python -m benchmarks.loci"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from benchmarks.fits import Attempt, attempts
from benchmarks.measuring import print_ratio, run_r
from benchmarks.usage import closed_report
from trialstats import examples

AGREEMENT = 0.05
"""In standard errors. R's mixed fits use Laplace's approximation and ours use quadrature, so they differ a little."""


def in_r(script: str, fits: list[Attempt], folder: Path) -> list[str]:
    """The script's line for each fit."""
    folder.mkdir()
    files = [f"{number}.csv" for number in range(len(fits))]
    for file, each in zip(files, fits, strict=True):
        each.table().to_csv(folder / file, index=False)
    pd.DataFrame({"file": files, "method": [each.method for each in fits]}).to_csv(folder / "fits.csv")
    return run_r(Path(__file__).with_name(script).read_text(encoding="utf-8"), folder).splitlines()


def beside_r(fits: list[Attempt], folder: Path) -> pd.DataFrame:
    """For each fit, R's seconds and both sides' treatment coefficients, which are NaN where a fit failed."""
    seconds, theirs = np.loadtxt(in_r("loci.R", fits, folder / "timed"), unpack=True)
    ours, error = np.transpose([each.treatment for each in fits])
    kinds = np.array([each.kind for each in fits])
    # Laplace's approximation is poor with a handful of events.
    doubted = np.flatnonzero((kinds == "log-binomial, mixed") & (np.abs(theirs - ours) > AGREEMENT * error))
    print(f"R makes {len(doubted)} fits again with no approximation, untimed.")
    if len(doubted):
        theirs[doubted] = np.loadtxt(in_r("loci_exact.R", [fits[place] for place in doubted], folder / "exact"))
    return pd.DataFrame({"kind": kinds, "seconds": seconds, "theirs": theirs, "ours": ours, "error": error})


def print_agreement(fits: pd.DataFrame) -> bool:
    fits = fits.assign(gap=(fits.theirs - fits.ours).abs() / fits.error)
    table = fits.groupby("kind").agg(
        models=("kind", "size"),
        R_seconds=("seconds", "sum"),
        we_fit=("ours", "count"),
        both_fit=("gap", "count"),
        largest_gap=("gap", "max"),
    )
    print(table.to_string(index_names=False, float_format="{:.3f}".format))
    both, agreed = fits.gap.count(), (fits.gap <= AGREEMENT).sum()
    print(f"Of {both} treatment effects that both sides estimate, {agreed} agree within {AGREEMENT} standard errors.")
    return bool(0 < agreed == both)


def main() -> bool:
    loci = examples.named("loci")
    with TemporaryDirectory() as name:
        folder = Path(name)
        plan, _ = loci.write(folder, loci.final)
        ours = closed_report(plan, folder, folder / "out", loci.final)
        made = attempts(plan, loci.final)
        print(f"trialstats, the whole report with its {len(made)} fits: {ours.seconds:.1f} s", flush=True)
        fits = beside_r(list({each.model: each for each in made}.values()), folder)
    print(f"R, the {len(fits)} distinct fits alone: {fits.seconds.sum():.1f} s")
    return all([print_agreement(fits), print_ratio("Faster than R", fits.seconds.sum() / ours.seconds, at_least=10)])


if __name__ == "__main__":
    sys.exit(not main())
