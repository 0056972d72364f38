"""The abstract syntax errors of clause 10.3, in a message that is valid PER all the same."""

from collections.abc import Iterator
from typing import Any

from s1tester.codec import standard
from s1tester.codec.containers import IeContainer, SingleContainer
from s1tester.codec.scalars import Type
from s1tester.codec.structures import Sequence, SequenceOf
from s1tester.exploration.exchange import Tree, message_of
from s1tester.exploration.generate.drawing import Draw
from s1tester.exploration.generate.values import ies_of
from s1tester.monitor.syntax_errors import FIRST_UNASSIGNED_IE

_KINDS = {"unknown": 12, "omit": 3, "repeat": 2, "order": 2}
_NEEDED = {"e-RAB-ID", "qCI", "priorityLevel"}  # members of the parts that an eNB must read
_LAST_STANDARD_IE = 59_999  # vendors take theirs from the end of the range


def with_syntax_errors(draw: Draw, move: Tree, may_be_refused: bool = True) -> Tree:
    move = _unshared({"ies": {}} | move)
    table = ies_of(move["send"]).by_name
    mandatory = [name for name, spec in table.items() if spec.presence == "mandatory"]
    damage = move.setdefault("damage", {})
    kinds = [draw.weighted(_KINDS) for _ in range(draw.weighted({1: 5, 2: 1}))]
    for kind in dict.fromkeys(kinds) if may_be_refused and len(mandatory) > 1 else ["unknown"]:
        if kind == "unknown":
            _add_unknown(draw, move, may_be_refused)
        elif kind == "omit":  # without an id nobody can tell whose the answer is
            content = [name for name in mandatory if "AP-ID" not in name]
            damage["omit"] = draw.shuffled(content)[: draw.weighted({1: 3, 2: 1})]
        elif kind == "repeat":
            damage["repeat"] = [draw.one_of(mandatory)]
        else:
            later = draw.number(1, len(mandatory) - 1)
            swapped = [*mandatory[: later - 1], mandatory[later]]
            damage["order"] = draw.one_of([swapped, swapped, [mandatory[later]], ["reversed"]])
    move["damage"] = {key: value for key, value in damage.items() if value}
    return {key: value for key, value in move.items() if value}


def _has_outcomes(move: Tree) -> bool:
    protocol, name = message_of(move)
    procedure = standard(protocol).procedure_of[name]
    return name == procedure.initiating and bool(procedure.outcomes)


def _unshared(value: Any) -> Any:
    """A repeated E-RAB may be the same object twice, and only one is to get the unknown IE."""
    if isinstance(value, dict):
        return {name: _unshared(each) for name, each in value.items()}
    return [_unshared(each) for each in value] if isinstance(value, list) else value


def _add_unknown(draw: Draw, move: Tree, may_be_refused: bool) -> None:
    table = ies_of(move["send"]).by_name
    ies = move["ies"].items()
    holders = [holder for name, value in ies for holder in _extensible(table[name].type, value)]
    needed = [holder for holder in holders if holder.keys() & _NEEDED]
    # An Error Indication that reports one would leave the rules unsure of the UE.
    notify = 3 * (may_be_refused or _has_outcomes(move))
    weights = {"ignore": 4, "notify": notify, "reject": 4 * may_be_refused}
    first = draw.number(FIRST_UNASSIGNED_IE, _LAST_STANDARD_IE - 6)
    for number in range(first, first + draw.weighted({1: 10, 2: 6, 3: 4, 6: 1})):
        unknown: Tree = {"criticality": draw.weighted(weights)}
        if draw.chance(0.25):  # from 128 octets on, its length takes two
            unknown["hex"] = "a5" * draw.one_of([2, 4, 127, 128, 300])
        # Within an IE that the eNB need not read, only one marked ignore has a sure outcome.
        places = holders if unknown["criticality"] == "ignore" else needed
        if places and draw.chance(0.4):
            draw.one_of(places).setdefault("iE-Extensions", {})[f"id-{number}"] = unknown
        else:
            place = {"position": "first"} if draw.chance(0.35) else {}
            move["damage"].setdefault("add", []).append({"id": number, **unknown, **place})


def _extensible(kind: Type, value: Any) -> Iterator[Tree]:
    """The parts of a value that have room for extensions."""
    if isinstance(kind, SingleContainer) and kind.only:
        kind = kind.only.type
    if isinstance(kind, SequenceOf) and isinstance(value, list):
        for item in value:
            yield from _extensible(kind.item, item)
    elif isinstance(kind, Sequence) and isinstance(value, dict):
        extensions = kind.members.get("iE-Extensions")
        if extensions and isinstance(extensions.type, IeContainer):
            yield value
        for name, each in value.items():
            yield from _extensible(kind.members[name].type, each)
