"""Timing, running R, and printing ratios. Times are of the processor, which other work disturbs least."""

import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

SHARED = Path(__file__).resolve().parents[2] / "shared"


def reference_trial(name: str) -> Path:
    folder = SHARED / "trials" / name
    if not folder.is_dir():
        sys.exit(f"This benchmark reads the trial in ../shared/trials/{name}, which is absent.")
    return folder


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The quickest of several runs."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def run_r(script: str, *arguments: object) -> str:
    """What the script prints."""
    if not (rscript := shutil.which("Rscript")):
        sys.exit("This benchmark needs R, with lme4, glmmTMB and survival.")
    done = subprocess.run([rscript, "-", *map(str, arguments)], input=script, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"R failed:\n{done.stderr}")
    return done.stdout


def print_ratio(label: str, ratio: float, at_least: float = 0, at_most: float = float("inf")) -> bool:
    """Says whether the target is met."""
    met = at_least <= ratio <= at_most
    target = f"at least {at_least:g}" if at_least else f"at most {at_most:g}"
    print(f"{label}: {ratio:.1f} times ({target}: {'met' if met else 'MISSED'})")
    return met
