"""Python imports this as each of a test's servers starts. It notes moments in their work, and waits at those held.

Beyond `CONSTANTS`, it changes nothing that they do. `moments.py` is the tests' side.
"""

import json
import os
import re
import sys
import time
from datetime import timedelta
from functools import wraps
from importlib.machinery import PathFinder
from pathlib import Path

FOLDER = os.environ.get("FAULT_MOMENTS")

CONSTANTS = {
    "monitoring.reports.claims": {"LOST_AFTER": timedelta(seconds=8)},
    # Even on one core.
    "trialstats.background": {"LOCAL_WORKERS": 2},
}

# For each module: a function, the moment at which it is called, and the moment at which it has returned. A moment is
# named from the function's arguments, which its result precedes once there is one.
WIRES = {
    "analyses.outputs.building": [("build", lambda entry, *_: f"output {entry.output.id}", None)],
    "monitoring.storage": [("write", None, lambda _, key, *__: f"stored {key}")],
    "monitoring.audit.trail": [("record", None, lambda entry, *_: f"recorded {entry.sentence}")],
    "monitoring.reports.actions": [
        ("start_run", lambda *_: "pressed run", None),
        ("retry_run", lambda *_: "pressed retry", None),
        ("release", lambda *_: "pressed release", None),
    ],
    "monitoring.reports.claims": [("patiently", lambda *_: "writing", None)],
    "monitoring.reports.execution": [("carry_out", None, lambda *_: "left a step")],
    "monitoring.reports.endings": [("_end", None, lambda did, run, *_: f"{'ended' if did else 'left'} {run.pk}")],
}


def reach(moment):
    holds = [hold for hold in Path(FOLDER).glob("*.hold") if applies(hold, moment)]
    with Path(FOLDER, "reached").open("a") as reached:
        reached.write(json.dumps([moment, os.getpid(), [hold.name for hold in holds]]) + "\n")
    while any(hold.exists() for hold in holds):
        time.sleep(0.02)


def applies(hold, moment):
    try:
        return re.fullmatch(hold.read_text(), moment)
    except FileNotFoundError:
        return False


def wired(function, before, after):
    @wraps(function)
    def call(*arguments, **options):
        if before:
            reach(before(*arguments))
        result = function(*arguments, **options)
        if after:
            reach(after(result, *arguments))
        return result

    return call


class Wiring:
    """Wires a module as it is imported, before any other can take a function from it."""

    @staticmethod
    def find_spec(name, path, target=None):
        if name not in WIRES | CONSTANTS:
            return None
        spec = PathFinder.find_spec(name, path)
        load = spec.loader.exec_module

        def load_and_wire(module):
            load(module)
            for constant, value in CONSTANTS.get(name, {}).items():
                assert hasattr(module, constant), f"{name} has no {constant}"
                setattr(module, constant, value)
            for function, before, after in WIRES.get(name, []):
                setattr(module, function, wired(getattr(module, function), before, after))

        spec.loader.exec_module = load_and_wire
        return spec


if FOLDER:
    sys.meta_path.insert(0, Wiring)
