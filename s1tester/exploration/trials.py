"""Runs exchanges on the eNB, as cases that every rule judges."""

import re
from collections import deque
from dataclasses import replace
from typing import NamedTuple

from s1tester.cases.model import ALL_RULES, Case
from s1tester.codec.roles import ERROR_INDICATION
from s1tester.exploration.exchange import Exchange, case_of
from s1tester.results.model import CaseResult, Finding
from s1tester.runner.attempt import ending_of
from s1tester.runner.crashes import CrashPinning
from s1tester.runner.runner import Runner

CRASH = "crash"  # the check of such a finding
_LEAST_PATIENCE_S, _TIMES_THE_SLOWEST = 0.5, 5
_LEAST_IN_A_HURRY_S, _TIMES_THE_USUAL = 0.02, 3
_OPENING = "HandoverRequest"
_RECENT_ANSWERS = 200
_OF_A_PROCEDURE = ("answer", "bearers", "case", CRASH)  # checks
# Clause 10 has a rule for each way to report an error, which depends on the procedure.
_MANNER_OF_REPORT = re.compile(r"^(ERR|MSG)-|-BY-.*")
_SILENCE = re.compile(r"^(\S+) is never answered$|^no reaction to ([\w-]+)", re.MULTILINE)
_MESSAGE_NAME = re.compile(r"\b(E-RAB|UE|MME)?([A-Z][a-z]+){2,}\b")


class Symptom(NamedTuple):
    """What findings have in common that show one defect."""

    rule: str
    what: str
    severity: str


def symptom_of(finding: Finding) -> Symptom:
    """What holds for every procedure may be broken in each by one defect."""
    rule, what = finding.get("rule", ""), finding["summary"]
    if silence := _SILENCE.search(f"{what}\n{finding['actual']}"):  # whatever answer was due
        rule, what = "silence", silence[1] or silence[2]
    elif rule.startswith("OVL-"):  # each action has a rule, and each cause a summary
        rule, what = "overload", ""
    elif finding["check"] not in _OF_A_PROCEDURE:  # a fault of syntax goes by its IE
        names = [step for step in finding.get("path", ()) if isinstance(step, str)]
        what = " ".join([finding["check"], *names[-1:]])
    elif finding["clause"].startswith("10.") and finding["check"] != CRASH:
        rule, what = _MANNER_OF_REPORT.sub("", rule), _MESSAGE_NAME.sub("", what)
    return Symptom(rule, what, finding["severity"])


def symptoms_in(result: CaseResult) -> set[Symptom]:
    return {*map(symptom_of, result["findings"])}


def is_about_the_content(finding: Finding, result: CaseResult) -> bool:
    """Whether a procedure's own rule is broken by what a well-formed answer says."""
    is_general = finding["clause"].startswith(("10.", "8.1", "8.7.6"))
    return finding["check"] in ("answer", "bearers") and not (
        is_general or is_absence(finding, result)
    )


def is_absence(finding: Finding, result: CaseResult) -> bool:
    """Such a finding points at the message that the eNB has not answered."""
    event = result["events"][finding["event"]] if "event" in finding else None
    from_tester = event is not None and event["kind"] == "message" and event["sender"] != "enb"
    return from_tester and finding["check"] != CRASH


