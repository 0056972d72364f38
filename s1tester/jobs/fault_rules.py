"""The rule that each fault of the simulator breaks, by its id in the requirements tables."""

from collections.abc import Iterator
from typing import NamedTuple

from s1tester.resources import TESTCASES


class FaultRow(NamedTuple):
    """Of faults.txt."""

    fault: str
    rule: str
    cases: list[str]  # in whose trace an audit finds it


def _lines(name: str) -> Iterator[list[str]]:
    lines = (TESTCASES / name).read_text("utf-8").splitlines()
    return (line.split() for line in lines if line and not line.startswith("#"))


def fault_table() -> list[FaultRow]:
    """A word in lower case stands in place of the cases, and says why no trace shows the fault."""
    return [
        FaultRow(fault, rule, [] if rest[0].islower() else rest)
        for fault, rule, *rest in _lines("faults.txt")
    ]


def known_pairs() -> set[tuple[str, str]]:
    """Each a fault and a case that has caught it in the self-test."""
    return {(fault, case) for fault, case in _lines("selftest-pairs.txt")}
