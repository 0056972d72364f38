"""The verdict of a case that names the rules to keep, and demands nothing of its own.

The rules are shown the setup of each interface and then this case's messages alone, so that the
verdict does not depend on the cases before it.
"""

from collections import Counter
from functools import cache

from s1tester.cases import model as m
from s1tester.checks.breach import CHECKS, table_id
from s1tester.checks.carriage import NON_UE_STREAM
from s1tester.codec import CodecError, Pdu
from s1tester.codec.roles import ERROR_INDICATION, SETUP_REQUESTS
from s1tester.errors import InputError, Problem
from s1tester.monitor.reading import RESETS
from s1tester.monitor.tally import Violation
from s1tester.results.model import MessageEvent
from s1tester.rules.catalogue import Catalogue
from s1tester.rules.judge import limits_for, monitor_for
from s1tester.rules.tables import shipped_requirements
from s1tester.runner.endings import NotReachedError
from s1tester.runner.feed import Feed
from s1tester.runner.running_case import RunningCase
from s1tester.runner.session import Session
from s1tester.text import suggestion

Message = tuple[MessageEvent, Pdu | None]

_CONFIGURING = ("S1Setup", "X2Setup", "ENBConfigurationUpdate")  # how their names begin
_STAYS_UP = CHECKS["crash"]
# What `keeps` may name beside the declared rules.
_UNDECLARED = m.ALL_RULES, _STAYS_UP.rule, NON_UE_STREAM
# Rules that an eNB cannot keep without an optional IE that is marked ignore (10.3.2).
_RESTING_ON = {"ICS-RESTRICTIONS": "HandoverRestrictionList"}
_MOST_CONFIGURING = 64  # messages of one interface
_OF_THE_CLEANUP = ("UEContextReleaseComplete", ERROR_INDICATION)


@cache
def shipped_catalogue() -> Catalogue:
    return Catalogue(shipped_requirements())


def check_rule_names(cases: list[m.Case]) -> None:
    """Raises InputError if a case is to keep a rule that nothing watches."""
    keeping = [case for case in cases if case.keeps]
    watched = {table_id(rule) for rule in shipped_catalogue().rules} if keeping else set()
    problems = [
        Problem(
            case.file, case.line, f"no check watches {name}{suggestion(name, watched)}", "keeps"
        )
        for case in keeping
        for name in case.keeps
        if name not in watched and name not in _UNDECLARED
    ]
    if problems:
        raise InputError.of(problems)


class KeptRules:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._configuring: dict[str, list[Message]] = {}  # by protocol, since its latest setup
        self._pdus: dict[int, Message] = {}  # of the running case, by the identity of the event
        session.taps.append(self._tap)

    def _tap(self, event: MessageEvent, pdu: Pdu | None) -> None:
        running = self._session.running
        if event.get("enb"):
            return
        if running and running.case.keeps:
            self._pdus[id(event)] = event, pdu
        if event["name"] in SETUP_REQUESTS.values():
            self._configuring[event["protocol"]] = []
        known = self._configuring.get(event["protocol"], [])
        if event["name"].startswith(_CONFIGURING) and len(known) < _MOST_CONFIGURING:
            known.append((event, pdu))

    def judge(self, running: RunningCase) -> None:
        """Leaves the rules' findings as the only ones. Raises NotReachedError if untried."""
        record, names = running.record, running.case.keeps
        pdus, self._pdus = self._pdus, {}
        places = {
            id(event): index
            for index, event in enumerate(record.events)
            if id(event) in pdus and event["phase"] != "aside"
        }
        before = [each for known in self._configuring.values() for each in known]
        messages = [e for e in before if id(e[0]) not in places] + [pdus[key] for key in places]
        messages.sort(key=lambda each: each[0]["time"])
        violations, kept = _Replay(self._session, running).of(messages, places)
        # The one finding that a step makes here is that the eNB went away, which no message shows.
        stays_up = {m.ALL_RULES, _STAYS_UP.rule} & {*names}
        record.findings[:] = [e for e in record.findings if e["check"] == "case" and stays_up]
        for loss in record.findings:
            loss["rule"], loss["clause"], loss["requirement"] = _STAYS_UP
        # The rules were not shown it, and the steps went on as if the UEs were still there.
        aside = (event for event, _ in pdus.values() if id(event) not in places)
        if any(event["name"] in RESETS and event["sender"] == "enb" for event in aside):
            running.disturbed = running.disturbed or "The eNB sent a Reset of its own accord."
        for violation in [] if running.disturbed else violations:
            event = messages[violation.at.frame - 1][0]
            finding = shipped_catalogue().finding(violation)
            if (ie := _RESTING_ON.get(finding["rule"])) and _may_be_skipped(ie, running):
                finding["severity"] = "warn"
                finding["actual"] += f" (but the eNB was not shown to support {ie})"
            # A vague cause is lawful, so only a case that names such a rule warns of it.
            vague = finding["severity"] == "warn" and finding["actual"].endswith("/unspecified")
            named = {finding["rule"], table_id(violation.rule)} & {*names}
            named |= set() if vague else {m.ALL_RULES} & {*names}
            if named and id(event) in places and _is_judged(event):
                finding["event"] = places[id(event)]
                finding["actual"] += running.came_instead * violation.is_absence
                record.find(finding)
        running.rules_kept = {
            rule: times for rule, times in kept.items() if {m.ALL_RULES, rule} & {*names}
        }
        if not record.findings and (why := _why_untried(running)):
            raise NotReachedError(why)


