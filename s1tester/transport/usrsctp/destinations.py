"""The addresses of one peer, and which of them to send to (RFC 9260, 5.4, 6.4 and 8.2).

On our own sockets the library knows a peer by one number, and ignores the addresses that it lists.
So multi-homing is done here: each address gets heartbeats of ours, and when the one in use stops
answering, packets go to one that still does. The library sees only a short loss.
"""

import ipaddress
import secrets
from collections.abc import Iterable
from dataclasses import dataclass, field

from s1tester.transport.addresses import SocketAddress

MAX_ADDRESSES = 16
# Must be reached well before the library gives the association up.
_MISSED_HEARTBEATS = 2


@dataclass
class Destination:
    address: SocketAddress
    confirmed: bool  # known to be the peer's. Until then it gets nothing but heartbeats
    unanswered: int = 0  # heartbeats, including the one under way
    refused: bool = False  # ICMP says that its UDP port is closed
    nonce: bytes = field(default_factory=lambda: secrets.token_bytes(16))

    @property
    def failed(self) -> bool:
        return self.refused or self.unanswered > _MISSED_HEARTBEATS


class Destinations:
    def __init__(
        self,
        first: SocketAddress,
        listed: Iterable[ipaddress.IPv4Address | ipaddress.IPv6Address] = (),
    ) -> None:
        self._current = Destination(first, confirmed=True)
        self._by_host = {first[0]: self._current}
        known = ipaddress.ip_address(first[0])
        for address in listed:
            # A peer on a wildcard lists addresses that mean nothing outside its own host or link.
            in_scope = (known.is_loopback or not address.is_loopback) and (
                known.is_link_local or not address.is_link_local
            )
            is_unicast = not (address.is_multicast or address.is_unspecified)
            if address.version == known.version and in_scope and is_unicast:
                self._find_or_add((str(address), *first[1:]))

    @property
    def current(self) -> SocketAddress:
        return self._current.address

    @property
    def several(self) -> bool:
        return len(self._by_host) > 1

    def is_confirmed(self, address: SocketAddress) -> bool:
        found = self._by_host.get(address[0])
        return found is not None and found.confirmed and found.address[1] == address[1]

    def heard_from(self, address: SocketAddress, *, prefer: bool) -> None:
        """A packet with our tag came from there, which only the peer can have sent.

        The address need not have been listed: a NAT hides the real ones.
        """
        if found := self._find_or_add(address):
            found.address, found.confirmed, found.refused = address, True, False
            if prefer and (self._current.failed or not found.failed):
                self._current = found

    def next_heartbeats(self) -> list[Destination]:
        for destination in self._by_host.values():
            destination.unanswered += 1
        self._fail_over()
        return list(self._by_host.values())

    def acknowledge(self, nonce: bytes) -> bool:
        """False if that heartbeat was not ours, but the library's."""
        for destination in self._by_host.values():
            if destination.nonce == nonce:
                destination.confirmed, destination.unanswered, destination.refused = True, 0, False
                self._fail_over()
                return True
        return False

    def refuse(self, address: SocketAddress) -> bool:
        """Note that its UDP port is closed. True if no address is left that could answer."""
        found = self._by_host.get(address[0])
        if found is None or found.address[1] != address[1]:
            return False
        found.refused = True
        self._fail_over()
        return all(
            each.refused or (each.failed and not each.confirmed) for each in self._by_host.values()
        )

    def _fail_over(self) -> None:
        if self._current.failed:
            working = (
                each for each in self._by_host.values() if each.confirmed and not each.failed
            )
            self._current = next(working, self._current)

    def _find_or_add(self, address: SocketAddress) -> Destination | None:
        if address[0] not in self._by_host and len(self._by_host) < MAX_ADDRESSES:
            self._by_host[address[0]] = Destination(address, confirmed=False)
        return self._by_host.get(address[0])
