"""A protocol is a schema and its tables. S1AP and X2AP differ in nothing else."""

import json
from collections.abc import Iterable
from functools import cache
from typing import Any

from s1tester.codec.bits import Allowance, CodecError, Reader, Writer
from s1tester.codec.compiler import Module
from s1tester.codec.containers import CRITICALITIES, CRITICALITY_BITS, IeContainer, IeTable
from s1tester.codec.overlays import Overlay, apply_overlays, shipped_overlays
from s1tester.codec.pdu import (
    KINDS,
    TRANSPARENT,
    UNKNOWN_MESSAGE,
    WITH_CONTAINERS,
    Pdu,
    Procedure,
    has_open_containers,
)
from s1tester.codec.scalars import expected, hex_octets, require
from s1tester.codec.specialised import DECLINED, Uses
from s1tester.codec.specialised.messages import MessageCodec
from s1tester.codec.structures import Embedded, Sequence
from s1tester.resources import ASN1
from s1tester.text import suggestion

# TS 36.412 and TS 36.422.
PORTS = {"s1ap": 36412, "x2ap": 36422}
PPIDS = {"s1ap": 18, "x2ap": 27}

_ENVELOPE = {"protocol", "message", "kind", "procedureCode", "criticality"}


class Protocol:
    def __init__(
        self, name: str, overlays: Iterable[Overlay] = (), ids: dict[str, int] | None = None
    ) -> None:
        """`overlays` come on top of the shipped ones; `ids` switches their IEs on, by name."""
        self.name = name
        self.port = PORTS[name]
        self.ppid = PPIDS[name]
        tables = _read_json(f"{name}-tables.json")
        types, rows = dict(_read_json(f"parsed/{name}.json")), dict(tables["ies"])
        ours = [each for each in (*shipped_overlays(), *overlays) if each.protocol == name]
        self.module = Module(types, rows, rrc_module)
        self.overlay_ies = apply_overlays(ours, ids or {}, self.module)
        self.procedures = {row[1]: Procedure(*row) for row in tables["procedures"]}
        self.procedure_of = {
            message: procedure
            for procedure in self.procedures.values()
            for message in procedure.messages
            if message
        }
        self._names = {
            (procedure.code, procedure.messages.index(message)): message
            for message, procedure in self.procedure_of.items()
        }
        self._uses = Uses()
        self._by_name: dict[str, MessageCodec] = {}
        self._by_head: dict[bytes, MessageCodec] = {}

    def ie_table(self, message: str) -> IeTable:
        body = self.module.type(message)
        assert isinstance(body, Sequence)
        member = body.members.get("protocolIEs")
        return member.type.table if member and isinstance(member.type, IeContainer) else IeTable([])

    def build(self, message: str, ies: dict[str, Any]) -> Pdu:
        """A message with just these IEs, in the schema's order and with its criticalities."""
        procedure = self.procedure_of[message]
        kind = KINDS[procedure.messages.index(message)]
        body = self.module.type(message).blank() if message == "PrivateMessage" else {}
        body = body or {"protocolIEs": self.ie_table(message).fields(ies)}
        return Pdu(self.name, message, kind, procedure.code, procedure.criticality, body)

    def encode(self, pdu: Pdu, *, unchecked: bool = False) -> bytes:
        """`unchecked` lets values through that break a constraint but fit the bits."""
        data = pdu.raw
        if data is None:
            if codec := self._by_name.get(pdu.name):
                try:
                    return codec.encode(pdu)
                except DECLINED:
                    pass
            body = Writer(unchecked)
            try:
                self.module.type(pdu.name).encode(pdu.body, body)
            except CodecError as error:
                raise CodecError(error.cause, *error.path[1:]) from None
            data = body.finish()
            self._count_use(pdu.name)
        writer = Writer()
        label = KINDS.index(pdu.kind) << 13 | pdu.code
        writer.write_labelled(label, CRITICALITY_BITS[pdu.criticality], data)
        return writer.finish() + pdu.trailing

    def read(self, data: bytes) -> Pdu | CodecError:
        """Decodes a message that is not to be changed. One that does not decode gives the error."""
        try:
            return self.decode(data, to_read=True)
        except CodecError as error:
            return error.with_traceback(None)

    def decode(self, data: bytes, to_read: bool = False) -> Pdu:
        """Raises CodecError if the IEs cannot be told apart. A bad IE only has a `problem`.

        `to_read` promises that the message is not to be changed, which allows a `FlawlessPdu`.
        """
        if codec := self._by_head.get(data[:3]):
            try:
                pdu = codec.decode(data, to_read)
            except DECLINED:
                pass
            else:
                if pdu.name in WITH_CONTAINERS and not to_read:
                    _open_transparent_containers(pdu, data, Allowance())
                return pdu
        return self._decode_any(data)

    def _decode_any(self, data: bytes) -> Pdu:
        reader = Reader(data)
        label, flags, content = reader.read_labelled()
        kind, code = label >> 13, label & 0xFF
        if kind >= len(KINDS):
            raise CodecError("the type of message is unknown", offset=0)
        if flags >= 0xC0:
            raise CodecError("the procedure has no valid criticality", offset=2)
        name = self._names.get((code, kind), UNKNOWN_MESSAGE)
        pdu = Pdu(self.name, name, KINDS[kind], code, CRITICALITIES[flags >> 6], {})
        if reader.position < reader.end:
            pdu.trailing, pdu.problem = data[reader.position >> 3 :], "surplus octets after the PDU"
        if name == UNKNOWN_MESSAGE:
            pdu.raw = content
            return pdu
        inner = reader.inside(content)
        try:
            pdu.body = self.module.type(name).decode(inner)
        except CodecError as error:
            raise error.at(inner.offset) from None
        except RecursionError:  # an overlay can place an IE inside itself
            raise CodecError("IEs are nested too deeply", offset=inner.start) from None
        if inner.surplus() or inner.problem:
            pdu.raw, pdu.problem = content, inner.problem or "surplus octets after the last IE"
        if name in WITH_CONTAINERS:
            _open_transparent_containers(pdu, data, reader.allowance)
        self._count_use(name)
        return pdu

    def _count_use(self, message: str) -> None:
        if message not in self._by_name and self._uses.are_many(message):
            body = self.module.type(message)
            assert isinstance(body, Sequence)
            member = body.members.get("protocolIEs")
            if member and isinstance(member.type, IeContainer):
                codec = MessageCodec(self.build(message, {}), member.type, self.decode)
                self._by_name[message] = self._by_head[codec.head] = codec

    def from_json(self, written: Any) -> Pdu:
        """The reverse of `Pdu.to_json`. With `message`, the rest of the envelope is optional."""
        require(written, dict, "a JSON object")
        if written.get("protocol", self.name) != self.name:
            raise CodecError(f'"protocol" is not {self.name}')
        if "message" not in written and "hex" not in written:
            raise CodecError('"message" is missing')
        name = written.get("message", UNKNOWN_MESSAGE)
        require(name, str, "the name of a message")
        if name not in self.procedure_of and "hex" not in written:
            hint = suggestion(name, self.procedure_of)
            raise CodecError(f"{self.name} has no message {name[:80]!r}{hint}")
        if name in self.procedure_of:
            written = self.build(name, {}).to_json() | written
        kind, code, criticality = map(written.get, ("kind", "procedureCode", "criticality"))
        if kind not in KINDS:
            raise expected(f'a "kind" ({", ".join(KINDS)})', kind)
        if type(code) is not int or code >> 8:
            raise expected('a "procedureCode" of 0..255', code)
        if criticality not in CRITICALITIES:
            raise expected(f'a "criticality" ({", ".join(CRITICALITIES)})', criticality)
        body = {key: value for key, value in written.items() if key not in _ENVELOPE}
        body.pop("problem", None)
        raw = hex_octets(body.pop("hex")) if "hex" in body else None
        trailing = hex_octets(body.pop("trailing", ""))
        return Pdu(self.name, name, kind, code, criticality, body, raw, trailing=trailing)


def _open_transparent_containers(pdu: Pdu, data: bytes, allowance: Allowance) -> None:
    within_lte = any(f.name == "HandoverType" and f.value == "intralte" for f in pdu.fields)
    if not has_open_containers(pdu.name, "intralte" if within_lte else None):
        return
    for item in pdu.fields:
        if item.name not in TRANSPARENT or not item.readable or item.problem:
            continue
        assert item.spec and isinstance(item.spec.type, Embedded)
        try:
            item.value = item.spec.type.expand(item.value, allowance)
        except CodecError as error:
            item.problem = f"the container does not decode: {error}"
            # The first octets are enough to find it, and a long one is in fragments.
            item.offset = max(data.find(bytes.fromhex(item.value[:64])), 0) + (error.offset or 0)


@cache
def _read_json(name: str) -> Any:
    return json.loads((ASN1 / name).read_bytes())


@cache
def rrc_module() -> Module:
    return Module(_read_json("parsed/rrc.json"), {}, None)


@cache
def standard(name: str) -> Protocol:
    """The protocol with no draft or vendor IE switched on."""
    return Protocol(name)
