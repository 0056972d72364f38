"""What the checks of a stimulus are given, and what they report."""

from dataclasses import dataclass, field
from typing import NamedTuple

from s1tester.cases.violations import VIOLATIONS
from s1tester.checks.breach import Path
from s1tester.codec.roles import UeIds
from s1tester.profile.model import Cell


@dataclass(frozen=True)
class Situation:
    """What the MME knows beside the message. A check that needs an unknown part is not made."""

    cell: Cell | None = None  # in which the case runs
    ids: UeIds = field(default=UeIds(None, None))  # of the UE's S1 connection


class Violation(NamedTuple):
    name: str  # in VIOLATIONS
    detail: str
    path: Path  # the value that makes it so: whoever set that is the author of the violation
    by_case: bool = False  # else by the tester's defaults

    def __str__(self) -> str:
        return f"{self.detail} ({VIOLATIONS[self.name][0]})"
