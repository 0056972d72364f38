"""Requests that must fail as a whole."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from s1tester.audit.state import Judgement, Node
from s1tester.audit.step import Step, demand, judges
from s1tester.audit.topics.bearers import ACKNOWLEDGEMENTS, FAILURES
from s1tester.checks.bearers import bearer_ids, bearer_items
from s1tester.checks.breach import Severity
from s1tester.checks.containers import (
    is_within_lte,
    lacking_in,
    preparation_in,
    restrictions_in,
    target_cgi,
    visited_cells,
)
from s1tester.checks.identities import cell_of, plmn_of
from s1tester.checks.lookup import dig
from s1tester.checks.requests import capabilities_in, priority, usable_algorithms
from s1tester.codec import SUCCESSFUL, Pdu

_FAMILIES = {"EEA": ("CIPHER", "cipher"), "EIA": ("NO-INTEGRITY", "integrity algorithm")}


class Reason(NamedTuple):
    rule: str
    text: str  # completes "the request is accepted ..."
    severity: Severity = "fail"


def _judge(step: Step, request: Pdu, reasons: Iterable[Reason]) -> Iterator[Judgement]:
    failure = step.context.protocol.procedures[request.code].outcomes[-1]
    for rule, text, severity in reasons:
        refused, summary = step.pdu.kind != SUCCESSFUL, f"{request.name} is accepted {text}"
        yield demand(rule, refused, summary, failure, step.pdu.name, (), severity)


def _mismatches(step: Step, request: Pdu, prefix: str, cell: int | None) -> Iterator[Reason]:
    offered = capabilities_in(request) or {}
    for family in offered:
        allowed, (suffix, what) = step.site.allowed(family, cell), _FAMILIES[family]
        if allowed and not {*allowed} & usable_algorithms(offered, family):
            yield Reason(f"{prefix}-{suffix}", f"for a UE with no {what} that the profile allows")


def _zero_rate(step: Step, request: Pdu, prefix: str) -> Iterator[Reason]:
    rates = request.get("uEaggregateMaximumBitrate")
    if rates and not any(rates.values()) and step.site.is_of_release(10):
        yield Reason(f"{prefix}-ZERO-RATE", "with an aggregate bit rate of zero both ways")


@judges("InitialContextSetupResponse", "InitialContextSetupFailure")
def _initial_context(step: Step) -> Iterator[Judgement]:
    if request := step.asked:
        reasons = [*_mismatches(step, request, "ICS", step.known("cell"))]
        reasons += _zero_rate(step, request, "ICS")
        if step.known("access") == "hybrid" and "CSGMembershipStatus" not in request.ies:
            reasons.append(Reason("ICS-HYBRID", "in a hybrid cell with no membership status"))
        yield from _judge(step, request, reasons)


@judges("UEContextModificationResponse", "UEContextModificationFailure")
def _modification(step: Step) -> Iterator[Judgement]:
    if request := step.asked:
        yield from _judge(step, request, _against_modification(step, request))


def _against_modification(step: Step, request: Pdu) -> Iterator[Reason]:
    ies = request.ies.keys()
    if "CSFallbackIndicator" in ies and ies & {"SecurityKey", "UESecurityCapabilities"}:
        yield Reason("MODIFY-CSFB", "with both CS fallback and a security IE")
    elif "SecurityKey" in ies:  # unlike the others, this procedure's text does not name a mismatch
        for reason in _mismatches(step, request, "", step.known("cell")):
            yield Reason("MODIFY-ALGORITHMS", reason.text, "warn")


@judges(*ACKNOWLEDGEMENTS, *FAILURES[1:])
def _handover(step: Step) -> Iterator[Judgement]:
    if request := step.asked:
        specific = _against_s1 if request.protocol == "s1ap" else _against_x2
        reasons = [*_against_either(step, request), *specific(step, request)]
        yield from _judge(step, request, reasons)


def _against_either(step: Step, request: Pdu) -> Iterator[Reason]:
    prefix = "HRA" if request.protocol == "s1ap" else "X2-HO"
    site, cgi = step.site, target_cgi(request)
    preparation = preparation_in(request) if is_within_lte(request) else None
    if preparation and (lacking := lacking_in(preparation, "UERadioCapabilityID" in request.ies)):
        yield Reason(f"{prefix}-RRC", f"with an RRC container that lacks {lacking[0]}")
    yield from _mismatches(step, request, prefix, cell_of(cgi))
    plmns = _broadcast_plmns(step.seen.sender, cell_of(cgi))
    serving = dig(restrictions_in(request), "servingPLMN")
    if serving and plmns and serving not in plmns:
        yield Reason(
            f"{prefix}-SERVING-PLMN", "with a serving PLMN that the eNB does not broadcast"
        )
    # Another cell may stand in for one that is switched off, and a gateway has others' cells.
    if cgi and site.id and (cell := cell_of(cgi)) is not None:
        foreign = bool(plmns) and plmn_of(cgi) not in {site.id.plmn, *plmns}
        if foreign or site.lacks_cell(cell):
            yield Reason(f"{prefix}-CELL", "for a cell that the eNB does not have", "warn")


def _broadcast_plmns(enb: Node, cell: int | None) -> set[str]:
    """Empty if they are not known."""
    if "areas" in enb.setup:
        return {plmn for plmn, _ in enb.setup["areas"]}
    served = enb.setup.get("cells", {}).get(cell)
    return served.plmns if served else set()


def _against_s1(step: Step, request: Pdu) -> Iterator[Reason]:
    yield from _zero_rate(step, request, "HRA")
    if request.get("HandoverType") in ("ltetoutran", "ltetogeran", "eps-to-5gs"):
        yield Reason("HRA-TYPE", "with the type of a handover to another system", "warn")
    setup, wanted = step.seen.sender.setup, request.get("CSG-Id")
    cell = step.site.cell(cell_of(target_cgi(request)))
    if cell:
        foreign = wanted not in (None, cell.csg_id)
    else:  # S1 Setup need not list a hybrid cell's id, but that cell then returns it
        foreign = bool(setup) and wanted not in (None, step.pdu.get("CSG-Id"), *setup["csgs"])
    if foreign and "CSGMembershipStatus" not in request.ies:
        yield Reason("HRA-CSG", "with a CSG Id that is not the cell's, and no membership status")


@judges("HandoverRequestAcknowledge")
def _non_member(step: Step) -> Iterator[Judgement]:
    request, emergency = step.asked, step.site.declared.emergency_arp
    if not (request and emergency and request.get("CSGMembershipStatus") == "not-member"):
        return
    cell = step.site.cell(cell_of(target_cgi(request)))
    levels = {e["e-RAB-ID"]: priority(e) for e in bearer_items(request, "E-RABToBeSetupListHOReq")}
    if (
        cell
        and cell.access == "closed"
        and "CSG-Id" in request.ies
        and emergency in levels.values()
    ):
        admitted = bearer_ids(step.pdu, "E-RABAdmittedList")
        others = [bearer for bearer in admitted if levels.get(bearer) != emergency]
        summary = "A closed cell admits a non-member's E-RAB that is not for an emergency"
        expected, path = "only those with the emergency ARP", ("E-RABAdmittedList",)
        yield demand("HRA-NON-MEMBER", not others, summary, expected, admitted, path)


def _against_x2(step: Step, request: Pdu) -> Iterator[Reason]:
    cell = step.site.cell(cell_of(target_cgi(request)))
    if cell and cell.access == "hybrid" and "CSGMembershipStatus" not in request.ies:
        yield Reason("X2-HO-HYBRID", "for a hybrid cell with no membership status")
    source_cells = step.context.peer(step.seen.sender).setup.get("cells", {})
    source = source_cells.get(next(iter(visited_cells(request)), None))
    if cell and cell.access == "closed" and source and source.csg != cell.csg_id:
        yield Reason("X2-HO-CLOSED", "for a closed cell, from a cell outside its CSG")
    if dig(request, "CHOinformation-REQ", "cho-trigger") == "cho-replace" and step.ue.id_was_free:
        yield Reason("X2-HO-REPLACE", "in place of a conditional handover that was never prepared")
