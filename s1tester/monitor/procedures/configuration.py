"""What the nodes say of themselves in setups and updates."""

from typing import Any, NamedTuple

from s1tester.checks.identities import cell_of, downlink_earfcn
from s1tester.checks.lookup import dig, dig_typed
from s1tester.monitor.step import Step, follows

X2_SETUP = "X2 X2SetupRequest", "X2 X2SetupResponse"
_MOST_REMEMBERED = 2048  # areas, CSGs, or cells of one node


class ServedCell(NamedTuple):
    tac: int
    plmns: set[str]  # empty if it may have more than its list holds
    csg: int | None
    pci: int
    earfcn: int | None  # downlink


def areas_in(step: Step) -> set[tuple[str, int]]:
    listed = dig_typed(list, step.pdu, "SupportedTAs")
    return {(plmn, area["tAC"]) for area in listed for plmn in area["broadcastPLMNs"]}


def csgs_in(step: Step) -> set[int]:
    return {each["cSG-Id"] for each in dig_typed(list, step.pdu, "CSG-IdList")}


def served_cells(items: list[dict[str, Any]]) -> dict[int | None, ServedCell]:
    cells = {}
    for info in (item["servedCellInfo"] for item in items):
        extensions = info.get("iE-Extensions", {})
        more = any("PLMN" in name or name.startswith("id-") for name in extensions)
        plmns = set() if more else {*info["broadcastPLMNs"]}
        radio = info["pCI"], downlink_earfcn(info["eUTRA-Mode-Info"])
        cell = ServedCell(info["tAC"], plmns, extensions.get("CSG-Id"), *radio)
        cells[cell_of(info["cellId"])] = cell
    return cells


@follows("S1SetupRequest", "ENBConfigurationUpdate")
def _configure(step: Step) -> None:
    """Until an update has taken effect everywhere, the old values count too."""
    enb = step.seen.sender
    earlier = {"areas": set(), "csgs": set()} if step.pdu.name == "S1SetupRequest" else enb.setup
    merged = earlier and {
        "areas": earlier["areas"] | areas_in(step),
        "csgs": earlier["csgs"] | csgs_in(step),
    }
    readable = (
        all(item.readable for item in step.pdu.fields if item.spec) and merged and merged["areas"]
    )
    fits = readable and max(map(len, merged.values())) <= _MOST_REMEMBERED
    enb.setup, enb.configured = merged if fits else {}, step.seen
    step.site.narrowband |= "NB-IoT-DefaultPagingDRX" in step.pdu.ies
    step.site.narrowband |= "nbiot" in str(step.pdu.get("SupportedTAs"))


@follows("S1SetupResponse")
def _note_mme(step: Step) -> None:
    # The first item is the MME's own pool. The others are of other radio systems.
    if pool := dig(step.pdu, "ServedGUMMEIs", 0):
        for plmn in pool["servedPLMNs"]:
            mme = plmn, pool["servedGroupIDs"][0], pool["servedMMECs"][0]
            step.context.recent.put((step.site, "mme", mme), step.context)
        step.site.has_an_mme = True


@follows(*X2_SETUP)
def _list_cells(step: Step) -> None:
    node = step.seen.sender
    node.setup, node.configured = (
        {"cells": served_cells(dig_typed(list, step.pdu, "ServedCells"))},
        step.seen,
    )


@follows("X2 ENBConfigurationUpdate")
def _doubt_cells(step: Step) -> None:
    cells = step.seen.sender.setup.get("cells", {})
    for item in dig_typed(list, step.pdu, "ServedCellsToModify"):
        cells.pop(cell_of(item["old-ecgi"]), None)
    for cgi in dig_typed(list, step.pdu, "ServedCellsToDelete"):
        cells.pop(cell_of(cgi), None)


@follows("X2 ENBConfigurationUpdateAcknowledge")
def _update_cells(step: Step) -> None:
    node = step.context.peer(step.seen.sender)
    if step.asked and step.request and len(cells := node.setup.get("cells", {})) < _MOST_REMEMBERED:
        for name in ("ServedCellsToModify", "ServedCellsToAdd"):
            cells |= served_cells(dig_typed(list, step.asked, name))
