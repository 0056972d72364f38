"""The traces that a UE has."""

from s1tester.checks.lookup import dig
from s1tester.monitor.step import Step, follows

TRACE_ID, TRACE_FAILURE = "E-UTRAN-Trace-ID", "TraceFailureIndication"
TRACE_REFERENCE = slice(12)  # hex digits: the PLMN and the trace id, without the recording session
MOST_TRACE_IDS = 16


def trace_id_in(step: Step) -> str | None:
    activation = step.pdu.get("TraceActivation")
    named: str | None = dig(activation, "e-UTRAN-Trace-ID") or dig(activation, "eUTRANTraceID")
    return named or step.pdu.get(TRACE_ID)


@follows(
    "TraceStart",
    "DeactivateTrace",
    "InitialContextSetupRequest",
    "HandoverRequest",
    "X2 HandoverRequest",
)
def _take(step: Step) -> None:
    if (trace := trace_id_in(step)) is None:
        return
    facts = step.ue.facts
    step.remember("trace-ids", [*(step.known("trace-ids") or ()), trace][-MOST_TRACE_IDS:])
    if step.pdu.name != "DeactivateTrace":
        facts.pop("stopped-trace", None)
        facts.pop("trace", None)
        # Whether one for MDT goes with the UE depends on its area and its kind.
        starts = step.label in ("TraceStart", "X2 HandoverRequest")
        if starts and "iE-Extensions" not in step.pdu.ies["TraceActivation"]:
            step.remember("trace", trace, "sent")
    else:
        step.remember("stopped-trace", trace[TRACE_REFERENCE], "sent")
        if "trace" in facts and facts["trace"].value[TRACE_REFERENCE] == trace[TRACE_REFERENCE]:
            del facts["trace"]


@follows(TRACE_FAILURE)
def _forget(step: Step) -> None:
    step.ue.facts.pop("trace", None)
    step.ue.facts.pop("stopped-trace", None)
