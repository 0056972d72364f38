"""An S1AP or X2AP message with stand-ins written over its identities, down into RRC and NAS.

The walk reads the same bits as the codec does, and so stops where the codec stops.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from s1tester.anonymise import fields
from s1tester.anonymise.editor import Change, Editor, UnalignedEditor
from s1tester.anonymise.nas import rewrite_nas
from s1tester.anonymise.stand_ins import StandIns, swapped
from s1tester.checks.utran import UE_HISTORY, read_extensions
from s1tester.codec import CodecError, Protocol, scalars, standard
from s1tester.codec.containers import IeContainer, IeTable, SingleContainer
from s1tester.codec.pdu import KINDS, WITH_CONTAINERS, has_open_containers
from s1tester.codec.protocol import PORTS
from s1tester.codec.scalars import Type, read_extension_index
from s1tester.codec.structures import Choice, Embedded, Sequence, SequenceOf, fragment_counts

UNREADABLE, UNKNOWN_IE = "octets that do not decode", "unknown IE"
_MOST_REMEMBERED = 20_000
_DEEPEST_MESSAGE = 4  # a message can hold a message
_RNC_BITS = 12
_Walk = Callable[[Editor], object]


class Rewritten(NamedTuple):
    data: bytes
    left_out: frozenset[str]


class Messages:
    def __init__(self, stand_ins: StandIns, protocols: dict[str, Protocol] | None = None) -> None:
        self._stand_ins = stand_ins
        self.protocols = protocols or {name: standard(name) for name in PORTS}
        self._done: dict[tuple[object, bytes], Rewritten] = {}
        self._protocol = self.protocols["s1ap"]
        self._handover_type: object = None  # set where the containers are another system's
        self._depth = 0

    def rewrite(self, protocol: str, data: bytes) -> Rewritten:
        self._protocol, self._stand_ins.left_out = self.protocols[protocol], set()
        new = self._once(protocol, self._message, data)
        return Rewritten(new, frozenset(self._stand_ins.left_out))

    def _once(self, kind: object, change: Change, data: bytes) -> bytes:
        stand_ins = self._stand_ins
        if (done := self._done.get((kind, data))) is None:
            outside, stand_ins.left_out = stand_ins.left_out, set()
            done = Rewritten(stand_ins.noted(data, change(data)), frozenset(stand_ins.left_out))
            stand_ins.left_out = outside
            if len(self._done) >= _MOST_REMEMBERED:
                self._done.clear()
            self._done[kind, data] = done
        stand_ins.left_out |= done.left_out
        return done.data

    def _edited(self, walk: _Walk, data: bytes, editor_class: type[Editor] = Editor) -> bytes:
        editor, error = editor_class(data), None
        try:
            walk(editor)
        except CodecError as raised:
            error = raised
        if editor.blank_rest(error):
            is_rrc = editor_class is UnalignedEditor and not error
            self._stand_ins.left_out.add("RRC extension" if is_rrc else UNREADABLE)
        return bytes(editor.edited)

    def _value(self, kind: Type, name: str, data: bytes) -> bytes:
        new = self._edited(partial(self._walk, kind, name), data)
        if len(data) > 4:  # a case may give a whole IE as hex
            self._stand_ins.octets.setdefault(data, new)
        return new

    def _message(self, data: bytes) -> bytes:
        def walk(editor: Editor) -> None:
            choice, code, _ = editor.read_aligned(3)
            procedure = self._protocol.procedures.get(code)
            name = procedure and choice >> 5 < len(KINDS) and procedure.messages[choice >> 5]
            if not name:
                editor.edit_open(partial(self._stand_ins.blank, "unknown message"))
                return
            self._handover_type = _foreign_handover_type(self._protocol, name, data)
            editor.edit_open(partial(self._value, self._protocol.module.type(name), name))

        if self._depth >= _DEEPEST_MESSAGE:
            return self._stand_ins.blank("nested message", data)
        self._depth += 1
        try:
            return self._edited(walk, data)
        finally:
            self._depth -= 1

    def _walk(self, kind: Type, name: str, editor: Editor) -> None:
        """`name` is that of the field or IE, to say what was left out."""
        treatment = fields.treatments(self._protocol).get(kind, "")
        if treatment == "RRC PLMN":
            self._rrc_plmn(editor)
        elif isinstance(kind, Sequence):
            self._sequence(kind, treatment, editor)
        elif isinstance(kind, Choice):
            self._choice(kind, treatment, editor)
        elif isinstance(kind, SequenceOf):
            for _ in _items(kind, editor):
                self._walk(kind.item, name, editor)
        elif isinstance(kind, IeContainer):
            for _ in range(int.from_bytes(editor.read_aligned(2)) + kind.least):
                self._ie(kind.table, editor)
        elif isinstance(kind, SingleContainer):
            self._ie(kind.table, editor)
        elif isinstance(kind, scalars.Octets) and kind.size.maximum is None:
            editor.edit_open(self._change_for(kind, treatment, name))
        else:
            self._scalar(kind, treatment, name, editor)

    def _scalar(self, kind: Type, treatment: str, name: str, editor: Editor) -> None:
        value = kind.decode(editor)
        if isinstance(kind, scalars.Octets):
            editor.overwrite_octets(self._change_for(kind, treatment, name)(kind.octets(value)))
        elif isinstance(kind, scalars.Bits) and (treatment or isinstance(kind, scalars.Address)):
            data, bits = kind.bits(value)
            padding = -bits & 7
            if treatment in fields.NUMBERS and bits:
                new = self._stand_ins.number(treatment, int.from_bytes(data) >> padding, bits)
            else:
                new = int.from_bytes(self._change_for(kind, treatment, name)(data)) >> padding
            editor.overwrite(bits, new)
        elif type(kind) is scalars.Bits:  # a bitmap
            self._stand_ins.kept(kind.bits(value)[0])
        elif treatment == "RNC":  # an INTEGER, whose upper bits decide whether it is in range
            editor.overwrite(_RNC_BITS, self._stand_ins.number(treatment, value & 0xFFF, _RNC_BITS))

    def _sequence(self, kind: Sequence, treatment: str, editor: Editor) -> None:
        flags = editor.read(kind.flag_count)
        for name, member, flag in kind.layout:
            if flag and not flags & flag:
                continue
            if treatment == "capability" and name == "rat-Type":
                if member.decode(editor) != "eutra":  # another system's holds no identity either
                    self._stand_ins.kept(editor.read_open())
                    break
            else:
                self._walk(member, name, editor)
        if kind.extensible and flags >> kind.flag_count - 1:
            if editor.read_bit():
                raise CodecError("more than 64 extension additions")
            present = [editor.read_bit() for _ in range(editor.read(6) + 1)]
            for _ in range(sum(present)):
                editor.edit_open(self._extension(treatment, editor))

    def _choice(self, kind: Choice, treatment: str, editor: Editor) -> None:
        if kind.additions is None or not editor.read_bit():
            index = editor.read((len(kind.root) - 1).bit_length())
            if index >= len(kind.root):
                raise CodecError(f"there is no alternative {index}")
            self._walk(kind.root[index].type, kind.root[index].name, editor)
        elif (index := read_extension_index(editor)) < len(kind.additions):
            name, member, _ = kind.members[kind.additions[index]]
            walk = partial(self._walk, member, name)
            editor.edit_open(lambda data: self._edited(walk, data, type(editor)))
        else:
            editor.edit_open(self._extension(treatment, editor))

    def _extension(self, treatment: str, editor: Editor) -> Change:
        if not isinstance(editor, UnalignedEditor):
            return partial(self._stand_ins.blank, "unknown extension")
        return partial(self._stand_ins.zeros, "RRC extension") if treatment else bytes

    def _ie(self, table: IeTable, editor: Editor) -> None:
        spec = table.by_id.get(int.from_bytes(editor.read_aligned(3)[:2]))
        if spec is None:
            editor.edit_open(partial(self._stand_ins.blank, UNKNOWN_IE))
        else:
            editor.edit_open(partial(self._value, spec.type, spec.name))

    def _change_for(self, kind: Type, treatment: str, name: str) -> Change:
        stand_ins = self._stand_ins
        if isinstance(kind, Embedded):
            foreign = self._handover_type if kind.aligned else None
            return partial(self._once, (kind, foreign), partial(self._container, kind, name))
        if treatment in fields.NUMBERS:
            return lambda data: stand_ins.noted(data, stand_ins.number_in(treatment, data))
        if isinstance(kind, scalars.Plmn):
            return self._plmn
        if isinstance(kind, scalars.Address):
            return stand_ins.address
        changes: dict[str, Change] = {
            "harmless": stand_ins.kept,
            "name": stand_ins.name,
            "secret": stand_ins.secret,
            "imsi": self._imsi,
            "imei": lambda data: stand_ins.noted(data, bytes.fromhex(stand_ins.imei(data.hex()))),
            "trace id": lambda data: stand_ins.noted(data, self._plmn(data[:3]) + data[3:]),
            "nas": partial(self._once, "nas", partial(rewrite_nas, stand_ins)),
            "message": self._message,
        }
        treatment = "name" if isinstance(kind, scalars.Text) else treatment
        return changes.get(treatment) or partial(stand_ins.blank, name)

    def _container(self, kind: Embedded, name: str, data: bytes) -> bytes:
        if not kind.aligned:
            return self._edited(partial(self._walk, kind.outermost, name), data, UnalignedEditor)
        if self._handover_type is None:
            return self._value(kind.outermost, name, data)
        if self._handover_type == "ltetoutran" and name.startswith("Source"):
            return self._edited(self._utran_container, data, _UtranEditor)
        return self._stand_ins.blank("container of another system", data)

    def _utran_container(self, editor: Editor) -> None:
        assert isinstance(editor, _UtranEditor)
        history = partial(self._value, self._protocol.module.type("UE-HistoryInformation"), "")
        editor.blank = partial(self._stand_ins.blank, "container of another system")
        editor.history = partial(self._edited, lambda inner: inner.edit_open(history))
        read_extensions(editor)

    def _imsi(self, data: bytes) -> bytes:
        digits = swapped(data.hex())
        new = self._stand_ins.imsi(digits.rstrip("f")).ljust(len(digits), "f")
        return self._stand_ins.noted(data, bytes.fromhex(swapped(new)))

    def _plmn(self, data: bytes) -> bytes:
        digits = swapped(data.hex())
        filler = "f" * (digits[3] == "f")
        new = self._stand_ins.plmn(digits[:3] + digits[3 + len(filler) :])
        return self._stand_ins.noted(data, bytes.fromhex(swapped(new[:3] + filler + new[3:])))

    def _rrc_plmn(self, editor: Editor) -> None:
        """One without an MCC has that of the PLMN before it in the list."""
        assert isinstance(editor, UnalignedEditor)
        country_ends = editor.read_bit() and editor.position + 12
        if country_ends:
            editor.country = f"{editor.read(12):03x}"
        size = 2 + editor.read_bit()
        new = self._stand_ins.plmn(f"{editor.country}{editor.read(4 * size):0{size}x}")
        editor.overwrite(4 * size, int(new[3:], 16))
        if country_ends:
            editor.overwrite(12, int(new[:3], 16), country_ends)


class _UtranEditor(Editor):
    """Blanks every value that the reader of an RNC's container passes, but the UE's history."""

    blank: Change
    history: Change

    def read_open(self) -> bytes:
        return self.edit_open(self.blank)

    def read_aligned(self, number_of_bytes: int) -> bytes:
        octets = super().read_aligned(number_of_bytes)
        if number_of_bytes > 2:  # shorter ones include the counts
            self.overwrite_octets(self.blank(octets))
        return octets

    def read_labelled(self) -> tuple[int, int, bytes]:
        high, low, flags = super().read_aligned(3)
        ie_id = high << 8 | low
        return ie_id, flags, self.edit_open(self.history if ie_id == UE_HISTORY else self.blank)


def _items(kind: SequenceOf, editor: Editor) -> Iterator[None]:
    size = kind.size
    if (size.extensible and editor.read_bit()) or size.maximum is None or size.maximum >= 65536:
        counts = fragment_counts(editor)
    else:
        bits = (size.maximum - size.minimum).bit_length()
        counts = iter([editor.read_constrained_whole_number(size.minimum, size.maximum, bits)])
    for count in counts:
        yield from [None] * count
        editor.allowance.spend(count)


def _foreign_handover_type(protocol: Protocol, message: str, data: bytes) -> object:
    """None if the message's containers are in the eNB's format."""
    given = None
    if protocol.name == "s1ap" and message in WITH_CONTAINERS:
        with suppress(CodecError):
            given = protocol.decode(data).get("HandoverType")
    return None if has_open_containers(message, given) else given or "unknown"
