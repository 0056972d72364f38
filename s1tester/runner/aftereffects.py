"""Runs a case again if earlier ones may have spoiled it, once their effect has been undone.

Three signs point to that: X2 was refused just after the tester had closed it, an ordinary handover
is no longer admitted, or the eNB fails at a preamble that it has met before.
"""

from collections.abc import Callable
from typing import NamedTuple

from s1tester.cases import model as m
from s1tester.results.model import CaseResult
from s1tester.runner.attempt import Attempt, needs_x2_up
from s1tester.runner.leaks import Leaks
from s1tester.runner.record import put_before
from s1tester.runner.supervision import Supervision

_MOST_VAIN_PAUSES = 3  # then the eNB is taken to refuse X2 for other reasons


class Played(NamedTuple):
    result: CaseResult
    attempts: list[Attempt]  # its own, and those of its controls


class Aftereffects:
    def __init__(self, supervision: Supervision, leaks: Leaks) -> None:
        self._supervision, self._session, self._leaks = supervision, supervision.session, leaks
        self._vain_pauses = 0
        self._met: dict[str, tuple[bool, list[m.Step]]] = {}  # preambles, by case
        self._ue_has_come = False

    def rule_out(self, case: m.Case, play: Callable[[], Played]) -> CaseResult:
        supervision, outages = self._supervision, self._session.outages
        count, supervision.reopened_in_haste = outages.count, False
        first = play()
        result = first.result
        doubtful = result["verdict"] in ("inconclusive", "fail", "warn") and first.attempts
        if doubtful and outages.count == count and not self._session.inbox.interrupted:
            if self._x2_was_refused(first):
                result = self._with_a_pause(first.result, play)
            elif why := self._x2_was_lost(first) or self._leaks.spoiled(case, first.result):
                result = _after(first.result, why, play().result)
            elif self._is_stuck(case, first):
                result = self._after_a_restart(case, first.result, play)
        self._leaks.note_success(case, result)
        if any(each.running.record.was_tested for each in first.attempts):
            self._met[case.id] = _start_of(case)
            self._ue_has_come |= bool(case.sim_ues) and result["verdict"] == "pass"
        return result

    def _x2_was_refused(self, played: Played) -> bool:
        if not self._supervision.reopened_in_haste or self._vain_pauses >= _MOST_VAIN_PAUSES:
            return False
        names = (each["name"] for each in played.result["events"] if each["kind"] == "message")
        return "X2SetupFailure" in names or not self._session.links["x2ap"].ready

    def _with_a_pause(self, first: CaseResult, play: Callable[[], Played]) -> CaseResult:
        """The eNB may be slow to notice that the old association has gone."""
        supervision, timers = self._supervision, self._session.profile.timers
        supervision.x2_pause = max(timers.response, timers.settle)
        again = play().result
        if (again["verdict"], again["reason"]) == (first["verdict"], first["reason"]):
            self._vain_pauses += 1
            supervision.x2_pause = timers.settle
        else:
            self._session.tell(
                "The eNB refused X2 when it was opened again at once. From then on the tester"
                f" paused for {supervision.x2_pause:g} s (timers.response) after closing it."
            )
        return _after(first, "X2 may have been opened again too soon.", again)

    def _x2_was_lost(self, played: Played) -> str:
        """With S1 still up. If the case is the cause, it will happen again."""
        lost = next(filter(None, (each.running.lost for each in played.attempts)), "")
        return f"{lost}." if lost.startswith("The X2") else ""

    def _is_stuck(self, case: m.Case, played: Played) -> bool:
        if not self._supervision.can_restart or played.result["verdict"] != "inconclusive":
            return False
        running, ending, _ = played.attempts[-1]
        if running.other_fault or running.lost or not ending:
            return False
        if not any(each.running.record.was_tested for each in played.attempts):
            return _start_of(case) in self._met.values()
        no_ue_came = "connect-ue" in running.actions and not running.connections
        return ending.by_the_lab and no_ue_came and self._ue_has_come

    def _after_a_restart(
        self, case: m.Case, first: CaseResult, play: Callable[[], Played]
    ) -> CaseResult:
        why = "The eNB did not do what it had done for earlier cases."
        if not self._supervision.restart(why):
            return first
        again = play().result
        if again["verdict"] == "inconclusive":  # so it is not restarted for that reason again
            start = _start_of(case)
            self._met = {name: each for name, each in self._met.items() if each != start}
            self._ue_has_come = False
        else:
            self._session.tell(
                "Earlier cases left the eNB or the lab unable to begin a case, until restart-enb"
                " was called. Such a case was run again, and says so in its evidence."
            )
        return _after(first, f"{why} It was restarted.", again)


def _start_of(case: m.Case) -> tuple[bool, list[m.Step]]:
    return needs_x2_up(case), case.preamble


def _after(first: CaseResult, why: str, again: CaseResult) -> CaseResult:
    put_before(first, again, f"{why} Running the case again.")
    return again
