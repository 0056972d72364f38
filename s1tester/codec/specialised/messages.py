"""Whole messages of one name, by the specialised decoders and encoders of their IEs."""

from collections.abc import Callable

from s1tester.codec.containers import CRITICALITY_BITS, IeContainer
from s1tester.codec.pdu import KINDS, TRANSPARENT, FlawlessPdu, Pdu, has_open_containers
from s1tester.codec.specialised import MOST_OCTETS
from s1tester.codec.specialised.decoders import IeReader, decoder_of, long_length
from s1tester.codec.specialised.encoders import container_octets, with_length
from s1tester.codec.structures import Embedded


class MessageCodec:
    def __init__(self, model: Pdu, container: IeContainer, decode: Callable[[bytes], Pdu]) -> None:
        """`model` has the envelope that the standard gives it. `decode` is the protocol's."""
        self._decode_whole = decode
        self.head = _head(model)
        self._envelope = model.protocol, model.name, model.kind, model.code, model.criticality
        self._container, self._read = container, IeReader(container.table).read
        specs = container.table.by_name
        self._transparent = [specs[name] for name in TRANSPARENT if name in specs]

    def decode(self, data: bytes, to_read: bool) -> Pdu:
        """The PDU begins with `head`."""
        start, length = 4, data[3]
        if length > 127:
            start, length = 5, long_length(data, 3)
        if start + length != len(data) or data[start] or length > MOST_OCTETS:
            raise ValueError
        count = data[start + 1] << 8 | data[start + 2]
        ies, stop = self._read(data, start + 3, count, not to_read)
        if stop != len(data):
            raise ValueError
        if not to_read:
            return Pdu(*self._envelope, {"protocolIEs": ies})
        if self._transparent and has_open_containers(self._envelope[1], ies.get("HandoverType")):
            for spec in (each for each in self._transparent if each.name in ies):
                assert isinstance(spec.type, Embedded)
                ies[spec.name] = decoder_of(spec.type.content)(bytes.fromhex(ies[spec.name]), False)
        return FlawlessPdu(self._envelope, ies, data, self._container.table, self._decode_whole)

    def encode(self, pdu: Pdu) -> bytes:
        if len(pdu.body) != 1:
            raise ValueError
        ies = container_octets(self._container, pdu.body["protocolIEs"])
        return _head(pdu) + with_length(b"\0" + ies) + pdu.trailing


def _head(pdu: Pdu) -> bytes:
    return bytes((KINDS.index(pdu.kind) << 5, pdu.code, CRITICALITY_BITS[pdu.criticality]))
