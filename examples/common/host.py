"""The IP host behind a software UE, on the socket that stands in for its TUN device."""

import socket
import struct
import threading
import time
from collections.abc import Callable
from contextlib import suppress

_ECHO_REQUEST, _ECHO_REPLY = b"\x08\x00", b"\x00\x00"  # ICMP type and code
_DISCARD_PORT = 9
_MORE_FRAGMENTS_OR_OFFSET = 0x3FFF


def _with_checksum(data: bytes, at: int) -> bytes:
    """The checksum of RFC 1071, in place of the two zeros at that offset."""
    total = int.from_bytes(data + bytes(len(data) % 2)) % 0xFFFF
    return data[:at] + (-total % 0xFFFF).to_bytes(2) + data[at + 2 :]


def _packet(protocol: int, source: bytes, target: bytes, payload: bytes, tos: int = 0) -> bytes:
    size = 20 + len(payload)
    header = struct.pack("!BBH4xBB2x4s4s", 0x45, tos, size, 64, protocol, source, target)
    return _with_checksum(header, 10) + payload


def echo_reply(packet: bytes, address: bytes | None) -> bytes | None:
    """What a host with this IPv4 address answers, if it is a sound ICMP echo request for it."""
    start = 4 * (packet[0] & 0x0F)
    icmp = packet[start:]
    if packet[0] >> 4 != 4 or start < 20 or len(icmp) < 8 or packet[16:20] != address:
        return None
    if packet[9] != socket.IPPROTO_ICMP or int.from_bytes(packet[6:8]) & _MORE_FRAGMENTS_OR_OFFSET:
        return None
    damaged = int.from_bytes(icmp + bytes(len(icmp) % 2)) % 0xFFFF
    if icmp[:2] != _ECHO_REQUEST or damaged:
        return None
    reply = _with_checksum(_ECHO_REPLY + bytes(2) + icmp[4:], 2)
    return _packet(socket.IPPROTO_ICMP, packet[16:20], packet[12:16], reply, packet[1])


class Host:
    def __init__(self, tun: socket.socket, address: Callable[[], bytes | None]) -> None:
        self._address = address
        self._tun = tun
        self._closed = threading.Event()
        self._answering = threading.Thread(target=self._answer, daemon=True)
        self._answering.start()

    def wake(self) -> None:
        """An empty UDP packet from and to loopback, for which an idle UE asks for service."""
        loopback = socket.inet_aton("127.0.0.1")
        datagram = struct.pack("!HHH2x", _DISCARD_PORT, _DISCARD_PORT, 8)
        self._send(_packet(socket.IPPROTO_UDP, loopback, loopback, datagram))

    def send_uplink(self, values: dict[str, str]) -> None:
        """The action of that name: datagrams that begin with their number. It returns at once."""
        port, count, size = (int(values[key]) for key in ("port", "packets", "size"))
        target, interval = values["to"], float(values["interval"])
        source, destination = self._address() or bytes(4), socket.inet_aton(target)

        def send() -> None:
            start = time.monotonic()
            for number in range(count):
                if self._closed.wait(start + number * interval - time.monotonic()):
                    return
                data = number.to_bytes(4).ljust(size, b"\0")
                datagram = struct.pack("!HHH2x", port, port, 8 + len(data)) + data
                self._send(_packet(socket.IPPROTO_UDP, source, destination, datagram))

        threading.Thread(target=send, daemon=True).start()

    def close(self) -> None:
        """After the UE has ended."""
        self._closed.set()
        self._answering.join()
        self._tun.close()

    def _answer(self) -> None:
        with suppress(ConnectionError):
            while packet := self._tun.recv(1 << 16):
                if reply := echo_reply(packet, self._address()):
                    self._send(reply)

    def _send(self, packet: bytes) -> None:
        with suppress(OSError):  # a device that is full or gone drops packets
            self._tun.send(packet, socket.MSG_DONTWAIT)
