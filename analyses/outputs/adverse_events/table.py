"""The table of incidence: a line for each item, and two columns for each group."""

from collections.abc import Sequence

from analyses.display.blocks import Cell, Heading, Line, Step, Table
from analyses.display.numbers import numbers, share
from analyses.extract.sample import Group
from analyses.outputs.adverse_events.comparing import Comparing
from analyses.outputs.adverse_events.events import Events, Incidence, Item
from analyses.outputs.adverse_events.steps import Steps
from analyses.outputs.adverse_events.wording import Wording
from analyses.outputs.notes import Notes
from analyses.outputs.sheet import Key, Sheet


def record(
    items: Sequence[Item], groups: Sequence[Group], wording: Wording, sheet: Sheet, comparison: str = ""
) -> None:
    for group in groups:
        whole = Key(group=group.label, comparison=comparison)
        sheet.record(whole, n=group.size)
        if wording.options.exposure:
            sheet.record(whole, exposure=wording.events.time_in(group.mask))
        for item in items:
            found, key = (
                wording.events.incidence(item, group.mask),
                item.key.but(group=group.label, comparison=comparison),
            )
            proportion = found.affected / found.n if found.n else None
            sheet.record(key, participants=found.affected, proportion=proportion, events=found.events)
            if wording.options.has_rates:
                sheet.record(key, rate=found.rate)


def incidence_table(
    title: str, items: Sequence[Item], groups: Sequence[Group], wording: Wording, comparing: Comparing | None
) -> Table:
    options, events, notes = wording.options, wording.events, Notes()
    columns = [Heading(label=" / ".join(events.sample.variable(name).label for name in options.terms))]
    for group in groups:
        columns.append(Heading(label=wording.people, span=group.label, n=group.size, colour=group.colour))
        columns.append(Heading(label=wording.things + " (rate)" * options.has_rates, span=group.label))
    columns += comparing.headings() if comparing else []
    lines, steps = [], Steps(events.sample)
    if options.exposure:
        totals: list[Cell] = [each for group in groups for each in ("", numbers("{1}", events.time_in(group.mask)))]
        lines.append(Line(cells=[f"{events.at_risk.variable(options.exposure).label}, total", *totals], pinned=True))
    for item in items:
        cells: list[Cell] = [item.label]
        cells += [each for group in groups for each in _cells(events.incidence(item, group.mask), options.has_rates)]
        marks: dict[int, str] = {}
        for cell, note in comparing.cells(item) if comparing and item.is_compared else ():
            marks |= {len(cells): notes.mark(note)} if note else {}
            cells.append(cell)
        lines += [Line(cells=[item.heading])] if item.heading else []
        pinned, behind = item.key.variable not in options.terms, _steps(item, groups, events, steps)
        lines.append(
            Line(cells=cells, indent=item.indent, strong=item.strong, marks=marks, steps=behind, pinned=pinned)
        )
    return Table(title=title, columns=columns, lines=lines, footnotes=wording.footnotes(), notes=notes.by_mark)


def _steps(item: Item, groups: Sequence[Group], events: Events, steps: Steps) -> dict[int, Step]:
    """From the second of each group's two cells, which counts events, as a listing's rows do."""
    found = (steps.to(item.rows[group.mask[events.whose[item.rows]]]) for group in groups)
    return {2 * place: step for place, step in enumerate(found, 1) if step}


def _cells(found: Incidence, rates: bool) -> tuple[Cell, Cell]:
    """A bare zero lets the lines that have events stand out."""
    people = share(found.affected, found.n) if found.affected else numbers("{}", 0)
    return people, numbers("{} ({3g})", found.events, found.rate) if rates and found.events else numbers(
        "{}", found.events
    )
