"""The part of the eNB's configuration that switches change, and with it the profile."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from s1tester.profile.vocabulary import DUT, PEER
from s1tester.sim import config
from s1tester.sim.config import Cell
from s1tester.sim.switches import Switch, lazy, variant


@dataclass(frozen=True)
class Carrier:
    """TS 36.101 table 5.7.3-1. A TDD carrier has no uplink of its own."""

    band: int
    downlink: int
    uplink: int | None = None

    @property
    def tdd(self) -> bool:
        return self.uplink is None


USUAL_CARRIER = Carrier(7, 3100, 21100)
_CARRIERS = {
    variant("tdd-band-41", "TS 36.101 5.5", "Its cells are TDD, on band 41"): Carrier(41, 40620),
    variant("band-66", "TS 36.101 5.5", "Its cells are on band 66, beyond Release 8's range"): (
        Carrier(66, 66886, 132422)
    ),
}
_FIRST_CELL_NUMBERS = {
    variant(f"cell-{number}", "9.2.1.38", f"Its first cell has the number {number}"): number
    for number in (0, 160)
}
FEW_QCIS = variant("few-qcis", "8.2.1.2", "Has only the QCIs 1, 5 and 9", declines=True)
KNOWN_NEIGHBOURS = variant(
    "x2-known-neighbours",
    "TS 36.422 7",
    "Accepts X2 only from the address where the tester listens",
)
LACKS_PROCEDURES = variant(
    "lacks-procedures",
    "4.1",
    "Answers neither MME Configuration Update nor Handover Request, and does not declare that",
    declines=True,
)
OWN_TIMER = lazy("drops-ues", "Drops a UE on a timer of its own, once nothing is said about it")
LACKS_OVERLOAD = variant(
    "lacks-overload-control",
    "10.3.2",
    "Does not know Overload Start and Stop, and does not declare that",
    declines=True,
)
SLOW_RADIO = lazy("slow-radio", "Takes 60 ms over whatever crosses the radio")
RADIO_DELAY_S = 0.06


@dataclass(frozen=True)
class Deployment:
    cells: dict[int, Cell]
    carrier: Carrier
    neighbours: dict[str, Cell]  # by the `target` of trigger-handover
    name: str = DUT

    @property
    def first_cell(self) -> Cell:
        return next(iter(self.cells.values()))

    def peer(self) -> "Deployment":
        """The second eNB. It shares this one's carrier, so that the same UEs can use both."""
        cells = {cell.id: cell for cell in self.neighbours.values()}
        back = dict(zip(self.neighbours, self.cells.values(), strict=False))
        return Deployment(cells, self.carrier, back, PEER)


def deployment(on: Callable[[Switch], bool]) -> Deployment:
    first, *others = config.CELLS.values()
    for switch, number in _FIRST_CELL_NUMBERS.items():
        if on(switch):
            first = replace(first, id=config.ENB_ID << 8 | number)
    carrier = next((each for switch, each in _CARRIERS.items() if on(switch)), USUAL_CARRIER)
    return Deployment({cell.id: cell for cell in (first, *others)}, carrier, config.NEIGHBOURS)
