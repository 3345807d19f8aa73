"""The plan as a whole."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Literal, NamedTuple

from pydantic import BeforeValidator, Field, PositiveInt, PrivateAttr, ValidationInfo

from analyses.blinding import View
from analyses.plan.functions import Function
from analyses.plan.models import UNADJUSTED, Model
from analyses.plan.overview import Overview
from analyses.plan.part import Part, Reading
from analyses.plan.references import Condition, GroupingColumn, LevelledColumn, PopulationName, TableName, Use
from analyses.plan.source import Flaw, Location, Source
from analyses.plan.tables import Table
from analyses.plan.variables import PARTICIPANTS, Address, Catalogue
from analyses.problems import suggestion

FORMAT = 1


class Trial(Part):
    title: str
    """The trial's name, at the head of every report."""
    sap_version: str = ""
    """The version of the statistical analysis plan that this plan follows."""
    simulated: bool = False
    """Marks every report as made from simulated data."""


class Factor(Part):
    allocated: LevelledColumn
    """The participants' column that holds the arm. Its first level is the reference."""
    received: LevelledColumn | None = None
    """The column that holds the arm received, for populations with `arm: received`."""
    label: str = ""
    """What reports call it."""
    ratio: list[PositiveInt] = []
    """The allocation ratio, in the order of the levels, such as `[1, 2]`. By default, equal."""


class Comparison(Part):
    factor: str
    """The factor whose levels are compared."""
    within: dict[str, str] = {}
    """Only those in this level of another factor."""
    level: str = ""
    """The arm that is compared. By default, each but the reference."""
    reference: str = ""
    """The arm that it is compared with. By default, the factor's first level."""
    label: str = ""
    """What reports call it."""


class Design(Part):
    site: GroupingColumn | None = None
    """The participants' column that names their site."""
    factors: dict[str, Factor] = {}
    """None for one arm, two for a factorial trial."""
    comparisons: dict[str, Comparison] = {}
    """Which arms are compared. By default, each level of a factor with its reference."""


class Population(Part):
    label: str = ""
    """What reports call it."""
    where: Condition | None = None
    """Those for whom it is false or missing are left out."""
    arm: Literal["allocated", "received"] = "allocated"
    """Whether its members are analysed in the arm allocated or the arm received."""


class Check(Part):
    table: TableName = PARTICIPANTS
    """The table whose rows are checked."""
    require: Condition
    """What must hold. A row for which it is false is reported, and one for which it is missing is not."""
    message: str = Field(min_length=1, max_length=500)
    """What the data manager is told, in up to 500 characters."""
    severity: Literal["warning", "error"] = "warning"
    """An error stops any report that can see it."""


class Output(Part):
    """The options that every kind of output has. A kind adds its own."""

    needs_reference: ClassVar[bool] = False
    """True if it treats the reference arm unlike the others, so that it means nothing when the arms are coded."""

    id: str = Field(pattern=r"^\w[\w.-]*$")
    """Its name in `results.csv`, and to other outputs."""
    kind: str
    """What it is, which decides its other options."""
    title: str = ""
    """Its heading. By default, its kind gives one."""
    open: bool | None = None
    """Whether it is in the open report too. By default, as its section says."""
    population: PopulationName | None = None
    """Whom it analyses. By default, every participant, as allocated."""
    sap_section: str = ""
    """The section of the statistical analysis plan that asks for it."""
    prespecified: bool = True
    """`false` marks it as an analysis that the statistical analysis plan did not specify."""
    notes: list[str] = []
    """Paragraphs shown under its title."""

    def default_title(self, plan: "Plan") -> str:
        return self.id

    def implied_uses(self) -> Iterator[Use]:
        """Columns that it reads besides those that its options name where they stand."""
        return iter(())

    def flaws(self, plan: "Plan") -> Iterator[Flaw]:
        """The kind's own checks, located within the output. Every name in it is known to exist by now."""
        return iter(())


def _of_its_kind(given: Any, info: ValidationInfo) -> Any:
    assert isinstance(info.context, Reading)
    kinds = info.context.kinds
    if isinstance(given, Output):
        return given
    if not isinstance(given, dict) or not isinstance(kind := given.get("kind"), str):
        raise ValueError(f"An output needs a `kind`: one of {', '.join(kinds)}.")
    if kind not in kinds:
        raise ValueError(f"Unknown kind '{kind}'.{suggestion(kind, kinds)}")
    return kinds[kind].model_validate(given, context=info.context)


class Section(Part):
    title: str
    """Its heading."""
    open: bool = False
    """Whether its outputs are in the open report too."""
    outputs: list[Annotated[Output, BeforeValidator(_of_its_kind)]]
    """Its tables and figures, in order."""


class Entry(NamedTuple):
    """An output and its place in the plan."""

    output: Output
    section: int
    position: int
    open: bool

    @property
    def at(self) -> Location:
        return ("sections", self.section, "outputs", self.position)

    @property
    def number(self) -> str:
        return f"{self.section + 1}.{self.position + 1}"


class Plan(Part):
    format: int = Field(ge=1, le=FORMAT)
    """The version of the plan's format, which is 1."""
    trial: Trial
    """What names the trial in its reports."""
    functions: dict[str, Function] = {}
    """SQL functions of the plan's own, for what it would otherwise repeat."""
    tables: dict[str, Table]
    """What is read from the extract. `participants` has one row for each randomised person."""
    checks: list[Check] = []
    """The plan's own rules for the data. What each finds is as restricted as what it reads."""
    design: Design = Design()
    """The arms, and how they are compared."""
    populations: dict[str, Population] = {}
    """Sets of participants that an output can name."""
    models: dict[str, Model] = {}
    """Covariates and methods that an output can name."""
    overview: Overview = Overview()
    """The key outcomes, for the first page of a closed report."""
    sections: list[Section]
    """The report's contents, in order."""

    _source: Source = PrivateAttr()
    _catalogue: Catalogue = PrivateAttr(default_factory=Catalogue)

    @property
    def source(self) -> Source:
        return self._source

    @property
    def catalogue(self) -> Catalogue:
        """The columns with their true access, which may be stricter than their entries in `tables` say."""
        return self._catalogue

    def restricted(self, catalogue: Catalogue, **changes: object) -> "Plan":
        """A copy that has only the tables and columns in `catalogue`."""
        tables = {}
        for name in catalogue.tables:
            table = self.tables[name]
            parts = {
                part: {key: spec for key, spec in getattr(table, part).items() if (name, key) in catalogue.variables}
                for part in ("columns", "derive")
            }
            tables[name] = table.model_copy(update=parts)
        plan = self.model_copy(update={"tables": tables, **changes})
        plan._catalogue = catalogue
        return plan

    def entries(self, view: View = View.UNBLINDED) -> list[Entry]:
        every = [
            Entry(output, index, position, section.open if output.open is None else output.open)
            for index, section in enumerate(self.sections)
            for position, output in enumerate(section.outputs)
        ]
        return [entry for entry in every if entry.open or view is not View.OPEN]

    def output(self, name: str) -> Output:
        return next(entry.output for entry in self.entries() if entry.output.id == name)

    def model(self, name: str) -> Model:
        return Model() if name == UNADJUSTED else self.models[name]

    def arms(self, factor: str) -> tuple[str, ...]:
        return self.catalogue.variables[Address(PARTICIPANTS, self.design.factors[factor].allocated)].levels
