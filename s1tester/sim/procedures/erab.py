"""E-RAB management (8.2)."""

from collections.abc import Callable

from s1tester.sim import admission, radio
from s1tester.sim.admission import Admission, BearerFaults
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import WRONG_STATE
from s1tester.sim.procedures import handover_source
from s1tester.sim.procedures.context import request_release
from s1tester.sim.procedures.initial_context import RADIO_FAILURE
from s1tester.sim.registry import ActionRefused, Refusal, Values, action, handles
from s1tester.sim.state import Bearer, Context, Ies, Message, extension
from s1tester.sim.switches import Switch, fault, variant

UNKNOWN_ID = "radioNetwork/unknown-E-RAB-ID"

SETUP = BearerFaults(
    repeats_admitted=fault("erab-setup-repeated-id", "8.2.1.4", "Sets up bearers sharing an id"),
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
    failed_unreported=fault("erab-modify-failed-unreported", "8.2.2.2", "Does not list failures"),
)
RELEASE = BearerFaults(
    failed_unreported=fault("erab-release-unknown-unreported", "8.2.3.3", "Omits an unknown id"),
)
ACTIVE_REPLACED = fault("erab-setup-active-id", "8.2.1.4", "Sets up a bearer whose id is in use")
SETUP_NAS_DROPPED = fault("erab-setup-nas-dropped", "8.2.1.2", "Does not pass on the NAS PDU")
UNKNOWN_MODIFIED = fault("erab-modify-unknown-id", "8.2.2.4", "Modifies a bearer that is not there")
MODIFY_NAS_DROPPED = fault("erab-modify-nas-dropped", "8.2.2.2", "Does not pass on the NAS PDU")
REPEAT_FAILED = fault("erab-release-repeat-failed", "8.2.3.3", "Lists a repeated id as failed too")
ID_KEPT = fault("erab-release-keeps-id", "8.2.3.2", "Keeps the id of a released bearer in use")
RELEASE_NAS_DROPPED = fault("erab-release-nas-dropped", "8.2.3.2", "Does not pass on the NAS PDU")
LAST_INDICATED = fault(
    "erab-last-bearer-indicated", "8.2.3.2", "Gives up the last bearer without asking for release"
)
LOSS_UNREPORTED = fault("erab-release-not-indicated", "8.2.3.2", "Gives up a bearer silently")
UNMOVED_OMITTED = fault("erab-indication-incomplete", "8.2.4.4", "Omits the bearers that stay")
HANDOVER_UNHEEDED = fault(
    "hp-erab-carried-out", "8.4.1.2", "Carries out an E-RAB procedure and goes on with the handover"
)
DROPPED_IN_HANDOVER = fault(
    "hp-erab-unanswered", "8.4.1.2", "Drops an E-RAB procedure during handover preparation"
)
CANCELS_FIRST = variant(
    "hp-erab-cancels-handover", "8.4.1.2", "Meets an E-RAB procedure by cancelling the handover"
)
WITH_LOCATION = variant("erab-with-location", "8.2.1.2", "Setup and modify responses give the cell")


def _despite_handover(enb: Enb, context: Context, carry_out: Callable[[], None]) -> None:
    """Either cancel a preparation first, or go ahead and let every bearer fail (8.4.1.2)."""
    if handover_source.is_preparing(context):
        if enb.on(DROPPED_IN_HANDOVER):
            return
        if enb.on(CANCELS_FIRST):
            handover_source.cancel(enb, context, "radioNetwork/interaction-with-other-procedure")
    handover_source.once_cancelled(context, carry_out)


def _obstacle(enb: Enb, context: Context) -> str | None:
    if context.leaving and not enb.on(HANDOVER_UNHEEDED):
        return context.leaving
    return None if context.on_air else RADIO_FAILURE


def _capabilities(context: Context) -> Ies:
    if not context.established:
        raise Refusal(WRONG_STATE)
    capabilities: Ies = context.stored["UESecurityCapabilities"]
    return capabilities


def _respond(
    enb: Enb, request: Message, name: str, lists: Ies, pdus: list[str], dropped: Switch
) -> None:
    context = request.context
    enb.store(context, request.ies, {"uEaggregateMaximumBitrate": None})
    located = name == "E-RABReleaseResponse" or enb.on(WITH_LOCATION)
    enb.reply(request, name, lists | (context.user_location if located else {}))
    if pdus and not enb.on(dropped):
        radio.pass_up(enb, context, radio.pass_down(context, pdus))


@handles("E-RABSetupRequest")
def set_up(enb: Enb, request: Message) -> None:
    context, items = request.context, request.ies["E-RABToBeSetupListBearerSUReq"]
    capabilities = _capabilities(context)

    def objection(bearer: Bearer) -> str | None:
        in_use = bearer.id in context.bearers and not enb.on(ACTIVE_REPLACED)
        return admission.REPEATED_ID if in_use else _obstacle(enb, context)

    def carry_out() -> None:
        result = admission.admit(enb, items, SETUP, capabilities, objection)
        context.bearers |= {bearer.id: bearer for bearer in result.admitted}
        tunnels = [bearer.tunnel for bearer in result.admitted]
        done, failed = admission.report(enb, tunnels, result.failed, SETUP)
        lists = {"E-RABSetupListBearerSURes": done, "E-RABFailedToSetupListBearerSURes": failed}
        pdus = [bearer.item["nAS-PDU"] for bearer in result.admitted]
        _respond(enb, request, "E-RABSetupResponse", lists, pdus, SETUP_NAS_DROPPED)

    _despite_handover(enb, context, carry_out)


