"""UE context release, modification, suspend and resume, and capability match (8.3.2 to 8.3.8)."""

from dataclasses import dataclass

from s1tester.sim import admission, config, radio, restrictions
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC, WRONG_STATE
from s1tester.sim.procedures import nas_transport
from s1tester.sim.registry import ActionRefused, Refusal, Values, action, handles, supports
from s1tester.sim.state import ENB_ID, Context, Ies, Message
from s1tester.sim.switches import fault, variant

supports("cs-fallback", "dual-connectivity", "radio-capability-match", "suspend")

NO_COMPLETE = fault("release-no-complete", "8.3.3.2", "Never sends UE Context Release Complete")
PAIR_ONLY = fault("release-needs-id-pair", "8.3.3.2", "Ignores a release by the MME's id alone")
CONTEXT_KEPT = fault("release-keeps-context", "8.3.3.2", "Completes a release, but keeps the UE")
NO_REQUEST = fault("release-loss-unreported", "8.3.2.2", "Asks for no release when a UE is lost")
LOSS_CAUSE = fault("release-loss-wrong-cause", "8.3.2.2", "Calls a lost UE inactive")
NO_LOCATION = variant("release-without-location", "8.3.3.2", "Release Complete has no location")
FALLBACK_IGNORED = fault("csfb-ignored", "8.3.1.2", "Does nothing about CS fallback")
FALLBACK_CAUSE = variant(
    "csfb-other-cause", "8.3.2.2", "Falls back with the cause ue-not-available-for-ps-service"
)
MODIFICATION_UNANSWERED = fault("modify-no-answer", "8.3.4.2", "Never answers a modification")
FALLBACK_WITH = {
    "SecurityKey": fault("modify-csfb-with-key", "8.3.4.4", "Accepts CS fallback with a key"),
    "UESecurityCapabilities": fault(
        "modify-csfb-with-capabilities", "8.3.4.4", "Accepts CS fallback with security capabilities"
    ),
}
STORED = {
    "SubscriberProfileIDforRFP": fault(
        "modify-forgets-profile-id", "8.3.4.2", "Keeps the old Subscriber Profile ID"
    ),
    "SRVCCOperationPossible": None,
    "uEaggregateMaximumBitrate": None,
    "UESecurityCapabilities": None,
    "CSGMembershipStatus": None,
}
NON_MEMBER_STAYS = fault(
    "modify-non-member-stays", "8.3.4.2", "Goes on serving a non-member in a closed cell"
)
MATCH_UNANSWERED = fault(
    "capability-match-no-answer", "8.3.5.2", "Never answers a capability match"
)
MEMBERSHIP_MODE = fault(
    "modify-indication-without-mode", "8.3.6.4", "CSG Membership Info lacks the hybrid access mode"
)
SUSPEND_RELEASES = fault("suspend-as-release", "8.3.7.2", "Asks for release in place of suspension")
RESUME_NEW_ID = fault("resume-wrong-id", "8.3.8.2", "Resumes under another eNB UE S1AP ID")


@dataclass
class Suspension:
    suspended: bool = False


def request_release(enb: Enb, context: Context, cause: str) -> None:
    enb.tell(context, "UEContextReleaseRequest", {"Cause": cause})


def fall_back(enb: Enb, context: Context, ies: Ies) -> None:
    """CS fallback, if it is asked for, by release with redirection (TS 23.272 6.3)."""
    indicator = ies.get("CSFallbackIndicator")
    if indicator is None:
        return
    urgent = indicator == "cs-fallback-high-priority"
    unrestricted = urgent and ies.get("AdditionalCSFallbackIndicator") != "restriction"
    possible = unrestricted or any(restrictions.allows(enb, context, r) for r in ("utran", "geran"))
    if possible and not enb.on(FALLBACK_IGNORED):
        other = enb.on(FALLBACK_CAUSE)
        cause = "ue-not-available-for-ps-service" if other else "cs-fallback-triggered"
        request_release(enb, context, f"radioNetwork/{cause}")


