"""Runs the whole eNB one job at a time, with its timers."""

import heapq
import itertools
import queue
import threading
import traceback
from contextlib import suppress
from functools import partial

from s1tester.clock import REAL_TIME, Clock, Job, SimulatedClock, Timer

_MOST_CRASHES_KEPT = 100


class Loop:
    """On a thread of its own, in real time."""

    def __init__(self) -> None:
        self.clock: Clock = REAL_TIME
        self.crashes: list[str] = []
        self.running = False
        self._jobs: queue.SimpleQueue[Job] = queue.SimpleQueue()
        self._timers: list[tuple[float, int, Timer]] = []
        self._serials = itertools.count()
        self._thread = threading.Thread(target=self._run, name="simulated eNB", daemon=True)

    def start(self) -> None:
        self.running = True
        self._thread.start()

    def stop(self) -> None:
        self.running = False
        self.post(lambda: None)
        if self._thread.is_alive():
            self._thread.join()

    def post(self, job: Job) -> None:
        """Run a job on the loop. This alone may be called from other threads."""
        self._jobs.put(job)

    def after(self, seconds: float, job: Job) -> Timer:
        return self.at(self.clock.now() + seconds, job)

    def at(self, due: float, job: Job) -> Timer:
        timer = Timer(job)
        heapq.heappush(self._timers, (due, next(self._serials), timer))
        return timer

    def _run(self) -> None:
        while self.running:
            if job := self._next_job():
                self._do(job)

    def _do(self, job: Job) -> None:
        try:
            if self.running:
                job()
        except Exception:
            # A bug here must not pass for an eNB that fell silent.
            if len(self.crashes) < _MOST_CRASHES_KEPT:
                self.crashes.append(traceback.format_exc())

    def _next_job(self) -> Job | None:
        """What has arrived goes before a timer, so a busy machine expires none unjustly."""
        if not self._timers:
            return self._jobs.get()
        with suppress(queue.Empty):
            return self.clock.take(self._jobs, self._timers[0][0])
        return (
            heapq.heappop(self._timers)[2].job if self._timers[0][0] <= self.clock.now() else None
        )


class SimulatedLoop(Loop):
    """Its jobs run whenever something waits on the clock."""

    def __init__(self, clock: SimulatedClock) -> None:
        super().__init__()
        self.clock = self._schedule = clock

    def start(self) -> None:
        self.running = True

    def post(self, job: Job) -> None:
        self.after(0, job)

    def at(self, due: float, job: Job) -> Timer:
        return self._schedule.at(due, partial(self._do, job))
