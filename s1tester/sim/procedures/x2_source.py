"""The source of an X2 handover, whose request shows what the eNB stored (TS 36.423 8.2.1)."""

from s1tester.sim import config, radio, user_plane, user_plane_faults
from s1tester.sim.damage import alters, rewrite
from s1tester.sim.enb import Enb
from s1tester.sim.procedures import x2_context
from s1tester.sim.procedures.context import request_release
from s1tester.sim.procedures.handover_required import history
from s1tester.sim.procedures.interface import served_gummei
from s1tester.sim.procedures.x2_interface import X2, Neighbour, to_x2, translate_history
from s1tester.sim.registry import ActionRefused, handles
from s1tester.sim.state import (
    HANDOVER_TIMER,
    NEW_X2_ID,
    OLD_X2_ID,
    Context,
    Ies,
    Message,
    present,
)
from s1tester.sim.switches import fault

_TRIGGERED = "radioNetwork/x2-handover-triggered"

alters(
    fault("x2-source-own-cell", "TS 36.423 9.1.1.1", "Names its own cell as the target"),
    rewrite("TargetCell-ID", lambda _: to_x2(next(iter(config.CELLS.values())).cgi)),
    "HandoverRequest",
    protocol=X2,
)


def prepare(enb: Enb, context: Context) -> None:
    if not enb.operational(X2):
        raise ActionRefused("X2 is not set up")
    neighbour = enb.links[X2].part(Neighbour)
    old_id = neighbour.new_id(enb, context)
    neighbour.outgoing[old_id], context.leaving = context, _TRIGGERED
    ies = {
        OLD_X2_ID: old_id,
        "Cause": "radioNetwork/handover-desirable-for-radio-reasons",
        "TargetCell-ID": to_x2(config.NEIGHBOURS["lte"].cgi),
        "GUMMEI-ID": _gummei(enb, context),
        "UE-ContextInformation": _ue_context(enb, context, neighbour),
        "UE-HistoryInformation": translate_history(history(enb, context), for_x2=True),
        "TraceActivation": x2_context.trace(enb, context),
        "SRVCCOperationPossible": context.stored.get("SRVCCOperationPossible"),
    }
    enb.send("HandoverRequest", ies, X2)

    def expired() -> None:
        neighbour.outgoing.pop(old_id, None)
        context.leaving = None
        enb.send(
            "HandoverCancel", {OLD_X2_ID: old_id, "Cause": "radioNetwork/trelocprep-expiry"}, X2
        )

    enb.start(context, HANDOVER_TIMER, config.TS1RELOCPREP, expired)


def _gummei(enb: Enb, context: Context) -> Ies:
    names = ("pLMN-Identity", "mME-Group-ID", "mME-Code")
    stored = context.stored.get("GUMMEI-ID")
    plmn, group, code = (stored[name] for name in names) if stored else served_gummei(enb)
    return {"gU-Group-ID": {"pLMN-Identity": plmn, "mME-Group-ID": group}, "mME-Code": code}


def _ue_context(enb: Enb, context: Context, neighbour: Neighbour) -> Ies:
    stored, cell = context.stored, config.NEIGHBOURS["lte"]
    reporting = {"eventType": "change-of-serving-cell", "reportArea": "ecgi"}
    pci, earfcn = neighbour.radio.get(cell.id, (cell.pci, enb.carrier.downlink))
    bearers = [x2_context.bearer_item(enb, bearer) for bearer in context.bearers.values()]
    restrictions = x2_context.without_extensions(stored.get("HandoverRestrictionList"))
    return present(
        {
            "mME-UE-S1AP-ID": stored.get("MME-UE-S1AP-ID-2", context.mme_id),
            "uESecurityCapabilities": stored["UESecurityCapabilities"],
            "aS-SecurityInformation": x2_context.security(enb, context, pci, earfcn),
            "uEaggregateMaximumBitRate": x2_context.rates(enb, context),
            "subscriberProfileIDforRFP": stored.get("SubscriberProfileIDforRFP"),
            "e-RABs-ToBeSetup-List": bearers,
            "rRC-Context": radio.rrc_preparation(enb, context),
            "handoverRestrictionList": restrictions,
            "locationReportingInformation": reporting if "RequestType" in stored else None,
            "iE-Extensions": x2_context.mdt_consent(enb, context),
        }
    )


def _leaving(enb: Enb, message: Message) -> Context | None:
    context = message.link.part(Neighbour).outgoing.get(message.ies.get(OLD_X2_ID, -1))
    return context if context and enb.holds(context) and context.leaving == _TRIGGERED else None


@handles("HandoverPreparationFailure", protocol=X2)
def failed(enb: Enb, failure: Message) -> None:
    if context := _leaving(enb, failure):
        context.stop(HANDOVER_TIMER)
        context.leaving = None


@handles("HandoverRequestAcknowledge", protocol=X2, failed=failed)
def execute(enb: Enb, acknowledge: Message) -> None:
    context = _leaving(enb, acknowledge)
    if context is None:
        return
    ids = {name: acknowledge.ies[name] for name in (OLD_X2_ID, NEW_X2_ID)}
    admitted = {item["e-RAB-ID"] for item in acknowledge.ies["E-RABs-Admitted-List"]}
    context.on_air = False
    if status := [bearer.status for bearer in context.bearers.values() if bearer.id in admitted]:
        enb.send("SNStatusTransfer", ids | {"E-RABs-SubjectToStatusTransfer-List": status}, X2)
    for item in acknowledge.ies["E-RABs-Admitted-List"]:
        if (bearer := context.bearers.get(item["e-RAB-ID"])) and "dL-GTP-TunnelEndpoint" in item:
            misled = enb.on(user_plane_faults.FORWARDS_UPLINK_TEID)
            end = bearer.gateway if misled else item["dL-GTP-TunnelEndpoint"]
            user_plane.forward(enb, bearer, end["transportLayerAddress"], end["gTP-TEID"])
    enb.start(
        context,
        HANDOVER_TIMER,
        config.TS1RELOCOVERALL,
        lambda: request_release(enb, context, "radioNetwork/tx2relocoverall-expiry"),
    )


@handles("UEContextRelease", protocol=X2)
def released(enb: Enb, message: Message) -> None:
    enb.release(_leaving(enb, message))
