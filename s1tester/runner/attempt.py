"""One run through a case's steps, from its preamble to the end of its clean-up."""

import logging
import math
import traceback
from collections.abc import Callable
from typing import NamedTuple

from s1tester.cases import model as m
from s1tester.codec import SUCCESSFUL, UNSUCCESSFUL
from s1tester.results.model import Verdict
from s1tester.runner.cleanup import Cleanup
from s1tester.runner.counterchecks import answers_a_refusal, control_of
from s1tester.runner.endings import (
    InterruptedRunError,
    LabFailureError,
    NotReachedError,
    RuleBrokenError,
)
from s1tester.runner.overload_support import NO_OVERLOAD_CONTROL, lacks_overload_control
from s1tester.runner.running_case import RunningCase
from s1tester.runner.steps import Steps
from s1tester.runner.supervision import Supervision

_log = logging.getLogger(__name__)


class Ending(NamedTuple):
    """How a case ended, where its findings do not decide."""

    verdict: Verdict
    reason: str
    by_the_lab: bool = False  # the radio, the UE or an action failed, so another try may succeed


class Attempt(NamedTuple):
    running: RunningCase
    ending: Ending | None
    remarks: list[str]  # for the reason of the verdict


def ending_of(work: Callable[[], None]) -> Ending | None:
    try:
        work()
    except RuleBrokenError:
        return None
    except NotReachedError as error:
        return Ending("inconclusive", str(error), isinstance(error, LabFailureError))
    except InterruptedRunError:
        return Ending("inconclusive", "The run was interrupted.")
    except Exception as error:
        _log.debug("The tester itself failed.", exc_info=True)
        place = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{place.filename.rpartition('s1tester/')[2]}:{place.lineno}"
        reason = f"The tester itself failed: {type(error).__name__}: {error} ({where})."
        return Ending("error", reason)
    return None


def play(
    supervision: Supervision, running: RunningCase, controls_met: list[list[m.Step]]
) -> Attempt:
    session, case = supervision.session, running.case
    inbox = session.inbox
    steps, dropped, test_begun = Steps(supervision, running), inbox.dropped, math.inf

    def run_steps() -> None:
        nonlocal test_begun
        if needs_x2_up(case):
            supervision.ensure_x2()
            running.mailbox.clear()
        steps.run(case.preamble, case.steps)
        if case.steps:
            running.record.phase, test_begun = "test", session.clock.now()
            running.test_begun, running.record.was_tested = test_begun, True
            steps.run(case.steps, [])

    session.running, begun = running, session.clock.epoch()
    try:
        ending = ending_of(run_steps)
        running.test_begun = math.inf
        if ending is None and _needs_another_ue(running, controls_met):
            ending = ending_of(lambda: steps.run(case.control, []))
            if ending is None and case.control not in controls_met:
                controls_met.append(case.control)
            elif ending and not inbox.interrupted:
                running.record.withdraw_own_findings()
        cleanup = Cleanup(supervision, running)
        inbox.cleaning_up = True
        trouble = ending_of(lambda: cleanup.run(steps))
        inbox.cleaning_up = False
        cleanup.judge_leftovers(test_begun, inbox.dropped - dropped)
        ending = _lab_failure(supervision, running, begun, ending) or ending
    finally:
        session.end_case()
    if trouble and trouble.verdict == "error":
        ending = trouble
    elif running.other_fault and not inbox.interrupted:
        running.record.withdraw_own_findings()
        ending = Ending("inconclusive", running.other_fault)
    elif lacks_overload_control(running):
        running.record.withdraw_own_findings()
        ending = Ending("inconclusive", NO_OVERLOAD_CONTROL)
    elif ending is None and running.lost and not running.record.findings:
        ending = Ending("inconclusive", "The steps were met, but then the eNB went away.")
    return Attempt(running, ending, cleanup.remarks)


def _lab_failure(
    supervision: Supervision, running: RunningCase, begun: float, ending: Ending | None
) -> Ending | None:
    """In an unsound lab neither a breach nor a pass counts. A crash of the eNB still does."""
    if running.lost or supervision.session.inbox.interrupted:
        return None
    if ending and ending.verdict == "error":
        return None
    failure = ending_of(lambda: supervision.act("check-lab", {"since": f"{begun:.3f}"}))
    if failure and not supervision.session.inbox.interrupted:
        running.record.withdraw_own_findings()
        # What the eNB then did wrong is the run's: whether a case sees it is a matter of timing.
        for finding in running.record.findings:
            finding.pop("event", None)
            supervision.session.run_record.find({**finding, "during": running.case.id})
        running.record.findings.clear()
    return failure


def _needs_another_ue(running: RunningCase, controls_met: list[list[m.Step]]) -> bool:
    """For `control: STATE`. The control of a message, where there is one, shows more."""
    controls = (control_of(step, running) for step, _ in running.path)
    closer = any(each and answers_a_refusal(each, running) for each in controls)
    if not running.case.control or closer or running.lost or running.timed_out:
        return False
    if UNSUCCESSFUL in running.outcomes:
        return True
    return SUCCESSFUL not in running.outcomes and running.case.control not in controls_met


def needs_x2_up(case: m.Case) -> bool:
    opens_it = any(
        isinstance(step, m.ConnectX2) or (isinstance(step, m.Act) and step.name == "open-x2")
        for step in case.all_steps()
    )
    return not opens_it and any(message.protocol == "x2ap" for message in case.messages())
