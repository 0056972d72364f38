"""The eNB as its S1 Setup gave it, and the values that follow from that and the profile."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from s1tester.cases.patterns import show
from s1tester.checks.bearers import NON_GBR_QCIS
from s1tester.checks.identities import CELL_BITS, ENB_ID_BITS
from s1tester.codec import Pdu, rrc
from s1tester.codec.notation import parse_plmn
from s1tester.profile.model import Cell, Neighbour, Profile, allowed_algorithms
from s1tester.runner.fresh_values import FreshValues


@dataclass(frozen=True)
class Device:
    global_id: dict[str, Any]
    id_kind: str
    id: int
    areas: list[tuple[int, list[str]]]  # TAC, and its PLMNs
    ies: dict[str, Any]

    @classmethod
    def from_setup(cls, request: Pdu) -> "Device | None":
        global_id, areas = request.get("Global-ENB-ID"), request.get("SupportedTAs")
        if not global_id or not areas:
            return None
        ((kind, number),) = global_id["eNB-ID"].items()
        listed = [(area["tAC"], area["broadcastPLMNs"]) for area in areas]
        readable = kind in ENB_ID_BITS and not listed[0][1][0].startswith("0x")
        return cls(global_id, kind, number, listed, request.ies) if readable else None

    @property
    def cell_bits(self) -> int:
        return CELL_BITS - ENB_ID_BITS[self.id_kind]

    @property
    def first_cell(self) -> int:
        """A guess, for messages in which the cell does not matter."""
        return self.id << self.cell_bits | bool(self.cell_bits)

    @property
    def csg_ids(self) -> list[int]:
        groups = self.ies.get("CSG-IdList")
        return [group["cSG-Id"] for group in groups] if isinstance(groups, list) else []

    @property
    def plmns(self) -> list[str]:
        return list(dict.fromkeys(plmn for _, plmns in self.areas for plmn in plmns))

    def own_cell(self, cell_id: int | None, tai: dict[str, Any]) -> Cell | None:
        """The cell that a message names, if it can be one of this eNB's."""
        if cell_id is None or cell_id >> self.cell_bits != self.id:
            return None
        plmn, tac = tai.get("pLMNidentity"), tai.get("tAC")
        served = any(tac == known and plmn in plmns for known, plmns in self.areas)
        return Cell.model_construct(
            id=cell_id, plmn=plmn if served else None, tac=tac if served else None
        )

    def describe(self) -> dict[str, str]:
        areas = (f"TAC {tac} ({', '.join(plmns)})" for tac, plmns in self.areas[:16])
        described = {
            "Name": self.ies.get("eNBname"),
            "Global eNB ID": f"{self.global_id['pLMNidentity']}, {self.id_kind} 0x{self.id:X}",
            "Tracking areas": "; ".join(areas),
            "Paging DRX": self.ies.get("DefaultPagingDRX"),
            "CSG ids": self.ies.get("CSG-IdList"),
        }
        return {label: show(value) for label, value in described.items() if value is not None}


