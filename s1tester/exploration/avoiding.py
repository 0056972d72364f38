"""Takes out of an exchange what would only bring a known crash or silence about again."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from s1tester.exploration.exchange import OPENING, Exchange
from s1tester.exploration.generate.bearers import DEFAULT_BEARER
from s1tester.exploration.shrinking import KEPT


def avoiding(
    exchange: Exchange, trigger: Exchange, holds_it: Callable[[Exchange], bool]
) -> Exchange | None:
    """As much of the exchange as can stay. Only messages like the trigger's are changed."""
    candidates = []
    for part in (move for move in trigger.moves if "send" in move):
        places = [n for n, move in enumerate(exchange.moves) if move.get("send") == part["send"]]
        for edit in _edits(part):
            moves = [edit(move) if n in places else move for n, move in enumerate(exchange.moves)]
            candidates.append(moves)
        if not part["send"].endswith(OPENING):
            candidates.append([move for n, move in enumerate(exchange.moves) if n not in places])
    candidates.sort(key=lambda moves: -len(repr(moves)))
    lesser = (replace(exchange, moves=moves) for moves in candidates if moves)
    return next((each for each in lesser if not holds_it(each)), None)


Edit = Callable[[Any], Any]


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
