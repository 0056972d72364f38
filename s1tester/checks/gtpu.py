"""Checks of the GTP-U messages that carry no user data (TS 29.281 5.1 and 7)."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from s1tester.checks.breach import Breach
from s1tester.gtpu import packets
from s1tester.gtpu.packets import MESSAGE_TYPES, MalformedError, Packet
from s1tester.gtpu.signalling import Content, content_of

CHECK_OF = {
    packets.ECHO_RESPONSE: "gtp-u-echo",
    packets.ERROR_INDICATION: "gtp-u-error",
    packets.SUPPORTED_HEADERS: "gtp-u-headers",
    packets.END_MARKER: "gtp-u",
}
_NAMES = {number: name for name, number in MESSAGE_TYPES.items()}

_Mismatch = tuple[str, object, object]  # what is wrong, the right value, and the one that came


class Trigger(NamedTuple):
    """The packet that a message answers, as far as it is known."""

    destination: str | None = None
    teid: int | None = None
    sequence: int | None = None
    extension_types: Collection[int] = ()


def malformed(cause: str, start: bytes) -> Breach:
    summary = f"A GTP-U packet is malformed: {cause}"
    return Breach("gtp-u", summary, "a well-formed packet", start[:32].hex(" "))


def check_signalling(packet: Packet, sender: str, trigger: Trigger) -> list[Breach]:
    name, check = _NAMES[packet.type], CHECK_OF[packet.type]
    return [
        Breach(check, f"GTP-U {name}: {what}", str(expected), str(actual))
        for what, expected, actual in _mismatches(packet, sender, trigger)
    ]


def _mismatches(packet: Packet, sender: str, trigger: Trigger) -> Iterator[_Mismatch]:
    if packet.type == packets.END_MARKER:
        if packet.sequence is not None:
            yield "the S flag is wrong", 0, 1
        return
    if packet.sequence is None:
        yield "the S flag is wrong", 1, 0
    if packet.teid:
        yield "the header's TEID is wrong", "00000000", f"{packet.teid:08x}"
    if packet.type != packets.ERROR_INDICATION and trigger.destination not in (None, sender):
        yield "it comes from another address than was asked", trigger.destination, sender
    try:
        yield from _of_the_content(packet, content_of(packet), trigger)
    except MalformedError as error:
        yield str(error), "its mandatory information elements", packet.payload[:32].hex(" ")


def _of_the_content(packet: Packet, content: Content, trigger: Trigger) -> Iterator[_Mismatch]:
    if _differ(trigger.sequence, packet.sequence):
        yield "the sequence number is not the request's", trigger.sequence, packet.sequence
    if _differ(trigger.teid, content.teid):
        yield "TEID Data I is not the G-PDU's", f"{trigger.teid:08x}", f"{content.teid:08x}"
    if _differ(trigger.destination, content.address):
        yield (
            "the Peer Address is not the G-PDU's destination",
            trigger.destination,
            content.address,
        )
    if trigger.extension_types and {*trigger.extension_types} <= {*content.supported}:
        listed = ", ".join(f"{kind:#04x}" for kind in content.supported)
        yield "it lists the header that it objects to", "the supported headers", listed


def _differ(sent: object, came: object) -> bool:
    return sent is not None and came is not None and sent != came
