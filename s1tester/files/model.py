"""Checks what was read against a pydantic model, and says on which line it does not fit."""

import re
from functools import cache
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    StringConstraints,
    ValidationError,
    ValidationInfo,
    WithJsonSchema,
    model_validator,
)
from pydantic_core import ErrorDetails

from s1tester.codec.bits import show_path
from s1tester.codec.notation import parse_identifier
from s1tester.files.decoding import read_text
from s1tester.files.yaml import Problems, line_of, parse_documents
from s1tester.text import find_name, fold, suggestion

_DURATION = re.compile(r"([0-9]+(?:\.[0-9]+)?)\s*(ms|s|min|h)", re.IGNORECASE)
_RATE = re.compile(r"([0-9]{1,12}(?:\.[0-9]+)?)\s*([kmg]?)(?:bits?/s|b/s|bps)")
_SECONDS = {"ms": 0.001, "s": 1.0, "min": 60.0, "h": 3600.0}
LONGEST_DURATION = 24 * 3600.0


class Model(BaseModel):
    """Keys are written with hyphens. Their spelling is forgiven; unknown keys are refused."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        defer_build=True,
        hide_input_in_errors=True,
        alias_generator=lambda name: name.rstrip("_").replace("_", "-"),
    )

    @model_validator(mode="before")
    @classmethod
    def _forgive_keys(cls, given: Any, info: ValidationInfo) -> Any:
        if not isinstance(given, dict):
            return given
        keys = _keys_of(cls)
        known: dict[str, Any] = {}
        for typed, value in given.items():
            key = keys.get(fold(typed))
            if key and key not in known:
                known[key] = value
                continue
            if isinstance(info.context, Problems) and info.context.full:
                continue
            cause = f"unknown key '{typed}'{suggestion(typed, keys.values())}"
            cause = f"'{key}' is given twice" if key else cause
            if not isinstance(info.context, Problems):
                raise ValueError(cause)
            info.context.add(typed, cause)  # and go on, to find what else is wrong
        return known


@cache
def _keys_of(model: type[BaseModel]) -> dict[str, str]:
    return {
        fold(key): key for name, info in model.model_fields.items() if (key := info.alias or name)
    }


AnyModel = TypeVar("AnyModel", bound=BaseModel)


def load_model(path: Path, model: type[AnyModel]) -> AnyModel:
    return parse_model(read_text(path), str(path), model)


def parse_model(text: str, file: str, model: type[AnyModel]) -> AnyModel:
    problems = Problems(file, holds_keys=True)
    documents = parse_documents(text, problems)
    if len(documents) > 1:
        problems.add(documents[1], "a second YAML document: this file holds only one")
    if not documents and not problems.found:
        problems.add(1, "the file is empty")
    loaded = validate(model, documents[0], problems) if documents else None
    problems.raise_any()
    assert loaded is not None
    return loaded


def validate(model: type[AnyModel], node: Any, problems: Problems) -> AnyModel | None:
    try:
        return model.model_validate(node, context=problems)
    except ValidationError as error:
        for detail in error.errors(include_url=False, include_input=False):
            if problems.full:
                break
            path = tuple(step for step in detail["loc"] if step != "[key]")
            problems.add(_line_at(node, path), _cause(detail), show_path(path))
        return None


def _line_at(node: Any, path: tuple[str | int, ...]) -> int:
    line = line_of(node)
    for step in path:
        if isinstance(node, dict) and (key := find_name(str(step), node)):
            line = next(line_of(typed) for typed in node if typed == key) or line
            node = node[key]
        elif isinstance(node, list) and isinstance(step, int) and step < len(node):
            node = node[step]
            line = line_of(node) or line
    return line


def _cause(detail: ErrorDetails) -> str:
    plainer = {
        "missing": "this is required",
        "model_type": "expected keys with values, as in 'key: value'",
        "dict_type": "expected keys with values, as in 'key: value'",
        "list_type": "expected a list",
        "string_type": "expected text, not a list or keys; put it in quotes if it holds [ or {",
        "string_too_short": "this must not be empty",
    }
    return plainer.get(detail["type"]) or detail["msg"].removeprefix("Value error, ")


def parse_duration(text: Any) -> float:
    if isinstance(text, int | float):
        return text
    found = _DURATION.fullmatch(str(text).strip())
    if not found and text != "0":
        raise ValueError(f"'{text}' is not a time: write it with a unit, as in 500ms, 1.5s or 2min")
    seconds = float(found[1]) * _SECONDS[found[2].lower()] if found else 0.0
    if seconds > LONGEST_DURATION:
        raise ValueError("a time can be at most 24h")
    return seconds


def parse_rate(text: Any) -> float:
    """In bits a second."""
    typed = str(text).strip()
    if typed.endswith(("Bps", "B/s")):
        raise ValueError(f"'{text}' counts bytes: write the rate in bits, as in 2Mbit/s")
    found = _RATE.fullmatch(typed.lower())
    if not found:
        raise ValueError(f"'{text}' is not a rate: write it as in 256kbit/s or 2Mbit/s")
    return float(found[1]) * {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}[found[2]]


def whole_number(low: int, high: int) -> BeforeValidator:
    def parse(given: Any) -> int:
        number = given if isinstance(given, int) else parse_identifier(str(given))
        if not low <= number <= high:
            raise ValueError(f"{number} is outside {low}..{high}")
        return number

    return BeforeValidator(parse, json_schema_input_type=int | str)


def one_of(*names: str) -> BeforeValidator:
    def parse(given: Any) -> str:
        if name := find_name(str(given), names):
            return name
        raise ValueError(f"unknown value '{given}'{suggestion(str(given), names)}")

    return BeforeValidator(parse)


def format_version(newest: int) -> BeforeValidator:
    def parse(given: Any) -> int:
        if str(given) not in map(str, range(1, newest + 1)):
            raise ValueError(f"this release of s1tester reads formats up to {newest}, not {given}")
        return int(given)

    return BeforeValidator(parse)


# An editor reads `8.10` as a number and `true` as a boolean; we read both as text.
_ANY_SCALAR = WithJsonSchema({"type": ["string", "number", "boolean"]})
Words = Annotated[str, StringConstraints(strip_whitespace=True), _ANY_SCALAR]
Phrase = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1), _ANY_SCALAR]
Duration = Annotated[float, BeforeValidator(parse_duration, json_schema_input_type=str | int)]
BitRate = Annotated[float, BeforeValidator(parse_rate, json_schema_input_type=str)]

Item = TypeVar("Item")
# A list, or its only item without the brackets.
Several = Annotated[
    list[Item],
    BeforeValidator(
        lambda given: given if isinstance(given, list) else [given], json_schema_input_type=Any
    ),
]
