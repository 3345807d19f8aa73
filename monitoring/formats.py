"""Refusing what a later release stored, which this one could misread."""

import json
from typing import TypeVar

from pydantic import BaseModel, ValidationError

from analyses.problems import Fault, Problem

Stored = TypeVar("Stored", bound=BaseModel)


class NewerFormat(Fault):
    """Its message holds no trial data, so anyone who may ask for the thing may read it."""

    def __init__(self, what: str, found: int, latest: int) -> None:
        message = (
            f"A later release of trialstats stored {what} in format {found}, and this release reads up to format "
            f"{latest}. Nothing is lost: whoever runs this server must upgrade trialstats."
        )
        super().__init__([Problem(file="", message=message)])

    def __str__(self) -> str:
        return self.problems[0].message


def require_known(what: str, found: int, latest: int) -> None:
    if found > latest:
        raise NewerFormat(what, found, latest)


def read(model: type[Stored], text: str) -> Stored:
    """The default of the model's `format` is the one that this release writes."""
    try:
        return model.model_validate_json(text)
    except ValidationError:
        if isinstance(found := json.loads(text).get("format"), int):
            require_known(f"the {model.__name__.lower()}", found, model.model_fields["format"].default)
        raise
