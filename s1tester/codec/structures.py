"""SEQUENCE, CHOICE and SEQUENCE OF. Unlike those of asn1tools, they keep unknown extensions."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from s1tester.codec.bits import (
    Allowance,
    CodecError,
    Reader,
    UnalignedReader,
    UnalignedWriter,
    Writer,
)
from s1tester.codec.scalars import (
    Bounds,
    Enumerated,
    Octets,
    Scalar,
    Type,
    hex_octets,
    read_extension_index,
    require,
    write_extension_index,
)
from s1tester.codec.specialised import DECLINED, MOST_OCTETS, Uses
from s1tester.text import find_name, suggestion

# The key under which a SEQUENCE keeps what follows its extension marker: hex, or None if absent.
ADDITIONS = "..."


class Member(NamedTuple):
    name: str
    type: Type
    optional: bool


class Sequence(Type):
    def __init__(self, members: list[Member], extensible: bool) -> None:
        self.members = {member.name: member for member in members}
        self.extensible = extensible
        self._optional_count = sum(member.optional for member in members)
        self.flag_count = self._optional_count + extensible
        flags = (1 << shift for shift in reversed(range(self._optional_count)))
        self.layout = [(m.name, m.type, next(flags) if m.optional else 0) for m in members]
        self._flags = {name: flag for name, _, flag in self.layout}
        if extensible:
            self._flags[ADDITIONS] = 1 << self._optional_count

    def decode(self, reader: Reader) -> dict[str, Any]:
        present = reader.read(self.flag_count) if self.flag_count else 0
        value = {}
        try:
            for name, kind, flag in self.layout:
                if not flag or present & flag:
                    value[name] = kind.decode(reader)
        except CodecError as error:
            raise error.within(name) from None
        if present >> self._optional_count:
            self.read_additions(value, reader)
        return value

    def read_additions(self, value: dict[str, Any], reader: Reader) -> None:
        if reader.read_bit():
            raise CodecError("more than 64 extension additions")
        flags = [reader.read_bit() for _ in range(reader.read(6) + 1)]
        value[ADDITIONS] = [reader.read_open().hex() if flag else None for flag in flags]

    def encode(self, value: Any, writer: Writer) -> None:
        require(value, dict, "named fields")
        present = 0
        for name in value:
            if name not in self._flags:
                raise CodecError(f"unknown field '{name}'{suggestion(str(name), self.members)}")
            present |= self._flags[name]
        writer.write(present, self.flag_count)
        try:
            for name, kind, flag in self.layout:
                if name in value:
                    kind.encode(value[name], writer)
                elif not flag:
                    raise CodecError("this mandatory field is missing")
        except CodecError as error:
            raise error.within(name) from None
        if ADDITIONS in value:
            _write_additions(value[ADDITIONS], writer)

    def blank(self) -> dict[str, Any]:
        return {name: kind.blank() for name, kind, flag in self.layout if not flag}


def _write_additions(additions: Any, writer: Writer) -> None:
    require(additions, list, "a list of extension additions")
    if not 1 <= len(additions) <= 64:
        raise CodecError("there can be 1 to 64 extension additions")
    writer.write(len(additions) - 1, 7)
    for addition in additions:
        writer.write(addition is not None, 1)
    for addition in additions:
        if addition is not None:
            writer.write_open(hex_octets(addition))


class Choice(Type):
    """A dict of one entry. An alternative of a later release is `extension-N`, as hex."""

    def __init__(self, root: list[Member], additions: list[Member] | None) -> None:
        self.members = {member.name: member for member in root + (additions or [])}
        self.root = root
        self._root_index = {member.name: index for index, member in enumerate(root)}
        self.additions = None if additions is None else [member.name for member in additions]
        self._bits = (len(root) - 1).bit_length()

    def decode(self, reader: Reader) -> dict[str, Any]:
        if self.additions is not None and reader.read_bit():
            index = read_extension_index(reader)
            data = reader.read_open()
            if index >= len(self.additions):
                return {f"extension-{index}": data.hex()}
            member, source = (
                self.members[self.additions[index]],
                reader.inside(data),
            )
        else:
            index = reader.read(self._bits)
            if index >= len(self.root):
                raise CodecError(f"there is no alternative {index}")
            member, source = self.root[index], reader
        try:
            value = member.type.decode(source)
        except CodecError as error:
            raise error.at(source.offset).within(member.name) from None
        if source is not reader:
            source.note_surplus()
            reader.problem = source.problem or reader.problem
        return {member.name: value}

    def encode(self, value: Any, writer: Writer) -> None:
        if not isinstance(value, dict) or len(value) != 1:
            raise CodecError(f"expected exactly one of {', '.join(self.members)}")
        ((name, chosen),) = value.items()
        if name in self._root_index:
            writer.write(self._root_index[name], self._bits + (self.additions is not None))
            self._encode_member(name, chosen, writer)
            return
        write_extension_index(str(name), self.additions, list(self.members), writer)
        if name in self.members:
            inner = type(writer)(writer.unchecked)
            self._encode_member(name, chosen, inner)
            writer.write_open(inner.finish())
        else:
            writer.write_open(hex_octets(chosen))

    def _encode_member(self, name: str, value: Any, writer: Writer) -> None:
        try:
            self.members[name].type.encode(value, writer)
        except CodecError as error:
            raise error.within(name) from None

    def blank(self) -> dict[str, Any]:
        return {self.root[0].name: self.root[0].type.blank()}


class Cause(Scalar):
    """The CHOICE of enumerations, written `group/value`."""

    def __init__(self, choice: Choice) -> None:
        self.choice = choice
        self.groups = {
            name: member.type
            for name, member in choice.members.items()
            if isinstance(member.type, Enumerated)
        }

    def decode(self, reader: Reader) -> str:
        ((group, value),) = self.choice.decode(reader).items()
        return f"{group}/{value}"

    def encode(self, value: Any, writer: Writer) -> None:
        require(value, str, "a cause such as radioNetwork/unspecified")
        group, _, name = value.partition("/")
        self.choice.encode({group: name}, writer)

    def blank(self) -> str:
        return "radioNetwork/unspecified"

    def parse(self, text: str) -> str:
        names = [f"{group}/{name}" for group, kind in self.groups.items() for name in kind.names]
        typed_group, _, typed = (part.strip() for part in text.rpartition("/"))
        if (group := find_name(typed_group, self.groups)) and typed.startswith("extension-"):
            return f"{group}/{self.groups[group].parse(typed)}"
        groups = [typed_group] if typed_group else self.groups
        found = [name for group in groups if (name := find_name(f"{group}/{typed}", names))]
        if len(found) == 1:
            return found[0]
        if found:
            raise CodecError(f"'{text}' is in several groups: write {' or '.join(found)}")
        raise CodecError(f"unknown cause '{text}'{suggestion(text, names)}")


class SequenceOf(Type):
    def __init__(self, item: Type, size: Bounds) -> None:
        self.item = item
        self.size = size
        # From 64K on, PER counts the items as if there were no bound.
        bounded = size.maximum is not None and size.maximum < 65536
        self._bits = ((size.maximum or 0) - size.minimum).bit_length() if bounded else None

    def decode(self, reader: Reader) -> list[Any]:
        size, decode = self.size, self.item.decode
        marked = size.extensible and reader.read_bit() == 1
        if marked or self._bits is None:
            counts: Iterable[int] = fragment_counts(reader)
        else:
            counts = [reader.read_constrained_whole_number(size.minimum, size.maximum, self._bits)]
        items: list[Any] = []
        try:
            for count in counts:
                for _ in range(count):
                    items.append(decode(reader))
        except CodecError as error:
            raise error.within(len(items)) from None
        reader.allowance.spend(len(items))
        size.check_read("the number of items", len(items), marked, reader)
        return items

    def encode(self, value: Any, writer: Writer) -> None:
        require(value, list, "a list")
        size, count = self.size, len(value)
        if size.write_mark("the number of items", count, writer) or self._bits is None:
            writer.align()
            for start, length in writer.append_length_determinant_chunks(count):
                self._encode_items(value, range(start, start + length), writer)
                if length >= 16384:
                    writer.align()
        else:
            writer.append_constrained_whole_number(count, size.minimum, size.maximum, self._bits)
            self._encode_items(value, range(count), writer)

    def _encode_items(self, items: list[Any], indices: range, writer: Writer) -> None:
        try:
            for index in indices:
                self.item.encode(items[index], writer)
        except CodecError as error:
            raise error.within(index) from None

    def blank(self) -> list[Any]:
        return [self.item.blank() for _ in range(self.size.minimum)]


def fragment_counts(reader: Reader) -> Iterator[int]:
    count = 16384
    while count >= 16384:
        reader.align()
        yield (count := reader.read_length_determinant())


class Embedded(Octets):
    """An OCTET STRING that holds another encoding. It is written as hex or as named fields.

    `wrapping` names the fields between the embedded type and its `content`, which people skip:
    RRC puts every message inside criticalExtensions.c1.
    """

    def __init__(
        self,
        outermost: Callable[[], Type],
        wrapping: tuple[str, ...],
        aligned: bool,
        is_written_by_a_node: bool = False,
    ) -> None:
        super().__init__(Bounds())
        self._outermost = outermost
        self._wrapping = wrapping
        self.aligned = aligned
        # RRC that an eNB has to answer for, unlike a radio capability, which is the UE's.
        self.is_written_by_a_node = is_written_by_a_node
        self._uses = Uses()
        # The same containers come again and again, and several checks look into each.
        self.fields_in = lru_cache(maxsize=32)(self.expand)
        self.problem_in = lru_cache(maxsize=256)(self._problem_in)

    @cached_property
    def _layers(self) -> list[Type]:
        layers = [self._outermost()]
        for name in self._wrapping:
            layer = layers[-1]
            assert isinstance(layer, Sequence | Choice)
            layers.append(layer.members[name].type)
        return layers

    @property
    def outermost(self) -> Type:
        return self._layers[0]

    @property
    def content(self) -> Type:
        innermost = self._layers[-1]
        return innermost.content if isinstance(innermost, Embedded) else innermost

    def expand(self, text: str, allowance: Allowance | None = None) -> Any:
        """The named fields in this hex."""
        value = self._decoded(hex_octets(text), allowance)
        for name in self._wrapping:
            if name not in value:
                raise CodecError(f"it holds {next(iter(value))} in place of {name}")
            value = value[name]
        innermost = self._layers[-1]
        return innermost.expand(value) if isinstance(innermost, Embedded) else value

    def _decoded(self, data: bytes, allowance: Allowance | None) -> Any:
        if self._uses.are_many("decode") and len(data) <= MOST_OCTETS:
            from s1tester.codec.specialised.decoders import decoder_of  # it imports this module

            with suppress(*DECLINED):
                return decoder_of(self._layers[0], self.aligned)(data, True)
        reader = (Reader if self.aligned else UnalignedReader)(data, allowance)
        try:
            value = self._layers[0].decode(reader)
            if reader.problem:
                raise CodecError(reader.problem)
            if self.aligned and reader.surplus() > 0:
                raise CodecError("surplus octets follow the container")
        except CodecError as error:
            raise error.at(reader.offset) from None
        return value

    def _problem_in(self, text: str) -> str:
        try:
            self.fields_in(text)
        except CodecError as error:
            return str(error)
        return ""

    def pack(self, value: Any, unchecked: bool = False) -> bytes:
        for name, layer in reversed(list(zip(self._wrapping, self._layers, strict=False))):
            value = (layer.blank() if isinstance(layer, Sequence) else {}) | {name: value}
        if self._uses.are_many("encode"):
            from s1tester.codec.specialised.encoders import encoder_of  # it imports this module

            with suppress(*DECLINED):
                return encoder_of(self._layers[0], self.aligned)(value)
        writer = (Writer if self.aligned else UnalignedWriter)(unchecked)
        self._layers[0].encode(value, writer)
        return writer.finish()

    def encode(self, value: Any, writer: Writer) -> None:
        named = isinstance(value, dict)
        writer.write_open(self.pack(value, writer.unchecked) if named else self.octets(value))
