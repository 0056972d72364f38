"""A connection whose id was reported as wrong must be released (10.6)."""

from collections.abc import Iterator

from s1tester.checks.breach import Severity
from s1tester.codec.roles import ue_ids
from s1tester.monitor.procedures.bearers import E_RAB_RESPONSES
from s1tester.monitor.state import Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, judges

_ERR_ID_RELEASE = declare("ERR-ID-RELEASE", provable=False)
_ERR_ID_BOTH_NODES = declare("ERR-ID-BOTH-NODES", provable=False)


@judges(*E_RAB_RESPONSES, "InitialContextSetupResponse", "UEContextModificationResponse")
def _after_report(step: Step) -> Iterator[Judgement]:
    report, request = step.ue.release_due, step.request
    if not (report and request) or request.seen.serial < report.serial:
        return
    elapsed = request.seen.since(report)
    if not report.sender.judged and (elapsed is None or elapsed < step.context.limits.in_flight):
        return
    if "-ue-s1ap-id" in str(step.pdu.ies):  # it fails the bearers for the ids, which is fair
        return
    # Which of two mixed ids is the erroneous one can be argued.
    exact = ue_ids(step.context.protocol.decode(report.data)) == step.ue.ids
    summary = "A connection is still served after its id was reported as wrong"
    rule = _ERR_ID_RELEASE if report.sender.judged else _ERR_ID_BOTH_NODES
    severity: Severity = "fail" if exact else "warn"
    yield demand(rule, False, summary, "it is released", step.pdu.name, (), severity).citing(report)
