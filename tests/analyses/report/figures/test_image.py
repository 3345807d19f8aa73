import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from itertools import combinations
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
import typst
from matplotlib.colors import to_rgb
from matplotlib.image import imread
from matplotlib.text import Text

from analyses.display.blocks import Axis, Chart, Forest, ForestLine, Guide, Heading, Interval, Series, Tally
from analyses.display.flow import Branch, Card, Item, Stage, lay_out
from analyses.display.numbers import with_limits
from analyses.report.figures import chart, flow, forest, forest_axis, image, whisker
from analyses.report.figures.typeface import printable
from analyses.report.palette import colour

pytestmark = pytest.mark.filterwarnings("error")

AWKWARD = r"Cost in $\frac{US$ ≥ −∞ <b>&--> " + "\x00\x1b\n試 and a good many more words after it"


def curves(name="Placebo"):
    steps = {"mark": "steps", "x": [0, 5, 10], "y": [0, 0.2, 0.5], "lower": [None, 0.1, 0.4], "upper": [None, 0.3, 0.6]}
    return Chart(
        title=name,
        x=Axis(title=name),
        y=Axis(title=name, percent=True),
        series=[Series(name=name, colour=0, **steps), Series(mark="line", name="Target", x=[0, 10], y=[0, 0.4])],
        guides=[Guide(axis="x", at=5, label=name), Guide(axis="y", at=0.3, label=name)],
        tallies=[Tally(name=name, x=[0, 5, 10], counts=[1200, 800, 3], colour=0)],
        tallies_title="Number at risk",
        footnotes=[name],
    )


def boxes(name="Week", visits=3):
    spread = {"y": 3, "lower": 1, "upper": 6, "quartiles": (2, 4), "outliers": [9]}
    columns = {field: [value] * visits for field, value in spread.items()}
    x = [f"{name} {visit}" for visit in range(visits)]
    series = [Series(mark="boxes", name=f"Arm {arm}", colour=arm, x=x, **columns) for arm in range(2)]
    return Chart(x=Axis(scale="category", title="Visit"), y=Axis(), series=series)


def months(*days, monthly=True):
    bars = Series(mark="bars", x=list(days), y=[4] * len(days))
    return Chart(x=Axis(scale="date", monthly=monthly), y=Axis(), series=[bars])


def subgroups(name="Under 35"):
    limits = [(1, 0.5, 2), (2, 1.5, None), (0.5, 0.25, 1)]
    lines = [
        ForestLine(cells=[name, with_limits("{r}", *each)], interval=Interval(value=value, lower=lower, upper=upper))
        for each in limits
        for value, lower, upper in [each]
    ]
    lines[0].marks, lines[0].previous = {1: "a"}, {1: with_limits("{r}", 0.9, 0.3, 2.7)}
    return Forest(
        columns=[Heading(label=""), Heading(label=name, span="Adjusted", n=1200, colour=0)],
        lines=[*lines, ForestLine(cells=[name])],
        x=Axis(title="Risk ratio", scale="log", limits=(0.25, 4)),
        null=1,
        favours=(name, "Control"),
        notes={"a": name},
    )


def consort(name="Withdrew", arms=2):
    left = Card([name], [Item(name), Item("little titles fill it " * 4, nested=True)], "left")
    branches = [Branch([Stage(Card([name])), Stage(Card(["Analysed"]), [left])], arm) for arm in range(arms)]
    return lay_out([Stage(Card(["Randomised (n = 1,200)"]))], branches)


def lettering(sheet):
    """Each text with the left, top, right and bottom that matplotlib itself gives it."""
    sheet.file("png")
    texts = sheet._figure.findobj(Text)
    return [(each.get_text(), each.get_window_extent().transformed(sheet._transform.inverted())) for each in texts]


def pixels_of(png, ink):
    """The rows and columns in that colour, as shares of the height and width."""
    picture = imread(BytesIO(png))[..., :3]
    rows, columns = np.nonzero(np.abs(picture - to_rgb(ink)).max(axis=2) < 0.01)
    return rows / picture.shape[0], columns / picture.shape[1]


@pytest.mark.parametrize("build", [curves, boxes, subgroups, consort])
def test_any_text_gives_a_sound_file_that_carries_its_mark(build):
    svg = ElementTree.fromstring(image(build(AWKWARD), "svg", "CLOSED"))
    assert svg.find("{*}title").text.startswith("CLOSED")
    assert not svg.findall(".//{*}b")
    assert len(pixels_of(image(build(AWKWARD), "png", "CLOSED"), "#8f1d21")[0]) > 1000


