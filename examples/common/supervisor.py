"""The process that owns a lab's programs for a whole run, and carries out its actions."""

import json
import os
import resource
import select
import signal
import socket
import sys
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path

from common.process import LabError

_LONGEST_SPIN_US = 20_000_000
# An action's S1TESTER_ variables, named as in a case: action, cause, to-cell.
Values = dict[str, str]


class Lab(ABC):
    """A subclass adds to `actions`. One that cannot be carried out raises LabError."""

    def __init__(self) -> None:
        self.actions: dict[str, Callable[[Values], None]] = {"check-lab": self._check}
        self._troubles: list[tuple[float, str]] = []

    def trouble(self, what: str) -> None:
        """The lab itself has just failed, so the running case shows nothing about the eNB."""
        self._troubles.append((time.time(), what))

    def troubles_since(self, moment: float) -> list[str]:
        return [what for when, what in self._troubles if when >= moment]

    def _check(self, values: Values) -> None:
        self.tick()
        if troubles := self.troubles_since(float(values["since"])):
            raise LabError("; ".join(dict.fromkeys(troubles)))

    def tick(self) -> None:
        """Keep the lab going for a moment. Whoever waits calls this."""
        time.sleep(0.02)

    @abstractmethod
    def news(self) -> str:
        """What to keep as evidence of the time since the last action."""

    @abstractmethod
    def close(self) -> None:
        """End the programs."""

    def perform(self, values: Values) -> tuple[bool, str]:
        """Whether the action was carried out, and its output."""
        try:
            if values["action"] not in self.actions:
                raise LabError(f"this lab cannot {values['action']}")
            self.actions[values["action"]](values)
        except (LabError, OSError) as error:
            return False, f"{self.news()}{error}\n"
        return True, self.news()

    def run_until(self, done: Callable[[], object], what: str = "", limit: float = 1e9) -> None:
        deadline = time.monotonic() + limit
        while not done():
            if time.monotonic() > deadline:
                raise LabError(f"{what} within {limit:.0f} s")
            self.tick()


def keep_to_one_core() -> socket.socket | None:
    """A lab then needs a third less processor time, as its threads wake each other often.

    Other labs avoid that core while the returned socket is open. Children inherit the core.
    """
    for core in sorted(os.sched_getaffinity(0), reverse=True):
        claim = socket.socket(socket.AF_UNIX)
        try:
            claim.bind(f"\0s1tester lab on core {core}")
        except OSError:
            claim.close()
            continue
        os.sched_setaffinity(0, {core})
        return claim
    return None


def run_in_real_time(process: int, priority: int) -> bool:
    """The samples go round every few milliseconds, so no thread may wait behind other work.

    Children inherit this. One that spins is killed by the kernel, and so cannot lock a core up.
    Tells whether it is allowed. Process 0 is this one.
    """
    with suppress(PermissionError, ProcessLookupError):
        resource.prlimit(process, resource.RLIMIT_RTTIME, (_LONGEST_SPIN_US, _LONGEST_SPIN_US))
        for thread in Path(f"/proc/{process or 'self'}/task").glob("*"):
            os.sched_setscheduler(int(thread.name), os.SCHED_RR, os.sched_param(priority))
        return True
    return False


def main(open_lab: Callable[[list[str]], Lab]) -> None:
    """For a script that `action.main` starts. `open_lab` gets the arguments of the action."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    listener, tester = socket.socket(fileno=int(sys.argv[1])), int(sys.argv[2])
    try:
        with closing(open_lab(sys.argv[3:])) as lab:
            _serve(lab, listener, tester)
    except (LabError, OSError) as error:
        sys.exit(str(error))


def _serve(lab: Lab, listener: socket.socket, tester: int) -> None:
    def called() -> bool:
        os.kill(tester, 0)  # raises if the tester was killed, and so cannot stop the lab
        return bool(select.select([listener], [], [], 0)[0])

    while True:
        lab.run_until(called)
        client, _ = listener.accept()
        with suppress(ConnectionError), client, client.makefile() as lines:
            if request := lines.readline():
                client.sendall(json.dumps(lab.perform(json.loads(request))).encode())
