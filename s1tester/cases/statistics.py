"""How many of some attempts may come through, if each does so with a given chance."""

import math


def plausible_counts(attempts: int, percent: int, confidence: float) -> range:
    """The exact two-sided binomial region: a sound eNB falls outside it at most 1 - confidence."""
    chance = percent / 100
    if chance in (0, 1):
        return range(round(attempts * chance), round(attempts * chance) + 1)

    def probability(count: int) -> float:
        ways = (
            math.lgamma(attempts + 1) - math.lgamma(count + 1) - math.lgamma(attempts - count + 1)
        )
        return math.exp(ways + count * math.log(chance) + (attempts - count) * math.log(1 - chance))

    def first_kept(counts: range) -> int:
        tail = 0.0
        for count in counts:
            tail += probability(count)
            if tail > (1 - confidence / 100) / 2:
                break
        return count

    return range(first_kept(range(attempts + 1)), first_kept(range(attempts, -1, -1)) + 1)
