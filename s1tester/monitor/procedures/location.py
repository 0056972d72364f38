"""The UE's cell, and the reports of it that the MME has asked for."""

from s1tester.checks.containers import X2_CONTEXT
from s1tester.checks.lookup import dig
from s1tester.monitor.state import Fact
from s1tester.monitor.step import Step, follows, having

USER_LOCATION = "UserLocationInformation"
WITH_A_CELL = having("EUTRAN-CGI", USER_LOCATION)

DIRECT, ON_CHANGE = "direct", "change-of-serve-cell"


def cell_in(step: Step) -> int | None:
    get = step.pdu.get
    cgi = get("EUTRAN-CGI") or (get(USER_LOCATION) or {}).get("eutran-cgi")
    return cgi["cell-ID"] if cgi else None


@follows("InitialUEMessage")
def _begin(step: Step) -> None:
    step.remember("reporting", False)
    if "CSG-Id" in step.pdu.ies:
        step.remember("access", step.pdu.get("CellAccessMode") or "closed")
    if step.pdu.get("RRC-Establishment-Cause") == "emergency":
        step.remember("emergency", True)


def direct_requests(step: Step) -> int:
    fact = step.ue.facts.get("direct-requests")
    return int(fact.value) if fact else 0


@follows("LocationReportingControl", "HandoverRequest", "X2 HandoverRequest")
def _take_request(step: Step) -> None:
    event = dig(step.pdu, "RequestType", "eventType")
    on_x2 = dig(step.pdu, X2_CONTEXT, "locationReportingInformation")
    state: Fact.Stage = "sent" if step.pdu.name == "LocationReportingControl" else "confirmed"
    if event == DIRECT:
        step.remember("direct-requests", direct_requests(step) + 1)
    if event != DIRECT or state == "confirmed":
        step.remember("reporting", bool(on_x2) or event == ON_CHANGE, state)


@follows("LocationReport")
def _take_report(step: Step) -> None:
    if dig(step.pdu, "RequestType", "eventType") == DIRECT and direct_requests(step):
        step.remember("direct-requests", direct_requests(step) - 1)


@follows(*WITH_A_CELL)
def _note_cell(step: Step) -> None:
    if step.seen.sender.judged and (cell := cell_in(step)) is not None:
        step.remember("cell", cell)
