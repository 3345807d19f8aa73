"""Counts the flow for one group: everyone, an arm or a site."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from analyses.extract.dataset import Dataset, Mask
from analyses.extract.sample import Group, Sample
from analyses.outputs.consort.passage import Passage, Portion
from analyses.outputs.sites import Site, site_masks
from analyses.plan.variables import PARTICIPANTS

Scope = dict[str, Mask]
"""A group's rows in each table where they can be told."""

NO_REASON = "No reason recorded"


@dataclass(frozen=True)
class Count:
    """One number of the flow. Every group has the same counts in the same order, with None where it has no number."""

    role: Literal["step", "left", "ongoing", "side"]
    id: str
    label: str
    n: int | None
    reasons: dict[str, int | None] = field(default_factory=dict)
    unexplained: int | None = None
    notable: bool = True
    """False for a way out that no one took and for which the plan gives no reasons."""
    has_unexplained: bool = False
    """Whether anyone, in any group, lacks a reason."""
    is_part: bool = False
    """Whether a side count is of some of its step's own rows, and not of another table's."""

    @property
    def breakdown(self) -> list[tuple[str, int | None]]:
        return [*self.reasons.items(), *([(NO_REASON, self.unexplained)] if self.has_unexplained else [])]


def tally(passages: list[Passage], scope: Scope, start: int = 0) -> list[Count]:
    """Each step's ways out, then the step, then its side counts. The group has no numbers before step `start`."""
    counts: list[Count] = []
    for index, passage in enumerate(passages):
        if index:
            counts += _exits(passages[index - 1], passage, scope if index > start else {})
        here = scope if index >= start else {}
        counts.append(_count("step", passage.id, passage.reached, here))
        for name, side in passage.sides.items():
            counts.append(replace(_count("side", name, side, here), is_part=side.table == passage.reached.table))
    return counts


def everyone(data: Dataset) -> Scope:
    return {name: np.ones(len(frame), dtype=bool) for name, frame in data.tables.items()}


def arm_scope(sample: Sample, group: Group) -> Scope:
    members = np.zeros(len(sample.data.tables[PARTICIPANTS]), dtype=bool)
    members[sample.rows[group.mask]] = True
    return {table: members[owners] for table, owners in sample.data.owners.items()}


def site_scopes(data: Dataset, passages: list[Passage]) -> dict[Site, Scope]:
    """A table without participants has sites if it has a column of the same name as theirs."""
    column = data.plan.design.site
    if column is None or Sample.of(data).sites() is None:
        return {}
    masks = {}
    counted = [portion.table for passage in passages for portion in (passage.reached, *passage.sides.values())]
    for table in dict.fromkeys([PARTICIPANTS, *counted]):
        sample = Sample.of(data, table=table)
        if levels := sample.sites() or (sample.levels(column) if column in data.tables[table] else None):
            masks[table] = site_masks(column, levels)
    sites = sorted(dict.fromkeys(site for found in masks.values() for site in found), key=lambda site: not site.level)
    nobody = {table: np.zeros(len(data.tables[table]), dtype=bool) for table in masks}
    return {site: {table: found.get(site, nobody[table]) for table, found in masks.items()} for site in sites}


def _exits(before: Passage, passage: Passage, scope: Scope) -> Iterator[Count]:
    if passage.left:
        yield _count("left", passage.id, passage.left, scope)
    else:
        earlier, later = (_size(each.reached.mask, scope.get(each.reached.table)) for each in (before, passage))
        lost = None if earlier is None or later is None or earlier < later else earlier - later
        notable = bool(before.reached.mask.sum() > passage.reached.mask.sum())
        yield Count("left", passage.id, passage.left_label, lost, notable=notable)
    if passage.ongoing:
        yield _count("ongoing", passage.id, passage.ongoing, scope)


def _count(role: Literal["step", "left", "ongoing", "side"], name: str, portion: Portion, scope: Scope) -> Count:
    within = scope.get(portion.table)
    n = _size(portion.mask, within)
    if portion.reasons is None:
        return Count(role, name, portion.label, n, notable=role != "left" or bool(portion.mask.any()))
    reasons = {level: _size(mask, within) for level, mask in portion.reasons.items()}
    rest = portion.unexplained
    return Count(role, name, portion.label, n, reasons, _size(rest, within), has_unexplained=bool(rest.any()))


def _size(mask: Mask, within: Mask | None) -> int | None:
    return None if within is None else int(np.count_nonzero(mask & within))
