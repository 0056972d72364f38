"""What a run shows of each rule in the requirements table."""

from collections import defaultdict
from typing import Literal, NamedTuple

from s1tester.results.model import CaseResult, Requirement, Results
from s1tester.results.waiver_rules import base_id

# The verdicts that say something about the eNB. No other is coverage.
JUDGED = frozenset({"pass", "warn", "fail"})

Standing = Literal["kept", "warned", "failed", "partly", "untested", "unobservable"]
STANDINGS: tuple[Standing, ...] = ("kept", "warned", "failed", "partly", "untested", "unobservable")


class RuleCoverage(NamedTuple):
    rule: Requirement
    standing: Standing
    results: dict[str, list[CaseResult]]  # for each of the rule's cases; empty if it did not run


def rule_coverage(results: Results) -> list[RuleCoverage]:
    by_id: dict[str, list[CaseResult]] = defaultdict(list)
    for case in results["cases"]:
        by_id[base_id(case["id"])].append(case)
    found: dict[str, set[str]] = defaultdict(set)  # the severities of the findings, by rule
    for findings in results["run"]["observations"], *(c["findings"] for c in results["cases"]):
        for finding in findings:
            found[finding.get("rule", "")].add(finding["severity"])
    coverage = []
    for rule in results["requirements"]:
        own = {case_id: by_id.get(case_id, []) for case_id in rule["cases"]}
        standing = _standing(rule, own)
        severities = found[rule["id"]]
        if rule.get("watched") and not own and severities:  # no case tells of it
            standing = "failed" if "fail" in severities else "warned"
        coverage.append(RuleCoverage(rule, standing, own))
    return coverage


def _standing(rule: Requirement, own: dict[str, list[CaseResult]]) -> Standing:
    verdicts = {case["verdict"] for cases in own.values() for case in cases}
    if "fail" in verdicts:
        return "failed"
    if not verdicts & JUDGED:
        return "unobservable" if rule.get("unobservable") and not own else "untested"
    if verdicts - JUDGED or not all(own.values()):
        return "partly"
    return "warned" if "warn" in verdicts else "kept"
