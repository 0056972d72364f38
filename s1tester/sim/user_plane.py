"""The eNB's end of S1-U and X2-U (TS 29.281): tunnels, the UE-AMBR, and data forwarding.

The radio loses nothing. A UE answers a ping on the bearer on which it came.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from ipaddress import ip_address

from s1tester.gtpu import ip, packets, signalling
from s1tester.gtpu.echo import echo_response
from s1tester.gtpu.packets import MalformedError, Packet
from s1tester.sim import pdcp
from s1tester.sim import user_plane_faults as faults
from s1tester.sim.enb import Enb
from s1tester.sim.state import PDCP_NUMBERS, Bearer, Context, Ies
from s1tester.transport.datagrams import Peer, Port, datagrams_beside

_RADIO_S = 0.002  # there and back
_BURST_S = 0.1  # for this long a UE may exceed its AMBR
_ADDRESSES_TRIED = 30
_MOST_HELD = 1000
_MOST_TUNNELS = 1000
_AMBR = "uEaggregateMaximumBitrate"
_SUFFIXES = {"DL": ("DL", "Downlink"), "UL": ("UL", "Uplink")}  # of its fields, in S1AP and X2AP


@dataclass
class Tunnels:
    port: Port | None = None
    tried: bool = False  # to bind it
    used: dict[int, tuple[Context, Bearer]] = field(default_factory=dict)  # by TEID


@dataclass
class Allowance:
    """By direction: the time by which the UE's AMBR will have paid for what has passed."""

    paid_until: dict[str, float] = field(default_factory=dict)


def open_port(enb: Enb) -> None:
    """If another simulator has the address, it takes the next. Without any, all else works."""
    tunnels = enb.part(Tunnels)
    if tunnels.tried:
        return
    tunnels.tried, first = True, ip_address(enb.user_plane_address)
    for offset in range(0, _ADDRESSES_TRIED * 256 if first.is_loopback else 1, 256):
        with suppress(OSError):
            tunnels.port = datagrams_beside(enb.transport).bind(
                (str(first + offset), enb.gateway_port()),
                lambda data, sender: enb.loop.post(partial(_receive, enb, data, sender)),
            )
            enb.user_plane_address = tunnels.port.local[0]
            return


def close_port(enb: Enb) -> None:
    if port := enb.part(Tunnels).port:
        port.close()
    enb.forget(Tunnels)


def send(enb: Enb, address: str, data: bytes, port: int | None = None) -> None:
    """Only to loopback and to the MME's address: a case may name any host as a gateway."""
    ours, address = enb.part(Tunnels).port, address.partition("+")[0]
    if ours and (address.startswith("127.") or (enb.mme and address == enb.mme.address)):
        with suppress(OSError):
            ours.send(data, (address, port or enb.gateway_port()))


def _receive(enb: Enb, data: bytes, sender: Peer) -> None:
    if enb.hung:
        return
    try:
        packet = packets.parse(data)
    except MalformedError:
        faults.on_malformed(enb, partial(close_port, enb))
        return
    if response := echo_response(data):
        if response := faults.echo_response(enb, response):
            send(enb, sender[0], response, sender[1])
    elif packet.type == packets.G_PDU:
        _take_data(enb, packet, sender[0])
    elif packet.type == packets.END_MARKER:
        _take_end_marker(enb, packet, sender[0])
    elif packet.type not in packets.MESSAGE_TYPES.values():
        faults.on_malformed(enb, partial(close_port, enb))


def _bearer_of(enb: Enb, teid: int) -> tuple[Context, Bearer] | None:
    used, name = enb.part(Tunnels).used, f"{teid:08x}"
    if found := used.get(teid):
        context, bearer = found
        live = enb.holds(context) and context.bearers.get(bearer.id) is bearer
        if (live and name in (bearer.teid, bearer.forwarding_teid)) or (
            not live and faults.keeps_tunnel(enb, context)
        ):
            return found
    for context in reversed(enb.contexts.values()):
        for bearer in context.bearers.values():
            if name in (bearer.teid, bearer.forwarding_teid):
                used[teid] = context, bearer
                if len(used) > _MOST_TUNNELS:
                    del used[next(iter(used))]
                return context, bearer
    return faults.bearer_for_unknown(enb, teid)


