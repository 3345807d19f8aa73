"""Python imports this as each of a test's servers starts. It notes moments in their work, and waits at those held.

It changes nothing that they do. `moments.py` is the tests' side.
"""

import json
import os
import re
import sys
import time
from functools import wraps
from importlib.machinery import PathFinder
from pathlib import Path

FOLDER = os.environ.get("FAULT_MOMENTS")

# For each module: a function, the moment at which it is called, and the moment at which it has returned.
WIRES = {
    "analyses.outputs.building": [("build", lambda entry, *_, **__: f"output {entry.output.id}", None)],
    "monitoring.storage": [("write", None, lambda key, *_, **__: f"stored {key}")],
    "monitoring.audit.trail": [("record", None, lambda actor, trial, topic, words, *_, **__: f"recorded {words}")],
    "monitoring.reports.actions": [
        ("start_run", lambda *_, **__: "pressed run", None),
        ("release", lambda *_, **__: "pressed release", None),
    ],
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
            reach(before(*arguments, **options))
        result = function(*arguments, **options)
        if after:
            reach(after(*arguments, **options))
        return result

    return call


class Wiring:
    """Wires a module as it is imported, before any other can take a function from it."""

    @staticmethod
    def find_spec(name, path, target=None):
        if name not in WIRES:
            return None
        spec = PathFinder.find_spec(name, path)
        load = spec.loader.exec_module

        def load_and_wire(module):
            load(module)
            for function, before, after in WIRES[name]:
                setattr(module, function, wired(getattr(module, function), before, after))

        spec.loader.exec_module = load_and_wire
        return spec


if FOLDER:
    sys.meta_path.insert(0, Wiring)
