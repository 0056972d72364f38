"""UDP for the user plane: on sockets in real time, or in memory on a simulated clock."""

import contextlib
import errno
import itertools
import select
import socket
import struct
import threading
import time
from collections.abc import Callable
from typing import Protocol

from s1tester.clock import SimulatedClock

Peer = tuple[str, int]  # address and port
Receive = Callable[[bytes, Peer], None]
Paced = Callable[[], float | None]  # does what is due, and gives the time of its next turn

_LATENCY_S = 0.0001
_BUFFER_OCTETS = 8 << 20
_SHORTEST_SLEEP_S = 0.001
_READ_AT_ONCE = 256  # then it looks whether the port was closed, which a flood must not delay
# Linux's numbers, which the socket module lacks. The ninth word of the memory info counts drops.
_SO_RCVBUFFORCE, _SO_MEMINFO = 33, 55
_DROPS = struct.Struct("32xI")


class Port(Protocol):
    local: Peer

    def send(self, data: bytes, peer: Peer) -> None:
        """Raises OSError."""

    def overflows(self) -> int:
        """How many datagrams came while the receive buffer was full."""

    def close(self) -> None: ...


class Datagrams(Protocol):
    def bind(self, local: Peer, receive: Receive) -> Port:
        """Port 0 is a free one. `receive` may be called on another thread. Raises OSError."""

    def pace(self, job: Paced) -> None:
        """Run the job in the background until it gives None."""

    def ask(self, peer: Peer, request: bytes, timeout: float) -> bytes | None:
        """Send from a port of its own, and block until the answer is there."""


def _socket_for(address: str) -> socket.socket:
    return socket.socket(socket.AF_INET6 if ":" in address else socket.AF_INET, socket.SOCK_DGRAM)


class UdpPort:
    """It has a thread of its own, so that no wait of its owner makes the path look broken."""

    def __init__(self, local: Peer, receive: Receive) -> None:
        self._socket = _socket_for(local[0])
        try:
            self._socket.bind(local)
        except OSError:
            self._socket.close()
            raise
        for option in (socket.SO_RCVBUF, _SO_RCVBUFFORCE):  # only root may pass rmem_max
            with contextlib.suppress(OSError):
                self._socket.setsockopt(socket.SOL_SOCKET, option, _BUFFER_OCTETS)
        self._socket.setblocking(False)
        self.local: Peer = local[0], self._socket.getsockname()[1]
        self._stopped, self._stop = socket.socketpair()
        self._thread = threading.Thread(target=self._read, args=[receive], name="UDP", daemon=True)
        self._thread.start()

    def _read(self, receive: Receive) -> None:
        poller = select.poll()
        for each in (self._socket, self._stopped):
            poller.register(each, select.POLLIN)
        while all(ready != self._stopped.fileno() for ready, _ in poller.poll()):
            for _ in range(_READ_AT_ONCE):
                try:
                    data, sender = self._socket.recvfrom(0xFFFF)
                except OSError:
                    break
                receive(data, sender[:2])

    def send(self, data: bytes, peer: Peer) -> None:
        self._socket.sendto(data, peer)

    def overflows(self) -> int:
        try:
            info = self._socket.getsockopt(socket.SOL_SOCKET, _SO_MEMINFO, _DROPS.size)
            return int(_DROPS.unpack(info)[0])
        except (OSError, struct.error):
            return 0

    def close(self) -> None:
        self._stop.close()
        self._thread.join()
        self._stopped.close()
        self._socket.close()


class Udp:
    def bind(self, local: Peer, receive: Receive) -> UdpPort:
        return UdpPort(local, receive)

    def pace(self, job: Paced) -> None:
        def run() -> None:
            while (due := job()) is not None:
                if (left := due - time.monotonic()) > 0:
                    time.sleep(max(left, _SHORTEST_SLEEP_S))

        threading.Thread(target=run, name="traffic", daemon=True).start()

    def ask(self, peer: Peer, request: bytes, timeout: float) -> bytes | None:
        with contextlib.suppress(OSError), _socket_for(peer[0]) as own:
            own.settimeout(timeout)
            own.connect(peer)
            own.send(request)
            return own.recv(0xFFFF)
        return None


class MemoryPort:
    def __init__(self, network: "MemoryDatagrams", local: Peer) -> None:
        self._network, self.local = network, local

    def send(self, data: bytes, peer: Peer) -> None:
        self._network.carry(data, self.local, peer)

    def overflows(self) -> int:
        return 0

    def close(self) -> None:
        self._network.receivers.pop(self.local, None)


class MemoryDatagrams:
    def __init__(self, clock: SimulatedClock) -> None:
        self._clock = clock
        self._free_ports = itertools.count(49152)
        self._asker: Peer = ("127.0.0.1", 49151)
        self._answers: list[bytes] = []
        self.receivers: dict[Peer, Receive] = {}

    def bind(self, local: Peer, receive: Receive) -> MemoryPort:
        local = local[0], local[1] or next(self._free_ports)
        if local in self.receivers:
            raise OSError(errno.EADDRINUSE, "Address already in use")
        self.receivers[local] = receive
        return MemoryPort(self, local)

    def carry(self, data: bytes, sender: Peer, peer: Peer) -> None:
        if peer == self._asker:
            self._answers.append(data)
        else:
            due = self._clock.now() + _LATENCY_S
            self._clock.at(due, lambda: self._deliver(data, sender, peer))

    def _deliver(self, data: bytes, sender: Peer, peer: Peer) -> None:
        if receive := self.receivers.get(peer):
            receive(data, sender)

    def pace(self, job: Paced) -> None:
        if (due := job()) is not None:
            self._clock.at(due, lambda: self.pace(job))

    def ask(self, peer: Peer, request: bytes, timeout: float) -> bytes | None:
        self._answers.clear()
        self._deliver(request, self._asker, peer)
        return next(iter(self._answers), None)


def datagrams_beside(transport: object) -> Datagrams:
    """In memory if that SCTP transport is."""
    return getattr(transport, "datagrams", None) or Udp()
