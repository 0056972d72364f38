"""What the times of a flow's packets say: rates, gaps, and counts over time."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import pairwise

from s1tester.gtpu.flow import Flow

MAX_BINS = 120


def offered_rate(flow: Flow) -> float:
    """In bits of IP packets a second."""
    times = flow.sent_at
    taken = times[-1] - times[0] + flow.interval if times else flow.interval
    return 8 * flow.size * len(times) / taken


def sustained_rate(flow: Flow) -> float:
    """Over the second half of the flow, by when a rate limiter has spent its first burst."""
    times = flow.arrived_at
    if not times:
        return 0.0
    sending = flow.sent_at[-1] - flow.sent_at[0] if flow.is_echo else times[-1] - times[0]
    # The ends lie between two packets, so that jitter does not move one across.
    half = max(1, round((sending / flow.interval + 1) / 2)) * flow.interval
    end = times[0] + sending + flow.interval / 2
    return 8 * flow.size * (bisect_right(times, end) - bisect_right(times, end - half)) / half


def longest_gap(flow: Flow, start: float = -math.inf, end: float = math.inf) -> float:
    """The longest time without an arrival, of those that overlap that span.

    If packets stop coming for good, the gap lasts until the last one was sent.
    """
    times = flow.arrived_at
    around = times[max(0, bisect_left(times, start) - 1) : bisect_right(times, end) + 1]
    gap = max((later - earlier for earlier, later in pairwise(around)), default=0.0)
    if flow.sent_at and (last := times[-1] if times else flow.sent_at[0]) <= end:
        return max(gap, flow.sent_at[-1] - last)
    return gap


def bin_width(flow: Flow, span: float) -> float:
    """A whole number of intervals, so that a steady flow gives bins of one height."""
    return flow.interval * max(1, math.ceil(span / flow.interval / (MAX_BINS - 1)))


def binned(times: Iterable[float], start: float, width: float, bins: int) -> list[int]:
    counts = [0] * bins
    for time in times:
        counts[min(bins - 1, max(0, int((time - start) / width)))] += 1
    return counts
