"""Making a stored report again from what it was made from, and comparing the two."""

from dataclasses import dataclass

from analyses.blinding import View
from analyses.results import OutputResult, Results
from monitoring.access import rules
from monitoring.audit.topics import Topic
from monitoring.audit.trail import record
from monitoring.reports.models import Run


@dataclass(frozen=True)
class Comparison:
    """Holds no result: whoever runs the server has no right to one."""

    stored_software: dict[str, str]
    software: dict[str, str]
    differences: list[str]


def rerun(run: Run) -> Comparison:
    """Changes nothing but the audit trail. Raises `Altered` or `Fault` if there is nothing to compare."""
    outcome = "could not compare them"
    try:
        stored = run.results()
        fresh = Results.model_validate_json(_analyse(run).model_dump_json())
        comparison = Comparison(stored.software, fresh.software, _differences(stored, fresh))
        outcome = "found a difference" if comparison.differences else "found every number the same"
        return comparison
    finally:
        sentence = f"Reran a stored report from the command line, and {outcome}"
        record(None, run.trial, Topic.RUN, sentence, run, closed=run.is_closed and not rules.is_for_everyone(run))


def _analyse(run: Run) -> Results:
    from analyses import engine

    with run.extract.as_folder(run.allocation) as folder:
        return engine.run(run.plan_version.load(), folder, View(run.view), cutoff=run.extract.cutoff, code=run.code())


def _differences(stored: Results, fresh: Results) -> list[str]:
    before, after = ({output.id: output for output in [*each.front, *each.outputs]} for each in (stored, fresh))
    found = ["The data have another fingerprint."] if stored.fingerprint != fresh.fingerprint else []
    for output_id, output in (before | after).items():
        if difference := _difference(before.get(output_id), after.get(output_id)):
            found.append(f"{f'Output {output.number}' if output.number else 'The first page'}: {difference}")
    return found


def _difference(stored: OutputResult | None, fresh: OutputResult | None) -> str:
    """Compared as JSON, which is exact and in which a value that is not a number equals itself."""
    if stored is None or fresh is None:
        return f"it is only in the {'stored report' if stored else 'rerun'}."
    if stored.model_dump_json(include={"rows"}) != fresh.model_dump_json(include={"rows"}):
        return "its numbers differ."
    if stored.model_dump_json(include={"blocks"}) != fresh.model_dump_json(include={"blocks"}):
        return "its rows of results.csv are the same, but its tables, figures or wording differ."
    return ""
