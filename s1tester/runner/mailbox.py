"""The messages that have come for the running case, and that no step has taken yet."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from operator import attrgetter

from s1tester.cases.model import Message
from s1tester.runner.arrival import Arrival

MAX_BYTES = 64 << 20
SPARE_MESSAGES = 1000  # beyond the two for each step that a case gets


class Mailbox:
    """Sorted by UE and message, so that a step's cost does not grow with the other UEs."""

    def __init__(self, steps: int) -> None:
        self.overflowed = False
        self.counts: Counter[str] = Counter()  # by the message's name
        self._capacity, self._bytes = 2 * steps + SPARE_MESSAGES, 0
        self._all: dict[Arrival, None] = {}
        self._by_ue: dict[str | None, dict[Message, list[Arrival]]] = defaultdict(dict)

    def __iter__(self) -> Iterator[Arrival]:
        return iter(self._all)

    def add(self, arrival: Arrival) -> None:
        if len(self._all) >= self._capacity or self._bytes > MAX_BYTES:
            self.overflowed = True
            return
        self._all[arrival] = None
        self._like(arrival).append(arrival)
        self._count(arrival, 1)

    def remove(self, arrival: Arrival) -> None:
        del self._all[arrival]
        self._like(arrival).remove(arrival)
        self._count(arrival, -1)

    def clear(self) -> None:
        for arrival in list(self._all):
            self.remove(arrival)

    def about(self, ues: Iterable[str], messages: Iterable[Message] = ()) -> Iterator[Arrival]:
        """Those about these UEs or about none, the oldest first. With `messages`, only such."""
        wanted = set(messages)
        queues = [
            waiting
            for ue in {None, *ues}
            for message, waiting in self._by_ue.get(ue, {}).items()
            if waiting and (message in wanted or not wanted)
        ]
        return heapq.merge(*queues, key=attrgetter("time"))

    def _like(self, arrival: Arrival) -> list[Arrival]:
        ue = arrival.connection.name if arrival.connection else None
        return self._by_ue[ue].setdefault(arrival.message, [])

    def _count(self, arrival: Arrival, change: int) -> None:
        self.counts[arrival.message.name] += change
        self._bytes += change * (len(arrival.event["hex"]) // 2)
