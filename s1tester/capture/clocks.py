"""Finds how far apart the clocks are by which the two directions of an association were recorded.

No answer comes before its request. So each pair of them bounds the offset between the clocks, and
an offset is applied only if some pair needs it and every pair allows it.

Messages are paired by their first octets, since decoding each one twice would take too long.
"""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from math import inf

from s1tester.codec import Protocol

_DRIFT = 1e-4  # seconds a second, by which two clocks may part
_PERIOD = 10.0  # seconds, for which the offset is taken as steady
_MOST_WAITING = 40_000  # UEs and procedures, of all associations
_MOST_ALIKE = 64
_LEAST_MARGIN, _MOST_MARGIN = 0.001, 0.1  # seconds between a request and its answer, afterwards
_MOST_ERROR = 0.005  # seconds; more would leave all of a busy association undecided
_MME_ID, _ENB_ID, _OLD_X2_ID, _BOTH_IDS = 0, 8, 10, 99
_CONTEXT_SETUP, _DOWNLINK_NAS, _INITIAL_UE = 9, 11, 12


class Offset:
    """What must be added to the times of side 1, on all associations between two hosts."""

    def __init__(self) -> None:
        self.two_taps = False
        self.error = 0.0  # seconds by which the offset may be wrong, once one is applied
        self._swapped = 0  # answers before their requests
        # By period, the least and the greatest. The second holds only the pairs that are sure.
        self._bounds: tuple[dict[int, list[float]], ...] = {}, {}
        self._periods: list[int] = []
        self._offsets: list[float] = []

    def bound(self, asker: int, asked: float, answered: float, sure: bool) -> None:
        period = int((asked if asker else answered) // _PERIOD)
        self._swapped += sure and answered < asked
        for bounds in self._bounds[: 1 + sure]:
            both = bounds.get(period) or bounds.setdefault(period, [-inf, inf])
            if asker:
                both[1] = min(both[1], answered - asked)
            else:
                both[0] = max(both[0], asked - answered)

    def settle(self) -> float:
        """The greatest offset, or 0 if none is needed or none fits."""
        for bounds in self._bounds:
            if all(least <= 0 <= most for least, most in bounds.values()):
                break
            periods = sorted(bounds)
            least = _with_drift(periods, [bounds[each][0] for each in periods])
            most = [-v for v in _with_drift(periods, [-bounds[each][1] for each in periods])]
            # One pair alone may be an answer to a request before the capture, and a new request.
            credible = self.two_taps or self._swapped > 1 or (least[0] > -inf and most[0] < inf)
            if credible and all(a <= b for a, b in zip(least, most, strict=True)):
                self._periods, self._offsets = periods, list(map(_between, least, most))
                self.error = min(*map(_margin, least, most), _MOST_ERROR)
                return max(map(abs, self._offsets))
        return 0.0

    def at(self, time: float) -> float:
        """It changes gradually, so that the side's own packets keep their order."""
        if not self._offsets:
            return 0.0
        index = max(bisect_right(self._periods, time // _PERIOD) - 1, 0)
        here, following = self._offsets[index], self._offsets[index + 1 : index + 2]
        if not following:
            return here
        change, left = following[0] - here, self._periods[index + 1] * _PERIOD - time
        return here + change * max(1 - left / (2 * abs(change) + _LEAST_MARGIN), 0)


def _with_drift(periods: list[int], least: list[float]) -> list[float]:
    """A bound holds in other periods too, less what the clocks can drift meanwhile."""
    forth = list(zip(range(len(periods)), range(1, len(periods)), strict=False))
    for known, other in (*forth, *((b, a) for a, b in reversed(forth))):
        drift = _DRIFT * _PERIOD * abs(periods[known] - periods[other])
        least[other] = max(least[other], least[known] - drift)
    return least


def _between(least: float, most: float) -> float:
    if least <= 0 <= most:
        return 0.0
    return least + _margin(least, most) if least > 0 else most - _margin(least, most)


def _margin(least: float, most: float) -> float:
    return _LEAST_MARGIN if most - least == inf else min((most - least) / 2, _MOST_MARGIN)


def paired_codes(protocol: Protocol) -> frozenset[int]:
    with_outcomes = {code for code, each in protocol.procedures.items() if each.outcomes}
    return frozenset(
        with_outcomes | ({_DOWNLINK_NAS, _INITIAL_UE} if protocol.name == "s1ap" else set())
    )


@dataclass(eq=False)
class Association:
    offset: Offset


_Key = tuple[Association, int, int, bytes]  # with the asking side, the procedure and the UE


class Pairs:
    """The times of requests and of their answers, in whatever order and however often they come."""

    def __init__(self) -> None:
        self._times: dict[_Key, tuple[dict[object, float], dict[object, float]]] = {}

    def note(
        self, association: Association, side: int, on_s1: bool, start: bytes, tsn: int, time: float
    ) -> None:
        """`start` is the beginning of a PDU of one of the `paired_codes`, filled up with zeros."""
        is_answer, code, at = start[0] > 0, start[1], 7 if start[3] < 0x80 else 8
        ie, end = start[at + 1], at + 4 + start[at + 3]
        if ie in (_MME_ID, _OLD_X2_ID) or code == _INITIAL_UE:
            ue = start[at + 5 : end]
        elif ie == _BOTH_IDS:
            form = start[at + 4]
            ue = start[at + 5 : at + 6 + (form >> 4 if form & 0x40 else form >> 2) % 4]
        else:
            ue = b""
        if on_s1 and code in (_DOWNLINK_NAS, _CONTEXT_SETUP) and not is_answer:
            # The MME's first message under an id of its own answers the Initial UE Message.
            if end < 20 and start[end + 1] == _ENB_ID:
                enb_id = start[end + 5 : end + 4 + start[end + 3]]
                self._add((association, 1 - side, _INITIAL_UE, enb_id), True, ue, time)
            if code == _DOWNLINK_NAS:
                return
        self._add((association, side ^ is_answer, code, ue), is_answer, tsn or time, time)

    def _add(self, key: _Key, is_answer: bool, message: object, time: float) -> None:
        if (both := self._times.get(key)) is None:
            if len(self._times) >= _MOST_WAITING:
                self._conclude(list(islice(self._times, _MOST_WAITING // 2)))
            both = self._times[key] = {}, {}
        times = both[is_answer]
        if time < times.get(message, inf):
            times[message] = time
            if len(times) > _MOST_ALIKE:
                self._conclude([key])

    def end(self) -> None:
        self._conclude(list(self._times))

    def _conclude(self, keys: Iterable[_Key]) -> None:
        for key in keys:
            asked, answered = self._times.pop(key)
            if len(asked) == len(answered):  # else it is unclear which belong together
                for pair in zip(sorted(asked.values()), sorted(answered.values()), strict=True):
                    key[0].offset.bound(key[1], *pair, sure=len(asked) == 1)
