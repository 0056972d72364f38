"""Changes of the UE's context, CS fallback and the radio capability (8.3.1, 8.3.4, 8.9)."""

from collections.abc import Iterator

from s1tester.codec import Pdu
from s1tester.codec.structures import Embedded
from s1tester.monitor.state import ExpectedMessage, Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, expect, judges
from s1tester.rules.refusing import Reason, algorithm_mismatches, must_refuse

_ICS_CSFB_ORDER = declare("ICS-CSFB-ORDER")
_CTX_CSFB = declare("CTX-CSFB")
_CTX_CSFB_PRIORITY = declare("CTX-CSFB-PRIORITY", provable=False)
_CTX_NON_MEMBER_LEAVES = declare("CTX-NON-MEMBER-LEAVES")
_CTX_CAPABILITY_INDICATION = declare("CTX-CAPABILITY-INDICATION")
_CTX_CSFB_WITH_SECURITY = declare("CTX-CSFB-WITH-SECURITY")
_CTX_MODIFICATION_FAILS = declare("CTX-MODIFICATION-FAILS")

_RESPONSES = "InitialContextSetupResponse", "UEContextModificationResponse"
_LEAVING = "UEContextReleaseRequest", "HandoverRequired"
_FALLBACK, _HIGH_PRIORITY = "CSFallbackIndicator", "cs-fallback-high-priority"


@judges(*_LEAVING)
def _response_first(step: Step) -> Iterator[Judgement]:
    if step.pdu.get("Cause") == "radioNetwork/cs-fallback-triggered" and step.certain:
        early = [
            e.seen for e in step.ue.requests if e.pdu and _FALLBACK in e.pdu.ies and not e.settled
        ]
        if not (early and step.known("falling-back")):  # else it may be that of an earlier request
            summary = "CS fallback begins before its request is answered"
            yield demand(_ICS_CSFB_ORDER, not early, summary, "the response first", step.pdu.name)


@judges("UEContextReleaseRequest")
def _left_to_inactivity(step: Step) -> Iterator[Judgement]:
    """It only warns: the eNB may have found no target at all."""
    cause, is_urgent = step.pdu.get("Cause"), step.known("falling-back") == _HIGH_PRIORITY
    if is_urgent and cause == "radioNetwork/user-inactivity" and not step.ue.departure:
        summary = "A UE whose CS fallback has high priority is kept until it is inactive"
        yield demand(_CTX_CSFB_PRIORITY, False, summary, "the fallback", cause, ("Cause",), "warn")


@judges(*_RESPONSES)
def _must_leave(step: Step) -> Iterator[ExpectedMessage]:
    if (request := step.asked) is None:
        return
    ended_by = ["UEContextReleaseCommand"]
    if str(request.get(_FALLBACK)).startswith("cs-fallback"):
        satisfied_by = *_LEAVING, "UplinkS1cdma2000tunnelling"
        yield expect(
            step, _CTX_CSFB, "Nothing comes of an accepted CS fallback", satisfied_by, ended_by
        )
    # In a closed cell a non-member's emergency call may go on.
    stays = step.known("emergency") or request.name != "UEContextModificationRequest"
    if (
        request.get("CSGMembershipStatus") == "not-member"
        and step.known("access") == "closed"
        and not stays
    ):
        yield expect(
            step,
            _CTX_NON_MEMBER_LEAVES,
            "A closed cell goes on serving a non-member",
            _LEAVING,
            ended_by,
        )


@judges("UECapabilityInfoIndication")
def _capability(step: Step) -> Iterator[Judgement]:
    """The eNB writes the outer layers, and the UE the rest, which may be the part at fault."""
    octets = step.pdu.get("UERadioCapability")
    if octets is None or step.site.narrowband or not step.seen.sender.setup:
        return
    kind = step.context.protocol.module.type("UERadioCapability")
    assert isinstance(kind, Embedded)
    problem = kind.problem_in(octets)
    summary, path = "The UE's radio capability does not decode", ("UERadioCapability",)
    yield demand(
        _CTX_CAPABILITY_INDICATION,
        not problem,
        summary,
        "RRC of TS 36.331 clause 10",
        problem,
        path,
        "warn",
    )


@judges("UEContextModificationResponse", "UEContextModificationFailure")
def _modification(step: Step) -> Iterator[Judgement]:
    if request := step.asked:
        yield from must_refuse(step, request, _against_modification(step, request))


def _against_modification(step: Step, request: Pdu) -> Iterator[Reason]:
    ies = request.ies.keys()
    if "CSFallbackIndicator" in ies and ies & {"SecurityKey", "UESecurityCapabilities"}:
        yield Reason(_CTX_CSFB_WITH_SECURITY, "with both CS fallback and a security IE")
    elif "SecurityKey" in ies:  # unlike the others, this procedure's text does not name a mismatch
        rule = _CTX_MODIFICATION_FAILS
        for reason in algorithm_mismatches(step, request, step.known("cell"), rule, rule):
            yield reason._replace(severity="warn")
