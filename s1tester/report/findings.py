"""The defects, other nodes' faults and the cases without a verdict, as the page lists them."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from s1tester.report.entries import Entry
from s1tester.report.trace import Trace
from s1tester.results.conclusion import waiver_of
from s1tester.results.defects import findings_of, is_the_enbs
from s1tester.results.model import CaseResult, Defect, Event, Finding, Results, Waiver
from s1tester.results.waiver_rules import base_id


class Located(NamedTuple):
    finding: Finding
    entry: Entry | None  # None for what was seen outside the cases
    anchor: str  # of the message if there is one, else of the case
    frame: int | None


class ShownDefect(NamedTuple):
    defect: Defect
    heading: str  # of its part of the list
    waiver: Waiver | None
    example: Located
    symptoms: dict[str, list[Located]]  # the other findings by their summary, once a case
    is_judged: bool  # by some case, or as a failure of the whole run

    @property
    def shown(self) -> str:
        return "waived" if self.waiver else self.defect["severity"]


class Findings:
    def __init__(self, results: Results, entries: list[Entry], trace: Trace) -> None:
        self._results, self._entries, self._trace = results, entries, trace
        self._entry_of = {id(entry.case): entry for entry in entries}
        # An audit sums a rule up in one case, and repeats its findings in rows with the evidence.
        rows = (entry.case["id"] for entry in entries if results["run"]["kind"] == "audit")
        self._summing_up = {base_id(row) for row in rows if "/" in row}

    def defects(self) -> Iterator[ShownDefect]:
        for defect in self._results["defects"]:
            found = findings_of(defect, self._results)
            example, *others = (
                self._locate(finding, case, defect)
                for number, (case, finding) in enumerate(found)
                if not (number and case and case["id"] in self._summing_up)
            )
            symptoms: dict[str, dict[str, Located]] = defaultdict(dict)
            for each in others:
                name = each.entry.name if each.entry else each.anchor
                symptoms[each.finding["summary"]].setdefault(name, each)
            yield ShownDefect(
                defect,
                _heading(defect),
                waiver_of(defect, self._results),
                example,
                {summary: list(places.values()) for summary, places in symptoms.items()},
                found[0][0] is not None or defect["severity"] == "fail",
            )

    def of_others(self) -> list[Located]:
        """The faults of an MME, a neighbour or another eNB of the lab."""
        judged = (case for case in self._results["cases"] if case["verdict"] in ("fail", "warn"))
        found = [(finding, case) for case in judged for finding in case["findings"]]
        observed = [(finding, None) for finding in self._results["run"]["observations"]]
        return [self._locate(*each) for each in (*found, *observed) if not is_the_enbs(each[0])]

    def _locate(
        self, finding: Finding, case: CaseResult | None, defect: Defect | None = None
    ) -> Located:
        if case:
            return self._in(finding, self._entry_of[id(case)], case["events"])
        # An audit keeps the evidence of a peer's fault in a case that has no verdict.
        for entry in self._entries if "frame" in finding else ():
            for shown in entry.case["findings"]:
                if {**finding, "event": shown.get("event")} == shown:
                    return self._in(shown, entry, entry.case["events"])
        alone = defect["cases"][:1] if defect and defect["findings"][0][0] is None else []
        names = [] if "event" in finding else [finding.get("during"), *alone]
        if during := next((e for n in names for e in self._entries if e.case["id"] == n), None):
            return self._in(finding, during, [])
        return self._in(finding, None, self._results["run"]["events"])

    def _in(self, finding: Finding, entry: Entry | None, events: list[Event]) -> Located:
        anchor, frame = entry.anchor if entry else "", finding.get("frame")
        number = finding.get("event", -1)
        if 0 <= number < len(events) and (event := events[number])["kind"] == "message":
            anchor, frame = f"{anchor or 'outside'}:{number}", frame or self._trace.frame(event)
        return Located(finding, entry, anchor, frame)


def _heading(defect: Defect) -> str:
    if defect["severity"] != "fail":
        return "Warnings"
    return (
        "Crashes" if defect["crash"] else "Core procedures" if defect["core"] else "Other failures"
    )


def printed_cases(defects: list[ShownDefect]) -> set[str]:
    """The anchors of the cases whose evidence goes on paper: the example of each failure."""
    failing = (each for each in defects if each.defect["severity"] == "fail")
    return {each.example.entry.anchor for each in failing if each.example.entry}


def unjudged(entries: list[Entry]) -> list[tuple[str, str, list[Entry]]]:
    """The cases that say nothing about the eNB: verdict, reason, and the cases that share them."""
    order = ("error", "inconclusive", "skipped")
    by_reason = defaultdict(list)
    for entry in entries:
        if entry.shown in order:
            by_reason[entry.shown, entry.case["reason"]].append(entry)
    rows = [(verdict, reason, shared) for (verdict, reason), shared in by_reason.items()]
    return sorted(rows, key=lambda row: (order.index(row[0]), -len(row[2])))
