"""Specialised encoders.

In their text `bits` is what has been written, as a number. A leading 1 keeps its length.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from s1tester.codec import scalars
from s1tester.codec.bits import UnalignedWriter, Writer
from s1tester.codec.containers import CRITICALITY_BITS, Field, IeContainer, SingleContainer
from s1tester.codec.extension_groups import GroupedSequence
from s1tester.codec.scalars import Type
from s1tester.codec.specialised import MOST_OCTETS
from s1tester.codec.specialised.source import Source, is_large
from s1tester.codec.structures import Cause, Choice, Embedded, Sequence, SequenceOf

_LENGTHS = [length.to_bytes() for length in range(128)]


@cache
def encoder_of(kind: Type, aligned: bool = True) -> Callable[[Any], bytes]:
    source = _Encoding("value", aligned)
    if type(kind) is scalars.Octets and kind.size.maximum is None:
        source.line(f"return {source.constant(with_length)}(bytes.fromhex(value))")
        return source.compiled()
    source.line("bits = 1")
    source.put(kind, "value", inline=True)
    source.line("size = bits.bit_length() - 1")
    source.line("return (bits << (-size & 7)).to_bytes(size + 15 >> 3)[1:] or b'\\0'")
    return source.compiled()


@cache
def _part_encoder(kind: Type, aligned: bool) -> Callable[..., Any]:
    source = _Encoding("value, bits", aligned)
    source.put(kind, "value", inline=True)
    source.line("return bits")
    return source.compiled()


def with_length(data: bytes) -> bytes:
    if len(data) < 128:
        return _LENGTHS[len(data)] + data
    if len(data) > MOST_OCTETS:
        raise ValueError
    return (0x8000 | len(data)).to_bytes(2) + data


def container_octets(kind: IeContainer, ies: Any) -> bytes:
    if type(ies) is dict:
        ies = kind.table.fields(ies)
    elif not isinstance(ies, list):
        raise ValueError
    return (len(ies) - kind.least).to_bytes(2) + _ie_octets(ies)


def _single_octets(kind: SingleContainer, value: Any) -> bytes:
    if type(value) is not Field:
        if not kind.only or (isinstance(value, dict) and "criticality" in value):
            raise ValueError
        value = kind.table.make(kind.only.name, value)
    return _ie_octets([value])


def _ie_octets(ies: list[Field]) -> bytes:
    octets = b""
    for item in ies:
        if type(item) is not Field or len(octets) > MOST_OCTETS:
            raise ValueError
        if (data := item.raw) is None:
            if item.spec is None:
                raise ValueError
            data = encoder_of(item.spec.type)(item.value)
        head = item.id << 8 | CRITICALITY_BITS[item.criticality]
        if len(data) < 128:
            octets += (head << 8 | len(data)).to_bytes(4) + data
        else:
            octets += head.to_bytes(3) + with_length(data)
    return octets


class _Encoding(Source):
    """Each method writes the lines that append a value, which is given as a variable."""

    def __init__(self, parameters: str, aligned: bool) -> None:
        super().__init__(parameters)
        self._aligned = aligned

    def put(self, kind: Type, value: str, inline: bool = False) -> None:
        if not inline and is_large(kind):
            aligned = self._aligned
            self.line(f"bits = {self.later(lambda: _part_encoder(kind, aligned))}({value}, bits)")
        else:
            _WRITERS.get(type(kind), _Encoding.general)(self, kind, value)

    def number(self, number: str, width: int | str) -> None:
        if width:
            self.line(f"bits = bits << {width} | {number}")

    def align(self) -> None:
        if self._aligned:
            self.line("bits <<= 1 - bits.bit_length() & 7")

    def data(self, octets: str, aligned: bool = True) -> None:
        data = self.variable(octets)
        if aligned:
            self.align()
        self.number(f"{self.constant(int.from_bytes)}({data})", f"8 * len({data})")

    def constrained(self, number: str, minimum: int, maximum: int) -> None:
        width = (maximum - minimum).bit_length()
        if self._aligned and maximum - minimum >= 255:
            self.align()
            width = 8 if width == 8 else 16
        self.number(f"{number} - {minimum}" if minimum else number, width)

    def general(self, kind: Type, value: str) -> None:
        writer_type = Writer if self._aligned else UnalignedWriter

        def call(value: Any, bits: int) -> int:
            writer = writer_type()
            begun = writer.number_of_bits = bits.bit_length() - 1 & 7
            kind.encode(value, writer)
            written: int = int.from_bytes(writer.done) << writer.number_of_bits | writer.value
            return bits << 8 * len(writer.done) + writer.number_of_bits - begun | written

        self.line(f"bits = {self.constant(call)}({value}, bits)")

    def general_if(self, condition: str, kind: Type, value: str) -> Any:
        """For a `with` around the usual case."""
        with self.block(f"if {condition}"):
            self.general(kind, value)
        return self.block("else")

    def integer(self, kind: scalars.Integer, value: str) -> None:
        low, high = kind.bounds.minimum, kind.bounds.maximum
        if high is None or kind.bounds.gaps:
            return self.general(kind, value)
        with self.general_if(
            f"type({value}) is not int or not {low} <= {value} <= {high}", kind, value
        ):
            self.number("0", int(kind.bounds.extensible))
            if not kind.most_octets:
                return self.constrained(value, low, high)
            offset = self.variable(f"{value} - {low}")
            count = self.variable(f"{offset}.bit_length() + 7 >> 3 or 1")
            self.constrained(count, 1, kind.most_octets)
            self.align()
            return self.number(offset, f"8 * {count}")

    def enumerated(self, kind: scalars.Enumerated, value: str) -> None:
        indices = self.constant({name: index for index, name in enumerate(kind.root)})
        with self.general_if(f"{value} not in {indices}", kind, value):
            width = (len(kind.root) - 1).bit_length() + (kind.additions is not None)
            self.number(f"{indices}[{value}]", width)

    def octets(self, kind: scalars.Octets, value: str) -> None:
        is_hex = type(kind).octets is scalars.Octets.octets
        data = f"{self.constant(bytes.fromhex if is_hex else kind.octets)}({value})"
        if isinstance(kind, Embedded):
            data = f"{self.constant(kind.pack)}({value}) if type({value}) is dict else {data}"
        if kind.size.maximum is None:
            self.data(f"{self.constant(with_length)}({data})")
        elif kind.fixed:
            data = self.variable(data)
            self.decline_if(f"len({data}) != {kind.fixed}")
            self.data(data, aligned=kind.fixed > 2)
        else:
            self.general(kind, value)

    def bit_number(self, kind: scalars.Bits, value: str) -> None:
        length = kind.size.minimum
        self.decline_if(f"type({value}) is not int or {value} >> {length}")
        if length > 16:
            self.align()
        self.number(value, length)

    def bit_string(self, kind: scalars.Bits, value: str) -> None:
        low, high = kind.size.minimum, kind.size.maximum
        if high is None or high > 65535 or kind.size.gaps:
            return self.general(kind, value)
        data, length = self.variable(), self.variable()
        self.line(f"{data}, {length} = {self.constant(kind.bits)}({value})")
        with self.general_if(f"not {low} <= {length} <= {high}", kind, value):
            self.number("0", int(kind.size.extensible))
            self.constrained(length, low, high)
            if low != high or low > 16:
                self.align()
            whole = f"{self.constant(int.from_bytes)}({data})"
            return self.number(f"{whole} >> (-{length} & 7)", length)

    def sequence(self, kind: Sequence, value: str) -> None:
        self.decline_if(f"type({value}) is not dict")
        root = self.constant(frozenset(name for name, _, _ in kind.layout))
        with self.general_if(f"not {root}.issuperset({value})", kind, value):
            flags = [
                f"({flag} if {name!r} in {value} else 0)" for name, _, flag in kind.layout if flag
            ]
            self.number(" | ".join(flags) or "0", kind.flag_count)
            for name, part, flag in kind.layout:
                with self.block(f"if {name!r} in {value}" if flag else "if True"):
                    self.put(part, self.variable(f"{value}[{name!r}]"))

    def choice(self, kind: Choice, value: str) -> None:
        name, chosen = self.variable(), self.variable()
        self.decline_if(f"type({value}) is not dict")
        self.line(f"(({name}, {chosen}),) = {value}.items()")
        self._chosen(kind, name, chosen)

    def cause(self, kind: Cause, value: str) -> None:
        name, chosen = self.variable(), self.variable()
        self.line(f"{name}, _, {chosen} = str.partition({value}, '/')")
        self._chosen(kind.choice, name, chosen)

    def _chosen(self, kind: Choice, name: str, chosen: str) -> None:
        width = (len(kind.root) - 1).bit_length() + (kind.additions is not None)
        for index, member in enumerate(kind.root):
            with self.block(f"{'elif' if index else 'if'} {name} == {member.name!r}"):
                self.number(str(index), width)
                self.put(member.type, chosen)
        with self.block("else"):
            self.general(kind, f"{{{name}: {chosen}}}")

    def sequence_of(self, kind: SequenceOf, value: str) -> None:
        low, high = kind.size.minimum, kind.size.maximum
        if high is None or high > 65535 or kind.size.gaps:
            return self.general(kind, value)
        self.decline_if(f"type({value}) is not list or not {low} <= len({value}) <= {high}")
        self.number("0", int(kind.size.extensible))
        self.constrained(f"len({value})", low, high)
        with self.block(f"for {(item := self.variable())} in {value}"):
            self.put(kind.item, item)
            return self.decline_if(f"bits.bit_length() > {8 * MOST_OCTETS}")

    def container(self, kind: IeContainer | SingleContainer, value: str) -> None:
        write = container_octets if isinstance(kind, IeContainer) else _single_octets
        self.data(f"{self.constant(write)}({self.constant(kind)}, {value})")


_WRITERS: dict[type, Callable[[_Encoding, Any, str], None]] = {
    scalars.Integer: _Encoding.integer,
    scalars.Enumerated: _Encoding.enumerated,
    scalars.Octets: _Encoding.octets,
    scalars.OctetNumber: _Encoding.octets,
    scalars.Plmn: _Encoding.octets,
    scalars.Bits: _Encoding.bit_string,
    scalars.Algorithms: _Encoding.bit_string,
    scalars.Address: _Encoding.bit_string,
    scalars.BitNumber: _Encoding.bit_number,
    Embedded: _Encoding.octets,
    Sequence: _Encoding.sequence,
    GroupedSequence: _Encoding.sequence,
    Choice: _Encoding.choice,
    Cause: _Encoding.cause,
    SequenceOf: _Encoding.sequence_of,
    IeContainer: _Encoding.container,
    SingleContainer: _Encoding.container,
}
