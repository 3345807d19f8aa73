"""Forms due against forms received, by form, by arm and by site."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, NamedTuple

from pydantic import Field

from analyses.blinding import View
from analyses.display.blocks import Cell, Heading, Line, Paragraph, Table
from analyses.display.numbers import numbers, out_of, share
from analyses.extract.dataset import Dataset, Mask, Positions
from analyses.extract.sample import Sample
from analyses.outputs.consort.steps import Counted
from analyses.outputs.kind import Kind
from analyses.outputs.panels import heading, panels
from analyses.outputs.sheet import Key, Sheet
from analyses.outputs.sites import site_heading, site_masks
from analyses.plan.references import Condition, Keep, TableName
from analyses.plan.schema import Plan
from analyses.plan.source import Flaw
from analyses.plan.variables import OVERALL, PARTICIPANTS

_MOST_FORMS_ACROSS = 5
_MOST_SITES_UNFOLDED = 25
_ALL = "All forms"
_CELLS = "Forms received, out of those due."


class Form(Counted):
    received: Condition
    """Whose form has come in."""
    due: Condition | None = None
    """Whose form is expected by now. By default, everyone's."""
    overdue: Condition | None = None
    """Whose form is late, if it is due and has not come in."""
    table: TableName | None = None
    """Expect a form for each of this table's rows, such as babies, and not for each participant."""
    open: bool = True
    """With `false`, the open report leaves it out."""


class Returns(NamedTuple):
    """The fields are named as in `results.csv`."""

    due: int
    received: int
    outstanding: int
    early: int
    overdue: int | None


@dataclass(frozen=True)
class Register:
    """For each state that a form can be in, the participant of every such form, by place in the population."""

    id: str
    label: str
    states: dict[str, Positions]

    @classmethod
    def of(cls, form: Form, people: Sample, population: str | None) -> "Register":
        rows = Sample.of(people.data, population, form.table or PARTICIPANTS)
        due, received = rows.meets(form.due), rows.meets(form.received)
        masks = {"due": due, "received": due & received, "outstanding": due & ~received, "early": received & ~due}
        if form.overdue:
            masks["overdue"] = masks["outstanding"] & rows.meets(form.overdue)
        places = people.rows.searchsorted(rows.owners)
        return cls(form.id, form.name, {state: places[mask] for state, mask in masks.items()})


@dataclass(frozen=True)
class Ledger:
    registers: list[Register]
    sheet: Sheet

    @property
    def labels(self) -> list[str]:
        return [register.label for register in self.registers] + [_ALL] * (len(self.registers) > 1)

    def returns(self, key: Key, mask: Mask) -> list[Returns]:
        """Records and returns a group's counts under each of `labels`."""
        counts = {each.id: {state: int(mask[at].sum()) for state, at in each.states.items()} for each in self.registers}
        states = dict.fromkeys(state for own in counts.values() for state in own)
        counts[""] = {state: sum(own.get(state, 0) for own in counts.values()) for state in states}
        for name, own in counts.items():
            proportion = own["received"] / own["due"] if own["due"] else None
            self.sheet.record(key.but(variable=name), **own, proportion=proportion)
        found = [
            Returns(own["due"], own["received"], own["outstanding"], own["early"], own.get("overdue"))
            for own in counts.values()
        ]
        return found[: len(self.labels)]