@dataclass(frozen=True, eq=False)
class Setting:
    """Where a case runs: the lab, the eNB and one of its cells."""

    profile: Profile
    device: Device
    declared_cell: Cell | None
    own_address: str
    fresh: FreshValues = field(default_factory=FreshValues)
    found: tuple[Cell, ...] = ()  # what the tester has found out; the first is the usual cell
    trial_bands: tuple[int, ...] = ()  # what the UE offers while the cell's band is unknown
    # From the capture that the profile names: parts of HandoverPreparationInformation.
    captured: Mapping[str, Any] = field(default_factory=dict)

    @property
    def ue_bands(self) -> tuple[int, ...]:
        """The bands of the UE that the tester hands over. Its source cell is on the first."""
        return (self.cell.band,) if self.cell.band else self.trial_bands or rrc.COMMON_BANDS

    @cached_property
    def cell(self) -> Cell:
        guess = Cell.model_construct(id=self.device.first_cell)
        cell = self.declared_cell or next(iter(self.found), guess)
        if known := next((each for each in self.found if each.id == cell.id), None):
            declares_radio = cell.band or cell.earfcn is not None
            lacking = () if declares_radio else ("band", "earfcn")
            cell = cell.model_copy(update={name: getattr(known, name) for name in lacking})
        areas = self.device.areas
        wanted = cell.plmn or self.profile.mme.plmn
        by_tac = [area for area in areas if area[0] == cell.tac]
        tac, plmns = (by_tac or [area for area in areas if wanted in area[1]] or areas)[0]
        plmn = wanted if cell.plmn or wanted in plmns else plmns[0]
        return cell.model_copy(update={"plmn": plmn, "tac": tac if cell.tac is None else cell.tac})

    @cached_property
    def neighbour(self) -> Neighbour:
        """Where the profile names none, a cell of the next eNB stands in as a source."""
        other = ((self.cell.id >> 8) + 1) % 2**20 << 8 | 1
        given = self.profile.enb.neighbour or Neighbour.model_construct(
            cell=other, tac=self.cell.tac or 0
        )
        return given.model_copy(update={"plmn": given.plmn or self.cell.plmn})

    def algorithms(self, family: str) -> list[str]:
        """What a UE without a SIM offers: the mandatory two, and any other that is allowed."""
        allowed = allowed_algorithms(self.profile.enb, self.cell, family) or []
        return sorted({f"{family}1", f"{family}2", *allowed} - {f"{family}0"})

    def _unknown_cell_id(self) -> int:
        """Without a list of the cells, only an id under another eNB's is surely none of them."""
        declared, bits = self.profile.enb.cells, self.device.cell_bits
        # Some eNBs look only at the cell's number, so that differs too.
        taken = {each.id & 0xFF for each in (*declared, *self.found, self.cell)}
        ids = range(self.cell.id | 0xFF, self.cell.id & ~0xFF, -1)
        unused = next((each for each in ids if each & 0xFF not in taken), ids[0])
        return unused if declared and bits else unused ^ 1 << 20

    @cached_property
    def values(self) -> dict[str, Any]:
        """The variables of the lab. Those that the profile lacks keep their cases from running."""
        cell, device, neighbour = self.cell, self.device, self.neighbour
        enb, mme, timers = self.profile.enb, self.profile.mme, self.profile.timers
        qcis, wait = enb.qcis or [9], enb.timers.reject_wait
        return {
            "cell.id": cell.id,
            "cell.plmn": cell.plmn,
            "cell.tac": cell.tac,
            # An ECGI holds the eNB's own PLMN, also where the cell is shared.
            "cell.ecgi": {"pLMNidentity": device.global_id["pLMNidentity"], "cell-ID": cell.id},
            "cell.tai": {"pLMNidentity": cell.plmn, "tAC": cell.tac},
            "cell.trace-id": parse_plmn(cell.plmn or "").hex() + "0000010001",
            "cell.other-trace-id": parse_plmn(cell.plmn or "").hex() + "0000020001",
            "cell.csg-id": cell.csg_id,
            "cell.foreign-csg-id": _other_than(
                {*device.csg_ids, *(c.csg_id for c in enb.cells)}, range(0x5A5A5, 2**27)
            ),
            "cell.unknown-id": self._unknown_cell_id(),
            "enb.global-id": device.global_id,
            "enb.foreign-plmn": _other_than(
                set(device.plmns), (f"999-{n}" for n in range(999, 99, -1))
            ),
            "enb.foreign-tac": _other_than({tac for tac, _ in device.areas}, range(0xFF00, 0, -1)),
            "enb.qci": 9 if 9 in qcis else max(NON_GBR_QCIS & {*qcis}, default=qcis[0]),
            "enb.gbr-qci": min(qcis),
            "enb.unsupported-qci": _other_than({*qcis}, range(254, 0, -1)),
            "enb.emergency-arp": enb.emergency_arp,
            "enb.timers.ts1relocprep": enb.timers.ts1relocprep,
            "enb.timers.ts1relocoverall": enb.timers.ts1relocoverall,
            # Without a declaration, the longest ordinary wait time of TS 36.331.
            "enb.timers.reject-wait": 16.0 if wait is None else wait,
            "neighbour.cell": neighbour.cell,
            "neighbour.enb-id": neighbour.cell >> 8,
            "neighbour.plmn": neighbour.plmn,
            "neighbour.tac": neighbour.tac,
            "mme.plmn": mme.plmn or cell.plmn,
            "mme.group-id": mme.group_id,
            "mme.code": mme.code,
            "mme.foreign-code": mme.code ^ 0x80,
            "mme.address": mme.user_plane_address or self.own_address,
            "mme.second-address": mme.second_user_plane_address,
            "timers.response": timers.response,
            "timers.silence": timers.silence,
            "timers.ue": timers.ue,
            "timers.ue-silence": timers.ue_silence,
            "timers.reconnect": timers.reconnect,
        }


def _other_than(taken: set[Any], candidates: Any) -> Any:
    return next((each for each in candidates if each not in taken), None)
