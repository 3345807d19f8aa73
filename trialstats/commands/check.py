"""`trialstats check`: every problem in a plan, and in an extract, with no report."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from analyses.blinding import Access, View
from analyses.problems import Change, Fault, Problem
from trialstats.commands import CommandError
from trialstats.commands.inputs import add_cutoff, cutoff_of, faults_reported, start_sandbox, writing_to
from trialstats.commands.progress import Progress

if TYPE_CHECKING:
    from analyses.plan.schema import Plan


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("plan", type=Path, metavar="PLAN", help="the plan file")
    parser.add_argument(
        "extract", type=Path, nargs="?", metavar="EXTRACT_FOLDER", help="the folder of the plan's tables, or a zip"
    )
    parser.add_argument(
        "--view",
        choices=[view.value for view in View],
        default=View.OPEN.value,
        help="which data may be checked (default: %(default)s)",
    )
    add_cutoff(parser)
    parser.add_argument("--queries", type=Path, metavar="FILE", help="write every row at fault to this CSV file")
    parser.add_argument("--previous", type=Path, metavar="FOLDER", help="an earlier extract to compare with")


def main(options: Namespace) -> None:
    _check_arguments(options)
    cutoff = cutoff_of(options) if options.extract else None
    start_sandbox()
    from analyses import engine

    with faults_reported():
        text = engine.plan_text(options.plan)
    with Progress("Checking the plan"):
        problems, notes = engine.check_plan(text, options.plan.name), []
    if options.extract:
        try:
            plan = engine.load_plan(text, options.plan.name)
        except Fault:
            notes.append("The extract is not checked until the plan is mended.")
        else:
            told = set(map(str, problems))
            found, notes = _check_extract(plan, options, cutoff)
            problems += [problem for problem in found if str(problem) not in told]
    for line in [*map(_line, sorted(problems, key=lambda problem: not problem.blocks)), *notes]:
        print(line)
    if options.queries:
        _write_queries(options.queries, engine.query_list(problems), problems)
    if any(problem.blocks for problem in problems):
        raise CommandError(_summary(problems, options))
    print(_summary(problems, options))


def _check_arguments(options: Namespace) -> None:
    if not options.extract and (options.previous or options.queries):
        raise CommandError("--previous and --queries need an EXTRACT_FOLDER.")
    if options.previous and not options.previous.exists():
        raise CommandError(f"{options.previous}: There is no such folder.")
    if (queries := options.queries) and queries.is_file():
        with writing_to(queries, "The query list"):
            with queries.open(encoding="utf-8-sig", errors="replace") as file:
                start = file.read(len("severity,"))
            if start and start != "severity,":
                raise CommandError(f"{queries}: This file is not a query list, and would be lost. Choose another.")
            # If this check fails, an earlier list, perhaps unblinded, must not be mistaken for its own.
            queries.unlink()


def _check_extract(plan: "Plan", options: Namespace, cutoff: date | None) -> tuple[list[Problem], list[str]]:
    from analyses import engine

    ceiling = View(options.view).ceiling
    with Progress("Checking the extract"):
        checked = engine.check_extract(plan, options.extract, cutoff, ceiling)
    notes = list(_unchecked(plan, ceiling, cutoff, checked.problems))
    if not options.previous:
        return checked.problems, notes
    with Progress("Comparing with the earlier extract"):
        changes = engine.compare_extracts(plan, options.previous, options.extract, cutoff, ceiling)
    same = [] if changes else [f"Nothing that this view holds has changed since {options.previous}, but for blanks."]
    return [*checked.problems, *changes], same + notes


def _unchecked(plan: "Plan", ceiling: Access, cutoff: date | None, problems: list[Problem]) -> Iterator[str]:
    held = {*plan.catalogue.tables.values(), *(each.access for each in plan.catalogue.variables.values())}
    if beyond := [access for access in Access if access in held and not ceiling.covers(access)]:
        yield f"Not checked: {' and '.join(beyond)} data, and the rules that read them. --view unblinded checks all."
    if cutoff is None:
        yield "Not checked: dates after the cut-off, since none was given."
    if any(problem.blocks for problem in problems):
        yield "Not checked: derived columns and rules that depend on what has an error."


def _line(problem: Problem) -> str:
    word = "Change" if isinstance(problem, Change) else "Error" if problem.blocks else "Warning"
    return f"{word}{'' if problem.access is Access.OPEN else f' ({problem.access})'}: {problem}"


def _write_queries(path: Path, text: str, problems: Sequence[Problem]) -> None:
    with writing_to(path, "The query list"):
        path.parent.mkdir(parents=True, exist_ok=True)
        # Without the byte-order mark, Excel misreads accents.
        path.write_text(text, encoding="utf-8-sig", newline="")
    is_open = all(problem.access is Access.OPEN for problem in problems)
    print(f"Wrote the query list to {path}.{'' if is_open else ' It holds restricted data: it could unblind.'}")


def _summary(problems: Sequence[Problem], options: Namespace) -> str:
    errors = sum(problem.blocks for problem in problems)
    warnings = sum(not isinstance(problem, Change) for problem in problems) - errors
    counts = [f"{n or 'no'} {word}{'' if n == 1 else 's'}" for n, word in ((errors, "error"), (warnings, "warning"))]
    return f"Found {' and '.join(counts)}{f' in the {options.view} view' if options.extract else ' in the plan'}."
