"""IP addresses, as people type them and as sockets want them. No name is ever looked up."""

import ipaddress
import re
import socket
from typing import Any

from s1tester.errors import InputError
from s1tester.transport.base import Endpoint

SocketAddress = tuple[Any, ...]

_BRACKETED = re.compile(r"\[(.*)\](?::(.*))?")
_FORMS = "write ADDRESS, ADDRESS:PORT or [IPV6-ADDRESS]:PORT"


def parse_endpoint(text: str, default_port: int) -> Endpoint:
    """Read ADDRESS, ADDRESS:PORT, [IPV6]:PORT or a bare IPv6 address. `localhost` is 127.0.0.1."""
    host, port = text.strip(), None
    if bracketed := _BRACKETED.fullmatch(host):
        host, port = bracketed.groups()
    elif host.count(":") == 1:
        host, port = host.split(":")
    if port is not None and not (re.fullmatch("[0-9]{1,5}", port) and int(port) <= 0xFFFF):
        raise InputError(f"{text!r}: the port must be a number from 0 to 65535")
    try:
        address = ipaddress.ip_address("127.0.0.1" if host.lower() == "localhost" else host)
    except ValueError:
        raise InputError(f"{text!r} does not hold an IP address; {_FORMS}") from None
    address = getattr(address, "ipv4_mapped", None) or address
    if address.is_multicast:
        raise InputError(f"{text!r} is a multicast address, which SCTP cannot use")
    return Endpoint(str(address), default_port if port is None else int(port))


def family_of(address: str) -> socket.AddressFamily:
    return socket.AF_INET6 if ":" in address else socket.AF_INET


def wildcard_for(address: str) -> str:
    return "::" if ":" in address else "0.0.0.0"


def socket_address(address: str, port: int) -> SocketAddress:
    """The address in the spelling that the kernel reports, with any IPv6 zone as its index."""
    host, _, *rest = socket.getaddrinfo(address.encode(), None, flags=socket.AI_NUMERICHOST)[0][4]
    return (host, port, *rest)


def source_for(peer: Endpoint) -> str:
    """The address of this machine that routes to the peer. Finding it sends nothing."""
    with socket.socket(family_of(peer.address), socket.SOCK_DGRAM) as scout:
        scout.connect(socket_address(peer.address, peer.port))
        return socket.getnameinfo(scout.getsockname(), socket.NI_NUMERICHOST)[0]


def origin_for(peer: Endpoint, wanted: Endpoint | None) -> Endpoint:
    """Where to connect from: `wanted`, with the routed address unless it names a usable one."""
    if wanted is None:
        return Endpoint(source_for(peer), 0)
    is_wildcard = wanted.address == wildcard_for(wanted.address)
    if is_wildcard or family_of(wanted.address) != family_of(peer.address):
        return Endpoint(source_for(peer), wanted.port)
    return wanted


def bound_socket(
    local: Endpoint, kind: int, protocol: int = 0, *, share_port: bool = False
) -> socket.socket:
    """A socket on that address alone: `::` does not take in IPv4."""
    new = socket.socket(family_of(local.address), kind, protocol)
    try:
        if new.family == socket.AF_INET6 and kind != socket.SOCK_RAW:
            new.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 1)
        if kind == socket.SOCK_STREAM:
            # What is left of an earlier run's connections must not block the port.
            new.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        if share_port:
            new.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEPORT, 1)
        new.bind(socket_address(local.address, local.port))
    except OSError:
        new.close()
        raise
    return new
