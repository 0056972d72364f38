"""Follows a UE from the source of an S1 handover to its target (TS 23.401 5.5.1.2).

The two connections share no id. They are linked by the source's RRC container, which the MME
passes on unchanged. While two UEs wait with the same container, neither is linked.
"""

from dataclasses import dataclass, field
from typing import Any

from s1tester.checks.bearers import bearer_ids
from s1tester.checks.containers import SOURCE, command_in, source_pci_in, target_cgi, visited_cells
from s1tester.checks.identities import cell_of
from s1tester.checks.lookup import dig, dig_all, dig_typed
from s1tester.codec import SUCCESSFUL, UNSUCCESSFUL, Pdu
from s1tester.monitor.context import Context
from s1tester.monitor.state import Seen, Ue
from s1tester.monitor.step import Step, follows

STATUS = "eNB-StatusTransfer-TransparentContainer", "bearers-SubjectToStatusTransferList"
COUNTS = "pdcp-counts"  # the fact: by bearer, the COUNT of each direction that the target was given
_OUT, _IN = "s1-handover-out", "s1-handover-in"
_SN_BITS = 12
_MOST_MESSAGES = 16


@dataclass(slots=True, eq=False)
class Handover:
    context: Context  # the source's association
    ue: Ue  # at the source
    required: Seen
    key: object  # by which its Handover Request finds it
    messages: list[Seen] = field(default_factory=list)  # of both eNBs; empty until they are linked
    admitted: set[int] = field(default_factory=set)
    acknowledge: Seen | None = None
    command: Seen | None = None
    status: Seen | None = None
    notify: Seen | None = None
    is_counted: bool = False  # its outcome is in the statistics

    @property
    def arrival(self) -> Seen | None:
        """The Handover Notify, if the command led to it. A UE may also get there unasked."""
        command, notify = self.command, self.notify
        return notify if command and notify and command.serial < notify.serial else None


def handover_from(step: Step) -> Handover | None:
    """The latest handover of this UE away from the eNB."""
    handover: Handover | None = step.known(_OUT)
    return handover


def handover_to(step: Step) -> Handover | None:
    """The handover by which this UE came to the eNB, if its source is known."""
    handover: Handover | None = step.known(_IN)
    return handover


def counts_in(pdu: Pdu) -> dict[int, dict[str, int]]:
    """By bearer and field. With a longer PDCP SN these fields have no meaning, and are left out."""
    return {
        item["e-RAB-ID"]: {
            name: item[name]["hFN"] << _SN_BITS | item[name]["pDCP-SN"]
            for name in ("uL-COUNTvalue", "dL-COUNTvalue")
        }
        for item in dig_typed(list, pdu, *STATUS)
        if dig(item, "e-RAB-ID") is not None and "iE-Extensions" not in item
    }


def _key(pdu: Pdu) -> object:
    container: Any = dig(pdu, SOURCE, "rRC-Container")
    return (_OUT, hash(container), cell_of(target_cgi(pdu))) if isinstance(container, str) else None


@follows("HandoverRequired")
def _begin(step: Step) -> None:
    step.ue.facts.pop(_OUT, None)
    if (pci := source_pci_in(step.pdu)) is not None and (visited := visited_cells(step.pdu)):
        step.context.recent.put((step.site, "pci", visited[0]), pci)
    if step.ue is step.context.common or step.faults or (key := _key(step.pdu)) is None:
        return
    handover, recent = Handover(step.context, step.ue, step.seen, key), step.context.recent
    step.remember(_OUT, handover)
    other: Handover | None = recent.pop(key, None)
    if other is None or other.ue is step.ue or not _is_awaiting_request(other):
        recent.put(key, handover)


def _is_awaiting_request(handover: Handover) -> bool:
    departure = handover.ue.departure
    preparing = departure and departure.required is handover.required and departure.preparing
    return bool(preparing) and not handover.ue.ending


@follows("HandoverRequest")
def _link(step: Step) -> None:
    handover: Handover | None = step.context.recent.pop(_key(step.pdu), None)
    if handover and _is_awaiting_request(handover) and step.ue is not step.context.common:
        handover.messages += handover.required, step.seen
        handover.ue.handover_messages = step.ue.handover_messages = handover.messages
        step.remember(_IN, handover)
        step.context.statistics.handover_begun()


def _record(handover: Handover, step: Step) -> None:
    if 0 < len(handover.messages) < _MOST_MESSAGES:
        handover.messages.append(step.seen)


@follows(
    "HandoverCommand",
    "HandoverPreparationFailure",
    "HandoverCancel",
    "HandoverCancelAcknowledge",
    "ENBStatusTransfer",
)
def _at_source(step: Step) -> None:
    if (handover := handover_from(step)) is None:
        return
    _record(handover, step)
    waiting: object = step.context.recent.get(handover.key)
    if waiting == handover:
        del step.context.recent[handover.key]
    if step.pdu.name == "HandoverCommand":
        handover.command = handover.command or step.seen
    elif step.pdu.name == "ENBStatusTransfer":
        handover.status = step.seen


@follows(
    "HandoverRequestAcknowledge",
    "HandoverFailure",
    "MMEStatusTransfer",
    "HandoverNotify",
    "UEContextReleaseCommand",
)
def _at_target(step: Step) -> None:
    if (handover := handover_to(step)) is None or handover.notify:
        return
    _record(handover, step)
    if step.pdu.name == "HandoverRequestAcknowledge":
        handover.acknowledge = step.seen
        handover.admitted = set(bearer_ids(step.pdu, "E-RABAdmittedList"))
    elif step.pdu.name != "MMEStatusTransfer" and not handover.is_counted:
        handover.is_counted, statistics = True, step.context.statistics
        if step.pdu.name == "HandoverNotify":
            handover.notify = step.seen
            statistics.handover_ended(SUCCESSFUL, step.seen.since(handover.required), None)
        else:
            statistics.handover_ended(UNSUCCESSFUL, None, step.pdu.get("Cause"))


@follows("HandoverRequestAcknowledge")
def _await_counts(step: Step) -> None:
    """With a full configuration PDCP starts afresh, and the counts are ignored (8.4.7.2)."""
    command = command_in(step.pdu)
    if command and not any(dig_all(command, "fullConfig-r9")):
        step.remember(COUNTS, {})


@follows("MMEStatusTransfer")
def _take_counts(step: Step) -> None:
    """Only those that come before the UE does: later ones the target may ignore (8.4.7.4)."""
    if step.known(COUNTS) == {} and step.ue.awaited and not step.faults:
        step.remember(COUNTS, counts_in(step.pdu))
    else:
        step.ue.facts.pop(COUNTS, None)


@follows("E-RABSetupRequest", "E-RABModifyRequest", "UEContextModificationRequest")
def _forget_counts(step: Step) -> None:
    """The eNB may answer these with a new DRB, which counts from 0."""
    step.ue.facts.pop(COUNTS, None)
