"""When an eNB went down or fell silent, and whether the lab made it."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from s1tester.clock import Clock

FELL_SILENT = "The eNB fell silent, and answered no probe"
# A lab may carry these out by restarting the eNB, as it must where the eNB has no other means.
MAY_RESTART = {
    *("start-enb", "restart-enb", "restart-s1", "open-x2", "reset-s1", "update-configuration"),
    *("restart-warning-cells", "fail-warning-cells", "trace-cell"),
}


class Outage(NamedTuple):
    how: str  # a sentence without its full stop
    time: float  # when it was noticed
    uptime: float  # since S1 Setup
    is_hang: bool = False


@dataclass
class Outages:
    first: Outage | None = None  # of those that nobody has looked into
    count: int = 0
    starts: list[float] = field(default_factory=list)  # when the eNB began afresh
    # A loss that the case gave the eNB a reason for. It counts if the eNB does not come back.
    doubtful: Outage | None = None
    action: str = ""  # the latest that may restart the eNB
    action_begun: float = -math.inf
    action_ended: float = -math.inf  # infinite while it runs

    def add(self, outage: Outage) -> None:
        self.first, self.count = self.first or outage, self.count + 1
        self.starts.append(outage.time)

    def take(self) -> Outage | None:
        first, self.first = self.first, None
        return first

    @contextlib.contextmanager
    def acting(self, action: str, clock: Clock) -> Iterator[None]:
        if action in MAY_RESTART:
            self.action, self.action_begun, self.action_ended = action, clock.now(), math.inf
        try:
            yield
        finally:
            self.action_ended = min(self.action_ended, clock.now())
