"""IE containers: the open types that asn1tools leaves as bytes, read by the tables of IEs.

On the wire side a container is a list of `Field`s, which keeps order, repeats, criticalities and
unknown IEs. `plain` turns that into dicts by IE name. Encoding takes either form at any depth.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from s1tester.codec.bits import CodecError, Reader, Writer
from s1tester.codec.scalars import Type, expected, hex_octets, require
from s1tester.text import find_name, suggestion

CRITICALITIES = ("reject", "ignore", "notify")
CRITICALITY_BITS = {name: index << 6 for index, name in enumerate(CRITICALITIES)}
_JSON_KEYS = ("id", "name", "criticality", "value", "hex", "problem")


@dataclass
class IeSpec:
    """One row of a table of IEs."""

    compile: Callable[[str], Type] = field(repr=False, compare=False)
    name: str
    id: int | None  # None for an overlay's IE to which no profile gave an id
    criticality: str
    presence: str
    type_name: str
    overlay: bool = False

    @cached_property
    def type(self) -> Type:
        return self.compile(self.type_name)


@dataclass(slots=True)
class Field:
    """One IE as it is on the wire."""

    id: int
    criticality: str
    value: Any = None
    raw: bytes | None = None  # sent in place of the value; kept where the value would not give it
    problem: str = ""  # what is wrong with the value's encoding
    spec: IeSpec | None = None  # None if the IE is unknown, or does not belong here
    readable: bool = True
    alone: bool = False  # the one IE that a list item can be, which `plain` unwraps
    offset: int | None = field(default=None, compare=False)  # of the problem, within the PDU

    @property
    def name(self) -> str:
        return self.spec.name if self.spec else f"id-{self.id}"

    def to_json(self) -> dict[str, Any]:
        written = {
            "id": self.id,
            "name": self.spec.name if self.spec else self.name,
            "criticality": self.criticality,
            "value": self.value,
        }
        if not self.readable:
            del written["value"]
        if self.raw is not None:
            written["hex"] = self.raw.hex()
        if self.problem:
            written["problem"] = self.problem
        return written


class Fields(list[Field]):
    """The IEs of one container, with the table that says which belong there."""

    __slots__ = ("table",)

    def __init__(self, table: "IeTable", fields: Iterable[Field] = ()) -> None:
        self.extend(fields)
        self.table = table

    def keys(self) -> list[str]:
        """The key of each field in the plain form: its name, and #2 on a repeat."""
        seen: dict[str, int] = {}
        keys = []
        for item in self:
            count = seen[item.name] = seen.get(item.name, 0) + 1
            keys.append(item.name if count == 1 else f"{item.name}#{count}")
        return keys


class IeTable:
    """The IEs that may stand in one place, in their order."""

    def __init__(self, specs: list[IeSpec]) -> None:
        self.by_name = {spec.name: spec for spec in specs}
        self.by_id = {spec.id: spec for spec in specs if spec.id is not None}
        self.mandatory = [spec.name for spec in specs if spec.presence == "mandatory"]
        self.rank = {spec.name: rank for rank, spec in enumerate(specs)}

    def find(self, typed: str) -> IeSpec:
        """By the IE's name, with or without `id-`, or by its type's name if that is unambiguous."""
        if name := find_name(re.sub("^id[-_]", "", typed, flags=re.I), self.by_name):
            return self.by_name[name]
        by_type = [spec for spec in self.by_name.values() if find_name(typed, [spec.type_name])]
        if len(by_type) == 1:
            return by_type[0]
        raise CodecError(f"no IE '{typed}' belongs here{suggestion(typed, self.by_name)}")

    def make(self, name: str, value: Any) -> Field:
        spec = self.by_name.get(name) or self.find(name)
        if spec.id is None:
            raise CodecError(f"the profile gives {name} no id")
        return Field(spec.id, spec.criticality, value, None, "", spec)

    def fields(self, ies: dict[str, Any]) -> Fields:
        """Plain IEs as fields, in the table's order and with its criticalities."""
        fields = Fields(self, map(self.make, ies, ies.values()))
        fields.sort(key=lambda item: self.rank[item.name])
        return fields

    def read(self, reader: Reader) -> Field:
        start = reader.start + (reader.position + 7 >> 3)
        ie_id, flags, data = reader.read_labelled()
        if flags >= 0xC0:
            raise CodecError("an IE has no valid criticality", offset=start + 2)
        criticality = CRITICALITIES[flags >> 6]
        spec = self.by_id.get(ie_id)
        if spec is None:
            return Field(ie_id, criticality, raw=data, readable=False)
        inner = reader.inside(data)
        try:
            value = spec.type.decode(inner)
        except CodecError as error:
            offset = error.at(inner.offset).offset
            return Field(ie_id, criticality, None, data, str(error), spec, False, offset=offset)
        if inner.end - inner.position > 7:
            inner.note_surplus()
        if inner.problem:
            return Field(ie_id, criticality, value, data, inner.problem, spec, offset=inner.start)
        return Field(ie_id, criticality, value, None, "", spec)

    def write(self, item: Any, writer: Writer) -> None:
        if not isinstance(item, Field):
            item = _from_json(item)
        data = item.raw
        if data is None:
            spec = item.spec or self.by_id.get(item.id)
            if spec is None:
                raise CodecError(f"IE {item.id} does not belong here, so it must be given as hex")
            inner = Writer(writer.unchecked)
            try:
                spec.type.encode(item.value, inner)
            except CodecError as error:
                raise error.within(spec.name) from None
            data = inner.finish()
        writer.write_labelled(item.id, CRITICALITY_BITS[item.criticality], data)


