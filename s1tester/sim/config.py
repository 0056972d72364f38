"""How the simulated eNB is configured. Switches change some of it: see `deployment`."""

from dataclasses import dataclass
from typing import Any

from s1tester.nas.subscriber import Sim

RELEASE = 17
PLMN = "001-01"
ENB_ID = 0x19B
NAME = "s1tester simulator"
TAC = 7
MAX_EARFCN = 65535  # a higher one goes in a later field, in RRC and X2AP alike
GTP_U_PORT = 2152
IPV4, IPV6 = "127.0.0.1", "::1"
# Both ends of a tunnel have the same UDP port, so each eNB needs an address of its own.
USER_PLANE_ADDRESSES = {"dut": "127.0.3.1", "peer": "127.0.3.2"}
SECOND_GATEWAY = "127.0.3.9"
QCIS, FEW_QCIS = range(1, 10), (1, 5, 9)
EMERGENCY_ARP = 1
EMERGENCY_AREA = "000001"
TS1RELOCPREP, TS1RELOCOVERALL, TIMER_TOLERANCE = 0.4, 0.5, 0.25
REJECT_WAIT = 0.2  # for how long it may tell a rejected UE to stay away
OVERLAY_IDS = {
    "NAS-DownlinkCount": 126,
    "ExtendedTraceActivations": 61,
    "CompositeAvailableCapacityGroup": 60000,
}
# Best first.
CIPHERING, INTEGRITY = ("EEA2", "EEA1"), ("EIA2", "EIA1")


@dataclass(frozen=True)
class Cell:
    id: int
    pci: int
    access: str = "open"
    csg_id: int | None = None
    tac: int = TAC
    ciphering: tuple[str, ...] = CIPHERING
    integrity: tuple[str, ...] = INTEGRITY

    @property
    def cgi(self) -> dict[str, Any]:
        return {"pLMNidentity": PLMN, "cell-ID": self.id}

    @property
    def tai(self) -> dict[str, Any]:
        return {"pLMNidentity": PLMN, "tAC": self.tac}

    @property
    def access_mode(self) -> str | None:
        """The Cell Access Mode IE, which only a hybrid cell has."""
        return "hybrid" if self.access == "hybrid" else None


CELLS = {
    cell.id: cell
    for cell in (
        Cell(0x19B01, 1),
        Cell(0x19B02, 2, "closed", 0x101),
        Cell(0x19B03, 3, "hybrid", 0x102),
        Cell(0x19B04, 4, ciphering=(*CIPHERING, "EEA0"), integrity=(*INTEGRITY, "EIA0")),
    )
}

# The cells of the second eNB, by the `target` of trigger-handover.
NEIGHBOURS = {
    "lte": Cell(0x19C01, 101, tac=8),
    "closed": Cell(0x19C02, 102, "closed", 0x201, tac=8),
    "hybrid": Cell(0x19C03, 103, "hybrid", 0x202, tac=8),
}
# The UTRAN and GERAN neighbours share a routing area.
LAC, RAC, RNC_ID, GERAN_CELL = 1, 1, 0x19D, 0x19E

SIMS = (
    Sim("001010000000001", bytes(range(0x10, 0x20)), opc=bytes(range(0x20, 0x30))),
    Sim("001010000000002", bytes(range(0x30, 0x40)), op=bytes(range(0x40, 0x50))),
    Sim("001010000000003", bytes(range(0x50, 0x60)), algorithm="xor"),
)
