"""The target eNB that the tester plays: its RRC command for a UE that leaves the eNB."""

from collections.abc import Sequence
from contextlib import suppress

from s1tester.codec import CodecError, Pdu, rrc, standard
from s1tester.codec.rrc.reading import drbs_of
from s1tester.codec.structures import Embedded
from s1tester.runner.connections import Connection
from s1tester.runner.device import Setting
from s1tester.runner.field_defaults import Values
from s1tester.runner.source import source_carrier

# The key that came with Initial Context Setup has the count 0, and the MME then holds NH 1.
FIRST_CHAINING_COUNT = 2


def target_command(
    setting: Setting, ue: Connection, not_admitted: Sequence[int], on_x2: bool = False
) -> Values:
    """A command that fits what the eNB said of the UE when it asked for the handover."""
    carrier, drbs = source_carrier(setting), {}
    kind = standard("x2ap").module.type("RRC-Context")
    assert isinstance(kind, Embedded)
    said = ue.source_container if isinstance(ue.source_container, dict) else {}
    if container := said.get("rRC-Context" if on_x2 else "rRC-Container"):
        with suppress(CodecError):  # the standing checks report it
            preparation = kind.expand(container)
            drbs = drbs_of(preparation)
            carrier = rrc.source_carrier(preparation) or carrier
    # On X2 the source derives the key, and tells the target its count.
    count = said.get("aS-SecurityInformation", {}).get("nextHopChainingCount", 0)
    return rrc.handover_command(
        pci=setting.neighbour.pci,
        chaining_count=count if on_x2 else next_chaining_count(ue),
        tdd=carrier.tdd,
        released_drbs=[drb for bearer, drb in drbs.items() if bearer in not_admitted],
    )


def next_chaining_count(ue: Connection) -> int:
    if (nas := ue.dialogue) and nas.kenb:
        return nas.next_hop()[0]
    return FIRST_CHAINING_COUNT if ue.chaining_count is None else (ue.chaining_count + 1) % 8


def chaining_count_in(pdu: Pdu) -> int | None:
    """The count that a message gives the eNB with a key."""
    on_x2 = (pdu.get("UE-ContextInformation") or {}).get("aS-SecurityInformation")
    count: int | None = (pdu.get("SecurityContext") or on_x2 or {}).get("nextHopChainingCount")
    return count
