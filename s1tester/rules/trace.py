"""Subscriber trace: what the eNB says of a UE's traces (8.10)."""

from collections.abc import Iterator

from s1tester.monitor.procedures.trace import (
    MOST_TRACE_IDS,
    TRACE_FAILURE,
    TRACE_ID,
    TRACE_REFERENCE,
    trace_id_in,
)
from s1tester.monitor.state import ExpectedMessage, Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, ends_of_the_wait, expect, judges
from s1tester.rules.initial_context_setup.passed_on import leaving_ue

_TRC_START_IN_HANDOVER = declare("TRC-START-IN-HANDOVER")
_TRC_START = declare("TRC-START")
_TRC_STOP = declare("TRC-STOP")
_TRC_STOP_IN_HANDOVER = declare("TRC-STOP-IN-HANDOVER")


@judges(TRACE_FAILURE)
def _failure(step: Step) -> Iterator[Judgement]:
    named, known = step.pdu.get(TRACE_ID), step.known("trace-ids")
    if named and known and step.whole and len(known) < MOST_TRACE_IDS:
        summary = "TraceFailureIndication names a trace that was not asked about"
        yield demand(_TRC_START_IN_HANDOVER, named in known, summary, known, named, (TRACE_ID,))


@judges("X2 HandoverRequest")
def _goes_along(step: Step) -> Iterator[Judgement]:
    if (ue := leaving_ue(step)) is None or not step.site.has("trace"):
        return
    carried, path = trace_id_in(step), ("TraceActivation",)
    if fact := step.recall("trace", ue):
        summary = "A trace that was started does not go with the UE"
        found = demand(_TRC_START, carried, summary, fact.value, None, path, "warn")
        yield found.citing(fact.source).under("X2-TRACE-RUNS" * (fact.source.protocol == "x2ap"))
    if fact := step.recall("stopped-trace", ue):
        summary = "A trace that was deactivated goes with the UE"
        stopped = carried is None or carried[TRACE_REFERENCE] != fact.value
        yield demand(_TRC_STOP, stopped, summary, "absent", carried, path).citing(fact.source)


@judges("TraceStart", "DeactivateTrace", "InitialContextSetupRequest")
def _failure_is_due(step: Step) -> Iterator[ExpectedMessage]:
    departure = step.ue.departure
    if departure and departure.command and step.site.has("trace") and trace_id_in(step) is not None:
        rule = (
            _TRC_STOP_IN_HANDOVER if step.pdu.name == "DeactivateTrace" else _TRC_START_IN_HANDOVER
        )
        summary = f"{step.pdu.name} for a UE that was sent away is not reported as failed"
        yield expect(step, rule, summary, [TRACE_FAILURE], ends_of_the_wait(step))
