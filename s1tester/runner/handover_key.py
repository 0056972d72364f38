"""The KeNB* that the eNB owes the tester's cell in an X2 Handover Request (TS 33.401 7.2.8)."""

from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple

from s1tester.checks.lookup import dig_all
from s1tester.codec import CodecError, rrc, standard
from s1tester.codec.bands import BANDS
from s1tester.codec.structures import Embedded
from s1tester.nas.keys import derive_kenb_star
from s1tester.results.model import MessageEvent
from s1tester.runner.endings import NotReachedError

_PCIS = range(504)
_MOST_REFRESHES = 3  # intra-cell handovers, by which an eNB may renew KeNB whenever it likes


class RadioCell(NamedTuple):
    pci: int
    earfcn: int  # downlink


class GivenKey(NamedTuple):
    key: bytes
    derivations: int  # for the eNB's own cell, before the key can be in use


def expected_kenb_star(messages: Sequence[MessageEvent], target: RadioCell) -> str | None:
    """From the messages about one UE. Where several keys are lawful, the one that the eNB chose.

    None if it has been given no key, or has asked for no X2 handover since.
    """
    given, context = _latest_key_and_request(messages)
    if given is None or context is None:
        return None
    own, carriers = _source_cell(context)
    keys = [given.key]
    for _ in range(given.derivations + _MOST_REFRESHES):
        keys.append(derive_kenb_star(keys[-1], *own))
    del keys[: given.derivations]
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


def _latest_key_and_request(
    messages: Sequence[MessageEvent],
) -> tuple[GivenKey | None, dict[str, Any] | None]:
    given = before_modification = context = None
    for message in messages:
        if message["name"] == "UEContextModificationRequest":
            before_modification = given
        if message["sender"] != "enb":
            if key := _key_in(message):
                given, context = key, None
        elif message["name"] == "UEContextModificationFailure":
            given = before_modification
        elif (message["protocol"], message["name"]) == ("x2ap", "HandoverRequest"):
            context = message["ies"].get("UE-ContextInformation")
    return given, context if isinstance(context, dict) else None


def _key_in(message: MessageEvent) -> GivenKey | None:
    for name in ("SecurityKey", "nextHopParameter", "key-eNodeB-star"):
        for key in dig_all(message["ies"], name):
            by_s1_handover = (message["protocol"], message["name"]) == ("s1ap", "HandoverRequest")
            return GivenKey(bytes.fromhex(key), int(by_s1_handover))
    return None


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
