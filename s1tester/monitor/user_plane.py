"""The GTP-U tunnels that each eNB has been told of, and which of them have ended.

It is kept only for a capture that holds GTP-U. In a live run the cases judge the user plane.
"""

import ipaddress
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from s1tester.checks.bearers import BEARER_LISTS, bearer_ids
from s1tester.monitor.context import Context, Recent
from s1tester.monitor.site import Site
from s1tester.monitor.state import Fact, Node, Seen, Ue
from s1tester.monitor.step import Step

Endpoint = tuple[str, int]  # address and TEID
_MOST_ALIKE = 32  # tunnels of one UE, or with one endpoint
_MOST_SHARING = 16  # eNBs at one address
_MOST_ADDRESSES = 8192
# The messages that give the gateway's end. Any other end that a peer gives is for forwarding.
_WITH_UPLINK = {
    "InitialContextSetupRequest",
    "HandoverRequest",
    "E-RABSetupRequest",
    "E-RABModifyRequest",
    "PathSwitchRequestAcknowledge",
    "X2 HandoverRequest",
}


class Datagram(NamedTuple):
    frame: int
    time: float
    source: str
    source_port: int
    destination: str
    destination_port: int
    data: bytes  # from the GTP-U header on
    left_out: int  # octets at its end

    @property
    def teid(self) -> int:
        return int.from_bytes(self.data[4:8])


@dataclass(slots=True, eq=False)
class Tunnel:
    """One end of a tunnel: the eNB's own, or one to which it may send."""

    endpoint: Endpoint
    bearer: int | None
    context: Context
    enb: Node
    ue: Ue
    named: Seen
    is_uplink: bool
    ended: Seen | None = None
    epoch: int = 0  # of its association when it ended
    is_counted: bool = False  # a rule has been judged by it


class UserPlane:
    def __init__(self) -> None:
        self.gateways: set[str] = set()
        self.users = Recent()  # by the eNB's address and a UE's: its downlink tunnel
        self._own, self._given = Recent(), Recent()  # lists of tunnels, by site and endpoint
        self._enbs: dict[str, dict[Site, Tunnel]] = {}  # by address, each with its latest own end
        self._arrivals: dict[Site, float] = {}  # of a UE whose tunnels may not be in the capture

    def latest_at(self, address: str) -> Tunnel | None:
        """An own end of an eNB, if this address is one's."""
        return next(reversed(self._enbs_at(address).values()), None)

    def _enbs_at(self, address: str) -> dict[Site, Tunnel]:
        """None where a gateway has the address too, since the sender is then unclear."""
        return {} if address in self.gateways else self._enbs.get(address, {})

    def own(self, address: str, teid: int) -> list[Tunnel]:
        keys = ((site, (address, teid)) for site in self._enbs_at(address))
        return [tunnel for key in keys for tunnel in self._own.get(key, ())]

    def given(self, address: str, endpoint: Endpoint) -> list[Tunnel]:
        """To the eNBs at this address."""
        keys = ((site, endpoint) for site in self._enbs_at(address))
        return [tunnel for key in keys for tunnel in self._given.get(key, ())]

    def knows_all_since(self, address: str, time: float) -> bool:
        """Whether no UE can have brought a tunnel to these eNBs unseen."""
        return not self._given.has_forgotten and all(
            self._arrivals.get(site, -1) < time for site in self._enbs_at(address)
        )

    def follow(self, step: Step) -> None:
        context, sender = step.context, step.seen.sender
        on_s1, receiver = step.pdu.protocol == "s1ap", context.peer(sender)
        for bearer, endpoint in _endpoints(step.pdu.ies, None):
            if receiver.judged:
                is_uplink = step.label in _WITH_UPLINK
                self._add(
                    self._given,
                    Tunnel(endpoint, bearer, context, receiver, step.ue, step.seen, is_uplink),
                )
                if is_uplink and len(self.gateways) < _MOST_ADDRESSES:
                    self.gateways.add(endpoint[0])
            if sender.judged and (on_s1 or step.label == "X2 HandoverRequestAcknowledge"):
                self._add_own(Tunnel(endpoint, bearer, context, sender, step.ue, step.seen, False))
        if not on_s1:
            return
        is_new = step.ids.any and len(step.ue.history) == 1 and not step.ue.seen_opening
        unseen = is_new and not step.ue.is_gone and not context.complete
        if step.label == "PathSwitchRequest":
            unseen = not any(each.is_uplink for each in tunnels_of(step.ue))
        if unseen:
            self._arrivals[step.site] = step.seen.time
        for tunnel in _ended_by(step):
            tunnel.ended, tunnel.epoch = step.seen, context.epoch

    def _add_own(self, tunnel: Tunnel) -> None:
        self._add(self._own, tunnel)
        site, address = tunnel.enb.site, tunnel.endpoint[0]
        if address in self._enbs or len(self._enbs) < _MOST_ADDRESSES:
            sharing = self._enbs.setdefault(address, {})
            if site in sharing or len(sharing) < _MOST_SHARING:
                sharing[site] = tunnel

    def _add(self, table: Recent, tunnel: Tunnel) -> None:
        key = tunnel.enb.site, tunnel.endpoint
        alike = [each for each in table.get(key, ()) if not each.ended]
        table.put(key, [*alike[-_MOST_ALIKE:], tunnel])
        if tunnel.ue is not tunnel.context.common:
            held = [each for each in tunnels_of(tunnel.ue) if not each.ended][-_MOST_ALIKE:]
            tunnel.ue.facts["tunnels"] = Fact([*held, tunnel], tunnel.named, "confirmed")


