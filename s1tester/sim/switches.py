"""Faults, which each break one rule, and variants, which each use a freedom of the standard."""

import threading
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from s1tester.errors import InputError
from s1tester.text import find_name, suggestion

Kind = Literal["fault", "variant"]


@dataclass(frozen=True)
class Switch:
    name: str
    kind: Kind
    description: str


SWITCHES: dict[str, Switch] = {}


def fault(name: str, clause: str, breach: str) -> Switch:
    return _declare(Switch(name, "fault", f"{breach} ({clause})"))


def variant(name: str, clause: str, freedom: str) -> Switch:
    return _declare(Switch(name, "variant", f"{freedom} ({clause})"))


def _declare(switch: Switch) -> Switch:
    if SWITCHES.setdefault(switch.name, switch) is not switch:
        raise ValueError(f"the switch {switch.name} is declared twice")
    return switch


def find_switch(typed: str, kind: Kind | None = None) -> Switch:
    names = [name for name, switch in SWITCHES.items() if kind in (None, switch.kind)]
    if name := find_name(typed, names):
        return SWITCHES[name]
    what = kind or "fault or variant"
    raise InputError(f"the simulator has no {what} '{typed}'{suggestion(typed, names)}")


class Switchboard:
    """Which switches are on, and which ones have been looked at."""

    def __init__(self, names: Iterable[str]) -> None:
        self._on = {find_switch(name).name for name in names}
        self._consulted: set[str] = set()
        self._lock = threading.Lock()

    def on(self, switch: Switch | None) -> bool:
        """Ask last, where the answer changes behaviour: asking marks the switch as reached."""
        if switch is None:
            return False
        with self._lock:
            self._consulted.add(switch.name)
        return switch.name in self._on

    def take_consulted(self) -> set[str]:
        with self._lock:
            consulted, self._consulted = self._consulted, set()
        return consulted
