"""The E-RAB procedures that the MME starts (8.2.1 to 8.2.3)."""

from collections.abc import Callable

from s1tester.sim import admission, radio, rare_faults
from s1tester.sim.admission import Admission, BearerFaults
from s1tester.sim.damage import alters, omit
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import REJECTED, WRONG_STATE
from s1tester.sim.procedures import handover_source
from s1tester.sim.procedures.initial_context import RADIO_FAILURE
from s1tester.sim.procedures.initial_context_checks import DOWNLINK_RATE, UPLINK_RATE
from s1tester.sim.registry import Refusal, handles, supports
from s1tester.sim.state import Bearer, Context, Ies, Message, extension
from s1tester.sim.switches import Switch, fault, variant
from s1tester.sim.target import Expected

supports("user-location")

UNKNOWN_ID = "radioNetwork/unknown-E-RAB-ID"
_AMBR = "uEaggregateMaximumBitrate"
_RADIO_ROUND_TRIP_S = 0.05
_EMM_STATUS = bytes.fromhex("076062")  # message type not compatible with the protocol state

SETUP = BearerFaults(
    repeats_admitted=fault("erab-setup-repeated-id", "8.2.1.4", "Sets up bearers sharing an id"),
    first_repeat_admitted=fault(
        "erab-setup-repeated-id-first", "8.2.1.4", "Sets up the first of bearers sharing an id"
    ),
    only_adjacent_repeats=fault(
        "erab-setup-repeated-id-adjacent", "8.2.1.4", "Sees a repeated id only in adjacent items"
    ),
    gbr_checked_for_qci_1=fault("erab-setup-gbr-qci-1-only", "8.2.1.4", "Checks QCI 1 only"),
    gbr_checked_in_first_item=fault("erab-setup-gbr-first-only", "8.2.1.4", "Checks one item only"),
    integrity_unchecked=fault(
        "erab-setup-unprotected", "8.2.1.2", "Sets up a bearer that it cannot protect as required"
    ),
    vague_cause=fault("erab-setup-vague-cause", "8.2.1.2", "Fails with the cause unspecified"),
    gbr_unchecked=fault("erab-setup-gbr-unchecked", "8.2.1.4", "Sets up GBR without GBR data"),
    qci_unchecked=fault("erab-setup-any-qci", "8.2.1.2", "Sets up a QCI that it does not have"),
    both_correlations_admitted=fault(
        "erab-setup-both-correlation-ids", "8.2.1.4", "Sets up a bearer with both correlation ids"
    ),
    failed_unreported=fault("erab-setup-failed-unreported", "8.2.1.2", "Does not list failures"),
    last_unreported=fault("erab-setup-last-unreported", "8.2.1.2", "Leaves out the last bearer"),
)
MODIFY = BearerFaults(
    repeats_admitted=fault("erab-modify-repeated-id", "8.2.2.4", "Modifies a bearer named twice"),
    gbr_unchecked=fault("erab-modify-gbr-unchecked", "8.2.2.4", "Changes to GBR without GBR data"),
    qci_unchecked=fault("erab-modify-any-qci", "8.2.2.2", "Changes to a QCI that it does not have"),
    last_unreported=fault("erab-modify-last-unreported", "8.2.2.2", "Leaves out the last bearer"),
    failed_unreported=fault("erab-modify-failed-unreported", "8.2.2.2", "Does not list failures"),
)
RELEASE = BearerFaults(
    failed_unreported=fault("erab-release-unknown-unreported", "8.2.3.3", "Omits an unknown id"),
    last_unreported=fault("erab-release-last-unreported", "8.2.3.2", "Leaves out the last bearer"),
)
alters(
    fault("erab-setup-success-unreported", "8.2.1.2", "Does not list the bearers that it set up"),
    omit("E-RABSetupListBearerSURes"),
    "E-RABSetupResponse",
)
alters(
    fault("erab-modify-success-unreported", "8.2.2.2", "Does not list the bearers that it changed"),
    omit("E-RABModifyListBearerModRes"),
    "E-RABModifyResponse",
)
ACTIVE_REPLACED = fault("erab-setup-active-id", "8.2.1.4", "Sets up a bearer whose id is in use")
SETUP_NAS_DROPPED = fault("erab-setup-nas-dropped", "8.2.1.2", "Does not pass on the NAS PDU")
UNKNOWN_MODIFIED = fault("erab-modify-unknown-id", "8.2.2.4", "Modifies a bearer that is not there")
MODIFY_NAS_DROPPED = fault("erab-modify-nas-dropped", "8.2.2.2", "Does not pass on the NAS PDU")
REPEAT_FAILED = fault("erab-release-repeat-failed", "8.2.3.3", "Lists a repeated id as failed too")
ID_KEPT = fault("erab-release-keeps-id", "8.2.3.2", "Keeps the id of a released bearer in use")
RELEASE_NAS_DROPPED = fault("erab-release-nas-dropped", "8.2.3.2", "Does not pass on the NAS PDU")
TUNNEL_SHARED = fault("erab-setup-shared-tunnel", "8.2.1.2", "Gives a UE's bearers all one tunnel")
GBR_REFUSED = fault(
    "erab-gbr-refused", "8.2.1.2", "Fails any bearer that has GBR data", declines=True
)
ACTIVE_LOST = fault("erab-setup-drops-active", "8.2.1.4", "Drops the bearer whose id came again")
FAILED_NAS_SENT = fault("erab-failed-nas-sent", "8.2.1.2", "Passes on a failed bearer's NAS PDU")
AMBR_REFUSED = fault("erab-ambr-refused", "8.2.1.2", "Rejects a request with a new UE-AMBR")
EXTENSION_REFUSED = {
    name: fault(
        f"erab-setup-{short}-refused", "8.2.1.2", f"Fails a bearer that has {name}", declines=True
    )
    for name, short in (
        ("Correlation-ID", "lipa"),
        ("SIPTO-Correlation-ID", "sipto"),
        ("Ethernet-Type", "ethernet"),
        ("SecurityIndication", "security-indication"),
    )
}
AMBR_FORGOTTEN = fault("erab-forgets-ambr", "8.2.1.2", "Accepts a new UE-AMBR, and keeps the old")
AMBR_CLEARED = fault("erab-clears-ambr", "8.2.1.2", "Takes an absent UE-AMBR for zero")
UNCHANGED_QCI = fault(
    "erab-modify-needs-new-qci", "8.2.2.2", "Fails a change that keeps the QCI", declines=True
)
FAILED_APPLIED = fault("erab-modify-failed-applied", "8.2.2.2", "Stores a change that it failed")
STATUS_ANSWER = variant(
    "phone-answers-with-status",
    "TS 24.301 7",
    "The UE answers a bearer's NAS PDU with EMM Status",
    declines=True,
)
AWAITS_ARRIVAL = variant(
    "erab-setup-needs-arrival",
    "10.4",
    "Takes E-RAB Setup for a UE that has not arrived as a logical error",
    declines=True,
)
FAILED_LOST = fault("erab-modify-drops-failed", "8.2.2.2", "Drops a bearer that it cannot modify")
MOVE_PASSES_NAS = fault("erab-modify-move-passes-nas", "8.2.2.2", "Heeds NAS beside a new gateway")
MOVE_HEEDS_QOS = fault("erab-modify-move-heeds-qos", "8.2.2.2", "Heeds QoS beside a new gateway")
RELEASE_NEEDS_UE = fault("erab-release-needs-ue", "8.2.3.2", "Answers only if the UE is on the air")
RELEASE_STOPS = fault("erab-release-stops-at-unknown", "8.2.3.3", "Fails all for one unknown id")
NO_LOCATION = fault("erab-no-location", "8.2.3.2", "Leaves out User Location Information")
OVERTAKEN = fault(
    "erab-overtaken-by-handover", "8.2.1.2", "Drops the procedure under way when a handover starts"
)
SLOW_RADIO = variant(
    "erab-interruptible", "8.2.1.2", "A handover interrupts the procedure under way"
)
CANCEL_UNAWAITED = fault(
    "hp-erab-before-cancel-ack", "8.4.1.2", "Cancels, and goes on before the acknowledgement"
)
REFUSES_AND_CANCELS = fault(
    "hp-erab-refused-and-cancelled", "8.4.1.2", "Refuses an E-RAB procedure, and cancels as well"
)
ALWAYS_INTRA = fault("hp-erab-intra-system-cause", "8.4.1.2", "Calls any handover intra-system")
HANDOVER_UNHEEDED = fault(
    "hp-erab-carried-out", "8.4.1.2", "Carries out an E-RAB procedure and goes on with the handover"
)
DROPPED_IN_HANDOVER = fault(
    "hp-erab-unanswered", "8.4.1.2", "Drops an E-RAB procedure during handover preparation"
)
CANCELS_FIRST = variant(
    "hp-erab-cancels-handover", "8.4.1.2", "Meets an E-RAB procedure by cancelling the handover"
)


