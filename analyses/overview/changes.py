"""What has changed since the last meeting."""

from collections.abc import Iterator

from analyses.display.blocks import Block, Cell, Heading, Line, Paragraph, Table
from analyses.display.dates import long_date
from analyses.display.numbers import numbers, out_of
from analyses.overview.cutoff import SINCE
from analyses.overview.lookup import recorded
from analyses.overview.previous import beside, comparable, gone, listed, with_previous
from analyses.overview.progress import first_of
from analyses.overview.summary import SERIOUS
from analyses.overview.trend import trends
from analyses.plan.variables import OVERALL
from analyses.results import OutputResult, Results


def since(current: Results, earlier: list[Results]) -> Results:
    """A copy of `current`, compared with the reports of earlier meetings, given oldest first.

    Raises `ValueError` if any is of another view. Coded reports must all have been made with the same key.
    """
    if other := next((each.view for each in earlier if each.view is not current.view), None):
        raise ValueError(
            f"Reports are compared within one view only: this is {current.view}, and an earlier one is {other}."
        )
    if not earlier:
        return current
    last = earlier[-1]
    old = {output.id: output for output in last.outputs}
    before = {each.id: old[each.id] for each in current.outputs if comparable(each, old.get(each.id))}
    sections = [
        section.model_copy(
            update={
                "outputs": [
                    with_previous(each, before[each.id]) if each.id in before else each for each in section.outputs
                ]
            }
        )
        for section in current.sections
    ]
    front = [output for output in current.front if output.id != SINCE]
    compared = current.model_copy(update={"sections": sections, "front": front})
    when = f", whose data cut-off was {long_date(last.cutoff)}" if last.cutoff else ""
    blocks: list[Block] = [Paragraph(text=f"This report is compared with that of the last meeting{when}.")]
    blocks += [_headlines(compared, last, before), *_serious(compared, last, before), *_listings(compared, before)]
    blocks += [*(trends([*earlier, compared]) if front else ()), *_amended(compared, old)]
    title = "Since the last meeting"
    output = OutputResult(id=SINCE, number="", kind="overview", title=title, population="", rows=[], blocks=blocks)
    return compared.model_copy(update={"front": [*front, output]})


def _headlines(current: Results, last: Results, before: dict[str, OutputResult]) -> Table:
    lines = [_change("Participants", last.participants, current.participants, "")]
    if (flow := first_of(current, "consort")) and flow.id in before:
        now, then = _steps(flow), _steps(before[flow.id])
        lines += [_change(label, then[label], n, flow.id) for label, n in now.items() if label in then]
    if (forms := first_of(current, "forms")) and forms.id in before:
        pair = [recorded(each, group=OVERALL) for each in (before[forms.id], forms)]
        cells: list[Cell] = [out_of(own["received"], own["due"]) for own in pair if "due" in own]
        lines += [Line(cells=["Forms received/due", *cells, ""], link=forms.id)] * (len(cells) == 2)
    columns = [Heading(label=label) for label in ("", "Last meeting", "Now", "Change")]
    return Table(title="Progress", columns=columns, lines=lines)


def _steps(flow: OutputResult) -> dict[str, float]:
    """From the flow's first table, whose last column is everyone."""
    lines = next((block.lines for block in flow.blocks if isinstance(block, Table)), [])
    counts = {str(line.cells[0]): getattr(line.cells[-1], "values", [None])[0] for line in lines if line.strong}
    return {label: n for label, n in counts.items() if n is not None}


def _change(label: str, then: float, now: float, link: str) -> Line:
    change = numbers("+{}" if now > then else "{}", now - then)
    return Line(cells=[label, numbers("{}", then), numbers("{}", now), change], link=link)


def _serious(current: Results, last: Results, before: dict[str, OutputResult]) -> Iterator[Table]:
    now, then = (
        [
            block
            for output in each.front[:1]
            for block in output.blocks
            if isinstance(block, Table) and block.title == SERIOUS
        ]
        for each in (current, last)
    )
    if now and then:
        yield beside(
            now[0], then[0].model_copy(update={"lines": [line for line in then[0].lines if line.link in before]})
        )


def _listings(current: Results, before: dict[str, OutputResult]) -> Iterator[Table]:
    lines = []
    for output in (each for each in current.outputs if each.id in before):
        now, then = listed(output), listed(before[output.id])
        if now or then:
            counts = [
                len(now),
                *(sum(line.change == word for line in now) for word in ("new", "changed")),
                gone(now, then),
            ]
            lines.append(Line(cells=[output.title, *(numbers("{}", each) for each in counts)], link=output.id))
    if lines:
        columns = [Heading(label=label) for label in ("Listing", "Rows", "New", "Changed", "No longer listed")]
        yield Table(title="Listed events and records", columns=columns, lines=lines)


def _amended(current: Results, old: dict[str, OutputResult]) -> Iterator[Paragraph]:
    own = [each for each in current.outputs if each.rows]
    amended = [each for each in own if each.id in old and old[each.id].rows and not comparable(each, old[each.id])]
    new = [each for each in own if each.id not in old]
    for words, outputs in (
        ("Defined differently at the last meeting, so not compared", amended),
        ("New in this report", new),
    ):
        if outputs:
            text = f"{words}: {', '.join(each.number for each in outputs)}."
            yield Paragraph(text=text, caution=outputs is amended, link=outputs[0].id)
    if dropped := [each.title for name, each in old.items() if name not in {output.id for output in current.outputs}]:
        yield Paragraph(text=f"No longer in the report: {'; '.join(dropped)}.")
