"""Requests that must fail as a whole."""

from collections.abc import Iterator

from s1tester.monitor.state import Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, judges
from s1tester.rules.refusing import Reason, algorithm_mismatches, must_refuse, zero_rate

_ICS_NO_CIPHER = declare("ICS-NO-CIPHER")
_ICS_NO_INTEGRITY = declare("ICS-NO-INTEGRITY")
_ICS_ZERO_AMBR = declare("ICS-ZERO-AMBR")
_ICS_HYBRID_WITHOUT_STATUS = declare("ICS-HYBRID-WITHOUT-STATUS")


@judges("InitialContextSetupResponse", "InitialContextSetupFailure")
def _initial_context(step: Step) -> Iterator[Judgement]:
    if request := step.asked:
        reasons = [
            *algorithm_mismatches(
                step, request, step.known("cell"), _ICS_NO_CIPHER, _ICS_NO_INTEGRITY
            )
        ]
        reasons += zero_rate(step, request, _ICS_ZERO_AMBR)
        if step.known("access") == "hybrid" and "CSGMembershipStatus" not in request.ies:
            reasons.append(
                Reason(_ICS_HYBRID_WITHOUT_STATUS, "in a hybrid cell with no membership status")
            )
        yield from must_refuse(step, request, reasons)
