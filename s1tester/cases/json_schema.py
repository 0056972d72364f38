"""A JSON Schema of case files, for editors. `lint` checks more: it knows the ASN.1 types."""

from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from s1tester.cases.states import STATES
from s1tester.cases.syntax import STEP_SYNTAX, CaseSyntax
from s1tester.codec import standard

Schema = dict[str, Any]


def case_schema() -> Schema:
    models: list[type[BaseModel]] = [CaseSyntax, *STEP_SYNTAX.values()]
    definitions: Schema = models_json_schema([(model, "validation") for model in models])[1][
        "$defs"
    ]
    step, steps = _reference("step"), _reference("steps")
    definitions["step"] = {"anyOf": [_reference(model.__name__) for model in STEP_SYNTAX.values()]}
    definitions["steps"] = {"type": "array", "items": step, "minItems": 1}
    case = definitions["CaseSyntax"]["properties"]
    for key in ("preamble", "steps", "finally"):
        case[key] = steps | {"description": case[key].get("description", "The steps to judge")}
    case["ue"] = _suggesting(list(STATES))
    branches = {"type": "array", "minItems": 2, "items": {"anyOf": [steps, step]}}
    definitions["EitherSyntax"]["properties"]["either"] = branches
    _offer_messages(definitions)
    for model in [*definitions.values()]:
        _allow_parameters(model.get("properties", {}))
    one = _reference("CaseSyntax")
    return {
        "title": "s1tester case",
        "anyOf": [one, {"type": "array", "items": one}],
        "$defs": definitions,
    }


def _reference(name: str) -> Schema:
    return {"$ref": f"#/$defs/{name}"}


def _suggesting(names: list[str]) -> Schema:
    """Other spellings are forgiven, so the names are offered and not enforced."""
    return {"anyOf": [{"enum": names}, {"type": "string"}]}


def _offer_messages(definitions: Schema) -> None:
    ies = {
        prefix + message: list(protocol.ie_table(message).by_name)
        for prefix, protocol in (("", standard("s1ap")), ("X2 ", standard("x2ap")))
        for message in protocol.procedure_of
    }
    definitions["message"] = _suggesting(list(ies))
    for key in ("send", "expect"):
        syntax = definitions[STEP_SYNTAX[key].__name__]
        syntax["properties"][key] = _reference("message")
        syntax["allOf"] = [
            {
                "if": {"properties": {key: {"const": message}}},
                "then": {"properties": {"ies": {"properties": {name: {} for name in names}}}},
            }
            for message, names in ies.items()
        ]


def _allow_parameters(properties: Schema) -> None:
    for key, schema in properties.items():
        described = {"description": schema["description"]} if "description" in schema else {}
        properties[key] = {"anyOf": [schema, {"type": "string", "pattern": r"^\$"}], **described}
