"""The faults and variants of the user plane, each where `user_plane` asks for it."""

from collections.abc import Callable
from dataclasses import dataclass

from s1tester.gtpu import packets, signalling
from s1tester.gtpu.packets import Packet
from s1tester.sim.enb import Enb
from s1tester.sim.state import Bearer, Context, Ies
from s1tester.sim.switches import Switch, fault, variant

_HEADER, _EXTENSIONS = "TS 29.281 5.1", "TS 29.281 5.2.1"
_ECHO, _ERROR, _END = "TS 29.281 7.2.2", "TS 29.281 7.3.1", "TS 29.281 7.3.2"
_DEFAULT_BEARER = 5
_LARGE_OCTETS = 1000

NO_ECHO = fault("up-echo-unanswered", "TS 29.281 7.2.1", "Answers no GTP-U Echo Request")
ECHO_SEQUENCE = fault("up-echo-wrong-sequence", _ECHO, "Numbers its Echo Responses itself")
ECHO_BARE = fault("up-echo-without-recovery", _ECHO, "Leaves Recovery out of Echo Response")
NO_ERROR = fault("up-no-error-indication", _ERROR, "Drops a G-PDU of an unknown TEID silently")
ERROR_OWN_PEER = fault("up-error-wrong-address", _ERROR, "Names the sender as GTP-U Peer Address")
ERROR_IN_HEADER = fault("up-error-teid-in-header", _ERROR, "Puts the unknown TEID in the header")
ZERO_INDICATED = fault("up-zero-teid-indicated", _ERROR, "Sends Error Indication for TEID zero")
ANY_TEID = fault("up-unknown-teid-delivered", _ERROR, "Compares only the low 16 bits of a TEID")
ZERO_DELIVERED = fault("up-zero-teid-delivered", _ERROR, "Gives a UE the packets of TEID zero")
END_MARKER_INDICATED = fault("up-end-marker-indicated", _END, "Objects to a stray End Marker")
END_MARKER_KEPT = fault("up-end-marker-kept", "TS 23.401 5.5.1.1.2", "Forwards no End Marker")
REQUIRED_HEADER_SKIPPED = fault(
    "up-required-header-skipped", _EXTENSIONS, "Skips an unknown header that it must understand"
)
NO_NOTIFICATION = fault(
    "up-no-header-notification", _EXTENSIONS, "Drops a G-PDU with such a header, and says nothing"
)
OPTIONAL_HEADER = fault(
    "up-optional-header-dropped", _EXTENSIONS, "Drops a G-PDU with a header that it may skip"
)
ONE_HEADER = fault("up-one-header-only", _EXTENSIONS, "Drops a G-PDU with two extension headers")
FRAGILE = fault("up-stops-on-garbage", "TS 29.281 9.1", "Its user plane dies of a malformed packet")
WRONG_LENGTH = fault("up-length-counts-header", _HEADER, "Counts the header in an uplink Length")
LARGE_CUT = fault("up-large-packets-cut", "TS 29.281 4.2.1", "Cuts the end off a large packet")
DUPLICATED = fault("up-uplink-duplicated", "TS 29.281 4.2.1", "Sends every third G-PDU twice")
WRONG_TEID = fault("up-uplink-own-teid", _HEADER, "Sends uplink data with its own TEID")
LAST_TUNNEL = fault("up-uplink-last-tunnel", "8.2.1.2", "Sends all uplink in the newest tunnel")
FIRST_TUNNEL = fault("up-uplink-first-tunnel", "8.2.1.2", "Sends all uplink in the first tunnel")
ZERO_REFUSED = fault("up-gateway-teid-zero", _HEADER, "Sends nothing to a gateway's TEID of zero")
SIGNED_TEID = fault("up-teid-31-bits", _HEADER, "Loses the top bit of the gateway's TEID")
MME_ADDRESS = fault("up-uplink-to-mme", "8.3.1.2", "Sends uplink data to the MME's address")
STALE_CONTEXT = fault("up-uplink-earlier-context", "8.3.1.2", "Keeps a UE's last uplink tunnel")
FIRST_GATEWAY = fault("up-gateway-change-ignored", "8.2.2.2", "Keeps the gateway that it had first")
FIRST_ADDRESS = fault("up-gateway-address-kept", "8.2.2.2", "Takes only a new gateway's TEID")
DEDICATED_DEAD = fault("up-dedicated-bearer-dead", "8.2.1.2", "Carries only the default bearer")
MODIFIED_DEAD = fault("up-modified-bearer-dead", "8.2.2.2", "Carries nothing after a QoS change")
RELEASE_STOPS_ALL = fault("up-release-stops-others", "8.2.3.2", "A release stops the other bearers")
BEARER_KEPT = fault("up-released-bearer-carries", "8.2.3.2", "Keeps a released bearer's tunnel")
CONTEXT_KEPT = fault("up-released-ue-keeps-tunnels", "8.3.3.2", "Keeps a released UE's tunnels")
AMBR_UNENFORCED = {
    way: fault(f"up-ambr-{name}-unenforced", "8.3.1.2", f"Does not limit the {name} to the UE-AMBR")
    for way, name in (("DL", "downlink"), ("UL", "uplink"))
}
FIRST_AMBR = fault("up-ambr-change-unenforced", "8.3.4.2", "Stores a new UE-AMBR, and uses the old")
AMBR_LIMITS_GBR = fault("up-ambr-limits-gbr", "9.2.1.20", "Counts GBR bearers against the UE-AMBR")
NOT_FORWARDED = fault(
    "up-forwarded-data-dropped", "TS 36.423 8.2.1.2", "Drops what comes in its forwarding tunnel"
)
FORWARDS_UPLINK_TEID = fault(
    "up-x2-forwards-to-gateway", "TS 36.423 8.2.1.2", "Forwards data with the uplink TEID"
)
STATUS_UNUSED = fault(
    "up-x2-status-unused", "TS 36.423 8.2.2.2", "Numbers packets from 0, whatever the status"
)
FAILED_MOVE_KEPT = fault(
    "up-failed-move-kept", "8.2.4.2", "Keeps the new tunnel of a bearer whose move failed"
)

