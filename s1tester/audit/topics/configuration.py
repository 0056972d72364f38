"""What the nodes say of themselves in setups and updates, and whether the profile agrees."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from s1tester.audit.state import Judgement
from s1tester.audit.step import Step, demand, follows, judges
from s1tester.checks.identities import cell_of
from s1tester.checks.lookup import dig, dig_typed

_X2_SETUP = "X2 X2SetupRequest", "X2 X2SetupResponse"
_MOST_REMEMBERED = 2048  # areas, CSGs, or cells of one node


class ServedCell(NamedTuple):
    tac: int
    plmns: set[str]  # empty if it may have more than its list holds
    csg: int | None


def _areas(step: Step) -> set[tuple[str, int]]:
    listed = dig_typed(list, step.pdu, "SupportedTAs")
    return {(plmn, area["tAC"]) for area in listed for plmn in area["broadcastPLMNs"]}


def _csgs(step: Step) -> set[int]:
    return {each["cSG-Id"] for each in dig_typed(list, step.pdu, "CSG-IdList")}


def _served(items: list[dict[str, Any]]) -> dict[int | None, ServedCell]:
    cells = {}
    for info in (item["servedCellInfo"] for item in items):
        extensions = info.get("iE-Extensions", {})
        more = any("PLMN" in name or name.startswith("id-") for name in extensions)
        plmns = set() if more else {*info["broadcastPLMNs"]}
        cells[cell_of(info["cellId"])] = ServedCell(info["tAC"], plmns, extensions.get("CSG-Id"))
    return cells


@follows("S1SetupRequest", "ENBConfigurationUpdate")
def _configure(step: Step) -> None:
    """Until an update has taken effect everywhere, the old values count too."""
    enb = step.seen.sender
    earlier = {"areas": set(), "csgs": set()} if step.pdu.name == "S1SetupRequest" else enb.setup
    merged = earlier and {
        "areas": earlier["areas"] | _areas(step),
        "csgs": earlier["csgs"] | _csgs(step),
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


@follows(*_X2_SETUP)
def _list_cells(step: Step) -> None:
    node = step.seen.sender
    node.setup, node.configured = (
        {"cells": _served(dig_typed(list, step.pdu, "ServedCells"))},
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
            cells |= _served(dig_typed(list, step.asked, name))


@judges("S1SetupRequest", "ENBConfigurationUpdate")
def _against_the_profile(step: Step) -> Iterator[Judgement]:
    """A cell that is switched off need not be listed, so a missing one only warns."""
    cells, is_setup = step.site.declared.cells, step.pdu.name == "S1SetupRequest"
    tacs, closed = (
        {c.tac for c in cells} - {None},
        {c.csg_id for c in cells if c.access == "closed"},
    )
    prefix = "SETUP" if is_setup else "UPDATE"
    if tacs and (listed := {tac for _, tac in _areas(step)}):
        summary = f"{step.pdu.name} lacks the tracking area of a declared cell"
        yield demand(
            f"{prefix}-AREAS", tacs <= listed, summary, tacs, listed, ("SupportedTAs",), "warn"
        )
    if closed and step.site.id and (is_setup or "CSG-IdList" in step.pdu.ies):
        summary = f"{step.pdu.name} lacks the CSG Id of a declared cell"
        yield demand(
            f"{prefix}-CSGS",
            closed <= _csgs(step),
            summary,
            closed,
            _csgs(step),
            ("CSG-IdList",),
            "warn",
        )


@judges("ENBConfigurationUpdate")
def _one_update_at_a_time(step: Step) -> Iterator[Judgement]:
    requests = step.context.common.requests
    open_ones = (e for e in requests if e.epoch == step.context.epoch and not e.settled)
    others = [
        e.seen for e in open_ones if e.seen.name == step.seen.name and e.seen.data != step.seen.data
    ]
    summary = "An update comes while a different one is unanswered"
    yield demand(
        "UPDATE-ONE-AT-A-TIME", not others, summary, "the same update again", "another"
    ).citing(*others[-1:])


@judges(*_X2_SETUP)
def _cells_against_the_profile(step: Step) -> Iterator[Judgement]:
    site, path = step.site, ("ServedCells",)
    served = _served(dig_typed(list, step.pdu, *path))
    for cell in site.declared.cells if served else ():
        name, listed = f"cell 0x{cell.id:X}", served.get(cell.id)
        yield demand(
            "X2-SETUP-CELLS", listed, "X2 Setup lacks a declared cell", name, None, path, "warn"
        )
        if listed and cell.tac is not None:
            summary = "X2 Setup gives a cell another tracking area than the profile"
            yield demand(
                "X2-SETUP-CELLS", listed.tac == cell.tac, summary, cell.tac, listed.tac, path
            )
        if listed and cell.csg_id is not None and site.is_of_release(10):
            summary = "X2 Setup does not give a cell its CSG Id"
            yield demand(
                "X2-SETUP-CSG", listed.csg == cell.csg_id, summary, cell.csg_id, listed.csg, path
            )
    if site.has_an_mme and step.seen.sender.audited:
        name, summary = "GUGroupIDList", "X2 Setup does not list the eNB's MME pools"
        yield demand(
            "X2-SETUP-POOLS", name in step.pdu.ies, summary, "present", None, (name,), "warn"
        )
