"""The one instance of libusrsctp that a process can have.

One lock guards the library and all the state of this package. A KeyboardInterrupt raised inside
the library's output callback would be lost, so while Ctrl-C raises one, a deputy thread makes the
main thread's calls for it. A program that sets its own handler must not raise from it.
"""

import atexit
import errno
import os
import queue
import select
import signal
import socket
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Any, TypeVar

from s1tester.transport.links import os_error
from s1tester.transport.usrsctp.library import Library

T = TypeVar("T")

_TICK_MS = 25
# Time in which this process stood still is not held against a peer.
_LONGEST_TICK_MS = 250


class Stack:
    def __init__(self) -> None:
        self.library = Library(self._output)
        self.lock = threading.RLock()
        self.after_tick: set[Callable[[], None]] = set()
        self._stopped = False
        self._senders: dict[int, Callable[[bytes], None]] = {}
        self._free_addresses: deque[int] = deque()
        self._watchers: dict[int, Callable[[], None]] = {}
        self._poller = select.epoll()
        self._errands: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
        threading.Thread(target=self._pump, name="usrsctp packets", daemon=True).start()
        threading.Thread(target=self._deputise, name="usrsctp deputy", daemon=True).start()
        atexit.register(self._stop)

    def run(self, action: Callable[[], T]) -> T:
        """Do something with the library, under the lock."""
        interruptible = signal.getsignal(signal.SIGINT) is signal.default_int_handler
        if interruptible and threading.current_thread() is threading.main_thread():
            return self._through_deputy(action)
        with self.lock:
            self.require_running()
            return action()

    def require_running(self) -> None:
        if self._stopped:
            raise os_error(errno.ESHUTDOWN)

    def new_address(self, send: Callable[[bytes], None]) -> int:
        """A number by which the library knows a path; its packets go to `send`."""
        # Numbers are reused, not withdrawn: the library withdraws them in a thread of its own.
        if self._free_addresses:
            address = self._free_addresses.popleft()
        else:
            address = len(self._senders) + 1
            self.library.register(address)
        self._senders[address] = send
        return address

    def free_address(self, address: int) -> None:
        del self._senders[address]
        self._free_addresses.append(address)

    def watch(self, carrier: socket.socket, on_ready: Callable[[], None]) -> None:
        self._watchers[carrier.fileno()] = on_ready
        self._poller.register(carrier, select.EPOLLIN)

    def unwatch(self, carrier: socket.socket) -> None:
        self._poller.unregister(carrier)
        del self._watchers[carrier.fileno()]

    def _output(self, address: int, packet: bytes) -> None:
        if send := self._senders.get(address):
            send(packet)

    def _pump(self) -> None:
        last_tick = time.monotonic()
        while True:
            ready = self._poller.poll(_TICK_MS / 1000)
            with self.lock:
                if self._stopped:
                    return
                for descriptor, _ in ready:
                    if on_ready := self._watchers.get(descriptor):
                        _survive(on_ready)
                now = time.monotonic()
                if (elapsed := round((now - last_tick) * 1000)) >= _TICK_MS:
                    last_tick = now
                    self.library.advance(min(elapsed, _LONGEST_TICK_MS))
                    for check in list(self.after_tick):
                        _survive(check)

    def _through_deputy(self, action: Callable[[], T]) -> T:
        outcome: queue.SimpleQueue[tuple[Any, Exception | None]] = queue.SimpleQueue()

        def errand() -> None:
            try:
                outcome.put((self.run(action), None))
            except Exception as error:
                outcome.put((None, error))

        self._errands.put(errand)
        result: T
        result, error = outcome.get()
        if error:
            raise error
        return result

    def _deputise(self) -> None:
        while True:
            self._errands.get()()

    def _stop(self) -> None:
        """No thread may be inside the library while the interpreter frees the callback."""
        with self.lock:
            self._stopped = True


def _survive(action: Callable[[], None]) -> None:
    """Every association of the process depends on the thread that calls this."""
    try:
        action()
    except Exception:
        sys.excepthook(*sys.exc_info())


_creating = threading.Lock()
_stacks: dict[int, Stack] = {}


def the_stack() -> Stack:
    """A forked child has none of its parent's threads, so it starts the library afresh."""
    with _creating:
        if os.getpid() not in _stacks:
            _stacks[os.getpid()] = Stack()
        return _stacks[os.getpid()]
