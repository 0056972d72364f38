"""UE context release and modification, CS fallback and capability match (8.3.2 to 8.3.9)."""

from s1tester.sim import admission, config, radio, restrictions
from s1tester.sim.damage import alters, omit, rewrite
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import REJECTED, SEMANTIC, WRONG_STATE
from s1tester.sim.procedures import nas_transport
from s1tester.sim.procedures.handover_required import handover_required
from s1tester.sim.procedures.initial_context_checks import (
    DOWNLINK_RATE,
    UPLINK_RATE,
    has_later_ies,
)
from s1tester.sim.registry import Refusal, Values, action, handles, incoming, supports
from s1tester.sim.state import ENB_ID, Context, Ies, Message
from s1tester.sim.switches import fault, variant

supports("cs-fallback", "cs-fallback-priority", "dual-connectivity")
supports("radio-capability-match", "srvcc-update", "user-location")

_COMPLETE = "UEContextReleaseComplete"
_FALLBACK = "radioNetwork/cs-fallback-triggered"
_COUNT = "nextHopChainingCount"
_RATES = "uEaggregateMaximumBitrate"

other_cell = rewrite(
    "UserLocationInformation",
    lambda where: where | {"eutran-cgi": config.NEIGHBOURS["lte"].cgi},
)

NO_COMPLETE = fault("release-no-complete", "8.3.3.2", "Never sends UE Context Release Complete")
PAIR_ONLY = fault("release-needs-id-pair", "8.3.3.2", "Ignores a release by the MME's id alone")
NAS_CAUSES_ONLY = fault("release-nas-causes-only", "8.3.3.2", "Ignores a release for other causes")
NEEDS_CONTEXT = fault("release-needs-context", "8.3.3.2", "Ignores a release before context setup")
WAITS_FOR_UE = fault("release-waits-for-ue", "8.3.3.2", "Completes no release of a UE off the air")
WAITS_FOR_HANDOVER = fault("release-waits-for-handover", "8.3.3.2", "Ignores it during a handover")
CONTEXT_KEPT = fault("release-keeps-context", "8.3.3.2", "Completes a release, but keeps the UE")
RELEASES_ALL = fault("release-drops-others", "8.3.3.2", "Releases the cell's other UEs too")
REQUEST_FORGETS = fault("release-request-forgets-ue", "8.3.2.2", "Drops the UE on its own request")
LOSS_CAUSE = fault("release-loss-wrong-cause", "8.3.2.2", "Calls a lost UE inactive")
WANTS_PAIR = variant(
    "strict-id-pair",
    "8.3.3.2",
    "Refuses a release by one id where the MME knows both",
    declines=True,
)
LOSS_ON_RADIO = variant(
    "release-loss-other-cause", "8.3.2.2", "Calls a lost UE a failure in a radio procedure"
)
alters(
    fault("release-without-location", "8.3.3.2", "Release Complete has no location"),
    omit("UserLocationInformation"),
    _COMPLETE,
)
alters(fault("release-wrong-location", "8.3.3.2", "Reports another cell"), other_cell, _COMPLETE)

FALLBACK_IGNORED = fault("csfb-ignored", "8.3.1.2", "Does nothing about CS fallback")
PRIORITY_RESTRICTED = fault(
    "csfb-priority-restricted", "8.3.1.2", "Applies the restriction list to high-priority fallback"
)
FALLBACK_UNRESTRICTED = fault(
    "csfb-restriction-ignored", "8.3.1.2", "Falls back by handover to a forbidden system"
)
FALLBACK_CAUSE = variant(
    "csfb-other-cause", "8.3.2.2", "Falls back with the cause ue-not-available-for-ps-service"
)
REDIRECTS = variant(
    "csfb-by-redirection", "TS 23.272 6.3", "Never falls back by PS handover", declines=True
)
FALLBACK_BY_HANDOVER = variant("csfb-by-handover", "TS 23.272 6.2", "Falls back by PS handover")

