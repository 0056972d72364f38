"""The KeNB* that the eNB owes the tester's cell in an X2 Handover Request (TS 33.401 7.2.8)."""

from itertools import product
from typing import Any, NamedTuple

from s1tester.checks.lookup import dig_all
from s1tester.codec import CodecError, rrc, standard
from s1tester.codec.bands import BANDS
from s1tester.codec.structures import Embedded
from s1tester.monitor.procedures.keys import GivenKey
from s1tester.nas.keys import derive_kenb_star
from s1tester.runner.endings import NotReachedError

_PCIS = range(504)
_MOST_REFRESHES = 3  # intra-cell handovers, by which an eNB may renew KeNB whenever it likes


class RadioCell(NamedTuple):
    pci: int
    earfcn: int  # downlink


def expected_kenb_star(given: GivenKey, context: dict[str, Any], target: RadioCell) -> str:
    """For the UE context that the eNB has sent. Of several lawful keys, the one that it chose."""
    # An S1 handover's target derives its own key from the next hop, before any can be passed on.
    derivations = int((given.source.protocol, given.source.name) == ("s1ap", "HandoverRequest"))
    own, carriers = _source_cell(context)
    keys = [given.key]
    for _ in range(derivations + _MOST_REFRESHES):
        keys.append(derive_kenb_star(keys[-1], *own))
    del keys[:derivations]
    received: str = context.get("aS-SecurityInformation", {}).get("key-eNodeB-star", "")
    # X2 Setup may have come before the tester knew the band, and named the middle of another.
    carriers |= {target.earfcn}
    for key, earfcn in product(keys, carriers | {band.middle for band in BANDS.values()}):
        if derive_kenb_star(key, target.pci, earfcn).hex() == received:
            return received
    # The lab's neighbour on the air need not be the cell that the tester serves in X2 Setup.
    for key, pci, earfcn in product(keys, _PCIS, carriers):
        if derive_kenb_star(key, pci, earfcn).hex() == received:
            raise NotReachedError(
                f"KeNB* follows from the right key, but for PCI {pci} on EARFCN {earfcn}."
                f" enb.neighbour.pci is {target.pci}."
            )
    return derive_kenb_star(keys[0], *target).hex()


def _source_cell(context: dict[str, Any]) -> tuple[RadioCell, set[int]]:
    """The UE's cell, and the carriers that it is on or measures."""
    kind = standard("x2ap").module.type("RRC-Context")
    assert isinstance(kind, Embedded)
    try:
        preparation = kind.expand(context.get("rRC-Context", ""))
        carrier = rrc.source_carrier(preparation)
    except CodecError as error:
        raise NotReachedError(f"The RRC Context does not decode: {error}.") from None
    pci = next(dig_all(preparation, "sourcePhysCellId"), None)
    if carrier is None or pci is None:
        raise NotReachedError("The RRC Context does not tell the PCI and EARFCN of the UE's cell.")
    measured = (each["carrierFreq"] for each in dig_all(preparation, "measObjectEUTRA"))
    return RadioCell(pci, carrier.earfcn), {carrier.earfcn, *measured}
