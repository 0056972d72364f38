"""Protocol configuration options (TS 24.008 clause 10.5.6.3): a UE asks for DNS servers and MTU."""

from collections.abc import Iterator
from dataclasses import dataclass
from ipaddress import ip_address

from s1tester.nas import fields
from s1tester.nas.messages import Message

_PPP = b"\x80"  # the only configuration protocol there is
_DNS_IPV6, _DNS_IPV4, _MTU, _IPCP = 0x0003, 0x000D, 0x0010, 0x8021
LONG_CONTAINERS = (0x0041, 0x0051, 0x0056)  # from a UE, these have a length of two octets
DOWNLINK_LONG_CONTAINERS = (0x0023, 0x0024, 0x0030, 0x0031, 0x0032)
_MOST_OCTETS = 251
_MOST_SERVERS = 4  # of each IP version

_CONFIGURE_REQUEST, _CONFIGURE_ACK, _CONFIGURE_NAK, _CONFIGURE_REJECT = 1, 2, 3, 4
_PRIMARY_DNS, _SECONDARY_DNS = 0x81, 0x83

# Addresses that are reserved for documentation, and so belong to no host.
_NO_HOST = {4: "192.0.2.1", 6: "2001:db8::1"}


@dataclass(frozen=True)
class IpConfiguration:
    """Where `dns` has no server of the connection's IP version, the gateway is named instead."""

    dns: tuple[str, ...] = ()
    mtu: int = 1400
    gateway: tuple[str, ...] = ()  # its addresses

    def answer(self, connectivity: Message, asking: Message) -> dict[str, bytes]:
        """The IE for the default bearer, of the kind in which the UE asked. Empty if none is due.

        `asking` is the PDN Connectivity Request, or the ESM Information Response after it.
        """
        ie = "ExtProtConfig" if asking.octets("ExtProtConfig") else "ProtConfig"
        version = 6 if connectivity.number("PDNType") & 0x07 == fields.PDN_IPV6 else 4
        options = _PPP
        for kind, content in dict.fromkeys(containers(asking.octets(ie))):
            for value in self._values(kind, content, version):
                if len(options) + 3 + len(value) <= _MOST_OCTETS:
                    options += kind.to_bytes(2) + len(value).to_bytes() + value
        return {} if options == _PPP else {ie: options}

    def _values(self, kind: int, content: bytes, version: int) -> list[bytes]:
        if kind in (_DNS_IPV4, _DNS_IPV6):
            return self._servers(4 if kind == _DNS_IPV4 else 6, version)
        if kind == _IPCP:
            return _answer_ipcp(content, self._servers(4, version))
        return [self.mtu.to_bytes(2)] if kind == _MTU else []

    def _servers(self, version: int, of_connection: int) -> list[bytes]:
        def fitting(*addresses: str) -> list[bytes]:
            return [each.packed for each in map(ip_address, addresses) if each.version == version]

        declared = fitting(*self.dns)[:_MOST_SERVERS]
        if declared or version != of_connection:
            return declared
        return fitting(*self.gateway, _NO_HOST[version])[:1]


def containers(options: bytes) -> Iterator[tuple[int, bytes]]:
    """Up to the first that is cut short."""
    rest = options[1:]
    while len(rest) >= 3:
        kind = int.from_bytes(rest[:2])
        start = 4 if kind in LONG_CONTAINERS else 3
        end = start + int.from_bytes(rest[2:start])
        if end > len(rest):
            return
        yield kind, rest[start:end]
        rest = rest[end:]


def _answer_ipcp(packet: bytes, servers: list[bytes]) -> list[bytes]:
    """Each option is acknowledged, corrected by a Nak, or rejected (RFC 1332, RFC 1877)."""
    if len(packet) < 4 or packet[0] != _CONFIGURE_REQUEST:
        return []
    # A lone server is the secondary one too.
    offered = dict(zip((_PRIMARY_DNS, _SECONDARY_DNS), servers * 2, strict=False))
    by_code = dict.fromkeys((_CONFIGURE_NAK, _CONFIGURE_ACK, _CONFIGURE_REJECT), b"")
    rest = packet[4 : int.from_bytes(packet[2:4])]
    while len(rest) >= 2 and 2 <= rest[1] <= len(rest):
        option, rest = rest[: rest[1]], rest[rest[1] :]
        if server := offered.get(option[0]):
            right = bytes([option[0], 6]) + server
            by_code[_CONFIGURE_ACK if option == right else _CONFIGURE_NAK] += right
        else:
            by_code[_CONFIGURE_REJECT] += option
    return [
        bytes([code, packet[1]]) + (4 + len(options)).to_bytes(2) + options
        for code, options in by_code.items()
        if options
    ]
