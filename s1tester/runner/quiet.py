"""The steps about what does not come: silence, and a count of what does."""

import time
from functools import partial

from s1tester.cases import model as m
from s1tester.cases.statistics import plausible_counts
from s1tester.runner.endings import NotReachedError
from s1tester.runner.judge import describe
from s1tester.runner.stage import Arrival
from s1tester.runner.watch import Watch

# They come whenever the UE likes, so `silence: any` does not count them.
_ROUTINE = {"UplinkNASTransport", "UECapabilityInfoIndication"}


class Quiet:
    def __init__(self, watch: Watch) -> None:
        self._watch = watch

    def end_of(self, step: m.Silence) -> float:
        if step.beyond is not None:
            length = (
                self._watch.seconds(step.beyond) + self._watch.session.profile.enb.timers.tolerance
            )
        elif step.duration is not None:
            length = self._watch.seconds(step.duration)
        else:
            about_a_ue = self._watch.after_action or any(
                each.name == "InitialUEMessage" for each in step.messages
            )
            length = self._watch.timers.ue_silence if about_a_ue else self._watch.timers.silence
        return self._watch.start(step) + length

    def silence(self, step: m.Silence) -> None:
        stage, begun, end = self._watch.stage, self._watch.mark, self.end_of(step)

        def breaks_it(arrival: Arrival) -> bool:
            named = (
                arrival.message in step.messages
                if step.messages
                else arrival.message.name not in _ROUTINE
            )
            named = named and arrival.nas.startswith(step.nas)
            in_time = self._watch.boundary <= arrival.time <= end
            return named and in_time and arrival.is_for(step.ue) and self._watch.fits(step, arrival)

        self._watch.session.wait_until(
            lambda: stage.lost or any(map(breaks_it, stage.mailbox)), end
        )
        self._await_identities(step)
        what = " or ".join(map(str, step.messages)) or "message"
        self._watch.mark, self._watch.after_action = time.monotonic(), False
        stage.waited += max(0.0, min(end, self._watch.mark) - begun)
        if arrival := next(filter(breaks_it, stage.mailbox), None):
            stage.mailbox.remove(arrival)
            summary = f"{arrival.message} came where none may"
            self._watch.judge.deviate(
                step.otherwise, summary, f"no {what}", describe(arrival), arrival
            )
        elif stage.lost:
            self._watch.judge.deviate(
                "fail", stage.lost, f"no {what}, and an eNB that goes on", "no association"
            )
        else:
            self._watch.check_nothing_lost()
            stage.record.note(f"No {what} for {max(0.0, end - begun):.3g} s.")

    def _await_identities(self, step: m.Silence) -> None:
        """A UE that came during the silence may yet turn out to be ours."""
        stage, network = self._watch.stage, self._watch.session.network
        if (
            not network
            or step.ue not in stage.case.sim_ues
            or m.Message("s1ap", "InitialUEMessage") not in step.messages
        ):
            return

        def nameless() -> list[Arrival]:
            unknown = (a for c, a in stage.strangers.items() if c.dialogue and not c.dialogue.imsi)
            return [arrival for arrival in unknown if arrival.time >= self._watch.boundary]

        def identifying() -> bool:
            dialogues = (a.connection.dialogue for a in nameless() if a.connection)
            return any(dialogue and dialogue.state == "busy" for dialogue in dialogues)

        self._watch.session.wait_for(lambda: not identifying(), self._watch.timers.response)
        if nameless() and network.identity(stage.imsis[step.ue]) is None:
            raise NotReachedError("A UE came that did not tell its IMSI. It may have been ours.")

    def count(self, step: m.Count) -> None:
        stage = self._watch.stage
        plausible = plausible_counts(step.attempts, step.percent, step.confidence)
        seen, counted = 0, 0

        def tally() -> int:
            nonlocal seen, counted
            fresh = (
                a
                for a in stage.crowd[seen:]
                if a.message == step.message and a.time >= self._watch.boundary
            )
            counted += sum(self._watch.fits(step, arrival) for arrival in fresh)
            seen = len(stage.crowd)
            return counted

        def exceeds(number: int) -> bool:
            return tally() > number

        while (so_far := tally()) < plausible.stop and not stage.lost:
            patience = (
                self._watch.timers.ue if so_far < plausible.start else self._watch.timers.ue_silence
            )
            if not self._watch.session.wait_for(partial(exceeds, so_far), patience):
                stage.waited += self._watch.timers.ue_silence
                break
        self._watch.mark, self._watch.after_action = time.monotonic(), False
        expected = (
            f"{plausible.start} to {plausible.stop - 1} of {step.attempts}"
            f" ({step.percent}%, at {step.confidence:g}% confidence)"
        )
        stage.record.note(f"Counted {counted} {step.message}; expected {expected}.")
        if stage.lost:
            raise NotReachedError(f"{stage.lost}.")
        if counted not in plausible:
            summary = f"Too {'few' if counted < plausible.start else 'many'} {step.message} came"
            self._watch.judge.deviate(
                step.otherwise,
                summary,
                expected,
                f"{counted}{' or more' * (counted > plausible.start)}",
            )
