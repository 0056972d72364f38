"""Takes out of an exchange what would only bring a known crash or silence about again."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from s1tester.exploration.defects import Defect
from s1tester.exploration.exchange import OPENING, Exchange
from s1tester.exploration.generate.bearers import DEFAULT_BEARER
from s1tester.exploration.shrinking import KEPT, contains

# The ways in which each message of an exchange is wrong on purpose, as `breaks` names them.
Breaks = Callable[[Exchange], list[set[str]]]
Edit = Callable[[Any], Any]


class Triggers:
    """A trigger is a shrunk exchange that shows a defect."""

    def __init__(self, defects: list[Defect], breaks: Breaks) -> None:
        self._defects, self._breaks = defects, breaks
        self._breaks_of: dict[str, set[str]] = {}  # by a trigger's text

    def breaks_in(self, exchange: Exchange) -> set[str]:
        return set[str]().union(*self._breaks(exchange), ["no-such-ue"] * exchange.has_a_stranger())

    def first_in(self, exchange: Exchange, among: list[Defect]) -> tuple[Defect, Exchange] | None:
        triggers = ((e, trigger) for e in among for trigger in (e.exchange, *e.other_triggers))
        return next((each for each in triggers if self._holds(exchange, each[1])), None)

    def foreseen(self, exchange: Exchange) -> tuple[Defect, Exchange] | None:
        """A crash or a silence, and the trigger of it that this exchange holds."""
        return self.first_in(exchange, [e for e in self._defects if e.is_silence or e.is_crash])

    def steered_clear(self, exchange: Exchange) -> Exchange | None:
        """With as little taken away as will do. None if nothing would be left."""
        clear: Exchange | None = exchange
        while clear and (known := self.foreseen(clear)):
            lesser = _lesser_forms(clear, known[1])
            clear = next((each for each in lesser if not self._holds(each, known[1])), None)
        return clear

    def _holds(self, exchange: Exchange, trigger: Exchange) -> bool:
        same_start = {*trigger.states.values()} <= {*exchange.states.values()}
        same_start &= trigger.cell in ({}, exchange.cell)
        if not (same_start and contains(exchange.moves, trigger.moves)):
            return False
        if (breaks := self._breaks_of.get(repr(trigger))) is None:
            breaks = self._breaks_of[repr(trigger)] = self.breaks_in(trigger)
        return not breaks or breaks <= self.breaks_in(exchange)


def _lesser_forms(exchange: Exchange, trigger: Exchange) -> list[Exchange]:
    """The largest first. Only messages like the trigger's are changed."""
    candidates = []
    for part in (move for move in trigger.moves if "send" in move):
        places = [n for n, move in enumerate(exchange.moves) if move.get("send") == part["send"]]
        for edit in _edits(part):
            moves = [edit(move) if n in places else move for n, move in enumerate(exchange.moves)]
            candidates.append(moves)
        if not part["send"].endswith(OPENING):
            candidates.append([move for n, move in enumerate(exchange.moves) if n not in places])
    candidates.sort(key=lambda moves: -len(repr(moves)))
    return [replace(exchange, moves=moves) for moves in candidates if moves]


def _edits(part: Any) -> Iterator[Edit]:
    """Each takes one thing that this part needs out of any value like it."""
    if isinstance(part, dict):
        for name in (each for each in part if each not in KEPT):
            yield _in_member(name, None)
            yield from (_in_member(name, edit) for edit in _edits(part[name]))
    elif isinstance(part, list):
        if len(part) > 1:
            yield lambda items: _fewer(items, len(part) - 1)
        for item in part:
            yield from map(_in_each, _edits(item))


def _in_member(name: str, edit: Edit | None) -> Edit:
    """Without an edit the member goes."""

    def apply(value: Any) -> Any:
        if not isinstance(value, dict) or name not in value:
            return value
        rest = {key: each for key, each in value.items() if key != name}
        return value | {name: edit(value[name])} if edit else rest

    return apply


def _in_each(edit: Edit) -> Edit:
    return lambda items: [edit(each) for each in items] if isinstance(items, list) else items


def _fewer(items: Any, most: int) -> Any:
    """A real UE needs its default bearer, so that goes last."""
    if not isinstance(items, list):
        return items
    is_default = [isinstance(e, dict) and e.get("e-RAB-ID") == DEFAULT_BEARER for e in items]
    staying = sorted(range(len(items)), key=lambda place: not is_default[place])[:most]
    return [items[place] for place in sorted(staying)]
