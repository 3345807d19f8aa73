import random
from itertools import combinations, pairwise

import pytest

from analyses.display.flow import Branch, Card, Item, Stage, lay_out
from analyses.display.lettering import LEADING, PADDING, width, wrap

WORDS = ["of", "Withdrew", "follow-up", "(n = 1,204)", "W" * 45, "随访中断", "Égalité", "<b>"]


def words(rng):
    return " ".join(rng.choices(WORDS, k=rng.randint(1, 5)))


def card(rng, role):
    return Card([words(rng)], [Item(words(rng), rng.random() < 0.3) for _ in range(rng.randint(0, 3))], role)


def stages(rng, count):
    exits = [
        [card(rng, role) for role in ("left", "ongoing") if index and rng.random() < 0.6] for index in range(count)
    ]
    return [Stage(card(rng, "step"), each) for each in exits]


def edges(box):
    return box.x, box.y, box.x + box.width, box.y + box.height


def overlap(one, other):
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


@pytest.mark.parametrize("arms", range(6))
def test_nothing_collides(arms):
    rng = random.Random(arms)
    for _ in range(15):
        trunk, depth = stages(rng, rng.randint(1, 3)), rng.randint(1, 4)
        branches = [Branch(stages(rng, depth), arm) for arm in range(arms)]
        flow = lay_out(trunk, branches)
        every = trunk + [stage for branch in branches for stage in branch.stages]
        assert len(flow.boxes) == sum(1 + len(stage.exits) for stage in every)
        assert len(flow.connectors) == len(flow.boxes) - 1
        for one, other in combinations(map(edges, flow.boxes), 2):
            assert not overlap((one[0] - 4, one[1] - 4, one[2] + 4, one[3] + 4), other)
        for box in flow.boxes:
            left, top, right, bottom = edges(box)
            assert 0 <= left < right <= flow.width
            assert 0 <= top < bottom <= flow.height
            assert max(map(width, box.heading + box.lines)) <= box.width - 2 * PADDING + 1e-9
            assert LEADING * len(box.heading + box.lines) <= box.height - 2 * PADDING
        for connector in flow.connectors:
            for (x0, y0), (x1, y1) in pairwise(connector.points):
                segment = (min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))
                assert not any(overlap(segment, edges(box)) for box in flow.boxes)


def test_wrapping_loses_no_letter():
    text = " ".join(WORDS)
    assert "".join(wrap(text, 90)).replace(" ", "") == text.replace(" ", "")
