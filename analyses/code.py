"""The key to the coded view: which arm each of Group A, Group B and so on stands for."""

import secrets
from collections.abc import Iterator
from itertools import count, permutations
from string import ascii_uppercase
from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, model_validator

from analyses.blinding import Access
from analyses.plan.schema import Plan
from analyses.plan.variables import PARTICIPANTS
from analyses.problems import Fault, Problem


class CodedArm(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    group: str
    """What the coded report calls it."""
    arm: str
    """Its label when the key was drawn."""
    values: list[str] = []
    """What stands for it in the extract."""


class CodedFactor(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    factor: str
    column: str = ""
    """The header of its allocation in the extract."""
    arms: list[CodedArm]


class Code(BaseModel):
    """It names each arm in full, so it holds whatever order a later plan gives them."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    format: Literal[1] = 1
    factors: list[CodedFactor]

    @model_validator(mode="after")
    def _in_order_of_groups(self) -> Self:
        """A key written by hand could otherwise put the reference first, or name a group after its arm."""
        groups = [arm.group for factor in self.factors for arm in factor.arms]
        if groups != [label for label, _ in zip(group_labels(), groups, strict=False)]:
            raise ValueError("The groups must be Group A, Group B and so on, in that order.")
        return self

    def meanings(self) -> list[tuple[str, str]]:
        """Each group and its arm. Levels that two factors share are told apart by the factor's name."""
        labels = [each.arm for factor in self.factors for each in factor.arms]
        return [
            (each.group, f"{factor.factor}: {each.arm}" if labels.count(each.arm) > 1 else each.arm)
            for factor in self.factors
            for each in factor.arms
        ]

    def groups(self, plan: Plan) -> dict[str, dict[str, str]]:
        """For each of the plan's factors, each arm's group, in the order of the groups. Raises `Fault` on a misfit."""
        names = list(plan.design.factors)
        fits = []
        for order in permutations(self.factors) if len(names) == len(self.factors) else ():
            pairs = dict(zip(names, order, strict=True))
            groups = {name: _groups(plan, name, coded) for name, coded in pairs.items()}
            if all(groups.values()):
                same_columns = sum(coded.column == _column(plan, name) for name, coded in pairs.items())
                same_names = sum(coded.factor == name for name, coded in pairs.items())
                in_order = sorted(names, key=lambda name: self.factors.index(pairs[name]))
                fits.append(((same_columns, same_names), {name: groups[name] for name in in_order}))
        best = [groups for likeness, groups in fits if likeness == max(likeness for likeness, _ in fits)]
        if len(best) != 1:
            message = (
                "The key to the code does not fit this plan's arms. An amendment may reorder the arms, and change "
                "their labels or their values in the extract, but not both at once. It may not add, drop or swap any."
            )
            raise Fault([Problem(file=plan.source.file_name, place="design", message=message, access=Access.CLOSED)])
        return best[0]


def draw_code(plan: Plan) -> Code:
    labels, factors = group_labels(), []
    for name in plan.design.factors:
        values = _values(plan, name)
        shuffled = secrets.SystemRandom().sample(list(values), len(values))
        arms = [CodedArm(group=next(labels), arm=arm, values=values[arm]) for arm in shuffled]
        factors.append(CodedFactor(factor=name, column=_column(plan, name), arms=arms))
    return Code(factors=factors)


def group_labels() -> Iterator[str]:
    for laps in count(1):
        yield from (f"Group {letter * laps}" for letter in ascii_uppercase)


def _groups(plan: Plan, factor: str, coded: CodedFactor) -> dict[str, str]:
    """Empty unless the arms match one to one. If labels and values point different ways, neither is trusted."""
    values, groups = _values(plan, factor), {}
    for each in coded.arms:
        found = [arm for arm, own in values.items() if arm == each.arm or set(own) & set(each.values)]
        if len(found) != 1:
            return {}
        groups[found[0]] = each.group
    return groups if len(groups) == len(values) == len(coded.arms) else {}


def _values(plan: Plan, factor: str) -> dict[str, list[str]]:
    table = plan.tables[PARTICIPANTS]
    levels = (table.columns | table.derive)[plan.design.factors[factor].allocated].levels
    return {arm: [value for value, label in levels.items() if label == arm] for arm in plan.arms(factor)}


def _column(plan: Plan, factor: str) -> str:
    name = plan.design.factors[factor].allocated
    column = plan.tables[PARTICIPANTS].columns.get(name)
    return str(column.source if column and column.source else name)
