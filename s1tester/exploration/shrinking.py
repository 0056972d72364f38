"""Takes parts away from an exchange for as long as it still shows what it showed.

The case language has a default for all that a case leaves out, so the least exchange is the one
with the fewest words. Hypothesis's shrinker works on the choices behind an example and needs some
hundreds of runs; on a device each run counts, and this takes a few dozen.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from s1tester.checks.bearers import GBR_QCIS
from s1tester.exploration.exchange import THEN, Exchange, leaves

Path = tuple[str | int, ...]

# These go only with their holder.
KEPT = {"send", "action", "with", "wait", "ue", THEN, "e-RAB-ID", "id"}
_BEARER = "e-RAB-ID"


class Shrinker:
    def __init__(self, exchange: Exchange, still_shows: Callable[[Exchange], bool]) -> None:
        self.least = exchange
        self._still_shows = still_shows
        self._tried = {repr(exchange)}

    def shrink(self) -> Exchange:
        before = None
        while before != self.least:
            before = self.least
            self._try(replace(before, cell={}))
            self._reduce(())
            self._try(_from_attached(self.least))
            for simpler in _with_plainer_values(self.least.moves):
                if self._try(replace(self.least, moves=simpler)):
                    break
        return self.least

    def _try(self, candidate: Exchange) -> bool:
        if repr(candidate) in self._tried or not candidate.moves:
            return False
        self._tried.add(repr(candidate))
        if shows := self._still_shows(candidate):
            self.least = candidate
        return shows

    def _reduce(self, path: Path) -> None:
        """The outer parts go first, since they take the most with them."""
        holder = _at(self.least.moves, path)
        if isinstance(holder, dict):
            self._remove(path, [key for key in holder if key not in KEPT])
            keys: list[Any] = [key for key in _at(self.least.moves, path) if key not in KEPT]
        elif isinstance(holder, list):
            # Without its pause, whether a case shows anything would depend on the lab's speed.
            self._remove(path, [n for n, each in enumerate(holder) if path or "wait" not in each])
            keys = list(range(len(_at(self.least.moves, path))))
        else:
            return
        for key in keys:
            self._reduce((*path, key))

    def _remove(self, path: Path, keys: list[Any]) -> None:
        """All of these, or else half after half. The later half is first, so indexes stay right."""
        holder = _at(self.least.moves, path)
        if isinstance(holder, dict):
            rest: Any = {key: value for key, value in holder.items() if key not in keys}
        else:
            rest = [item for index, item in enumerate(holder) if index not in keys]
        # An empty list is no simpler than none, which its holder has tried.
        if (
            keys
            and rest != []
            and self._try(replace(self.least, moves=_put(self.least.moves, path, rest)))
        ):
            return
        if len(keys) > 1:
            self._remove(path, keys[len(keys) // 2 :])
            self._remove(path, keys[: len(keys) // 2])


def _from_attached(exchange: Exchange) -> Exchange:
    """A plain Initial Context Setup in first place only leads up to the rest."""
    first, *rest = exchange.moves
    if first != {"send": "InitialContextSetupRequest", "ue": first.get("ue")}:
        return exchange
    return replace(exchange, moves=rest, states=exchange.states | {first["ue"]: "attached"})


def _at(value: Any, path: Path) -> Any:
    for key in path:
        value = value[key]
    return value


def _put(value: Any, path: Path, new: Any) -> Any:
    if not path:
        return new
    copy = value.copy()
    copy[path[0]] = _put(value[path[0]], path[1:], new)
    return copy


def _with_plainer_values(moves: Any) -> Iterator[Any]:
    """Bearers numbered from 5, the best known GBR QCI, and the usual id of an unknown IE."""
    found = list(leaves(moves))
    ids = list(dict.fromkeys(value for key, value in found if key == _BEARER))
    for order, first in ((ids, 5), (sorted(ids), 5), (ids, 6)) if len(ids) <= 11 else ():
        new = {old: min(first, 16 - len(ids)) + rank for rank, old in enumerate(order)}
        if all(new[old] == old for old in ids):
            break
        yield _replaced(moves, _BEARER, new)
    yield [{k: v for k, v in move.items() if (k, v) != (THEN, [])} for move in moves]
    yield _renumbered(moves)
    yield _replaced(moves, "qCI", dict.fromkeys(GBR_QCIS, 1))
    unknown = [value for key, value in found if key == "id"]
    yield _replaced(moves, "id", {old: 9999 - rank for rank, old in enumerate(unknown)})
    inner = dict.fromkeys(re.findall(r"'(id-\d+)'", repr(moves)))
    yield _with_names(moves, {old: f"id-{9980 - rank}" for rank, old in enumerate(inner)})


def _with_names(value: Any, new: dict[str, str]) -> Any:
    if isinstance(value, dict):
        return {new.get(key, key): _with_names(each, new) for key, each in value.items()}
    return [_with_names(each, new) for each in value] if isinstance(value, list) else value


def _renumbered(value: Any) -> Any:
    """With no id twice in a list, for where only its length matters."""
    if isinstance(value, dict):
        return {key: _renumbered(each) for key, each in value.items()}
    if not isinstance(value, list):
        return value
    ids = [each[_BEARER] for each in value if isinstance(each, dict) and _BEARER in each]
    if len({*ids}) < len(ids) <= 15:
        first = min(5, 16 - len(ids))
        return [each | {_BEARER: first + rank} for rank, each in enumerate(value)]
    return [_renumbered(each) for each in value]


def _replaced(value: Any, name: str, new: dict[Any, Any]) -> Any:
    if isinstance(value, dict):
        return {
            key: new.get(each, each) if key == name else _replaced(each, name, new)
            for key, each in value.items()
        }
    return [_replaced(each, name, new) for each in value] if isinstance(value, list) else value


def contains(whole: Any, part: Any, key: str = "") -> bool:
    """Whether taking things away from the one could give the other, but for names and ids."""
    if isinstance(part, dict):
        return isinstance(whole, dict) and all(
            any(contains(whole[ours], value, name) for ours in whole if _same_name(ours, name))
            for name, value in part.items()
        )
    if isinstance(part, list):
        rest = iter(whole if isinstance(whole, list) else [])
        ids = [item.get(_BEARER) for item in part if isinstance(item, dict)]
        if ids == [*range(5, 5 + len(part))]:  # so only their number has mattered
            part = [item | {_BEARER: 5} for item in part]
        return all(any(contains(each, item) for each in rest) for item in part)
    is_plain_bearer = key == _BEARER and 5 <= part <= 9  # else its number has mattered
    is_plain_gbr = key == "qCI" and part == 1 and whole in GBR_QCIS
    return bool(key in ("ue", "id") or is_plain_bearer or is_plain_gbr or whole == part)


def _same_name(one: str, other: str) -> bool:
    return one == other or (one.startswith("id-") and other.startswith("id-"))
