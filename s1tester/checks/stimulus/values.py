"""IEs whose values are invalid, or contradict each other or what the MME knows."""

from collections.abc import Iterator

from s1tester.checks.containers import X2_CONTEXT, restrictions_in
from s1tester.checks.lookup import dig, dig_all
from s1tester.checks.stimulus.violation import Situation, Violation
from s1tester.codec import Pdu
from s1tester.codec.roles import reset_items, ue_ids
from s1tester.profile.model import Cell

_OPEN_A_CONTEXT = ("InitialContextSetupRequest", "HandoverRequest")
_RATES = (("uEaggregateMaximumBitrate",), (X2_CONTEXT, "uEaggregateMaximumBitRate"))
_MEMBERSHIP = "CSGMembershipStatus"
# An IMEISV has 8 digits of type code, 6 of serial number and 2 of software version.
_MASKED_DIGITS = slice(10, 14)


def check_values(pdu: Pdu, situation: Situation) -> Iterator[Violation]:
    yield from _subscription(pdu)
    if pdu.name in _OPEN_A_CONTEXT and situation.cell:
        yield from _access(pdu, situation.cell)
    if pdu.name == "UEContextModificationRequest":
        yield from _modification(pdu)
    elif pdu.name == "UEContextReleaseCommand":
        if situation.ids.enb is not None and ue_ids(pdu) == (situation.ids.mme, None):
            detail = f"{pdu.name} lacks the eNB's id, which the MME knows"
            yield Violation("ue-id-pair-missing", detail, ("UE-S1AP-IDs",))
    elif pdu.name == "Reset" and not all(reset_items(pdu) or ()):
        yield Violation("empty-reset-item", "An item of the Reset has no UE id", ("ResetType",))
    elif pdu.name == "WriteReplaceWarningRequest":
        yield from _schedule(pdu)


def _subscription(pdu: Pdu) -> Iterator[Violation]:
    for path in _RATES:
        rates = dig(pdu, *path)
        if rates and not any(rates.values()):
            yield Violation("zero-ambr", f"{pdu.name} has a UE-AMBR of zero both ways", path)
    imeisv = pdu.get("Masked-IMEISV")
    if imeisv and imeisv[_MASKED_DIGITS].lower() != "ffff":
        detail = f"Digits 11 to 14 of the Masked IMEISV {imeisv} are not ffff"
        yield Violation("imeisv-not-masked", detail, ("Masked-IMEISV",))


def _access(pdu: Pdu, cell: Cell) -> Iterator[Violation]:
    """Of a request that gives the UE this cell."""
    # In an S1 handover the MME knows of the cell only what the source told it (8.4.1.2).
    told = (pdu.protocol, pdu.name) == ("s1ap", "HandoverRequest")
    if cell.access == "hybrid" and not told and _MEMBERSHIP not in pdu.ies:
        detail = f"{pdu.name} has no {_MEMBERSHIP} for a hybrid cell"
        yield Violation("membership-missing", detail, (_MEMBERSHIP,))
    restrictions = restrictions_in(pdu) or {}
    for area in restrictions.get("forbiddenTAs", ()):
        serving = area["pLMN-Identity"] == restrictions["servingPLMN"] == cell.plmn
        if serving and cell.tac in area["forbiddenTACs"]:
            detail = f"{pdu.name} forbids the tracking area of the cell that is to serve the UE"
            at = ("HandoverRestrictionList",) if pdu.protocol == "s1ap" else (X2_CONTEXT,)
            yield Violation("serving-area-forbidden", detail, at)


def _modification(pdu: Pdu) -> Iterator[Violation]:
    ies = pdu.ies.keys()
    if "CSFallbackIndicator" in ies and ies & {"SecurityKey", "UESecurityCapabilities"}:
        detail = f"{pdu.name} has both CS fallback and a security IE"
        yield Violation("fallback-with-security", detail, ("CSFallbackIndicator",))
    if {"SRVCCOperationPossible", "SRVCCOperationNotPossible"} <= ies:
        detail = f"{pdu.name} says that SRVCC is possible, and that it is not"
        yield Violation("srvcc-contradiction", detail, ("SRVCCOperationNotPossible",))


def _schedule(pdu: Pdu) -> Iterator[Violation]:
    """A primary notification alone has no schedule."""
    if "WarningMessageContents" not in pdu.ies:
        return
    count = pdu.get("NumberofBroadcastRequest")
    if count == 0 and "ConcurrentWarningMessageIndicator" not in pdu.ies:
        detail = "A warning that is not concurrent is to be broadcast 0 times"
        yield Violation("invalid-broadcast-schedule", detail, ("NumberofBroadcastRequest",))
    periods = list(dig_all(pdu.ies, "RepetitionPeriod", "ExtendedRepetitionPeriod"))
    if periods == [0] and count != 1:
        detail = "A warning is to be repeated with a period of 0"
        yield Violation("invalid-broadcast-schedule", detail, ("RepetitionPeriod",))
