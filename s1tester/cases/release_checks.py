"""Holds the `release` of each case and rule against what dates it."""

import re
from collections.abc import Iterator

from s1tester.cases.model import Case
from s1tester.cases.releases import needed_release
from s1tester.cases.requirements import Rule, Table
from s1tester.codec import Protocol
from s1tester.codec.releases import FROM_THE_START, Origin, origins
from s1tester.errors import Problem
from s1tester.text import suggestion

ESTIMATE = "estimate"
_VERSION = re.compile(r"V([0-9]{1,2})\.[0-9]+\.[0-9]+")


def lint_releases(
    cases: list[Case], tables: list[Table], protocols: dict[str, Protocol]
) -> list[Problem]:
    needs = {case.id: needed_release(case, protocols) for case in cases}
    oldest_row: dict[str, Origin] = {}
    for case in cases:
        oldest_row[case.base_id] = min(needs[case.id], oldest_row.get(case.base_id, needs[case.id]))
    found: list[Problem] = []
    newest_rule: dict[str, int] = {}
    for table in tables:
        for rule, line in table.rules:
            # With only some of its cases at hand, what dates a rule is not known.
            known = all(name in oldest_row for name in rule.cases)
            need = min((oldest_row[name] for name in rule.cases if known), default=FROM_THE_START)
            found += (Problem(str(table.file), line, c, rule.id) for c in _of_rule(rule, need))
            for name in rule.cases:
                newest_rule[name] = max(rule.release, newest_rule.get(name, rule.release))
    for case in cases:
        causes = _of_case(case, needs[case.id], newest_rule.get(case.base_id))
        found += (Problem(case.file, case.line, cause, case.id) for cause in causes)
    return found


def _of_case(case: Case, need: Origin, of_rules: int | None) -> Iterator[str]:
    release = case.requires.release
    if release < need.earliest:
        yield f"{need}: add 'requires: {{release: {need.earliest}}}'"
    elif need.place and of_rules and release > max(need.latest, of_rules):
        yield f"it requires Release {release}, but its rule is older and {need}"


def _of_rule(rule: Rule, need: Origin) -> Iterator[str]:
    """`need` is that of the least demanding of its cases."""
    said = f"it says Release {rule.release}, but"
    if rule.dated_by is None:
        if need.place and not need.earliest <= rule.release <= need.latest:
            yield f"{said} {need}; if something else dates the rule, name that in 'dated-by'"
    elif version := _VERSION.fullmatch(rule.dated_by):
        if int(version[1]) != rule.release:
            yield f"{said} is dated by {rule.dated_by}"
    elif rule.dated_by != ESTIMATE:
        places = origins("s1ap") | {f"X2 {place}": each for place, each in origins("x2ap").items()}
        origin = places.get(rule.dated_by)
        if origin is None:
            hint = suggestion(rule.dated_by, places)
            yield f"'{rule.dated_by}' is no version and no place that came after Release 8{hint}"
        elif not origin.earliest <= rule.release <= origin.latest:
            yield f"{said} {origin}"