def _take_data(enb: Enb, packet: Packet, sender: str) -> None:
    unknown = [kind for kind, _ in packet.extensions if kind not in packets.KNOWN_EXTENSIONS]
    required = any(kind & 0x80 for kind in unknown)
    if required and not enb.on(faults.REQUIRED_HEADER_SKIPPED):
        if not enb.on(faults.NO_NOTIFICATION):
            send(enb, sender, signalling.supported_headers(packets.KNOWN_EXTENSIONS))
    elif (found := _bearer_of(enb, packet.teid)) is None:
        if packet.teid or enb.on(faults.ZERO_INDICATED):
            _indicate_error(enb, packet.teid, sender)
    elif not faults.drops(enb, *found, packet):
        context, bearer = found
        forwarded = f"{packet.teid:08x}" == bearer.forwarding_teid
        if _within_ambr(enb, context, bearer, "DL", len(packet.payload)):
            _pass_down(enb, context, bearer, packet, forwarded)


def _indicate_error(enb: Enb, teid: int, sender: str) -> None:
    if message := faults.error_indication(enb, teid, sender):
        send(enb, sender, message)


def _take_end_marker(enb: Enb, packet: Packet, sender: str) -> None:
    found = _bearer_of(enb, packet.teid)
    if found is None:
        if enb.on(faults.END_MARKER_INDICATED):
            _indicate_error(enb, packet.teid, sender)
    elif f"{packet.teid:08x}" == found[1].forwarding_teid:
        end_forwarding(enb, *found)
    elif (onward := found[1].forwards_to) and not enb.on(faults.END_MARKER_KEPT):
        send(enb, onward[0], packets.end_marker(onward[1]))


def _within_ambr(enb: Enb, context: Context, bearer: Bearer, way: str, octets: int) -> bool:
    rates = faults.ambr_in_use(enb, context, context.stored.get(_AMBR))
    if rates is None or (bearer.gbr and not enb.on(faults.AMBR_LIMITS_GBR)):
        return True
    rate = next(value for name, value in rates.items() if name.endswith(_SUFFIXES[way]))
    paid_until, now = context.part(Allowance).paid_until, enb.loop.clock.now()
    start = max(now, paid_until.get(way, now))
    if not rate or start > now + _BURST_S:
        return enb.on(faults.AMBR_UNENFORCED[way])
    paid_until[way] = start + 8 * octets / rate
    return True


def _pass_down(enb: Enb, context: Context, bearer: Bearer, packet: Packet, forwarded: bool) -> None:
    if context.on_air and not bearer.awaits_status and (forwarded or not bearer.awaits_end_marker):
        is_new = True
        if not (forwarded and packet.pdcp_number is not None):  # which the source has counted
            is_new = pdcp.is_new_to_ue(bearer, bearer.downlink_count)
            bearer.downlink_count += 1
        if is_new and (reply := ip.echo_reply(packet.payload)):
            enb.loop.after(_RADIO_S, partial(pass_up, enb, context, bearer, reply))
    elif bearer.forwards_to:
        send(enb, bearer.forwards_to[0], packets.g_pdu(bearer.forwards_to[1], packet.payload))
    elif len(bearer.held) < _MOST_HELD:
        bearer.held.append((packet, forwarded))


def pass_up(enb: Enb, context: Context, bearer: Bearer, payload: bytes) -> None:
    """A packet that the UE has sent on this bearer."""
    allowed = _within_ambr(enb, context, bearer, "UL", len(payload))
    if not (allowed and pdcp.is_new_to_enb(enb, bearer)):
        return
    address, teid = faults.uplink_end(enb, context, bearer)
    for datagram in faults.uplink_datagrams(enb, bearer, int(teid, 16), payload):
        send(enb, address, datagram)


def forward(enb: Enb, bearer: Bearer, address: str, teid: str) -> None:
    """The source passes on what it holds for a UE that has left, and what comes later."""
    bearer.forwards_to = address, int(teid, 16)
    held, bearer.held = bearer.held, []
    for packet, _ in held:
        send(enb, address, packets.g_pdu(int(teid, 16), packet.payload))


def take_status(bearer: Bearer, item: Ies) -> None:
    """The target goes on counting where the source has stopped."""
    bearer.uplink_count, bearer.downlink_count = (
        item[name]["hFN"] * PDCP_NUMBERS + item[name]["pDCP-SN"]
        for name in ("uL-COUNTvalue", "dL-COUNTvalue")
    )


def end_forwarding(enb: Enb, context: Context, bearer: Bearer) -> None:
    """The target expects no more forwarded packets, and turns to those that came directly."""
    if bearer.awaits_end_marker:
        bearer.awaits_end_marker = False
        if context.on_air:
            deliver_held(enb, context)


def deliver_held(enb: Enb, context: Context) -> None:
    """The UE is on the air. What was forwarded is older than what came directly."""
    for bearer in context.bearers.values():
        held, bearer.held, bearer.forwards_to = bearer.held, [], None
        for packet, forwarded in sorted(held, key=lambda each: not each[1]):
            _pass_down(enb, context, bearer, packet, forwarded)
