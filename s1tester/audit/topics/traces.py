"""Subscriber trace: which traces a UE has, and what the eNB says of them (8.10)."""

from collections.abc import Iterator

from s1tester.audit.debts import ends_of_the_wait, owe
from s1tester.audit.state import Judgement
from s1tester.audit.step import Step, demand, follows, judges
from s1tester.audit.topics.carried import leaving_ue
from s1tester.checks.lookup import dig

_ID, _FAILURE = "E-UTRAN-Trace-ID", "TraceFailureIndication"
_REFERENCE = slice(12)  # hex digits: the PLMN and the trace id, without the recording session
_MOST_IDS = 16


def _trace_id(step: Step) -> str | None:
    activation = step.pdu.get("TraceActivation")
    named: str | None = dig(activation, "e-UTRAN-Trace-ID") or dig(activation, "eUTRANTraceID")
    return named or step.pdu.get(_ID)


@follows(
    "TraceStart",
    "DeactivateTrace",
    "InitialContextSetupRequest",
    "HandoverRequest",
    "X2 HandoverRequest",
)
def _take(step: Step) -> None:
    if (trace := _trace_id(step)) is None:
        return
    facts, departure = step.ue.facts, step.ue.departure
    step.remember("trace-ids", [*(step.known("trace-ids") or ()), trace][-_MOST_IDS:])
    if step.pdu.name != "DeactivateTrace":
        facts.pop("stopped-trace", None)
        facts.pop("trace", None)
        # Whether one for MDT goes with the UE depends on its area and its kind.
        if step.pdu.name == "TraceStart" and "iE-Extensions" not in step.pdu.ies["TraceActivation"]:
            step.remember("trace", trace, "sent")
    else:
        step.remember("stopped-trace", trace[_REFERENCE], "sent")
        if "trace" in facts and facts["trace"].value[_REFERENCE] == trace[_REFERENCE]:
            del facts["trace"]
    if departure and departure.command and step.site.has("trace"):
        rule = "TRACE-STOP-FAILURE" if step.pdu.name == "DeactivateTrace" else "TRACE-START-FAILURE"
        summary = f"{step.pdu.name} for a UE that was sent away is not reported as failed"
        owe(step, rule, summary, [_FAILURE], ends_of_the_wait(step))


@judges(_FAILURE)
def _failure(step: Step) -> Iterator[Judgement]:
    named, known = step.pdu.get(_ID), step.known("trace-ids")
    if named and known and step.whole and len(known) < _MOST_IDS:
        summary = "TraceFailureIndication names a trace that was not asked about"
        yield demand("TRACE-START-FAILURE", named in known, summary, known, named, (_ID,))


@follows(_FAILURE)
def _forget(step: Step) -> None:
    step.ue.facts.pop("trace", None)
    step.ue.facts.pop("stopped-trace", None)


@judges("X2 HandoverRequest")
def _goes_along(step: Step) -> Iterator[Judgement]:
    if (ue := leaving_ue(step)) is None or not step.site.has("trace"):
        return
    carried, path = _trace_id(step), ("TraceActivation",)
    if fact := step.recall("trace", ue):
        summary = "A trace that was started does not go with the UE"
        yield demand("TRACE-START", carried, summary, fact.value, None, path, "warn").citing(
            fact.source
        )
    if fact := step.recall("stopped-trace", ue):
        summary = "A trace that was deactivated goes with the UE"
        stopped = carried is None or carried[_REFERENCE] != fact.value
        yield demand("TRACE-STOP", stopped, summary, "absent", carried, path).citing(fact.source)
