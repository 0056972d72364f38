"""Specialised decoders.

In their text `data` is the encoding, `end` its length, `bits` the same as a number, and `left` the
number of bits that are still unread. Reading past the end makes that negative, which Python
refuses as a shift. With `wire` IEs come as `Field`s, and without it in the plain form.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from s1tester.codec import scalars
from s1tester.codec.bits import Reader, UnalignedReader
from s1tester.codec.containers import (
    CRITICALITY_BITS,
    Field,
    Fields,
    IeContainer,
    IeSpec,
    IeTable,
    SingleContainer,
)
from s1tester.codec.extension_groups import GroupedSequence
from s1tester.codec.scalars import Type
from s1tester.codec.specialised.source import Source, is_large
from s1tester.codec.structures import Cause, Choice, Embedded, Sequence, SequenceOf

Decoder = Callable[[bytes, bool], Any]
_Row = tuple[int, IeSpec, Decoder, int]


@cache
def decoder_of(kind: Type, aligned: bool = True) -> Decoder:
    """For a whole encoding. In the aligned form, no octet may follow the value."""
    source = _Decoding("data, wire", aligned)
    source.line("end = len(data); left = 8 * end")
    if type(kind) is not scalars.Octets or kind.size.maximum is not None or not aligned:
        source.line(f"bits = {source.constant(int.from_bytes)}(data)")
    value = source.variable(source.value(kind, inline=True))
    # An empty encoding is padded to one octet.
    source.decline_if("not 0 <= left < 8 + (end == 1)" if aligned else "left < 0")
    source.line(f"return {value}")
    return source.compiled()


@cache
def _part_decoder(kind: Type, aligned: bool) -> Callable[..., Any]:
    source = _Decoding("data, end, bits, left, wire", aligned)
    source.line(f"return {source.value(kind, inline=True)}, left")
    return source.compiled()


class IeReader(dict[bytes, _Row]):
    """The IEs of a table by their first three octets, which are the id and the right criticality.

    Each has its decoder, and a bit that is the higher the later the IE stands in the table.
    """

    def __init__(self, table: IeTable, all_present: bool = True) -> None:
        self._table = table
        self._mandatory = sum(1 << table.rank[name] for name in table.mandatory if all_present)

    def __missing__(self, head: bytes) -> _Row:
        spec = self._table.by_id[ie_id := int.from_bytes(head[:2])]
        if head[2] != CRITICALITY_BITS[spec.criticality]:
            raise ValueError
        self[head] = ie_id, spec, decoder_of(spec.type), 1 << self._table.rank[spec.name]
        return self[head]

    def read(self, data: bytes, at: int, count: int, wire: bool) -> tuple[Any, int]:
        """So many IEs, in order and with none missing, and the index of the octet after them."""
        ies: Any = Fields(self._table) if wire else {}
        present = 0
        for _ in range(count):
            ie_id, spec, decode, bit = self[data[at : at + 3]]
            if bit <= present:
                raise ValueError
            present += bit
            start = at + 4
            if (length := data[at + 3]) > 127:
                length, start = long_length(data, at + 3), start + 1
            at = start + length
            if wire:
                value = decode(data[start:at], True)
                ies.append(Field(ie_id, spec.criticality, value, None, "", spec))
            else:
                ies[spec.name] = decode(data[start:at], False)
        if self._mandatory & ~present:
            raise ValueError
        return ies, at


def long_length(data: bytes, at: int) -> int:
    if data[at] > 0xBF:  # in fragments
        raise ValueError
    return data[at] - 0x80 << 8 | data[at + 1]


class _Decoding(Source):
    """Each method writes the lines that read a value, and gives an expression for that value."""

    def __init__(self, parameters: str, aligned: bool) -> None:
        super().__init__(parameters)
        self._aligned = aligned

    def value(self, kind: Type, inline: bool = False) -> str:
        if not inline and is_large(kind):
            aligned, value = self._aligned, self.variable()
            part = self.later(lambda: _part_decoder(kind, aligned))
            self.line(f"{value}, left = {part}(data, end, bits, left, wire)")
            return value
        return _WRITERS.get(type(kind), _Decoding.general)(self, kind)

    def number(self, width: int) -> str:
        if not width:
            return "0"
        return self.variable(f"bits >> (left := left - {width}) & {(1 << width) - 1}")

    def align(self) -> None:
        if self._aligned:
            self.line("left &= -8")

    def constrained(self, minimum: int, maximum: int) -> str:
        """A range of at most 64K, or of any size in the unaligned form."""
        width = (maximum - minimum).bit_length()
        if self._aligned and maximum - minimum >= 255:
            self.align()
            width = 8 if width == 8 else 16
        offset = self.number(width)
        if maximum - minimum < (1 << width) - 1:
            self.decline_if(f"{offset} > {maximum - minimum}")
        return self.variable(f"{offset} + {minimum}") if minimum else offset

    def next_octet(self) -> str:
        """The index of the first octet of which nothing has been read."""
        return self.variable("end - (left >> 3)")

    def stop_at(self, index: str) -> None:
        self.line(f"left = end - {index} << 3")

    def open_type(self) -> str:
        if not self._aligned:
            length = self.number(8)
            with self.block(f"if {length} > 127"):
                self.decline_if(f"{length} > 191")
                self.line(f"{length} = {length} - 128 << 8 | {self.number(8)}")
            self.line(f"left -= 8 * {length}")
            return self.variable(f"(bits >> left & (1 << 8 * {length}) - 1).to_bytes({length})")
        start = self.variable("end - (left >> 3) + 1")
        stop = self.variable(f"{start} + data[{start} - 1]")
        with self.block(f"if {stop} - {start} > 127"):
            self.line(f"{stop} = {start} + 1 + {self.constant(long_length)}(data, {start} - 1)")
            self.line(f"{start} += 1")
        self.stop_at(stop)
        return f"data[{start}:{stop}]"

    def with_reader(self, read: Callable[..., Any], *arguments: str) -> str:
        """Leaves something rare to a function that takes a `Reader`."""
        reader_type = Reader if self._aligned else UnalignedReader

        def call(data: bytes, left: int, *given: Any) -> tuple[Any, int]:
            reader = reader_type(data)
            reader.position = reader.end - left
            value = read(*given, reader)
            if reader.problem:
                raise ValueError
            return value, reader.end - reader.position

        value = self.variable()
        self.line(f"{value}, left = {self.constant(call)}(data, left, {', '.join(arguments)})")
        return value

    def general(self, kind: Type) -> str:
        return self.with_reader(kind.decode)

    def unless_extended(
        self,
        extensible: bool,
        root: Callable[[], str],
        beyond: Callable[[], str],
    ) -> str:
        """`beyond` finds the extension bit unread."""
        if not extensible:
            return root()
        value = self.variable()
        with self.block("if bits >> left - 1 & 1"):
            self.line(f"{value} = {beyond()}")
        with self.block("else"):
            self.line("left -= 1")
            self.line(f"{value} = {root()}")
        return value

    def integer(self, kind: scalars.Integer) -> str:
        low, high = kind.bounds.minimum, kind.bounds.maximum
        if high is None or kind.bounds.gaps:
            return self.general(kind)

        def root() -> str:
            if not kind.most_octets:
                return self.constrained(low, high)
            width = self.variable(f"8 * {self.constrained(1, kind.most_octets)}")
            self.line(f"left = (left & -8) - {width}")
            value = self.variable(f"(bits >> left & (1 << {width}) - 1) + {low}")
            self.decline_if(f"{value} > {high}")
            return value

        return self.unless_extended(kind.bounds.extensible, root, lambda: self.general(kind))

    def enumerated(self, kind: scalars.Enumerated) -> str:
        def root() -> str:
            index = self.number((len(kind.root) - 1).bit_length())
            return self.variable(f"{self.constant(kind.root)}[{index}]")

        return self.unless_extended(kind.additions is not None, root, lambda: self.general(kind))

    def octets(self, kind: scalars.Octets) -> str:
        if kind.size.maximum is None:
            data = self.open_type()
        elif not kind.fixed:
            return self.general(kind)
        elif kind.fixed > 2 and self._aligned:
            start = self.next_octet()
            self.line(f"left = (left & -8) - {8 * kind.fixed}")
            data = f"data[{start}:{start} + {kind.fixed}]"
        elif isinstance(kind, scalars.OctetNumber):
            return self.number(8 * kind.fixed)
        else:
            data = f"{self.number(8 * kind.fixed)}.to_bytes({kind.fixed})"
        is_hex = type(kind).show is scalars.Octets.show
        return self.variable(f"{data}.hex()" if is_hex else f"{self.constant(kind.show)}({data})")

    def embedded(self, kind: Embedded) -> str:
        value = self.octets(kind)
        if kind.is_written_by_a_node:
            self.decline_if(f"not wire and {self.constant(kind.problem_in)}({value})")
        return value

    def bit_number(self, kind: scalars.Bits) -> str:
        if kind.size.minimum > 16:
            self.align()
        return self.number(kind.size.minimum)

    def bit_string(self, kind: scalars.Bits) -> str:
        length = kind.size.minimum
        if not length or length != kind.size.maximum:
            return self.general(kind)

        def root() -> str:
            data = f"({self.bit_number(kind)} << {-length & 7}).to_bytes({length + 7 >> 3})"
            return self.variable(f"{self.constant(kind.show)}({data}, {length})")

        return self.unless_extended(kind.size.extensible, root, lambda: self.general(kind))

    def address(self, kind: scalars.Address) -> str:
        value = self.variable()
        is_usual = kind.size == scalars.Bounds(1, 160, extensible=True) and self._aligned
        with self.block(f"if {is_usual} and bits >> left - 9 & 511 == 31"):  # IPv4
            self.line("left = (left - 9 & -8) - 32")
            stop = self.next_octet()
            self.line(f"{value} = '%d.%d.%d.%d' % (*data[{stop} - 4:{stop}],)")
        with self.block("else"):
            self.line(f"{value} = {self.general(kind)}")
            self.decline_if(f"'/' in {value}")
        return value

    def sequence(self, kind: Sequence) -> str:
        present = self.number(kind.flag_count)
        leading = next((n for n, (*_, flag) in enumerate(kind.layout) if flag), len(kind.layout))
        entries = [f"{name!r}: {self.value(part)}" for name, part, _ in kind.layout[:leading]]
        value = self.variable(f"{{{', '.join(entries)}}}")
        for name, part, flag in kind.layout[leading:]:
            with self.block(f"if {present} & {flag}" if flag else "if True"):
                self.line(f"{value}[{name!r}] = {self.value(part)}")
        if kind.extensible:
            with self.block(f"if {present} >= {1 << kind.flag_count - 1}"):
                self.with_reader(kind.read_additions, value)
        return value

    def choice(self, kind: Choice, form: str = "{{{name!r}: {value}}}") -> str:
        def one_of(index: str, names: list[str], read: Callable[[Type], str]) -> str:
            value = self.variable()
            for number, name in enumerate(names):
                with self.block(f"{'elif' if number else 'if'} {index} == {number}"):
                    chosen = read(kind.members[name].type)
                    self.line(f"{value} = {form.format(name=name, value=chosen)}")
            self.line("else: raise ValueError" if names else "raise ValueError")
            return value

        def root() -> str:
            names = [member.name for member in kind.root]
            return one_of(self.number((len(names) - 1).bit_length()), names, self.value)

        def beyond() -> str:
            if not self._aligned:  # RRC has no IEs, which would have to be checked
                return self.general(kind)
            index, data = self.variable(f"{self.number(8)} - 128"), self.open_type()

            def read(part: Type) -> str:
                return f"{self.later(lambda: decoder_of(part))}({data}, wire)"

            return one_of(index, kind.additions or [], read)

        return self.unless_extended(kind.additions is not None, root, beyond)

    def cause(self, kind: Cause) -> str:
        return self.choice(kind.choice, "{name!r} '/' + {value}")

    def sequence_of(self, kind: SequenceOf) -> str:
        size = kind.size
        if size.maximum is None or size.maximum > 65535 or size.gaps:
            self.line("raise ValueError")
            return "None"
        if size.extensible:
            self.decline_if(self.number(1))
        count = self.constrained(size.minimum, size.maximum)
        items, before = self.variable("[]"), self.variable("left")
        with self.block(f"for _ in range({count})"):
            self.line(f"{items}.append({self.value(kind.item)})")
        # Items of no bits could be without number, and need the `Allowance`.
        self.decline_if(f"{before} - left < {count}")
        return items

    def container(self, kind: IeContainer) -> str:
        self.align()
        return self._ies(IeReader(kind.table), f"{self.number(16)} + {kind.least}")

    def single_container(self, kind: SingleContainer) -> str:
        value = self._ies(IeReader(kind.table, all_present=False), "1")
        self.line(f"if wire: {value} = {value}[0]; {value}.alone = {kind.only is not None}")
        if kind.only:
            self.line(f"else: {value} = {value}[{kind.only.name!r}]")
        return value

    def _ies(self, reader: IeReader, count: str) -> str:
        value, at = self.variable(), self.next_octet()
        self.line(f"{value}, {at} = {self.constant(reader.read)}(data, {at}, {count}, wire)")
        self.stop_at(at)
        return value


_WRITERS: dict[type, Callable[[_Decoding, Any], str]] = {
    scalars.Null: lambda source, _: "None",
    scalars.Boolean: lambda source, _: f"{source.number(1)} == 1",
    scalars.Integer: _Decoding.integer,
    scalars.Enumerated: _Decoding.enumerated,
    scalars.Octets: _Decoding.octets,
    scalars.OctetNumber: _Decoding.octets,
    scalars.Plmn: _Decoding.octets,
    scalars.Bits: _Decoding.bit_string,
    scalars.Algorithms: _Decoding.bit_string,
    scalars.BitNumber: _Decoding.bit_number,
    scalars.Address: _Decoding.address,
    Embedded: _Decoding.embedded,
    Sequence: _Decoding.sequence,
    GroupedSequence: _Decoding.sequence,
    Choice: _Decoding.choice,
    Cause: _Decoding.cause,
    SequenceOf: _Decoding.sequence_of,
    IeContainer: _Decoding.container,
    SingleContainer: _Decoding.single_container,
}
