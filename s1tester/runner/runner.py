"""Runs one case from its preamble to its verdict."""

from collections.abc import Callable
from dataclasses import replace

from s1tester.cases import model as m
from s1tester.cases.applicability import fitting_cells, reasons_to_skip
from s1tester.clock import REAL_TIME, Clock
from s1tester.gtpu import packets
from s1tester.gtpu.gateway import Gateway
from s1tester.profile.load import Lab
from s1tester.profile.vocabulary import DUT
from s1tester.results.model import CaseResult, Finding, Verdict
from s1tester.runner.actions import Perform
from s1tester.runner.aftereffects import Aftereffects, Played
from s1tester.runner.attempt import Attempt, Ending, ending_of, play
from s1tester.runner.counterchecks import counterchecks
from s1tester.runner.discovery import Discovery, needs_admission
from s1tester.runner.kept_rules import KeptRules
from s1tester.runner.leaks import Leaks
from s1tester.runner.other_ues import await_other_ues
from s1tester.runner.pervasive import PervasiveFaults
from s1tester.runner.record import Record
from s1tester.runner.running_case import RunningCase
from s1tester.runner.session import Session
from s1tester.runner.supervision import Supervision
from s1tester.transport import Transport
from s1tester.transport.datagrams import datagrams_beside

_REFUSED_ONCE = "The eNB refused only one of two equal requests, so the refusal proves nothing."


