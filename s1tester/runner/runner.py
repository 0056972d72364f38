"""Runs one case from its preamble to its verdict."""

import math
import time
import traceback
from collections.abc import Callable

from s1tester.cases import model as m
from s1tester.cases.applicability import fitting_cells, reasons_to_skip
from s1tester.codec import SUCCESSFUL, UNSUCCESSFUL
from s1tester.gtpu import echo
from s1tester.profile.load import Lab
from s1tester.results.model import CaseResult, Verdict
from s1tester.runner.actions import Perform
from s1tester.runner.cleanup import Cleanup
from s1tester.runner.discovery import Discovery, needs_admission
from s1tester.runner.endings import InterruptedRunError, NotReachedError, RuleBrokenError
from s1tester.runner.lifeline import Lifeline
from s1tester.runner.other_ues import await_other_ues
from s1tester.runner.pervasive import PervasiveFaults
from s1tester.runner.record import Record, epoch
from s1tester.runner.session import Session
from s1tester.runner.stage import Stage
from s1tester.runner.steps import Steps
from s1tester.transport import Transport

Ending = tuple[Verdict, str] | None  # None: the findings decide


class Runner:
    def __init__(
        self,
        lab: Lab,
        transport: Transport,
        perform: Perform,
        notify: Callable[[str], None] = lambda text: None,
        gateway_port: int = echo.PORT,
    ) -> None:
        session = self.session = Session(lab, notify, gateway_port)
        self.lifeline = Lifeline(session, transport, perform)
        self.discovery = Discovery(self.lifeline)
        self._pervasive = PervasiveFaults(session.links, session.run_record)
        session.watchers.append(self._pervasive.note)
        self.controls_met: list[list[m.Step]] = []

    def close(self) -> None:
        self.session.gateway.close()

    def prepare(self, cases: list[m.Case]) -> None:
        """Import NAS now if it is needed, not while a UE waits for an answer."""
        if self.session.profile.sims and any(case.sim_ues for case in cases):
            from s1tester.nas.mme import preload

            preload()

    def run(self, case: m.Case, strict: bool = False) -> CaseResult:
        started = time.monotonic()
        record, waited = Record(), 0.0
        remarks = reasons_to_skip(case, self.session.profile)
        ending: Ending = ("skipped", "") if remarks else _attempt(lambda: self._get_ready(case))
        if ending is None:
            started = time.monotonic()
            stage = self.session.stage = self._stage(case)
            try:
                ending, remarks = self._play(stage)
            finally:
                self.session.stage = None
            record, waited = stage.record, stage.waited
        if unjudged := self._pervasive.settle(case, record):
            ending = "inconclusive", unjudged
        verdict, reason = _verdict(record, ending, strict)
        result = CaseResult(
            id=case.id,
            title=case.title,
            clause=case.clause,
            verdict=verdict,
            reason=" ".join(filter(None, [reason, *(r for r in remarks if r[:-1] not in reason)])),
            requirement=case.requirement,
            group=case.group,
            file=case.file,
            etsi=case.etsi,
            started=epoch(started),
            duration=round(time.monotonic() - started, 6),
            waited=round(waited, 6),
            findings=record.findings,
            events=record.events,
        )
        if record.left_out:
            result["left_out"] = record.left_out
        _attempt(lambda: await_other_ues(self.session))
        return result

    def _get_ready(self, case: m.Case) -> None:
        self.lifeline.ensure_s1()
        self.discovery.prepare_for(case, fitting_cells(case, self.session.profile.enb)[0])
        self.lifeline.probes.prepare_for(case)
        self.lifeline.ensure_s1()
        await_other_ues(self.session)

    def _stage(self, case: m.Case) -> Stage:
        session, profile = self.session, self.session.profile
        cell = fitting_cells(case, profile.enb)[0]
        acting = (step.ue for step in case.all_steps() if isinstance(step, m.Act) and step.ue)
        ues = dict.fromkeys([*case.sim_ues, *acting])
        imsis = dict(zip(ues, (sim.imsi for sim in profile.sims), strict=False))
        admits = self.discovery.admits(cell) or not needs_admission(case)
        return Stage(case, session.setting_in(cell), imsis, admits=admits)

    def _play(self, stage: Stage) -> tuple[Ending, list[str]]:
        case, inbox = stage.case, self.session.inbox
        steps, dropped, test_begun = Steps(self.lifeline, stage), inbox.dropped, math.inf

        def play() -> None:
            nonlocal test_begun
            if _needs_x2_up(case):
                self.lifeline.ensure_x2()
                stage.mailbox.clear()
            steps.run(case.preamble, case.steps)
            stage.record.phase, test_begun = "test", time.monotonic()
            steps.run(case.steps, [])

        ending = _attempt(play)
        if ending is None and self._needs_control(stage):
            ending = self._control(stage, steps)
        cleanup = Cleanup(self.lifeline, stage)
        inbox.cleaning_up = True
        trouble = _attempt(lambda: cleanup.run(steps))
        inbox.cleaning_up = False
        cleanup.judge_leftovers(test_begun, inbox.dropped - dropped)
        if trouble and trouble[0] == "error":
            ending = trouble
        elif ending is None and stage.lost and not stage.record.findings:
            ending = "inconclusive", "The steps were met, but then the eNB went away."
        return ending, cleanup.remarks

    def _needs_control(self, stage: Stage) -> bool:
        """Only where it can tell something: an eNB may have room for few UEs in a run."""
        if not stage.case.control or stage.lost or stage.timed_out:
            return False
        if UNSUCCESSFUL in stage.outcomes:
            return True
        return SUCCESSFUL not in stage.outcomes and stage.case.control not in self.controls_met

    def _control(self, stage: Stage, steps: Steps) -> Ending:
        ending = _attempt(lambda: steps.run(stage.case.control, []))
        if ending is None and stage.case.control not in self.controls_met:
            self.controls_met.append(stage.case.control)
        elif ending and not self.session.inbox.interrupted:
            findings = stage.record.findings
            findings[:] = [each for each in findings if each["check"] != "case"]
        return ending


def _needs_x2_up(case: m.Case) -> bool:
    opens_it = any(
        isinstance(step, m.ConnectX2) or (isinstance(step, m.Act) and step.name == "open-x2")
        for step in case.all_steps()
    )
    return not opens_it and any(message.protocol == "x2ap" for message in case.messages())


def _attempt(work: Callable[[], None]) -> Ending:
    try:
        work()
    except RuleBrokenError:
        return None
    except NotReachedError as error:
        return "inconclusive", str(error)
    except InterruptedRunError:
        return "inconclusive", "The run was interrupted."
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{place.filename.rpartition('s1tester/')[2]}:{place.lineno}"
        return "error", f"The tester itself failed: {type(error).__name__}: {error} ({where})."
    return None


def _verdict(record: Record, ending: Ending, strict: bool) -> tuple[Verdict, str]:
    """A broken rule stands even if the case then could not go on."""
    record.findings.sort(key=lambda each: (each["severity"] != "fail", each["check"] != "case"))
    worst = record.findings[0] if record.findings else None
    if ending and (ending[0] == "error" or worst is None or worst["severity"] == "warn"):
        return ending
    if worst is None:
        return "pass", ""
    expected = " or ".join(worst["expected"].splitlines())
    reason = f"{worst['summary'].rstrip('.')}: expected {expected}, got {worst['actual']}."
    return "fail" if strict else worst["severity"], reason
