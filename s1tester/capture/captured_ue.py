"""Finds a real UE's radio capability and a real source's RRC container in a capture."""

from collections.abc import Collection, Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

from s1tester.capture.files import Capture
from s1tester.capture.sctp import Message
from s1tester.capture.traffic import Traffic
from s1tester.codec import CodecError, Pdu, Protocol, rrc, standard
from s1tester.codec.rrc.handover import CAPABILITIES
from s1tester.codec.rrc.reading import without_unread
from s1tester.codec.structures import Embedded
from s1tester.errors import InputError


def read_captured_ue(path: Path, bands: Collection[int] = ()) -> rrc.Fields:
    """Parts of HandoverPreparationInformation, of a UE that has one of these bands.

    The first handover within LTE gives them all. Without one, the first capability is taken.
    """
    first: rrc.Fields = {}
    other_bands: set[int] = set()
    with closing(Capture(path)) as capture:
        for protocol, data in _messages(capture):
            try:
                parts = _parts_in(protocol.decode(data))
                own_bands = rrc.bands_of(parts.get(CAPABILITIES, []))
                source = rrc.source_carrier(parts)
            except CodecError:
                continue
            if not own_bands or (bands and set(bands).isdisjoint(own_bands)):
                other_bands.update(own_bands)
            elif source and "as-Context" in parts:
                return without_unread(parts)
            else:
                first = first or {CAPABILITIES: parts[CAPABILITIES]}
    if first:
        return first
    if other_bands:
        wanted, found = (", ".join(map(str, sorted(each))) for each in (set(bands), other_bands))
        raise InputError(f"{path}: no UE in it has a band of enb.cells ({wanted}), only {found}")
    raise InputError(
        f"{path}: has no readable E-UTRA capability. It needs a UE Capability Info Indication, an"
        f" Initial Context Setup Request with one, or a handover. {capture.damage}".rstrip()
    )


def _messages(capture: Capture) -> Iterator[tuple[Protocol, bytes]]:
    protocols = {name: standard(name) for name in ("s1ap", "x2ap")}
    with closing(Traffic(protocols)) as traffic:
        traffic.read(capture)
        for each in traffic.events():
            if isinstance(each, Message):
                ports = {end.port for end in each.link.ends}
                for protocol in protocols.values():
                    if protocol.port in ports or each.ppid in (protocol.ppid, protocol.ppid << 24):
                        yield protocol, each.data


def _parts_in(pdu: Pdu) -> rrc.Fields:
    holder = pdu.get("Source-ToTarget-TransparentContainer") or pdu.get("UE-ContextInformation")
    if isinstance(holder, dict):
        if octets := holder.get("rRC-Container") or holder.get("rRC-Context"):
            return dict(_expanded("x2ap", "RRC-Context", octets))
    elif octets := pdu.get("UERadioCapability"):
        try:
            wrapped = _expanded("s1ap", "UERadioCapability", octets)
        except CodecError:  # some eNBs send the E-UTRA capability alone
            return {CAPABILITIES: [{"rat-Type": "eutra", "ueCapabilityRAT-Container": octets}]}
        return {CAPABILITIES: wrapped["ue-CapabilityRAT-ContainerList"]}
    return {}


def _expanded(protocol: str, type_name: str, octets: str) -> Any:
    kind = standard(protocol).module.type(type_name)
    assert isinstance(kind, Embedded)
    return kind.expand(octets)
