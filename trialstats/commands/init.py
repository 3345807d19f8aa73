"""`trialstats init`: an extract in, a first draft of its plan out."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from trialstats.commands.inputs import faults_reported, require_extract
from trialstats.commands.progress import Progress


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("extract", type=Path, metavar="EXTRACT_FOLDER", help="the folder of the tables, or a zip")
    parser.add_argument("--arm", metavar="COLUMN", help="the header of the column that holds each participant's arm")
    parser.add_argument(
        "--blinded", action="store_true", help="copy no value from the data, and compare nothing with the arm"
    )


def main(options: Namespace) -> None:
    require_extract(options.extract)
    with Progress("Reading the extract") as progress, faults_reported():
        from analyses import engine

        def count(done: int, total: int) -> None:
            progress.stage = f"Reading table {done + 1} of {total}" if done < total else "Drafting the plan"

        text = engine.draft_plan(options.extract, options.arm, blinded=options.blinded, progress=count)
    # Redirected on Windows, `print` would use a code page that cannot hold every label.
    sys.stdout.buffer.write(text.encode())
    sys.stdout.buffer.flush()
    if not options.arm:
        print("The draft names no arm. Unless the trial has only one, draft again with --arm COLUMN.", file=sys.stderr)
