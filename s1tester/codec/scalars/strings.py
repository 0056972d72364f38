"""OCTET STRING, BIT STRING and character strings, each in the form that people write."""

import re
from typing import Any

from asn1tools.codecs import per

from s1tester.codec import notation
from s1tester.codec.bits import CodecError, Reader, Writer
from s1tester.codec.scalars.base import Bounds, Scalar, require, require_number
from s1tester.text import find_name


def hex_octets(value: Any) -> bytes:
    require(value, str, "hex")
    return notation.parse_hex(value)


class Octets(Scalar):
    """An OCTET STRING, as hex. Subclasses give it other forms."""

    def __init__(self, size: Bounds) -> None:
        self.size = size
        self._per = per.OctetString("", size.minimum, size.maximum, False)
        self.fixed = size.minimum if size.minimum == size.maximum and not size.extensible else 0

    def show(self, data: bytes) -> Any:
        return data.hex()

    def octets(self, value: Any) -> bytes:
        return hex_octets(value)

    def decode(self, reader: Reader) -> Any:
        if self.fixed > 2:
            return self.show(reader.read_aligned(self.fixed))
        if self.fixed:
            return self.show(reader.read_bytes(self.fixed))
        if self.size.maximum is None:
            return self.show(reader.read_open())
        marked = self.size.extensible and reader.read_bit() == 1
        data = reader.read_open() if marked else self._per.decode(reader)
        self.size.check_read("the length", len(data), marked, reader)
        return self.show(data)

    def encode(self, value: Any, writer: Writer) -> None:
        data = self.octets(value)
        if len(data) == self.fixed > 2:
            writer.write_aligned(data)
        elif self.size.maximum is None or self.size.write_mark("the length", len(data), writer):
            writer.write_open(data)
        else:
            self._per.encode(data, writer)

    def blank(self) -> Any:
        return self.show(bytes(self.size.minimum))

    def parse(self, text: str) -> Any:
        return self.show(self.octets(text))


class OctetNumber(Octets):
    """A TAC, an MME code and the like: octets that everyone treats as a number."""

    def show(self, data: bytes) -> int:
        return int.from_bytes(data)

    def octets(self, value: Any) -> bytes:
        return _fitting(value, 8 * self.fixed).to_bytes(self.fixed)

    def parse(self, text: str) -> int:
        return notation.parse_identifier(text)


class Plmn(Octets):
    def show(self, data: bytes) -> str:
        return notation.show_plmn(data)

    def octets(self, value: Any) -> bytes:
        require(value, str, "a PLMN such as 001-01")
        return notation.parse_plmn(value)


class Text(Octets):
    """In aligned PER a character takes an octet, so any octets can be read and kept."""

    _FOREIGN = {
        "PrintableString": re.compile(r"[^A-Za-z0-9 '()+,\-./:=?]"),
        "VisibleString": re.compile(r"[^ -~]"),
        "IA5String": re.compile(r"[^\x00-\x7f]"),
    }
    ALPHABETS = tuple(_FOREIGN)

    def __init__(self, size: Bounds, alphabet: str) -> None:
        super().__init__(size)
        self.alphabet = alphabet

    def _breach(self, text: str) -> str:
        found = self._FOREIGN[self.alphabet].search(text)
        return f"{found[0]!a} is not a character of {self.alphabet}" if found else ""

    def show(self, data: bytes) -> str:
        return data.decode("latin-1")

    def octets(self, value: Any) -> bytes:
        try:
            return str(value).encode("latin-1")
        except UnicodeEncodeError as error:
            raise CodecError(f"{value[error.start]!a} does not fit in one octet") from None

    def decode(self, reader: Reader) -> str:
        text: str = super().decode(reader)
        reader.problem = self._breach(text) or reader.problem
        return text

    def encode(self, value: Any, writer: Writer) -> None:
        require(value, str, "text")
        if not writer.unchecked and (breach := self._breach(value)):
            raise CodecError(breach)
        super().encode(value, writer)

    def blank(self) -> str:
        return "a" * self.size.minimum

    def parse(self, text: str) -> str:
        return text


