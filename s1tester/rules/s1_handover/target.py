"""The target of an S1 handover: its command, when it notifies, and what it passes on."""

from collections.abc import Iterator

from s1tester.checks.bearers import bearer_ids
from s1tester.checks.containers import (
    SOURCE,
    TARGET,
    command_in,
    source_drbs_in,
    target_cgi,
    visited_cells,
)
from s1tester.checks.identities import cell_of
from s1tester.checks.lookup import dig, dig_all, dig_typed
from s1tester.monitor.procedures.s1_handover import COUNTS, STATUS, counts_in, handover_to
from s1tester.monitor.state import ExpectedMessage, Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, expect, judges

_S1H_NOTIFY_NOT_EARLY = declare("S1H-NOTIFY-NOT-EARLY")
_S1H_NOTIFY_DUE = declare("S1H-NOTIFY-DUE", provable=False)
_S1H_COUNTS_CONTINUE = declare("S1H-COUNTS-CONTINUE")
_S1H_TARGET_COMMAND = declare("S1H-TARGET-COMMAND")
_S1H_TARGET_BEARERS = declare("S1H-TARGET-BEARERS")
_S1H_HISTORY = declare("S1H-HISTORY")

# A UE that has lost its radio link may re-establish at a prepared target with no command. But
# that takes three messages over the radio, which do not fit into this time.
_SOONEST_ARRIVAL_S = 0.01
_LONGEST_STAY_S = 4095
_FAILED = "E-RABFailedToSetupListHOReqAck"


@judges("HandoverRequestAcknowledge")
def _command(step: Step) -> Iterator[Judgement]:
    """These only warn: a cell may have got another PCI, and a DRB may be released later."""
    if not (handover_to(step) and step.asked and (command := command_in(step.pdu))):
        return
    known = step.context.recent.get((step.site, "pci", cell_of(target_cgi(step.asked))))
    if None not in (known, told := dig(command, "mobilityControlInfo", "targetPhysCellId")):
        summary = "The UE is sent to another PCI than the eNB gave for that cell as a source"
        yield demand(_S1H_TARGET_COMMAND, told == known, summary, known, told, (TARGET,), "warn")
    drbs, failed = source_drbs_in(step.asked), bearer_ids(step.pdu, _FAILED)
    if due := {drbs[each]["drb-Identity"] for each in failed if each in drbs}:
        released = dig_typed(list, command, "radioResourceConfigDedicated", "drb-ToReleaseList")
        is_gone = due <= {*released} or any(dig_all(command, "fullConfig-r9"))
        summary = "The command leaves the UE the DRB of an E-RAB that is not admitted"
        yield demand(_S1H_TARGET_BEARERS, is_gone, summary, due, released, (TARGET,), "warn")


@judges("HandoverRequired")
def _time_stayed(step: Step) -> Iterator[Judgement]:
    """Of a UE that has been in only one of the eNB's cells. The count is in whole seconds."""
    handover, own = handover_to(step), step.site.id
    before = next(iter(visited_cells(step.pdu)[1:]), None)
    elapsed = step.seen.since(handover.notify) if handover and handover.notify else None
    told = dig(step.pdu, SOURCE, "uE-HistoryInformation", 0, "e-UTRAN-Cell", "time-UE-StayedInCell")
    if own and before and not own.owns(before) and told is not None and elapsed and elapsed > 3:
        least, summary = min(int(elapsed) - 2, _LONGEST_STAY_S), "The UE's stay is told too short"
        yield demand(
            _S1H_HISTORY, told >= least, summary, f"{elapsed:.0f} s", f"{told} s", (), "warn"
        )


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
