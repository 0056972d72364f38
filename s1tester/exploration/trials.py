"""Runs exchanges on the eNB, as cases that every rule judges."""

import re
from dataclasses import replace
from typing import NamedTuple

from s1tester.cases.model import ALL_RULES, Case
from s1tester.exploration.exchange import Exchange, case_of
from s1tester.results.model import CaseResult, Finding
from s1tester.runner.attempt import ending_of
from s1tester.runner.crashes import CrashPinning
from s1tester.runner.runner import Runner

CRASH = "crash"  # the check of such a finding
_LEAST_PATIENCE_S = 0.5
_TIMES_THE_SLOWEST = 5
_OF_A_PROCEDURE = ("answer", "bearers", "case", CRASH)  # checks
# Clause 10 has a rule for each way to report an error, which depends on the procedure.
_MANNER_OF_REPORT = re.compile(r"^(ERR|MSG)-|-BY-.*")
_SILENCE = re.compile(r"^(\S+) is never answered$|^no reaction to (\S+)$", re.MULTILINE)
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
    elif finding["check"] not in _OF_A_PROCEDURE:  # a fault of syntax goes by its IE
        names = [step for step in finding.get("path", ()) if isinstance(step, str)]
        what = " ".join([finding["check"], *names[-1:]])
    elif finding["clause"].startswith("10.") and finding["check"] != CRASH:
        rule, what = _MANNER_OF_REPORT.sub("", rule), _MESSAGE_NAME.sub("", what)
    return Symptom(rule, what, finding["severity"])


def is_absence(finding: Finding, result: CaseResult) -> bool:
    """Such a finding points at the message that the eNB has not answered."""
    event = result["events"][finding["event"]] if "event" in finding else None
    from_tester = event is not None and event["kind"] == "message" and event["sender"] != "enb"
    return from_tester and finding["check"] != CRASH


class Trials:
    """It waits for an answer only several times as long as this eNB has ever taken.

    So a missing answer is only a suspicion, until a run with the lab's timers has confirmed it.
    """

    def __init__(self, runner: Runner) -> None:
        self._runner, self._session = runner, runner.session
        self.pinning = CrashPinning(runner)
        self._slowest: float | None = None
        self.count = 0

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
        if (case := case_of(exchange.document(head), self._session.lab.protocols)) is None:
            return None
        patience = None if patient or case.sim_ues else self._patience()
        return replace(case, id=name, file="", group="generated-exchanges", patience=patience)

    def _patience(self) -> float | None:
        if self._slowest is None:
            return None
        patience = max(_LEAST_PATIENCE_S, _TIMES_THE_SLOWEST * self._slowest)
        return patience if patience < self._session.profile.timers.response else None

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
        *revised, result = self.pinning.run(case)
        return [*revised, self._noted(result, case)]

    def _noted(self, result: CaseResult, case: Case) -> CaseResult:
        self.count += 1
        for event in result["events"] if not case.sim_ues else ():
            if event["kind"] == "message" and event["sender"] == "enb" and "response_time" in event:
                self._slowest = max(self._slowest or 0.0, event["response_time"])
        return result
