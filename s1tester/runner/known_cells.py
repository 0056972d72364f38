"""What the tester has found out about the eNB's cells, beyond what the profile declares."""

from collections.abc import Iterator
from typing import Any

from s1tester.checks.identities import cell_of, downlink_earfcn
from s1tester.codec import Pdu
from s1tester.codec.bands import BANDS, band_of
from s1tester.profile.model import Cell
from s1tester.runner.device import Device

TELLING_THE_CELL = {"S1SetupRequest", "InitialUEMessage", "X2SetupRequest", "X2SetupResponse"}
_MOST_CELLS = 256


class KnownCells:
    def __init__(self) -> None:
        self.cells: dict[int, Cell] = {}  # the first is the one for cases that name none
        self.ue_bands: tuple[int, ...] = ()  # admitted together, where no band was alone
        self._how: dict[tuple[int, str], str] = {}

    def learn(self, cell_id: int, how: str, **facts: Any) -> None:
        """A fact that is known already stands."""
        if cell_id in self.cells or len(self.cells) < _MOST_CELLS:
            known = self.cells[cell_id].model_fields_set if cell_id in self.cells else ()
            new = {k: v for k, v in facts.items() if v is not None and k not in known}
            self.overrule(cell_id, how, **new)

    def overrule(self, cell_id: int, how: str, **facts: Any) -> None:
        """For what an admitted handover has shown, which outweighs what a setup message said."""
        cell = self.cells.get(cell_id) or Cell.model_construct(id=cell_id)
        changed = {name: value for name, value in facts.items() if getattr(cell, name) != value}
        self.cells[cell_id] = cell.model_copy(update=changed)
        self._how.setdefault((cell_id, "id"), how)
        self._how |= {(cell_id, name): how for name in changed}

    def put_first(self, cell_id: int) -> None:
        self.cells = {cell_id: self.cells[cell_id]} | self.cells

    def learn_from(self, device: Device, pdu: Pdu) -> None:
        if pdu.name == "S1SetupRequest":
            if not device.cell_bits:  # a home eNB has one cell, whose id is its own
                group = {"access": "closed", "csg_id": device.csg_ids[0]} if device.csg_ids else {}
                self.learn(device.id, "from S1 Setup", **group)
        elif pdu.name == "InitialUEMessage":
            if cell := device.own_cell(cell_of(pdu.get("EUTRAN-CGI")), pdu.get("TAI") or {}):
                self.learn(cell.id, "from an Initial UE Message", plmn=cell.plmn, tac=cell.tac)
        else:
            served = (each["servedCellInfo"] for each in pdu.get("ServedCells") or [])
            for info in sorted(served, key=lambda each: "CSG-Id" in each.get("iE-Extensions", {})):
                self._learn_served_cell(device, info)

    def _learn_served_cell(self, device: Device, info: dict[str, Any]) -> None:
        area = {"pLMNidentity": info["broadcastPLMNs"][0], "tAC": info["tAC"]}
        if cell := device.own_cell(cell_of(info["cellId"]), area):
            earfcn = downlink_earfcn(info["eUTRA-Mode-Info"])
            band = None if earfcn is None else band_of(earfcn)
            radio = {"band": band.number, "earfcn": earfcn} if band else {}
            self.learn(cell.id, "from X2 Setup", plmn=cell.plmn, tac=cell.tac, **radio)

    def describe(self, declared: list[Cell]) -> dict[str, str]:
        """For the report: each fact that the profile lacks, with how it was learnt."""
        by_id = {cell.id: cell for cell in declared}
        described = {}
        for cell in list(self.cells.values())[:16]:
            facts = "; ".join(self._facts(cell, by_id.get(cell.id)))
            if facts and (cell.id in by_id or not by_id):
                described[f"Cell 0x{cell.id:X}"] = facts
        return described

    def _facts(self, cell: Cell, declared: Cell | None) -> Iterator[str]:
        if declared is None:
            yield f"its identity, {self._how[cell.id, 'id']}"
        if cell.csg_id is not None and declared is None:
            yield f"CSG Id {cell.csg_id}, {self._how[cell.id, 'csg_id']}"
        if cell.band and not (declared and declared.band):
            duplex = BANDS[cell.band].duplex.upper()
            earfcn = "" if cell.earfcn is None else f", EARFCN {cell.earfcn}"
            yield f"band {cell.band} ({duplex}){earfcn}, {self._how[cell.id, 'band']}"
