"""The analyses that fell back to another method, or gave no estimate: a count, and the ones that matter most."""

from analyses.display.blocks import Paragraph
from analyses.overview.choice import Item
from analyses.results import Finding, OutputResult, Results

_MOST_NAMED = 2
_MOST_NUMBERS = 6


def cautions(results: Results, keys: list[Item]) -> list[Paragraph]:
    blocks = [Paragraph(text=text, caution=True) for text in _faults(results)]
    every = [(output, finding) for output in results.outputs for finding in output.findings]
    troubled = [(output, each) for output, each in every if each.fell_back or each.interval is None]
    if not troubled:
        return blocks + [Paragraph(text="Every comparison was estimated by its first planned method.")] * bool(every)
    fell = sum(each.fell_back for _, each in troubled)
    places = list(dict.fromkeys(output.number for output, _ in troubled))
    where = ", ".join(places[:_MOST_NUMBERS]) + f" and {len(places) - _MOST_NUMBERS} more" * (
        len(places) > _MOST_NUMBERS
    )
    text = (
        f"Of {len(every):,} estimates, {fell:,} fell back to a later planned method and {len(troubled) - fell:,} could "
        f"not be estimated: see {where}."
    )
    distinct = {(item.output, item.variable, item.level): item for item in keys}.values()
    named = [paragraph for item in distinct if (paragraph := _of_key(item, troubled))]
    if not named:
        text += " None is a main estimate of a key outcome."
        return [*blocks, Paragraph(text=text, link=troubled[0][0].id)]
    words = [text, *(each.text for each in named[:_MOST_NAMED])]
    words += [f"Other key outcomes affected: {len(named) - _MOST_NAMED}."] * (len(named) > _MOST_NAMED)
    return [*blocks, Paragraph(text=" ".join(words), caution=True, link=named[0].link)]


def _of_key(item: Item, troubled: list[tuple[OutputResult, Finding]]) -> Paragraph | None:
    own = [each for output, each in troubled if output.id == item.output and each.variable == item.variable]
    own = [each for each in own if not each.subgroup and (item.kind != "adverse_events" or each.level == item.level)]
    if not own:
        return None
    fell = sum(each.fell_back for each in own)
    parts = [f"{count} {what}" for count, what in ((fell, "fell back"), (len(own) - fell, "not estimable")) if count]
    return Paragraph(text=f"{item.label}: {' and '.join(parts)}.", link=item.output)


def _faults(results: Results) -> list[str]:
    failed = [
        each.number
        for each in results.outputs
        if any(w.startswith(f"Output {each.number} could not") for w in results.warnings)
    ]
    return [f"Could not be made, through a fault in trialstats: {', '.join(failed)}."] if failed else []