@handles("UEContextReleaseCommand")
def release(enb: Enb, command: Message) -> None:
    context, ue = command.context, command.context.ue
    if ENB_ID not in command.ies and enb.on(PAIR_ONLY):
        return
    if not enb.on(NO_COMPLETE):
        location = {} if enb.on(NO_LOCATION) else context.user_location
        enb.reply(command, "UEContextReleaseComplete", location)
    context.leave_air()
    if not enb.on(CONTEXT_KEPT):
        enb.release(context)
    if ue and ue.wants_service and ue.nas.must_reattach:
        nas_transport.connect(enb, ue, "attach")


@action("lose-ue")
def lose_ue(enb: Enb, values: Values) -> str:
    context = enb.context_of(values)
    context.leave_air()
    if context.mme_id is None:
        enb.release(context)  # the MME does not know it yet, so there is no pair of ids to name
    elif not enb.on(NO_REQUEST):
        cause = "user-inactivity" if enb.on(LOSS_CAUSE) else "radio-connection-with-ue-lost"
        request_release(enb, context, f"radioNetwork/{cause}")
    return "the radio link is cut"


@handles("UEContextModificationRequest")
def modify(enb: Enb, request: Message) -> None:
    context, ies = request.context, request.ies
    if not context.established:
        raise Refusal(WRONG_STATE)
    if "CSFallbackIndicator" in ies and any(
        name in ies and not enb.on(accepted) for name, accepted in FALLBACK_WITH.items()
    ):
        raise Refusal(SEMANTIC)
    if capabilities := ies.get("UESecurityCapabilities"):
        sound = admission.SecurityFaults()
        context.algorithms = admission.select_algorithms(enb, context.cell, capabilities, sound)
    enb.store(context, ies, STORED)
    if "SRVCCOperationNotPossible" in ies:
        context.stored.pop("SRVCCOperationPossible", None)
    if not enb.on(MODIFICATION_UNANSWERED):
        enb.reply(request, "UEContextModificationResponse")
    expired = context.cell.access == "closed" and ies.get("CSGMembershipStatus") == "not-member"
    if expired and not enb.on(NON_MEMBER_STAYS):
        request_release(enb, context, "nas/csg-subscription-expiry")
    else:
        fall_back(enb, context, ies)


@handles("UERadioCapabilityMatchRequest")
def match_capability(enb: Enb, request: Message) -> None:
    context = request.context
    enb.store(context, request.ies, {"UERadioCapability": None})
    if not enb.on(MATCH_UNANSWERED):
        match = {"VoiceSupportMatchIndicator": "supported"}
        enb.reply(request, "UERadioCapabilityMatchResponse", match)
    if "UERadioCapability" not in context.stored and context.on_air:
        radio.indicate_capability(enb, context)


@action("change-membership")
def change_membership(enb: Enb, values: Values) -> str:
    context = enb.served(values)
    info = {"cSGMembershipStatus": "member", "cSG-Id": config.NEIGHBOURS["hybrid"].csg_id}
    if not enb.on(MEMBERSHIP_MODE):
        info["cellAccessMode"] = "hybrid"
    enb.tell(context, "UEContextModificationIndication", {"CSGMembershipInfo": info})
    return "the UE reports membership of a hybrid cell at the secondary node"


@handles("UEContextModificationConfirm")
def membership_confirmed(enb: Enb, confirm: Message) -> None:
    enb.store(confirm.context, confirm.ies, {"CSGMembershipStatus": None})


@action("suspend-ue")
def suspend_ue(enb: Enb, values: Values) -> str:
    context = enb.served(values)
    if enb.on(SUSPEND_RELEASES):
        request_release(enb, context, "radioNetwork/user-inactivity")
    else:
        enb.tell(context, "UEContextSuspendRequest")
    return "the UE has been inactive"


@handles("UEContextSuspendResponse")
def suspended(enb: Enb, response: Message) -> None:
    response.context.part(Suspension).suspended = True
    response.context.on_air = False
    enb.store(response.context, response.ies, {"SecurityContext": None})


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
    enb.release(failure.found)


@handles("UEContextResumeResponse", failed=resume_failed)
def resumed(enb: Enb, response: Message) -> None:
    for item in response.ies.get("E-RABFailedToResumeListResumeRes", []):
        response.context.bearers.pop(item["e-RAB-ID"], None)
    enb.store(response.context, response.ies, {"SecurityContext": None})
