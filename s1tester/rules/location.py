"""Location reporting: each report is asked for, and each request gets its report (8.11)."""

from collections.abc import Iterator

from s1tester.checks.breach import Severity
from s1tester.checks.lookup import dig
from s1tester.monitor.procedures.location import (
    DIRECT,
    ON_CHANGE,
    WITH_A_CELL,
    cell_in,
    direct_requests,
)
from s1tester.monitor.state import ExpectedMessage, Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, ends_of_the_wait, expect, judges

_LOC_REQUEST_ECHOED = declare("LOC-REQUEST-ECHOED")
_LOC_STOP = declare("LOC-STOP")
_LOC_ON_CHANGE = declare("LOC-ON-CHANGE")
_LOC_DIRECT = declare("LOC-DIRECT")

_UNREPORTED = "A change of cell is not reported"
_REPORTS = "LocationReport", "LocationReportingFailureIndication"


@judges("LocationReport")
def _asked_for(step: Step) -> Iterator[Judgement]:
    event, path = dig(step.pdu, "RequestType", "eventType"), ("RequestType",)
    if event == DIRECT and step.whole and step.certain:
        summary = "LocationReport is marked direct, and no such request is open"
        yield demand(
            _LOC_REQUEST_ECHOED,
            direct_requests(step),
            summary,
            "the type that was asked for",
            event,
            path,
            "warn",
        )
    elif event == ON_CHANGE and (fact := step.recall("reporting")):
        summary = "A change of cell is reported, which is not or no longer asked for"
        # The text does not forbid a report that nobody asked for.
        severity: Severity = "fail" if fact.source.name == "LocationReportingControl" else "warn"
        yield demand(_LOC_STOP, fact.value, summary, "no report", event, path, severity).citing(
            fact.source
        )


def _row_for(step: Step) -> str:
    """Reporting that a handover has asked for has rows of its own."""
    asked = step.ue.facts["reporting"].source
    if asked.name != "HandoverRequest":
        return ""
    return "X2-LOCATION" if asked.protocol == "x2ap" else "HRA-LOCATION-REPORTING"


def _shows_a_change(step: Step) -> bool:
    """Whether the message has a new cell, and is not the report that is due for that."""
    if not (step.site.has("location-reporting") and step.known("reporting")):
        return False
    moved = cell_in(step) is not None and step.known("cell") not in (None, cell_in(step))
    return moved and step.pdu.name != "LocationReport" and not step.ue.departure


@judges("UEContextReleaseComplete")
def _unreported_to_the_last(step: Step) -> Iterator[Judgement]:
    if _shows_a_change(step):  # it only warns: the UE may have moved at the last moment
        yield demand(
            _LOC_ON_CHANGE, False, _UNREPORTED, "LocationReport", "none", (), "warn"
        ).under(_row_for(step))


@judges("LocationReport")
def _reported(step: Step) -> Iterator[Judgement]:
    if step.known("reporting") and step.known("cell") not in (None, cell_in(step)):
        # It only warns, since the UE may have moved just as the direct request came.
        event = dig(step.pdu, "RequestType", "eventType")
        is_due = event == DIRECT and direct_requests(step) and step.site.has("location-reporting")
        found = demand(_LOC_ON_CHANGE, not is_due, _UNREPORTED, ON_CHANGE, event, (), "warn")
        yield found.under(_row_for(step))


@judges("LocationReportingControl")
def _direct_report_is_due(step: Step) -> Iterator[ExpectedMessage]:
    """The procedure is marked ignore, so only an eNB that declares it must have it."""
    if dig(step.pdu, "RequestType", "eventType") == DIRECT and step.site.has("location-reporting"):
        summary = "A request for the location gets no report"
        yield expect(step, _LOC_DIRECT, summary, _REPORTS, ends_of_the_wait(step))


@judges(*WITH_A_CELL)
def _report_is_due(step: Step) -> Iterator[ExpectedMessage]:
    if step.seen.sender.judged and _shows_a_change(step):
        yield expect(step, _LOC_ON_CHANGE, _UNREPORTED, ["LocationReport"])
