"""Option types that name something else in the plan.

A value of one of these types is found wherever it stands, so that it is checked, and counts towards how restricted its
output is, without the output's kind having to remember.
"""

from collections.abc import Iterator
from enum import Enum, auto
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import AfterValidator, BaseModel

from analyses.plan.source import Location
from analyses.plan.variables import PARTICIPANTS, ColumnType

Target = Literal["column", "condition", "table", "population", "model", "comparison", "output", "arm"]


class Reference(str):
    target: Target
    types: tuple[ColumnType, ...]

    def __new__(cls, text: str, target: Target = "column", types: tuple[ColumnType, ...] = ()) -> Self:
        reference = super().__new__(cls, text)
        reference.target, reference.types = target, types
        return reference


def names(target: Target, *types: ColumnType) -> AfterValidator:
    return AfterValidator(lambda text: Reference(text, target, types))


AnyColumn = Annotated[str, names("column")]
NumberColumn = Annotated[str, names("column", "number")]
BooleanColumn = Annotated[str, names("column", "boolean")]
DateColumn = Annotated[str, names("column", "date")]
LevelledColumn = Annotated[str, names("column", "category", "boolean")]
GroupingColumn = Annotated[str, names("column", "category", "boolean", "text", "number")]
MeasuredColumn = Annotated[str, names("column", "number", "category", "boolean")]
Condition = Annotated[str, names("condition")]
TableName = Annotated[str, names("table")]
PopulationName = Annotated[str, names("population")]
ModelName = Annotated[str, names("model")]
ComparisonName = Annotated[str, names("comparison")]
OutputName = Annotated[str, names("output")]
ArmName = Annotated[str, names("arm")]
"""An output that names an arm cannot be open, and is withheld from the coded view."""


class Keep(Enum):
    """Annotates an option that stays honest without those of its items that a view cannot show.

    With no such mark, one sealed item withholds the part that the option belongs to.
    """

    ANY = auto()
    """Whichever can be shown, even none."""
    SOME = auto()
    """Whichever can be shown, but at least one."""
    LEADING = auto()
    """Those before the first that cannot be shown, and at least one."""


class Use(NamedTuple):
    at: Location
    name: Reference
    table: str
    """Where a column or condition is looked for: the `table` of the nearest part round it that has one."""
    closed: bool = False
    """Whether it stands in a part marked `open: false`, which the open view leaves out."""


def uses(value: object, at: Location = (), table: str = PARTICIPANTS, closed: bool = False) -> Iterator[Use]:
    if isinstance(value, Reference):
        yield Use(at, value, table, closed)
    elif isinstance(value, BaseModel):
        table = getattr(value, "table", None) or table
        closed = closed or getattr(value, "open", None) is False
        for name, spec in type(value).model_fields.items():
            yield from uses(getattr(value, name), (*at, spec.alias or name), table, closed)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from uses([key, item], (*at, key), table, closed)
    elif isinstance(value, list | tuple):
        for index, item in enumerate(value):
            yield from uses(item, (*at, index), table, closed)