class Trials:
    """It waits for an answer only several times as long as this eNB has ever taken.

    So a missing answer is only a suspicion, until a run with the lab's timers has confirmed it.
    Once answers are known to go missing it `is_hurried`, and goes by the eNB's usual time.
    """

    def __init__(self, runner: Runner) -> None:
        self._runner, self._session = runner, runner.session
        self.pinning = CrashPinning(runner)
        self._slowest: float | None = None
        self._recent: deque[float] = deque(maxlen=_RECENT_ANSWERS)  # the times of answers
        self._given_up: dict[int, float] = {}  # MME UE S1AP IDs, and when an answer may last come
        self._latest: tuple[Exchange | None, Case | None] = None, None
        self.is_hurried = False
        self.count = self.turns = 0  # all runs, and those of an exchange in its turn

    @property
    def interrupted(self) -> bool:
        return bool(self._session.inbox.interrupted)

    def case(self, exchange: Exchange, name: str = "TRIAL", patient: bool = False) -> Case | None:
        sent = dict.fromkeys(move.get("send") or move.get("action") for move in exchange.moves)
        head = {
            "id": "EXCHANGE",
            "title": ", ".join(filter(None, sent)) or "Nothing",
            "clause": "8",
            "requirement": "The eNB keeps every rule that is watched.",
            "keeps": ALL_RULES,
        }
        if self._latest[0] is not exchange:  # it is often asked for twice, and slow to read
            self._latest = exchange, case_of(exchange.document(head), self._session.lab.protocols)
        if (case := self._latest[1]) is None:
            return None
        patience = None if patient or case.sim_ues else self._patience()
        return replace(case, id=name, file="", group="generated-exchanges", patience=patience)

    def _patience(self) -> float | None:
        if self._slowest is None:
            return None
        patience = max(_LEAST_PATIENCE_S, _TIMES_THE_SLOWEST * self._slowest)
        if self.is_hurried:
            usual = sorted(self._recent)[len(self._recent) * 95 // 100]
            patience = min(patience, max(_LEAST_IN_A_HURRY_S, _TIMES_THE_USUAL * usual))
        return patience if patience < self._session.profile.timers.response else None

    def run_exchange(
        self, exchange: Exchange, patient: bool = False, watching: bool = False
    ) -> CaseResult | None:
        """None if it is no valid case, or nothing more can be run."""
        case = self.case(exchange, patient=patient)
        if case is None or self.interrupted or self.is_enb_gone:
            return None
        result = self.run(case, watching)
        if (again := _with_more_time(case, result)) and not self.interrupted:
            result = self.run(again, watching)
        return result

    def run(self, case: Case, watching: bool = False) -> CaseResult:
        """With `watching`, it is seen afterwards whether the eNB goes down."""
        result = self.pinning.alone(case) if watching else self._runner.run(case)
        self._session.outages.take()  # or it would be blamed on the exchanges before
        return self._noted(result, case)

    @property
    def is_enb_gone(self) -> bool:
        """It waits for the eNB, and restarts it if the profile can."""
        return not self._session.s1.ready and bool(ending_of(self._runner.supervision.ensure_s1))

    def run_in_turn(self, case: Case) -> list[CaseResult]:
        """Its result comes last. One before it is of an earlier case, which has crashed the eNB."""
        self.turns += 1
        *revised, result = self.pinning.run(case)
        self._noted(result, case)
        if (again := _with_more_time(case, result)) and not (revised or self.interrupted):
            *revised, result = self.pinning.run(again)
            self._noted(result, case)
        return [*revised, result]

    def _noted(self, result: CaseResult, case: Case) -> CaseResult:
        self.count += 1
        self._disregard_stale_answers(result, case)
        if times := [] if case.sim_ues else _answer_times(result):
            self._recent += times
            self._slowest = max(self._slowest or 0.0, *times)
        return result

    def _disregard_stale_answers(self, result: CaseResult, case: Case) -> None:
        """A slow answer to an earlier exchange would pass for one to this, if an id is the same."""
        now, timers = self._session.clock.now(), self._session.profile.timers
        sent = (e for e in result["events"] if e["kind"] == "message" and e["name"] == _OPENING)
        ids = {event["ies"].get("MME-UE-S1AP-ID", -1) for event in sent} - {-1}
        missed = [each for each in result["findings"] if is_absence(each, result)]
        if any(self._given_up.get(each, 0) > now - result["duration"] for each in ids):
            result["findings"] = [e for e in result["findings"] if e["check"] == CRASH] + missed
        if missed and case.patience:
            self._given_up |= dict.fromkeys(ids, now + timers.response + timers.late)


def _answer_times(result: CaseResult) -> list[float]:
    """An Error Indication has no request, so its time counts from the latest step."""
    times, asked = [], None
    for event in (each for each in result["events"] if each["kind"] == "message"):
        if event["sender"] != "enb":
            asked = event["time"] if event["phase"] == "test" else None
        elif "response_time" in event:
            times.append(event["response_time"])
        elif event["name"] == ERROR_INDICATION and asked:
            times.append(event["time"] - asked)
    return times


def _with_more_time(case: Case, result: CaseResult) -> Case | None:
    """If an answer came after the tester had given it up, by which the rules were misled."""
    slowest = max(_answer_times(result), default=0)
    went_down = any(each["check"] in ("case", CRASH) for each in result["findings"])
    is_late = case.patience is not None and slowest > case.patience and not went_down
    return replace(case, patience=2 * slowest) if is_late else None