def _despite_handover(enb: Enb, context: Context, carry_out: Callable[[], None]) -> None:
    """Either cancel a preparation first, or go ahead and let every bearer fail (8.4.1.2)."""
    if not handover_source.is_preparing(context):
        handover_source.once_cancelled(context, lambda: _over_the_air(enb, context, carry_out))
        return

    def cancel() -> None:
        handover_source.cancel(enb, context, "radioNetwork/interaction-with-other-procedure")

    if enb.on(CANCELS_FIRST):
        cancel()
        handover_source.once_cancelled(context, carry_out)
    elif enb.on(CANCEL_UNAWAITED):
        cancel()
        carry_out()
    elif not enb.on(DROPPED_IN_HANDOVER):
        carry_out()
        if enb.on(REFUSES_AND_CANCELS):
            cancel()


def _over_the_air(enb: Enb, context: Context, carry_out: Callable[[], None]) -> None:
    """The radio takes no time, unless a switch needs a procedure that is under way."""

    def unless_overtaken() -> None:
        if not context.leaving:
            carry_out()

    if context.leaving or not context.on_air:
        carry_out()
    elif enb.on(SLOW_RADIO):
        work = context.part(handover_source.RadioWork)
        work.unfinished.append(carry_out)
        enb.start(context, "radio", _RADIO_ROUND_TRIP_S, work.finish)
    elif enb.on(OVERTAKEN):
        enb.start(context, "radio", _RADIO_ROUND_TRIP_S, unless_overtaken)
    else:
        carry_out()