class Forms(Kind):
    forms: Annotated[list[Form], Keep.SOME] = Field(min_length=1)
    """The forms to count, in order."""
    by_site: bool = True
    """Whether to count each site too, with the arms pooled."""

    def default_title(self, plan: Plan) -> str:
        return "Return of forms"

    def flaws(self, plan: Plan) -> Iterator[Flaw]:
        for index, form in enumerate(self.forms):
            if any(other.id == form.id for other in self.forms[:index]):
                yield Flaw(("forms", index, "id"), f"Another form has the id '{form.id}'.")
            if form.table and not plan.tables[form.table].id:
                yield Flaw(("forms", index, "table"), f"'{form.table}' has no `id`, so its rows are no participant's.")

    def build(self, data: Dataset, sheet: Sheet) -> None:
        people = Sample.of(data, self.population)
        shown = [form for form in self.forms if form.open or data.view is not View.OPEN]
        if shown:
            ledger = Ledger([Register.of(form, people, self.population) for form in shown], sheet)
            sheet.show(_by_form(ledger, people), *_by_arm(ledger, people))
            sheet.show(*(_by_site(ledger, people) if self.by_site else []))
        if len(shown) < len(self.forms):
            sheet.show(Paragraph(text="Some forms are in the closed report only."))


def _by_form(ledger: Ledger, people: Sample) -> Table:
    found = ledger.returns(Key(group=OVERALL), people.overall().mask)
    columns: dict[str, list[Cell]] = {
        "Form": list(ledger.labels),
        "Due": [numbers("{}", each.due) for each in found],
        "Received": [share(each.received, each.due) for each in found],
        "Outstanding": [numbers("{}", each.outstanding) for each in found],
    }
    footnote = "Received and outstanding forms are of those due."
    if found[-1].overdue is not None:
        columns["Overdue"] = [numbers("{}", each.overdue) for each in found]
        footnote += " Overdue forms are among the outstanding."
    if found[-1].early:
        columns["Received, not due"] = [numbers("{}", each.early) for each in found]
    lines = [Line(cells=list(cells), strong=cells[0] == _ALL) for cells in zip(*columns.values(), strict=True)]
    return Table(columns=[Heading(label=label) for label in columns], lines=lines, footnotes=[footnote])


def _by_arm(ledger: Ledger, people: Sample) -> Iterator[Table]:
    for title, groups in panels(people) if people.factors else []:
        found = [ledger.returns(Key(group=group.label), group.mask) for group in groups]
        lines = [
            Line(cells=[label, *(out_of(each.received, each.due) for each in across)], strong=label == _ALL)
            for label, *across in zip(ledger.labels, *found, strict=True)
        ]
        if found[-1][-1].overdue is not None:
            lines.append(Line(cells=["Overdue", *(numbers("{}", own[-1].overdue) for own in found)], indent=1))
        columns = [Heading(label="Form"), *map(heading, groups)]
        yield Table(title=title or "By arm", columns=columns, lines=lines, footnotes=[_CELLS])


def _by_site(ledger: Ledger, people: Sample) -> Iterator[Table]:
    """Each site's totals, and then its forms a few at a time."""
    plan, levels = people.data.plan, people.sites()
    if not levels or not (sites := site_masks(plan.design.site or "", levels)):
        return
    found = {
        site.label: ledger.returns(Key(subgroup=site.subgroup, group=OVERALL), mask) for site, mask in sites.items()
    }
    late = any("overdue" in register.states for register in ledger.registers)
    lines = []
    for site, (*_, total) in found.items():
        cells = [numbers("{}", total.due), share(total.received, total.due), numbers("{}", total.outstanding)]
        lines.append(Line(cells=[site, *cells, *[numbers("{}", total.overdue)] * late]))
    columns = [
        Heading(label=label) for label in (site_heading(plan), "Due", "Received", "Outstanding", *["Overdue"] * late)
    ]
    yield Table(title="By site", columns=columns, lines=lines, folded=len(sites) > _MOST_SITES_UNFOLDED)
    forms = ledger.labels[:-1]
    for start in range(0, len(forms), _MOST_FORMS_ACROSS):
        part = slice(start, min(len(forms), start + _MOST_FORMS_ACROSS))
        yield Table(
            title=f"By site: {'; '.join(forms[part])}",
            columns=[columns[0], *(Heading(label=label) for label in forms[part])],
            lines=[
                Line(cells=[site, *(out_of(each.received, each.due) for each in own[part])])
                for site, own in found.items()
            ],
            footnotes=[_CELLS],
            folded=True,
        )
