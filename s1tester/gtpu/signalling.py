"""The GTP-U messages that have information elements (TS 29.281 7).

An eNB's are read by pycrate's definitions, which take half a second to import. Ours are written
without them, since they leave from a thread that must not stall.
"""

import ipaddress
import struct
from collections.abc import Sequence
from typing import Any, NamedTuple

from s1tester.gtpu.packets import ERROR_INDICATION, SUPPORTED_HEADERS, MalformedError, Packet

_TEID_DATA_I, _PEER_ADDRESS, _HEADER_TYPE_LIST = 16, 133, 141


class Content(NamedTuple):
    teid: int | None = None  # TEID Data I
    address: str | None = None  # GTP-U Peer Address
    supported: Sequence[int] = ()  # Extension Header Type List


def error_indication(teid: int, address: str) -> bytes:
    """For a G-PDU with that TEID, which was sent to that address."""
    peer = ipaddress.ip_address(address).packed
    elements = struct.pack("!BIBH", _TEID_DATA_I, teid, _PEER_ADDRESS, len(peer)) + peer
    return Packet(ERROR_INDICATION, 0, elements, sequence=0).encode()


def supported_headers(types: Sequence[int]) -> bytes:
    listed = bytes([_HEADER_TYPE_LIST, len(types), *types])
    return Packet(SUPPORTED_HEADERS, 0, listed, sequence=0).encode()


def content_of(packet: Packet) -> Content:
    """Raises MalformedError if a mandatory element is missing, or is not in its place."""
    from pycrate_core.charpy import Charpy
    from pycrate_core.utils import PycrateErr
    from pycrate_mobile.TS29281_GTPU import GTPUDispatcher

    rest = Charpy(packet.payload)
    values: dict[str, Any] = {}
    for element in list(GTPUDispatcher[packet.type]())[1:]:
        if element.get_trans():  # optional
            continue
        wanted = element["Type"].get_val()
        try:
            element._from_char(rest)
        except PycrateErr:
            raise MalformedError("a mandatory information element is missing or cut") from None
        if element["Type"].get_val() != wanted:
            raise MalformedError("a mandatory information element is missing or out of order")
        values |= {part._name: part.get_val() for part in element}
    if len(values.get("IP", bytes(4))) not in (4, 16):
        raise MalformedError("its GTP-U Peer Address has neither 4 nor 16 octets")
    address = str(ipaddress.ip_address(values["IP"])) if "IP" in values else None
    return Content(values.get("TEID"), address, values.get("SupportedExtHdr", ()))
