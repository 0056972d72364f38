"""A report about a UE has its ids (8.7.2.2), and a wrong id ends its connection (10.6)."""

from collections.abc import Iterator

from s1tester.checks.breach import Severity
from s1tester.codec.roles import named_procedure, ue_ids
from s1tester.monitor import events
from s1tester.monitor.context import LATE, LOST, Received
from s1tester.monitor.procedures.bearers import E_RAB_RESPONSES
from s1tester.monitor.reading import blames_ids
from s1tester.monitor.state import Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, judges
from s1tester.rules.error_handling.reactions import may_have_read_no_id

_ERR_ID_RELEASE = declare("ERR-ID-RELEASE", provable=False)
_ERR_ID_BOTH_NODES = declare("ERR-ID-BOTH-NODES", provable=False)
_ERR_INDICATION_UE_IDS = declare("ERR-INDICATION-UE-IDS")


@events.error_lacks_id.check
def _lacks_an_id(step: Step, trigger: Received | None) -> None:
    """The report shows that a UE's message set it off: by its cause, an id or the procedure."""
    context, seen = step.context, step.seen
    if step.pdu.protocol != "s1ap" or may_have_read_no_id(step.pdu):
        return
    if trigger:
        possible = [trigger]
    elif blames_ids(step.pdu) and not step.ids.any and named_procedure(step.pdu) is None:
        lately = (
            e for e in context.received if not step.follows_by(e.seen, context.limits.unanswered)
        )
        # A Reset has UE ids too, and is no UE-associated signalling.
        possible = [
            e for e in lately if e.ids.any or e.code is None or e.seen.name.startswith("Reset")
        ]
        if not (possible or context.complete):
            why = f"the message that it reports is not there, but {LOST if context.epoch else LATE}"
            context.tallies.undecided(_ERR_INDICATION_UE_IDS, seen.sender, seen, why)
            return
    else:
        return
    # The eNB cannot give an id that it was not sent.
    sure = all(None not in each.ids or (not step.ids.any and each.ids.any) for each in possible)
    if sure and all(each.epoch == context.epoch for each in possible):
        summary = "ErrorIndication about a UE's message lacks a UE id"
        given = "neither" if not step.ids.any else "only one"
        judgement = demand(_ERR_INDICATION_UE_IDS, False, summary, "both UE ids", given)
        context.record(judgement.citing(*(e.seen for e in possible[-1:])), seen, step.ue, None)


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
