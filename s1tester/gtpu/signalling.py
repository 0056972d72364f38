"""The GTP-U messages that have information elements (TS 29.281 7), by pycrate's definitions.

pycrate is imported on first use, since most runs need none of these.
"""

import ipaddress
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from s1tester.gtpu.packets import ERROR_INDICATION, SUPPORTED_HEADERS, MalformedError, Packet


class Content(NamedTuple):
    teid: int | None = None  # TEID Data I
    address: str | None = None  # GTP-U Peer Address
    supported: Sequence[int] = ()  # Extension Header Type List


def _definitions() -> Any:
    from pycrate_mobile import TS29281_GTPU

    return TS29281_GTPU


@lru_cache(maxsize=64)
def error_indication(teid: int, address: str) -> bytes:
    """For a G-PDU with that TEID, which was sent to that address."""
    gtpu = _definitions()
    elements = gtpu.GTPUIETEID(val={"TEID": teid}).to_bytes()
    elements += gtpu.GTPUIEPeerAddr(val={"IP": ipaddress.ip_address(address).packed}).to_bytes()
    return Packet(ERROR_INDICATION, 0, elements, sequence=0).encode()


@lru_cache(maxsize=4)
def supported_headers(types: tuple[int, ...]) -> bytes:
    listed = _definitions().GTPUIEExtHdrList(val={"SupportedExtHdr": list(types)})
    return Packet(SUPPORTED_HEADERS, 0, listed.to_bytes(), sequence=0).encode()


def content_of(packet: Packet) -> Content:
    """Raises MalformedError if a mandatory element is missing, or is not in its place."""
    gtpu = _definitions()
    from pycrate_core.charpy import Charpy
    from pycrate_core.utils import PycrateErr

    rest = Charpy(packet.payload)
    values: dict[str, Any] = {}
    for element in list(gtpu.GTPUDispatcher[packet.type]())[1:]:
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
