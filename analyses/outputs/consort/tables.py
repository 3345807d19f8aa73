"""The flow as tables."""

from analyses.display.blocks import Heading, Line, Table
from analyses.display.numbers import Numbers, numbers
from analyses.outputs.consort.tally import Count
from analyses.plan.variables import OVERALL

_MOST_SITES_ACROSS = 10
_MOST_SITES_UNFOLDED = 25


def flow_table(title: str, headings: list[Heading], tallies: list[list[Count]]) -> Table:
    """A column for each tally."""
    lines = []
    for across in zip(*tallies, strict=True):
        first = across[0]
        if not first.notable:
            continue
        step = first.role == "step"
        label = f"Including: {first.label}" if first.is_part else first.label
        lines.append(Line(cells=[label, *(_cell(count.n) for count in across)], strong=step, indent=int(not step)))
        for reason in zip(*(count.breakdown for count in across), strict=True):
            lines.append(Line(cells=[reason[0][0], *(_cell(n) for _, n in reason)], indent=2))
    return Table(title=title, columns=[Heading(label=""), *headings], lines=lines)


def site_tables(name: str, sites: list[tuple[str, list[Count]]], overall: list[Count]) -> list[Table]:
    """Sites run across the page while they fit, and down it when they do not."""
    if len(sites) <= _MOST_SITES_ACROSS:
        headings = [*(Heading(label=label, span=name) for label, _ in sites), Heading(label=OVERALL)]
        return [flow_table("By site", headings, [*(counts for _, counts in sites), overall])]
    reasons = _reasons_down(name, sites)
    return [_sites_down(name, sites, overall), *([reasons] if reasons.lines else [])]


def _sites_down(name: str, sites: list[tuple[str, list[Count]]], overall: list[Count]) -> Table:
    def line(label: str, counts: list[Count]) -> Line:
        return Line(cells=[label, *(_cell(count.n) for count in counts if count.notable)], strong=counts is overall)

    return Table(
        title="By site",
        columns=[Heading(label=name), *(Heading(label=count.label) for count in overall if count.notable)],
        lines=[*(line(*site) for site in sites), line(OVERALL, overall)],
        folded=len(sites) > _MOST_SITES_UNFOLDED,
    )


def _reasons_down(name: str, sites: list[tuple[str, list[Count]]]) -> Table:
    steps = {count.id: count.label for count in sites[0][1] if count.role == "step"}
    lines = [
        Line(cells=[site, f"Before: {steps[count.id]}" if count.role == "left" else count.label, reason, _cell(n)])
        for site, counts in sites
        for count in counts
        for reason, n in count.breakdown
        if n
    ]
    words = [Heading(label=label, text=True) for label in (name, "Step", "Reason")]
    return Table(title="Reasons by site", columns=[*words, Heading(label="n")], lines=lines, folded=True)


def _cell(n: int | None) -> Numbers:
    return numbers("{}", n)
