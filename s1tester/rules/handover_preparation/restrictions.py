"""A handover's target against the Handover Restriction List (9.2.1.22)."""

from collections.abc import Iterator
from typing import Any

from s1tester.checks.containers import is_within_lte, target_cgi
from s1tester.checks.identities import cell_of, plmn_of
from s1tester.checks.lookup import dig, dig_typed
from s1tester.monitor.state import Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, judges
from s1tester.rules.initial_context_setup.passed_on import DEPARTURES, leaving_ue

_ICS_RESTRICTIONS = declare("ICS-RESTRICTIONS")

_HIGHEST_PRIORITY = 1
_SYSTEMS = {"ltetoutran": "utran", "ltetogeran": "geran"}


@judges(*DEPARTURES)
def _target(step: Step) -> Iterator[Judgement]:
    ue = leaving_ue(step)
    fact = step.recall("restrictions", ue) if ue else None
    if not (ue and fact and ue.all_bearers_known) or (
        ue.requests and step.label != "HandoverRequired"
    ):
        return
    # No restriction holds for an emergency call, and only the profile tells its ARP.
    emergency = step.site.declared.emergency_arp
    levels = {bearer.priority for bearer in ue.bearers.values()}
    if None in levels or (emergency or _HIGHEST_PRIORITY) in levels or step.recall("emergency", ue):
        return
    forbidden = next(_objections(step, fact.value), None)
    if forbidden is None and is_within_lte(step.pdu) and not _tracking_areas(step):
        return  # there was nothing to hold against the list
    sure = emergency and not fact.optional and forbidden != "PLMN"
    yield demand(
        _ICS_RESTRICTIONS,
        forbidden is None,
        f"A UE is handed over to a forbidden {forbidden}",
        "a target that the list allows" + ", unless this is an emergency call" * (not emergency),
        f"a forbidden {forbidden}",
        ("TargetID" if step.pdu.protocol == "s1ap" else "TargetCell-ID",),
        "fail" if sure else "warn",
    ).citing(fact.source)


def _objections(step: Step, restrictions: dict[str, Any]) -> Iterator[str]:
    def forbids(name: str, codes: str, plmn: str, code: int) -> bool:
        areas = dig_typed(list, restrictions, name)
        return any(plmn_of(area) == plmn and code in area[codes] for area in areas)

    target = step.pdu.get("TargetID")
    areas = _tracking_areas(step)
    if areas and all(forbids("forbiddenTAs", "forbiddenTACs", *area) for area in areas):
        yield "tracking area"
    allowed = {restrictions["servingPLMN"], *restrictions.get("equivalentPLMNs", ())}
    if areas and not allowed & {plmn for plmn, _ in areas}:
        yield "PLMN"
    area = dig(target, "targetRNC-ID", "lAI") or dig(target, "cGI")
    if area and forbids("forbiddenLAs", "forbiddenLACs", plmn_of(area), area["lAC"]):
        yield "location area"
    system, barred = (
        _SYSTEMS.get(step.pdu.get("HandoverType")),
        restrictions.get("forbiddenInterRATs", ""),
    )
    if system and (barred == "all" or system in barred):
        yield "radio system"
    to_nr = dig(target, "targetgNgRanNode-ID", "global-RAN-NODE-ID", "gNB")
    if to_nr and dig(restrictions, "iE-Extensions", "NRrestrictionin5GS"):
        yield "radio system"


def _tracking_areas(step: Step) -> list[tuple[str, int]]:
    """The tracking areas for which the target may be chosen."""
    if tai := dig(step.pdu, "TargetID", "targeteNB-ID", "selected-TAI"):
        return [(plmn_of(tai), tai["tAC"])]
    cells = step.context.peer(step.seen.sender).setup.get("cells", {})
    cell = cells.get(cell_of(target_cgi(step.pdu)))
    return [(plmn, cell.tac) for plmn in cell.plmns] if cell else []
