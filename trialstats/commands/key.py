"""The coded view's key on the command line, and what to tell whoever runs the dummy or coded view."""

import os
import sys
from argparse import Namespace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from analyses.blinding import DUMMY_NOTICE, View
from trialstats.commands import CommandError
from trialstats.commands.inputs import writing_to

if TYPE_CHECKING:
    from analyses.code import Code
    from analyses.plan.schema import Plan


def prepare_view(options: Namespace, plan: "Plan", cutoff: date | None) -> "Code | None":
    """Prints the view's warnings, and returns the key if the view has one."""
    from analyses import engine

    view, path = View(options.view), options.key
    if view is View.DUMMY:
        _warn(DUMMY_NOTICE)
    if view is not View.CODED:
        if path:
            _warn("--key is not used, because only the coded view has a key.")
        return None
    for advice in engine.coding_advice(plan, options.extract, cutoff):
        _warn(advice)
    if path is None:
        if plan.design.factors:
            _warn("With no --key, the code is drawn for this run and not kept. The next run's groups may differ.")
        return engine.draw_code(plan)
    if path.resolve().is_relative_to(options.out.resolve()):
        _warn(f"{path} unblinds the results, and is in their folder. Move it before you pass the folder on.")
    return _read(path) if path.exists() else _create(path, engine.draw_code(plan))


def _read(path: Path) -> "Code":
    from analyses.code import Code

    try:
        return Code.model_validate_json(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise CommandError(f"{path}: The key cannot be read. {error.strerror}.") from None
    except ValueError:
        raise CommandError(f"{path}: This is not a key to a code. Name the trial's key, or a new file.") from None


def _create(path: Path, code: "Code") -> "Code":
    with writing_to(path, "The key"):
        path.parent.mkdir(parents=True, exist_ok=True)
        with open(path, "x", encoding="utf-8", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
            file.write(code.model_dump_json(indent=2) + "\n")
    print(f"Drew a new code, and wrote its key to {path}. Keep it private, and use it for the whole trial.")
    return code


def _warn(text: str) -> None:
    print(f"Warning: {text}", file=sys.stderr)
