import pytest

from analyses.display.blocks import Box, Connector, Flow, Heading, Line, Table
from analyses.display.numbers import out_of
from analyses.report.document import fitting, flows


def table(visits):
    columns = [Heading(label=arm, span=f"Visit {visit}") for visit in range(visits) for arm in "ABC"]
    cells = [out_of(place, 300) for place in range(len(columns))]
    line = Line(cells=["Attended", *cells], marks={len(columns): "a"}, previous={len(columns): "none"})
    return Table(columns=[Heading(label=""), *columns], lines=[Line(cells=["Clinic"]), line], notes={"a": "Note."})


@pytest.mark.parametrize(("visits", "landscape", "split"), [(1, False, False), (5, True, False), (15, True, True)])
def test_every_piece_is_as_wide_as_the_page(visits, landscape, split):
    assert fitting.needs_landscape(table(visits)) == landscape
    pieces = fitting.fit(table(visits), landscape)
    assert (len(pieces) > 1) == split
    for piece in pieces:
        assert sum(piece.widths) == pytest.approx(fitting.LANDSCAPE if landscape else fitting.PORTRAIT)


def test_a_split_table_repeats_its_stub_and_keeps_spans_cells_and_marks_together():
    whole = table(15)
    pieces = [piece.table for piece in fitting.fit(whole, landscape=True)]
    assert [cell for piece in pieces for cell in piece.lines[1].cells[1:]] == whole.lines[1].cells[1:]
    assert all([line.cells[0] for line in piece.lines] == ["Clinic", "Attended"] for piece in pieces)
    assert all(under == 3 for piece in pieces for _, under in fitting.spans(piece.columns[1:]))
    last, place = pieces[-1], len(pieces[-1].columns) - 1
    assert (last.lines[1].marks, last.lines[1].previous, last.notes) == ({place: "a"}, {place: "none"}, whole.notes)
    assert not pieces[0].lines[1].marks


def test_a_tall_flow_is_cut_between_boxes_and_its_arrows_run_on():
    boxes = [Box(x=0, y=y, width=200, height=170, heading=[str(y)]) for y in range(0, 2000, 200)]
    arrows = [Connector(points=[(100, box.y - 30), (100, box.y)]) for box in boxes[1:]]
    parts = flows.pages(Flow(width=200, height=1970, boxes=boxes, connectors=arrows))
    assert [[box.heading for box in part.boxes] for part in parts] == [
        [box.heading for box in half] for half in (boxes[:5], boxes[5:])
    ]
    assert parts[0].connectors[-1] == Connector(points=[(100, 970), (100, 990)], arrow=False)
    assert parts[1].connectors[0] == Connector(points=[(100, 0), (100, 10)])
