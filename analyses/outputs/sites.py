"""Sites, as outputs that count by site name them."""

from typing import NamedTuple

from analyses.extract.dataset import Mask
from analyses.extract.sample import Levels
from analyses.plan.schema import Plan
from analyses.plan.variables import PARTICIPANTS, Address


class Site(NamedTuple):
    column: str
    level: str
    """Empty for those whose site is missing."""

    @property
    def label(self) -> str:
        return self.level or "Not recorded"

    @property
    def subgroup(self) -> str:
        return f"{self.column}={self.level}"


def site_masks(column: str, levels: Levels) -> dict[Site, Mask]:
    """Every row is in exactly one."""
    masks = {Site(column, label): mask for label, mask in levels.masks().items()}
    unknown = levels.codes < 0
    return masks | {Site(column, ""): unknown} if unknown.any() else masks


def site_heading(plan: Plan) -> str:
    label = plan.catalogue.variables[Address(PARTICIPANTS, plan.design.site or "")].label
    return label[:1].upper() + label[1:]
