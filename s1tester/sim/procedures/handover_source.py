"""The source of an S1 handover: preparation, cancel and status transfer (8.4.1, 8.4.5, 8.4.6)."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto

from s1tester.sim import config, restrictions
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC, WRONG_STATE
from s1tester.sim.procedures import x2_source
from s1tester.sim.procedures.context import request_release
from s1tester.sim.procedures.handover_required import handover_required
from s1tester.sim.registry import ActionRefused, Refusal, Values, action, handles
from s1tester.sim.state import HANDOVER_TIMER, Context, Ies, Message, extension
from s1tester.sim.switches import Switch, fault, variant

_CANCEL_PATIENCE_S = 0.3

NEVER_CANCELS = fault("hp-prep-timer-missing", "8.4.1.3", "Never cancels an unanswered preparation")
PREP_EARLY = fault("hp-prep-timer-early", "8.4.1.3", "TS1RELOCprep runs a tenth of its time")
PREP_LATE = fault("hp-prep-timer-late", "8.4.1.3", "TS1RELOCprep runs 2.5 times too long")
PREP_AFTER_COMMAND = fault("hp-prep-timer-after-command", "8.4.1.2", "Cancels despite the command")
PREP_AFTER_FAILURE = fault("hp-prep-timer-after-failure", "8.4.1.3", "Cancels despite the failure")
CANCEL_CAUSE = fault("hp-cancel-unfitting-cause", "8.4.5.2", "Cancels with successful-handover")
NO_OVERALL = fault("hp-overall-timer-missing", "8.3.3.3", "Never asks to release a UE sent away")
OVERALL_EARLY = fault(
    "hp-overall-timer-early", "8.3.3.3", "TS1RELOCoverall runs a tenth of its time"
)
OVERALL_LATE = fault("hp-overall-timer-late", "8.3.3.3", "TS1RELOCoverall runs 2.5 times too long")
OVERALL_AFTER_RETURN = fault(
    "hp-overall-timer-after-return", "8.3.3.3", "Drops a UE that came back"
)
LATE_COMMAND = fault("hp-late-command-obeyed", "8.4.1.3", "Obeys a command after cancelling")
LATE_REPORTED = fault("hp-late-answer-indicated", "8.4.1.3", "Reports an answer after cancelling")
TWO_AT_ONCE = fault("hp-second-preparation", "8.4.1.1", "Starts a preparation while one is running")
FAILURE_DROPS_UE = fault("hp-failure-drops-ue", "8.4.1.3", "Forgets the UE when preparation fails")
WAITS_FOR_ACK = fault("hp-waits-for-cancel-ack", "8.4.5.4", "Waits for ever for Cancel Acknowledge")
NO_TUNNEL = fault("hp-forwarding-unchecked", "8.4.1.4", "Obeys a command that has no whole tunnel")
HALF_TUNNEL = fault("hp-half-tunnel-accepted", "8.4.1.4", "Takes an address or a TEID for a tunnel")
UNPROTECTED = fault("hp-security-result-unchecked", "8.4.1.2", "Needs no Security Result")
NO_STATUS = fault("hp-no-status-transfer", "8.4.6.2", "Sends no eNB Status Transfer")
STATUS_FIRST_ONLY = fault("hp-status-first-only", "8.4.6.2", "Gives the status of one bearer only")
STATUS_OF_RELEASED = fault(
    "hp-status-of-released", "8.4.6.2", "Gives the status of bearers that the target refused"
)
QUIET_RECOVERY = variant(
    "hp-bad-command-no-cancel", "10.4", "Drops a bad command without cancelling"
)
CANCELS_ON_RETURN = variant("hp-cancel-on-return", "8.4.5.1", "Cancels when the UE comes back")
OTHER_CANCEL_CAUSE = variant("hp-cancel-other-cause", "8.4.5.2", "Cancels with handover-cancelled")


class Phase(Enum):
    NONE = auto()
    PREPARING = auto()
    CANCELLING = auto()
    EXECUTING = auto()


@dataclass
class Handover:
    phase: Phase = Phase.NONE
    type: str = ""
    waiting: list[Callable[[], None]] = field(default_factory=list)  # for the cancel to end


def is_preparing(context: Context) -> bool:
    return context.part(Handover).phase is Phase.PREPARING


def once_cancelled(context: Context, job: Callable[[], None]) -> None:
    """Do this now, or when the cancellation under way has ended."""
    handover = context.part(Handover)
    if handover.phase is Phase.CANCELLING:
        handover.waiting.append(job)
    else:
        job()


@action("trigger-handover")
def trigger_handover(enb: Enb, values: Values) -> str:
    context, target = enb.served(values), values["target"]
    handover = context.part(Handover)
    rat = "lte" if target in (*config.NEIGHBOURS, "x2") else target.partition("-")[0]
    if context.leaving and not enb.on(TWO_AT_ONCE):
        return "the UE reported a better cell, but a handover is under way"
    if not restrictions.allows(enb, context, rat):
        return f"the UE reported a better cell ({target}), to which it may not go"
    if handover.phase is Phase.CANCELLING:
        handover.waiting.append(lambda: _prepare(enb, context, target))
    elif target == "x2":
        x2_source.prepare(enb, context)
    else:
        _prepare(enb, context, target)
    return f"the UE reported a better cell ({target})"


def _prepare(enb: Enb, context: Context, target: str) -> None:
    ies = handover_required(enb, context, target)
    handover = context.part(Handover)
    handover.phase, handover.type = Phase.PREPARING, ies["HandoverType"]
    system = "intra" if handover.type == "intralte" else "inter"
    context.leaving = f"radioNetwork/s1-{system}-system-handover-triggered"
    enb.tell(context, "HandoverRequired", ies)

    def expired() -> None:
        if enb.on(NEVER_CANCELS):
            return
        cause = "handover-cancelled" if enb.on(OTHER_CANCEL_CAUSE) else "tS1relocprep-expiry"
        cancel(enb, context, f"radioNetwork/{cause}")

    _run_timer(enb, context, config.TS1RELOCPREP, expired, PREP_EARLY, PREP_LATE)


def _run_timer(
    enb: Enb,
    context: Context,
    seconds: float,
    expired: Callable[[], None],
    early: Switch,
    late: Switch,
) -> None:
    """In three legs, so that each fault is asked about only when its moment has come."""

    def due() -> None:
        if enb.on(late):
            enb.start(context, HANDOVER_TIMER, 1.5 * seconds, expired)
        else:
            expired()

    def a_tenth_in() -> None:
        if enb.on(early):
            expired()
        else:
            enb.start(context, HANDOVER_TIMER, 0.9 * seconds, due)

    enb.start(context, HANDOVER_TIMER, 0.1 * seconds, a_tenth_in)


def cancel(enb: Enb, context: Context, cause: str) -> None:
    context.part(Handover).phase, context.leaving = Phase.CANCELLING, None
    cause = "radioNetwork/successful-handover" if enb.on(CANCEL_CAUSE) else cause
    enb.tell(context, "HandoverCancel", {"Cause": cause})

    def unacknowledged() -> None:
        if not enb.on(WAITS_FOR_ACK):
            _end(context)

    enb.start(context, HANDOVER_TIMER, _CANCEL_PATIENCE_S, unacknowledged)


def _end(context: Context) -> None:
    """The UE stays."""
    waiting = context.part(Handover).waiting
    context.stop(HANDOVER_TIMER)
    context.forget(Handover)
    context.leaving = None
    for job in waiting:
        job()


@handles("HandoverCancelAcknowledge")
def cancelled(enb: Enb, acknowledge: Message) -> None:
    if acknowledge.context.part(Handover).phase is Phase.CANCELLING:
        _end(acknowledge.context)


def _abandon(enb: Enb, command: Message) -> None:
    if command.found and is_preparing(command.found):
        if enb.on(QUIET_RECOVERY):
            _end(command.found)
        else:
            cancel(enb, command.found, SEMANTIC)


def _is_late(enb: Enb, answer: Message) -> bool:
    late = not is_preparing(answer.context)
    if late and enb.on(LATE_REPORTED):
        enb.tell(answer.context, "ErrorIndication", {"Cause": WRONG_STATE})
    return late


def _keep_timer(context: Context) -> None:
    """What the faults do that fail to stop a timer."""
    if running := context.timers.pop(HANDOVER_TIMER, None):
        context.timers["unstopped"] = running


def _failed(enb: Enb, failure: Message) -> None:
    if failure.found and is_preparing(failure.found):
        _end(failure.found)


@handles("HandoverPreparationFailure", failed=_failed)
def preparation_failed(enb: Enb, failure: Message) -> None:
    if _is_late(enb, failure):
        return
    if enb.on(PREP_AFTER_FAILURE):
        _keep_timer(failure.context)
    _end(failure.context)
    if enb.on(FAILURE_DROPS_UE):
        enb.release(failure.context)


@handles("HandoverCommand", failed=_abandon)
def execute(enb: Enb, command: Message) -> None:
    context, ies = command.context, command.ies
    handover = context.part(Handover)
    if _is_late(enb, command) and not (context.on_air and enb.on(LATE_COMMAND)):
        return
    container = ies["Target-ToSource-TransparentContainer"]
    within_lte = ies["HandoverType"] == "intralte"
    if handover.type not in ("", ies["HandoverType"]) or within_lte != isinstance(container, dict):
        raise Refusal(SEMANTIC)
    if not all(_has_tunnel(enb, item) for item in ies.get("E-RABSubjecttoDataForwardingList", [])):
        raise Refusal(SEMANTIC)
    if within_lte and _loses_integrity(context, container) and not enb.on(UNPROTECTED):
        cancel(enb, context, "radioNetwork/up-integrity-protection-not-possible")
        return
    handover.phase, context.on_air = Phase.EXECUTING, False
    if within_lte and not enb.on(NO_STATUS):
        _transfer_status(enb, context, ies.get("E-RABtoReleaseListHOCmd", []))
    if enb.on(PREP_AFTER_COMMAND):
        return

    def expired() -> None:
        if not enb.on(NO_OVERALL):
            request_release(enb, context, "radioNetwork/tS1relocoverall-expiry")

    _run_timer(enb, context, config.TS1RELOCOVERALL, expired, OVERALL_EARLY, OVERALL_LATE)


def _has_tunnel(enb: Enb, item: Ies) -> bool:
    pairs = (
        ("dL-transportLayerAddress", "dL-gTP-TEID"),
        ("uL-TransportLayerAddress", "uL-GTP-TEID"),
    )
    best = max(sum(name in item for name in pair) for pair in pairs)
    return best == 2 or (best == 1 and enb.on(HALF_TUNNEL)) or enb.on(NO_TUNNEL)


def _loses_integrity(context: Context, container: Ies) -> bool:
    required = any(bearer.integrity == "required" for bearer in context.bearers.values())
    return required and not extension(container, "E-RABSecurityResultList")


def _transfer_status(enb: Enb, context: Context, to_release: list[Ies]) -> None:
    refused = {item["e-RAB-ID"] for item in to_release}
    if refused and enb.on(STATUS_OF_RELEASED):
        refused = set()
    items = [bearer.status for bearer in context.bearers.values() if bearer.id not in refused]
    if len(items) > 1 and enb.on(STATUS_FIRST_ONLY):
        del items[1:]
    if items:
        status = {"bearers-SubjectToStatusTransferList": items}
        enb.tell(context, "ENBStatusTransfer", {"eNB-StatusTransfer-TransparentContainer": status})


@action("return-ue")
def return_ue(enb: Enb, values: Values) -> str:
    context = enb.context_of(values)
    if context.on_air or not context.leaving:
        raise ActionRefused("the UE has not been sent away")
    over_s1 = context.part(Handover).phase is Phase.EXECUTING
    context.on_air = True
    if over_s1 and enb.on(OVERALL_AFTER_RETURN):
        _keep_timer(context)
    _end(context)
    if over_s1 and enb.on(CANCELS_ON_RETURN):
        cancel(enb, context, "radioNetwork/handover-cancelled")
    return f"the UE re-established in cell {context.cell.id:#x}"
