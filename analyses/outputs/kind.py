"""What a kind of output is: the plan's options for it, and how to work it out."""

from abc import abstractmethod
from typing import ClassVar

from analyses.extract.dataset import Dataset
from analyses.outputs.sheet import Sheet
from analyses.plan.schema import Output, Plan


class Kind(Output):
    """Give each option that names a column, or holds SQL, a type from `analyses.plan.references`."""

    has_population: ClassVar[bool] = True
    """False if it analyses no participants of its own, so that no population stands under its title."""

    def estimated(self) -> list[str]:
        """The measures of its findings, for the outputs that draw on them."""
        return []

    @abstractmethod
    def default_title(self, plan: Plan) -> str: ...

    @abstractmethod
    def build(self, data: Dataset, sheet: Sheet) -> None:
        """Must cope with any data: no rows, an empty arm, and the open view, which has no arms at all."""