class Bits(Scalar):
    """A BIT STRING, as hex, or as hex/length where it ends inside an octet."""

    def __init__(self, size: Bounds) -> None:
        self.size = size
        self._per = per.BitString("", None, size.minimum, size.maximum, False)

    def show(self, data: bytes, length: int) -> Any:
        return notation.show_bits(data, length)

    def bits(self, value: Any) -> tuple[bytes, int]:
        require(value, str, "hex, or hex/length")
        return notation.parse_bits(value)

    def decode(self, reader: Reader) -> Any:
        marked = self.size.extensible and reader.read_bit() == 1
        data, length = self._per.decode_unbound(reader) if marked else self._per.decode(reader)
        self.size.check_read("the number of bits", length, marked, reader)
        return self.show(data, length)

    def encode(self, value: Any, writer: Writer) -> None:
        data, length = self.bits(value)
        if self.size.write_mark("the number of bits", length, writer):
            self._per.encode_unbound(data, length, writer)
        else:
            self._per.encode((data, length), writer)

    def blank(self) -> Any:
        return self.show(bytes((self.size.minimum + 7) >> 3), self.size.minimum)

    def parse(self, text: str) -> Any:
        return self.show(*self.bits(text))


class BitNumber(Bits):
    """A short bit string of fixed size, such as a cell id or a bitmap, as a number."""

    def decode(self, reader: Reader) -> int:
        if self.size.minimum > 16:
            reader.align()
        return reader.read(self.size.minimum)

    def encode(self, value: Any, writer: Writer) -> None:
        length = self.size.minimum
        if length > 16:
            writer.align()
        writer.write(_fitting(value, length), length)

    def show(self, data: bytes, length: int) -> int:
        return int.from_bytes(data) >> (-length & 7)

    def bits(self, value: Any) -> tuple[bytes, int]:
        length = self.size.minimum
        return (_fitting(value, length) << (-length & 7)).to_bytes((length + 7) >> 3), length

    def parse(self, text: str) -> int:
        return notation.parse_identifier(text)


class Address(Bits):
    def show(self, data: bytes, length: int) -> str:
        return notation.show_address(data, length)

    def bits(self, value: Any) -> tuple[bytes, int]:
        require(value, str, "an IP address")
        return notation.parse_address(value)

    def blank(self) -> str:
        return "127.0.0.1"


class Algorithms(Bits):
    """A security bitmap, as names. The first bit is algorithm 1: the null one has no bit."""

    def __init__(self, size: Bounds, family: str) -> None:
        super().__init__(size)
        self.names = [f"{family}{number}" for number in range(1, 17)]

    def show(self, data: bytes, length: int) -> Any:
        if length != 16:
            return super().show(data, length)
        bitmap, names = int.from_bytes(data), []
        while bitmap:
            highest = bitmap.bit_length()
            names.append(self.names[16 - highest])
            bitmap ^= 1 << highest - 1
        return names

    def bits(self, value: Any) -> tuple[bytes, int]:
        if not isinstance(value, list):
            return super().bits(value)
        bitmap = 0
        for typed in value:
            name = typed if typed in self.names else self._forgiven(typed)
            if name is None:
                first = self.names[0]
                raise CodecError(f"'{typed}' has no bit: list {first} and up; [] is null only")
            bitmap |= 0x8000 >> self.names.index(name)
        return bitmap.to_bytes(2), 16

    def _forgiven(self, typed: Any) -> str | None:
        require(typed, str, "the name of an algorithm")
        return find_name(typed, self.names)

    def parse(self, text: str | list[str]) -> Any:
        named = isinstance(text, str) and find_name(text, self.names)
        return self.show(*self.bits([text] if named else text))


def _fitting(value: Any, bits: int) -> int:
    require_number(value)
    if value >> bits:
        raise CodecError(f"the value {value} is outside 0..{(1 << bits) - 1}")
    return int(value)
