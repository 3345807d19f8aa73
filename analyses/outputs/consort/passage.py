"""Which rows reach each step, and what became of the others. Every mask is over a whole table."""

import re
from dataclasses import dataclass

import numpy as np

from analyses.blinding import View
from analyses.extract.dataset import Dataset, Mask
from analyses.extract.sample import Sample
from analyses.outputs.consort.steps import SideCount, Step, split_of


@dataclass(frozen=True)
class Portion:
    """Some rows of a table, under the heading that the report gives them."""

    label: str
    table: str
    mask: Mask
    reasons: dict[str, Mask] | None = None
    """Those worth showing, in order. None if the plan asks for none."""

    @property
    def unexplained(self) -> Mask:
        explained: Mask = np.any([np.zeros_like(self.mask), *(self.reasons or {}).values()], axis=0)
        return self.mask & ~explained


@dataclass(frozen=True)
class Passage:
    id: str
    reached: Portion
    sides: dict[str, Portion]
    left_label: str
    left: Portion | None = None
    """None at the first step, and after a step of another table, whose rows cannot be matched to these."""
    ongoing: Portion | None = None
    doubtful: int = 0
    """How many of the ongoing have a reason for leaving."""


def follow(data: Dataset, steps: list[Step], population: str | None) -> list[Passage]:
    passages: list[Passage] = []
    for index, step in enumerate(steps):
        if not _in_view(step, data):
            break
        sample = Sample.of(data, table=step.source)
        continues = bool(passages) and passages[-1].reached.table == step.source
        before = passages[-1].reached.mask if continues else _members(data, population, step.source)
        reached = Portion(step.name, step.source, before & sample.meets(step.where))
        sides = {count.id: _side(data, count, reached) for count in step.counts if _in_view(count, data)}
        early = index <= split_of(steps)
        left_label = step.left_label or ("Excluded" if early else "Did not continue")
        if not continues:
            passages.append(Passage(step.id, reached, sides, left_label))
            continue
        gone = before & ~reached.mask
        waiting = gone & sample.meets(step.ongoing) if step.ongoing else np.zeros_like(gone)
        waiting_label = step.ongoing_label or ("Pending" if early else "Still in follow-up")
        ongoing = Portion(waiting_label, step.source, waiting) if step.ongoing else None
        reasons = _reasons(sample, step.reasons, gone & ~waiting, _expected(sample, step, steps))
        left = Portion(left_label, step.source, gone & ~waiting, reasons)
        stated = _reasons(sample, step.reasons, waiting, []) or {}
        doubtful = sum(int(mask.sum()) for level, mask in stated.items() if not _is_status(level, step, steps))
        passages.append(Passage(step.id, reached, sides, left_label, left, ongoing, doubtful))
    return passages


def _in_view(part: Step | SideCount, data: Dataset) -> bool:
    return part.open or data.view is not View.OPEN


def _members(data: Dataset, population: str | None, table: str) -> Mask:
    mask = np.zeros(len(data.tables[table]), dtype=bool)
    mask[Sample.of(data, population, table).rows] = True
    return mask


def _side(data: Dataset, count: SideCount, reached: Portion) -> Portion:
    sample = Sample.of(data, table=count.table or reached.table)
    present = reached.mask if sample.table == reached.table else reached.mask[sample.owners]
    mask = present & sample.meets(count.where)
    declared = list(sample.variable(count.reasons).levels) if count.reasons else []
    return Portion(count.name, sample.table, mask, _reasons(sample, count.reasons, mask, declared))


def _expected(sample: Sample, step: Step, steps: list[Step]) -> list[str]:
    if step.expected_reasons is not None or not step.reasons:
        return step.expected_reasons or []
    return [level for level in sample.variable(step.reasons).levels if not _is_status(level, step, steps)]


def _is_status(level: str, step: Step, steps: list[Step]) -> bool:
    """Whether a condition picks out this level of the step's reasons, as `ended = 'Completed'` does."""
    literal = re.escape(level.replace("'", "''"))
    picks = re.compile(rf"""(?:^|\b(?i:and|or)\s)\s*"?{re.escape(step.reasons or "")}"?\s*=\s*'{literal}'(?!')""")
    return any(picks.search(sql) for other in steps for sql in (other.where, other.ongoing) if sql)


def _reasons(sample: Sample, column: str | None, among: Mask, expected: list[str]) -> dict[str, Mask] | None:
    """Those expected and any other that occurs: in their declared order, or else the commonest first."""
    if column is None:
        return None
    masks = {level: mask & among for level, mask in sample.levels(column).masks().items()}
    masks |= {level: np.zeros_like(among) for level in expected if level not in masks}
    shown = [level for level, mask in masks.items() if level in expected or mask.any()]
    if not sample.variable(column).levels:
        shown.sort(key=lambda level: -int(masks[level].sum()))
    return {level: masks[level] for level in shown}
