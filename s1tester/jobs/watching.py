"""The rules watch a live run, and each of the run's findings gets the id of its rule.

What only a watching rule sees becomes an observation, and changes no verdict.
"""

import logging
import re
from bisect import bisect_left
from collections import defaultdict
from typing import NamedTuple

from s1tester.cases.model import Message
from s1tester.monitor.tally import Violation
from s1tester.profile.vocabulary import DUT
from s1tester.results.model import CaseResult, Finding, Requirement, Results
from s1tester.results.waiver_rules import base_id
from s1tester.rules.catalogue import Catalogue
from s1tester.rules.tables import shipped_requirements
from s1tester.runner.expecting import KEEPS_THE_REQUIREMENT
from s1tester.runner.session import Session

_MOST_OF_ONE_CASE = 50  # breaches that differ
# The runner sums these up over all messages, under a summary of its own.
_SUMMED_UP = {"ppid", "stream"}
# The runner notes these of any case. A watching rule may say more exactly what is wrong.
_OF_A_CAUSE = "vague-cause", "unprovoked-error"

_log = logging.getLogger(__name__)


class _Breach(NamedTuple):
    finding: Finding
    times: set[float]  # of the messages that show it
    is_absence: bool  # no message shows it: the eNB has not sent one, or GTP-U is at fault


class Watcher:
    def __init__(self, session: Session, results: Results) -> None:
        self._session, self._results = session, results
        self._catalogue = Catalogue(shipped_requirements())
        self._cases: list[CaseResult] = []
        self._last_messages: list[int] = []  # the number of each case's last message
        self._breaches: dict[int, list[_Breach]] = defaultdict(list)  # by index into the cases
        self._told: set[tuple[str, str, str | None]] = set()
        self._listing: dict[str, list[Requirement]] = defaultdict(list)  # by case
        for row in results["requirements"]:
            for case in row["cases"]:
                self._listing[case].append(row)
        session.feed.monitor.shared.tallies.on_violation = self._note
        session.feed.monitor.shared.on_failed_check = self._note_failed_check

    def case_ended(self, case: CaseResult) -> None:
        """Names its rules as far as that is known. A missing answer may be decided only later."""
        self._last_messages.append(self._session.feed.count)
        self._cases.append(case)
        self._name_rules(case, self._breaches.get(len(self._cases) - 1, []))

    def finish(self) -> None:
        self._session.end_run()
        unreported = []
        for index, breaches in sorted(self._breaches.items()):
            case = self._cases[index] if index < len(self._cases) else None
            named = self._name_rules(case, breaches) if case else set()
            unreported += [
                (each, case)
                for each in breaches
                if each.finding["rule"] not in named or "enb" in each.finding
            ]
        self._observe(unreported)
        self._add_rows()

    def _note_failed_check(self, error: Exception) -> None:
        """A defect of a rule must not cost the verdicts of the cases."""
        _log.debug("A watching rule failed", exc_info=error)
        self._session.tell(f"A rule has stopped watching some messages: {error!r}.")

    def _note(self, violation: Violation) -> None:
        at, finding = violation.at, self._catalogue.finding(violation)
        if violation.offender.address != DUT:
            finding["enb"] = violation.offender.address
        elif violation.is_absence and Message(at.protocol, at.name) in self._session.unanswered:
            self._told.add(_key(finding))  # a note says that the eNB seems to lack the procedure
        known = self._breaches[bisect_left(self._last_messages, at.frame)]
        if same := next((each for each in known if _key(each.finding) == _key(finding)), None):
            same.times.add(at.time)
        elif len(known) < _MOST_OF_ONE_CASE:
            known.append(_Breach(finding, {at.time}, violation.is_absence or violation.frame > 0))

    def _name_rules(self, case: CaseResult, breaches: list[_Breach]) -> set[str]:
        """Gives the rules that the case's findings then name."""
        breaches = [each for each in breaches if "enb" not in each.finding]
        for finding in case["findings"]:
            if finding["check"] == "case":
                finding["rule"] = self._rule_of(finding, case, breaches)
            elif finding["check"] in _OF_A_CAUSE and "event" in finding:
                time = case["events"][finding["event"]]["time"]
                same = (e.finding for e in breaches if time in e.times and not e.is_absence)
                same = (each for each in same if _cause_in(each) == _cause_in(finding))
                finding["rule"] = next(same, finding)["rule"]
        return {finding["rule"] for finding in case["findings"]}

    def _rule_of(self, finding: Finding, case: CaseResult, breaches: list[_Breach]) -> str:
        """A rule that lists the case, unless a watching rule gives the same breach another id."""
        listing = self._listing.get(base_id(case["id"]), [])
        listed = {row["id"] for row in listing}
        time = case["events"][finding["event"]]["time"] if "event" in finding else None

        def is_the_same(breach: _Breach) -> bool:
            if time is None:
                # A step that concludes in its own words need not be about a missing message.
                return breach.is_absence and finding["expected"] != KEEPS_THE_REQUIREMENT
            if breach.finding["check"] != "answer":  # of syntax: a message may have several faults
                if breach.finding["check"] in _SUMMED_UP and "stream" not in finding["expected"]:
                    return False
                return time in breach.times and breach.finding["path"][:1] == finding["path"][:1]
            return time in breach.times and not breach.is_absence

        fitting = [
            (each.finding["rule"] not in listed, not is_the_same(each), each.finding["severity"], n)
            for n, each in enumerate(breaches)
            if each.finding["rule"] in listed or is_the_same(each)
        ]
        if fitting:
            return breaches[min(fitting)[-1]].finding["rule"]

        def misfit(row: Requirement) -> tuple[bool, bool]:
            too_weak = finding["severity"] == "fail" and row["strength"] != "shall"
            return too_weak, row["clause"] != case["clause"]

        return min(listing, key=misfit)["id"] if listing else ""

    def _observe(self, unreported: list[tuple[_Breach, CaseResult | None]]) -> None:
        """Each breach once, and none that a case or a standing check has reported anywhere."""
        observations = self._results["run"]["observations"]
        found = [*observations, *(f for case in self._results["cases"] for f in case["findings"])]
        summaries = {(each["summary"], each.get("enb")) for each in found}
        summed_up = _SUMMED_UP & {each["check"] for each in found}
        left = {id(breach) for breach, _ in unreported}
        every = (breach for breaches in self._breaches.values() for breach in breaches)
        known = self._told | {_key(breach.finding) for breach in every if id(breach) not in left}
        for (finding, *_), case in unreported:
            reported = (finding["summary"], finding.get("enb")) in summaries or finding[
                "check"
            ] in summed_up
            # A vague cause is lawful, so only a case that is about causes warns of it.
            vague = finding["severity"] == "warn" and finding["actual"].endswith("/unspecified")
            if not (reported or vague or _key(finding) in known):
                known.add(_key(finding))
                if case:
                    finding["during"] = case["id"]
                    finding["actual"] += f" (first seen in {case['id']})"
                observations.append(finding)

    def _add_rows(self) -> None:
        """The results hold the row of each rule that a finding names."""
        results = self._results
        found = [*results["run"]["observations"], *(f for c in self._cases for f in c["findings"])]
        named = {each.get("rule") for each in found} - {e["id"] for e in results["requirements"]}
        results["requirements"] += [row for row in shipped_requirements() if row["id"] in named]


def _cause_in(finding: Finding) -> list[str]:
    return re.findall(r"\w+/[\w-]+", finding["actual"])


def _key(finding: Finding) -> tuple[str, str, str | None]:
    return finding["rule"], finding["summary"], finding.get("enb")