@handles("E-RABModifyRequest")
def modify(enb: Enb, request: Message) -> None:
    context, items = request.context, request.ies["E-RABToBeModifiedListBearerModReq"]
    capabilities = _capabilities(context)

    def objection(change: Bearer) -> str | None:
        old = context.bearers.get(change.id)
        if old is None:
            return None if enb.on(UNKNOWN_MODIFIED) else UNKNOWN_ID
        if old.gbr and "gbrQosInformation" in old.qos:  # only what changes need be given
            change.qos = {"gbrQosInformation": old.qos["gbrQosInformation"]} | change.qos
        return _obstacle(enb, context)

    def carry_out() -> None:
        result = admission.admit(enb, items, MODIFY, capabilities, objection)
        pdus = [pdu for change in result.admitted for pdu in _apply(context, change)]
        ids = [{"e-RAB-ID": change.id} for change in result.admitted]
        done, failed = admission.report(enb, ids, result.failed, MODIFY)
        lists = {"E-RABModifyListBearerModRes": done, "E-RABFailedToModifyList": failed}
        _respond(enb, request, "E-RABModifyResponse", lists, pdus, MODIFY_NAS_DROPPED)

    _despite_handover(enb, context, carry_out)


def _apply(context: Context, change: Bearer) -> list[str]:
    """Modify one bearer, and give the NAS PDU that goes to the UE, if one does."""
    bearer = context.bearers.get(change.id)
    if bearer and (moved := extension(change.item, "TransportInformation")):
        bearer.move_gateway(moved["transportLayerAddress"], moved["uL-GTP-TEID"])
        return []
    if bearer:
        bearer.qos = change.qos
    return [change.item["nAS-PDU"]]


@handles("E-RABReleaseCommand")
def release(enb: Enb, command: Message) -> None:
    context = command.context
    wanted = [item["e-RAB-ID"] for item in command.ies.get("E-RABToBeReleasedList", [])]

    def carry_out() -> None:
        result, released = Admission(), []
        for position, bearer_id in enumerate(wanted):
            if bearer_id in wanted[:position] and not enb.on(REPEAT_FAILED):
                continue
            if bearer_id not in context.bearers:
                result.fail(enb, bearer_id, UNKNOWN_ID)
            elif context.leaving and not enb.on(HANDOVER_UNHEEDED):
                result.fail(enb, bearer_id, context.leaving)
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


def _named_bearer(context: Context, values: Values) -> Bearer:
    """By default the one set up last."""
    typed = values.get("bearer") or str(next(reversed(context.bearers)))
    if typed.isdecimal() and int(typed) in context.bearers:
        return context.bearers[int(typed)]
    raise ActionRefused(f"the UE has no bearer {typed}")


@action("release-bearer")
def release_bearer(enb: Enb, values: Values) -> str:
    context = enb.served(values)
    bearer, cause = _named_bearer(context, values), "radioNetwork/release-due-to-pre-emption"
    if len(context.bearers) == 1 and not enb.on(LAST_INDICATED):
        request_release(enb, context, cause)
        return f"bearer {bearer.id} was pre-empted, and was the last"
    del context.bearers[bearer.id]
    if not enb.on(LOSS_UNREPORTED):
        released = {"E-RABReleasedList": [{"e-RAB-ID": bearer.id, "cause": cause}]}
        enb.tell(context, "E-RABReleaseIndication", released | context.user_location)
    return f"bearer {bearer.id} was pre-empted"


@action("move-bearer")
def move_bearer(enb: Enb, values: Values) -> str:
    context = enb.served(values)
    moved = _named_bearer(context, values)
    moved.teid = enb.new_teid()
    items = {
        bearer.id: {
            "e-RAB-ID": bearer.id,
            "transportLayerAddress": bearer.address,
            "dL-GTP-TEID": bearer.teid,
        }
        for bearer in context.bearers.values()
    }
    lists = {"E-RABToBeModifiedListBearerModInd": [items.pop(moved.id)]}
    if items and not enb.on(UNMOVED_OMITTED):
        lists["E-RABNotToBeModifiedListBearerModInd"] = list(items.values())
    enb.tell(context, "E-RABModificationIndication", lists)
    return f"bearer {moved.id} now ends at the secondary node"


@handles("E-RABModificationConfirm")
def move_confirmed(enb: Enb, confirm: Message) -> None:
    for name in ("E-RABFailedToModifyListBearerModConf", "E-RABToBeReleasedListBearerModConf"):
        for item in confirm.ies.get(name, []):
            confirm.context.bearers.pop(item["e-RAB-ID"], None)
