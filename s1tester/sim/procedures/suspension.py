"""UE context suspend and resume (8.3.7, 8.3.8)."""

from dataclasses import dataclass

from s1tester.sim.damage import alters, omit
from s1tester.sim.enb import Enb
from s1tester.sim.procedures.context import other_cell
from s1tester.sim.registry import ActionRefused, Values, action, handles, supports
from s1tester.sim.state import ENB_ID, Message
from s1tester.sim.switches import fault, variant

supports("suspend")

_REQUEST = "UEContextSuspendRequest"

alters(fault("suspend-wrong-location", "8.3.7.2", "Reports another cell"), other_cell, _REQUEST)
alters(
    variant("suspend-without-location", "8.3.7.2", "The request has no location"),
    omit("UserLocationInformation"),
    _REQUEST,
)
SUSPEND_FORGETS = fault("suspend-forgets-next-hop", "8.3.7.2", "Drops the Security Context")
RESUME_FORGETS = fault("resume-forgets-next-hop", "8.3.8.2", "Drops the Security Context")
RESUME_NEW_ID = fault("resume-wrong-id", "8.3.8.2", "Resumes under another eNB UE S1AP ID")
BEARER_KEPT = fault("resume-keeps-failed-bearer", "8.3.8.2", "Keeps a bearer that the MME failed")
CONTEXT_KEPT = fault("resume-failure-keeps-context", "8.3.8.3", "Keeps the UE after the failure")


@dataclass
class Suspension:
    suspended: bool = False


@action("suspend-ue")
def suspend_ue(enb: Enb, values: Values) -> str:
    context = enb.served(values)
    enb.tell(context, _REQUEST, context.user_location)
    return "the UE has been inactive"


@handles("UEContextSuspendResponse")
def suspended(enb: Enb, response: Message) -> None:
    response.context.part(Suspension).suspended = True
    response.context.on_air = False
    enb.store(response.context, response.ies, {"SecurityContext": SUSPEND_FORGETS})


@action("resume-ue")
def resume_ue(enb: Enb, values: Values) -> str:
    context = enb.context_of(values)
    if not context.part(Suspension).suspended:
        raise ActionRefused("the UE is not suspended")
    context.forget(Suspension)
    context.on_air = True
    wrong = {ENB_ID: context.enb_id ^ 0x400000} if enb.on(RESUME_NEW_ID) else {}
    enb.tell(context, "UEContextResumeRequest", {"RRC-Resume-Cause": "mo-Data"} | wrong)
    return "the UE asks to resume"


@handles("UEContextResumeFailure")
def resume_failed(enb: Enb, failure: Message) -> None:
    if not enb.on(CONTEXT_KEPT):
        enb.release(failure.found)


@handles("UEContextResumeResponse", failed=resume_failed)
def resumed(enb: Enb, response: Message) -> None:
    for item in response.ies.get("E-RABFailedToResumeListResumeRes", []):
        if not enb.on(BEARER_KEPT):
            response.context.bearers.pop(item["e-RAB-ID"], None)
    enb.store(response.context, response.ies, {"SecurityContext": RESUME_FORGETS})
