"""Turns what a step saw into findings, and ends the case where it cannot go on."""

from s1tester.cases import model as m
from s1tester.cases.patterns import Members, Mismatch, Scope
from s1tester.checks.breach import Breach
from s1tester.codec.bits import show_path
from s1tester.profile.vocabulary import DUT
from s1tester.results.model import Finding
from s1tester.runner.arrival import Arrival
from s1tester.runner.endings import NotReachedError, RuleBrokenError
from s1tester.runner.refusals import causes_in, differs_by_refusal_alone
from s1tester.runner.running_case import RunningCase
from s1tester.runner.session import Session

# By these an eNB gives a UE or a handover up.
_GIVING_UP = "ErrorIndication", "UEContextReleaseRequest", "HandoverCancel", "HandoverFailure"
# A source says this when the target is slow, and the target learns nothing of it.
_WAITED_IN_VAIN = "radioNetwork/tS1relocoverall-expiry"
_UE_STREAM = "a stream other than"
_NOT_PREFERRED = "is not the preferred one"


def describe(arrival: Arrival) -> str:
    pdu = arrival.pdu
    cause = pdu and (pdu.get("Cause") or pdu.get("RRC-Establishment-Cause"))
    return f"{arrival.message} ({cause})" if cause else str(arrival.message)


