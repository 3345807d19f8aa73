"""The parts that an output is laid out in. Every string here is plain text, never markup."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from analyses.display.numbers import Numbers

Cell = str | Numbers


class Part(BaseModel):
    model_config = ConfigDict(extra="forbid", ser_json_inf_nan="constants")


class Heading(Part):
    """A column's heading. Neighbours with the same `span` sit under it; `n` is shown as the denominator."""

    label: str
    span: str = ""
    n: int | None = None
    colour: int | None = None
    text: bool = False
    """Whether the column holds words, set flush left. The first column always does."""


class Step(Part):
    """From a count to what it counts: some lines of a listing in the same report."""

    output: str
    records: list[int]


class Line(Part):
    """A table's row. A row with one cell is a subheading across the table."""

    cells: list[Cell]
    indent: int = 0
    strong: bool = False
    leads: bool = False
    """Whether its first cell is set like a subheading, as the start of a new topic."""
    marks: dict[int, str] = {}
    """For a cell's place in the row, the letter of the table's note on it."""
    identity: str = ""
    """In a listing, what the row is known by: unique in its table, and the same from one report to the next."""
    ranks: list[int | None] = []
    """In a listing, each cell's place in its column's order, or None if it has no value."""
    link: str = ""
    """The id of an output in the same report, which its first cell leads to."""
    previous: dict[int, Cell] = {}
    """For a cell's place in the row, what the last meeting's report had there."""
    change: Literal["", "new", "changed"] = ""
    """In a listing, how the row differs from the last meeting's report."""
    record: int | None = None
    """In a listing, the number by which a `Step` finds it."""
    steps: dict[int, Step] = {}
    """For a cell's place in the row, the lines that its count stands for."""
    pinned: bool = False
    """Whether it keeps its place when a reader sorts the table, as a total does."""


class Table(Part):
    type: Literal["table"] = "table"
    title: str = ""
    columns: list[Heading]
    lines: list[Line]
    footnotes: list[str] = []
    notes: dict[str, str] = {}
    """Footnotes on single cells, by letter."""
    folded: bool = False
    """Supporting detail, such as a figure's numbers, which a screen may show on request."""
    listing: bool = False
    """Each line is one record, so that a screen may search and sort them."""


class Axis(Part):
    title: str = ""
    scale: Literal["linear", "log", "date", "category"] = "linear"
    percent: bool = False
    """The values are proportions, ticked as percentages."""
    monthly: bool = False
    """Each date stands for its whole month."""
    limits: tuple[float, float] | None = None
    categories: list[str] = []
    """The order of a category axis, where a series may lack some."""


class Series(Part):
    """Dates are ISO text. `lower` and `upper` draw a band round a line or steps, and whiskers on points and boxes.

    Boxes stand on a category axis, those of different series side by side, and their `y` is the median.
    """

    mark: Literal["line", "steps", "points", "bars", "boxes"]
    name: str = ""
    x: list[float] | list[str]
    y: list[float | None]
    lower: list[float | None] = []
    upper: list[float | None] = []
    colour: int | None = None
    """An arm's place in the palette; pooled data and reference lines have none."""
    dashed: bool = False
    dotted: bool = False
    """For a forecast."""
    width: float | None = None
    """Of each bar, in the units of a linear axis, with `x` at its middle."""
    quartiles: list[tuple[float, float]] = []
    """The ends of each box."""
    outliers: list[list[float]] = []
    """For each box, the values beyond its whiskers."""


class Guide(Part):
    """A reference line across a chart."""

    axis: Literal["x", "y"]
    at: float
    label: str = ""


class Tally(Part):
    """A row of counts under a chart, such as numbers at risk."""

    name: str
    x: list[float]
    counts: list[int]
    colour: int | None = None


class Chart(Part):
    type: Literal["chart"] = "chart"
    title: str = ""
    x: Axis
    y: Axis
    series: list[Series]
    guides: list[Guide] = []
    tallies: list[Tally] = []
    tallies_title: str = ""
    footnotes: list[str] = []
    small: bool = False
    """Half the width, so that it can stand beside a small neighbour."""


class Interval(Part):
    """A limit of None is infinite."""

    value: float
    lower: float | None
    upper: float | None


class ForestLine(Line):
    interval: Interval | None = None


class Forest(Part):
    """A table with an interval drawn on each line."""

    type: Literal["forest"] = "forest"
    title: str = ""
    columns: list[Heading]
    lines: list[ForestLine]
    x: Axis
    null: float
    """The value of no effect."""
    favours: tuple[str, str] | None = None
    """What lies to the left of `null`, and to the right."""
    footnotes: list[str] = []
    notes: dict[str, str] = {}


class Box(Part):
    """A box of a flow diagram, in points from the top left, with its text already wrapped."""

    x: float
    y: float
    width: float
    height: float
    heading: list[str]
    lines: list[str] = []
    role: Literal["step", "left", "ongoing", "aside"] = "step"
    colour: int | None = None


class Connector(Part):
    points: list[tuple[float, float]]
    arrow: bool = True


class Flow(Part):
    type: Literal["flow"] = "flow"
    title: str = ""
    width: float
    height: float
    boxes: list[Box]
    connectors: list[Connector]
    footnotes: list[str] = []


class Paragraph(Part):
    type: Literal["paragraph"] = "paragraph"
    text: str
    caution: bool = False
    link: str = ""
    """The id of an output in the same report that says more."""


Block = Annotated[Table | Chart | Forest | Flow | Paragraph, Field(discriminator="type")]