MODIFICATION_UNANSWERED = fault("modify-no-answer", "8.3.4.2", "Never answers a modification")
FALLBACK_WITH = {
    "SecurityKey": fault("modify-csfb-with-key", "8.3.4.4", "Accepts CS fallback with a key"),
    "UESecurityCapabilities": fault(
        "modify-csfb-with-capabilities", "8.3.4.4", "Accepts CS fallback with security capabilities"
    ),
}
FALLBACK_EARLY = fault("modify-csfb-before-response", "8.3.4.2", "Falls back, and answers later")
FALLBACK_DESPITE = fault("modify-csfb-despite-failure", "8.3.4.4", "Fails, and yet falls back")
STORED = {
    "SubscriberProfileIDforRFP": fault(
        "modify-forgets-profile-id", "8.3.4.2", "Keeps the old Subscriber Profile ID"
    ),
    "SRVCCOperationPossible": fault(
        "modify-forgets-srvcc", "8.3.4.2", "Does not store SRVCC Operation Possible"
    ),
    _RATES: fault("modify-forgets-ambr", "8.3.4.2", "Keeps the old aggregate bit rate"),
    "UESecurityCapabilities": None,
    "CSGMembershipStatus": None,
}
REFUSED = {
    name: fault(f"modify-{short}-refused", "8.3.4.3", f"Fails {what}", declines=True)
    for name, short, what in (
        (_RATES, "ambr", "a new aggregate bit rate"),
        ("SecurityKey", "key", "a change of keys"),
        ("CSGMembershipStatus", "status", "a new CSG status"),
        ("CSFallbackIndicator", "csfb", "every CS fallback"),
    )
}
LATER_IES = fault(
    "modify-later-ies-refused", "8.3.4.3", "Fails on IEs of Release 12 or later", declines=True
)
LATER_IES_REJECTED = fault(
    "modify-later-ies-rejected", "10.3.4.2", "Calls IEs of Release 12 or later a syntax error"
)
KEY_FORGOTTEN = fault("modify-forgets-key", "8.3.4.2", "Accepts a key, and goes on with the old")
COUNT_KEPT = fault("modify-keeps-chaining-count", "8.3.4.2", "Gives a new key the old key's count")
KEY_DESPITE = fault("modify-key-despite-failure", "8.3.4.4", "Fails, and yet takes the key")
FALLBACK_AS_IDLE = fault(
    "modify-csfb-left-to-inactivity", "8.3.4.2", "Does not fall back, and releases an inactive UE"
)
RATES_CLEARED = fault("modify-clears-ambr", "8.3.4.2", "Takes an absent aggregate rate for zero")
SRVCC_STAYS = fault("modify-srvcc-stays", "8.3.4.2", "Ignores SRVCC Operation Not Possible")
OLD_ALGORITHMS = fault("modify-keeps-algorithms", "8.3.4.2", "Goes on with the old algorithms")
SECURITY = admission.SecurityFaults(
    integrity_unchecked=fault(
        "modify-integrity-unchecked", "8.3.4.3", "Succeeds with no integrity algorithm in common"
    )
)
NON_MEMBER_STAYS = fault(
    "modify-non-member-stays", "8.3.4.2", "Goes on serving a non-member in a closed cell"
)
MEMBERSHIP_MODE = fault(
    "modify-indication-without-mode", "8.3.6.4", "CSG Membership Info lacks the hybrid access mode"
)

MATCH_UNANSWERED = fault(
    "capability-match-no-answer", "8.3.5.2", "Never answers a capability match"
)
MATCH_NEEDS_CONNECTION = fault(
    "capability-match-needs-connection", "8.3.5.2", "Refuses it as the MME's first message"
)
ID_NOT_TAKEN = fault(
    "connection-indication-ignored", "8.3.9.2", "Does not take the MME's id from the indication"
)
NO_VOICE = variant("capability-match-negative", "8.3.5.2", "Finds the UE unfit for voice")
alters(
    fault("capability-match-without-indicator", "8.3.5.2", "The answer lacks the indicator"),
    omit("VoiceSupportMatchIndicator"),
    "UERadioCapabilityMatchResponse",
)


