"""Lazy eNBs: each can give the answer that a case expects without applying the case's rule."""

from functools import partial

from s1tester.sim.deployment import OWN_TIMER, RADIO_DELAY_S, SLOW_RADIO
from s1tester.sim.enb import Enb
from s1tester.sim.procedures.context import request_release
from s1tester.sim.registry import Refusal, incoming, outgoing
from s1tester.sim.state import ENB_ID, Context, Message, Outgoing
from s1tester.sim.switches import lazy
from s1tester.sim.target import Expected

lazy(
    "refuses-the-unusual",
    "Refuses whatever is unusual, before it checks anything",
    "refuses-gbr",
    "refuses-second-bearer",
    "refuses-bearer-options",
    "refuses-optional-ies",
    "refuses-other-containers",
)
lazy(
    "accepts-everything",
    "Accepts everything and stores nothing",
    "checks-nothing",
    "stores-nothing",
)
lazy(
    "checks-nothing",
    "Admits any UE and any bearer",
    "*-unchecked",
    "*-admitted",
    "*-accepted",
    "*-any-qci",
    "*-gbr-alone",
    "*-both-correlation-ids",
    "*-unknown-cell",
    "*-foreign-serving-plmn",
    "*-rrc-unread",
    "hra-*-optional",
    "hra-any-handover-type",
    "erab-*-repeated-id",
)
STORES_NOTHING = lazy(
    "stores-nothing",
    "Acknowledges what it is told, and neither stores it nor acts on it",
    "*-forgets-[a-t]*",  # but not the faults that forget the whole UE
    "csfb-ignored",
    "location-change-unreported",
    "overload-ignored",
    "paging-ignored",
    "trace-start-forgotten",
)
NO_OPTIONS = lazy("refuses-optional-ies", "Refuses a request for a UE that has any optional IE")

# The first leg ends within the sound simulator's timers.silence. Both end within the longer one of
# this eNB's profile, and leave a busy tester time for its next step.
_IDLE_S, _GRACE_S = 0.05, 0.1
_IDLE_TIMER = "idle"
_REQUESTS = ("HandoverRequest", "InitialContextSetupRequest", "UEContextModificationRequest")
_USUAL_OPTIONS = {"uEaggregateMaximumBitrate", "UE-HistoryInformation"}
# The messages that an eNB sends only after an exchange with the UE.
_AFTER_RADIO = {
    "InitialUEMessage",
    "UplinkNASTransport",
    "InitialContextSetupResponse",
    "E-RABSetupResponse",
    "E-RABModifyResponse",
    "E-RABReleaseResponse",
    "UEContextModificationResponse",
    "UEContextReleaseRequest",
    "ENBStatusTransfer",
    "HandoverRequired",
    "HandoverNotify",
    "PathSwitchRequest",
    "LocationReport",
}


@incoming
def refuse_options(enb: Enb, request: Message) -> None:
    if request.pdu.name in _REQUESTS:
        table = request.link.protocol.ie_table(request.pdu.name).by_name
        options = {name for name in request.ies if table[name].presence == "optional"}
        if options - _USUAL_OPTIONS and enb.on(NO_OPTIONS):
            raise Refusal("misc/unspecified")


@outgoing
def wait_for_radio(enb: Enb, out: Outgoing) -> None:
    if out.pdu.name in _AFTER_RADIO and enb.on(SLOW_RADIO):
        out.delay = RADIO_DELAY_S


@outgoing
def restart_idle_timer(enb: Enb, out: Outgoing) -> None:
    """It always runs, so that the switch counts as reached only where it would expire."""
    if out.pdu.name == "HandoverRequestAcknowledge":
        context = next(reversed(enb.contexts.values()), None)
    else:
        context = enb.contexts.get(out.value(ENB_ID))
    if context and context.established and out.pdu.name != "UEContextReleaseRequest":
        enb.start(context, _IDLE_TIMER, _IDLE_S, partial(_idle, enb, context))


def _idle(enb: Enb, context: Context) -> None:
    if _is_droppable(context) and enb.on(OWN_TIMER):
        enb.start(context, _IDLE_TIMER, _GRACE_S, partial(_drop, enb, context))


def _is_droppable(context: Context) -> bool:
    return bool(context.part(Expected).arrived or (context.on_air and not context.leaving))


def _drop(enb: Enb, context: Context) -> None:
    if context.part(Expected).arrived:
        enb.release(context)
    elif _is_droppable(context):
        request_release(enb, context, "radioNetwork/user-inactivity")
