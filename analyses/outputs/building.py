"""Works out one output of a plan."""

import traceback
from dataclasses import dataclass
from pathlib import PurePath

from analyses.display.blocks import Paragraph
from analyses.extract.dataset import Dataset
from analyses.extract.sample import Sample
from analyses.outputs.kind import Kind
from analyses.outputs.making import making
from analyses.outputs.sheet import Key, Sheet
from analyses.plan.schema import Entry, Output
from analyses.plan.variables import PARTICIPANTS
from analyses.plan.withholding import Withheld
from analyses.results import OutputResult


@dataclass(frozen=True)
class Built:
    result: OutputResult
    conventions: list[str]
    sheet: Sheet
    """What other outputs draw on."""
    failure: str = ""


def sheet_of(output: str, data: Dataset) -> Sheet:
    """Worked out once, however many outputs draw on it."""

    def make() -> Sheet:
        kind, sheet = data.plan.output(output), Sheet()
        if isinstance(kind, Withheld):
            sheet.record(Key(), withheld=kind.reason)
            sheet.show(Paragraph(text=kind.reason, caution=True))
        else:
            assert isinstance(kind, Kind)
            kind.build(data, sheet)
        if remarks := data.remarks.get(output):
            sheet.record(Key(), remark=" ".join(remarks))
            sheet.blocks[:0] = [Paragraph(text=remark, caution=True) for remark in remarks]
        return sheet

    return data.kept(("sheet", output), make)


def adopt(built: Built, data: Dataset) -> None:
    """Saves working out again an output that another process built from the same data."""
    if not built.failure:
        data.kept(("sheet", built.result.id), lambda: built.sheet)


def build(entry: Entry, data: Dataset) -> Built:
    """A defect in one output must not cost a committee the rest of its report, so it is shown in that one's place."""
    kind = entry.output
    failure = ""
    try:
        sheet = sheet_of(kind.id, data)
        made = making(kind, sheet.findings, data)
    except Exception as error:
        failure = f"Output {entry.number} could not be made, through a fault in trialstats ({_place(error)})."
        sheet = Sheet(blocks=[Paragraph(text=failure, caution=True)])
        made = []
    result = OutputResult(
        id=kind.id,
        number=entry.number,
        kind=kind.kind,
        title=kind.title or kind.default_title(data.plan),
        population=_population(kind.population, data) if _has_population(kind, data) else "",
        sap_section=kind.sap_section,
        prespecified=kind.prespecified,
        notes=kind.notes,
        withheld=kind.reason if isinstance(kind, Withheld) else "",
        rows=list(sheet.rows.values()),
        blocks=sheet.blocks,
        findings=sheet.findings,
        making=made,
    )
    return Built(result, sheet.conventions, sheet, failure)


def _place(error: Exception) -> str:
    """An exception's own message may quote the data."""
    frames = traceback.extract_tb(error.__traceback__)
    ours = [frame for frame in frames if "analyses" in PurePath(frame.filename).parts][-1]
    return f"{type(error).__name__} at {PurePath(ours.filename).name}:{ours.lineno}"


def _has_population(output: Output, data: Dataset) -> bool:
    """The rows of a table with no `id` are no participant's."""
    table = getattr(output, "table", None) or PARTICIPANTS
    return isinstance(output, Kind) and output.has_population and table in data.owners


def _population(name: str | None, data: Dataset) -> str:
    sample = Sample.of(data, name)
    label = (data.plan.populations[name].label or name) if name else "All participants"
    text = f"{label} (n = {len(sample):,})"
    if not sample.factors:
        return text
    armless = len(sample) - sum(group.size for group in sample.cells())
    aside = f". {armless:,} who received none of the treatments count in the overall figures only" if armless else ""
    return f"{text}, as {sample.arm}{aside}"
