"""Decides, from the plan alone, which outputs and parts of outputs a view without sealed data can show."""

from dataclasses import dataclass, field
from typing import Any

from pydantic import BaseModel

from analyses.blinding import Access, View
from analyses.plan.openness import needs
from analyses.plan.references import Keep, Reference, Use, uses
from analyses.plan.schema import Output, Plan
from analyses.plan.variables import PARTICIPANTS

_NEEDS_ARMS = "needs to know which arm is which"


class Withheld(Output):
    """Stands in the place of an output that the view cannot show."""

    reason: str


class _Unavailable(Exception):
    """Says why, in words that follow "it"."""


def is_sealed(plan: Plan, value: object) -> bool:
    """Whether a part of the plan uses a sealed column or table."""
    return any(access is Access.SEALED for use in uses(value) for _, access in needs(plan, use))


@dataclass
class Withholding:
    plan: Plan
    view: View
    comparisons: dict[str, list[str]]
    """What takes the place of each declared comparison that the view does not keep."""
    left_out: dict[str, list[str]] = field(default_factory=dict)
    """For each output that is shown, the names of its parts that are not."""
    _outputs: dict[str, Output] = field(default_factory=dict)

    def output(self, name: str) -> Output:
        """The output as the view has it: whole, trimmed or `Withheld`."""
        if name not in self._outputs:
            whole = self.plan.output(name)
            try:
                if whole.needs_reference and self.view is View.CODED:
                    raise _Unavailable(_NEEDS_ARMS)
                for use in whole.implied_uses():
                    self._require(use)
                left_out: list[str] = []
                self._outputs[name] = self._kept(whole, PARTICIPANTS, left_out)
                self.left_out[name] = list(dict.fromkeys(left_out))
            except _Unavailable as why:
                shared = {key: getattr(whole, key) for key in ("id", "kind", "sap_section", "prespecified")}
                title = whole.title or whole.default_title(self.plan)
                reason = f"Withheld from the {self.view} report, because it {why}."
                self._outputs[name] = Withheld(**shared, title=title, reason=reason)
        return self._outputs[name]

    def _kept(self, value: Any, table: str, left_out: list[str]) -> Any:
        if isinstance(value, BaseModel):
            return self._part(value, getattr(value, "table", None) or table, left_out)
        if isinstance(value, list) and value and all(getattr(each, "target", "") == "comparison" for each in value):
            names = dict.fromkeys(new for old in value for new in self.comparisons.get(old, [old]))
            return [Reference(name, "comparison") for name in names]
        if isinstance(value, list):
            return [self._kept(item, table, left_out) for item in value]
        for use in uses(value, table=table):
            self._require(use)
            if use.name.target == "output" and self.left_out[use.name]:
                left_out.append(f"part of output {self._number(use.name)}")
        return value

    def _part(self, part: BaseModel, table: str, left_out: list[str]) -> BaseModel:
        changes = {}
        for name, spec in type(part).model_fields.items():
            value, keep = getattr(part, name), next((each for each in spec.metadata if isinstance(each, Keep)), None)
            if not keep or not value:
                changes[name] = self._kept(value, table, left_out)
            elif isinstance(value, list):
                changes[name] = self._items(value, keep, table, left_out)
            elif isinstance(value, dict):
                changes[name] = {key: item for key, item in value.items() if self._can_show(item, table)}
                left_out += [f"“{key}”" for key in value if key not in changes[name]]
            elif not self._can_show(value, table):
                changes[name] = spec.default
                left_out.append(f"the {name} for {self._name(part, table)}")
        return part.model_copy(update=changes)

    def _items(self, items: list[Any], keep: Keep, table: str, left_out: list[str]) -> list[Any]:
        kept, refusals = [], []
        for index, item in enumerate(items):
            inner: list[str] = []
            try:
                kept.append(self._kept(item, table, inner))
                left_out += inner
            except _Unavailable as why:
                refusals.append(why)
                later = " and all that follows it" if keep is Keep.LEADING and items[index + 1 :] else ""
                left_out.append(self._name(item, table) + later)
                if keep is Keep.LEADING:
                    break
        if not kept and keep is not Keep.ANY:
            raise refusals[0]
        return kept

    def _can_show(self, value: object, table: str) -> bool:
        try:
            self._kept(value, table, [])
        except _Unavailable:
            return False
        return True

    def _require(self, use: Use) -> None:
        name = use.name
        if name.target == "output":
            if isinstance(self.output(name), Withheld):
                raise _Unavailable(f"draws on output {self._number(name)}, which is withheld")
        elif (name.target == "arm" and self.view is View.CODED) or (
            name.target == "comparison" and name in self.comparisons
        ):
            raise _Unavailable(_NEEDS_ARMS)
        elif sealed := [thing for thing, access in needs(self.plan, use) if access is Access.SEALED]:
            raise _Unavailable(f"uses {sealed[0]}, which is sealed")

    def _name(self, item: object, table: str) -> str:
        """What a reader would know a part by."""
        if own := getattr(item, "label", "") or getattr(item, "id", ""):
            return f"“{own}”"
        first = next(uses(item, table=table))
        if first.name.target == "output":
            return f"output {self._number(first.name)}"
        is_population = first.name.target == "population"
        named = (
            self.plan.populations[first.name] if is_population else self.plan.catalogue.find(first.table, first.name)
        )
        return f"“{named.label if named and named.label else first.name}”"

    def _number(self, output: str) -> str:
        return next(entry.number for entry in self.plan.entries() if entry.output.id == output)
