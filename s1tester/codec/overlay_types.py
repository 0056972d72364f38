"""The ASN.1 of an overlay. What the codec would encode wrongly is refused, never passed over."""

import re
from typing import Any

import asn1tools

from s1tester.codec.bits import CodecError
from s1tester.codec.compiler import Descriptor
from s1tester.errors import InputError, Problem

MAX_OVERLAY_CHARACTERS = 100_000
MAX_LEAST_SIZE = 65535

_ANYWHERE = {"type", "name", "optional", "default"}
_SIZED = ("OCTET STRING", "PrintableString", "VisibleString", "IA5String")
# What else the parser may say of each built-in type.
_UNDERSTOOD = dict.fromkeys(_SIZED, frozenset({"size"})) | {
    "BIT STRING": frozenset({"size", "named-bits"}),
    "INTEGER": frozenset({"restricted-to", "named-numbers"}),
    "ENUMERATED": frozenset({"values"}),
    "SEQUENCE": frozenset({"members"}),
    "CHOICE": frozenset({"members"}),
    "SEQUENCE OF": frozenset({"size", "element"}),
}
_WORDING = {"tag": "a tag", "from": "a FROM constraint", "size": "SIZE", "restricted-to": "a range"}


def parse_types(text: str, file: str) -> dict[str, Descriptor]:
    types: dict[str, Descriptor] = {}
    problems = []
    for name, module in _parse(text, file).items():
        if module.get("tags") != "AUTOMATIC" or module["extensibility-implied"]:
            cause = f"begin the module with: {name} DEFINITIONS AUTOMATIC TAGS ::= BEGIN"
            problems.append(Problem(file, _line_of(name, text), cause))
        constants = {each: value["value"] for each, value in module["values"].items()}
        for each, descriptor in module["types"].items():
            try:
                types[each] = _checked(descriptor, constants)
            except CodecError as error:
                problems.append(Problem(file, _line_of(each, text), str(error), each))
    if problems:
        raise InputError.of(problems)
    return types


def _parse(text: str, file: str) -> dict[str, Any]:
    line, cause = 0, f"an overlay can have at most {MAX_OVERLAY_CHARACTERS:,} characters"
    try:
        if len(text) <= MAX_OVERLAY_CHARACTERS:
            return dict(asn1tools.parse_string(text))
    except asn1tools.ParseError as error:
        at = re.search(r"line (\d+)", str(error))
        line, cause = int(at[1]) if at else 1, str(error)
    except RecursionError:
        cause = "types are nested too deeply: give the inner ones names"
    except Exception as error:  # the parser trips over some wrong modules in its own ways
        cause = f"not valid ASN.1: {error}"
    raise InputError.of([Problem(file, line, cause)])


def _line_of(name: str, text: str) -> int:
    found = re.search(rf"^[ \t]*{re.escape(name)}\s*(::=|DEFINITIONS)", text, re.MULTILINE)
    return text.count("\n", 0, found.start()) + 1 if found else 1


def _checked(descriptor: Any, constants: dict[str, Any]) -> Descriptor:
    """The type, with numbers in place of the names of constants."""
    if not isinstance(descriptor, dict) or "type" not in descriptor:
        raise CodecError("extension groups and COMPONENTS OF are not supported")
    kind = descriptor["type"]
    for key in sorted(descriptor.keys() - _ANYWHERE - _UNDERSTOOD.get(kind, frozenset())):
        raise CodecError(f"{_WORDING.get(key, key)} is not supported on {kind}")
    checked = dict(descriptor)
    for key in checked.keys() & {"size", "restricted-to"}:
        checked[key] = [_resolved(part, constants) for part in checked[key] or []]
    for part in filter(None, checked.get("size", [])):
        if not 0 <= (part if isinstance(part, int) else part[0]) <= MAX_LEAST_SIZE:
            raise CodecError(f"the least size must be within 0..{MAX_LEAST_SIZE}")
    if "element" in checked:
        checked["element"] = _checked(checked["element"], constants)
    if "members" in checked:
        checked["members"] = [each and _checked(each, constants) for each in checked["members"]]
        _check_names(kind, [each and each["name"] for each in checked["members"]])
    if "values" in checked:
        checked["values"] = [v and (v[0], _resolved(v[1], constants)) for v in checked["values"]]
        _check_names(kind, [each and each[0] for each in checked["values"]])
    return checked


def _resolved(bound: Any, constants: dict[str, Any]) -> Any:
    if isinstance(bound, tuple):
        return tuple(_resolved(end, constants) for end in bound)
    number = constants.get(bound, bound) if isinstance(bound, str) else bound
    if number is not None and type(number) is not int:
        raise CodecError(f"{bound} is neither a whole number nor a constant of this module")
    return number


def _check_names(kind: str, names: list[str | None]) -> None:
    """None is the extension marker."""
    if kind != "SEQUENCE" and not (names and names[0]):
        raise CodecError(f"{kind} needs at least one name before '...'")
    for index, name in enumerate(names):
        if name in names[:index]:
            raise CodecError(f"'{name or '...'}' is given twice")
