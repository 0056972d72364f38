"""The rule that each fault of the simulator breaks, by its id in the requirements tables."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from s1tester.resources import TESTCASES
from s1tester.results.model import Requirement
from s1tester.results.waiver_rules import base_id
from s1tester.rules.catalogue import AUDIT_PREFIX, Catalogue
from s1tester.rules.tables import shipped_requirements
from s1tester.sim import SWITCHES
from s1tester.sim.switches import Switch, names_of


class FaultRow(NamedTuple):
    """Of faults.txt."""

    fault: str
    rule: str  # or, in lower case, why no trace shows the fault
    cases: list[str]


def _lines(name: str) -> Iterator[list[str]]:
    lines = (TESTCASES / name).read_text("utf-8").splitlines()
    return (line.split() for line in lines if line and not line.startswith("#"))


def fault_table() -> list[FaultRow]:
    return [FaultRow(fault, rule, cases) for fault, rule, *cases in _lines("faults.txt")]


def known_pairs() -> set[tuple[str, str]]:
    """Each a fault and a case that has caught it in the self-test."""
    return {(fault, case) for fault, case in _lines("selftest-pairs.txt")}


def rules_of_faults() -> dict[str, str]:
    """That by which an audit finds the fault; or else the fittest of those that list a case which
    catches it; or else the fittest of the section that the fault cites.
    """
    rows = shipped_requirements()
    ids = {row["id"]: row["id"] for row in rows}
    for rule in Catalogue(rows).rules.values():
        ids[rule.case.removeprefix(AUDIT_PREFIX)] = rule.row["id"]
    found = {each.fault: ids[each.rule] for each in fault_table() if each.rule in ids}
    catching: dict[str, set[str]] = defaultdict(set)
    for fault, case in known_pairs():
        catching[fault].add(base_id(case))
    for name in {*names_of("fault")} - found.keys():
        switch = SWITCHES[name]
        listing = [row for row in rows if catching[name].intersection(row["cases"])]
        if fitting := listing or [
            row for row in rows if f"{_clause(switch)}.".startswith(f"{row['clause']}.")
        ]:
            found[name] = max(fitting, key=partial(_fit, switch))["id"]
    return found


def _clause(fault: Switch) -> str:
    return fault.description.rpartition("(")[2].removesuffix(")")


def _fit(fault: Switch, row: Requirement) -> tuple[bool, int]:
    """By the clause that both cite, and then by the words that they share."""
    ours, theirs = _words(f"{fault.name} {fault.description}"), _words(f"{row['id']} {row['rule']}")
    return _clause(fault) == row["clause"], len(ours & theirs)


def _words(text: str) -> set[str]:
    return set(re.findall(r"[a-z0-9]{3,}", text.lower()))
