"""Where the Handover Restriction List lets a UE go (9.2.1.22)."""

from s1tester.sim import config, rare_faults
from s1tester.sim.enb import Enb
from s1tester.sim.state import Context, Ies, extension
from s1tester.sim.switches import fault

TAS_IGNORED = fault("hp-forbidden-ta-ignored", "9.2.1.22", "Hands over into a forbidden TA")
FIRST_TAC_ONLY = fault(
    "hp-forbidden-ta-first-only", "9.2.1.22", "Heeds only the first forbidden TAC of a PLMN"
)
ANY_PLMN = fault(
    "hp-forbidden-ta-any-plmn", "9.2.1.22", "Applies a TAC forbidden in another PLMN to its own"
)
LAS_IGNORED = fault("hp-forbidden-la-ignored", "9.2.1.22", "Hands over into a forbidden LA")
RATS_IGNORED = fault("hp-forbidden-rat-ignored", "9.2.1.22", "Hands over to a forbidden RAT")
EMERGENCY_RESTRICTED = fault(
    "hp-emergency-restricted", "8.3.1.2", "Applies the restriction list to an emergency call"
)

_FORBIDDEN_BY = {
    "utran": ("all", "utran", "geranandutran", "cdma2000andutran"),
    "geran": ("all", "geran", "geranandutran"),
}


def allows(enb: Enb, context: Context, rat: str) -> bool:
    """May the UE go to the neighbour of `lte`, `utran`, `geran` or `nr`?"""
    restrictions = context.stored.get("HandoverRestrictionList")
    if not restrictions or not _forbids(enb, restrictions, rat):
        return True
    emergency = any(bearer.emergency for bearer in context.bearers.values())
    return emergency and not enb.on(EMERGENCY_RESTRICTED)


def _forbids(enb: Enb, restrictions: Ies, rat: str) -> bool:
    if config.PLMN not in (restrictions["servingPLMN"], *restrictions.get("equivalentPLMNs", [])):
        return True
    if rat == "lte":
        areas = rare_faults.heeded_areas(enb, restrictions.get("forbiddenTAs", []))
        return any(_forbids_ta(enb, area) for area in areas) and not enb.on(TAS_IGNORED)
    if rat == "nr":
        core = {"pLMN-Identity": config.PLMN, "cNType": "fiveGCForbidden"}
        barred = core in (extension(restrictions, "CNTypeRestrictions") or [])
        barred |= bool(extension(restrictions, "NRrestrictionin5GS"))
        return barred and not enb.on(RATS_IGNORED)
    if restrictions.get("forbiddenInterRATs") in _FORBIDDEN_BY[rat] and not enb.on(RATS_IGNORED):
        return True
    return any(
        area["pLMN-Identity"] == config.PLMN and config.LAC in area["forbiddenLACs"]
        for area in restrictions.get("forbiddenLAs", [])
    ) and not enb.on(LAS_IGNORED)


def _forbids_ta(enb: Enb, area: Ies) -> bool:
    tac, tacs = enb.neighbours["lte"].tac, area["forbiddenTACs"]
    return (
        tac in tacs
        and (area["pLMN-Identity"] == config.PLMN or enb.on(ANY_PLMN))
        and (tacs[0] == tac or not enb.on(FIRST_TAC_ONLY))
    )
