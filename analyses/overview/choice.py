"""Which outcomes the first page shows. The choice is made from the plan alone, so no result can sway it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from analyses.outputs.adverse_events import AdverseEvents
from analyses.outputs.adverse_events.wording import plural
from analyses.outputs.comparative import Comparative
from analyses.outputs.interim import Interim
from analyses.outputs.one_sample import OneSample
from analyses.plan.overview import KeyOutcome
from analyses.plan.references import uses
from analyses.plan.schema import Output, Plan
from analyses.plan.source import Flaw, Location
from analyses.plan.variables import PARTICIPANTS
from analyses.problems import suggestion

RISKS = ("binary", "survival", "adverse_events", "proportion", "borrowing")
"""The kinds whose outcomes are events that some participants have."""

_DEATH = re.compile(r"\b(deaths?|died|dead|fatal|mortality)\b", re.IGNORECASE)
_SERIOUS = re.compile(r"\b(serious|SAEs?)\b", re.IGNORECASE)
_DENIED = re.compile(r"\b(non|not|no|without|free)\b", re.IGNORECASE)
_MOST_BY_DEFAULT = 4


@dataclass(frozen=True)
class Item:
    """One outcome of one output, with every default filled in."""

    output: str
    kind: str
    variable: str
    """With `level`, as in `results.csv`."""
    level: str
    label: str
    better: str = ""
    measure: str = ""
    model: str = ""


@dataclass(frozen=True)
class Choice:
    primary: Item | None
    outcomes: list[Item]
    serious: list[Item]


def choose(plan: Plan) -> Choice:
    asked, outputs = plan.overview, [entry.output for entry in plan.entries()]
    key = asked.primary or _default_primary(outputs)
    primary = _item(plan, key) if key else None
    every = [
        _item(plan, KeyOutcome(output=output.id, outcome=name))
        for output in outputs
        if _has_estimates(output)
        for name in _offered(plan, output)
    ]
    serious = _default_serious(every, primary) if asked.serious is None else [_item(plan, k) for k in asked.serious]
    if asked.outcomes is not None:
        return Choice(primary, [_item(plan, each) for each in asked.outcomes], serious)
    distinct: dict[str, Item] = {}
    for item in [*filter(None, [primary]), *serious, *(each for each in every if _is_outcome(plan, each))]:
        distinct.setdefault(item.label, item)
    return Choice(primary, [each for each in distinct.values() if each != primary][:_MOST_BY_DEFAULT], serious)


def overview_flaws(plan: Plan) -> Iterator[Flaw]:
    asked = plan.overview
    keys: list[tuple[Location, KeyOutcome]] = [(("primary",), asked.primary)] if asked.primary else []
    keys += [(("outcomes", index), key) for index, key in enumerate(asked.outcomes or [])]
    keys += [(("serious", index), key) for index, key in enumerate(asked.serious or [])]
    for at, key in keys:
        output = plan.output(key.output)
        suits = output.kind in (*RISKS, "summary") if at[0] == "serious" else _has_estimates(output)
        if not suits or not _offered(plan, output):
            lacks = "counts no events" if at[0] == "serious" else "estimates no effect or risk"
            yield Flaw(("overview", *at), f"'{output.id}' {lacks}, so it cannot stand in `{at[0]}`.")
            continue
        offered = {"outcome": list(_offered(plan, output)), "measure": _measures(output), "model": _models(output)}
        for option, names in offered.items():
            if (name := getattr(key, option)) and name not in names:
                yield Flaw(
                    ("overview", *at, option), f"'{output.id}' has no {option} '{name}'.{suggestion(name, names)}"
                )


def _has_estimates(output: Output) -> bool:
    return isinstance(output, Comparative | OneSample | AdverseEvents)


def _measures(output: Output) -> list[str]:
    return output.estimated() if isinstance(output, Comparative | AdverseEvents) else []


def _models(output: Output) -> list[str]:
    return [str(name) for name in getattr(output, "models", [])]


def _offered(plan: Plan, output: Output) -> dict[str, tuple[str, str, str]]:
    """Each outcome's variable, level and label, by the name that `overview` knows it by."""
    if isinstance(output, AdverseEvents):
        lines = [line.name(plan, output.table) for line in output.overview]
        column = plan.catalogue.find(output.table, output.where or "")
        only = f" ({column.label if column else output.where})" if output.where else ""
        whole = output.label or output.title or f"{plural(plan, output.table)}{only}: any"
        return {"": ("any", "", whole)} | {line: ("overview", line, line) for line in lines}
    listed = getattr(output, "outcomes", None) or getattr(output, "variables", None) or [getattr(output, "event", None)]
    found = {}
    for each in listed:
        use = next(uses(each, table=getattr(output, "table", None) or PARTICIPANTS), None)
        variable = use and plan.catalogue.find(use.table, use.name)
        if variable and (output.kind != "summary" or variable.type == "boolean"):
            found[str(variable.name)] = (str(variable.name), "", getattr(each, "label", "") or variable.label)
    return found


def _item(plan: Plan, key: KeyOutcome) -> Item:
    output = plan.output(key.output)
    offered = _offered(plan, output)
    looks = [each.output for each in plan.entries() if isinstance(each.output, Interim)]
    looks = [look for look in looks if look.of.output == output.id]
    name = key.outcome or next((look.of.outcome for look in looks if look.of.outcome in offered), "")
    variable, level, label = offered[name or next(iter(offered))]
    look = next((look for look in looks if look.of.outcome in ("", variable)), None)
    better, measure, model = "", next(iter(_measures(output)), ""), next(iter(_models(output)), "")
    if look:
        better, measure, model = _better(look.benefit, look.of.measure), look.of.measure, look.of.model or model
    measure = key.measure or measure
    better = _better(key.benefit, measure) if key.benefit else better
    return Item(output.id, output.kind, variable, level, key.label or label, better, measure, str(key.model or model))


def _better(benefit: str, measure: str) -> str:
    """From the measure's direction to the outcome's: a longer time to the event is less of it."""
    return "lower" if (benefit == "lower") != (measure == "tr") else "higher"


def _default_primary(outputs: list[Output]) -> KeyOutcome | None:
    """Adverse events are the primary outcome only if the plan monitors them or calls them so."""
    able = [output for output in outputs if _has_estimates(output)]
    monitored = {output.of.output for output in outputs if isinstance(output, Interim)}
    names = [output.id for output in able if output.id == "primary"]
    names += [output.id for output in able if output.id in monitored]
    names += [output.id for output in able if not isinstance(output, AdverseEvents)]
    return KeyOutcome(output=names[0]) if names else None


def _default_serious(every: list[Item], primary: Item | None) -> list[Item]:
    """The first whose label speaks of death, and the first whose label says serious."""
    risks = [each for each in every if each.kind in RISKS and not _DENIED.search(each.label)]
    risks.sort(key=lambda each: bool(primary and each.label == primary.label))
    found = (next((each for each in risks if words.search(each.label)), None) for words in (_DEATH, _SERIOUS))
    return list(dict.fromkeys(filter(None, found)))


def _is_outcome(plan: Plan, item: Item) -> bool:
    """What the open report shows is the trial's conduct, and no benefit or harm."""
    is_open = any(entry.open for entry in plan.entries() if entry.output.id == item.output)
    return item.kind in RISKS and not item.level and not is_open
