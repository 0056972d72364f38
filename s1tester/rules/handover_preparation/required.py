"""What a handover's source says of the target, of the UE and of itself (8.4.1.2)."""

from collections.abc import Iterator

from s1tester.checks.containers import (
    SOURCE,
    is_within_lte,
    lacking_in,
    preparation_in,
    target_cgi,
    visited_cells,
)
from s1tester.checks.identities import cell_of, enb_id, plmn_of
from s1tester.checks.lookup import dig
from s1tester.monitor.state import Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, judges
from s1tester.rules.initial_context_setup.passed_on import DEPARTURES, leaving_ue

_HOP_CAUSE = declare("HOP-CAUSE")
_HOP_TARGET_ENB = declare("HOP-TARGET-ENB")
_HOP_TARGET_CELL = declare("HOP-TARGET-CELL")
_X2_SOURCE_REQUEST = declare("X2-SOURCE-REQUEST")
_HOP_TO_UTRAN = declare("HOP-TO-UTRAN")
_HOP_TO_GERAN = declare("HOP-TO-GERAN")
_HOP_SRVCC_UTRAN = declare("HOP-SRVCC-UTRAN")
_HOP_SRVCC_GERAN = declare("HOP-SRVCC-GERAN")
_HOP_SRVCC_ONLY_IF_NEEDED = declare("HOP-SRVCC-ONLY-IF-NEEDED")
_HOP_RRC_CONTAINER = declare("HOP-RRC-CONTAINER")
_HOP_HISTORY = declare("HOP-HISTORY")

_SECONDARY = f"{SOURCE}-Secondary"
_TARGET_KINDS = {
    "intralte": "targeteNB-ID",
    "ltetoutran": "targetRNC-ID",
    "ltetogeran": "cGI",
    "eps-to-5gs": "targetgNgRanNode-ID",
}
# These tell of a connection's or a handover's end.
_NO_REASONS = {
    "handover-cancelled",
    "radio-connection-with-ue-lost",
    "successful-handover",
    "tS1relocoverall-expiry",
    "tS1relocprep-expiry",
    "user-inactivity",
}
_VOICE_QCI = 1


@judges("HandoverRequired")
def _cause(step: Step) -> Iterator[Judgement]:
    if cause := step.pdu.get("Cause"):
        fits = str(cause).partition("/")[2] not in _NO_REASONS
        summary = "HandoverRequired has a cause that is no reason for a handover"
        yield demand(_HOP_CAUSE, fits, summary, "the reason", cause, ("Cause",), "warn")


@judges("HandoverRequired")
def _target(step: Step) -> Iterator[Judgement]:
    target, kind = step.pdu.get("TargetID"), _TARGET_KINDS.get(step.pdu.get("HandoverType"))
    if not (target and kind):
        return
    summary, path = "The Target ID is not of the target's system", ("TargetID",)
    yield demand(_HOP_TARGET_ENB, kind in target, summary, kind, [*target], path)
    enb, cell = enb_id(dig(target, "targeteNB-ID", "global-ENB-ID")), cell_of(target_cgi(step.pdu))
    if enb and cell is not None:
        own = step.site.id  # any other cell may be behind a HeNB gateway with that id
        summary = "The container's target cell is not of the eNB in the Target ID"
        yield demand(
            _HOP_TARGET_CELL,
            enb.owns(cell),
            summary,
            f"a cell of {enb}",
            f"0x{cell:X}",
            (SOURCE,),
            "fail" if own and own.owns(cell) else "warn",
        )
    neighbour = step.site.declared.neighbour
    if enb and neighbour and cell == neighbour.cell:
        tac = dig(target, "targeteNB-ID", "selected-TAI", "tAC")
        summary = "The Target ID has another tracking area than the profile's neighbour"
        yield demand(_HOP_TARGET_ENB, tac == neighbour.tac, summary, neighbour.tac, tac, path)


@judges("HandoverRequired")
def _known_target(step: Step) -> Iterator[Judgement]:
    """Where the target's own S1 Setup is there, the Target ID is held against it (9.2.1.37).

    It only warns, since a HeNB gateway has an id of its own for the cells behind it.
    """
    target, cgi = dig(step.pdu, "TargetID", "targeteNB-ID"), target_cgi(step.pdu)
    named, cell = enb_id(dig(target, "global-ENB-ID")), cell_of(cgi)
    if not (named and cgi and cell is not None):
        return
    directory, path = step.context.directory, ("TargetID",)
    owners = [each for each in directory.owners_of(plmn_of(cgi), cell) if each != step.site.id]
    if owners and (named in owners or named not in directory.sites):
        summary = "The Target ID is not the Global eNB ID with which the target has set up S1"
        expected, actual = (f"{each}, of {each.bits} bits" for each in (owners[-1], named))
        yield demand(_HOP_TARGET_ENB, named in owners, summary, expected, actual, path, "warn")
    node, tac = directory.latest.get(named), dig(target, "selected-TAI", "tAC")
    if node and named in owners and (areas := node.setup.get("areas")):
        summary = "The Target ID has a tracking area that the target has not announced"
        announced = {each for _, each in areas}
        yield demand(
            _HOP_TARGET_ENB, tac in announced, summary, announced, tac, path, "warn"
        ).citing(node.configured)


