"""The bit streams of asn1tools, made quicker, with an unaligned form for RRC.

asn1tools keeps its input as a string of ones and zeros. These subclasses work on the bytes, and
inherit the PER rules for lengths, fragments and whole numbers.
"""

from typing import Self

from asn1tools.codecs import per

MAX_LIST_ITEMS = 200_000


class CodecError(ValueError):
    """Bytes that do not decode, or a value that does not encode."""

    def __init__(self, cause: str, *path: str | int, offset: int | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.path = path
        self.offset = offset  # of the octet, within the PDU, at which decoding failed

    def at(self, offset: int) -> "CodecError":
        """Unless it has a more exact offset already."""
        self.offset = offset if self.offset is None else self.offset
        return self

    def within(self, step: str | int) -> "CodecError":
        return CodecError(self.cause, step, *self.path, offset=self.offset)

    def __str__(self) -> str:
        return f"{show_path(self.path)}: {self.cause}" if self.path else self.cause


def show_path(path: tuple[str | int, ...]) -> str:
    return "".join(f"[{s}]" if isinstance(s, int) else f".{s}" for s in path).lstrip(".")


class Allowance:
    """The list items that one PDU may still have. One of a single bit takes 200 bytes to keep."""

    left = MAX_LIST_ITEMS

    def spend(self, items: int) -> None:
        self.left -= items
        if self.left < 0:
            raise CodecError(f"more than {MAX_LIST_ITEMS:,} list items in all: too many to read")


class Reader(per.Decoder):
    def __init__(self, data: bytes, allowance: Allowance | None = None, start: int = 0) -> None:
        self.data = data
        self.start = start  # where the data lies in the PDU
        self.allowance = allowance or Allowance()
        self.position = 0
        self.end = 8 * len(data)
        # Set by a type that could read its value although the value breaks a constraint.
        self.problem = ""

    def inside(self, data: bytes) -> Self:
        """A reader of the open type that has just been read."""
        return type(self)(data, self.allowance, self.start + (self.position >> 3) - len(data))

    @property
    def offset(self) -> int:
        """Of the octet that was read last."""
        return self.start + (max(self.position - 1, 0) >> 3)

    def _ends_early(self, octet: int) -> CodecError:
        """`octet` is where the part begins that is not whole."""
        return CodecError("the data ends too early", offset=self.start + octet)

    def align(self) -> None:
        self.position = (self.position + 7) & ~7

    align_always = align

    def read_bit(self) -> int:
        position = self.position
        if position >= self.end:
            raise self._ends_early(position >> 3)
        self.position = position + 1
        return self.data[position >> 3] >> (~position & 7) & 1

    def read_non_negative_binary_integer(self, number_of_bits: int) -> int:
        start = self.position
        stop = self.position = start + number_of_bits
        if stop > self.end:
            raise self._ends_early(start >> 3)
        if 0 < number_of_bits <= 8 - (start & 7):  # within one octet, as most fields are
            return self.data[start >> 3] >> (-stop & 7) & ((1 << number_of_bits) - 1)
        covering = int.from_bytes(self.data[start >> 3 : (stop + 7) >> 3])
        return covering >> (-stop & 7) & ((1 << number_of_bits) - 1)

    read = read_non_negative_binary_integer

    def read_bytes(self, number_of_bytes: int) -> bytes:
        start = self.position
        if start & 7:
            return self.read(8 * number_of_bytes).to_bytes(number_of_bytes)
        stop = self.position = start + 8 * number_of_bytes
        if stop > self.end:
            raise self._ends_early(start >> 3)
        return self.data[start >> 3 : stop >> 3]

    def read_bits(self, number_of_bits: int) -> bytes:
        if not number_of_bits & 7:
            return self.read_bytes(number_of_bits >> 3)
        padded = self.read(number_of_bits) << (-number_of_bits & 7)
        return padded.to_bytes((number_of_bits + 7) >> 3)

    def read_length_determinant(self) -> int:
        try:
            return int(super().read_length_determinant())
        except per.DecodeError:
            raise CodecError("a length is not valid PER", offset=self.offset) from None

    def read_aligned(self, number_of_bytes: int) -> bytes:
        start = (self.position + 7) >> 3
        stop = start + number_of_bytes
        self.position = 8 * stop
        if self.position > self.end:
            raise self._ends_early(start)
        return self.data[start:stop]

    def read_open(self) -> bytes:
        """An open type or an unbounded string: a length, then that many bytes."""
        start = (self.position + 7) >> 3
        self.position = 8 * start
        if self.position < self.end and (length := self.data[start]) < 128:
            stop = start + 1 + length
            if stop <= len(self.data):
                self.position = 8 * stop
                return self.data[start + 1 : stop]
        return self._read_fragments()

    def read_labelled(self) -> tuple[int, int, bytes]:
        """What a PDU and an IE both are: 16 bits that say what, a criticality, an open type."""
        data, start = self.data, (self.position + 7) >> 3
        try:
            high, low, flags, length = data[start : start + 4]
        except ValueError:
            raise self._ends_early(start) from None
        stop = start + 4 + length
        if length < 128 and stop <= len(data):
            self.position = 8 * stop
            return high << 8 | low, flags, data[start + 4 : stop]
        self.position = 8 * (start + 3)
        return high << 8 | low, flags, self._read_fragments()

    def _read_fragments(self) -> bytes:
        length_at = self.position >> 3
        try:
            return b"".join(map(self.read_bytes, self.read_length_determinant_chunks()))
        except CodecError as error:  # the length is as likely to be wrong as the data to be cut
            raise CodecError(error.cause, offset=self.start + length_at) from None

    def note_surplus(self) -> None:
        """Note it as a problem if octets follow the value, unless an earlier one explains them."""
        if (surplus := self.surplus()) > 0 and not self.problem:
            self.problem = f"{surplus} surplus octet{'s' * (surplus > 1)} after the value"

    def surplus(self) -> int:
        """The whole bytes left unread. An empty encoding is padded to one byte."""
        return (self.end - (self.position or 8)) >> 3


class Writer(per.Encoder):
    def __init__(self, unchecked: bool = False) -> None:
        self.done = bytearray()
        self.value = 0
        self.number_of_bits = 0
        # To damage a message on purpose: let through what breaks a constraint but fits the bits.
        self.unchecked = unchecked

    def align(self) -> None:
        if bits := self.number_of_bits:
            self.done += (self.value << (-bits & 7)).to_bytes((bits + 7) >> 3)
            self.value = self.number_of_bits = 0

    align_always = align

    def append_non_negative_binary_integer(self, value: int, number_of_bits: int) -> None:
        if value >> number_of_bits:
            raise CodecError("the value does not fit the bits that PER gives it")
        self.value = self.value << number_of_bits | value
        self.number_of_bits += number_of_bits

    write = append_non_negative_binary_integer

    def append_bytes(self, data: bytes) -> None:
        if self.number_of_bits:
            self.write(int.from_bytes(data), 8 * len(data))
        else:
            self.done += data

    def write_aligned(self, data: bytes) -> None:
        if self.number_of_bits:
            self.align()
        self.done += data

    def write_open(self, data: bytes) -> None:
        if self.number_of_bits:
            self.align()
        if len(data) < 128:
            self.done.append(len(data))
            self.done += data
        else:
            self._write_fragments(data)

    def write_labelled(self, label: int, flags: int, data: bytes) -> None:
        if self.number_of_bits:
            self.align()
        if len(data) < 128:
            self.done += (label << 16 | flags << 8 | len(data)).to_bytes(4) + data
        else:
            self.done += (label << 8 | flags).to_bytes(3)
            self._write_fragments(data)

    def _write_fragments(self, data: bytes) -> None:
        for offset, length in self.append_length_determinant_chunks(len(data)):
            self.append_bytes(data[offset : offset + length])

    def finish(self) -> bytes:
        if self.number_of_bits:
            Writer.align(self)
        return bytes(self.done) or b"\0"


class UnalignedReader(Reader):
    read_aligned = Reader.read_bytes
    read_open = Reader._read_fragments

    def align(self) -> None:
        pass

    def read_constrained_whole_number(self, minimum: int, maximum: int, number_of_bits: int) -> int:
        return minimum + self.read(number_of_bits)


class UnalignedWriter(Writer):
    write_aligned = Writer.append_bytes
    write_open = Writer._write_fragments

    def align(self) -> None:
        pass

    def append_constrained_whole_number(
        self, value: int, minimum: int, maximum: int, number_of_bits: int
    ) -> None:
        self.write(value - minimum, number_of_bits)
