"""Paging (8.5)."""

from s1tester.sim.config import Cell
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC
from s1tester.sim.procedures.nas_transport import connect, s_tmsi
from s1tester.sim.registry import Refusal, handles
from s1tester.sim.state import Ies, Message, Ue
from s1tester.sim.switches import fault

_MANDATORY = {"UEIdentityIndexValue", "UEPagingID", "CNDomain", "TAIList"}

IGNORED = fault("paging-ignored", "8.5.2", "Pages nobody")
EVERYWHERE = fault("paging-any-tai", "8.5.2", "Pages in cells outside the listed TAs")
TAC_ONLY = fault("paging-plmn-unchecked", "8.5.2", "Compares the TAC of a TAI, but not its PLMN")
FIRST_TAI = fault("paging-first-tai-only", "8.5.2", "Reads only the first TAI")
FIRST_CELL = fault("paging-first-cell-only", "8.5.2", "Pages in one cell of the tracking area")
NO_IMSI = fault("paging-imsi-ignored", "8.5.2", "Pages by S-TMSI only")
OPTIONS_DROPPED = fault("paging-options-dropped", "8.5.2", "Drops a Paging with optional IEs")
CSG_EVERYWHERE = fault("paging-csg-list-for-all", "8.5.2", "Applies the CSG list to any cell")
CSG_IN_HYBRID = fault("paging-csg-list-for-hybrid", "8.5.2", "Applies the CSG list to hybrid cells")
FIXED_DOMAIN = {
    "ps": fault("paging-always-cs", "8.5.2", "Tells the UE that every page is for the CS domain"),
    "cs": fault("paging-always-ps", "8.5.2", "Tells the UE that every page is for the PS domain"),
}
STRANGER_REPORTED = fault("paging-unknown-ue-indicated", "8.5.2", "Reports a UE it has not seen")


@handles("Paging")
def page(enb: Enb, paging: Message) -> None:
    ies = paging.ies
    if {item.name for item in paging.pdu.fields} - _MANDATORY and enb.on(OPTIONS_DROPPED):
        return
    named = [ue for ue in enb.ues.values() if _is_named(enb, ue, ies["UEPagingID"])]
    if not named and enb.on(STRANGER_REPORTED):
        raise Refusal(SEMANTIC)
    for ue in named:
        listens = ue.camped and not ue.context and ue.cell.id in enb.cells
        if listens and _pages_in(enb, ue.cell, ies):
            _answer(enb, ue, ies)


def _is_named(enb: Enb, ue: Ue, identity: Ies) -> bool:
    if not (ue.nas.registered and ue.nas.s_tmsi):
        return False
    if "iMSI" in identity:
        swapped = "".join(f"{octet:02x}"[::-1] for octet in bytes.fromhex(identity["iMSI"]))
        return swapped.rstrip("f") == ue.nas.sim.imsi and not enb.on(NO_IMSI)
    return bool(identity["s-TMSI"] == s_tmsi(*ue.nas.s_tmsi))


def _pages_in(enb: Enb, cell: Cell, ies: Ies) -> bool:
    areas = [item["tAI"] for item in ies["TAIList"]]
    if cell.tai not in areas:
        same_tac = any(area["tAC"] == cell.tac for area in areas)
        return enb.on(EVERYWHERE) or (same_tac and enb.on(TAC_ONLY))
    groups = [item["cSG-Id"] for item in ies.get("CSG-IdList", [])]
    unlisted = groups and cell.csg_id not in groups
    return not (
        enb.on(IGNORED)
        or (areas[0] != cell.tai and enb.on(FIRST_TAI))
        or (cell != enb.first_cell and enb.on(FIRST_CELL))
        or (unlisted and (cell.access == "closed" or enb.on(CSG_EVERYWHERE)))
        or (unlisted and cell.access == "hybrid" and enb.on(CSG_IN_HYBRID))
    )


def _answer(enb: Enb, ue: Ue, ies: Ies) -> None:
    ue.wants_service, domain = True, ies.get("CNDomain", "ps")
    if ue.nas.combined and enb.on(FIXED_DOMAIN[domain]):
        domain = "cs" if domain == "ps" else "ps"
    if domain == "cs":
        if ue.nas.combined:  # no other UE answers it (TS 24.301 5.6.2.3.1)
            connect(enb, ue, "extended-service", "mt-Access")
    elif "iMSI" in ies["UEPagingID"]:  # the network has lost it (TS 24.301 5.6.2.2.2)
        ue.nas.forget()
        connect(enb, ue, "attach")
    else:
        connect(enb, ue, "service", "mt-Access", ciot=ue.nas.control_plane)
