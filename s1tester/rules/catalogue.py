"""The declared rules with their rows in the requirements tables, and their ids in an audit."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from s1tester.checks.breach import CHECKS, table_id
from s1tester.errors import InputError
from s1tester.monitor.state import RuleId
from s1tester.monitor.tally import Violation
from s1tester.results.model import Finding, Requirement
from s1tester.rules.declaring import DECLARED, load_rules

AUDIT_PREFIX = "AUD-"


class Rule(NamedTuple):
    id: RuleId
    case: str  # the id of its case in an audit
    title: str
    group: str
    provable: bool  # traffic can show that it is kept
    row: Requirement


def _aliases() -> Iterator[tuple[str, tuple[str, str, str]]]:
    group = ""
    for line in Path(__file__).with_name("aliases.txt").read_text(encoding="utf-8").splitlines():
        if line.startswith("["):
            group = line.strip("[]")
        elif line and not line.startswith("#"):
            alias, rule, title = line.split(maxsplit=2)
            yield rule, (alias, title, group)


class Catalogue:
    def __init__(self, requirements: list[Requirement]) -> None:
        """Raises InputError if a check is declared under an id that no table has."""
        load_rules()
        self._rows = {each["id"]: each for each in requirements}
        used = {*map(table_id, [*DECLARED, *(check.rule for check in CHECKS.values())])}
        if unknown := sorted(used - self._rows.keys()):
            raise InputError(f"no requirements table has {', '.join(unknown)}, which is checked")
        aliases = dict(_aliases())
        self.rules: dict[RuleId, Rule] = {}
        for rule in dict.fromkeys([*map(RuleId, aliases), *DECLARED]):
            row, declared = self._rows[table_id(rule)], DECLARED[rule]
            name, title, group = aliases.get(rule) or (
                rule.replace("/", "-"),
                row["rule"],
                declared.group,
            )
            self.rules[rule] = Rule(rule, AUDIT_PREFIX + name, title, group, declared.provable, row)

    def linked(self) -> list[Requirement]:
        """The rows that an audit tests, each with the audit's cases in place of its own."""
        cases: dict[str, list[str]] = {}
        for rule in self.rules.values():
            cases.setdefault(rule.row["id"], []).append(rule.case)
        return [{**row, "cases": cases[name]} for name, row in self._rows.items() if name in cases]

    def finding(self, violation: Violation) -> Finding:
        breach = violation.breach
        row = self._rows[breach.rule] if breach.rule else self.rules[violation.rule].row
        finding = breach.finding()
        # A standing check has finer words for its part of a rule.
        if table_id(CHECKS[breach.check].rule) != row["id"] or breach.check == "bearers":
            finding["clause"], finding["requirement"] = row["clause"], row["rule"]
        finding["rule"] = row["id"]
        if row["strength"] != "shall":
            finding["severity"] = "warn"
        return finding
