"""The arguments of the commands that take a plan and an extract."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path

from analyses.blinding import View
from analyses.problems import Fault
from trialstats.commands import CommandError

CUTOFF_FILE = "cutoff.txt"


def add_inputs(parser: ArgumentParser) -> None:
    parser.add_argument("plan", type=Path, metavar="PLAN", help="the plan file")
    parser.add_argument(
        "extract", type=Path, metavar="EXTRACT_FOLDER", help="the folder of the plan's tables, or a zip"
    )
    parser.add_argument(
        "--view",
        choices=[view.value for view in View],
        default=View.OPEN.value,
        help="which data may be used (default: %(default)s)",
    )
    parser.add_argument(
        "--key",
        type=Path,
        metavar="FILE",
        help="the coded view's key, which is drawn if there is no such file (default: a new code that is not kept)",
    )
    add_cutoff(parser)


def add_cutoff(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--cutoff",
        type=iso_date,
        metavar="DATE",
        help=f"the data cut-off, as YYYY-MM-DD (default: the one in the extract's {CUTOFF_FILE}, if it has one)",
    )


def start_sandbox() -> None:
    """Called before the engine is imported, so that the two get ready at the same time."""
    from analyses.extract import sandbox

    sandbox.start()


def require_extract(path: Path) -> None:
    if path.is_file() and path.suffix.lower() != ".zip":
        raise CommandError(f"{path}: This is a file. Give the folder that holds it, or a zip.")
    if not (path.is_file() or path.is_dir()):
        raise CommandError(f"{path}: There is no such folder.")


def cutoff_of(options: Namespace) -> date | None:
    require_extract(options.extract)
    is_zip = options.extract.is_file()
    given: date | None = options.cutoff
    path = options.extract / CUTOFF_FILE
    if given or not (is_zip or path.is_file()):
        return given
    try:
        content = _zipped_cutoff(options.extract) if is_zip else path.read_bytes()
        return None if content is None else date.fromisoformat(content.decode("utf-8-sig").strip())
    except (OSError, ValueError):
        raise CommandError(f"{path}: This must hold only the data cut-off, as YYYY-MM-DD.") from None


def _zipped_cutoff(archive: Path) -> bytes | None:
    from analyses.extract.files import zipped_cutoff

    with faults_reported():
        return zipped_cutoff(archive)


def iso_date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"'{text}' is not a date written as YYYY-MM-DD.") from None


@contextmanager
def faults_reported() -> Iterator[None]:
    try:
        yield
    except Fault as fault:
        raise CommandError(fault) from None


@contextmanager
def writing_to(out: Path, what: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise CommandError(f"{out}: {what} cannot be written here. {error.strerror}.") from None
