"""The operating system's own sockets, shared between threads."""

import errno
import selectors
import socket
import struct
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import TypeVar

from s1tester.transport import tuning
from s1tester.transport.addresses import bound_socket, socket_address
from s1tester.transport.base import Endpoint, Listener
from s1tester.transport.links import os_error

T = TypeVar("T")

IPPROTO_SCTP = 132
LINGER_NOT = struct.pack("ii", 1, 0)  # with this SO_LINGER, closing aborts
_SO_SNDBUFFORCE, _SO_RCVBUFFORCE = 32, 33
# Linux wakes a waiting thread when its socket is shut down. Elsewhere this does.
_RECHECK_S = 0.2
_Selector = getattr(selectors, "PollSelector", selectors.SelectSelector)
_sharing_port = threading.Lock()


def kernel_has_sctp() -> bool:
    try:
        socket.socket(socket.AF_INET, socket.SOCK_STREAM, IPPROTO_SCTP).close()
    except OSError:
        return False
    return True


def enlarge_buffers(plain: socket.socket) -> None:
    for option, forced in (
        (socket.SO_SNDBUF, _SO_SNDBUFFORCE),
        (socket.SO_RCVBUF, _SO_RCVBUFFORCE),
    ):
        plain.setsockopt(socket.SOL_SOCKET, option, tuning.BUFFER_BYTES)
        with suppress(PermissionError):  # only root may pass net.core.wmem_max and rmem_max
            plain.setsockopt(socket.SOL_SOCKET, forced, tuning.BUFFER_BYTES)


class SharedSocket:
    """A socket that one thread may close while others wait on it."""

    def __init__(self, plain: socket.socket) -> None:
        plain.setblocking(False)
        self.socket = plain
        self.local = Endpoint(*plain.getsockname()[:2])
        self._lock = threading.Lock()

    def when_readable(self, action: Callable[[], T]) -> T:
        return self._when(selectors.EVENT_READ, action, float("inf"))

    def when_writable(self, action: Callable[[], T], deadline: float) -> T:
        return self._when(selectors.EVENT_WRITE, action, deadline)

    def _when(self, event: int, action: Callable[[], T], deadline: float) -> T:
        while True:
            with self._lock, suppress(BlockingIOError):
                if (descriptor := self.socket.fileno()) < 0:
                    raise os_error(errno.EBADF)
                return action()
            if time.monotonic() > deadline:
                raise TimeoutError
            with _Selector() as selector:
                selector.register(descriptor, event)
                selector.select(_RECHECK_S)

    def start_connecting(self, peer: Endpoint) -> None:
        with suppress(BlockingIOError):
            self.socket.connect(socket_address(peer.address, peer.port))

    def shutdown(self) -> None:
        with self._lock:
            self.socket.shutdown(socket.SHUT_WR)

    def close(self, *, abort: bool) -> None:
        with self._lock:
            with suppress(OSError):
                if abort:
                    self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, LINGER_NOT)
                self.socket.shutdown(socket.SHUT_RD)
            self.socket.close()


class SocketListener:
    def __init__(
        self, bound: socket.socket, accepted: Callable[[socket.socket, Endpoint], None]
    ) -> None:
        try:
            bound.listen()
        except OSError:
            bound.close()
            raise
        self._shared = SharedSocket(bound)
        self.local = self._shared.local
        self._accepted = accepted
        self._thread = threading.Thread(target=self._run, name=f"listen {self.local}", daemon=True)
        self._thread.start()

    def _run(self) -> None:
        listening = self._shared.socket
        while listening.fileno() >= 0:
            try:
                new, address = self._shared.when_readable(listening.accept)
                self._accepted(new, Endpoint(*address[:2]))
            except OSError:
                # The peer left at once, or descriptors ran out. The next one may fare better.
                time.sleep(0.01 if listening.fileno() >= 0 else 0)

    def share_port(self, allowed: bool) -> None:
        with suppress(OSError):  # it is closed
            self._shared.socket.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEPORT, allowed)

    def close(self) -> None:
        self._shared.close(abort=False)
        self._thread.join()


def outgoing_socket(local: Endpoint, protocol: int, listeners: Iterable[Listener]) -> socket.socket:
    """A stream socket to connect from, even on the port of one of these listeners.

    They share their port only for this moment, so that a second tester still finds it in use.
    """
    sharing = [
        listener
        for listener in listeners
        if isinstance(listener, SocketListener)
        and listener.local.port == local.port
        and hasattr(socket, "SO_REUSEPORT")
    ]
    with _sharing_port:
        try:
            for listener in sharing:
                listener.share_port(True)
            return bound_socket(local, socket.SOCK_STREAM, protocol, share_port=bool(sharing))
        finally:
            for listener in sharing:
                listener.share_port(False)
