"""The step that waits for the eNB's next move and demands nothing of it: the rules judge that."""

from collections.abc import Iterator

from s1tester.cases import model as m
from s1tester.cases.variables import Variable
from s1tester.codec import SUCCESSFUL
from s1tester.codec.pdu import Procedure
from s1tester.codec.roles import ERROR_INDICATION, is_about_a_ue, named_procedure
from s1tester.runner.arrival import Arrival
from s1tester.runner.watch import Watch

_OPENING = ("HandoverRequest", "InitialContextSetupRequest")
_MARGIN_S = 0.01  # so that the rules surely count a missing answer as overdue


class Awaiting:
    def __init__(self, watch: Watch) -> None:
        self._watch = watch
        self._stranded: set[str] = set()  # UEs that were refused, or did not do what was awaited
        self._waited_out: float | None = None  # the time of a stimulus whose answer is overdue
        self._is_left_out = False  # the latest stimulus, and so the wait for its answer

    def not_left_out(self, steps: list[m.Step]) -> Iterator[tuple[int, m.Step]]:
        """Each with its position. It is decided only when the step's turn has come."""
        return (each for each in enumerate(steps) if not self._leaves_out(each[1]))

    def _leaves_out(self, step: m.Step) -> bool:
        """Whether the step is about a UE that did not get as far as the step needs."""
        if isinstance(step, m.Await) and self._is_left_out:
            return True
        self._is_left_out = isinstance(step, m.Send) and self._needs_a_missing_id(step.ies)
        if self._is_left_out:
            self._watch.running.record.note("A message is left out: one of its UEs got no id.")
            self._watch.running.steps_left_out += 1
            return True
        if not isinstance(step, m.Send | m.Act | m.Await) or step.ue not in self._stranded:
            return False
        if isinstance(step, m.Act):
            what, starts_anew = step.name, step.name in ("connect-ue", "disconnect-ue")
        else:
            message = step.message if isinstance(step, m.Send) else step.messages[0]
            what, starts_anew = str(message), message.name == "HandoverRequest"
            protocol = self._watch.session.links[message.protocol].protocol
            if message.name in protocol.procedure_of and not is_about_a_ue(protocol, message.name):
                return False
        if starts_anew:
            self._stranded.discard(step.ue)
        elif not isinstance(step, m.Await):
            self._watch.running.record.note(f"{what} is left out: its UE did not get that far.")
            self._watch.running.steps_left_out += 1
            self._is_left_out = True
        return not starts_anew

    def _needs_a_missing_id(self, value: object) -> bool:
        if isinstance(value, Variable):
            return value.name == "enb-id" and value.ue in self._stranded
        parts = [*value.values()] if isinstance(value, dict) else value
        return isinstance(parts, list) and any(map(self._needs_a_missing_id, parts))

    def wait(self, step: m.Await) -> None:
        watch, running = self._watch, self._watch.running

        def found() -> Arrival | None:
            return next((a for a in running.mailbox.about([step.ue]) if self._ends(step, a)), None)

        patience = watch.timers.response + watch.timers.late + _MARGIN_S
        if watch.after_action:
            patience = watch.timers.ue_silence
        elif self._waited_out == watch.boundary:  # requests that went together share their time
            patience = 0.0
        watch.session.wait_until(
            lambda: found() or running.lost or running.disturbed, watch.mark + patience
        )
        watch.check_nothing_lost()
        arrival = found()
        if arrival:
            running.mailbox.remove(arrival)
            running.passed(step, arrival.time)
        elif running.lost and not watch.after_action:
            expected = "\n".join(map(str, step.messages))
            watch.judge.deviate("fail", running.lost, expected, "no message")
        else:
            names = " or ".join(map(str, step.messages))
            others = ", ".join(dict.fromkeys(running.set_aside))
            running.came_instead = f", but {others} about something else" * bool(others)
            running.record.note(f"No {names} came{running.came_instead}.")
            self._waited_out = watch.boundary
            running.waited += watch.session.clock.now() - watch.mark
            running.timed_out |= self._is_reply(step.messages[0]) and not running.lost
        if self._strands(step, arrival):
            self._stranded.add(step.ue)
        watch.mark, watch.after_action = watch.session.clock.now(), False

    def _ends(self, step: m.Await, arrival: Arrival) -> bool:
        pdu, sent = arrival.pdu, self._watch.stimulus
        if arrival.enb != step.enb:
            return False
        if arrival.message.name != ERROR_INDICATION:
            unreadable = pdu is None and arrival.time >= self._watch.boundary
            return unreadable or (arrival.message in step.messages and not arrival.ambiguous)
        if pdu is None or sent is None or self._watch.after_action:
            return False
        if arrival.time < self._watch.times[sent.message] or arrival.may_be_unrelated:
            return False
        procedure_of = self._watch.session.links[pdu.protocol].protocol.procedure_of
        procedure = procedure_of.get(sent.message.name)
        is_a_notice = str(pdu.get("Cause")).endswith("ignore-and-notify")  # the outcome follows
        if is_a_notice and arrival.message not in step.messages:
            return False
        return procedure is None or named_procedure(pdu) in (None, procedure.code)

    def _procedure_of(self, message: m.Message) -> Procedure:
        return self._watch.session.links[message.protocol].protocol.procedure_of[message.name]

    def _is_reply(self, message: m.Message) -> bool:
        is_outcome = message.name != self._procedure_of(message).initiating
        return is_outcome or message.name == ERROR_INDICATION

    def _strands(self, step: m.Await, arrival: Arrival | None) -> bool:
        first = step.messages[0]
        if not self._is_reply(first):
            return arrival is None or arrival.message not in step.messages
        is_accepted = arrival and arrival.pdu and arrival.pdu.kind == SUCCESSFUL
        return self._procedure_of(first).initiating in _OPENING and not is_accepted
