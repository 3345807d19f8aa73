"""The engine's front door. The command line and the workers both come in here."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from itertools import groupby
from pathlib import Path

from analyses import limits
from analyses.blinding import View
from analyses.code import Code, draw_code
from analyses.display.blocks import Heading
from analyses.drafting.draft import draft_plan
from analyses.drafting.json_schema import plan_schema
from analyses.extract.allocation import check_allocation
from analyses.extract.arms import allocated_arms, is_unequal, true_arms
from analyses.extract.changes import compare_extracts
from analyses.extract.dataset import Dataset
from analyses.extract.reading import FILE_ENDINGS
from analyses.extract.rehearsal import sql_problems
from analyses.extract.sample import Sample
from analyses.extract.views import check as check_extract
from analyses.extract.views import cut
from analyses.outputs.building import Built, adopt, build
from analyses.outputs.registry import KINDS
from analyses.overview.choice import overview_flaws
from analyses.overview.front import front
from analyses.overview.meaning import meaning
from analyses.plan.decoding import decode_plan
from analyses.plan.load import examine, load
from analyses.plan.openness import loosened
from analyses.plan.readership import readership
from analyses.plan.references import uses
from analyses.plan.schema import Plan
from analyses.plan.variables import PARTICIPANTS
from analyses.problems import Fault, Problem
from analyses.report import derived
from analyses.report.queries import query_list
from analyses.results import Results, SectionResult

__all__ = [
    "FILE_ENDINGS",
    "allocated_arms",
    "assemble",
    "build_output",
    "check_allocation",
    "check_extract",
    "check_plan",
    "coding_advice",
    "compare_extracts",
    "cut",
    "decode_plan",
    "derived_files",
    "draft_plan",
    "draw_code",
    "load_plan",
    "loosened",
    "outline",
    "plan_schema",
    "plan_text",
    "query_list",
    "read_plan",
    "readership",
    "run",
    "software",
]

Progress = Callable[[int, int], None]
"""Is told how many outputs are done, and how many there are."""

_SOFTWARE = ("trialstats", "numpy", "scipy", "pandas", "statsmodels", "duckdb")


def load_plan(text: str, file_name: str) -> Plan:
    plan = load(text, file_name, KINDS)
    if flaws := list(overview_flaws(plan)):
        raise plan.source.fault(flaws)
    return plan


def check_plan(text: str, file_name: str) -> list[Problem]:
    """All that can be known without data, in the order of the lines. The SQL is tried on empty tables."""
    try:
        plan, flaws = examine(text, file_name, KINDS)
    except Fault as fault:
        return fault.problems
    problems = plan.source.fault(flaws or list(overview_flaws(plan))).problems + sql_problems(plan)
    return sorted(problems, key=lambda problem: problem.line or 0)


def read_plan(path: Path) -> Plan:
    return load_plan(plan_text(path), path.name)


def plan_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return decode_plan(file.read(limits.PLAN_BYTES + 1), path.name)
    except OSError as error:
        raise Fault([Problem(file=str(path), message=f"The plan cannot be read: {error.strerror}.")]) from None


def run(
    plan: Plan,
    folder: Path,
    view: View,
    cutoff: date | None = None,
    progress: Progress | None = None,
    code: Code | None = None,
) -> Results:
    """Raises `Fault` for a fault in the data. An output that cannot be made says so, and costs no other.

    Only the coded view uses `code`. Without one, it draws a code that is not kept.
    """
    data = cut(plan, folder, view, cutoff, code)
    count = len(plan.entries(view))
    built: list[Built] = []
    for place in range(count):
        if progress:
            progress(place, count)
        built.append(build_output(plan, data, place))
    if progress:
        progress(count, count)
    return assemble(plan, data, built)


def outline(plan: Plan, view: View) -> list[list[int]]:
    """For each output of the view, the places of those that it draws on."""
    entries = plan.entries(view)
    places = {entry.output.id: place for place, entry in enumerate(entries)}
    named = ({use.name for use in uses(entry.output) if use.name.target == "output"} for entry in entries)
    return [sorted(places[name] for name in names if name in places) for names in named]


def build_output(plan: Plan, data: Dataset, place: int, drawn_on: Iterable[Built] = ()) -> Built:
    """The same in any order and any process. Outputs that it draws on are worked out again, unless they are given."""
    for other in drawn_on:
        adopt(other, data)
    entry = data.plan.entries(data.view)[place]
    built = build(entry, data)
    built.result.meaning = meaning(plan, entry.output.id)
    return built


def assemble(plan: Plan, data: Dataset, built: Sequence[Built]) -> Results:
    """From every output of the view, in order."""
    entries = data.plan.entries(data.view)
    sections = [
        SectionResult(number=str(index + 1), title=plan.sections[index].title, outputs=[each.result for _, each in own])
        for index, own in groupby(zip(entries, built, strict=True), key=lambda pair: pair[0].section)
    ]
    results = Results(
        title=plan.trial.title,
        sap_version=plan.trial.sap_version,
        simulated=plan.trial.simulated,
        view=data.view,
        cutoff=data.cutoff,
        participants=len(data.tables[PARTICIPANTS]),
        fingerprint=data.fingerprint(),
        plan_fingerprint=plan.source.fingerprint,
        software=software(),
        conventions=list(dict.fromkeys(convention for each in built for convention in each.conventions)),
        warnings=data.warnings + [each.failure for each in built if each.failure],
        sections=sections,
    )
    arms = [Heading(label=cell.label, colour=cell.colour) for cell in Sample.of(data).cells()]
    return front(plan, results, arms)


def software() -> dict[str, str]:
    return {name: _version(name) for name in _SOFTWARE}


def derived_files(
    plan: Plan, folder: Path, view: View, cutoff: date | None = None, code: Code | None = None
) -> dict[str, str]:
    """The text of a CSV file for each table of the view, by file name."""
    return derived.derived_files(cut(plan, folder, view, cutoff, code))


def coding_advice(plan: Plan, folder: Path | None = None, cutoff: date | None = None) -> list[str]:
    """Why coding would hide nothing. From the plan alone it is open; given an extract too, it is sealed."""
    factors = plan.design.factors
    if not factors:
        return ["The trial has one arm, so there is nothing to code."]
    pointless = "Their sizes show which group is which, so coding is pointless: use the unblinded view."
    arms = true_arms(plan, folder, cutoff, [factor.allocated for factor in factors.values()]) if folder else None
    advice = []
    for name, factor in factors.items():
        if len(set(factor.ratio)) > 1:
            advice.append(f"The arms of '{name}' are allocated {':'.join(map(str, factor.ratio))}. {pointless}")
        elif arms is not None and is_unequal(arms[factor.allocated], plan.arms(name)):
            advice.append(f"The arms of '{name}' seem to be allocated unequally. {pointless}")
    return advice


@cache
def _version(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return "(not installed)"