class Judge:
    def __init__(self, session: Session, running: RunningCase) -> None:
        self._session = session
        self._running = running
        self.enb = DUT  # at which the present step is

    @property
    def judging(self) -> bool:
        return self._running.record.phase == "test"

    @property
    def _in_preamble(self) -> bool:
        return self._running.record.phase == "preamble" and not self._running.role

    def deviate(
        self,
        outcome: m.Outcome,
        summary: str,
        expected: str,
        actual: str,
        arrival: Arrival | None = None,
        path: tuple[str | int, ...] = (),
    ) -> None:
        """Report a departure from the case. It returns only if that is a mere warning."""
        self.note(outcome, summary, expected, actual, arrival, path)
        if outcome == "fail":
            raise RuleBrokenError

    def note(
        self,
        outcome: m.Outcome,
        summary: str,
        expected: str,
        actual: str,
        arrival: Arrival | None = None,
        path: tuple[str | int, ...] = (),
    ) -> None:
        enb = arrival.enb if arrival else self.enb
        # A preamble that is not met reaches no rule, but one that misses a `prefer` was met.
        preferred = summary.endswith(_NOT_PREFERRED) and self._in_preamble
        judged = (self.judging or preferred) and enb == DUT
        if outcome == "warn" and not judged:
            return
        if judged and (excuse := self._fault_of_another()):
            raise NotReachedError(excuse)
        if outcome == "inconclusive" or not judged:
            part = self._running.role or "The preamble"
            lead = "The rule was not reached" if self.judging else f"{part} failed"
            lead += f" at the eNB '{self._session.at(enb).name}'" * (enb != DUT)
            wanted = " or ".join(expected.splitlines())
            raise NotReachedError(f"{lead}. {summary}: expected {wanted}, got {actual}.")
        case = self._running.case
        finding = Finding(
            severity=outcome,
            check="case",
            clause=case.clause,
            requirement=case.requirement,
            summary=summary,
            expected=expected,
            actual=actual,
            path=list(path),
        )
        if arrival and arrival.index is not None:
            finding["event"] = arrival.index
        self._running.record.find(finding)

    def _fault_of_another(self) -> str:
        """What another eNB did that may explain the behaviour of the one under test."""
        running = self._running
        for arrival in running.mailbox if running.case.other_enbs else ():
            unforeseen = arrival.message not in running.named_at[arrival.enb]
            unforeseen &= not (arrival.pdu and arrival.pdu.get("Cause") == _WAITED_IN_VAIN)
            if arrival.enb != DUT and arrival.message.name in _GIVING_UP and unforeseen:
                return f"The eNB '{arrival.event['enb']}' sent {describe(arrival)}."
        return running.other_fault

    def take_breaches(self, arrival: Arrival, outcome: m.Outcome = "fail") -> None:
        """A message that the case judges counts with all its faults. A mere control does not."""
        if self.judging and outcome != "inconclusive" and arrival.enb == DUT:
            for breach in arrival.breaches:
                self._running.record.find(breach.finding(arrival.index))
        else:
            self._session.observe(arrival)
        arrival.breaches = []

    def outcome_of_refusal(
        self, step: m.Expect, refusal: Arrival, stimulus: m.Send | None
    ) -> m.Outcome:
        """Admission is the eNB's decision, unless the case says that a sentence forbids this.

        Clause 10 does so for what the eNB must skip, and the control then shows that it was why.
        """
        assert refusal.pdu
        odd = stimulus is not None and stimulus.has_syntax_error
        outcome = step.if_refused or step.otherwise
        if outcome == "fail" and not (step.if_refused or odd):
            outcome = "inconclusive"
        self._running.refused_wrongly |= outcome == "fail"
        if outcome == "inconclusive" and self.judging and refusal.enb == DUT:
            vague = next((c for c in causes_in(refusal.pdu) if c.endswith("/unspecified")), None)
            if vague:
                summary = f"{refusal.message} does not say why the eNB refuses"
                breach = Breach("vague-cause", summary, "a precise cause", vague, (), "warn")
                self._running.record.find(breach.finding(refusal.index))
        return outcome

    def content(
        self, step: m.Expect, arrival: Arrival, scope: Scope, stimulus: m.Send | None = None
    ) -> None:
        assert arrival.pdu
        if arrival.message.name == "S1SetupRequest" and arrival.enb == DUT:
            self._take_setup_breaches(step, arrival)
        else:
            self.take_breaches(arrival, step.otherwise)
        wrong = step.ies.mismatches(arrival.pdu.ies, scope) + self._stream(step, arrival)
        outcome = step.otherwise
        if wrong and differs_by_refusal_alone(step.ies, arrival.pdu, scope):
            outcome = self.outcome_of_refusal(step, arrival, stimulus)
        for mismatch in wrong:
            self._mismatch(outcome, "is not as required", arrival, mismatch)
        if wrong and outcome == "fail":
            raise RuleBrokenError
        for mismatch in step.prefer.mismatches(arrival.pdu.ies, scope):
            self._mismatch("warn", _NOT_PREFERRED, arrival, mismatch)

    def _mismatch(self, outcome: m.Outcome, how: str, arrival: Arrival, found: Mismatch) -> None:
        place = show_path(tuple(step for step in found.path if isinstance(step, str)))
        whole = "the stream" if found.actual.startswith("stream ") else "the content"
        summary = f"{arrival.message}: {place or whole} {how}"
        if found.expected.startswith(_UE_STREAM):
            summary = f"{arrival.message} {m.WRONG_UE_STREAM}"
        self.note(outcome, summary, found.expected, found.actual, arrival, found.path)

    def _stream(self, step: m.Expect, arrival: Arrival) -> list[Mismatch]:
        common = self._session.at(arrival.enb).links[arrival.message.protocol].common_stream
        if step.stream is None or (arrival.stream == common) == (step.stream == "non-ue"):
            return []
        wanted = f"stream {common}" if step.stream == "non-ue" else f"{_UE_STREAM} {common}"
        return [Mismatch((), wanted, f"stream {arrival.stream}")]

    def _take_setup_breaches(self, step: m.Expect, arrival: Arrival) -> None:
        """Many cases see S1 Setup. A fault in it fails those about that IE, or about all of it."""
        about = step.ies.members if isinstance(step.ies, Members) else {}
        whole = step.recalled and not about
        taken = [b for b in arrival.breaches if whole or (b.path and b.path[0] in about)]
        self._session.observe(arrival)
        for breach in taken if self.judging else ():
            self._session.run_record.leave_to_a_case(breach)
            self._running.record.find(breach.finding(arrival.index))
