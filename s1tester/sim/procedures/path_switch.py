"""Path Switch Request, by which an X2 handover reaches the MME (8.4.4)."""

from collections.abc import Callable
from dataclasses import dataclass

from s1tester.sim import config
from s1tester.sim.damage import alters, omit, rewrite
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC
from s1tester.sim.registry import Refusal, handles
from s1tester.sim.state import ENB_ID, Context, Message
from s1tester.sim.switches import fault

_REQUEST, _AMBR = "PathSwitchRequest", "uEaggregateMaximumBitrate"
FIRST_ONLY = fault("path-switch-first-bearer-only", "8.4.4.2", "Switches only the first bearer")
RELEASED_KEPT = fault(
    "path-switch-keeps-released", "8.4.4.2", "Keeps bearers that the MME released"
)
FAILURE_AS_SUCCESS = fault(
    "path-switch-failure-ignored", "8.4.4.3", "Releases the source although the switch failed"
)
MEMBERSHIP_UNCHECKED = fault(
    "path-switch-membership-unchecked", "8.4.4.4", "Needs no membership status in a hybrid cell"
)
AMBR_RESET = fault("path-switch-ambr-reset", "8.4.4.2", "Zeroes an AMBR that is not sent again")
STORED = {
    name: fault(f"path-switch-forgets-{label}", "8.4.4.2", f"Does not store the new {name}")
    for label, name in (
        ("key", "SecurityContext"),
        ("ambr", _AMBR),
        ("mme-id-2", "MME-UE-S1AP-ID-2"),
        ("restrictions", "HandoverRestrictionList"),
        ("capabilities", "UESecurityCapabilities"),
    )
}
alters(
    fault("path-switch-without-csg-id", "9.1.5.8", "Does not give the cell's CSG Id"),
    omit("CSG-Id"),
    _REQUEST,
)
alters(
    fault("path-switch-wrong-source-id", "9.1.5.8", "Gives a wrong Source MME UE S1AP ID"),
    rewrite("SourceMME-UE-S1AP-ID", lambda number: number ^ 0x800000),
    _REQUEST,
)
alters(
    fault(
        "path-switch-own-capabilities", "9.1.5.8", "Sends other security capabilities than given"
    ),
    rewrite("UESecurityCapabilities", lambda given: given | {"encryptionAlgorithms": ["EEA3"]}),
    _REQUEST,
)
alters(
    fault("path-switch-wrong-cell", "9.1.5.8", "Names the source cell"),
    rewrite("EUTRAN-CGI", lambda _: config.NEIGHBOURS["lte"].cgi),
    _REQUEST,
)
alters(
    fault("path-switch-without-gummei", "8.4.4.2", "Leaves out the source MME's GUMMEI"),
    omit("SourceMME-GUMMEI"),
    _REQUEST,
)


@dataclass
class Switching:
    done: Callable[[], None] | None = None


def request(enb: Enb, context: Context, source_mme_id: int, done: Callable[[], None]) -> None:
    tunnels = [bearer.tunnel for bearer in context.bearers.values()]
    if len(tunnels) > 1 and enb.on(FIRST_ONLY):
        del tunnels[1:]
    context.part(Switching).done = done
    ies = {
        ENB_ID: context.enb_id,
        "E-RABToBeSwitchedDLList": tunnels,
        "SourceMME-UE-S1AP-ID": source_mme_id,
        "UESecurityCapabilities": context.stored["UESecurityCapabilities"],
        "CSG-Id": context.cell.csg_id,
        "CellAccessMode": context.cell.access_mode,
        "SourceMME-GUMMEI": context.stored.get("GUMMEI-ID"),
        "CSGMembershipStatus": context.cell.access_mode
        and context.stored.get("CSGMembershipStatus"),
    }
    enb.send(_REQUEST, ies | context.location)


@handles("PathSwitchRequestFailure")
def failed(enb: Enb, failure: Message) -> None:
    context = failure.found
    if context and (done := context.part(Switching).done):
        if enb.on(FAILURE_AS_SUCCESS):
            done()
        enb.release(context)


@handles("PathSwitchRequestAcknowledge", failed=failed)
def switched(enb: Enb, acknowledge: Message) -> None:
    context, ies = acknowledge.context, acknowledge.ies
    done = context.part(Switching).done
    if done is None:
        return
    undecided = context.cell.access == "hybrid" and "CSGMembershipStatus" not in ies
    if undecided and not enb.on(MEMBERSHIP_UNCHECKED):
        raise Refusal(SEMANTIC)
    context.forget(Switching)
    for item in ies.get("E-RABToBeSwitchedULList", []):
        if bearer := context.bearers.get(item["e-RAB-ID"]):
            bearer.move_gateway(item["transportLayerAddress"], item["gTP-TEID"])
    for item in ies.get("E-RABToBeReleasedList", []):
        if not enb.on(RELEASED_KEPT):
            context.bearers.pop(item["e-RAB-ID"], None)
    enb.store(context, ies, {**STORED, "CSGMembershipStatus": None})
    if _AMBR not in ies and enb.on(AMBR_RESET):
        context.stored[_AMBR] = dict.fromkeys(context.stored[_AMBR], 0)
    done()
