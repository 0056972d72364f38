"""What can be switched on in the simulator.

A fault breaks one rule, a variant uses a freedom of the standard, and a lazy eNB takes a shortcut
by which it can give the expected answer without applying the rule.
"""

import threading
from collections.abc import Iterable
from dataclasses import dataclass
from fnmatch import filter as matching
from functools import cache
from typing import Literal

from s1tester.errors import InputError
from s1tester.text import find_name, suggestion

FOR_PEER = "peer:"

Kind = Literal["fault", "variant", "lazy"]
NOUNS: dict[Kind, str] = {"fault": "fault", "variant": "variant", "lazy": "lazy eNB"}
LIST_OPTIONS: dict[Kind, str] = {
    "fault": "--list-faults",
    "variant": "--list-variants",
    "lazy": "--list-lazy",
}


@dataclass(frozen=True)
class Switch:
    name: str
    kind: Kind
    description: str
    parts: tuple[str, ...] = ()  # switches that go on with it; a name may have wildcards
    declines: bool = False  # it refuses or lacks what it may, so inconclusive is a right verdict
    for_exploring: bool = False  # a fault that is left to `explore`, so no case need catch it


SWITCHES: dict[str, Switch] = {}


def fault(
    name: str, clause: str, breach: str, *, declines: bool = False, for_exploring: bool = False
) -> Switch:
    return _declare(Switch(name, "fault", f"{breach} ({clause})", (), declines, for_exploring))


def variant(name: str, clause: str, freedom: str, *parts: str, declines: bool = False) -> Switch:
    return _declare(Switch(name, "variant", f"{freedom} ({clause})", parts, declines))


def lazy(name: str, shortcut: str, *parts: str) -> Switch:
    return _declare(Switch(name, "lazy", shortcut, parts))


def _declare(switch: Switch) -> Switch:
    if SWITCHES.setdefault(switch.name, switch) is not switch:
        raise ValueError(f"the switch {switch.name} is declared twice")
    return switch


def names_of(kind: Kind) -> list[str]:
    return sorted(name for name, switch in SWITCHES.items() if switch.kind == kind)


def catalogue_faults() -> list[str]:
    """Those that some shipped case must catch."""
    return [name for name in names_of("fault") if not SWITCHES[name].for_exploring]


@cache
def with_parts(name: str) -> frozenset[str]:
    """This switch, and all that go on with it."""
    parts = (part for pattern in SWITCHES[name].parts for part in matching(SWITCHES, pattern))
    return frozenset({name}).union(*map(with_parts, parts))


def find_switch(typed: str, kind: Kind | None = None) -> Switch:
    names = names_of(kind) if kind else list(SWITCHES)
    if name := find_name(typed, names):
        return SWITCHES[name]
    what, hint = "fault or variant", suggestion(typed, names)
    if kind:
        what, hint = NOUNS[kind], hint or f"; see s1tester sim {LIST_OPTIONS[kind]}"
    raise InputError(f"the simulator has no {what} '{typed}'{hint}")


def full_name(typed: str, kind: Kind) -> str:
    """`peer:NAME` is a switch of the second eNB."""
    whose = FOR_PEER if typed.startswith(FOR_PEER) else ""
    return whose + find_switch(typed.removeprefix(whose), kind).name


class Switchboard:
    """Which switches are on in one eNB, and which ones have been looked at."""

    def __init__(self, names: Iterable[str], *, of_peer: bool = False) -> None:
        own = (n.removeprefix(FOR_PEER) for n in names if n.startswith(FOR_PEER) == of_peer)
        self._on = {part for name in own for part in with_parts(find_switch(name).name)}
        self._consulted: set[str] = set()
        self._lock = threading.Lock()

    def on(self, switch: Switch | None) -> bool:
        """Ask last, where the answer changes behaviour: asking marks the switch as reached."""
        if switch is None:
            return False
        if switch.name not in self._consulted:
            with self._lock:
                self._consulted.add(switch.name)
        return switch.name in self._on

    def take_consulted(self) -> set[str]:
        with self._lock:
            consulted, self._consulted = self._consulted, set()
        return consulted
