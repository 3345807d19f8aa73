"""`trialstats derive`: the data as the analyses see them, for checking in another program."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from analyses.blinding import View
from trialstats.commands import CommandError
from trialstats.commands.inputs import add_inputs, cutoff_of, faults_reported, writing_to
from trialstats.commands.key import prepare_view


def add_arguments(parser: ArgumentParser) -> None:
    add_inputs(parser)
    parser.add_argument(
        "--out", type=Path, required=True, metavar="FOLDER", help="a new or empty folder for the tables"
    )


def main(options: Namespace) -> None:
    out, cutoff = options.out, cutoff_of(options)
    # Another view's tables, left beside these, could unblind whoever is sent the folder.
    if out.is_dir() and any(out.iterdir()):
        raise CommandError(f"{out}: This folder is not empty. Choose another --out.")
    from analyses import engine

    with faults_reported():
        plan = engine.read_plan(options.plan)
        code = prepare_view(options, plan, cutoff)
        files = engine.derived_files(plan, options.extract, View(options.view), cutoff, code)
    with writing_to(out, "The tables"):
        out.mkdir(parents=True, exist_ok=True)
        for name, text in files.items():
            (out / name).write_text(text, encoding="utf-8", newline="")
    print(f"Wrote the {options.view} view's tables to {out}: {', '.join(files)}")
