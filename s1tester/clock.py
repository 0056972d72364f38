"""Time, as one object that is handed to whatever needs it.

On the real clock, waiting takes time. A simulated clock runs what is scheduled on it and jumps over
the gaps, all on the thread that waits. So a simulated run waits for nothing and repeats exactly.
"""

import heapq
import itertools
import queue
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

Job = Callable[[], object]
Item = TypeVar("Item")

_TICK = 1e-6  # simulated time moves on with each reading, so that no two events share a time


@dataclass(slots=True)
class Timer:
    job: Job | None

    def cancel(self) -> None:
        self.job = None


class Clock:
    """The real one."""

    def __init__(self) -> None:
        self._epoch_offset = time.time() - self.now()

    def now(self) -> float:
        """In seconds since some fixed moment, as the transports give a message's arrival."""
        return time.monotonic()

    def epoch(self, moment: float | None = None) -> float:
        """That moment, or the present one, in seconds since 1970."""
        return round((self.now() if moment is None else moment) + self._epoch_offset, 6)

    def take(self, waiting: "queue.SimpleQueue[Item]", deadline: float) -> Item:
        """The next item. Raises queue.Empty if none has come by the deadline."""
        return waiting.get(timeout=max(0.0, deadline - self.now()))


class SimulatedClock(Clock):
    def __init__(self) -> None:
        self._now = 1000.0  # not zero, which stands for "never"
        self._timers: list[tuple[float, int, Timer]] = []  # by when each is due, then in turn
        self._serials = itertools.count()
        super().__init__()

    def now(self) -> float:
        self._now += _TICK
        return self._now

    def at(self, due: float, job: Job) -> Timer:
        timer = Timer(job)
        heapq.heappush(self._timers, (due, next(self._serials), timer))
        return timer

    def take(self, waiting: "queue.SimpleQueue[Item]", deadline: float) -> Item:
        while waiting.empty() and self._timers and self._timers[0][0] <= deadline:
            due, _, timer = heapq.heappop(self._timers)
            if timer.job:
                self._now = max(self._now, due)
                timer.job()
        if waiting.empty():
            self._now = max(self._now, deadline)
        return waiting.get_nowait()


REAL_TIME = Clock()
