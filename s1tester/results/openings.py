"""Which entries of the profile would let the most skipped cases run."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from s1tester.results.model import Results

_LACKS = re.compile(r"The profile lacks (.+?)\.(?= The profile lacks |$)")


class Opening(NamedTuple):
    entries: list[str]  # in the words of the cases' reasons
    cases: int  # that would run with these and the entries of the openings before it


def openings(results: Results) -> Iterator[Opening]:
    """The most cases for each entry first. Entries that help only together stand together."""
    skipped = {c["id"]: c["reason"] for c in results["cases"] if c["verdict"] == "skipped"}
    wanting = Counter(frozenset(_LACKS.findall(reason)) for reason in skipped.values())
    del wanting[frozenset()]
    while wanting:
        opened = {
            added: sum(n for each, n in wanting.items() if each <= added) for added in wanting
        }
        best = min(opened, key=lambda added: (-opened[added] / len(added), sorted(added)))
        yield Opening(sorted(best), opened[best])
        left = Counter[frozenset[str]]()
        for each, number in wanting.items():
            if each - best:
                left[each - best] += number
        wanting = left