MOVE_UNDONE = variant("failed-move-undone", "8.2.4.2", "Takes a bearer whose move failed back")
NUMBERED = variant("up-sequence-numbers", "TS 29.281 4.3.1", "Numbers its G-PDUs")
CHATTY = variant("phone-sends-other-data", "TS 23.401 4.7", "Its UEs send unrelated packets too")
NO_PINGS = variant(
    "phone-ignores-pings", "RFC 1122 3.2.2.6", "Its UEs answer no ping", declines=True
)

_DNS_QUERY = bytes.fromhex(
    "45000020 00000000 40110000 0a2d0002 0a2d0001 c0000035 000c0000 00000000"
)


@dataclass
class Earlier:
    """What an eNB with a fault goes on using."""

    ambr: Ies | None = None
    gateway: Ies | None = None
    most_bearers: int = 0


@dataclass
class LastGateway:
    of_default_bearer: tuple[Context, Ies] | None = None


def on_malformed(enb: Enb, close: Callable[[], None]) -> None:
    if enb.on(FRAGILE):
        close()


def echo_response(enb: Enb, right: bytes) -> bytes | None:
    packet = packets.parse(right)
    if enb.on(ECHO_SEQUENCE):
        packet = packet._replace(sequence=0xFFFF)
    if enb.on(ECHO_BARE):
        packet = packet._replace(payload=b"")
    return None if enb.on(NO_ECHO) else packet.encode()


def error_indication(enb: Enb, teid: int, sender: str) -> bytes | None:
    address = sender if enb.on(ERROR_OWN_PEER) else enb.user_plane_address
    packet = packets.parse(signalling.error_indication(teid, address))
    if enb.on(ERROR_IN_HEADER):
        packet = packet._replace(teid=teid)
    return None if enb.on(NO_ERROR) else packet.encode()


def keeps_tunnel(enb: Enb, context: Context) -> bool:
    return enb.on(BEARER_KEPT if enb.holds(context) else CONTEXT_KEPT)