def _from_json(item: Any) -> Field:
    require(item, dict, "an IE")
    for key in item:
        if key not in _JSON_KEYS:
            raise CodecError(f"an IE has no key '{key}'{suggestion(str(key), _JSON_KEYS)}")
    ie_id, criticality = item.get("id"), item.get("criticality")
    if type(ie_id) is not int or ie_id >> 16:
        raise expected('an IE\'s "id" of 0..65535', ie_id)
    if criticality not in CRITICALITIES:
        raise expected(f"a criticality for IE {ie_id} ({', '.join(CRITICALITIES)})", criticality)
    raw = hex_octets(item["hex"]) if "hex" in item else None
    return Field(ie_id, criticality, item.get("value"), raw)


class IeContainer(Type):
    """The IEs of a message (`least` 0), or the extensions of an IE (`least` 1)."""

    def __init__(self, table: IeTable, least: int) -> None:
        self.table = table
        self.least = least

    def decode(self, reader: Reader) -> Fields:
        count = int.from_bytes(reader.read_aligned(2)) + self.least
        read = self.table.read
        fields = Fields(self.table, [read(reader) for _ in range(count)])
        if self.least:  # the message's own IEs are always kept, so that each can be named
            reader.allowance.spend(count)
        return fields

    def encode(self, value: Any, writer: Writer) -> None:
        if isinstance(value, dict):
            value = self.table.fields(value)
        require(value, list, "IEs")
        if len(value) < self.least:
            raise CodecError("at least one IE is needed")
        if len(value) - self.least > 0xFFFF:
            raise CodecError("there can be at most 65535 IEs")
        writer.write_aligned((len(value) - self.least).to_bytes(2))
        for item in value:
            self.table.write(item, writer)

    def blank(self) -> dict[str, Any]:
        return {name: self.table.by_name[name].type.blank() for name in self.table.mandatory}


class SingleContainer(Type):
    """One IE. Where the table has one row, as for the items of a list, its name is left out."""

    def __init__(self, table: IeTable) -> None:
        self.table = table
        specs = list(table.by_name.values())
        self.only = specs[0] if len(specs) == 1 else None

    def decode(self, reader: Reader) -> Field:
        item = self.table.read(reader)
        item.alone = self.only is not None and item.spec is self.only
        return item

    def encode(self, value: Any, writer: Writer) -> None:
        if isinstance(value, Field) or (isinstance(value, dict) and "criticality" in value):
            self.table.write(value, writer)
        elif self.only:
            self.table.write(self.table.make(self.only.name, value), writer)
        elif isinstance(value, dict) and len(value) == 1:
            self.table.write(self.table.fields(value)[0], writer)
        else:
            raise CodecError("expected exactly one IE")

    def blank(self) -> Any:
        if self.only:
            return self.only.type.blank()
        return {spec.name: spec.type.blank() for spec in list(self.table.by_name.values())[:1]}


_NESTED = {dict, list, Fields, Field}


def plain(value: Any) -> Any:
    """Nothing but dicts, lists and scalars. An IE that cannot be read is its hex."""
    kind = type(value)
    if kind is dict:
        return {key: plain(part) if type(part) in _NESTED else part for key, part in value.items()}
    if kind is list:
        return [plain(item) for item in value]
    if kind is Fields:
        by_name = {item.name: _plain_value(item) for item in value}
        if len(by_name) == len(value):
            return by_name
        return dict(zip(value.keys(), map(_plain_value, value), strict=True))
    if kind is Field:
        content = _plain_value(value)
        return content if value.alone and value.readable else {value.name: content}
    return value


def _plain_value(item: Field) -> Any:
    return plain(item.value) if item.readable else (item.raw or b"").hex()
