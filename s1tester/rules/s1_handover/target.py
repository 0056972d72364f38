"""The target of an S1 handover: when it notifies, and what it makes of the PDCP counts."""

from collections.abc import Iterator

from s1tester.monitor.procedures.s1_handover import COUNTS, STATUS, counts_in, handover_to
from s1tester.monitor.state import ExpectedMessage, Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, expect, judges

_S1H_NOTIFY_NOT_EARLY = declare("S1H-NOTIFY-NOT-EARLY")
_S1H_NOTIFY_DUE = declare("S1H-NOTIFY-DUE", provable=False)
_S1H_COUNTS_CONTINUE = declare("S1H-COUNTS-CONTINUE")

# A UE that has lost its radio link may re-establish at a prepared target with no command. But
# that takes three messages over the radio, which do not fit into this time.
_SOONEST_ARRIVAL_S = 0.01


@judges("HandoverNotify")
def _not_before_the_command(step: Step) -> Iterator[Judgement]:
    handover = handover_to(step)
    if not (handover and handover.acknowledge) or handover.notify:
        return
    elapsed, source = step.seen.since(handover.acknowledge), handover.context
    command, round_trip = handover.command, handover.acknowledge.response_time or 0.0
    # A notify that was on its way may be seen just after the command.
    if command and (not round_trip or step.follows_by(command, round_trip / 2)):
        yield Judgement(_S1H_NOTIFY_NOT_EARLY, None)
    elif elapsed is not None and elapsed < _SOONEST_ARRIVAL_S and source.is_certain(handover.ue):
        summary = "HandoverNotify comes before the source has had the command for the UE"
        actual = f"{elapsed * 1000:.1f} ms after HandoverRequestAcknowledge"
        if source.is_level_with(step.seen):
            yield demand(_S1H_NOTIFY_NOT_EARLY, False, summary, "after HandoverCommand", actual)


@judges("UplinkNASTransport")
def _heard_from_the_ue(step: Step) -> Iterator[ExpectedMessage]:
    if step.ue.awaited and step.whole:
        summary = "The target passes on the UE's NAS message, and does not tell of its arrival"
        yield expect(step, _S1H_NOTIFY_DUE, summary, ["HandoverNotify"])


@judges("ENBStatusTransfer")
def _counts_continue(step: Step) -> Iterator[Judgement]:
    """It only warns: S1 does not show if the eNB has renewed a DRB in the meantime."""
    if (given := step.recall(COUNTS)) is None:
        return
    for bearer, counts in counts_in(step.pdu).items():
        for name, least in given.value.get(bearer, {}).items():
            summary = f"The {name} is below the one that came with the UE"
            kept, expected = counts[name] >= least, f"at least {least} for E-RAB {bearer}"
            if least:
                yield demand(
                    _S1H_COUNTS_CONTINUE, kept, summary, expected, counts[name], STATUS, "warn"
                ).citing(given.source)
