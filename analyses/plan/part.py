"""What every part of a plan has in common: it cannot change, and it names any key that it does not know."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationInfo, model_validator

from analyses.plan.source import Entries, Flaw
from analyses.problems import suggestion


@dataclass
class Reading:
    """The context of validation."""

    kinds: Mapping[str, type["Part"]]
    flaws: list[Flaw] = field(default_factory=list)


class Part(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, use_attribute_docstrings=True, allow_inf_nan=False, defer_build=True
    )

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any, info: ValidationInfo) -> Any:
        """A key left blank takes its default, and a list of one needs no brackets."""
        if not isinstance(given, Entries):
            return given
        assert isinstance(info.context, Reading)
        fields = {spec.alias or name: spec for name, spec in cls.model_fields.items()}
        known: dict[str, object] = {}
        for key, value in given.items():
            if key not in fields:
                advice = " Quote a value that has a comma in it." if value is None else suggestion(key, fields)
                info.context.flaws.append(Flaw((*given.at, key), f"Unknown key '{key}'.{advice}"))
            elif value is not None:
                single = get_origin(fields[key].annotation) is list and not isinstance(value, list)
                known[key] = [value] if single else value
        return known


def shorthand(key: str) -> BeforeValidator:
    """Annotates a part for which the value of `key` can stand alone, as `age` does for `{column: age}`."""
    return BeforeValidator(lambda given: {key: given} if isinstance(given, str) else given)