@pytest.mark.parametrize("build", [curves, boxes, subgroups, consort])
def test_another_program_finds_in_the_svg_what_the_png_shows(build):
    page = b"#set page(width: auto, height: auto, margin: 0pt)\n#image(bytes(sys.inputs.svg))"
    rendered = typst.compile(page, format="png", ppi=300, sys_inputs={"svg": image(build(), "svg").decode()})
    for found, expected in zip(
        pixels_of(rendered, colour(0)), pixels_of(image(build(), "png"), colour(0)), strict=True
    ):
        assert (found.min(), found.max()) == pytest.approx((expected.min(), expected.max()), abs=0.01)


def test_only_what_cannot_be_drawn_is_changed():
    assert printable("$x$ ≥ ≤ − ∞ ± × µ β²\x00\n試") == "$x$ ≥ ≤ − ∞ ± × µ β² \N{REPLACEMENT CHARACTER}"


@pytest.mark.parametrize(
    ("draw", "block"),
    [
        (chart.draw, curves(AWKWARD)),
        (chart.draw, boxes(AWKWARD)),
        (chart.draw, boxes("Postoperative assessment", visits=16)),
        (forest.draw, subgroups(AWKWARD)),
    ],
)
def test_text_stays_on_the_page_and_clear_of_other_text(draw, block):
    sheet = draw(block)
    texts = lettering(sheet)
    for text, at in texts:
        assert sheet.left <= at.xmin and at.xmax <= sheet.right and sheet.top <= at.ymin <= at.ymax <= sheet.bottom, (
            text
        )
    assert [(one, other) for (one, here), (other, there) in combinations(texts, 2) if here.overlaps(there)] == []


@pytest.mark.parametrize("arms", [1, 3, 5])
def test_a_flow_diagram_keeps_its_text_in_its_boxes(arms):
    diagram = consort("Lost to follow-up after their first fertility treatment (n = 1,111)", arms)
    texts = iter(lettering(flow.draw(diagram)))
    for box in diagram.boxes:
        for line in box.heading + box.lines:
            text, at = next(texts)
            assert text == line
            assert box.x < at.xmin < at.xmax < box.x + box.width and box.y < at.ymin < at.ymax < box.y + box.height


def test_steps_hold_each_value_until_the_next():
    steps = Series(mark="steps", x=[0, 1, 4], y=[0, 1, 1], colour=1)
    rows, columns = pixels_of(image(Chart(x=Axis(), y=Axis(), series=[steps]), "png"), colour(1))
    riser = columns[np.abs(rows - (rows.min() + rows.max()) / 2) < 0.01].mean()
    assert (riser - columns.min()) / np.ptp(columns) == pytest.approx(0.25, abs=0.01)


def test_a_whisker_puts_its_estimate_on_the_log_scale():
    plot = subgroups()
    one, two, half = (pixels_of(whisker(plot, line, "png"), "#1f4e79")[1].mean() for line in plot.lines[:3])
    assert one == pytest.approx(0.5, abs=0.005)
    assert two - one == pytest.approx(one - half, abs=0.005)
    assert two > 0.7


def test_whiskers_and_their_axis_are_as_wide_as_asked():
    plot = subgroups()
    for svg in (whisker(plot, plot.lines[0], "svg", width=144), forest_axis(plot, "svg", width=144)):
        assert ElementTree.fromstring(svg).get("width") == "144pt"


def test_a_forest_shows_previous_values_and_infinite_limits():
    texts = [text for text, _ in lettering(forest.draw(subgroups()))]
    assert {"Previous: 0.90 (0.30 to 2.70)", "2.00 (1.50 to ∞)", "n = 1,200", "a"} <= set(texts)


@pytest.mark.parametrize(
    ("block", "tick"),
    [
        (months("2024-02-01"), "Feb 2024"),
        (months("2004-02-01", "2024-02-01"), "Jan 2010"),
        (months("2024-02-01", "2024-02-02", monthly=False), "2 Feb 2024"),
        (months(), "0"),
        (Chart(x=Axis(scale="category"), y=Axis(), series=[]), "0"),
        (Chart(x=Axis(), y=Axis(scale="log"), series=[Series(mark="points", x=[1, 1], y=[0, None])]), "1"),
    ],
)
def test_sparse_data_still_have_an_axis(block, tick):
    assert tick in [text for text, _ in lettering(chart.draw(block))]


@pytest.mark.parametrize("format", ["svg", "png"])
def test_threads_give_the_same_bytes_and_change_no_setting(format):
    blocks, settings = [curves(), boxes(), subgroups(), consort()], matplotlib.rcParams.copy()
    alone = [image(block, format) for block in blocks]
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(lambda block: image(block, format), blocks * 2)) == alone * 2
    assert dict.items(matplotlib.rcParams) == dict.items(settings)


def test_importing_the_package_does_not_import_matplotlib():
    script = "import sys, analyses.report.figures; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
