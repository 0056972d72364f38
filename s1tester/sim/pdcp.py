"""The PDCP counts of a bearer that has come by S1 handover, at the eNB and in the UE (TS 36.323).

Before any handover the two agree, and only the eNB's are kept.
"""

from s1tester.codec.rrc.bearers import UNACKNOWLEDGED_QCIS
from s1tester.sim.enb import Enb
from s1tester.sim.state import PDCP_NUMBERS, Bearer, Context, Ies, UeCounts
from s1tester.sim.switches import fault

_UPLINK, _DOWNLINK = "uL-COUNTvalue", "dL-COUNTvalue"

NOT_COUNTED = fault("s1h-status-zero", "8.4.6.2", "Gives the counts 0, whatever it has carried")
LAST_SENT = fault("s1h-status-last-sent", "8.4.6.2", "Gives the DL COUNT of the last packet sent")
SWAPPED = fault("s1h-status-swapped", "8.4.6.2", "Gives the uplink's count for the downlink")
SHARED = fault("s1h-status-of-first-bearer", "8.4.6.2", "Gives all bearers the first one's counts")
DOWNLINK_UNUSED = fault("s1h-downlink-count-unused", "8.4.7.2", "Numbers downlink packets from 0")
UPLINK_UNUSED = fault("s1h-uplink-count-unused", "8.4.7.2", "Delivers packets below the UL COUNT")
LATE_UNUSED = fault("s1h-late-status-unused", "8.4.7.2", "Still waits for a status that came late")
STRAY_USED = fault("s1h-stray-status-used", "8.4.7.4", "Applies a status after the handover")


def status_of(enb: Enb, bearers: list[Bearer]) -> list[Ies]:
    """The items of eNB Status Transfer."""
    items = [bearer.status for bearer in bearers]
    for bearer, item in zip(bearers, items, strict=True):
        if bearer.downlink_count and enb.on(LAST_SENT):
            item[_DOWNLINK]["pDCP-SN"] = (bearer.downlink_count - 1) % PDCP_NUMBERS
        if bearer.downlink_count and enb.on(NOT_COUNTED):
            item |= {name: {"pDCP-SN": 0, "hFN": 0} for name in (_UPLINK, _DOWNLINK)}
        if item[_UPLINK] != item[_DOWNLINK] and enb.on(SWAPPED):
            item[_UPLINK], item[_DOWNLINK] = item[_DOWNLINK], item[_UPLINK]
        if item[_DOWNLINK] != items[0][_DOWNLINK] and enb.on(SHARED):
            item |= {name: items[0][name] for name in (_UPLINK, _DOWNLINK)}
    return items


def take_status(enb: Enb, context: Context, items: list[Ies]) -> None:
    for item in items:
        bearer = context.bearers.get(item["e-RAB-ID"])
        if bearer is None or bearer.qci in UNACKNOWLEDGED_QCIS:
            continue
        if bearer.awaits_status and enb.on(LATE_UNUSED):
            continue
        uplink, downlink = (
            item[name]["hFN"] * PDCP_NUMBERS + item[name]["pDCP-SN"]
            for name in (_UPLINK, _DOWNLINK)
        )
        if downlink and not enb.on(DOWNLINK_UNUSED):
            bearer.downlink_count = downlink
        bearer.uplink_count = max(bearer.uplink_count, uplink)  # the UE may have been quicker
        bearer.has_status, bearer.awaits_status = True, False


def bring_counts(left: Context, context: Context) -> None:
    """The UE arrives. Only in acknowledged mode does it go on counting."""
    for bearer in context.bearers.values():
        old = left.bearers.get(bearer.id)
        if old and bearer.qci not in UNACKNOWLEDGED_QCIS:
            bearer.ue_counts = old.ue_counts or UeCounts(old.downlink_count, old.uplink_count)
            bearer.awaits_status = not bearer.has_status


def is_new_to_ue(bearer: Bearer, count: int) -> bool:
    """A UE discards a downlink packet whose number it has passed."""
    if (ue := bearer.ue_counts) is None:
        return True
    is_new, ue.downlink = count >= ue.downlink, max(ue.downlink, count + 1)
    return is_new


def is_new_to_enb(enb: Enb, bearer: Bearer) -> bool:
    """Counts the UE's next uplink packet."""
    count = bearer.uplink_count
    if ue := bearer.ue_counts:
        count, ue.uplink = ue.uplink, ue.uplink + 1
    if count < bearer.uplink_count and not enb.on(UPLINK_UNUSED):
        return False
    bearer.uplink_count = count + 1
    return True
