"""Findings gathered by their cause, so that one defect reads as one however many cases meet it."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from s1tester.report.entries import Entry
from s1tester.report.trace import Trace
from s1tester.results.model import Event, Finding, Run
from s1tester.results.waiver_rules import base_id

_ORDER = ("fail", "waived", "warn", "observed")


class Sighting(NamedTuple):
    finding: Finding
    entry: Entry | None  # None for what was seen outside the cases
    anchor: str  # of the message if there is one, else of the case
    frame: int | None


class Cause(NamedTuple):
    kind: str  # one of _ORDER
    summary: str
    party: str
    rules: list[list[Sighting]]  # a list for each requirement that it breaks
    cases: int


def causes(entries: list[Entry], run: Run, trace: Trace) -> list[Cause]:
    """Failures first, and among them the most widespread."""
    found: dict[tuple[str, str, str], dict[object, list[Sighting]]]
    found = defaultdict(lambda: defaultdict(list))
    for kind, sighting in _sightings(entries, run, trace):
        finding = sighting.finding
        rule = finding["clause"], finding["requirement"], finding["expected"]
        found[kind, finding["summary"], finding.get("party", "enb")][rule].append(sighting)
    gathered = []
    for (kind, summary, party), by_rule in found.items():
        rules = [_once_a_case(sightings) for sightings in by_rule.values()]
        cases = {s.entry.case["id"] for sightings in rules for s in sightings if s.entry}
        cases = set() if kind == "observed" else cases
        gathered.append(Cause(kind, summary, party, rules, len(cases)))
    return sorted(gathered, key=lambda cause: (_ORDER.index(cause.kind), -cause.cases))


def printed_cases(found: list[Cause]) -> set[str]:
    """The anchors of the cases whose evidence goes on paper: the first for each failure."""
    firsts = (cause.rules[0][0].entry for cause in found if cause.kind in ("fail", "waived"))
    return {entry.anchor for entry in firsts if entry}


def unjudged(entries: list[Entry]) -> list[tuple[str, str, list[Entry]]]:
    """The cases that say nothing about the eNB: verdict, reason, and the cases that share them."""
    order = ("error", "inconclusive", "skipped")
    by_reason = defaultdict(list)
    for entry in entries:
        if entry.shown in order:
            by_reason[entry.shown, entry.case["reason"]].append(entry)
    rows = [(verdict, reason, shared) for (verdict, reason), shared in by_reason.items()]
    return sorted(rows, key=lambda row: (order.index(row[0]), -len(row[2])))


def _sightings(entries: list[Entry], run: Run, trace: Trace) -> Iterator[tuple[str, Sighting]]:
    # An audit sums a rule up in one case, and repeats its findings in rows that have the evidence.
    rows = (entry.case["id"] for entry in entries if run["kind"] == "audit")
    summaries = {base_id(row) for row in rows if "/" in row}
    for entry in entries:
        case = entry.case
        if case["verdict"] not in ("fail", "warn") or case["id"] in summaries:
            continue
        findings = case["findings"] or [_from_reason(entry)]
        # With --strict a case fails on its warnings alone.
        has_failure = any(finding["severity"] == "fail" for finding in findings)
        for finding in findings:
            kind = "warn" if has_failure and finding["severity"] == "warn" else entry.shown
            yield kind, _sighting(finding, entry, case["events"], trace)
    for finding in run["observations"]:
        yield (
            "fail" if finding.get("fails_run") else "observed",
            _observed(finding, entries, run, trace),
        )


def _observed(finding: Finding, entries: list[Entry], run: Run, trace: Trace) -> Sighting:
    """An audit keeps the evidence of a peer's fault in a case that has no verdict."""
    if during := next((e for e in entries if e.case["id"] == finding.get("during")), None):
        return _sighting(finding, during, [], trace)
    for entry in entries if "frame" in finding else ():
        for shown in entry.case["findings"]:
            if {**finding, "event": shown.get("event")} == shown:
                return _sighting(shown, entry, entry.case["events"], trace)
    return _sighting(finding, None, run["events"], trace)


def _sighting(finding: Finding, entry: Entry | None, events: list[Event], trace: Trace) -> Sighting:
    anchor, frame = entry.anchor if entry else "", finding.get("frame")
    number = finding.get("event", -1)
    if 0 <= number < len(events) and (event := events[number])["kind"] == "message":
        anchor, frame = f"{anchor or 'outside'}:{number}", frame or trace.frame(event)
    return Sighting(finding, entry, anchor, frame)


def _once_a_case(sightings: list[Sighting]) -> list[Sighting]:
    first: dict[str, Sighting] = {}
    for sighting in sightings:
        first.setdefault((sighting.entry or sighting).anchor, sighting)
    return list(first.values())


def _from_reason(entry: Entry) -> Finding:
    case = entry.case
    return {
        "severity": "warn" if case["verdict"] == "warn" else "fail",
        "check": "case",
        "clause": case["clause"],
        "requirement": case["requirement"],
        "summary": case["reason"] or case["title"],
        "expected": "",
        "actual": "",
    }
