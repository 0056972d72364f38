"""The E-RAB procedures that the eNB starts (8.2.3.2.2, 8.2.4)."""

from dataclasses import dataclass, field

from s1tester.sim.enb import Enb
from s1tester.sim.procedures.context import request_release
from s1tester.sim.procedures.erab import user_location
from s1tester.sim.registry import ActionRefused, Values, action, handles
from s1tester.sim.state import Bearer, Context, Message
from s1tester.sim.switches import fault
from s1tester.sim.user_plane_faults import FAILED_MOVE_KEPT, MOVE_UNDONE

LAST_INDICATED = fault(
    "erab-last-bearer-indicated", "8.2.3.2", "Gives up the last bearer without asking for release"
)
LOSS_ENDS_ALL = fault(
    "erab-indicates-every-bearer", "8.2.3.2", "Lists bearers as released that it has kept"
)
LOST_ID_KEPT = fault("erab-indicated-bearer-kept", "8.2.3.2", "Keeps a bearer it called released")
UNMOVED_OMITTED = fault("erab-indication-incomplete", "8.2.4.4", "Omits the bearers that stay")
CONFIRM_UNREAD = fault("erab-confirm-release-ignored", "8.2.4.2", "Keeps a bearer it must release")


@dataclass
class Moves:
    earlier_teids: dict[int, str] = field(default_factory=dict)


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
    named = list(context.bearers) if enb.on(LOSS_ENDS_ALL) else [bearer.id]
    if not enb.on(LOST_ID_KEPT):
        del context.bearers[bearer.id]
    released = {"E-RABReleasedList": [{"e-RAB-ID": each, "cause": cause} for each in named]}
    enb.tell(context, "E-RABReleaseIndication", released | user_location(enb, context))
    return f"bearer {bearer.id} was pre-empted"


@action("move-bearer")
def move_bearer(enb: Enb, values: Values) -> str:
    context = enb.served(values)
    moved = _named_bearer(context, values)
    context.part(Moves).earlier_teids[moved.id], moved.teid = moved.teid, enb.new_teid()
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
    bearers, earlier = confirm.context.bearers, confirm.context.part(Moves).earlier_teids
    gone = [item["e-RAB-ID"] for item in confirm.ies.get("E-RABToBeReleasedListBearerModConf", [])]
    for item in confirm.ies.get("E-RABFailedToModifyListBearerModConf", []):
        failed = item["e-RAB-ID"]
        if failed in bearers and failed in earlier and enb.on(MOVE_UNDONE):
            bearers[failed].teid = earlier[failed]
        elif not enb.on(FAILED_MOVE_KEPT):
            gone.append(failed)
    for bearer_id in gone:
        if not enb.on(CONFIRM_UNREAD):
            bearers.pop(bearer_id, None)
