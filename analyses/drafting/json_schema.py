"""The plan's JSON Schema, for editors.

An editor's YAML takes `1.0` for a number and `yes` for text, where a plan's keys decide. So the schema is as lenient
about how a value is written as a plan is, and as strict about keys. It is draft 7, which editors support best.
"""

from collections.abc import Mapping
from typing import Any, get_origin

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue, models_json_schema
from pydantic_core import core_schema

from analyses.outputs.registry import KINDS
from analyses.plan.part import Part
from analyses.plan.schema import Output, Plan

_TEXT = {"type": ["string", "number", "boolean"]}
_NOTHING = {"type": "null"}
_TRUTH = {
    "type": "string",
    "pattern": "^([Yy]([Ee][Ss])?|[Nn][Oo]?|[Oo]([Nn]|[Ff][Ff])|[Tt]([Rr][Uu][Ee])?|[Ff]([Aa][Ll][Ss][Ee])?)$",
}
_REFERENCE = "#/definitions/{model}"


def plan_schema() -> dict[str, Any]:
    models: list[type[Part]] = [Plan, *KINDS.values()]
    references, schema = models_json_schema(
        [(model, "validation") for model in models], ref_template=_REFERENCE, schema_generator=_AsEditorsRead
    )
    definitions = schema["$defs"]
    cases = [
        {"if": {"properties": {"kind": {"const": name}}, "required": ["kind"]}, "then": references[kind, "validation"]}
        for name, kind in KINDS.items()
    ]
    common = definitions["Output"]["properties"]
    common["kind"] = {"description": common["kind"]["description"], "enum": list(KINDS)}
    definitions["Output"] = {"type": "object", "properties": common, "required": ["id", "kind"], "allOf": cases}
    plan = definitions.pop("Plan") | {"title": "A trialstats plan", "definitions": definitions}
    return {"$schema": "http://json-schema.org/draft-07/schema#", **plan}


class _AsEditorsRead(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: object) -> bool:
        return False

    def str_schema(self, schema: core_schema.StringSchema) -> JsonSchemaValue:
        # An editor's \w has no accented letters, so patterns are left to `trialstats check`.
        return {key: value for key, value in super().str_schema(schema).items() if key != "pattern"} | _TEXT

    def bool_schema(self, schema: core_schema.BoolSchema) -> JsonSchemaValue:
        return {"anyOf": [{"type": "boolean"}, _TRUTH]}

    def tuple_schema(self, schema: core_schema.TupleSchema) -> JsonSchemaValue:
        found = super().tuple_schema(schema)
        if "prefixItems" in found:
            found["items"] = found.pop("prefixItems")
        return found

    def function_before_schema(self, schema: core_schema.BeforeValidatorFunctionSchema) -> JsonSchemaValue:
        """A validator that runs first accepts a shorthand. Trying one on it shows which."""
        full = super().function_before_schema(schema)
        if schema["function"]["type"] != "no-info":
            return full
        expand: Any = schema["function"]["function"]
        if not isinstance(expand("name"), str):
            return {"anyOf": [full, _TEXT, *([_NOTHING] if isinstance(expand(None), list) else [])]}
        if isinstance(expand(["name"]), dict):
            return {"anyOf": [full, {"type": "array", "items": _TEXT}]}
        return full

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        found = super().model_schema(schema)
        model: Any = schema["cls"]
        properties = found.get("properties", {})
        for name, field in model.model_fields.items():
            key = field.alias or name
            single = get_origin(field.annotation) is list
            properties[key] = _lenient(properties[key], single=single, optional=not field.is_required())
        if issubclass(model, Output) and model is not Output:
            # A kind's docstring is for programmers.
            found.pop("description", None)
        properties["<<"] = {"description": "Merges in the mapping that an alias names."}
        return found


def _lenient(field: Mapping[str, Any], *, single: bool, optional: bool) -> JsonSchemaValue:
    """A list of one needs no brackets, and a key left blank takes its default."""
    about = {key: field[key] for key in ("description", "default") if field.get(key) not in (None, "", [], {})}
    if isinstance(about.get("default"), dict):
        del about["default"]
    own = {key: value for key, value in field.items() if key not in ("description", "default")}
    choices = list(own["anyOf"]) if own.keys() == {"anyOf"} else [own]
    choices += [own["items"]] if single else []
    choices += [_NOTHING] if optional and _NOTHING not in choices else []
    return about | (own if len(choices) == 1 and "$ref" not in own else {"anyOf": choices})