def _handover_cause(enb: Enb, context: Context) -> str | None:
    if not context.leaving or enb.on(HANDOVER_UNHEEDED):
        return None
    if "inter" in context.leaving and enb.on(ALWAYS_INTRA):
        return context.leaving.replace("inter", "intra")
    return context.leaving


def _obstacle(enb: Enb, context: Context, bearer: Bearer) -> str | None:
    if "gbrQosInformation" in bearer.qos and enb.on(GBR_REFUSED):
        return admission.INVALID_QOS
    return _handover_cause(enb, context) or (None if context.on_air else RADIO_FAILURE)


def user_location(enb: Enb, context: Context) -> Ies:
    return {} if enb.on(NO_LOCATION) else context.user_location


def _take_ambr(enb: Enb, request: Message) -> None:
    if _AMBR in request.ies and enb.on(AMBR_REFUSED):
        raise Refusal(REJECTED)
    enb.store(request.context, request.ies, {_AMBR: AMBR_FORGOTTEN})
    if _AMBR not in request.ies and enb.on(AMBR_CLEARED):
        request.context.stored[_AMBR] = {DOWNLINK_RATE: 0, UPLINK_RATE: 0}


def _nas_of_failed(enb: Enb, items: list[Ies], result: Admission) -> list[str]:
    failed = {item["e-RAB-ID"] for item in result.failed}
    leaks = failed and enb.on(FAILED_NAS_SENT)
    return [item["nAS-PDU"] for item in items if leaks and item["e-RAB-ID"] in failed]


def _capabilities(context: Context) -> Ies:
    if not context.established:
        raise Refusal(WRONG_STATE)
    capabilities: Ies = context.stored["UESecurityCapabilities"]
    return capabilities


def _respond(
    enb: Enb, request: Message, name: str, lists: Ies, pdus: list[str], dropped: Switch
) -> None:
    context = request.context
    enb.reply(request, name, lists | user_location(enb, context))
    if pdus and not enb.on(dropped):
        answers = radio.pass_down(context, pdus)
        radio.pass_up(enb, context, [_EMM_STATUS] if answers and enb.on(STATUS_ANSWER) else answers)


@handles("E-RABSetupRequest")
def set_up(enb: Enb, request: Message) -> None:
    context, items = request.context, request.ies["E-RABToBeSetupListBearerSUReq"]
    capabilities = _capabilities(context)
    if context.part(Expected).arrived and enb.on(AWAITS_ARRIVAL):
        raise Refusal(WRONG_STATE)
    _take_ambr(enb, request)

    def objection(bearer: Bearer) -> str | None:
        active = context.bearers.get(bearer.id)
        if active and not (
            enb.on(ACTIVE_REPLACED) or rare_faults.misses_active(enb, context, active)
        ):
            if enb.on(ACTIVE_LOST):
                del context.bearers[bearer.id]
            return admission.REPEATED_ID
        for name, refused in EXTENSION_REFUSED.items():
            if extension(bearer.item, name) and enb.on(refused):
                return "misc/unspecified"
        return _obstacle(enb, context, bearer)

    def carry_out() -> None:
        result = admission.admit(enb, items, SETUP, capabilities, objection)
        if result.admitted and context.bearers and enb.on(TUNNEL_SHARED):
            for bearer in result.admitted:
                bearer.teid = next(iter(context.bearers.values())).teid
        context.bearers |= {bearer.id: bearer for bearer in result.admitted}
        tunnels = [bearer.tunnel for bearer in result.admitted]
        done, failed = admission.report(enb, tunnels, result.failed, SETUP)
        lists = {"E-RABSetupListBearerSURes": done, "E-RABFailedToSetupListBearerSURes": failed}
        pdus = [bearer.item["nAS-PDU"] for bearer in result.admitted]
        pdus += _nas_of_failed(enb, items, result)
        _respond(enb, request, "E-RABSetupResponse", lists, pdus, SETUP_NAS_DROPPED)

    _despite_handover(enb, context, carry_out)


