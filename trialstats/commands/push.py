"""`trialstats push`: upload an extract to a server, run its reports and wait for them."""

import os
import re
import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path
from tempfile import mkstemp
from typing import NoReturn

from analyses import limits
from analyses.blinding import View
from trialstats.client import Client, Json, Refused, Unanswered
from trialstats.commands import CommandError
from trialstats.commands.inputs import CUTOFF_FILE, add_cutoff, cutoff_of, writing_to
from trialstats.commands.progress import Progress

TOKEN_VARIABLE = "TRIALSTATS_TOKEN"
RUN_FAILED, FAULT, NOT_ALLOWED, NO_ANSWER, HELD = range(1, 6)
LONGEST_PAUSE = 5.0
MOST_LOST_POLLS = 12


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("extract", type=Path, nargs="+", metavar="EXTRACT", help="a folder, a zip, or data files")
    parser.add_argument("--server", required=True, metavar="ADDRESS", help="such as https://trials.example.org")
    parser.add_argument(
        "--token-file", type=Path, metavar="FILE", help=f"holds the token (default: the one in {TOKEN_VARIABLE})"
    )
    add_cutoff(parser)
    parser.add_argument(
        "--accept",
        choices=["safe", "always", "never"],
        default="safe",
        help="safe holds back an extract with a warning that it could unblind (default: %(default)s)",
    )
    parser.add_argument(
        "--run",
        action="append",
        default=[],
        choices=[view.value for view in View],
        help="run the report in this view, and wait for it; may be repeated",
    )
    parser.add_argument("--out", type=Path, metavar="FOLDER", help="where to write each run's VIEW-results.csv")
    parser.add_argument(
        "--timeout", type=float, default=120, metavar="MINUTES", help="how long to wait for each run (default: 120)"
    )


def main(options: Namespace) -> None:
    _check_arguments(options)
    if options.out:
        _clear_results(options.out)
    client, cutoff = Client(options.server, _token(options.token_file)), _cutoff(options)
    try:
        trial = client.get("trial")
        _check_trial(trial, options.run)
        files = _files(options.extract, trial["file_endings"])
        if options.token_file and options.token_file.resolve() in map(Path.resolve, files):
            raise CommandError("--token-file: It would be uploaded with the extract. Keep it somewhere else.")
        extract = _upload(client, trial, files, cutoff)
        _accept(client, extract, options.accept)
        finished = [_run(client, extract, view, options) for view in dict.fromkeys(options.run)]
    except Refused as refusal:
        _tell_findings(refusal.findings)
        status = FAULT if refusal.status in (400, 422) else NOT_ALLOWED if refusal.status < 500 else NO_ANSWER
        _stop(status, str(refusal))
    except Unanswered as error:
        _stop(NO_ANSWER, str(error))
    if not all(finished):
        raise SystemExit(RUN_FAILED)


def _check_arguments(options: Namespace) -> None:
    for path in options.extract:
        if not path.exists():
            raise CommandError(f"{path}: There is no such file or folder.")
        if len(options.extract) > 1 and path.is_dir():
            raise CommandError(f"{path}: Give one folder, or else only files.")
    if options.out and not options.run:
        raise CommandError("--out needs --run.")
    if options.run and options.accept == "never":
        raise CommandError("--run needs an accepted extract, so it cannot go with --accept never.")
    if not options.timeout > 0:
        raise CommandError("--timeout must be more than 0.")


def _clear_results(out: Path) -> None:
    """If this push fails, an earlier one's results must not be taken for its own."""
    with writing_to(out, "The results"):
        out.mkdir(parents=True, exist_ok=True)
        for view in View:
            (out / f"{view}-results.csv").unlink(missing_ok=True)


def _token(path: Path | None) -> str:
    """No message quotes it, nor the file's name, in case the token was given for that."""
    try:
        text = path.read_text(encoding="utf-8-sig", errors="replace") if path else os.environ.get(TOKEN_VARIABLE, "")
    except OSError as error:
        raise CommandError(f"--token-file: The file cannot be read. {error.strerror}.") from None
    if not path and not text:
        raise CommandError(f"Make a token on the trial's Tokens page. Put it in {TOKEN_VARIABLE}, or use --token-file.")
    if not re.fullmatch(r"trialstats_[0-9a-f]{64}", token := text.strip()):
        raise CommandError(
            f"{'--token-file' if path else TOKEN_VARIABLE}: This must hold one whole token, and no more."
        )
    return token


def _cutoff(options: Namespace) -> str:
    [first, *others], cutoff = options.extract, options.cutoff
    if not cutoff and not others and (first.is_dir() or first.suffix.lower() == ".zip"):
        cutoff = cutoff_of(Namespace(extract=first, cutoff=None))
    elif not cutoff and (named := [path for path in options.extract if path.name == CUTOFF_FILE]):
        cutoff = cutoff_of(Namespace(extract=named[0].parent, cutoff=None))
    if not cutoff:
        raise CommandError(f"Give the data cut-off with --cutoff, or in the extract's {CUTOFF_FILE}.")
    return str(cutoff)


def _check_trial(trial: Json, views: Sequence[str]) -> None:
    """Before the upload, since an accepted extract is kept for good."""
    if not {"name", "plan_version", "views", "file_endings"} <= set(trial):
        raise Unanswered("The answer is not from the trialstats API. Check the address.")
    if trial["plan_version"] is None:
        _stop(NOT_ALLOWED, "The trial has no plan. Upload one in the browser first.")
    if beyond := [view for view in views if view not in trial["views"]]:
        _stop(NOT_ALLOWED, f"This token cannot run the {beyond[0]} view. It can run: {', '.join(trial['views'])}.")


