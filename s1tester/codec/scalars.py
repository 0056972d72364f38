"""The simple ASN.1 types: those of asn1tools, mended, and speaking the forms of `notation`.

The mends: constraints are checked; unknown enumeration values, sizes beyond the root and
characters outside the alphabet are read and kept.
"""

import re
from abc import ABC, abstractmethod
from typing import Any, NamedTuple

from asn1tools.codecs import per

from s1tester.codec import notation
from s1tester.codec.bits import CodecError, Reader, Writer
from s1tester.text import find_name, suggestion

UNKNOWN_EXTENSION = re.compile(r"extension-([0-9]{1,4})")


class Bounds(NamedTuple):
    """A constraint on a value or a size. `maximum` is None where there is none."""

    minimum: int = 0
    maximum: int | None = None
    extensible: bool = False

    def holds(self, number: int) -> bool:
        return self.maximum is None or self.minimum <= number <= self.maximum

    def breach(self, what: str, number: int) -> str:
        same = self.minimum == self.maximum
        allowed = f"not {self.minimum}" if same else f"outside {self.minimum}..{self.maximum}"
        return f"{what} {number} is {allowed}"

    def check_read(self, what: str, number: int, reader: Reader) -> None:
        if not (self.extensible or self.holds(number)):
            reader.problem = self.breach(what, number)

    def check_write(self, what: str, number: int, writer: Writer) -> None:
        if self.extensible or self.holds(number):
            return
        if not writer.unchecked or number < self.minimum or self.minimum == self.maximum:
            raise CodecError(self.breach(what, number))


class Type(ABC):
    @abstractmethod
    def decode(self, reader: Reader) -> Any: ...

    @abstractmethod
    def encode(self, value: Any, writer: Writer) -> None: ...

    @abstractmethod
    def blank(self) -> Any:
        """The least value that is valid."""


class Scalar(Type):
    @abstractmethod
    def parse(self, text: str) -> Any:
        """The value that a person meant by this text, in the form that `decode` gives."""


def require(value: Any, kind: type, wanted: str) -> None:
    if not isinstance(value, kind):
        raise CodecError(f"expected {wanted}, not {str(value)[:40]!r}")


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
    _per = per.ObjectIdentifier("")

    def decode(self, reader: Reader) -> str:
        try:
            return str(self._per.decode(reader))
        except (IndexError, ValueError):
            raise CodecError("not an object identifier") from None

    def encode(self, value: Any, writer: Writer) -> None:
        self._per.encode(self.parse(str(value)), writer)

    def blank(self) -> str:
        return "0.0"

    def parse(self, text: str) -> str:
        if not re.fullmatch(r"[0-9]{1,40}(\.[0-9]{1,40})+", text):
            raise CodecError(f"'{text[:40]}' is not an object identifier")
        return text


class Integer(Scalar):
    def __init__(self, bounds: Bounds, aligned: bool) -> None:
        self.bounds = bounds
        self._per = per.Integer("")
        if bounds.maximum is not None:
            self._per.set_restricted_to_range(*bounds)
        if not aligned:
            self._per.number_of_indefinite_bits = None

    def decode(self, reader: Reader) -> int:
        try:
            value: int = self._per.decode(reader)
        except CodecError:
            raise
        except ValueError:
            raise CodecError("an integer has no octets") from None
        if value.bit_length() > 128:
            raise CodecError("an integer is absurdly long")
        self.bounds.check_read("the value", value, reader)
        return value

    def encode(self, value: Any, writer: Writer) -> None:
        require(value, int, "a whole number")
        self.bounds.check_write("the value", value, writer)
        self._per.encode(value, writer)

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
        require(value, str, "a name")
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


class Octets(Scalar):
    """An OCTET STRING, as hex. Subclasses give it other forms."""

    def __init__(self, size: Bounds) -> None:
        self.size = size
        self._per = per.OctetString("", size.minimum, size.maximum, False)
        self._fixed = size.minimum if size.minimum == size.maximum and not size.extensible else 0

    def show(self, data: bytes) -> Any:
        return data.hex()

    def octets(self, value: Any) -> bytes:
        require(value, str, "hex")
        return notation.parse_hex(value)

    def decode(self, reader: Reader) -> Any:
        if self._fixed:
            if self._fixed > 2:
                reader.align()
            return self.show(reader.read_bytes(self._fixed))
        if self.size.maximum is None:
            return self.show(reader.read_open())
        if self.size.extensible and reader.read_bit():
            data = reader.read_open()
            if self.size.holds(len(data)):
                reader.problem = "the size is marked as beyond the root, but is within it"
        else:
            data = self._per.decode(reader)
            if not self.size.holds(len(data)):
                reader.problem = self.size.breach("the length", len(data))
        return self.show(data)

    def encode(self, value: Any, writer: Writer) -> None:
        data = self.octets(value)
        if self.size.maximum is None:
            writer.write_open(data)
            return
        self.size.check_write("the length", len(data), writer)
        if self.size.extensible:
            beyond = not self.size.holds(len(data))
            writer.write(beyond, 1)
            if beyond:
                writer.write_open(data)
                return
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
        return _fitting(value, 8 * self._fixed).to_bytes(self._fixed)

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
        return str(value).encode("latin-1", "replace")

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
        if self.size.extensible and reader.read_bit():
            return self.show(*self._per.decode_unbound(reader))
        data, length = self._per.decode(reader)
        if not self.size.holds(length):
            reader.problem = self.size.breach("the number of bits", length)
        return self.show(data, length)

    def encode(self, value: Any, writer: Writer) -> None:
        data, length = self.bits(value)
        self.size.check_write("the number of bits", length, writer)
        if self.size.extensible:
            beyond = not self.size.holds(length)
            writer.write(beyond, 1)
            if beyond:
                self._per.encode_unbound(data, length, writer)
                return
        self._per.encode((data, length), writer)

    def blank(self) -> Any:
        return self.show(bytes((self.size.minimum + 7) >> 3), self.size.minimum)

    def parse(self, text: str) -> Any:
        return self.show(*self.bits(text))


class BitNumber(Bits):
    """A short bit string of fixed size, such as a cell id or a bitmap, as a number."""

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
        bitmap = int.from_bytes(data)
        return [name for index, name in enumerate(self.names) if bitmap & 0x8000 >> index]

    def bits(self, value: Any) -> tuple[bytes, int]:
        if not isinstance(value, list):
            return super().bits(value)
        bitmap = 0
        for typed in value:
            name = typed if typed in self.names else find_name(str(typed), self.names)
            if name is None:
                first = self.names[0]
                raise CodecError(f"'{typed}' has no bit: list {first} and up; [] is null only")
            bitmap |= 0x8000 >> self.names.index(name)
        return bitmap.to_bytes(2), 16

    def parse(self, text: str | list[str]) -> Any:
        named = isinstance(text, str) and find_name(text, self.names)
        return self.show(*self.bits([text] if named else text))


def _fitting(value: Any, bits: int) -> int:
    require(value, int, "a whole number")
    if value >> bits:
        raise CodecError(f"the value {value} is outside 0..{(1 << bits) - 1}")
    return int(value)