def bearer_for_unknown(enb: Enb, teid: int) -> tuple[Context, Bearer] | None:
    for context in reversed(enb.contexts.values()):
        for bearer in context.bearers.values():
            alike = not teid or int(bearer.teid, 16) & 0xFFFF == teid & 0xFFFF
            if alike and enb.on(ANY_TEID if teid else ZERO_DELIVERED):
                return context, bearer
    return None


def drops(enb: Enb, context: Context, bearer: Bearer, packet: Packet) -> bool:
    if any(each.on(NO_PINGS) for each in (enb, *enb.others)):  # the eNBs share their UEs
        return True
    earlier = context.part(Earlier)
    earlier.most_bearers = max(earlier.most_bearers, len(context.bearers))
    conditions: dict[Switch, object] = {
        OPTIONAL_HEADER: any(kind < 0x80 for kind, _ in packet.extensions),
        ONE_HEADER: len(packet.extensions) > 1,
        DEDICATED_DEAD: bearer.id != _DEFAULT_BEARER,
        MODIFIED_DEAD: bearer.qos not in bearer.item.values(),
        RELEASE_STOPS_ALL: len(context.bearers) < earlier.most_bearers,
        NOT_FORWARDED: f"{packet.teid:08x}" == bearer.forwarding_teid,
    }
    return any(holds and enb.on(switch) for switch, holds in conditions.items())


def ambr_in_use(enb: Enb, context: Context, stored: Ies | None) -> Ies | None:
    earlier = context.part(Earlier)
    earlier.ambr = earlier.ambr or stored
    return earlier.ambr if earlier.ambr != stored and enb.on(FIRST_AMBR) else stored


def _is_service_request(bearer: Bearer) -> bool:
    """Its item is then of Initial Context Setup, and has no Attach Accept."""
    return "e-RABlevelQoSParameters" in bearer.item and "nAS-PDU" not in bearer.item


def uplink_end(enb: Enb, context: Context, bearer: Bearer) -> tuple[str, str]:
    gateway, others = bearer.gateway, list(context.bearers.values()) or [bearer]
    if bearer is not others[-1] and enb.on(LAST_TUNNEL):
        gateway = others[-1].gateway
    if bearer is not others[0] and enb.on(FIRST_TUNNEL):
        gateway = others[0].gateway
    if bearer.id == _DEFAULT_BEARER:
        last = enb.part(LastGateway)
        before, used = last.of_default_bearer or (context, gateway)
        if before is not context and context.ue and _is_service_request(bearer):
            gateway = used if enb.on(STALE_CONTEXT) else gateway
        else:
            last.of_default_bearer = context, gateway
    address, teid = gateway["transportLayerAddress"], gateway["gTP-TEID"]
    if first := bearer.first_gateway:
        if enb.on(FIRST_GATEWAY):
            address, teid = first["transportLayerAddress"], first["gTP-TEID"]
        if address != first["transportLayerAddress"] and enb.on(FIRST_ADDRESS):
            address = first["transportLayerAddress"]
    if enb.mme and address != enb.mme.address and enb.on(MME_ADDRESS):
        address = enb.mme.address
    if teid >= "8" and enb.on(SIGNED_TEID):
        teid = f"{int(teid, 16) & 0x7FFFFFFF:08x}"
    return address, bearer.teid if enb.on(WRONG_TEID) else teid


def uplink_datagrams(enb: Enb, bearer: Bearer, teid: int, payload: bytes) -> list[bytes]:
    if not teid and enb.on(ZERO_REFUSED):
        return []
    if len(payload) > _LARGE_OCTETS and enb.on(LARGE_CUT):
        payload = payload[:_LARGE_OCTETS]
    sequence = bearer.uplink_count & 0xFFFF if enb.on(NUMBERED) else None
    datagram = Packet(packets.G_PDU, teid, payload, sequence).encode()
    if bearer.uplink_count % 3 == 0:
        if enb.on(WRONG_LENGTH):
            datagram = datagram[:2] + len(datagram).to_bytes(2) + datagram[4:]
        if enb.on(DUPLICATED):
            return [datagram, datagram]
        if enb.on(CHATTY):
            return [packets.g_pdu(teid, _DNS_QUERY), datagram]
    return [datagram]
