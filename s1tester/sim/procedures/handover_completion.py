"""The end of an S1 handover: status transfer, notify and success (8.4.3, 8.4.7 to 8.4.10)."""

from dataclasses import dataclass

from s1tester.sim import config, pdcp, user_plane
from s1tester.sim.damage import alters, rewrite
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC, WRONG_STATE
from s1tester.sim.procedures import location, overload
from s1tester.sim.procedures.context import request_release
from s1tester.sim.registry import Refusal, handles
from s1tester.sim.state import Context, Message
from s1tester.sim.switches import fault, variant
from s1tester.sim.target import Expected

NO_NOTIFY = fault("hra-no-notify", "8.4.3.2", "Sends no Handover Notify")
EARLY_NOTIFY = fault("hra-notify-before-arrival", "8.4.3.2", "Notifies before the UE has come")
OLDEST_NOTIFIED = fault("hra-notify-oldest", "8.4.3.2", "Notifies for the UE that waited longest")
FIRST_CELL = fault("hra-notify-first-cell", "8.4.3.2", "Handover Notify names its first cell")
STATUS_NOTIFIES = fault("hra-notify-on-status", "8.4.3.2", "Takes status transfer for the arrival")
STATUS_ENDS_WAIT = fault("hra-status-ends-wait", "8.4.3.2", "Sends no notify after status transfer")
NOT_IN_OVERLOAD = fault("s1h-overload-bars-notify", "8.7.6.2", "Sends no notify during overload")
STATUS_REFUSED = fault("hra-status-refused", "8.4.7.2", "Takes status only once the UE has come")
LONG_COUNT = fault("hra-long-count-refused", "8.4.7.2", "Refuses COUNT values for long PDCP SNs")
STATUS_REPORTED = fault("hra-stray-status-indicated", "8.4.7.4", "Reports a stray status transfer")
STATUS_DROPS_UE = fault("hra-stray-status-drops-ue", "8.4.7.4", "Drops a UE over a stray status")
STATUS_RELEASES = fault(
    "hra-stray-status-releases", "8.4.7.4", "Asks for release after a stray status transfer"
)
EARLY_REPORTED = fault("early-status-indicated", "8.4.10.4", "Reports early status without DAPS")
EARLY_DROPS_UE = fault("early-status-drops-ue", "8.4.10.4", "Drops a UE over early status")
alters(
    fault("hra-notify-wrong-cell", "8.4.3.2", "Handover Notify names the source cell"),
    rewrite("EUTRAN-CGI", lambda _: config.NEIGHBOURS["lte"].cgi),
    "HandoverNotify",
)
alters(
    fault("hra-notify-wrong-tai", "8.4.3.2", "Handover Notify names the source's tracking area"),
    rewrite("TAI", lambda _: config.NEIGHBOURS["lte"].tai),
    "HandoverNotify",
)
EARLY_REPORT = variant("hra-early-location", "8.4.2.2", "Obeys Request Type before the UE has come")
FIRST_LOST = variant(
    "first-arrival-lost", "8.4.3.2", "The radio loses the first UE that arrives, before it is heard"
)


@dataclass
class Arrivals:
    begun: bool = False


def lost_on_arrival(enb: Enb, context: Context) -> bool:
    arrivals = enb.part(Arrivals)
    first, arrivals.begun = not arrivals.begun, True
    context.on_air = not (first and enb.on(FIRST_LOST))
    return not context.on_air


def awaited(enb: Enb) -> list[Context]:
    """The UEs that were admitted and have not come, the oldest first."""
    return [context for context in enb.contexts.values() if context.part(Expected).arrived]


def last_awaited(enb: Enb) -> Context | None:
    newest_first = reversed(enb.contexts.values())
    return next((context for context in newest_first if context.part(Expected).arrived), None)


def await_ue(enb: Enb, context: Context) -> None:
    context.part(Expected).arrived = _arrived
    if enb.on(EARLY_NOTIFY):
        _notify(enb, context)
    if "RequestType" in context.stored and enb.on(EARLY_REPORT):
        location.obey(enb, context, context.stored.pop("RequestType"))


def _notify(enb: Enb, context: Context) -> None:
    cell = context.cell
    if cell != enb.first_cell and enb.on(FIRST_CELL):
        cell = enb.first_cell
    enb.tell(context, "HandoverNotify", {"EUTRAN-CGI": cell.cgi, "TAI": cell.tai})


def _arrived(enb: Enb, context: Context) -> None:
    if lost_on_arrival(enb, context):
        return
    if not (enb.on(NO_NOTIFY) or (overload.is_overloaded(enb) and enb.on(NOT_IN_OVERLOAD))):
        others = awaited(enb)
        _notify(enb, others[0] if others and enb.on(OLDEST_NOTIFIED) else context)
    if wanted := context.stored.pop("RequestType", None):
        location.obey(enb, context, wanted)


@handles("MMEStatusTransfer")
def take_status(enb: Enb, transfer: Message) -> None:
    """It is ignored unless the eNB still waits for the UE, or for a bearer's counts."""
    context = transfer.context
    status = transfer.ies["eNB-StatusTransfer-TransparentContainer"]
    bearers = status["bearers-SubjectToStatusTransferList"]
    if not context.part(Expected).arrived:
        awaited = any(bearer.awaits_status for bearer in context.bearers.values())
        if awaited or enb.on(pdcp.STRAY_USED):
            pdcp.take_status(enb, context, bearers)
            user_plane.deliver_held(enb, context)
        if enb.on(STATUS_REPORTED):
            raise Refusal(WRONG_STATE)
        if enb.on(STATUS_RELEASES):
            request_release(enb, context, WRONG_STATE)
        if enb.on(STATUS_DROPS_UE):
            enb.release(context)
        return
    if enb.on(STATUS_REFUSED):
        raise Refusal(WRONG_STATE)
    if any(item.get("iE-Extensions") for item in bearers) and enb.on(LONG_COUNT):
        raise Refusal(SEMANTIC)
    pdcp.take_status(enb, context, bearers)
    if enb.on(STATUS_NOTIFIES):
        _notify(enb, context)
    if enb.on(STATUS_ENDS_WAIT):
        context.part(Expected).arrived = lambda enb, context: None


@handles("MMEEarlyStatusTransfer")
def ignore_early_status(enb: Enb, transfer: Message) -> None:
    """The simulator declines DAPS, so it never has such a handover prepared."""
    if enb.on(EARLY_REPORTED):
        raise Refusal(WRONG_STATE)
    if enb.on(EARLY_DROPS_UE):
        enb.release(transfer.context)


@handles("HandoverSuccess")
def ignore_success(enb: Enb, success: Message) -> None:
    """Only the source of a DAPS handover waits for it, and the simulator asks for none."""
