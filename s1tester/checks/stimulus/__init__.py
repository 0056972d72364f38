"""Holds a message of the tester to the standard: it must be right in all but the point under test.

The checks see the message as it is built, before any damage, which declares itself.
"""

from typing import Any

from s1tester.cases.model import Send
from s1tester.cases.patterns import MISSING
from s1tester.checks.stimulus.bearers import check_e_rabs
from s1tester.checks.stimulus.handover import check_handover
from s1tester.checks.stimulus.presence import check_presence
from s1tester.checks.stimulus.values import check_values
from s1tester.checks.stimulus.violation import Situation, Violation
from s1tester.codec import Pdu, Protocol

__all__ = ["Situation", "Violation", "undeclared_violations", "violations_in"]

# These come of naming an IE, even if its value is left to the defaults.
_WHATEVER_THE_VALUE = {
    "ie-wrongly-present",
    "csg-id-missing",
    "fallback-with-security",
    "srvcc-contradiction",
}


def undeclared_violations(
    protocol: Protocol, pdu: Pdu, step: Send, situation: Situation
) -> list[Violation]:
    """What is wrong with the message that was built for this step, beyond its `breaks`."""
    found = violations_in(protocol, pdu, step, situation)
    return [each for each in found if each.name not in step.breaks]


def violations_in(
    protocol: Protocol, pdu: Pdu, step: Send, situation: Situation
) -> list[Violation]:
    found = [
        *check_presence(protocol, pdu),
        *check_e_rabs(pdu, step),
        *check_values(pdu, situation),
        *check_handover(protocol, pdu),
    ]
    unsent = {*step.damage.omit, *step.damage.octets} if step.damage else set()
    return [
        each._replace(by_case=_is_written(step.ies, each))
        for each in found
        if unsent.isdisjoint(each.path[:1])
    ]


def _is_written(given: Any, violation: Violation) -> bool:
    """Whether the case gives that place, or gives what holds it as hex, a variable or absent."""
    path = violation.path
    if violation.name == "ie-missing" and path[-2:-1] == ("iE-Extensions",):
        path = path[:-2]  # a conditional extension is due because of the fields beside it
    for key in path:
        if isinstance(given, dict):
            if key not in given:
                return False
            given = given[key]
        elif isinstance(given, list) and isinstance(key, int) and key < len(given):
            given = given[key]
    return given is not MISSING or violation.name in _WHATEVER_THE_VALUE
