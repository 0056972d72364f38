"""The steps about what does not come: silence, and a count of what does."""

from functools import partial

from s1tester.cases import model as m
from s1tester.cases.statistics import plausible_counts
from s1tester.profile.vocabulary import DUT
from s1tester.runner.arrival import Arrival
from s1tester.runner.endings import LabFailureError, NotReachedError
from s1tester.runner.judge import describe
from s1tester.runner.refusals import radio_failure
from s1tester.runner.watch import Watch

# They come whenever the UE likes, so `silence: any` does not count them.
_ROUTINE = {"UplinkNASTransport", "UECapabilityInfoIndication"}


class SilenceSteps:
    def __init__(self, watch: Watch) -> None:
        self._watch = watch

    def end_of(self, step: m.Silence) -> float:
        watch = self._watch
        if step.beyond is not None:
            length = watch.seconds(step.beyond) + watch.session.profile.enb.timers.tolerance
        elif step.duration is not None:
            length = watch.seconds(step.duration)
        else:
            about_a_ue = watch.after_action or any(
                each.name == "InitialUEMessage" for each in step.messages
            )
            # A UE that is merely slow must not pass for one that was kept out.
            slowest = 1.5 * max(watch.session.action_delays, default=0.0)
            length = max(watch.timers.ue_silence, slowest) if about_a_ue else watch.timers.silence
        return watch.start(step) + length

    def silence(self, step: m.Silence) -> None:
        watch = self._watch
        running, begun, end = watch.running, watch.mark, self.end_of(step)
        start = min(watch.boundary, watch.start(step))

        def breaks_it(arrival: Arrival) -> bool:
            named = (
                arrival.message in step.messages
                if step.messages
                else arrival.message.name not in _ROUTINE
            )
            named = named and arrival.nas.startswith(step.nas)
            in_time = start <= arrival.time <= end
            return named and in_time and arrival.is_for(step) and watch.fits(step, arrival)

        watch.session.wait_until(
            lambda: (
                running.lost or any(map(breaks_it, running.mailbox.about([step.ue], step.messages)))
            ),
            end,
        )
        self._await_identities(step)
        what = " or ".join(map(str, step.messages)) or "message"
        watch.mark, watch.after_action = watch.session.clock.now(), False
        running.waited += max(0.0, min(end, watch.mark) - begun)
        if arrival := next(
            filter(breaks_it, running.mailbox.about([step.ue], step.messages)), None
        ):
            if radio_failure(running, arrival) and not (step.ies.demands or running.role):
                raise LabFailureError(f"The radio or the UE failed: {describe(arrival)}.")
            running.mailbox.remove(arrival)
            summary = f"{arrival.message} came where none may"
            watch.judge.deviate(step.otherwise, summary, f"no {what}", describe(arrival), arrival)
        elif running.lost:
            watch.judge.deviate(
                "fail", running.lost, f"no {what}, and an eNB that goes on", "no association"
            )
        else:
            watch.check_nothing_lost()
            running.passed(step, end)
            running.record.note(f"No {what} for {max(0.0, end - begun):.3g} s.")

    def _await_identities(self, step: m.Silence) -> None:
        """A UE that came during the silence may yet turn out to be ours."""
        watch = self._watch
        running, network = watch.running, watch.session.network
        if (
            not network
            or step.ue not in running.case.sim_ues
            or m.Message("s1ap", "InitialUEMessage") not in step.messages
        ):
            return

        def nameless() -> list[Arrival]:
            unknown = (
                a for c, a in running.unidentified.items() if c.dialogue and not c.dialogue.imsi
            )
            return [arrival for arrival in unknown if arrival.time >= watch.boundary]

        def identifying() -> bool:
            dialogues = (a.connection.dialogue for a in nameless() if a.connection)
            return any(dialogue and dialogue.state == "busy" for dialogue in dialogues)

        watch.session.wait_for(lambda: not identifying(), watch.timers.response)
        if nameless() and network.identity(running.imsis[step.ue]) is None:
            raise NotReachedError("A UE came that did not tell its IMSI. It may have been ours.")

    def count(self, step: m.Count) -> None:
        watch = self._watch
        running = watch.running
        plausible = plausible_counts(step.attempts, step.percent, step.confidence)
        seen, counted = 0, 0

        def tally() -> int:
            nonlocal seen, counted
            fresh = (
                a
                for a in running.crowd[seen:]
                if a.message == step.message and a.enb == DUT and a.time >= watch.boundary
            )
            counted += sum(watch.fits(step, arrival) for arrival in fresh)
            seen = len(running.crowd)
            return counted

        def exceeds(number: int) -> bool:
            return tally() > number

        # Also once too many have come: the rest would be counted in the next case.
        while (so_far := tally()) <= step.attempts and not running.lost:
            patience = watch.timers.ue if so_far < plausible.start else watch.timers.ue_silence
            if not watch.session.wait_for(partial(exceeds, so_far), patience):
                running.waited += watch.timers.ue_silence
                break
        watch.mark, watch.after_action = watch.session.clock.now(), False
        expected = (
            f"{plausible.start} to {plausible.stop - 1} of {step.attempts}"
            f" ({step.percent}%, at {step.confidence:g}% confidence)"
        )
        running.record.note(f"Counted {counted} {step.message}; expected {expected}.")
        if running.lost:
            raise NotReachedError(f"{running.lost}.")
        if counted not in plausible:
            summary = f"Too {'few' if counted < plausible.start else 'many'} {step.message} came"
            watch.judge.deviate(
                step.otherwise,
                summary,
                expected,
                f"{counted}{' or more' * (counted > step.attempts)}",
            )
