"""Location reporting: each report is asked for, and each request gets its report (8.11)."""

from collections.abc import Iterator

from s1tester.audit.debts import ends_of_the_wait, owe
from s1tester.audit.state import Fact, Judgement
from s1tester.audit.step import EVERY_MESSAGE, Step, demand, follows, judges
from s1tester.audit.topics.places import cell_in
from s1tester.checks.breach import Severity
from s1tester.checks.containers import X2_CONTEXT
from s1tester.checks.lookup import dig

_DIRECT, _ON_CHANGE = "direct", "change-of-serve-cell"
_CHANGE, _UNREPORTED = "LOCATION-CHANGE", "A change of cell is not reported"
_REPORTS = "LocationReport", "LocationReportingFailureIndication"


def _direct_requests(step: Step) -> int:
    fact = step.ue.facts.get("direct-requests")
    return int(fact.value) if fact else 0


@follows("InitialUEMessage")
def _begin(step: Step) -> None:
    step.remember("reporting", False)


@follows("LocationReportingControl", "HandoverRequest", "X2 HandoverRequest")
def _take_request(step: Step) -> None:
    event = dig(step.pdu, "RequestType", "eventType")
    on_x2 = dig(step.pdu, X2_CONTEXT, "locationReportingInformation")
    state: Fact.State = "sent" if step.pdu.name == "LocationReportingControl" else "confirmed"
    if event == _DIRECT:
        step.remember("direct-requests", _direct_requests(step) + 1)
    if event != _DIRECT or state == "confirmed":
        step.remember("reporting", bool(on_x2) or event == _ON_CHANGE, state)
    # The procedure is marked ignore, so only an eNB that declares it must have it.
    if event == _DIRECT and state == "sent" and step.site.has("location-reporting"):
        summary = "A request for the location gets no report"
        owe(step, "LOCATION-DIRECT", summary, _REPORTS, ends_of_the_wait(step))


@judges("LocationReport")
def _asked_for(step: Step) -> Iterator[Judgement]:
    event, path = dig(step.pdu, "RequestType", "eventType"), ("RequestType",)
    if event == _DIRECT and step.whole and step.certain:
        summary = "LocationReport is marked direct, and no such request is open"
        yield demand(
            "LOCATION-TYPE",
            _direct_requests(step),
            summary,
            "the type that was asked for",
            event,
            path,
            "warn",
        )
    elif event == _ON_CHANGE and (fact := step.recall("reporting")):
        summary = "A change of cell is reported, which is not or no longer asked for"
        # The text does not forbid a report that nobody asked for.
        severity: Severity = "fail" if fact.source.name == "LocationReportingControl" else "warn"
        yield demand(
            "LOCATION-STOP", fact.value, summary, "no report", event, path, severity
        ).citing(fact.source)


@follows("LocationReport")
def _take_report(step: Step) -> None:
    if dig(step.pdu, "RequestType", "eventType") == _DIRECT and _direct_requests(step):
        step.remember("direct-requests", _direct_requests(step) - 1)


def _gives_away_a_change(step: Step) -> bool:
    """Whether the message has a new cell, and is not the report that is due for that."""
    active = step.site.has("location-reporting") and step.known("reporting")
    moved = cell_in(step) is not None and step.known("cell") not in (None, cell_in(step))
    return bool(active and moved and step.pdu.name != "LocationReport" and not step.ue.departure)


@judges("UEContextReleaseComplete")
def _unreported_to_the_last(step: Step) -> Iterator[Judgement]:
    if _gives_away_a_change(step):  # it only warns: the UE may have moved at the last moment
        yield demand(_CHANGE, False, _UNREPORTED, "LocationReport", "none", (), "warn")


@judges("LocationReport")
def _reported(step: Step) -> Iterator[Judgement]:
    if step.known("reporting") and step.known("cell") not in (None, cell_in(step)):
        yield Judgement(_CHANGE, None)


@follows(EVERY_MESSAGE)
def _note_cell(step: Step) -> None:
    if step.seen.sender.audited and (cell := cell_in(step)) is not None:
        if _gives_away_a_change(step):
            owe(step, _CHANGE, _UNREPORTED, ["LocationReport"])
        step.remember("cell", cell)
