"""Draws examples from a Hypothesis strategy, so that a seed gives the same ones everywhere.

Hypothesis's own source of choices favours small examples, repeats parts of earlier ones, and mixes
in the constants of whichever modules are imported. An exchange is too slow to be spent on a near
repeat, so the choices come evenly from a seeded generator, by a backend of our own.
"""

import random
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeVar

from hypothesis import HealthCheck, Phase, Verbosity, given, settings
from hypothesis import strategies as st
from hypothesis.internal.conjecture.providers import AVAILABLE_PROVIDERS, PrimitiveProvider

T = TypeVar("T")

_BACKEND = "s1tester"
_BATCH = 25  # examples; between two batches the runner hears the eNB again
_PER_MILLE = 1000
_BLOCK_OCTETS = 64
_BLOCK = st.binary(min_size=_BLOCK_OCTETS, max_size=_BLOCK_OCTETS)
_SPARE_BITS = 32  # so that the rest of a division favours no value


class _EvenChoices(PrimitiveProvider):
    source = random.Random()

    def draw_boolean(self, p: float = 0.5) -> bool:
        return self.source.random() < p

    def draw_integer(self, min_value: Any = None, max_value: Any = None, **_: Any) -> int:
        return self.source.randint(min_value, max_value)

    def draw_bytes(self, min_size: int = 0, max_size: int = 0) -> bytes:
        return self.source.randbytes(self.source.randint(min_size, max_size))

    def draw_float(self, **_: Any) -> float:
        raise TypeError("S1AP has no real numbers")

    def draw_string(self, *_: Any, **__: Any) -> str:
        raise TypeError("text is drawn from lists of words")


AVAILABLE_PROVIDERS[_BACKEND] = _EvenChoices


def examples(strategy: st.SearchStrategy[T], seed: int) -> Iterator[T]:
    """Without end."""
    source = random.Random(str(seed))  # as text, since Random takes -1 for 1
    batch: list[T] = []

    @settings(
        backend=_BACKEND,
        max_examples=_BATCH + 1,
        phases=[Phase.generate],
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    @given(strategy)
    def collect(example: T) -> None:
        batch.append(example)

    while True:
        _EvenChoices.source = source
        collect()
        yield from batch[1:]  # Hypothesis always begins with the least example
        batch.clear()


class Draw:
    """The `draw` of a composite strategy, with odds.

    An exchange takes hundreds of choices and a draw is slow, so one draw serves for many.
    """

    def __init__(self, draw: st.DrawFn) -> None:
        self._draw = draw
        self._digits, self._range = 0, 1  # what is left of the draws, and how large it may be

    def chance(self, probability: float) -> bool:
        return probability > 0 and self.number(0, _PER_MILLE - 1) >= _PER_MILLE * (1 - probability)

    def number(self, least: int, most: int) -> int:
        count = most - least + 1
        while self._range < count << _SPARE_BITS:
            self._digits = self._digits << 8 * _BLOCK_OCTETS | int.from_bytes(self._draw(_BLOCK))
            self._range <<= 8 * _BLOCK_OCTETS
        self._digits, chosen = divmod(self._digits, count)
        self._range //= count
        return least + chosen

    def boundary(self, least: int, most: int) -> int:
        """Mostly at an end of the range, or where the encoding takes another octet."""
        steps = (2**bits - less for bits in (7, 8, 16, 24, 31, 32) for less in (0, 1))
        edges = [least, most, least, most, *(each for each in steps if least < each < most)]
        return self.one_of(edges) if self.chance(0.6) else self.number(least, most)

    def one_of(self, choices: Sequence[T]) -> T:
        return choices[self.number(0, len(choices) - 1)]

    def weighted(self, weights: Mapping[T, int]) -> T:
        left = self.number(0, sum(weights.values()) - 1)
        for choice, weight in weights.items():
            if (left := left - weight) < 0:
                return choice
        raise AssertionError

    def shuffled(self, items: Sequence[T]) -> list[T]:
        left = list(items)
        return [left.pop(self.number(0, len(left) - 1)) for _ in items]

    def some(self, items: Sequence[T], probability: float = 0.5) -> list[T]:
        """Each with that probability."""
        return [item for item in items if self.chance(probability)]

    def octets(self, count: int) -> str:
        return self.number(0, 256**count - 1).to_bytes(count).hex()
