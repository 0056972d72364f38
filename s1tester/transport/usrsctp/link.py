"""One association of libusrsctp."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress

from s1tester.transport.base import Endpoint
from s1tester.transport.links import Down, Piece, Up
from s1tester.transport.usrsctp.library import CLOSED, ESTABLISHED, Socket
from s1tester.transport.usrsctp.stack import Stack

_FULL_BUFFER_PAUSE_S = 0.002


class UserLink:
    def __init__(
        self,
        stack: Stack,
        socket: Socket,
        local: Endpoint,
        peer: Endpoint,
        on_release: Callable[[], None],
    ) -> None:
        self.local = local
        self.peer = peer
        self._stack = stack
        self._socket = socket
        self._on_release = on_release
        self._news = threading.Condition(stack.lock)
        self._failure: Down | None = None
        self._released = False
        stack.after_tick.add(self.wake_reader)

    def wake_reader(self) -> None:
        if self._socket.readable():
            self._news.notify()

    def stands(self) -> bool:
        """Whether the library has the association, be it still opening or already closing."""
        return self._socket.state() != CLOSED and not self._failure

    def is_established(self) -> bool:
        return self._socket.state() == ESTABLISHED

    def fail(self, reason: str) -> None:
        """End the link, once what has arrived is read."""
        self._failure = Down(reason)
        self._news.notify()

    def read(self) -> Up | Piece | Down:
        with self._news:
            while True:
                self._stack.require_running()
                with suppress(BlockingIOError):
                    return self._socket.receive()
                if self._failure:
                    return self._failure
                self._news.wait()

    def write(self, data: bytes, stream: int, ppid: int, deadline: float) -> None:
        while True:
            with suppress(BlockingIOError):
                return self._stack.run(lambda: self._socket.send(data, stream, ppid))
            if time.monotonic() > deadline:
                raise TimeoutError
            time.sleep(_FULL_BUFFER_PAUSE_S)

    def shutdown(self) -> None:
        self._stack.run(self._socket.shutdown)

    def release(self) -> None:
        with suppress(OSError):
            self._stack.run(self._release)

    def _release(self) -> None:
        if self._released:
            return
        self._released = True
        self._socket.close()
        self._stack.after_tick.discard(self.wake_reader)
        self._on_release()
        self._news.notify()
