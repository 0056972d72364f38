"""NULL, BOOLEAN, OBJECT IDENTIFIER, INTEGER and ENUMERATED."""

import re
from typing import Any

from asn1tools.codecs import per

from s1tester.codec import notation
from s1tester.codec.bits import CodecError, Reader, Writer
from s1tester.codec.scalars.base import Bounds, Scalar, expected, require, require_number
from s1tester.text import find_name, suggestion

UNKNOWN_EXTENSION = re.compile(r"extension-([0-9]{1,4})")
# Far above any real use. They keep the arithmetic on a device's numbers short.
_MOST_INTEGER_OCTETS = 17
_MOST_IDENTIFIER_OCTETS = 127


class Null(Scalar):
    def decode(self, reader: Reader) -> None:
        return None

    def encode(self, value: Any, writer: Writer) -> None:
        require(value, type(None), "null")

    def blank(self) -> None:
        return None

    def parse(self, text: str) -> None:
        if text.lower() not in ("", "null", "~"):
            raise CodecError("this has no value: write null")


class Boolean(Scalar):
    def decode(self, reader: Reader) -> bool:
        return bool(reader.read_bit())

    def encode(self, value: Any, writer: Writer) -> None:
        require(value, bool, "true or false")
        writer.write(value, 1)

    def blank(self) -> bool:
        return False

    def parse(self, text: str) -> bool:
        if text.lower() not in ("true", "false"):
            raise CodecError(f"'{text}' is neither true nor false")
        return text.lower() == "true"


class ObjectIdentifier(Scalar):
    def decode(self, reader: Reader) -> str:
        data = reader.read_open()
        if not 0 < len(data) <= _MOST_IDENTIFIER_OCTETS or data[-1] & 0x80:
            raise CodecError("not an object identifier")
        text: str = per.decode_object_identifier(bytearray(data), 0, len(data))
        # asn1tools forgets that the first arc is at most 2.
        first, second, *rest = map(int, text.split("."))
        top = min(first, 2)
        return ".".join(map(str, (top, second + 40 * (first - top), *rest)))

    def encode(self, value: Any, writer: Writer) -> None:
        require(value, str, "an object identifier")
        writer.write_open(bytes(per.encode_object_identifier(self.parse(value))))

    def blank(self) -> str:
        return "0.0"

    def parse(self, text: str) -> str:
        if len(text) > 600 or not re.fullmatch(r"([01]\.[1-3]?[0-9]|2\.[0-9]+)(\.[0-9]+)*", text):
            raise CodecError(f"'{text[:40]}' is not an object identifier")
        return text


class Integer(Scalar):
    def __init__(self, bounds: Bounds, aligned: bool) -> None:
        self.bounds = bounds
        self._bits = ((bounds.maximum or 0) - bounds.minimum).bit_length()
        # In aligned PER a range beyond 64K is a count of octets, then those octets.
        self.most_octets = (self._bits + 7) >> 3 if aligned and self._bits > 16 else 0
        self._count_bits = (self.most_octets - 1).bit_length()

    def decode(self, reader: Reader) -> int:
        bounds = self.bounds
        marked = bounds.extensible and reader.read_bit() == 1
        value: int
        if marked or bounds.maximum is None:
            data = reader.read_open()
            if not 0 < len(data) <= _MOST_INTEGER_OCTETS:
                raise CodecError(f"an integer of {len(data)} octets")
            value = int.from_bytes(data, signed=True)
        elif self.most_octets:
            count = reader.read(self._count_bits) + 1
            if count > self.most_octets:
                reader.problem = f"an integer of {count} octets, where {self.most_octets} is most"
            value = bounds.minimum + int.from_bytes(reader.read_aligned(count))
        elif self._bits < 8:
            value = bounds.minimum + reader.read(self._bits)
        else:
            value = reader.read_constrained_whole_number(bounds.minimum, bounds.maximum, self._bits)
        if marked or bounds.gaps or value > (bounds.maximum or 0):
            bounds.check_read("the value", value, marked, reader)
        return value

    def encode(self, value: Any, writer: Writer) -> None:
        require_number(value)
        bounds = self.bounds
        if bounds.write_mark("the value", value, writer) or bounds.maximum is None:
            writer.align()
            writer.append_unconstrained_whole_number(value)
        elif self.most_octets:
            offset = value - bounds.minimum
            count = (offset.bit_length() + 7) >> 3 or 1
            writer.write(count - 1, self._count_bits)
            writer.write_aligned(offset.to_bytes(count))
        else:
            writer.append_constrained_whole_number(
                value, bounds.minimum, bounds.maximum, self._bits
            )

    def blank(self) -> int:
        return self.bounds.minimum

    def parse(self, text: str) -> int:
        return notation.parse_number(text)


class Enumerated(Scalar):
    """A value of a later release is `extension-N`, N counting from the extension marker."""

    def __init__(self, root: list[str], additions: list[str] | None) -> None:
        self.root = root
        self.additions = additions
        self.names = root + (additions or [])
        self._bits = (len(root) - 1).bit_length()
        self._root_index = {name: index for index, name in enumerate(root)}

    def decode(self, reader: Reader) -> str:
        if self.additions is not None and reader.read_bit():
            index = read_extension_index(reader)
            return self.additions[index] if index < len(self.additions) else f"extension-{index}"
        index = reader.read(self._bits)
        if index >= len(self.root):
            raise CodecError(f"there is no enumeration value {index}")
        return self.root[index]

    def encode(self, value: Any, writer: Writer) -> None:
        if not isinstance(value, str):
            raise expected("a name", value)
        if value in self._root_index:
            writer.write(self._root_index[value], self._bits + (self.additions is not None))
        else:
            write_extension_index(value, self.additions, self.names, writer)

    def blank(self) -> str:
        return self.root[0]

    def parse(self, text: str) -> str:
        if self.additions is not None and UNKNOWN_EXTENSION.fullmatch(text):
            return text
        if name := find_name(text, self.names):
            return name
        raise CodecError(f"unknown value '{text}'{suggestion(text, self.names)}")


def read_extension_index(reader: Reader) -> int:
    if not reader.read_bit():
        return reader.read(6)
    index = int.from_bytes(reader.read_open())
    if index > 9999:
        raise CodecError("an extension index is absurdly large")
    return index


def write_extension_index(
    name: str, additions: list[str] | None, names: list[str], writer: Writer
) -> None:
    unknown = UNKNOWN_EXTENSION.fullmatch(name)
    if additions is None or not (unknown or name in additions):
        raise CodecError(f"unknown name '{name}'{suggestion(name, names)}")
    index = int(unknown[1]) if unknown else additions.index(name)
    if index < 64:
        writer.write(0x80 | index, 8)
    else:
        writer.write(0b11, 2)
        writer.write_open(index.to_bytes((index.bit_length() + 7) >> 3))
