"""Recognises an eNB without overload control, which clause 10.3.2 allows.

It skips Overload Start, which is marked ignore, and gives itself away only by rejecting Overload
Stop as a procedure that it does not know (10.3.4.1).
"""

from s1tester.codec import standard
from s1tester.codec.roles import ERROR_INDICATION
from s1tester.runner.running_case import RunningCase

NO_OVERLOAD_CONTROL = (
    "The eNB rejects Overload Stop as an unknown procedure."
    " If it lacks overload control, list OverloadStart and OverloadStop in enb.unsupported."
)
_NOT_COMPREHENDED = (None, "protocol/abstract-syntax-error-reject")


def lacks_overload_control(running: RunningCase) -> bool:
    """A report about a Stop that was damaged, or that had IEs, may be about those."""
    stop = standard("s1ap").procedure_of["OverloadStop"].code
    plain = False
    for event in running.record.events:
        if event["kind"] != "message" or event["protocol"] != "s1ap" or "enb" in event:
            continue
        ies = event["ies"]
        if event["name"] == "OverloadStop":
            plain = not ies and (event["phase"] == "cleanup" or not running.damaged)
        elif plain and event["name"] == ERROR_INDICATION and ies.get("Cause") in _NOT_COMPREHENDED:
            about = ies.get("CriticalityDiagnostics") or {}
            if about.get("procedureCode") == stop and "iEsCriticalityDiagnostics" not in about:
                return True
    return False
