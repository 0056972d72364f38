"""What octets that are no sound PDU of a protocol may be instead."""

from collections.abc import Callable

from s1tester.capture.pasted.envelope import begins_pdu, length_of
from s1tester.codec import UNKNOWN_MESSAGE, CodecError, Pdu, Protocol

_OPTIONS = {"s1ap": "S1AP: try without --x2ap", "x2ap": "X2AP: try --x2ap"}
# These share the envelope. Each is known by the ids of the IEs with which its messages begin.
_RELATIVES: dict[str, list[tuple[int, ...]]] = {
    "NGAP (TS 38.413)": [
        (10, 85),
        (85, 38),
        (85, 100),
        (27, 82),
        (27, 102),
        (1, 96),
        (114, 15),
        (115,),
    ],
    "F1AP (TS 38.473)": [(40, 41), (41, 111), (78,)],
    "XnAP (TS 38.423)": [(14, 75), (73, 7), (73, 79)],
}
_LONGEST_HEADERS = 256
_SHORTEST_FRAME = 34


def is_sound(decoded: Pdu | CodecError) -> bool:
    if isinstance(decoded, CodecError) or decoded.name == UNKNOWN_MESSAGE or decoded.problem:
        return False
    return all(item.readable for item in decoded.fields)


def decodes(protocol: Protocol, data: bytes) -> bool:
    try:
        return is_sound(protocol.decode(data))
    except CodecError:
        return False


def hint(
    data: bytes, decoded: Pdu | CodecError, name: str, protocols: Callable[[str], Protocol]
) -> str:
    """Empty if nothing else fits. `name` is the protocol that was tried."""
    other = "x2ap" if name == "s1ap" else "s1ap"
    if begins_pdu(data):
        if decodes(protocols(other), data):
            return f"it looks like {_OPTIONS[other]}"
        ids = _first_ids(data)
        first = decoded.fields[:2] if isinstance(decoded, Pdu) else []
        if first and all(item.readable for item in first):
            return ""
        for relative, beginnings in _RELATIVES.items():
            if any(ids[: len(each)] == each for each in beginnings):
                return f"it looks like {relative}, which s1tester does not read"
        return ""
    for at in range(1, min(len(data), _LONGEST_HEADERS)):
        if begins_pdu(data[at : at + 8]) and (length := length_of(data[at:])):
            for each in (name, other):
                if decodes(protocols(each), data[at : at + length]):
                    return f"it looks like a whole packet, with {each.upper()} from offset {at} on"
    kind = _other_layer(data)
    return kind and f"it looks like {kind}"


def _first_ids(data: bytes) -> tuple[int, int]:
    at = 8 if data[3] & 0x80 else 7
    second = at + 4 + int.from_bytes(data[at + 3 : at + 4])
    return int.from_bytes(data[at : at + 2]), int.from_bytes(data[second : second + 2])


def _other_layer(data: bytes) -> str:
    if len(data) < 3:
        return ""
    length = int.from_bytes(data[2:4])
    if data[:4] in (b"\xd4\xc3\xb2\xa1", b"\xa1\xb2\xc3\xd4", b"\x0a\x0d\x0d\x0a"):
        return "a capture file: try s1tester audit"
    if len(data) >= _SHORTEST_FRAME and data[12:15] in (b"\x08\x00\x45", b"\x86\xdd\x60"):
        return "an Ethernet frame"
    if data[0] == 0x45 and length == len(data):
        return "an IP packet"
    if data[0] >> 4 == 3 and length == len(data) - 8:
        return "GTP-U"
    if data[0] >> 5 == 2 and data[0] & 0x07 == 0 and length == len(data) - 4 and data[0] != 0x40:
        return "GTPv2-C"
    if data[0] == 1 and int.from_bytes(data[1:4]) == len(data):
        return "Diameter"
    if data[0] == 0x7E:
        return "5GS NAS (TS 24.501)"
    is_nas = data[0] in (0x07, 0x17, 0x27, 0x37, 0x47, 0xC7) or (
        data[0] & 15 == 2 and data[2] >= 0xC1
    )
    return "NAS (TS 24.301), which S1AP carries in NAS-PDU" if is_nas else ""
