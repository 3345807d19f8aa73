"""The first page of the open report: recruitment, the flow of participants, sites and the return of forms."""

from analyses.display.blocks import Block, Cell, Chart, Heading, Line, Table
from analyses.display.numbers import ABSENT, numbers, out_of
from analyses.overview import progress
from analyses.overview.cutoff import DASHBOARD, cutoff_paragraph
from analyses.overview.lookup import recorded
from analyses.plan.variables import OVERALL
from analyses.results import OutputResult, Results

_MOST_SITES = 12


def dashboard(results: Results) -> OutputResult:
    recruitment, flow, forms = (progress.first_of(results, kind) for kind in ("recruitment", "consort", "forms"))
    blocks: list[Block] = [cutoff_paragraph(results.cutoff), progress.recruitment(results)]
    if recruitment:
        blocks += [block for block in recruitment.blocks if isinstance(block, Chart)][:1]
    blocks += _first_table(flow, "Flow of participants")
    blocks += _sites(recruitment, forms) if recruitment else []
    blocks += _first_table(forms, "Data completeness")
    return OutputResult(
        id=DASHBOARD, number="", kind="overview", title="Dashboard", population="", rows=[], blocks=blocks
    )


def _first_table(output: OutputResult | None, title: str) -> list[Table]:
    """Without its finest lines, such as the reasons for leaving."""
    table = next((block for block in output.blocks if isinstance(block, Table)), None) if output else None
    if output is None or table is None:
        return []
    lines = [line.model_copy(update={"link": output.id * (not line.indent)}) for line in table.lines if line.indent < 2]
    return [table.model_copy(update={"title": title, "lines": lines, "folded": False})]


def _sites(recruitment: OutputResult, forms: OutputResult | None) -> list[Table]:
    """Largest first, with each site's return of forms beside its recruitment."""
    table = next((b for b in recruitment.blocks if isinstance(b, Table) and b.title == "By site"), None)
    if table is None:
        return []
    subgroups = {row.subgroup.partition("=")[2]: row.subgroup for row in forms.rows if row.subgroup} if forms else {}
    *sites, total = table.lines
    lines = []
    for line in [*sites[:_MOST_SITES], total]:
        cells = list(line.cells)
        if forms and subgroups:
            subgroup = "" if line is total else subgroups.get(str(cells[0]))
            cells.append(ABSENT if subgroup is None else _returned(forms, subgroup))
        lines.append(Line(cells=cells, strong=line.strong, link=recruitment.id * (line is total)))
    columns = table.columns + [Heading(label="Forms received/due")] * bool(subgroups)
    more = [f"The {_MOST_SITES} largest of {numbers('{}', len(sites))} sites are shown."] * (len(sites) > _MOST_SITES)
    return [Table(title="Sites", columns=columns, lines=lines, footnotes=[*more, *table.footnotes])]


def _returned(forms: OutputResult, subgroup: str) -> Cell:
    own = recorded(forms, subgroup=subgroup, group=OVERALL)
    return out_of(own["received"], own["due"]) if "due" in own else ABSENT
