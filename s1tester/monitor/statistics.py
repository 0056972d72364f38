"""Outcomes, causes and response times for each procedure."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from s1tester.checks.bearers import BEARER_LISTS, bearer_items
from s1tester.codec import INITIATING, SUCCESSFUL, UNSUCCESSFUL, Pdu, Protocol
from s1tester.codec.pdu import KINDS

_MOST_CAUSES = 200
_WHOLE_HANDOVER = "S1 handover, from Required to Notify"


@dataclass
class _Procedure:
    messages: dict[str, int] = field(default_factory=lambda: dict.fromkeys(KINDS, 0))  # by kind
    unanswered: int = 0
    causes: Counter[str] = field(default_factory=Counter)
    # Milliseconds to three digits, so that the median needs no list of all times.
    times: Counter[float] = field(default_factory=Counter)
    fastest: float = float("inf")
    slowest: float = 0.0

    def add_cause(self, cause: str) -> None:
        if cause in self.causes or len(self.causes) < _MOST_CAUSES:
            self.causes[cause] += 1

    def add_time(self, seconds: float) -> None:
        time = round(seconds * 1000, 3)
        self.times[float(f"{time:.3g}")] += 1
        if not self.fastest <= time <= self.slowest:
            self.fastest, self.slowest = min(self.fastest, time), max(self.slowest, time)

    def response_ms(self) -> dict[str, float] | None:
        if not self.times:
            return None
        total = self.times.total()
        median = (self._ranked((total - 1) // 2) + self._ranked(total // 2)) / 2
        median = min(max(round(median, 3), self.fastest), self.slowest)
        return {"min": self.fastest, "median": median, "max": self.slowest}

    def _ranked(self, rank: int) -> float:
        for time in sorted(self.times):
            if (rank := rank - self.times[time]) < 0:
                break
        return time


@cache
def procedure_name(protocol: Protocol, code: int) -> str:
    name = protocol.procedures[code].name
    return name if protocol.name == "s1ap" else f"X2 {name[0].upper()}{name[1:]}"


class Statistics:
    def __init__(self) -> None:
        self._procedures: dict[str, _Procedure] = defaultdict(_Procedure)

    def message(self, protocol: Protocol, pdu: Pdu) -> None:
        procedure = self._procedures[procedure_name(protocol, pdu.code)]
        procedure.messages[pdu.kind] += 1
        if cause := pdu.get("Cause"):
            procedure.add_cause(str(cause))
        if pdu.kind == SUCCESSFUL and (lists := BEARER_LISTS.get((pdu.protocol, pdu.name))):
            for item in bearer_items(pdu, lists.failed):
                if cause := item.get("cause"):
                    procedure.add_cause(str(cause))

    def answered(self, protocol: Protocol, code: int, seconds: float) -> None:
        self._procedures[procedure_name(protocol, code)].add_time(seconds)

    def handover_begun(self) -> None:
        """One that is seen at both eNBs. It counts as unanswered until it has ended."""
        whole = self._procedures[_WHOLE_HANDOVER]
        whole.messages[INITIATING] += 1
        whole.unanswered += 1

    def handover_ended(self, outcome: str, seconds: float | None, cause: object) -> None:
        whole = self._procedures[_WHOLE_HANDOVER]
        whole.messages[outcome] += 1
        whole.unanswered -= 1
        if seconds is not None:
            whole.add_time(seconds)
        if cause:
            whole.add_cause(str(cause))

    def unanswered(self, protocol: Protocol, code: int) -> None:
        self._procedures[procedure_name(protocol, code)].unanswered += 1

    def rows(self) -> list[dict[str, Any]]:
        return [
            {
                "procedure": name,
                "requests": procedure.messages[INITIATING],
                "successful": procedure.messages[SUCCESSFUL],
                "unsuccessful": procedure.messages[UNSUCCESSFUL],
                "unanswered": procedure.unanswered,
                "causes": dict(procedure.causes.most_common()),
                "response_ms": procedure.response_ms(),
            }
            for name, procedure in sorted(self._procedures.items())
        ]
