"""The source of an S1 handover: its phases and its timers (8.4.1, 8.4.5, 8.3.3.3)."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto

from s1tester.sim import config, mobility, restrictions, user_plane
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC, WRONG_STATE
from s1tester.sim.procedures import handover_command, x2_source
from s1tester.sim.procedures.context import request_release
from s1tester.sim.procedures.handover_required import handover_required, is_of_no_use
from s1tester.sim.registry import ActionRefused, Values, action, handles
from s1tester.sim.state import HANDOVER_TIMER, Context, Ies, Message
from s1tester.sim.switches import Switch, fault, variant

_CANCEL_PATIENCE_S, _SHORT_PATIENCE_S = 0.3, 0.1
_SEARCH_S = 0.2  # for which a UE looks for a target that is not there
_REPORT_TIMER, _REPORT_INTERVAL_S = "measurement report", 0.02

FIRST_TRIGGER_MISSES = variant(
    "first-trigger-misses",
    "8.4.1.2",
    "A UE that came by handover misses its first trigger",
    declines=True,
)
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
CANCEL_DROPS_UE = fault("hp-cancel-drops-ue", "8.4.5.2", "Forgets the UE when a cancel has ended")
DATA_STOPS = fault("s1h-data-stays-stopped", "8.4.1.3", "Carries no data after a failed handover")
FAILURE_IGNORED = fault("hp-failure-ignored", "8.4.1.3", "Goes on preparing after the failure")
KEPT_COMMAND = fault(
    "hp-late-command-kept", "8.4.1.3", "Obeys a late command once its cancel is acknowledged"
)
STRAY_COMMAND = fault("hp-stray-command-obeyed", "10.4", "Obeys a command that it did not ask for")
BAD_COMMAND = fault("hp-bad-command-obeyed", "10.3.5", "Obeys a command that it should reject")
RETRIES = variant("hp-retries", "8.4.1.1", "Prepares again at once while the neighbour is better")
RELEASES_UE = variant("hp-bad-command-releases", "10.4", "Asks for release after a bad command")
QUIET_RECOVERY = variant(
    "hp-bad-command-no-cancel", "10.4", "Drops a bad command without cancelling"
)
CANCELS_ON_RETURN = variant("hp-cancel-on-return", "8.4.5.1", "Cancels when the UE comes back")
OTHER_CANCEL_CAUSE = variant("hp-cancel-other-cause", "8.4.5.2", "Cancels with handover-cancelled")

VAGUE_CANCEL = variant("hp-bad-command-vague-cancel", "10.4", "Cancels with the cause unspecified")
IMPATIENT = variant(
    "hp-cancel-short-wait", "8.4.5.4", "Soon finds Cancel Acknowledge missing", declines=True
)
NO_TARGET = variant(
    "hp-ue-finds-no-target", "8.3.3.3", "A UE sent to another system comes back", declines=True
)


class Phase(Enum):
    NONE = auto()
    PREPARING = auto()
    CANCELLING = auto()
    EXECUTING = auto()


@dataclass
class Handover:
    triggered: bool = False
    phase: Phase = Phase.NONE
    type: str = ""
    target: str = ""
    waiting: list[Callable[[], None]] = field(default_factory=list)  # for the cancel to end


@dataclass
class RadioWork:
    """E-RAB procedures under way. A handover ends them first (8.2.1.2, 8.2.2.2)."""

    unfinished: list[Callable[[], None]] = field(default_factory=list)

    def finish(self) -> None:
        while self.unfinished:
            self.unfinished.pop(0)()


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
    context = enb.served(values)
    context.forget(mobility.Reach)
    handover = context.part(Handover)
    first, handover.triggered = not handover.triggered, True
    if first and context in enb.visitors.values() and enb.on(FIRST_TRIGGER_MISSES):
        return "the UE found no better cell"
    return _report_better_cell(enb, context, values["target"])


@action("move-ue")
def move_ue(enb: Enb, values: Values) -> str:
    to = next((each for each in (enb, *enb.others) if each.name == values.get("to")), None)
    if to is None:
        raise ActionRefused(f"there is no eNB '{values.get('to', '')}' to move the UE to")
    cell = to.cell_of({"cell": values.get("to-cell", "")})
    if to is enb:
        context = enb.context_of(values)
        context.part(Handover).target = ""
        context.stop(_REPORT_TIMER)
        return "the serving cell is the best again"
    target = next((name for name, each in enb.neighbours.items() if each == cell), None)
    if target is None:
        raise ActionRefused(f"cell {cell.id:#x} is no neighbour of the UE's cell")
    context = enb.served(values)
    context.part(mobility.Reach).cell = None if values.get("arrives") == "no" else cell
    return _report_better_cell(enb, context, target)


def _report_better_cell(enb: Enb, context: Context, target: str) -> str:
    handover = context.part(Handover)
    rat = "lte" if target in (*config.NEIGHBOURS, "x2") else target.partition("-")[0]
    if context.leaving and not enb.on(TWO_AT_ONCE):
        return "the UE reported a better cell, but a handover is under way"
    if not restrictions.allows(enb, context, rat) or is_of_no_use(enb, context, target):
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
    handover.phase, handover.type, handover.target = Phase.PREPARING, ies["HandoverType"], target
    system = "intra" if handover.type == "intralte" else "inter"
    context.leaving = f"radioNetwork/s1-{system}-system-handover-triggered"
    context.part(RadioWork).finish()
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
            _end(enb, context)

    patience = _SHORT_PATIENCE_S if enb.on(IMPATIENT) else _CANCEL_PATIENCE_S
    enb.start(context, HANDOVER_TIMER, patience, unacknowledged)


def _end(enb: Enb, context: Context) -> None:
    """The UE stays."""
    ended = context.part(Handover)
    context.stop(HANDOVER_TIMER)
    context.forget(Handover)
    context.leaving = None
    if ended.phase in (Phase.PREPARING, Phase.CANCELLING) and enb.on(DATA_STOPS):
        for bearer in context.bearers.values():
            bearer.awaits_status = True  # its downlink is held for good
    for job in ended.waiting:
        job()

    def retry() -> None:
        if context.on_air and not context.leaving:
            _report_better_cell(enb, context, ended.target)

    if ended.target and enb.on(RETRIES):
        enb.start(context, _REPORT_TIMER, _REPORT_INTERVAL_S, retry)


@handles("HandoverCancelAcknowledge")
def cancelled(enb: Enb, acknowledge: Message) -> None:
    if acknowledge.context.part(Handover).phase is Phase.CANCELLING:
        _end(enb, acknowledge.context)
    if enb.on(CANCEL_DROPS_UE):
        enb.release(acknowledge.context)


def _abandon(enb: Enb, command: Message) -> None:
    """The local handling of a bad command."""
    context = command.found
    if not (context and is_preparing(context)):
        return
    if enb.on(BAD_COMMAND):
        _send_away(enb, context, command.ies)
    elif enb.on(QUIET_RECOVERY):
        _end(enb, context)
    elif enb.on(RELEASES_UE):
        _end(enb, context)
        request_release(enb, context, SEMANTIC)
    else:
        cancel(enb, context, "radioNetwork/unspecified" if enb.on(VAGUE_CANCEL) else SEMANTIC)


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
        _end(enb, failure.found)


@handles("HandoverPreparationFailure", failed=_failed)
def preparation_failed(enb: Enb, failure: Message) -> None:
    if _is_late(enb, failure) or enb.on(FAILURE_IGNORED):
        return
    if enb.on(PREP_AFTER_FAILURE):
        _keep_timer(failure.context)
    _end(enb, failure.context)
    if enb.on(FAILURE_DROPS_UE):
        enb.release(failure.context)


@handles("HandoverCommand", failed=_abandon)
def execute(enb: Enb, command: Message) -> None:
    context, ies = command.context, command.ies
    handover = context.part(Handover)
    if handover.phase is Phase.CANCELLING and enb.on(KEPT_COMMAND):
        handover.waiting.append(lambda: handover_command.transfer_status(enb, context, ies))
    obeys_anyway = LATE_COMMAND if handover.phase is Phase.CANCELLING else STRAY_COMMAND
    if _is_late(enb, command) and not (context.on_air and enb.on(obeys_anyway)):
        return
    handover_command.check(enb, ies, handover.type)
    if cause := handover_command.reason_to_cancel(enb, context, ies):
        cancel(enb, context, cause)
    else:
        _send_away(enb, context, ies)


def _send_away(enb: Enb, context: Context, command: Ies) -> None:
    handover = context.part(Handover)
    handover.phase, context.on_air = Phase.EXECUTING, False
    if command.get("HandoverType", handover.type) == "intralte":
        handover_command.transfer_status(enb, context, command)
        handover_command.start_forwarding(enb, context, command)
        mobility.follow_command(enb, context, command.get(handover_command.CONTAINER, ""))
    elif enb.on(NO_TARGET):
        enb.start(context, "search", _SEARCH_S, lambda: _come_back(enb, context))
    if enb.on(PREP_AFTER_COMMAND):
        return

    def expired() -> None:
        if not enb.on(NO_OVERALL):
            request_release(enb, context, "radioNetwork/tS1relocoverall-expiry")

    _run_timer(enb, context, config.TS1RELOCOVERALL, expired, OVERALL_EARLY, OVERALL_LATE)


@action("return-ue")
def return_ue(enb: Enb, values: Values) -> str:
    context = enb.context_of(values)
    if context.on_air or not context.leaving:
        raise ActionRefused("the UE has not been sent away")
    _come_back(enb, context)
    return f"the UE re-established in cell {context.cell.id:#x}"


def _come_back(enb: Enb, context: Context) -> None:
    over_s1 = context.part(Handover).phase is Phase.EXECUTING
    context.on_air = True
    user_plane.deliver_held(enb, context)
    if over_s1 and enb.on(OVERALL_AFTER_RETURN):
        _keep_timer(context)
    _end(enb, context)
    if over_s1 and enb.on(CANCELS_ON_RETURN):
        cancel(enb, context, "radioNetwork/handover-cancelled")
