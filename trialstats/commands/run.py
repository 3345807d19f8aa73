"""`trialstats run`: a plan and an extract in, a report out."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path
from tempfile import TemporaryDirectory

from analyses.blinding import View
from analyses.problems import suggestion
from analyses.report.formats import FORMATS
from analyses.results import Results
from trialstats.commands import CommandError
from trialstats.commands.inputs import add_inputs, cutoff_of, faults_reported, start_sandbox, writing_to
from trialstats.commands.key import prepare_view
from trialstats.commands.progress import Progress

RESULTS = "results.csv"
FILES = {"csv": RESULTS, "html": "report.html", "pdf": "report.pdf", "docx": "report.docx"}
ALWAYS = ("csv", "html")


def add_arguments(parser: ArgumentParser) -> None:
    add_inputs(parser)
    parser.add_argument("--out", type=Path, required=True, metavar="FOLDER", help="where the report's files go")
    parser.add_argument(
        "--format",
        type=_formats,
        default="html",
        help="any of html, pdf and docx, with commas between; results.csv and report.html are always written",
    )


def main(options: Namespace) -> None:
    out: Path = options.out
    with writing_to(out, "The report"):
        _remove_earlier_report(out, options.extract)
        out.mkdir(parents=True, exist_ok=True)
        drafts = TemporaryDirectory(dir=out, prefix=".trialstats-")
    with drafts as folder:
        results = _analyse(options)
        endings = [ending for ending in FILES if ending in (*ALWAYS, *options.format)]
        with Progress("Writing the report"):
            contents = {FILES[ending]: FORMATS[ending].render(results) for ending in endings}
        with writing_to(out, "The report"):
            _publish(contents, Path(folder), out)
    for warning in results.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    kind = f"closed ({results.view})" if results.view.is_closed else results.view
    print(f"Wrote the {kind} report on {results.participants:,} participants:")
    for name in contents:
        print(f"  {out / name}")


def _analyse(options: Namespace) -> Results:
    cutoff = cutoff_of(options)
    start_sandbox()
    # Imported late, so that help and mistakes in the arguments do not wait for pandas.
    from analyses import engine

    with faults_reported():
        with Progress("Reading the plan"):
            plan = engine.read_plan(options.plan)
        code = prepare_view(options, plan, cutoff)
        with Progress("Reading the extract") as progress:

            def count(done: int, total: int) -> None:
                progress.stage = f"Making output {min(done + 1, total)} of {total}"

            return engine.run(plan, options.extract, View(options.view), cutoff=cutoff, progress=count, code=code)


def _remove_earlier_report(out: Path, extract: Path) -> None:
    """If this run fails, an earlier one's files, perhaps unblinded, must not be mistaken for its own."""
    results = out / RESULTS
    if results.is_file() and out.resolve() == extract.resolve():
        with results.open("rb") as file:
            if not file.readline().startswith(b"output,variable,"):
                raise CommandError(f"{results}: This file of the extract would be overwritten. Choose another --out.")
    for name in FILES.values():
        (out / name).unlink(missing_ok=True)


def _publish(contents: dict[str, bytes], drafts: Path, out: Path) -> None:
    """No file takes its place until all are whole."""
    for name, content in contents.items():
        (drafts / name).write_bytes(content)
    for name in contents:
        (drafts / name).replace(out / name)


def _formats(text: str) -> list[str]:
    names = [name.strip().lower() for name in text.split(",")]
    for name in names:
        if name not in FILES:
            raise ArgumentTypeError(f"There is no format '{name}'.{suggestion(name, FILES)}")
    return names