class Runner:
    def __init__(
        self,
        lab: Lab,
        transport: Transport,
        perform: Perform,
        notify: Callable[[str], None] = lambda text: None,
        gateway_port: int = packets.PORT,
        clock: Clock = REAL_TIME,
    ) -> None:
        gateway = Gateway(datagrams_beside(transport), clock, gateway_port)
        session = self.session = Session(lab, notify, gateway, clock)
        self.supervision = Supervision(session, transport, perform)
        self.discovery = Discovery(self.supervision)
        self._pervasive = PervasiveFaults(session.links, session.run_record)
        session.watchers.append(self._pervasive.note)
        self._kept_rules = KeptRules(session)
        self.controls_met: list[list[m.Step]] = []
        self.leaks = Leaks(self.supervision, lambda case: self._play(self._start(case, "", False)))
        self._aftereffects = Aftereffects(self.supervision, self.leaks)
        self._attempts: list[Attempt] = []  # of the running case

    def close(self) -> None:
        self.session.gateway.close()

    def prepare(self, cases: list[m.Case]) -> None:
        """Import NAS now if it is needed, not while a UE waits for an answer."""
        if self.session.profile.sims and any(case.sim_ues for case in cases):
            from s1tester.nas.mme import preload

            preload()

    def run(self, case: m.Case, strict: bool = False) -> CaseResult:
        return self._aftereffects.rule_out(case, lambda: self._run_once(case, strict))

    def _run_once(self, case: m.Case, strict: bool) -> Played:
        started, self._attempts = self.session.clock.now(), []
        record, waited = Record(self.session.clock), 0.0
        rules_kept: dict[str, int] = {}
        remarks = reasons_to_skip(case, self.session.profile)
        ending = Ending("skipped", "") if remarks else ending_of(lambda: self._get_ready(case))
        if ending is None:
            started = self.session.clock.now()
            running, ending, remarks = self._attempt(case)
            if case.keeps:
                untried = ending_of(lambda: self._kept_rules.judge(running))
                ending, rules_kept = ending or untried, running.rules_kept
            else:
                ending = ending or self._countercheck(running) or self._repeat_refusal(running)
                ending = ending or self._establish_support(running)
            record, waited = running.record, running.waited
        if unjudged := self._pervasive.settle(case, record):
            ending = Ending("inconclusive", unjudged)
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
            started=self.session.clock.epoch(started),
            duration=round(self.session.clock.now() - started, 6),
            waited=round(waited, 6),
            findings=record.findings,
            events=record.events,
        )
        if rules_kept:
            result["rules_kept"] = rules_kept
        if user_plane := self.session.user_plane.take_result():
            result["user_plane"] = user_plane
        if record.left_out:
            result["left_out"] = record.left_out
        if record.options:
            result["options"] = sorted(record.options)
        if record.breaks:
            result["breaks"] = sorted(record.breaks)
        ending_of(lambda: await_other_ues(self.session))
        return Played(result, list(self._attempts))

    def _get_ready(self, case: m.Case) -> None:
        self.supervision.ensure_s1()
        if not self._attempts:  # a control must meet the eNB that the case has met
            self.leaks.make_room(case)
        self.discovery.prepare_for(case, fitting_cells(case, self.session.profile.enb)[0])
        self.supervision.probes.prepare_for(case)
        self.supervision.ensure_others(case)
        self.supervision.ensure_s1()
        await_other_ues(self.session)

    def _start(self, case: m.Case, role: str, insists: bool) -> RunningCase:
        session, profile = self.session, self.session.profile
        cell = fitting_cells(case, profile.enb)[0]
        acting = (step.ue for step in case.all_steps() if isinstance(step, m.Act) and step.ue)
        ues = dict.fromkeys([*case.sim_ues, *acting])
        imsis = dict(zip(ues, (sim.imsi for sim in profile.sims), strict=False))
        admits = self.discovery.admits(cell) or not needs_admission(case)
        setting = session.setting_in(cell)
        roles = {session.at(name).name: name for name in (DUT, *case.other_enbs)}
        record = Record(session.clock)
        return RunningCase(
            case, setting, imsis, record, roles, admits=admits, role=role, insists=insists
        )

    def _attempt(self, case: m.Case, role: str = "", insists: bool = False) -> Attempt:
        """A failure of the radio, the UE or the lab gets one more try."""
        first = self._play(self._start(case, role, insists))
        record = first.running.record
        if not (first.ending and first.ending.by_the_lab) or record.has_failure:
            return first
        if self.session.inbox.interrupted or ending_of(lambda: self._get_ready(case)):
            return first
        running = self._start(case, role, insists)
        running.record.include(record)
        running.record.note(f"{first.ending.reason} Trying once more.")
        running.waited = first.running.waited
        return self._play(running)

    def _play(self, running: RunningCase) -> Attempt:
        self._attempts.append(play(self.supervision, running, self.controls_met))
        return self._attempts[-1]

    def _run_again(
        self, first: RunningCase, case: m.Case, role: str, insists: bool = False
    ) -> Attempt:
        """Its messages join the evidence of the first run. Its findings do not."""
        first.record.phase = "preamble"
        first.record.note(f"{role}, from the start again.")
        if not_ready := ending_of(lambda: self._get_ready(case)):
            return Attempt(self._start(case, role, insists), not_ready, [])
        again = self._attempt(case, role, insists)
        first.record.include(again.running.record)
        first.waited += again.running.waited
        return again

    def _countercheck(self, running: RunningCase) -> Ending | None:
        session = self.session
        for check in counterchecks(running, session.lab.protocols, session.profile.timers.silence):
            steps = check.case.preamble
            if check.lasts and steps in self.controls_met:
                continue
            if ending := self._run_again(running, check.case, check.title).ending:
                if not session.inbox.interrupted:
                    running.record.withdraw_own_findings()
                return ending
            if check.lasts:
                self.controls_met.append(steps)
        return None

    def _repeat_refusal(self, running: RunningCase) -> Ending | None:
        """A shortage may have passed before the control came, so the refusal must come again."""
        fails_for_it = running.refused_wrongly and running.may_be_full
        passes_for_it = running.is_short_of_resources and not running.record.has_failure
        if not (fails_for_it or passes_for_it) or running.lost or self.session.inbox.interrupted:
            return None
        without_control = replace(running.case, control=[])
        again = self._run_again(running, without_control, "To see the refusal once more")
        if again.running.refusals == running.refusals:
            return None
        record = running.record
        record.withdraw_own_findings()
        for finding in _own_failures(again.running.record):  # it has accepted what it must not
            if "event" in finding:
                finding["event"] += len(record.events) - len(again.running.record.events)
            record.find(finding)
        return again.ending or Ending("inconclusive", _REFUSED_ONCE)

    def _establish_support(self, running: RunningCase) -> Ending | None:
        """An eNB need not know an IE marked ignore, so its lack of effect fails only one that does.

        One that knows the IE behaves the same when it is marked reject. Another objects to it.
        """
        broken = _own_failures(running.record)
        no_effect = broken and not (running.lost or running.timed_out or running.refused_wrongly)
        if not (no_effect and running.ignorable) or self.session.inbox.interrupted:
            return None
        names = " and ".join(running.ignorable)
        again = self._run_again(running, running.case, f"With {names} marked reject", insists=True)
        if again.ending and (again.ending.verdict == "error" or self.session.inbox.interrupted):
            running.record.withdraw_own_findings()
            return again.ending
        repeated = [each["summary"] for each in _own_failures(again.running.record)]
        if broken[0]["summary"] not in repeated or again.running.objections > running.objections:
            for finding in broken:
                finding["severity"] = "warn"
                finding["actual"] += f" (but the eNB was not shown to support {names})"
        return None


def _own_failures(record: Record) -> list[Finding]:
    return [f for f in record.findings if (f["check"], f["severity"]) == ("case", "fail")]


def _verdict(record: Record, ending: Ending | None, strict: bool) -> tuple[Verdict, str]:
    """A broken rule stands even if the case then could not go on."""
    record.findings.sort(key=lambda each: (each["severity"] != "fail", each["check"] != "case"))
    worst = record.findings[0] if record.findings else None
    if ending and (ending.verdict == "error" or not record.has_failure):
        return ending.verdict, ending.reason
    if worst is None:
        return "pass", ""
    expected = " or ".join(worst["expected"].splitlines())
    reason = f"{worst['summary'].rstrip('.')}: expected {expected}, got {worst['actual']}."
    return "fail" if strict else worst["severity"], reason
