"""A look in words and in a table, for a committee whose members are mostly not statisticians."""

from analyses.display.blocks import Block, Cell, Heading, Line, Paragraph, Table
from analyses.display.numbers import numbers, out_of
from analyses.outputs.interim.look import STANDARD_ERRORS, Look
from analyses.results import NOT_ESTIMABLE

SPENDING = {"obrien-fleming": "O'Brien-Fleming", "pocock": "Pocock"}
CONVENTION = (
    "Interim boundaries use Lan-DeMets spending at the observed information, and that for harm mirrors that for "
    "benefit. Conditional power is the chance of passing the fixed-sample critical value at the final analysis."
)
_GUIDELINES = "Boundaries are guidelines, not rules: weigh them with safety, other outcomes and outside evidence."


def blocks(look: Look) -> list[Block]:
    subject = f"{look.finding.outcome}, {look.finding.comparison_title}"
    return [
        Paragraph(text=f"{subject}. {_verdict(look)}" + f" {_GUIDELINES}" * look.monitoring.has_guidelines),
        *(Paragraph(text=text, caution=True) for text in _cautions(look)),
        _table(look, subject),
    ]


def _verdict(look: Look) -> str:
    if look.z is None or not look.count:
        return f"No guideline can be applied, because {_obstacle(look)}."
    reference, arm = look.finding.arms
    leaning = f"favours {arm if look.z > 0 else reference} by {numbers('{2}', abs(look.z))} standard errors"
    text = (
        f"With {look.count:,} of {look.monitoring.planned:,} planned {look.monitoring.unit}, the result "
        f"{leaning if abs(look.z) >= 0.005 else 'favours neither arm'}.{_against_guidelines(look, look.z)}"
    )
    if look.information >= 1:
        return text
    return (
        f"{text} If the trend continues, the chance of showing benefit at the end is {_chance(look.power(look.trend))}."
    )


def _against_guidelines(look: Look, z: float) -> str:
    design, side = look.monitoring, "benefit" if z > 0 else "harm"
    crossed = look.boundary is not None and abs(z) >= look.boundary
    reached = design.three_standard_errors and abs(z) >= STANDARD_ERRORS
    clauses = []
    if design.spending:
        boundary = f"the {SPENDING[design.spending]} boundary"
        words = f"has crossed {boundary} for {side}" if crossed else f"has not crossed {boundary} for benefit or harm"
        clauses.append(f"{words} ({numbers('{2}', look.boundary)})")
    if design.three_standard_errors:
        clauses.append(f"{'has' if reached else 'has not'} reached the guideline of three standard errors")
    text = f" It {(', and ' if crossed == reached else ', but ').join(clauses)}." if clauses else ""
    if look.information >= 1:
        return text
    if crossed or reached:
        advice = f"The committee should consider whether this evidence of {side} warrants stopping or changing"
        return f"{text} {advice} the trial."
    return text + " Neither guideline suggests stopping." * (len(clauses) > 1)


def _obstacle(look: Look) -> str:
    if look.finding.interval is None:
        return f"the effect is {NOT_ESTIMABLE}"
    if not look.count:
        return "`information` counts events, and this outcome has none to count"
    return "the method of estimation gives neither a z statistic nor a p-value"


def _cautions(look: Look) -> list[str]:
    cautions = []
    if look.ignored and look.count:
        counts = " and ".join(f"{count:,}" for count in look.ignored)
        cautions.append(
            f"The plan's earlier looks at {counts} {look.monitoring.unit} do not come before this one, at "
            f"{look.count:,}, so the boundary leaves them out. Check the plan and the extract."
        )
    if look.information >= 1:
        cautions.append(
            "The planned information has been reached. Any boundary spends all the remaining alpha, as a final "
            "analysis does, and conditional power no longer applies."
        )
    elif 0 < look.information < 0.2 and look.z is not None:
        cautions.append(
            "With under a fifth of the information, the trend and its conditional power are very uncertain."
        )
    return cautions


def _table(look: Look, title: str) -> Table:
    design, finding = look.monitoring, look.finding
    scale, one = look.scale, finding.pattern
    shown: dict[str, Cell | None] = {
        f"Information: {design.unit} analysed/planned": None
        if look.count is None
        else out_of(look.count, design.planned),
        f"{scale.label}, with {finding.confidence * 100:g}% CI": finding.shown,
        "z (positive is benefit)": None if look.z is None else numbers("{2}", look.z),
    }
    if design.spending:
        shown[f"{SPENDING[design.spending]} boundary"] = numbers("±{2}", look.boundary) if look.boundary else None
    if look.information < 1:
        shown["Conditional power: current trend"] = _chance(look.power(look.trend))
        if design.target is not None:
            label = f"Conditional power: target effect of {numbers(one, design.target)}"
            shown[label] = _chance(look.power(look.target_drift))
        shown["Conditional power: no effect"] = _chance(look.power(0))
    earlier = ", ".join(f"{count:,}" for count in design.earlier if count not in look.ignored)
    footnotes = [
        finding.account,
        "z is the normal deviate of the p-value." if finding.z is None and look.z is not None else "",
        f"A {'higher' if design.direction > 0 else 'lower'} estimate counts as benefit from {finding.arms[1]}. "
        f"One-sided alpha is {design.alpha * 100:g}%. The interval is not adjusted for repeated looks.",
        f"Earlier looks: {f'at {earlier} {design.unit}' if earlier else 'none'}." if look.count else "",
    ]
    return Table(
        title=title,
        columns=[Heading(label="Statistic"), Heading(label="At this look")],
        lines=[Line(cells=[label, cell or NOT_ESTIMABLE]) for label, cell in shown.items()],
        footnotes=[note for note in footnotes if note],
    )


def _chance(power: float | None) -> Cell:
    """Never rounded to a certainty."""
    if power is None:
        return NOT_ESTIMABLE
    return ">99.9%" if power > 0.999 else "<0.1%" if power < 0.001 else numbers("{1%}", power)
