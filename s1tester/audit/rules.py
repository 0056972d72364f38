"""The rules that an audit applies, and where each gets its clause and wording."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from s1tester.checks.breach import CHECKS
from s1tester.results.model import Requirement

PREFIX = "AUD-"


class Rule(NamedTuple):
    id: str
    title: str
    group: str
    source: str  # a rule of the requirements tables, or a standing check
    provable: bool = True  # a capture can show that it is kept


# The tables have these only for single procedures.
_GENERAL = CHECKS | {
    "bad-response": ("10.3", "A response that lacks, repeats or misplaces an IE has failed."),
    "bearer-kept": ("8.2", "A bearer that is set up stays until it is reported as released."),
    "cell": ("9.2.1.38", "The identity of each of an eNB's cells begins with the eNB's id."),
    "declared-qci": ("8.2.1.2", "A bearer is reported as set up only if the eNB has its QCI."),
    "diagnostics": ("9.2.1.21", "Criticality Diagnostics name the message that had the error."),
    "falsely-constructed": (
        "10.3.6",
        "Misordered or repeated IEs get the procedure's failure message, with the fixed cause.",
    ),
    "nas-withheld": ("8.2.1.2", "The NAS PDU of a failed bearer or message is not passed on."),
    "true-cause": ("9.2.1.3", "A cause tells the reason for the event that it comes with."),
    "true-error": ("8.7.2.2", "An error is reported when the conditions of clause 10 hold."),
    "whole-tunnel": ("8.4.2.2", "A tunnel for forwarding is given by an address and a TEID."),
}


def _read_table() -> Iterator[Rule]:
    group = ""
    for line in Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").splitlines():
        if line.startswith("["):
            group = line.strip("[]")
        elif line and not line.startswith("#"):
            name, source, title = line.split(maxsplit=2)
            yield Rule(name.rstrip("*"), title, group, source, not name.endswith("*"))


RULES = list(_read_table())


def wording(rule: Rule, requirements: dict[str, Requirement]) -> tuple[str, str]:
    """The clause and the requirement."""
    if listed := requirements.get(rule.source):
        return listed["clause"], listed["rule"]
    return _GENERAL[rule.source]


def linked(requirements: list[Requirement]) -> list[Requirement]:
    """The rules of the tables that an audit tests, each with the audit's cases for its own."""
    cases: dict[str, list[str]] = {}
    for rule in RULES:
        cases.setdefault(rule.source, []).append(PREFIX + rule.id)
    return [{**each, "cases": cases[each["id"]]} for each in requirements if each["id"] in cases]
