"""All rules together, in the form in which the monitor takes them."""

from s1tester.checks.breach import Breach
from s1tester.codec import CodecError, Pdu
from s1tester.monitor.context import Context, Limits
from s1tester.monitor.monitor import Monitor
from s1tester.monitor.state import ExpectedMessage, Judgement, RequiredReaction, Seen, Ue
from s1tester.monitor.step import EVERY_MESSAGE, Step
from s1tester.profile.load import Lab
from s1tester.rules.declaring import CHECKS_AFTER, CHECKS_BEFORE, HANDLERS, load_rules
from s1tester.rules.error_handling.required import reaction_for, reaction_for_octets
from s1tester.rules.every_message.standing import check_standing


class Judge:
    def __init__(self) -> None:
        load_rules()

    def syntax(
        self, context: Context, seen: Seen, decoded: Pdu | CodecError, ue: Ue
    ) -> list[Breach]:
        return check_standing(context, seen, decoded, ue)

    def required_reaction(
        self, context: Context, seen: Seen, decoded: Pdu | CodecError, faults: list[Breach], ue: Ue
    ) -> RequiredReaction | None:
        if isinstance(decoded, CodecError):
            return reaction_for_octets(context.protocol, seen.data)
        return reaction_for(context.protocol, decoded, faults, ue, context.peer(seen.sender).site)

    def check(self, step: Step, after: bool) -> list[Judgement | ExpectedMessage]:
        checks = CHECKS_AFTER if after else CHECKS_BEFORE
        every = (*checks.get(step.label, ()), *checks.get(EVERY_MESSAGE, ()))
        return [result for each in every for result in each(step)]

    def notice(self, context: Context, event: object) -> None:
        for handler in HANDLERS[type(event)]:
            handler(context, event)


def monitor_for(lab: Lab) -> Monitor:
    timers = lab.profile.timers
    limits = Limits(
        unanswered=timers.response + timers.late,
        response=timers.response,
        # The simulator has no radio on which a UE could be on its way.
        in_flight=0.0 if lab.profile.simulated else timers.silence,
        tolerance=timers.tolerance,
    )
    return Monitor(Judge(), limits, lab.profile.enb)
