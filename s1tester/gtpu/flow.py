"""One stream of numbered packets, and the account of what became of each."""

import socket
from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from s1tester.gtpu.ip import EchoRequests, Numbered
from s1tester.gtpu.packets import Extension, g_pdu, pdcp_extension

_MAX_LISTED = 8  # wrong tunnels and senders, of which a broken eNB could show any number


class TunnelEnd(NamedTuple):
    address: str
    teid: int

    def __str__(self) -> str:
        return f"TEID {self.teid:08x} at {self.address}"

    def at_each_address(self) -> list["TunnelEnd"]:
        """S1AP can give an IPv4 and an IPv6 address together."""
        return [TunnelEnd(each, self.teid) for each in self.address.split("+")]


class Path(NamedTuple):
    source: str  # one of the gateway's addresses
    end: TunnelEnd


@dataclass(eq=False)
class Flow:
    """Echo requests along `path`; or, without one, UDP that the UE sends by itself."""

    id: int
    ue_address: str
    remote_address: str  # the other end of the packets in the tunnel
    packets: int
    size: int  # of each IP packet
    interval: float
    path: Path | None = None
    extensions: Sequence[Extension] = ()
    first_pdcp_number: int | None = None
    uplink_ends: set[TunnelEnd] = field(default_factory=set)  # where its packets may arrive
    forwarding_ends: set[TunnelEnd] = field(default_factory=set)  # and where forwarded ones may

    def __post_init__(self) -> None:
        self.is_echo = self.path is not None
        self.stopped = False
        self.problem = ""  # why the tester could not send
        self.longest_stall = 0.0  # of the tester's sending
        self.sent_at = array("d")
        self.arrived_at = array("d")  # in the order of arrival, without the duplicates
        self.arrived_from = bytearray()  # likewise: an index into `senders`
        self.forwarded_at = array("d")
        self.senders: list[str] = []
        self.wrong_ends: dict[TunnelEnd, str] = {}  # each with the address that sent there
        self.duplicates = self.reordered = self.altered = 0
        self.pdcp_numbers: list[int] = []  # of the first few that were forwarded with one
        self._seen = bytearray(self.packets)
        self._highest = -1
        self._requests = EchoRequests(self.remote_address, self.ue_address, self.id, self.size)
        ue, remote = socket.inet_aton(self.ue_address), socket.inet_aton(self.remote_address)
        self._addresses = {False: ue + remote, True: remote + ue}

    @property
    def sent(self) -> int:
        """Of the UE's packets, only those up to the last that came are known to have been sent."""
        return len(self.sent_at) if self.is_echo else self._highest + 1

    @property
    def received(self) -> int:
        return len(self.arrived_at)

    @property
    def accounted_for(self) -> int:
        return self.received + min(len(self.forwarded_at), self.sent)

    def next_datagram(self, teid: int) -> bytes:
        number, extensions = len(self.sent_at), self.extensions
        if self.first_pdcp_number is not None:
            extensions = [pdcp_extension(self.first_pdcp_number + number), *extensions]
        return g_pdu(teid, self._requests.packet(number), extensions)

    def owns(self, packet: Numbered) -> bool:
        known = len(self.sent_at) if self.is_echo else self.packets
        return packet.number < known and packet.addresses == self._addresses[packet.is_request]

    def arrive(self, packet: Numbered, end: tuple[str, int], sender: str, now: float) -> None:
        if end not in self.uplink_ends:
            self._note_wrong(end, sender)
        if self.is_echo and packet.rest is not None and packet.rest != self._requests.filling:
            self.altered += 1
        number = packet.number
        if self._seen[number]:
            self.duplicates += 1
            return
        self._seen[number] = True
        if number < self._highest:  # as in RFC 4737: it came after one that was sent later
            self.reordered += 1
        else:
            self._highest = number
        if sender not in self.senders:
            self.senders[_MAX_LISTED:] = [sender]
        self.arrived_at.append(now)
        self.arrived_from.append(self.senders.index(sender))

    def _note_wrong(self, end: tuple[str, int], sender: str) -> None:
        if len(self.wrong_ends) < _MAX_LISTED:
            self.wrong_ends[TunnelEnd(*end)] = sender

    def note_forwarded(
        self, pdcp_number: int | None, end: tuple[str, int], sender: str, now: float
    ) -> None:
        if end not in self.forwarding_ends:
            self._note_wrong(end, sender)
        if len(self.forwarded_at) < 2 * self.packets:
            self.forwarded_at.append(now)
        if pdcp_number is not None and len(self.pdcp_numbers) < _MAX_LISTED:
            self.pdcp_numbers.append(pdcp_number)
