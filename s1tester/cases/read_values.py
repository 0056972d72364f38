"""Reads the `ies` of a message to send: partial values, which `filling` completes."""

from typing import Any

from s1tester.cases.filling import ABSENT
from s1tester.cases.patterns import MISSING
from s1tester.cases.reading import UNKNOWN_IE, Reading, is_variable, is_word, unwrapped
from s1tester.cases.syntax import AddedIe
from s1tester.codec import CodecError, Field
from s1tester.codec.bits import Writer
from s1tester.codec.containers import IeContainer
from s1tester.codec.notation import parse_hex
from s1tester.codec.scalars import Enumerated, Scalar, Type
from s1tester.codec.structures import Choice, Embedded, Sequence, SequenceOf
from s1tester.files.model import validate
from s1tester.files.yaml import Mapping, at_line, line_of


def read_value(reading: Reading, kind: Type, node: Any, where: str) -> Any:
    kind = unwrapped(kind)
    if is_variable(node):
        return reading.typed_variable(kind, node, where)
    if is_word(node, "default") and not (isinstance(kind, Enumerated) and node in kind.names):
        return MISSING
    if isinstance(kind, Embedded) and isinstance(node, dict):
        kind = kind.content
    if isinstance(kind, Scalar):
        return reading.scalar(kind, node, where)
    if isinstance(kind, SequenceOf):
        return _read_list(reading, kind, node, where)
    if isinstance(kind, Choice) and isinstance(node, str):  # an alternative with its defaults
        found = reading.member(kind, node, where)
        return {found[0]: MISSING} if found else MISSING
    return _read_members(reading, kind, node, where)


def _read_list(reading: Reading, kind: SequenceOf, node: Any, where: str) -> list[Any]:
    if not isinstance(node, list):
        reading.problems.add(node, "expected a list, as in '[first, second]'", where)
        return []
    try:
        kind.size.check_write("the number of items", len(node), Writer(reading.unchecked))
        if kind.size.maximum and not kind.size.extensible:
            span = kind.size.maximum - kind.size.minimum
            if (len(node) - kind.size.minimum) >> span.bit_length():
                raise CodecError("PER cannot even express this number of items")
    except CodecError as error:
        reading.problems.add(node, str(error), where)
    return [read_value(reading, kind.item, item, f"{where}[{i}]") for i, item in enumerate(node)]


def _read_members(reading: Reading, kind: Type, node: Any, where: str) -> dict[str, Any]:
    values: dict[str, Any] = {}
    if isinstance(kind, IeContainer) and isinstance(node, dict):
        unknown = {key: found for key in node if (found := UNKNOWN_IE.fullmatch(key))}
        for key, found in unknown.items():
            values[key] = _read_unknown_ie(reading, found[1], node[key])
        node = {key: child for key, child in node.items() if key not in unknown}
    for name, member, child, place in reading.members(kind, node, where):
        if not is_word(child, "absent") or (
            isinstance(member, Enumerated) and child in member.names
        ):
            values[name] = read_value(reading, member, child, place)
            continue
        values[name] = ABSENT
        if isinstance(kind, Sequence | Choice) and not kind.members[name].optional:
            reading.problems.add(child, "PER has no way to leave out a mandatory field", place)
    return values


def _read_unknown_ie(reading: Reading, number: str, node: Any) -> Field | None:
    if isinstance(node, dict):
        node = at_line(Mapping({"id": number, **node}), line_of(node))
    added = validate(AddedIe, node, reading.problems)
    return added_field(reading, added) if added else None


def added_field(reading: Reading, added: AddedIe) -> Field:
    return Field(added.id, added.criticality, raw=read_hex(reading, added.hex), readable=False)


def read_hex(reading: Reading, node: Any) -> bytes:
    try:
        return parse_hex(str(node))
    except CodecError as error:
        reading.problems.add(node, str(error), "hex")
        return b""
