"""Finds the tunnel of a GTP-U packet, and the eNB that has an address."""

import ipaddress
from typing import NamedTuple

from s1tester.gtpu.flow import TunnelEnd
from s1tester.monitor.context import Recent
from s1tester.monitor.site import Site
from s1tester.monitor.step import Step
from s1tester.monitor.tunnels import MOST_ALIKE, OWN, Tunnel, Use, follow_tunnels, tunnels_of

_MOST_SHARING = 16  # eNBs at one address
_MOST_ADDRESSES = 8192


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

    def given(self, address: str, end: tuple[str, int]) -> list[Tunnel]:
        """To the eNBs at this address."""
        keys = ((site, end) for site in self._enbs_at(address))
        return [tunnel for key in keys for tunnel in self._given.get(key, ())]

    def knows_all_since(self, address: str, time: float) -> bool:
        """Whether no UE can have brought a tunnel to these eNBs unseen."""
        return not self._given.has_forgotten and all(
            self._arrivals.get(site, -1) < time for site in self._enbs_at(address)
        )

    def follow(self, step: Step) -> None:
        for tunnel in follow_tunnels(step):
            for end in tunnel.end.at_each_address():
                self._index(tunnel, end)
        if step.pdu.protocol != "s1ap":
            return
        is_new = step.ids.any and len(step.ue.history) == 1 and not step.ue.seen_opening
        unseen = is_new and not step.ue.is_gone and not step.context.complete
        if step.label == "PathSwitchRequest":
            unseen = not any(each.use is Use.UPLINK for each in tunnels_of(step.ue))
        if unseen:
            self._arrivals[step.site] = step.seen.time

    def _index(self, tunnel: Tunnel, end: TunnelEnd) -> None:
        site, table = tunnel.enb.site, self._own if tunnel.use in OWN else self._given
        alike = [each for each in table.get((site, end), ()) if not each.ended]
        table.put((site, end), [*alike[-MOST_ALIKE:], tunnel])
        if tunnel.use is Use.UPLINK and len(self.gateways) < _MOST_ADDRESSES:
            self.gateways.add(end.address)
        elif tunnel.use in OWN and (end.address in self._enbs or len(self._enbs) < _MOST_ADDRESSES):
            sharing = self._enbs.setdefault(end.address, {})
            if site in sharing or len(sharing) < _MOST_SHARING:
                sharing[site] = tunnel


def inner_addresses(packet: bytes) -> tuple[str, str]:
    """The source and the destination of a user's packet; empty if it is no IP."""
    version = packet[0] >> 4 if packet else 0
    at, size = (12, 4) if version == 4 else (8, 16)
    if version not in (4, 6) or len(packet) < at + 2 * size:
        return "", ""
    source, destination = packet[at : at + size], packet[at + size : at + 2 * size]
    return str(ipaddress.ip_address(source)), str(ipaddress.ip_address(destination))
