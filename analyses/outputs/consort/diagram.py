"""Words the boxes of the flow diagram."""

from dataclasses import replace

from analyses.display.blocks import Flow
from analyses.display.flow import Branch, Card, Item, Stage, lay_out
from analyses.display.lettering import SPACE
from analyses.extract.sample import Group
from analyses.outputs.consort.tally import Count


def diagram(overall: list[Count], arms: list[tuple[Group, list[Count]]], split: int) -> Flow:
    """The step at `split` is drawn twice: for everyone, and then at the head of each arm."""
    trunk = _stages(overall)
    if not arms or split >= len(trunk):
        return lay_out(trunk, [])
    branches = []
    for group, counts in arms:
        head, *rest = _stages(counts)[split:]
        size = [count.n for count in counts if count.role == "step"][split]
        branches.append(Branch([Stage(Card([_words(group.label, size)], head.card.items)), *rest], group.colour))
    parting = replace(trunk[split], card=Card(trunk[split].card.heading))
    return lay_out([*trunk[:split], parting], branches)


def _stages(counts: list[Count]) -> list[Stage]:
    stages: list[Stage] = []
    exits: list[Card] = []
    for count in counts:
        words = _words(count.label, count.n)
        reasons = [Item(_words(*reason), nested=count.role == "side") for reason in count.breakdown]
        if count.role == "step":
            stages.append(Stage(Card([words]), exits))
            exits = []
        elif count.role == "side":
            stages[-1].card.items.extend([Item(words), *reasons])
        elif count.notable:
            exits.append(Card([words], reasons, count.role))
    return stages


def _words(label: str, n: int | None) -> str:
    return label if n is None else f"{label} (n{SPACE}={SPACE}{n:,})"