def request_release(enb: Enb, context: Context, cause: str) -> None:
    enb.tell(context, "UEContextReleaseRequest", {"Cause": cause})
    if enb.on(REQUEST_FORGETS):
        enb.release(context)


def fall_back(enb: Enb, context: Context, ies: Ies, *, by_handover: bool = False) -> None:
    """CS fallback, if it is asked for, by redirection (TS 23.272 6.3) or by handover (6.2)."""
    indicator = ies.get("CSFallbackIndicator")
    if indicator is None:
        return
    urgent = indicator == "cs-fallback-high-priority"
    unrestricted = urgent and ies.get("AdditionalCSFallbackIndicator") != "restriction"
    allowed = [rat for rat in ("utran", "geran") if restrictions.allows(enb, context, rat)]
    if not allowed and not (unrestricted and not enb.on(PRIORITY_RESTRICTED)):
        if enb.on(FALLBACK_UNRESTRICTED):
            _hand_over(enb, context, "utran")
    elif enb.on(FALLBACK_IGNORED):
        return
    elif (by_handover and allowed and not enb.on(REDIRECTS)) or enb.on(FALLBACK_BY_HANDOVER):
        _hand_over(enb, context, next(iter(allowed), "utran"))
    else:
        no_service = "radioNetwork/ue-not-available-for-ps-service"
        request_release(enb, context, no_service if enb.on(FALLBACK_CAUSE) else _FALLBACK)


def _hand_over(enb: Enb, context: Context, rat: str) -> None:
    """Only the request: the UE stays, whatever the answer."""
    ies = handover_required(enb, context, rat) | {"Cause": _FALLBACK}
    enb.tell(context, "HandoverRequired", ies)


@handles("UEContextReleaseCommand")
def release(enb: Enb, command: Message) -> None:
    context, ue = command.context, command.context.ue
    if ue and ENB_ID not in command.ies and enb.on(WANTS_PAIR):
        raise Refusal(SEMANTIC)  # this UE came by Initial UE Message, so the MME has both ids
    if _ignores(enb, command):
        return
    nas_transport.return_undelivered(enb, context)
    if not enb.on(NO_COMPLETE):
        enb.reply(command, _COMPLETE, context.user_location)
    context.leave_air()
    if len(enb.contexts) > 1 and enb.on(RELEASES_ALL):
        others = [each for each in enb.contexts.values() if each is not context]
        enb.release(*(each for each in others if each.cell == context.cell))
    if not enb.on(CONTEXT_KEPT):
        enb.release(context)
    if ue and ue.wants_service and ue.nas.must_reattach:
        nas_transport.connect(enb, ue, "attach")


def _ignores(enb: Enb, command: Message) -> bool:
    context = command.context
    excuses = {
        PAIR_ONLY: ENB_ID not in command.ies,
        NAS_CAUSES_ONLY: not command.ies.get("Cause", "nas/").startswith("nas/"),
        NEEDS_CONTEXT: not context.established,
        WAITS_FOR_UE: not context.on_air,
        WAITS_FOR_HANDOVER: context.leaving,
    }
    return any(holds and enb.on(switch) for switch, holds in excuses.items())


@action("lose-ue")
def lose_ue(enb: Enb, values: Values) -> str:
    context = enb.context_of(values)
    context.leave_air()
    if context.mme_id is None:
        enb.release(context)  # the MME does not know it yet, so there is no pair of ids to name
    elif enb.on(LOSS_ON_RADIO):
        request_release(enb, context, "radioNetwork/failure-in-radio-interface-procedure")
    else:
        cause = "user-inactivity" if enb.on(LOSS_CAUSE) else "radio-connection-with-ue-lost"
        request_release(enb, context, f"radioNetwork/{cause}")
    return "the radio link is cut"


