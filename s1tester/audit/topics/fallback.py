"""What must follow a change of the UE's context (8.3.1, 8.3.4)."""

from collections.abc import Iterator

from s1tester.audit.debts import owe
from s1tester.audit.state import Judgement
from s1tester.audit.step import Step, demand, follows, judges

_RESPONSES = "InitialContextSetupResponse", "UEContextModificationResponse"
_LEAVING = "UEContextReleaseRequest", "HandoverRequired"
_FALLBACK = "CSFallbackIndicator"


@judges(*_LEAVING)
def _response_first(step: Step) -> Iterator[Judgement]:
    if step.pdu.get("Cause") == "radioNetwork/cs-fallback-triggered" and step.certain:
        early = [
            e.seen for e in step.ue.requests if e.pdu and _FALLBACK in e.pdu.ies and not e.settled
        ]
        if not (early and step.known("falling-back")):  # else it may be that of an earlier request
            summary = "CS fallback begins before its request is answered"
            yield demand("CSFB-ORDER", not early, summary, "the response first", step.pdu.name)


@follows(*_RESPONSES)
def _must_leave(step: Step) -> None:
    if (request := step.asked) is None:
        return
    ended_by = ["UEContextReleaseCommand"]
    if str(request.get(_FALLBACK)).startswith("cs-fallback"):
        step.remember("falling-back", True)
        paid_by = *_LEAVING, "UplinkS1cdma2000tunnelling"
        owe(step, "CSFB", "Nothing comes of an accepted CS fallback", paid_by, ended_by)
    # In a closed cell a non-member's emergency call may go on.
    stays = step.known("emergency") or request.name != "UEContextModificationRequest"
    if (
        request.get("CSGMembershipStatus") == "not-member"
        and step.known("access") == "closed"
        and not stays
    ):
        owe(step, "NON-MEMBER", "A closed cell goes on serving a non-member", _LEAVING, ended_by)
