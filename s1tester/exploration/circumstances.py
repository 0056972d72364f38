"""The parts of an exchange that are lawful and give an eNB no ground to refuse anything.

No rule depends on them. So where one breach needs such a part and the same breach elsewhere does
not, the eNB most likely has two defects.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from s1tester.exploration.exchange import Exchange, Tree, leaves
from s1tester.exploration.generate.values import ies_of

_AT_ANY_DEPTH = {
    *("allocationRetentionPriority", "allocationAndRetentionPriority"),
    *("Data-Forwarding-Not-Possible", "dL-Forwarding", "e-RABInformationList"),
    *("uE-HistoryInformation", "subscriberProfileIDforRFP", "SecurityContext", "MME-UE-S1AP-ID"),
}
_GROUNDS = {("priorityLevel", 0), ("servingPLMN", "$enb.foreign-plmn")}
_STAND_INS = "SRVCCOperationPossible", "Masked-IMEISV", "ManagementBasedMDTAllowed"
_PADDING = {"id": 9990, "criticality": "ignore", "hex": "a5" * 400}


def _names(move: Tree) -> set[str]:
    return _names_in(move["send"]) if "ies" in move else set()


@cache
def _names_in(message: str) -> set[str]:
    specs = ies_of(message).by_name.values()
    ignorable = {e.name for e in specs if e.criticality == "ignore" and "E-RAB" not in e.name}
    return (_AT_ANY_DEPTH | ignorable) - {"CSGMembershipStatus"}


def _without(value: Any, names: Collection[str], taken: set[str]) -> Any:
    """Adds the names of those that it has taken away to `taken`."""
    if isinstance(value, list):
        return [_without(each, names, taken) for each in value]
    if not isinstance(value, dict):
        return value
    going = {
        name
        for name, each in value.items()
        if name in names and _GROUNDS.isdisjoint(leaves(each)) and not str(each).startswith("$")
    }
    taken |= going
    return {name: _without(e, names, taken) for name, e in value.items() if name not in going}


def circumstances_of(exchange: Exchange) -> set[str]:
    found: set[str] = set()
    for move in exchange.moves:
        _without(move.get("ies"), _names(move), found)
    return found


def with_only(exchange: Exchange, kept: set[str]) -> Exchange:
    moves = [_without(move, _names(move) - kept, set()) for move in exchange.moves]
    return replace(exchange, moves=moves)


def with_stand_ins(exchange: Exchange, kept: set[str], used: set[str]) -> Iterator[Exchange]:
    """For a defect that needs only a long message, some further IE, or another order of a list.

    None of the `used` circumstances stands in.
    """
    bare = with_only(exchange, kept)
    pairs = zip(bare.moves, exchange.moves, strict=True)
    yield replace(bare, moves=[move if move == old else _padded(move, used) for move, old in pairs])
    reordered = [move | _lists_reversed(move) for move in bare.moves]
    yield replace(bare, moves=reordered)


def _padded(move: Tree, used: set[str]) -> Tree:
    other = [name for name in _STAND_INS if name in _names(move) - used][:1]
    damage = move.get("damage", {})
    return move | {
        "ies": move["ies"] | dict.fromkeys(other, "default"),
        "damage": damage | {"add": [*damage.get("add", []), _PADDING]},
    }


def _lists_reversed(move: Tree) -> Tree:
    ies = {name: e[::-1] if isinstance(e, list) else e for name, e in move.get("ies", {}).items()}
    return {"ies": ies} if ies else {}
