"""The steps that watch the eNB: expect, either, silence and count."""

import time
from dataclasses import replace
from functools import partial

from s1tester.cases import model as m
from s1tester.cases.applicability import fitting_cells
from s1tester.cases.patterns import Scope
from s1tester.cases.statistics import plausible_counts
from s1tester.cases.variables import Variable
from s1tester.runner.endings import NotReachedError
from s1tester.runner.judge import Judge, describe
from s1tester.runner.session import Session
from s1tester.runner.stage import ERROR_INDICATION, Arrival, Stage

# They come whenever the UE likes, so `silence: any` does not count them.
_ROUTINE = {"UplinkNASTransport", "UECapabilityInfoIndication"}
_UE_IS_GONE = {"radioNetwork/radio-connection-with-ue-lost", "radioNetwork/user-inactivity"}


class Watch:
    def __init__(self, session: Session, stage: Stage, scope: Scope) -> None:
        self._session = session
        self._stage = stage
        self._scope = scope
        self._timers = session.profile.timers
        self.judge = Judge(session, stage)
        self.boundary = time.monotonic()  # what came before it is not about the latest stimulus
        self.mark = self.boundary  # the time of the last step
        self.times: dict[m.Message, float] = {}
        self.after_action = False
        self._dropped = session.inbox.dropped
        self._taken: Arrival | None = None  # by the latest expect

    def seconds(self, value: m.Time) -> float:
        return float(self._scope.resolve(value) if isinstance(value, Variable) else value)

    def expect(
        self, steps: list[m.Expect], later: list[m.Step], quiet: m.Silence | None = None
    ) -> int | None:
        """Which of the steps was met; None if `quiet` was, or if a step that only warns was not."""
        if steps[0].recalled:
            self._recall(steps[0])
            return 0
        deadline = self._end_of(quiet) if quiet else max(map(self._deadline, steps))
        arrival, rival = self._await(steps, later, deadline)
        if arrival:
            fitting = [i for i, step in enumerate(steps) if self._is_for(step, arrival)]
            chosen = next((i for i in fitting if self._fits(steps[i], arrival)), fitting[0])
            self._accept(steps[chosen], arrival)
            return chosen
        if quiet:
            self.silence(quiet)
        else:
            self._missing(steps, rival)
        return None

    def conclude(self, step: m.Conclude) -> None:
        taken = self._taken
        actual = describe(taken) if taken else "the way that the case warns of"
        self.judge.deviate(step.outcome, step.reason, "another sequence", actual, taken)

    def check_still_preparing(self, ue: str) -> None:
        """A slow action can outlast TS1RELOCprep. What we send would then miss the preparation."""
        taken = self._taken
        if not taken or taken.message.name != "HandoverRequired" or not taken.is_for(ue):
            return
        self._taken = None  # only the first message after it must be in time
        self._session.wait_for(lambda: False, 0)
        later = (
            each for each in self._stage.mailbox if each.time >= taken.time and each.is_for(ue)
        )
        if any(each.message.name == "HandoverCancel" for each in later):
            raise NotReachedError("The eNB cancelled the handover before the case could go on.")

    def _fits(self, step: m.Expect | m.Silence | m.Count, arrival: Arrival) -> bool:
        return arrival.pdu is None or step.ies.fits(arrival.pdu.ies, self._scope)

    def _is_for(self, step: m.Expect, arrival: Arrival) -> bool:
        fresh = arrival.is_reply or arrival.time >= self.boundary
        named = arrival.message == step.message and arrival.nas.startswith(step.nas)
        return named and arrival.is_for(step.ue) and fresh

    def _start(self, step: m.Expect | m.Silence) -> float:
        return self.times.get(step.since, self.mark) if step.since else self.mark

    def _window(self, step: m.Expect) -> tuple[float | None, float | None]:
        """The earliest and the latest time allowed, in seconds from the start, with tolerance."""
        if step.at is not None:
            tolerance = self._session.profile.enb.timers.tolerance
            return self.seconds(step.at) - tolerance, self.seconds(step.at) + tolerance
        tolerance = self._timers.tolerance
        return (
            None if step.not_before is None else self.seconds(step.not_before) - tolerance,
            None if step.within is None else self.seconds(step.within) + tolerance,
        )

    def _deadline(self, step: m.Expect) -> float:
        earliest, latest = self._window(step)
        if latest is not None:
            return self._start(step) + latest
        patience = self._timers.response
        if step.message.name in ("S1SetupRequest", "X2SetupRequest"):
            patience = self._timers.reconnect
        elif self.after_action or step.message.name == "InitialUEMessage":
            patience = self._timers.ue
        return max(self.mark, self._start(step) + (earliest or 0)) + patience

    def _await(
        self, steps: list[m.Expect], later: list[m.Step], deadline: float
    ) -> tuple[Arrival | None, Arrival | None]:
        """The awaited message; or else a rival, a reply that came in its place."""
        stage = self._stage
        still_expected = {(s.message, s.ue) for s in m.flatten(later) if isinstance(s, m.Expect)}

        def found() -> Arrival | None:
            candidates = (a for a in stage.mailbox if any(self._is_for(step, a) for step in steps))
            return next((a for a in candidates if not a.ambiguous), None)

        def is_rival(arrival: Arrival) -> bool:
            if not arrival.is_reply or arrival.ambiguous or arrival.time < self.boundary:
                return False
            return any(
                arrival.is_for(step.ue)
                and (
                    self._same_procedure(step, arrival)
                    or (arrival.message, step.ue) not in still_expected
                )
                for step in steps
            )

        def rival() -> Arrival | None:
            return next(filter(is_rival, stage.mailbox), None)

        def over() -> object:
            return found() or stage.lost or stage.disturbed

        awaits_reply = all(self._is_reply(step.message) for step in steps)
        self._session.wait_until(lambda: over() or (awaits_reply and rival()), deadline)
        first = rival()
        if first and not over() and not any(self._same_procedure(step, first) for step in steps):
            # An Error Indication and an outcome may come in either order.
            self._session.wait_until(over, min(deadline, first.time + self._timers.silence))
        return found(), first

    def _is_reply(self, message: m.Message) -> bool:
        procedure = self._session.links[message.protocol].protocol.procedure_of[message.name]
        return message.name != procedure.initiating or message.name == ERROR_INDICATION

    def _same_procedure(self, step: m.Expect, arrival: Arrival) -> bool:
        protocol = self._session.links[step.message.protocol].protocol
        outcomes = protocol.procedure_of[step.message.name].outcomes
        return arrival.message.protocol == protocol.name and arrival.message.name in outcomes

    def _accept(self, step: m.Expect, arrival: Arrival) -> None:
        self._stage.mailbox.remove(arrival)
        self._taken = arrival
        elapsed = arrival.time - self._start(step)
        self.mark = max(self.mark, arrival.time)
        self.times[step.message], self.after_action = arrival.time, False
        if step.message.name == "InitialUEMessage":
            self._check_cell(arrival)
        self.judge.content(step, arrival, self._scope)
        earliest, latest = self._window(step)
        self._stage.waited += max(0.0, elapsed) if earliest is not None else 0.0
        early = earliest is not None and elapsed < earliest
        if early or (latest is not None and elapsed > latest):
            summary = f"{step.message} came too {'early' if early else 'late'}"
            self.judge.deviate(
                step.otherwise, summary, self._wanted(step), f"after {elapsed:.3f} s", arrival
            )

    def _check_cell(self, arrival: Arrival) -> None:
        """The lab's UE need not be in the cell that we asked for."""
        assert arrival.pdu
        stage, enb = self._stage, self._session.profile.enb
        used = (arrival.pdu.get("EUTRAN-CGI") or {}).get("cell-ID")
        cell = next((each for each in enb.cells if each.id == used), None)
        if not enb.cells:
            cell = stage.setting.device.own_cell(used, arrival.pdu.get("TAI") or {})
        if cell in fitting_cells(stage.case, enb) or not enb.cells:
            stage.setting = replace(stage.setting, declared_cell=cell)
        elif cell:
            wanted = stage.setting.cell.id
            raise NotReachedError(
                f"The UE came in cell 0x{cell.id:X}; the case needs 0x{wanted:X}."
            )

    def _recall(self, step: m.Expect) -> None:
        setup = self._session.s1.setup
        assert setup
        copy = replace(setup, event=setup.event.copy())
        copy.index = self._stage.record.add_message(copy.event, aside=False)
        self.judge.content(step, copy, self._scope)

    def _wanted(self, step: m.Expect) -> str:
        earliest, latest = self._window(step)
        content = step.ies.describe(self._scope)
        parts = [str(step.message), "" if content == "{}" else f"with {content}"]
        parts.append("" if earliest is None else f"not before {max(earliest, 0):g} s")
        parts.append("" if latest is None else f"within {latest:g} s")
        return " ".join(filter(None, parts))

    def _missing(self, steps: list[m.Expect], rival: Arrival | None) -> None:
        stage, step = self._stage, steps[0]
        expected = "\n".join(map(self._wanted, steps))
        names = " or ".join(dict.fromkeys(str(each.message) for each in steps))
        outcome = step.if_missing or ("inconclusive" if self.after_action else step.otherwise)
        self._check_that_it_could_come(steps)
        if rival:
            stage.mailbox.remove(rival)
            self.judge.take_breaches(rival, step.otherwise)
            summary = f"{rival.message} came in place of {names}"
            self.judge.deviate(step.otherwise, summary, expected, describe(rival), rival)
        elif stage.lost:
            self.judge.deviate(
                "inconclusive" if outcome == "inconclusive" else "fail",
                stage.lost,
                expected,
                "no message",
            )
        else:
            stage.timed_out |= all(self._is_reply(each.message) for each in steps)
            waited = f"nothing in {max(map(self._deadline, steps)) - self.mark:.3g} s"
            others = [describe(a) for a in stage.mailbox if a.time >= self.boundary][:5]
            others += [f"{name} about something else" for name in stage.set_aside]
            actual = waited + (f" but {', '.join(dict.fromkeys(others))}" if others else "")
            self.judge.deviate(outcome, f"No {names} came", expected, actual)
        self.mark = time.monotonic()

    def _check_that_it_could_come(self, steps: list[m.Expect]) -> None:
        """Some reasons for a missing message are not the eNB's fault, or not certainly."""
        stage = self._stage
        if stage.disturbed:
            raise NotReachedError(stage.disturbed)
        if self._session.inbox.dropped > self._dropped:
            raise NotReachedError("The eNB sent more than could be read, so messages were lost.")
        for arrival in stage.mailbox:
            if arrival.ambiguous and any(self._is_for(step, arrival) for step in steps):
                raise NotReachedError(
                    f"{arrival.message} came, but may be the late answer to an earlier case."
                )
            has_radio = arrival.connection and arrival.connection.dialogue
            gone = has_radio and arrival.pdu and arrival.pdu.get("Cause") in _UE_IS_GONE
            if gone and arrival.is_for(steps[0].ue):
                raise NotReachedError(f"The UE went away: {describe(arrival)}.")

    def _end_of(self, step: m.Silence) -> float:
        if step.beyond is not None:
            length = self.seconds(step.beyond) + self._session.profile.enb.timers.tolerance
        elif step.duration is not None:
            length = self.seconds(step.duration)
        else:
            about_a_ue = self.after_action or any(
                each.name == "InitialUEMessage" for each in step.messages
            )
            length = self._timers.ue_silence if about_a_ue else self._timers.silence
        return self._start(step) + length

    def silence(self, step: m.Silence) -> None:
        stage, begun, end = self._stage, self.mark, self._end_of(step)

        def breaks_it(arrival: Arrival) -> bool:
            named = (
                arrival.message in step.messages
                if step.messages
                else arrival.message.name not in _ROUTINE
            )
            named = named and arrival.nas.startswith(step.nas)
            in_time = self.boundary <= arrival.time <= end
            return named and in_time and arrival.is_for(step.ue) and self._fits(step, arrival)

        self._session.wait_until(lambda: stage.lost or any(map(breaks_it, stage.mailbox)), end)
        self._await_identities(step)
        what = " or ".join(map(str, step.messages)) or "message"
        self.mark, self.after_action = time.monotonic(), False
        stage.waited += max(0.0, min(end, self.mark) - begun)
        if arrival := next(filter(breaks_it, stage.mailbox), None):
            stage.mailbox.remove(arrival)
            summary = f"{arrival.message} came where none may"
            self.judge.deviate(step.otherwise, summary, f"no {what}", describe(arrival), arrival)
        elif stage.lost:
            self.judge.deviate(
                "fail", stage.lost, f"no {what}, and an eNB that goes on", "no association"
            )
        elif self._session.inbox.dropped > self._dropped:
            raise NotReachedError("The eNB sent more than could be read, so messages were lost.")
        else:
            stage.record.note(f"No {what} for {max(0.0, end - begun):.3g} s.")

    def _await_identities(self, step: m.Silence) -> None:
        """A UE that came during the silence may yet turn out to be ours."""
        stage, network = self._stage, self._session.network
        if (
            not network
            or step.ue not in stage.case.sim_ues
            or m.Message("s1ap", "InitialUEMessage") not in step.messages
        ):
            return

        def nameless() -> list[Arrival]:
            unknown = (a for c, a in stage.strangers.items() if c.dialogue and not c.dialogue.imsi)
            return [arrival for arrival in unknown if arrival.time >= self.boundary]

        def identifying() -> bool:
            dialogues = (a.connection.dialogue for a in nameless() if a.connection)
            return any(dialogue and dialogue.state == "busy" for dialogue in dialogues)

        self._session.wait_for(lambda: not identifying(), self._timers.response)
        if nameless() and network.identity(stage.imsis[step.ue]) is None:
            raise NotReachedError("A UE came that did not tell its IMSI. It may have been ours.")

    def count(self, step: m.Count) -> None:
        stage = self._stage
        plausible = plausible_counts(step.attempts, step.percent, step.confidence)
        seen, counted = 0, 0

        def tally() -> int:
            nonlocal seen, counted
            fresh = (
                a
                for a in stage.crowd[seen:]
                if a.message == step.message and a.time >= self.boundary
            )
            counted += sum(self._fits(step, arrival) for arrival in fresh)
            seen = len(stage.crowd)
            return counted

        def exceeds(number: int) -> bool:
            return tally() > number

        while (so_far := tally()) < plausible.stop and not stage.lost:
            patience = self._timers.ue if so_far < plausible.start else self._timers.ue_silence
            if not self._session.wait_for(partial(exceeds, so_far), patience):
                stage.waited += self._timers.ue_silence
                break
        self.mark, self.after_action = time.monotonic(), False
        expected = (
            f"{plausible.start} to {plausible.stop - 1} of {step.attempts}"
            f" ({step.percent}%, at {step.confidence:g}% confidence)"
        )
        stage.record.note(f"Counted {counted} {step.message}; expected {expected}.")
        if stage.lost:
            raise NotReachedError(f"{stage.lost}.")
        if counted not in plausible:
            summary = f"Too {'few' if counted < plausible.start else 'many'} {step.message} came"
            self.judge.deviate(
                step.otherwise,
                summary,
                expected,
                f"{counted}{' or more' * (counted > plausible.start)}",
            )
