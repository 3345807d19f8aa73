"""`trialstats example`: a simulated trial's plan and extract, to run, upload or start from."""

import shlex
from argparse import ArgumentParser, Namespace
from pathlib import Path
from tempfile import TemporaryDirectory

from trialstats import examples
from trialstats.commands import CommandError
from trialstats.commands.inputs import CUTOFF_FILE, iso_date, writing_to


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", choices=examples.NAMES, metavar="NAME", help=f"one of {', '.join(examples.NAMES)}")
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="where plan.yaml and the extract go")
    parser.add_argument(
        "--cutoff", type=iso_date, metavar="DATE", help="the data cut-off, as YYYY-MM-DD (default: the trial's end)"
    )


def main(options: Namespace) -> None:
    example, folder = examples.named(options.name), options.folder
    cutoff = options.cutoff or example.final
    with writing_to(folder, "The example"), TemporaryDirectory() as scratch:
        plan, tables = example.write(Path(scratch), cutoff)
        files = {path.name: path.read_bytes() for path in (plan, *tables)} | {CUTOFF_FILE: f"{cutoff}\n".encode()}
        for name, content in files.items():
            if (folder / name).exists() and (folder / name).read_bytes() != content:
                raise CommandError(f"{folder / name}: This file would be overwritten. Choose another folder.")
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            (folder / name).write_bytes(content)
    print(f"Wrote {example.title}, cut off at {cutoff}. All its data are simulated. To make its closed report:")
    print(f"  {shlex.join(['trialstats', 'run', str(folder / plan.name), str(folder)])} --view unblinded --out report")
