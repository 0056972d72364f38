"""The one thread on which the whole eNB runs, with its timers."""

import heapq
import itertools
import queue
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

Job = Callable[[], object]
_MOST_CRASHES_KEPT = 100


@dataclass(order=True)
class Timer:
    due: float
    serial: int
    job: Job | None = field(compare=False)

    def cancel(self) -> None:
        self.job = None


class Loop:
    def __init__(self) -> None:
        self.crashes: list[str] = []
        self._jobs: queue.SimpleQueue[Job] = queue.SimpleQueue()
        self._timers: list[Timer] = []
        self._serials = itertools.count()
        self._stopped = False
        self._thread = threading.Thread(target=self._run, name="simulated eNB", daemon=True)

    @property
    def running(self) -> bool:
        return self._thread.is_alive() and not self._stopped

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopped = True
        self.post(lambda: None)
        if self._thread.is_alive():
            self._thread.join()

    def post(self, job: Job) -> None:
        """Run a job on the loop. This alone may be called from other threads."""
        self._jobs.put(job)

    def after(self, seconds: float, job: Job) -> Timer:
        return self.at(time.monotonic() + seconds, job)

    def at(self, due: float, job: Job) -> Timer:
        timer = Timer(due, next(self._serials), job)
        heapq.heappush(self._timers, timer)
        return timer

    def _run(self) -> None:
        while not self._stopped:
            try:
                if job := self._next_job():
                    job()
            except Exception:
                # A bug here must not pass for an eNB that fell silent.
                if len(self.crashes) < _MOST_CRASHES_KEPT:
                    self.crashes.append(traceback.format_exc())

    def _next_job(self) -> Job | None:
        """What has arrived goes before a timer, so a busy machine expires none unjustly."""
        wait = max(0.0, self._timers[0].due - time.monotonic()) if self._timers else None
        with suppress(queue.Empty):
            return self._jobs.get(timeout=wait)
        return heapq.heappop(self._timers).job if self._timers[0].due <= time.monotonic() else None
