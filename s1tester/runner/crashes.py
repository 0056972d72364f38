"""Finds the case that crashes or hangs the eNB, by running the suspects again alone.

An eNB may die a moment after the case that harmed it, and so in the middle of the next. The
suspects are therefore the case that was running and those that had just ended.
"""

import contextlib
from collections import deque

from s1tester.cases.model import Act, Case
from s1tester.results.model import CaseResult, NoteEvent
from s1tester.runner.attempt import ending_of
from s1tester.runner.crash_findings import CaseRun, Command, CrashFindings, less_the_loss
from s1tester.runner.endings import InterruptedRunError, NotReachedError
from s1tester.runner.outages import MAY_RESTART, Outage
from s1tester.runner.record import put_before
from s1tester.runner.runner import Runner

_MOST_SUSPECTS = 256
_MARGIN = 1.5  # a crash that comes again may take that much longer


class CrashPinning:
    def __init__(
        self, runner: Runner, strict: bool = False, command: Command | None = None
    ) -> None:
        self._runner, self._strict, self._command = runner, strict, command
        self._supervision, self._session = runner.supervision, runner.session
        self._timers = runner.session.profile.timers
        self._recent: deque[CaseRun] = deque(maxlen=_MOST_SUSPECTS)  # since the last outage
        self._is_fresh = True  # no case has run since the eNB started
        self._longest_uptime = 0.0
        self._findings = CrashFindings(runner.session, command)

    def run(self, case: Case) -> list[CaseResult]:
        """The case's result comes last. Those before it are earlier results, revised in place."""
        restarts = any(isinstance(s, Act) and s.name in MAY_RESTART for s in case.all_steps())
        if self._recent and restarts:
            ending_of(self._supervision.await_late_crash)
        if self._recent:
            ending_of(self._supervision.ensure_s1)
        revised = self._look_back(self._take_outage())
        run = self._play(case)
        if run.outage:
            return revised + self._look_into(run, run.outage)
        if run.result["verdict"] != "skipped":
            self._recent.append(run)
        return [*revised, run.result]

    def finish(self) -> list[CaseResult]:
        """Watch the eNB for a moment after the last case. Gives the results that this revises."""
        return self._look_back(self._watch(0)) if self._recent else []

    def alone(self, case: Case) -> CaseResult:
        """One run, watched to its end. It fails if the eNB goes down, which is not tried again."""
        self._recent.clear()
        ending_of(self._supervision.ensure_s1)
        self._take_outage()
        run = self._play_and_watch(case, 0)
        if run.outage:
            self._findings.fail(run, run.outage, repeated=False)
        return run.result

    def _take_outage(self) -> Outage | None:
        outage = self._session.outages.take()
        self._is_fresh |= outage is not None
        return outage

    def _play(self, case: Case) -> CaseRun:
        result = self._runner.run(case, self._strict)
        self._is_fresh &= result["verdict"] == "skipped"
        return CaseRun(case, result, self._session.clock.now(), self._take_outage())

    def _watch(self, delay: float) -> Outage | None:
        seconds = max(self._timers.silence, _MARGIN * delay)
        if not self._session.inbox.interrupted:
            ending_of(lambda: self._supervision.watch(seconds))
        return self._take_outage()

    def _play_and_watch(self, case: Case, delay: float) -> CaseRun:
        run = self._play(case)
        return run._replace(outage=run.outage or self._watch(delay))

    def _repeat(self, first: CaseRun, delay: float) -> CaseRun | None:
        """None if the eNB does not come back. A crash counts only on one that has just started."""
        while not (self._session.inbox.interrupted or ending_of(self._supervision.ensure_s1)):
            self._take_outage()
            alone = self._is_fresh
            run = self._play_and_watch(first.case, delay)
            if (alone or not run.outage) and not self._session.inbox.interrupted:
                return run
            _keep_evidence(first, run)
        return None

    def _look_into(self, first: CaseRun, outage: Outage) -> list[CaseResult]:
        """The eNB went down while this case ran."""
        self._longest_uptime = max(self._longest_uptime, outage.uptime / _MARGIN)
        suspects = self._take_suspects(outage)
        self._tell(outage, first.case)
        again = self._repeat(first, 0)
        if again is None:
            self._findings.observe(first, outage, "The case could not be run again.")
            return [first.result]
        result = again.result
        guilty = again.outage is not None and self._is_brought_about(again.outage)
        if again.outage and guilty:
            self._findings.fail(again, again.outage)
        elif again.outage and not less_the_loss(result["findings"], again.outage):
            result["verdict"], result["findings"] = "inconclusive", []
            result["reason"] = f"{again.outage.how}. The eNB goes down without any case too."
        revised = self._try_suspects(suspects, outage, guilty) if guilty or not again.outage else []
        put_before(first.result, result, f"{outage.how}. Running the case again, alone.")
        if again.outage and not guilty:
            self._findings.observe(first, outage, "The eNB goes down without any case too.")
        elif not (guilty or revised or self._is_of_several(first, outage, suspects, result)):
            self._findings.observe(first, outage, "No case brought it about again.")
        return [*revised, result]

    def _is_of_several(
        self, last: CaseRun, outage: Outage, earlier: list[CaseRun], result: CaseResult
    ) -> bool:
        """Whether a leak explains it, or the last two cases together do."""
        self._is_fresh = self._runner.leaks.explains(
            outage, self._findings.sent(last, outage), result
        )
        return self._is_fresh or self._try_pair(earlier, last._replace(result=result))

    def _look_back(self, outage: Outage | None) -> list[CaseResult]:
        """The eNB went down between two cases."""
        if outage is None or not self._recent:
            return []
        self._longest_uptime = max(self._longest_uptime, outage.uptime / _MARGIN)
        suspects = self._take_suspects(outage)
        self._tell(outage, suspects[-1].case)
        revised = self._try_suspects(suspects, outage)
        if not (revised or self._try_pair(suspects[:-1], suspects[-1])):
            self._findings.observe(suspects[-1], outage, "No case brought it about again.")
        last = suspects[-1].result
        return revised or [last] * any(each["check"] == "crash" for each in last["findings"])

    def _tell(self, outage: Outage, case: Case) -> None:
        self._session.notify(f"{outage.how}, by the end of {case.id}. Looking for the cause.")

    def _take_suspects(self, outage: Outage) -> list[CaseRun]:
        """The latest, however long ago, and those that ended within timers.response."""
        recent = list(self._recent)
        self._recent.clear()
        since = outage.time - self._timers.response
        return [each for each in recent if each.ended >= since or each is recent[-1]]

    def _try_suspects(
        self, suspects: list[CaseRun], outage: Outage, explained: bool = False
    ) -> list[CaseResult]:
        """Even if another case explains the outage, it may have hidden a crash that was due."""
        since = outage.time - self._timers.silence
        unwatched = [each for each in suspects if each.ended > since]
        revised = self._search(unwatched, outage)
        if revised or explained:
            return revised
        return self._search(suspects[: len(suspects) - len(unwatched)], outage)

    def _search(self, suspects: list[CaseRun], outage: Outage) -> list[CaseResult]:
        """Several are cleared together, and halved if the eNB goes down."""
        if not suspects:
            return []
        # A hang is noticed only long after it began, so its time says nothing of the delay.
        delay = 0 if outage.is_hang else min(outage.time - suspects[0].ended, self._timers.ue)
        if len(suspects) > 1:
            if not self._bring_it_down(suspects, delay):
                return []
            half = len(suspects) // 2
            return self._search(suspects[:half], outage) + self._search(suspects[half:], outage)
        return self._try_alone(suspects[0], delay)

    def _try_alone(self, suspect: CaseRun, delay: float) -> list[CaseResult]:
        """Its result, revised, if it brings the eNB down."""
        first, again = suspect.result, self._repeat(suspect, delay)
        if not (again and again.outage and self._is_brought_about(again.outage)):
            _keep_evidence(suspect, again)
            return []
        again.result["findings"] = []  # those of the first run stand, which nothing disturbed
        self._findings.fail(again, again.outage)
        put_before(first, again.result, "Running the case again, alone, as the suspect of a crash.")
        again.result["findings"] += first["findings"]
        first.update(again.result)
        return [first]

    def _bring_it_down(self, suspects: list[CaseRun], delay: float) -> CaseRun | None:
        """The run of the case by whose end the eNB went down, if these in turn make it."""
        if self._session.inbox.interrupted or ending_of(self._supervision.ensure_s1):
            return None
        self._take_outage()
        for each in suspects:
            is_last = each is suspects[-1]
            run = self._play_and_watch(each.case, delay) if is_last else self._play(each.case)
            _keep_evidence(each, run)
            if run.outage:
                return run
        return None

    def _try_pair(self, earlier: list[CaseRun], last: CaseRun) -> bool:
        """Neither case fails for what only both together bring about, but the run does."""
        if not earlier:
            return False
        cases = [earlier[-1].case, last.case]
        with contextlib.suppress(NotReachedError, InterruptedRunError):
            self._supervision.restart("Trying the last two cases together.")
        run = self._bring_it_down([earlier[-1], last], 0)
        if not (run and run.outage and self._is_brought_about(run.outage)):
            return False
        if self._try_alone(last, 0):  # it does so by itself, only not every time
            return True
        said = f"It does so again when {cases[1].id} follows {cases[0].id}, and for neither alone."
        finding = self._findings.observe(
            run, run.outage, said + self._findings.how_to_repeat(cases), "fail"
        )
        finding["fails_run"] = True
        if self._command:
            finding["command"] = self._command(cases)
        return True

    def _is_brought_about(self, outage: Outage) -> bool:
        """Not if the eNB lasts no longer when it is left alone. That is tried where it is open."""
        needed = _MARGIN * outage.uptime
        if needed <= self._longest_uptime or ending_of(self._supervision.ensure_s1):
            return True
        self._take_outage()
        if self._watch(needed):
            return False
        self._longest_uptime = _MARGIN * needed
        return True


def _keep_evidence(first: CaseRun, again: CaseRun | None) -> None:
    """A run that decides nothing still belongs in the trace, which would else mislead an audit."""
    if again:
        text = "Running the case again, as the suspect of a crash."
        note = NoteEvent(kind="note", time=again.result["started"], phase="preamble", text=text)
        for event in again.result["events"]:
            event["phase"] = "preamble" if event["phase"] == "test" else event["phase"]
        first.result["events"] += [note, *again.result["events"]]
