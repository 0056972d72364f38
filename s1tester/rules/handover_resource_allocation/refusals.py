"""Handover Requests, on S1 and on X2, that must fail as a whole."""

from collections.abc import Iterator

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
from s1tester.checks.identities import CELL_BITS, cell_of, plmn_of
from s1tester.checks.lookup import dig
from s1tester.checks.requests import priority
from s1tester.codec import Pdu
from s1tester.monitor.procedures.bearers import ACKNOWLEDGEMENTS, FAILURES
from s1tester.monitor.state import Judgement, Node
from s1tester.monitor.step import Step
from s1tester.monitor.ue_state import IdUse
from s1tester.rules.declaring import declare, demand, judges
from s1tester.rules.refusing import Reason, algorithm_mismatches, must_refuse, zero_rate

_HRA_LOGICAL_ERROR_ZERO_RATE = declare("HRA-LOGICAL-ERROR/zero-rate")
_HRA_LOGICAL_ERROR_TYPE = declare("HRA-LOGICAL-ERROR/type")
_HRA_CSG_MISMATCH = declare("HRA-CSG-MISMATCH")
_HRA_CSG_EMERGENCY = declare("HRA-CSG-EMERGENCY")
_X2_HYBRID_STATUS = declare("X2-HYBRID-STATUS")
_X2_CLOSED = declare("X2-CLOSED")
_X2_CHO_REPLACE = declare("X2-CHO-REPLACE")


# By protocol and by what is wrong.
_RULES = {
    "s1ap": {
        "rrc": declare("HRA-RRC-INCOMPLETE"),
        "cipher": declare("HRA-NO-CIPHER"),
        "no-integrity": declare("HRA-NO-INTEGRITY"),
        "serving-plmn": declare("HRA-SERVING-PLMN-UNSUPPORTED"),
        "cell": declare("HRA-PREPARATION-FAILS"),
    },
    "x2ap": {
        "rrc": declare("X2-RRC-CONTEXT"),
        "cipher": declare("X2-CIPHER"),
        "no-integrity": declare("X2-INTEGRITY"),
        "serving-plmn": declare("X2-SERVING-PLMN"),
        "cell": declare("X2-PREPARATION-FAILS"),
    },
}


@judges(*ACKNOWLEDGEMENTS, *FAILURES[1:])
def _handover(step: Step) -> Iterator[Judgement]:
    if request := step.asked:
        specific = _against_s1 if request.protocol == "s1ap" else _against_x2
        reasons = [*_against_either(step, request), *specific(step, request)]
        yield from must_refuse(step, request, reasons)


def _against_either(step: Step, request: Pdu) -> Iterator[Reason]:
    rules = _RULES[request.protocol]
    site, cgi = step.site, target_cgi(request)
    preparation = preparation_in(request) if is_within_lte(request) else None
    if preparation and (lacking := lacking_in(preparation, "UERadioCapabilityID" in request.ies)):
        yield Reason(rules["rrc"], f"with an RRC container that lacks {lacking[0]}")
    yield from algorithm_mismatches(
        step, request, cell_of(cgi), rules["cipher"], rules["no-integrity"]
    )
    plmns = _broadcast_plmns(step.seen.sender, cell_of(cgi))
    serving = dig(restrictions_in(request), "servingPLMN")
    if serving and plmns and serving not in plmns:
        # On S1 the list is marked ignore, so an eNB without support for it may skip it (10.3.2).
        mark = request.criticalities.get("HandoverRestrictionList")
        severity: Severity = "warn" if mark == "ignore" else "fail"
        text = "with a serving PLMN that the eNB does not broadcast"
        yield Reason(rules["serving-plmn"], text, severity)
    # Another cell may stand in for one that is switched off, and a gateway has others' cells.
    if cgi and site.id and (cell := cell_of(cgi)) is not None:
        foreign = bool(plmns) and plmn_of(cgi) not in {site.id.plmn, *plmns}
        if foreign or site.lacks_cell(cell):
            yield Reason(rules["cell"], "for a cell that the eNB does not have", "warn")


def _broadcast_plmns(enb: Node, cell: int | None) -> set[str]:
    """Empty if they are not known."""
    if "areas" in enb.setup:
        return {plmn for plmn, _ in enb.setup["areas"]}
    served = enb.setup.get("cells", {}).get(cell)
    return served.plmns if served else set()


def csg_id_of_target(step: Step, request: Pdu) -> int | None:
    """A home eNB has one cell, so the one CSG Id of its S1 Setup is that cell's (8.7.3.2)."""
    site, number = step.site, cell_of(target_cgi(request))
    if cell := site.cell(number):
        return cell.csg_id
    listed = [*step.seen.sender.setup.get("csgs", ())]
    is_its_cell = site.id and site.id.bits == CELL_BITS and site.id.number == number
    return listed[0] if is_its_cell and len(listed) == 1 else None


def _against_s1(step: Step, request: Pdu) -> Iterator[Reason]:
    yield from zero_rate(step, request, _HRA_LOGICAL_ERROR_ZERO_RATE)
    if request.get("HandoverType") in ("ltetoutran", "ltetogeran", "eps-to-5gs"):
        yield Reason(
            _HRA_LOGICAL_ERROR_TYPE, "with the type of a handover to another system", "warn"
        )
    setup, wanted = step.seen.sender.setup, request.get("CSG-Id")
    cell = step.site.cell(cell_of(target_cgi(request)))
    own = csg_id_of_target(step, request)
    if cell or own is not None:
        foreign = wanted not in (None, own)
    else:  # S1 Setup need not list a hybrid cell's id, but that cell then returns it
        foreign = bool(setup) and wanted not in (None, step.pdu.get("CSG-Id"), *setup["csgs"])
    if foreign and "CSGMembershipStatus" not in request.ies:
        # An open cell has no CSG Id to compare with, so the rule may be read not to apply to it.
        has_csg = own is not None or (not cell and "CSG-Id" in step.pdu.ies)
        text = "with a CSG Id that is not the cell's, and no membership status"
        yield Reason(_HRA_CSG_MISMATCH, text, "fail" if has_csg else "warn")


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
        yield demand(_HRA_CSG_EMERGENCY, not others, summary, expected, admitted, path)


def _against_x2(step: Step, request: Pdu) -> Iterator[Reason]:
    cell = step.site.cell(cell_of(target_cgi(request)))
    if cell and cell.access == "hybrid" and "CSGMembershipStatus" not in request.ies:
        yield Reason(_X2_HYBRID_STATUS, "for a hybrid cell with no membership status")
    source_cells = step.context.peer(step.seen.sender).setup.get("cells", {})
    source = source_cells.get(next(iter(visited_cells(request)), None))
    if cell and cell.access == "closed" and source and source.csg != cell.csg_id:
        yield Reason(_X2_CLOSED, "for a closed cell, from a cell outside its CSG")
    if (
        dig(request, "CHOinformation-REQ", "cho-trigger") == "cho-replace"
        and step.ue.id_use is IdUse.FREE
    ):
        yield Reason(_X2_CHO_REPLACE, "in place of a conditional handover that was never prepared")
