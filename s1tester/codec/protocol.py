"""A protocol is a schema and its tables. S1AP and X2AP differ in nothing else."""

import json
from collections.abc import Iterable
from functools import cache
from typing import Any

from s1tester.codec.bits import Allowance, CodecError, Reader, Writer
from s1tester.codec.compiler import Module
from s1tester.codec.containers import CRITICALITIES, CRITICALITY_BITS, IeContainer, IeTable
from s1tester.codec.overlays import Overlay, apply_overlays, shipped_overlays
from s1tester.codec.pdu import KINDS, UNKNOWN_MESSAGE, Pdu, Procedure
from s1tester.codec.scalars import expected, hex_octets, require
from s1tester.codec.structures import Embedded, Sequence
from s1tester.resources import ASN1
from s1tester.text import suggestion

# TS 36.412 and TS 36.422.
PORTS = {"s1ap": 36412, "x2ap": 36422}
PPIDS = {"s1ap": 18, "x2ap": 27}

# A transparent container is in the eNB's format if the eNB is the target, or the handover is
# within LTE. Otherwise it belongs to another system and stays octets.
_TO_AN_ENB = {"HandoverRequest", "HandoverRequestAcknowledge"}
_FROM_AN_ENB = {"HandoverRequired", "HandoverCommand"}
_TRANSPARENT = {"Source-ToTarget-TransparentContainer", "Target-ToSource-TransparentContainer"}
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
            body = Writer(unchecked)
            try:
                self.module.type(pdu.name).encode(pdu.body, body)
            except CodecError as error:
                raise CodecError(error.cause, *error.path[1:]) from None
            data = body.finish()
        writer = Writer()
        label = KINDS.index(pdu.kind) << 13 | pdu.code
        writer.write_labelled(label, CRITICALITY_BITS[pdu.criticality], data)
        return writer.finish() + pdu.trailing

    def decode(self, data: bytes) -> Pdu:
        """Raises CodecError if the IEs cannot be told apart. A bad IE only has a `problem`."""
        reader = Reader(data)
        label, flags, content = reader.read_labelled()
        kind, code = label >> 13, label & 0xFF
        if kind >= len(KINDS):
            raise CodecError("the type of message is unknown")
        if flags >= 0xC0:
            raise CodecError("the procedure has no valid criticality")
        name = self._names.get((code, kind), UNKNOWN_MESSAGE)
        pdu = Pdu(self.name, name, KINDS[kind], code, CRITICALITIES[flags >> 6], {})
        if reader.position < reader.end:
            pdu.trailing, pdu.problem = data[reader.position >> 3 :], "surplus octets after the PDU"
        if name == UNKNOWN_MESSAGE:
            pdu.raw = content
            return pdu
        inner = Reader(content, reader.allowance)
        try:
            pdu.body = self.module.type(name).decode(inner)
        except RecursionError:  # an overlay can place an IE inside itself
            raise CodecError("IEs are nested too deeply") from None
        if inner.surplus() or inner.problem:
            pdu.raw, pdu.problem = content, inner.problem or "surplus octets after the last IE"
        if name in _TO_AN_ENB or name in _FROM_AN_ENB:
            _open_transparent_containers(pdu, reader.allowance)
        return pdu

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


def _open_transparent_containers(pdu: Pdu, allowance: Allowance) -> None:
    within_lte = any(f.name == "HandoverType" and f.value == "intralte" for f in pdu.fields)
    if not (within_lte or pdu.name in _TO_AN_ENB):
        return
    for item in pdu.fields:
        if item.name not in _TRANSPARENT or not item.readable or item.problem:
            continue
        assert item.spec and isinstance(item.spec.type, Embedded)
        try:
            item.value = item.spec.type.expand(item.value, allowance)
        except CodecError as error:
            item.problem = f"the container does not decode: {error}"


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