@handles("E-RABModifyRequest")
def modify(enb: Enb, request: Message) -> None:
    context, items = request.context, request.ies["E-RABToBeModifiedListBearerModReq"]
    capabilities = _capabilities(context)
    _take_ambr(enb, request)

    def objection(change: Bearer) -> str | None:
        old = context.bearers.get(change.id)
        if old is None:
            overlooked = rare_faults.modifies_unknown(enb, context, request.ies)
            return None if overlooked or enb.on(UNKNOWN_MODIFIED) else UNKNOWN_ID
        if extension(change.item, "TransportInformation"):
            if change.gbr and "gbrQosInformation" not in change.qos and enb.on(MOVE_HEEDS_QOS):
                return admission.INVALID_QOS
        elif change.qci == old.qci and enb.on(UNCHANGED_QCI):
            return admission.INVALID_QOS
        if old.gbr and "gbrQosInformation" in old.qos:  # only what changes need be given
            change.qos = {"gbrQosInformation": old.qos["gbrQosInformation"]} | change.qos
        return _obstacle(enb, context, change)

    def carry_out() -> None:
        result = admission.admit(enb, items, MODIFY, capabilities, objection)
        pdus = [pdu for change in result.admitted for pdu in _apply(enb, context, change)]
        pdus += _nas_of_failed(enb, items, result)
        refused = {item["e-RAB-ID"] for item in result.failed}
        for item in items:
            if item["e-RAB-ID"] in refused & context.bearers.keys():
                if enb.on(FAILED_LOST):
                    del context.bearers[item["e-RAB-ID"]]
                elif enb.on(FAILED_APPLIED):
                    context.bearers[item["e-RAB-ID"]].qos = item["e-RABLevelQoSParameters"]
        ids = [{"e-RAB-ID": change.id} for change in result.admitted]
        done, failed = admission.report(enb, ids, result.failed, MODIFY)
        lists = {"E-RABModifyListBearerModRes": done, "E-RABFailedToModifyList": failed}
        _respond(enb, request, "E-RABModifyResponse", lists, pdus, MODIFY_NAS_DROPPED)

    _despite_handover(enb, context, carry_out)


def _apply(enb: Enb, context: Context, change: Bearer) -> list[str]:
    """Modify one bearer, and give the NAS PDU that goes to the UE, if one does."""
    bearer = context.bearers.get(change.id)
    if bearer and (moved := extension(change.item, "TransportInformation")):
        bearer.move_gateway(moved["transportLayerAddress"], moved["uL-GTP-TEID"])
        return [change.item["nAS-PDU"]] if enb.on(MOVE_PASSES_NAS) else []
    if bearer:
        bearer.qos = change.qos
    return [change.item["nAS-PDU"]]


@handles("E-RABReleaseCommand")
def release(enb: Enb, command: Message) -> None:
    context = command.context
    wanted = [item["e-RAB-ID"] for item in command.ies.get("E-RABToBeReleasedList", [])]
    _take_ambr(enb, command)
    if not context.on_air and enb.on(RELEASE_NEEDS_UE):
        return

    def carry_out() -> None:
        result, released = Admission(), []
        stops = bool({*wanted} - context.bearers.keys()) and enb.on(RELEASE_STOPS)
        for position, bearer_id in enumerate(rare_faults.ids_to_release(enb, wanted)):
            if bearer_id in wanted[:position] and not enb.on(REPEAT_FAILED):
                continue
            if stops or bearer_id not in context.bearers:
                result.fail(enb, bearer_id, UNKNOWN_ID)
            elif cause := _handover_cause(enb, context):
                result.fail(enb, bearer_id, cause)
            else:
                released.append({"e-RAB-ID": bearer_id})
                if not enb.on(ID_KEPT):
                    del context.bearers[bearer_id]
        done, failed = admission.report(enb, released, result.failed, RELEASE)
        lists = {"E-RABReleaseListBearerRelComp": done, "E-RABFailedToReleaseList": failed}
        deliverable = "NAS-PDU" in command.ies and context.on_air and not context.leaving
        pdus = [command.ies["NAS-PDU"]] if deliverable else []
        _respond(enb, command, "E-RABReleaseResponse", lists, pdus, RELEASE_NAS_DROPPED)

    _despite_handover(enb, context, carry_out)