@judges("X2 HandoverRequest")
def _target_on_x2(step: Step) -> Iterator[Judgement]:
    own, other = step.site.id, step.context.peer(step.seen.sender).site.id
    if own and other and (cell := cell_of(target_cgi(step.pdu))) is not None:
        # A donor eNB takes requests for the cells of others, so only the sender's own is wrong.
        foreign = other.owns(cell) or not own.owns(cell)
        summary, path = "HandoverRequest names the sender's own cell", ("TargetCell-ID",)
        yield demand(
            _X2_SOURCE_REQUEST, foreign, summary, f"a cell of {other}", f"0x{cell:X}", path
        )


@judges("HandoverRequired")
def _domains(step: Step) -> Iterator[Judgement]:
    """The routing area and the second container go with the PS domain."""
    kind, srvcc = step.pdu.get("HandoverType"), step.pdu.get("SRVCCHOIndication")
    target = dig(step.pdu, "TargetID", _TARGET_KINDS.get(kind, ""))
    if kind not in ("ltetoutran", "ltetogeran") or not target:
        return
    rule = _HOP_TO_UTRAN if kind == "ltetoutran" else _HOP_TO_GERAN
    due, present = srvcc != "cSonly", "rAC" in target
    summary = "The Target ID " + (
        "lacks the routing area of a PS handover" if due else "has a routing area, for CS only"
    )
    yield demand(rule, due == present, summary, _presence(due), _presence(present), ("TargetID",))
    if srvcc:
        rule = _HOP_SRVCC_UTRAN if kind == "ltetoutran" else _HOP_SRVCC_GERAN
        due, present = (kind, srvcc) == ("ltetogeran", "pSandCS"), _SECONDARY in step.pdu.ies
        summary = f"This kind of SRVCC has {'a' if due else 'no'} secondary container"
        yield demand(
            rule, due == present, summary, _presence(due), _presence(present), (_SECONDARY,)
        )


def _presence(present: bool) -> str:
    return "present" if present else "absent"


@judges("HandoverRequired")
def _srvcc(step: Step) -> Iterator[Judgement]:
    ue, path = step.ue, ("SRVCCHOIndication",)
    if path[0] not in step.pdu.ies or not step.certain:
        return
    if fact := step.recall("srvcc"):
        summary = "SRVCC is asked for, and the MME has not called it possible"
        yield demand(
            _HOP_SRVCC_ONLY_IF_NEEDED, fact.value, summary, "absent", "present", path
        ).citing(fact.source)
    qcis = {bearer.qci for bearer in ue.bearers.values()}
    if ue.all_bearers_known and None not in qcis and len(ue.requests) < 2:
        summary = "SRVCC is asked for, and the UE has no voice bearer"
        yield demand(
            _HOP_SRVCC_ONLY_IF_NEEDED, _VOICE_QCI in qcis, summary, "absent", "present", path
        )


@judges(*DEPARTURES)
def _ue_description(step: Step) -> Iterator[Judgement]:
    if not is_within_lte(step.pdu):
        return
    on_s1 = step.pdu.protocol == "s1ap"
    if preparation := preparation_in(step.pdu):
        ue = leaving_ue(step)
        has_id = "UERadioCapabilityID" in step.pdu.ies
        has_id |= on_s1 and not (
            ue and ue.seen_opening and "capability-id" not in ue.facts and "rates" in ue.facts
        )
        lacking = lacking_in(preparation, has_id)
        summary = f"The RRC container lacks {next(iter(lacking), '')}"
        yield demand(
            _HOP_RRC_CONTAINER if on_s1 else _X2_SOURCE_REQUEST, not lacking, summary, lacking, None
        )
    own, visited = step.site.id, visited_cells(step.pdu)
    if own and visited:
        top = visited[0]
        yield demand(
            _HOP_HISTORY if on_s1 else _X2_SOURCE_REQUEST,
            top is not None and own.owns(top),
            "The UE's history does not begin with a cell of the source",
            f"a cell of {own}",
            "a cell of another system" if top is None else f"0x{top:X}",
            severity=step.site.severity_for_cells,
        )