def _files(given: Sequence[Path], endings: Sequence[str]) -> list[Path]:
    files = [path for path in given if path.name != CUTOFF_FILE]
    if given[0].is_dir():
        try:
            found = sorted(path for path in given[0].iterdir() if not path.name.startswith((".", "~$")))
        except OSError as error:
            raise CommandError(f"{given[0]}: The folder cannot be read. {error.strerror}.") from None
        found = [path for path in found if path.name != CUTOFF_FILE]
        files = [path for path in found if path.is_file() and path.suffix.lower() in endings]
        if left_out := [path.name + "/" * path.is_dir() for path in found if path not in files]:
            _say(f"Left out, as not data files: {', '.join(left_out)}")
        for path in files:
            if not path.resolve().is_relative_to(given[0].resolve()):
                raise CommandError(f"{path}: This is a link to a file outside the extract's folder. Copy the file in.")
    if not files:
        raise CommandError(f"{given[0]}: There is no data file here. Zip an extract that has folders within it.")
    if sum(path.stat().st_size for path in files) > limits.EXTRACT_BYTES:
        raise CommandError(f"The extract is larger than {limits.in_words(limits.EXTRACT_BYTES)}, which is the limit.")
    return files


def _upload(client: Client, trial: Json, files: Sequence[Path], cutoff: str) -> Json:
    _say(f"Uploading to {trial['name']}, with data to {cutoff}: {', '.join(path.name for path in files)}")
    with Progress("Uploading") as progress:

        def sending(sent: int, size: int) -> None:
            progress.stage = f"Sent {sent // limits.MB} of {size // limits.MB} MB" if sent < size else "Being checked"

        extract = client.upload(files, cutoff, sending)
    for table in extract["tables"]:
        _say(f"Read {table['name']} from {table['file']}: {table['rows']:,} row{'s' * (table['rows'] != 1)}")
    _tell_findings(extract["findings"])
    for change in extract["changes"]:
        _tell("Change", change)
    return extract


def _accept(client: Client, extract: Json, when: str) -> None:
    page = client.address + extract["page"]
    if when == "never":
        _say(f"The extract waits for you to accept or discard it: {page}")
    elif when == "safe" and any(finding["unblinds"] for finding in extract["findings"]):
        _stop(HELD, f"The extract could unblind, so it waits for you to accept or discard it: {page}")
    else:
        number = client.post(f"extracts/{extract['id']}/accept")["number"]
        _say(f"Accepted as extract {number}: {page}")


def _run(client: Client, extract: Json, view: str, options: Namespace) -> bool:
    run = client.post("runs", extract=extract["id"], view=view)
    _say(f"Running the {view} view: {client.address}{run['page']}")
    with Progress("Starting") as progress:
        run = _awaited(client, run, options.timeout, progress)
    if run["status"] != "finished":
        _tell_findings(run["findings"])
        why = "" if run["findings"] else f" {_plain(run['reason']) or 'There is no reason that this token may read.'}"
        ending = "was cancelled." if run["status"] == "cancelled" else f"failed.{why}"
        print(f"The {view} run {ending}", file=sys.stderr)
        return False
    _say(f"The {view} run finished. Its report is a draft until it is released in the browser.")
    if options.out:
        _save(client.download(f"runs/{run['id']}/results.csv"), options.out / f"{view}-results.csv")
    return True


def _awaited(client: Client, run: Json, minutes: float, progress: Progress) -> Json:
    """A run outlasts a restart of the server, so a few lost polls are borne."""
    deadline, pause, lost = time.monotonic() + 60 * minutes, 0.2, 0
    while run["status"] in ("queued", "running"):
        if time.monotonic() > deadline:
            raise Unanswered(f"The run has not ended after {minutes:g} minutes. It carries on at the server.")
        progress.stage = _plain(run["progress"])
        time.sleep(pause := min(1.25 * pause, LONGEST_PAUSE))
        try:
            run, lost = client.get(f"runs/{run['id']}"), 0
        except Unanswered:
            if (lost := lost + 1) > MOST_LOST_POLLS:
                raise
            pause = LONGEST_PAUSE
    return run


def _save(content: bytes, path: Path) -> None:
    """Whole or not at all, and readable by its owner alone."""
    with writing_to(path, "The results"):
        descriptor, name = mkstemp(dir=path.parent, prefix=".")
        try:
            with os.fdopen(descriptor, "wb") as file:
                file.write(content)
            Path(name).replace(path)
        finally:
            Path(name).unlink(missing_ok=True)
    _say(f"Wrote {path}")


def _tell_findings(findings: Sequence[Json]) -> None:
    for finding in sorted(findings, key=lambda finding: finding["severity"] != "error"):
        _tell(finding["severity"].capitalize(), finding)


def _tell(word: str, finding: Json) -> None:
    access = "" if finding["access"] == "open" else f" ({finding['access']})"
    where = ", ".join(filter(None, [finding["file"], finding["place"]]))
    _say(": ".join(filter(None, [word + access, where, finding["message"]])))


def _say(text: str) -> None:
    print(_plain(text), flush=True)


def _stop(status: int, message: str) -> NoReturn:
    print(_plain(message), file=sys.stderr)
    raise SystemExit(status)


def _plain(text: str) -> str:
    """Findings quote the data, which must not steer a terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)
