"""Two Celery workers against one, on a queue of runs and on one large run: python -m benchmarks.workers"""

import sys
import time
from typing import TYPE_CHECKING, NamedTuple

from benchmarks.deployment import Deployment, deployed
from benchmarks.measuring import print_ratio
from trialstats import examples

if TYPE_CHECKING:
    from benchmarks.staging import Unit
    from monitoring.datasets.models import Extract


class Batch(NamedTuple):
    seconds: float
    """By the clock, from starting the first run until the last has finished."""
    results: list[str]


def run_all(unit: "Unit", extracts: "list[Extract]") -> Batch:
    from benchmarks.staging import wait_for

    start = time.perf_counter()
    wait_for(runs := [unit.start(extract) for extract in extracts])
    return Batch(time.perf_counter() - start, [run.results().model_dump_json() for run in runs])


def measure(site: Deployment) -> bool:
    from benchmarks.staging import Unit

    unit = Unit(site.folder)
    trials = {name: unit.new_trial(name) for name in examples.NAMES}
    loads = {"Every example at once": list(trials.values()), "LOCI alone": [trials["loci"]]}
    batches: dict[tuple[str, int], Batch] = {}
    for count in (1, 2):
        with site.workers(count):
            # A worker imports each method when it first needs it, which a server in use has long since done.
            run_all(unit, list(trials.values()))
            for label, extracts in loads.items():
                batches[label, count] = run_all(unit, extracts)
                print(f"{label}, with {count}: {batches[label, count].seconds:.1f} s", flush=True)
    if any(batches[label, 1].results != batches[label, 2].results for label in loads):
        sys.exit("Two workers gave other results than one.")
    queue, alone = (batches[label, 1].seconds / batches[label, 2].seconds for label in loads)
    print(f"The results are identical. One large run is {alone:.1f} times as quick.")
    return print_ratio("Throughput of two workers against one", queue, at_least=1.7)


def main() -> bool:
    with deployed() as site, site.server():
        return measure(site)


if __name__ == "__main__":
    sys.exit(not main())
