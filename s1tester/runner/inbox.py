"""Where other threads leave events for the runner. It is bounded, whatever a device sends."""

import queue
import threading

from s1tester.clock import Clock
from s1tester.runner.endings import InterruptedRunError
from s1tester.transport import Event, Received, Sink

MAX_WAITING_MESSAGES = 20_000
MAX_WAITING_BYTES = 16 << 20

Entry = tuple[str, Event]  # with the protocol of its listener


class Inbox:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._queue: queue.SimpleQueue[Entry | None] = queue.SimpleQueue()
        self._lock = threading.Lock()
        self._bytes = 0
        self._held: Entry | None = None
        self._interrupts = 0
        self._heeded = 0  # how many of them have had their effect
        self.interrupted = False
        self.cleaning_up = False
        self.dropped = 0
        self._dropped_when_drained = 0

    def sink(self, protocol: str) -> Sink:
        def put(event: Event) -> None:
            if isinstance(event, Received):
                with self._lock:
                    full = self._queue.qsize() >= MAX_WAITING_MESSAGES
                    if full or self._bytes > MAX_WAITING_BYTES:
                        self.dropped += 1
                        return
                    self._bytes += len(event.data)
            self._queue.put((protocol, event))

        return put

    def wake(self) -> None:
        self._queue.put(None)

    def interrupt(self) -> None:
        """Safe in a signal handler. The first call ends the steps, the second the clean-up."""
        self.interrupted = True
        self._interrupts += 1
        self.wake()

    def take(self, deadline: float) -> Entry | None:
        """The next event that came by the deadline; None at the deadline, or when woken.

        It goes by the time of arrival: neither a flood nor a stall of ours moves a deadline.
        """
        if self._interrupts > (heeded := max(self._heeded, int(self.cleaning_up))):
            self._heeded = heeded + 1
            raise InterruptedRunError
        entry, self._held = self._held, None
        try:
            entry = entry or self._clock.take(self._queue, deadline)
        except queue.Empty:
            return None
        if entry and isinstance(entry[1], Received):
            if entry[1].time > deadline:
                self._held = entry
                return None
            with self._lock:
                self._bytes -= len(entry[1].data)
        return entry

    def has_gap(self) -> bool:
        """Whether messages may have been dropped just before the one that was taken last."""
        gap = self.dropped > self._dropped_when_drained
        if gap and self._queue.empty():
            self._dropped_when_drained = self.dropped
        return gap

    def holds_more(self) -> bool:
        """Whether events that came by the last deadline may still be waiting."""
        return self._held is None and not self._queue.empty()