def tunnels_of(ue: Ue) -> list[Tunnel]:
    fact = ue.facts.get("tunnels")
    return fact.value if fact else []


def _ended_by(step: Step) -> list[Tunnel]:
    """Of the UE's own and uplink ends. It may go on forwarding after the UE has left."""
    held = [
        e for e in tunnels_of(step.ue) if not e.ended and (e.is_uplink or e.named.sender is e.enb)
    ]
    if step.label == "UEContextReleaseComplete":
        return held if step.request else []
    if step.label == "PathSwitchRequestAcknowledge" and not step.faults:
        newer = step.seen
    elif (
        step.label in ("E-RABReleaseResponse", "E-RABModifyResponse")
        and step.asked
        and step.request
    ):
        done = bearer_ids(step.pdu, BEARER_LISTS["s1ap", step.label].succeeded)
        held = [e for e in held if e.bearer in done and e.named.serial <= step.request.seen.serial]
        if step.label == "E-RABReleaseResponse":
            return held
        newer = step.request.seen
    else:
        return []
    moved = {each.bearer for each in held if each.named is newer}
    return [e for e in held if e.is_uplink and e.bearer in moved and e.named is not newer]


def _endpoints(value: Any, bearer: int | None) -> Iterator[tuple[int | None, Endpoint]]:
    """In any IE, at any depth. A TEID comes after its address."""
    if isinstance(value, list):
        for item in value:
            yield from _endpoints(item, bearer)
    elif isinstance(value, dict):
        bearer, address = value.get("e-RAB-ID", bearer), ""
        for name, part in value.items():
            if not isinstance(part, str):
                yield from _endpoints(part, bearer)
            elif name.endswith("ransportLayerAddress"):
                address = part
            elif name.endswith("TEID") and address and "/" not in address:
                yield from ((bearer, (each, int(part, 16))) for each in address.split("+"))


def inner_addresses(packet: bytes) -> tuple[str, str]:
    """The source and the destination of a user's packet; empty if it is no IP."""
    version = packet[0] >> 4 if packet else 0
    at, size = (12, 4) if version == 4 else (8, 16)
    if version not in (4, 6) or len(packet) < at + 2 * size:
        return "", ""
    source, destination = packet[at : at + size], packet[at + size : at + 2 * size]
    return str(ipaddress.ip_address(source)), str(ipaddress.ip_address(destination))
