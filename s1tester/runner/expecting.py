"""The steps that wait for a message: expect, recall and either."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

from s1tester.cases import model as m
from s1tester.cases.applicability import fitting_cells
from s1tester.codec import UNSUCCESSFUL
from s1tester.codec.roles import ERROR_INDICATION, SETUP_REQUESTS
from s1tester.profile.vocabulary import DUT
from s1tester.runner.arrival import Arrival
from s1tester.runner.endings import LabFailureError, NotReachedError
from s1tester.runner.judge import describe
from s1tester.runner.refusals import is_refusal, radio_failure
from s1tester.runner.silence import SilenceSteps
from s1tester.runner.watch import Watch

KEEPS_THE_REQUIREMENT = "a sequence that keeps the requirement"


@dataclass
class LaterSteps:
    """The steps that are still to come. They are gone through only if that is needed."""

    steps: list[m.Step]
    start: int
    afterwards: Iterable[m.Step]

    def __iter__(self) -> Iterator[m.Step]:
        return chain(self.steps[self.start :], self.afterwards)

    @cached_property
    def expected(self) -> set[tuple[m.Message, str, str]]:
        return {(s.message, s.ue, s.enb) for s in m.flatten(self) if isinstance(s, m.Expect)}


def _likeliest(arrivals: Iterable[Arrival]) -> Arrival | None:
    """The oldest, but one that may be about other traffic only for want of another."""
    doubtful = None
    for arrival in arrivals:
        if not arrival.may_be_unrelated:
            return arrival
        doubtful = doubtful or arrival
    return doubtful


class Expecting:
    def __init__(self, watch: Watch, silences: SilenceSteps) -> None:
        self._watch = watch
        self._silences = silences
        self._taken: Arrival | None = None  # by the latest expect
        self._judged: list[str] = []

    def expect(
        self, steps: list[m.Expect], later: LaterSteps, silence: m.Silence | None = None
    ) -> int | None:
        """Which step was met. None if `silence` was, or if a step that only warns was not."""
        if steps[0].recalled:
            self._recall(steps[0])
            return 0
        deadline = self._silences.end_of(silence) if silence else max(map(self._deadline, steps))
        arrival, rival = self._await(steps, later, deadline)
        if arrival:
            fitting = [i for i, step in enumerate(steps) if self._is_for(step, arrival)]
            chosen = next((i for i in fitting if self._watch.fits(steps[i], arrival)), fitting[0])
            self._accept(steps[chosen], arrival)
            return chosen
        if silence:
            self._silences.silence(silence)
        else:
            self._missing(steps, rival)
        return None

    def conclude(self, step: m.Conclude) -> None:
        actual = ", then ".join(self._judged[-4:]) or "no message"
        expected = KEEPS_THE_REQUIREMENT
        self._watch.judge.deviate(step.outcome, step.reason, expected, actual, self._taken)

    def check_still_preparing(self, step: m.Send) -> None:
        """A slow action can outlast TS1RELOCprep. What we send would then miss the preparation."""
        taken, ue = self._taken, step.ue
        if not taken or taken.message.name != "HandoverRequired":
            return
        if taken.connection and taken.connection.name != ue:
            return
        self._taken = None  # only the first message after it must be in time
        self._watch.session.wait_for(lambda: False, 0)
        later = (
            each for each in self._watch.running.mailbox.about([ue]) if each.time >= taken.time
        )
        if any(each.message.name == "HandoverCancel" for each in later):
            raise LabFailureError("The eNB cancelled the handover before the case could go on.")

    def _is_for(self, step: m.Expect, arrival: Arrival) -> bool:
        fresh = arrival.is_reply or arrival.in_handover or arrival.time >= self._watch.boundary
        if arrival.message.name == ERROR_INDICATION:  # one about the preamble is no answer
            fresh = arrival.time >= self._watch.first_judged
        named = arrival.message == step.message and arrival.nas.startswith(step.nas)
        return named and arrival.is_for(step) and fresh

    def _window(self, step: m.Expect) -> tuple[float | None, float | None]:
        """The earliest and the latest time allowed, in seconds from the start, with tolerance."""
        watch = self._watch
        if step.at is not None:
            tolerance = watch.session.at(step.enb).profile.enb.timers.tolerance
            return watch.seconds(step.at) - tolerance, watch.seconds(step.at) + tolerance
        tolerance = watch.timers.tolerance
        return (
            None if step.not_before is None else watch.seconds(step.not_before) - tolerance,
            None if step.within is None else watch.seconds(step.within) + tolerance,
        )

    def _deadline(self, step: m.Expect) -> float:
        watch = self._watch
        earliest, latest = self._window(step)
        if latest is not None:
            return watch.start(step) + latest
        patience = watch.timers.response
        if step.message.name in SETUP_REQUESTS.values():
            patience = watch.timers.reconnect
        elif watch.after_action or step.message.name in ("InitialUEMessage", "HandoverNotify"):
            patience = watch.timers.ue
        return max(watch.mark, watch.start(step) + (earliest or 0)) + patience

    def _await(
        self, steps: list[m.Expect], later: LaterSteps, deadline: float
    ) -> tuple[Arrival | None, Arrival | None]:
        """The awaited message; or else a rival, a reply that came in its place."""
        watch = self._watch
        running = watch.running
        ues, messages = {step.ue for step in steps}, {step.message for step in steps}

        def found() -> Arrival | None:
            candidates = (a for a in running.mailbox.about(ues, messages) if not a.ambiguous)
            return _likeliest(a for a in candidates if any(self._is_for(s, a) for s in steps))

        def is_rival(arrival: Arrival) -> bool:
            if not arrival.is_reply or arrival.ambiguous or arrival.time < watch.boundary:
                return False
            return any(
                arrival.is_for(step)
                and (
                    self._same_procedure(step, arrival)
                    or (arrival.message, step.ue, step.enb) not in later.expected
                )
                for step in steps
            )

        def rival() -> Arrival | None:
            return _likeliest(filter(is_rival, running.mailbox.about(ues)))

        def over() -> object:
            return found() or running.lost or running.disturbed

        awaits_reply = all(self._is_reply(step.message) for step in steps)
        watch.session.wait_until(lambda: over() or (awaits_reply and rival()), deadline)
        self._await_better(rival, over, deadline)
        if doubtful := found():
            grace = min(deadline, max(doubtful.time, watch.mark) + watch.timers.silence)
            self._await_better(found, lambda: running.lost, grace)
        first = None if found() else rival()
        if first and not over() and not any(self._same_procedure(step, first) for step in steps):
            # An Error Indication and an outcome may come in either order. One that names
            # no UE may be about something else, and so does not shorten the time for the answer.
            if first.connection:
                deadline = min(deadline, first.time + watch.timers.silence)
            watch.session.wait_until(over, deadline)
        return found(), first

    def _await_better(
        self, best: Callable[[], Arrival | None], over: Callable[[], object], deadline: float
    ) -> None:
        """An error that may be about other traffic stands only if the real answer does not come."""
        self._watch.session.wait_until(
            lambda: over() or not ((arrival := best()) and arrival.may_be_unrelated), deadline
        )

    def _is_reply(self, message: m.Message) -> bool:
        procedure = self._watch.session.links[message.protocol].protocol.procedure_of[message.name]
        return message.name != procedure.initiating or message.name == ERROR_INDICATION

    def _same_procedure(self, step: m.Expect, arrival: Arrival) -> bool:
        protocol = self._watch.session.links[step.message.protocol].protocol
        outcomes = protocol.procedure_of[step.message.name].outcomes
        return arrival.message.protocol == protocol.name and arrival.message.name in outcomes

    def _accept(self, step: m.Expect, arrival: Arrival) -> None:
        watch = self._watch
        if arrival.is_reply and radio_failure(watch.running, arrival):
            raise LabFailureError(f"The radio or the UE failed: {describe(arrival)}.")
        watch.running.mailbox.remove(arrival)
        watch.running.passed(step, arrival.time)
        self._taken = arrival
        self._judged += [describe(arrival)] * watch.judge.judging
        elapsed = arrival.time - watch.start(step)
        if watch.after_action and self._window(step) == (None, None):
            watch.session.action_delays.append(arrival.time - watch.mark)
        watch.mark = max(watch.mark, arrival.time)
        watch.times[step.message], watch.after_action = arrival.time, False
        if step.message.name == "InitialUEMessage" and step.enb == DUT:
            self._check_cell(arrival)
        watch.judge.content(step, arrival, watch.scope, watch.stimulus)
        earliest, latest = self._window(step)
        watch.running.waited += max(0.0, elapsed) if (earliest, latest) != (None, None) else 0.0
        early = earliest is not None and elapsed < earliest
        if early or (latest is not None and elapsed > latest):
            summary = f"{step.message} came too {'early' if early else 'late'}"
            watch.judge.deviate(
                step.otherwise, summary, self._wanted(step), f"after {elapsed:.3f} s", arrival
            )

    def _check_cell(self, arrival: Arrival) -> None:
        """The lab's UE need not be in the cell that we asked for."""
        assert arrival.pdu
        running, enb = self._watch.running, self._watch.session.profile.enb
        used = (arrival.pdu.get("EUTRAN-CGI") or {}).get("cell-ID")
        cell = next((each for each in enb.cells if each.id == used), None)
        if not enb.cells:
            cell = running.setting.device.own_cell(used, arrival.pdu.get("TAI") or {})
        if cell is running.setting.declared_cell:
            return
        if cell in fitting_cells(running.case, enb) or not enb.cells:
            running.setting = replace(running.setting, declared_cell=cell)
        elif cell:
            wanted = running.setting.cell.id
            raise NotReachedError(
                f"The UE came in cell 0x{cell.id:X}; the case needs 0x{wanted:X}."
            )

    def _recall(self, step: m.Expect) -> None:
        watch = self._watch
        setup = watch.session.s1.setup
        assert setup
        copy = replace(setup, event=setup.event.copy())
        copy.index = watch.running.record.add_message(copy.event, aside=False)
        watch.judge.content(step, copy, watch.scope)

    def _wanted(self, step: m.Expect) -> str:
        earliest, latest = self._window(step)
        content = step.ies.describe(self._watch.scope)
        parts = [str(step.message), "" if content == "{}" else f"with {content}"]
        parts.append("" if earliest is None else f"not before {max(earliest, 0):g} s")
        parts.append("" if latest is None else f"within {latest:g} s")
        return " ".join(filter(None, parts))

    def _missing(self, steps: list[m.Expect], rival: Arrival | None) -> None:
        watch = self._watch
        running, step = watch.running, steps[0]
        expected = "\n".join(map(self._wanted, steps))
        names = " or ".join(dict.fromkeys(str(each.message) for each in steps))
        outcome = step.if_missing or ("inconclusive" if watch.after_action else step.otherwise)
        self._check_that_it_could_come(steps)
        if rival:
            running.mailbox.remove(rival)
            watch.judge.take_breaches(rival, step.otherwise)
            summary = f"{rival.message} came in place of {names}"
            outcome = step.otherwise
            if rival.pdu and rival.pdu.kind == UNSUCCESSFUL and self._same_procedure(step, rival):
                outcome = watch.judge.outcome_of_refusal(step, rival, watch.stimulus)
            running.refused_wrongly |= outcome == "fail" and (
                not rival.pdu or is_refusal(rival.pdu)
            )
            watch.judge.deviate(outcome, summary, expected, describe(rival), rival)
        elif running.lost:
            watch.judge.deviate(
                "inconclusive" if outcome == "inconclusive" else "fail",
                running.lost,
                expected,
                "no message",
            )
        else:
            running.timed_out |= all(self._is_reply(each.message) for each in steps)
            waited = f"nothing in {max(0.0, max(map(self._deadline, steps)) - watch.mark):.3g} s"
            others = [describe(a) for a in running.mailbox if a.time >= watch.boundary][:5]
            others += [f"{name} about something else" for name in running.set_aside]
            actual = waited + (f" but {', '.join(dict.fromkeys(others))}" if others else "")
            try:
                watch.judge.deviate(outcome, f"No {names} came", expected, actual)
            except NotReachedError as error:
                by_radio = watch.after_action or (names == "HandoverNotify" and step.if_missing)
                raise LabFailureError(error) if by_radio else error from None
        watch.mark = watch.session.clock.now()

    def _check_procedure_is_there(self, step: m.Expect) -> None:
        """A procedure that the eNB lacks shows nothing of a rule for which it is only the means."""
        session, running = self._watch.session.at(step.enb), self._watch.running
        sends = [each for each in running.case.all_steps() if isinstance(each, m.Send)]
        for lacked in session.unanswered | session.rejected:
            uses = [each for each in sends if each.message == lacked]
            is_the_subject = uses == sends and not any(each.damage for each in uses)
            if uses and self._is_reply(step.message) and not running.lost:
                if lacked in session.rejected:
                    raise NotReachedError(f"The eNB rejects every {lacked}.")
                if not is_the_subject or lacked.name == "HandoverRequest":
                    raise NotReachedError(f"The eNB answers no {lacked}, not even a plain one.")

    def _check_that_it_could_come(self, steps: list[m.Expect]) -> None:
        """Some reasons for a missing message are not the eNB's fault, or not certainly."""
        running = self._watch.running
        if running.disturbed:
            raise NotReachedError(running.disturbed)
        if any(each.name == steps[0].ue for each in running.aborted):
            raise NotReachedError("A Reset from the eNB crossed the request, and so aborted it.")
        self._watch.check_nothing_lost()
        self._check_procedure_is_there(steps[0])
        for arrival in running.mailbox:
            if arrival.ambiguous and any(self._is_for(step, arrival) for step in steps):
                raise NotReachedError(
                    f"{arrival.message} came, but may be the late answer to an earlier case."
                )
            is_status = arrival.nas.endswith("Status") and arrival.time >= self._watch.boundary
            if is_status and any(step.nas and arrival.is_for(step) for step in steps):
                raise NotReachedError(f"The UE got a NAS message, but answered with {arrival.nas}.")
            if (not arrival.connection or arrival.connection.name == steps[0].ue) and radio_failure(
                running, arrival
            ):
                raise LabFailureError(f"The radio or the UE failed: {describe(arrival)}.")