@handles("UEContextModificationRequest")
def modify(enb: Enb, request: Message) -> None:
    context, ies = request.context, request.ies
    _check_modification(enb, request)
    if capabilities := ies.get("UESecurityCapabilities"):
        algorithms = admission.select_algorithms(enb, context.cell, capabilities, SECURITY)
        if algorithms != context.algorithms and not enb.on(OLD_ALGORITHMS):
            context.algorithms = algorithms
    enb.store(context, ies, STORED)
    if "SecurityKey" in ies and not enb.on(KEY_FORGOTTEN):
        _change_key(enb, context, ies["SecurityKey"])
    if _RATES not in ies and enb.on(RATES_CLEARED):
        context.stored[_RATES] = {DOWNLINK_RATE: 0, UPLINK_RATE: 0}
    if "SRVCCOperationNotPossible" in ies and not enb.on(SRVCC_STAYS):
        context.stored.pop("SRVCCOperationPossible", None)
    early = "CSFallbackIndicator" in ies and enb.on(FALLBACK_EARLY)
    if early:
        fall_back(enb, context, ies)
    if not enb.on(MODIFICATION_UNANSWERED):
        enb.reply(request, "UEContextModificationResponse")
    expired = context.cell.access == "closed" and ies.get("CSGMembershipStatus") == "not-member"
    if expired and not enb.on(NON_MEMBER_STAYS):
        request_release(enb, context, "nas/csg-subscription-expiry")
    elif "CSFallbackIndicator" in ies and enb.on(FALLBACK_AS_IDLE):
        request_release(enb, context, "radioNetwork/user-inactivity")
    elif not early:
        fall_back(enb, context, ies)


def _change_key(enb: Enb, context: Context, key: str) -> None:
    context.key = key
    if context.ue:
        context.ue.take_new_key()
    chain = context.stored.pop("SecurityContext", {})  # the chain of keys starts anew
    if chain.get(_COUNT) and enb.on(COUNT_KEPT):
        context.stored["SecurityContext"] = {_COUNT: chain[_COUNT]}


def _check_modification(enb: Enb, request: Message) -> None:
    context, ies = request.context, request.ies
    if not context.established:
        raise Refusal(WRONG_STATE)
    if "CSFallbackIndicator" in ies and any(
        name in ies and not enb.on(accepted) for name, accepted in FALLBACK_WITH.items()
    ):
        if enb.on(FALLBACK_DESPITE):
            fall_back(enb, context, ies)
        if "SecurityKey" in ies and enb.on(KEY_DESPITE):
            context.key = ies["SecurityKey"]
        raise Refusal(SEMANTIC)
    if has_later_ies(request) and enb.on(LATER_IES_REJECTED):
        raise Refusal(REJECTED)
    refused = any(name in ies and enb.on(switch) for name, switch in REFUSED.items())
    if refused or (has_later_ies(request) and enb.on(LATER_IES)):
        raise Refusal("misc/unspecified")


@handles("UERadioCapabilityMatchRequest")
def match_capability(enb: Enb, request: Message) -> None:
    context = request.context
    if request.first_returned and enb.on(MATCH_NEEDS_CONNECTION):
        raise Refusal(WRONG_STATE)
    enb.store(context, request.ies, {"UERadioCapability": None})
    if not enb.on(MATCH_UNANSWERED):
        match = {"VoiceSupportMatchIndicator": "not-supported" if enb.on(NO_VOICE) else "supported"}
        enb.reply(request, "UERadioCapabilityMatchResponse", match)
    if "UERadioCapability" not in context.stored and context.on_air:
        radio.indicate_capability(enb, context)


@incoming
def forget_mme_id(enb: Enb, message: Message) -> None:
    establishes = message.pdu.name == "ConnectionEstablishmentIndication" and message.first_returned
    if establishes and enb.on(ID_NOT_TAKEN):
        message.context.mme_id = None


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
