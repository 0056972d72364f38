"""The finding of a crash or a hang: what came before it, and the command that repeats it."""

import shlex
from collections.abc import Callable
from typing import NamedTuple

from s1tester.cases.model import Case
from s1tester.checks.breach import Breach, Severity
from s1tester.results.model import CaseResult, Finding, MessageEvent
from s1tester.runner.outages import Outage
from s1tester.runner.session import Session

_STAYS_UP = "the eNB stays up"

Command = Callable[[list[Case]], list[str]]  # the words that run just these cases, in this order


class CaseRun(NamedTuple):
    case: Case
    result: CaseResult
    ended: float
    outage: Outage | None


class CrashFindings:
    def __init__(self, session: Session, command: Command | None) -> None:
        self._session, self._command = session, command
        self._listed: dict[str, Finding] = {}

    def sent(self, run: CaseRun, outage: Outage) -> list[MessageEvent]:
        """What the case had sent to the eNB by then, in its clean-up too."""
        end = self._session.clock.epoch(outage.time)
        return [
            event
            for event in run.result["events"]
            if event["kind"] == "message"
            and event["sender"] != "enb"
            and event["phase"] != "aside"
            and "enb" not in event
            and event["time"] <= end
        ]

    def _finding(self, run: CaseRun, outage: Outage, more: str, severity: Severity) -> Finding:
        sent = self.sent(run, outage)
        judged = [each for each in sent if each["phase"] == "test"]
        stimulus = next(reversed(judged or [e for e in sent if e["phase"] == "preamble"]), None)
        summary = f"The eNB {'hangs' if outage.is_hang else 'crashes'}"
        actual = outage.how[0].lower() + outage.how[1:]
        if stimulus:
            summary += f" after {'X2 ' * (stimulus['protocol'] == 'x2ap')}{stimulus['name']}"
        if sent and not outage.is_hang:
            delay = self._session.clock.epoch(outage.time) - sent[-1]["time"]
            part = {"cleanup": " of the clean-up", "preamble": " of the preamble or a control"}
            actual += f", {delay:.2f} s after {sent[-1]['name']}{part.get(sent[-1]['phase'], '')}"
        breach = Breach("crash", summary, _STAYS_UP, f"{actual}. {more}".strip(". "), (), severity)
        index = next((i for i, each in enumerate(run.result["events"]) if each is stimulus), None)
        return breach.finding(index)

    def how_to_repeat(self, cases: list[Case]) -> str:
        return f" To repeat it: {shlex.join(self._command(cases))}" if self._command else ""

    def fail(self, run: CaseRun, outage: Outage, repeated: bool = True) -> None:
        result, said = run.result, "It did so again when the case ran alone." * repeated
        finding = self._finding(run, outage, said + self.how_to_repeat([run.case]), "fail")
        if self._command:
            finding["command"] = self._command([run.case])
        result["findings"][:] = [finding, *less_the_loss(result["findings"], outage)]
        if result["verdict"] != "error":
            result["verdict"] = "fail"
            result["reason"] = f"{finding['summary']}: {finding['actual']}"

    def observe(
        self, run: CaseRun, outage: Outage, more: str, severity: Severity = "warn"
    ) -> Finding:
        """Against the run, once for each message after which it happened."""
        finding = self._finding(
            run, outage, f"That was in or after {run.case.id}. {more}", severity
        )
        finding.pop("event", None)
        finding["during"] = run.case.id
        listed = self._listed.setdefault(f"{finding['summary']} {severity}", finding)
        if listed is finding:
            self._session.run_record.findings.append(finding)
        elif len(listed["actual"]) < 1000:
            listed["actual"] += f". Also in or after {run.case.id}"
        return listed


def less_the_loss(findings: list[Finding], outage: Outage) -> list[Finding]:
    """A message that the outage kept from coming is no finding of its own."""

    def is_due_to_it(finding: Finding) -> bool:
        missed = "event" not in finding and finding["check"] == "case"
        return missed and (outage.is_hang or finding["actual"] in ("no message", "no association"))

    return [each for each in findings if not is_due_to_it(each)]
