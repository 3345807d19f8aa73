"""The `trialstats` command. Only the chosen command's module is imported, so each pays only for what it uses."""

import os
import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version

from trialstats.commands import CommandError

COMMANDS = {
    "account": "Help someone back into their account, or deactivate it.",
    "backup": "Write a server's database and files to one encrypted file, without its key.",
    "check": "List every problem in a plan, and in an extract if one is given.",
    "demo": "Serve the simulated trials, with a sign-in for each role.",
    "derive": "Write a view's tables with their derived columns, for independent checking.",
    "example": "Write a simulated trial's plan and extract.",
    "init": "Print a first draft of a plan for an extract.",
    "push": "Upload an extract to a server, run its reports and wait for them.",
    "rerun": "Make a stored report again, and say whether every number is the same.",
    "restore": "Fill an empty server from a backup.",
    "rotate-key": "Encrypt everything that a server keeps with a new key, and destroy the old one.",
    "run": "Run a plan on an extract and write the report, with no server or database.",
    "schema": "Print the JSON Schema that gives an editor completion in a plan.",
    "serve": "Start the web application.",
    "verify-audit": "Check that the audit trail is unchanged, and print the head of each chain.",
    "worker": "Carry out the runs that people start in the web application.",
}
"""Each names a module of `trialstats.commands` that has `add_arguments(parser)` and `main(options)`."""

_THREAD_LIMITS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def main(arguments: Sequence[str] | None = None) -> int:
    # Read when numpy is imported. A trial's matrices are small, and workers would fight over the cores.
    for name in _THREAD_LIMITS:
        os.environ.setdefault(name, "1")
    arguments = sys.argv[1:] if arguments is None else arguments
    try:
        options = _parser(arguments[0] if arguments else "").parse_args(arguments or ["--help"])
        options.main(options)
    except CommandError as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


def _parser(chosen: str) -> ArgumentParser:
    parser = ArgumentParser(prog="trialstats", description="Blinded and unblinded monitoring of clinical trials.")
    parser.add_argument("--version", action="version", version=f"trialstats {version('trialstats')}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name == chosen:
            module = import_module(f"trialstats.commands.{name.replace('-', '_')}")
            module.add_arguments(command)
            command.set_defaults(main=module.main)
    return parser