def _may_be_skipped(ie: str, running: RunningCase) -> bool:
    """As in any case, it counts as supported only once it has been accepted marked reject."""
    return all(pdu.criticalities.get(ie) != "reject" for pdu in running.sent)


def _is_judged(event: MessageEvent) -> bool:
    """An answer that trails the last step is still the case's."""
    if event["phase"] == "cleanup":
        return event["sender"] == "enb" and event["name"] not in _OF_THE_CLEANUP
    return event["phase"] == "test"


def _why_untried(running: RunningCase) -> str:
    if running.lost or running.disturbed:
        return running.disturbed or f"{running.lost}."
    untried = [
        name for name in running.case.keeps if name not in (*running.rules_kept, m.ALL_RULES)
    ]
    if not untried:
        return ""
    if running.steps_left_out:
        return f"{untried[0]} was not reached: a UE did not get as far as its steps."
    # Traffic can never show some rules kept. For those it is enough that the steps were taken.
    unprovable = {table_id(e.id) for e in shipped_catalogue().rules.values() if not e.provable}
    unprovable.add(_STAYS_UP.rule)
    name = next((each for each in untried if each not in unprovable), None)
    if name and running.refusals:
        return f"{name} was not reached: the eNB refused, by {min(running.refusals)}."
    return f"{name} was not reached: an answer did not come." if name and running.timed_out else ""


class _Replay:
    def __init__(self, session: Session, running: RunningCase) -> None:
        self._session, self._running = session, running
        self._monitor = monitor_for(session.lab, limits_for(session.lab, running.timers))
        self._feed = Feed(self._monitor, session.lab.protocols)

    def of(
        self, messages: list[Message], own: dict[int, int]
    ) -> tuple[list[Violation], Counter[str]]:
        """What was broken, and how often each rule was kept in the judged steps."""
        violations: list[Violation] = []
        self._monitor.shared.tallies.on_violation = violations.append
        kept: Counter[str] = Counter()
        counting = False
        for event, pdu in messages:
            if counting != (id(event) in own and event["phase"] == "test"):
                counting = not counting
                (kept.subtract if counting else kept.update)(self._kept())
            data = bytes.fromhex(event["hex"])
            self._feed.take(event, data, pdu or CodecError(event.get("remark", "")))
        if not counting:
            kept.subtract(self._kept())
        self._feed.end(None if self._running.lost else self._session.clock.epoch())
        kept.update(self._kept())
        return violations, +kept

    def _kept(self) -> Counter[str]:
        kept: Counter[str] = Counter()
        for rule, tally in self._monitor.shared.tallies.by_rule().items():
            kept[table_id(rule)] += tally.kept
        return kept
