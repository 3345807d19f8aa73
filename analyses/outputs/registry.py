"""Every kind of output, under the name that a plan gives it."""

from collections.abc import Iterator, Mapping
from importlib import import_module

from analyses.outputs.kind import Kind

NAMES = (
    "adverse_events",
    "association",
    "binary",
    "borrowing",
    "by_visit",
    "cace",
    "consort",
    "continuous",
    "count",
    "criteria",
    "deviations",
    "distribution",
    "estimand",
    "forest",
    "forms",
    "fraction",
    "interim",
    "listing",
    "notable_values",
    "operating_characteristics",
    "populations",
    "proportion",
    "recruitment",
    "repeated",
    "shift",
    "summary",
    "survival",
    "text",
    "tipping_point",
)


class _Kinds(Mapping[str, type[Kind]]):
    """The kind `tipping_point` is the class `TippingPoint` in the module `tipping_point`, imported when first used."""

    def __getitem__(self, name: str) -> type[Kind]:
        if name not in NAMES:
            raise KeyError(name)
        kind: type[Kind] = getattr(import_module(f"analyses.outputs.{name}"), name.title().replace("_", ""))
        return kind

    def __iter__(self) -> Iterator[str]:
        return iter(NAMES)

    def __len__(self) -> int:
        return len(NAMES)


KINDS = _Kinds()
