"""Which of an output's blocks go on landscape pages."""

from collections.abc import Callable
from itertools import groupby

from analyses.display.blocks import Block, Paragraph, Table

_SHORT_TABLE = 15


def turns(blocks: list[Block], is_wide: Callable[[Block], bool]) -> list[tuple[bool, list[Block]]]:
    """Only wide blocks need a landscape page, but text and short tables join them, to save a page of their own."""
    measured = [(block, is_wide(block)) for block in blocks]
    landscape: list[bool] = []
    for _, neighbours in groupby(measured, key=lambda pair: pair[1] or _is_slight(pair[0])):
        wide = [each for _, each in neighbours]
        landscape += [any(wide)] * len(wide)
    runs = groupby(zip(landscape, blocks, strict=True), key=lambda pair: pair[0])
    return [(turned, [block for _, block in pairs]) for turned, pairs in runs]


def _is_slight(block: Block) -> bool:
    return isinstance(block, Paragraph) or (isinstance(block, Table) and len(block.lines) <= _SHORT_TABLE)
