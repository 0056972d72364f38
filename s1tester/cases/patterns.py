"""What a case demands of a received value, and where a value departs from it."""

import json
import re
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from s1tester.cases.variables import Resolve, Variable
from s1tester.codec import CodecError
from s1tester.codec.containers import plain
from s1tester.codec.structures import Embedded

Path = tuple[str | int, ...]
MISSING: Any = type("Missing", (), {"__repr__": lambda self: "absent"})()
_HEX_IDS = {
    *("cell-ID", "eUTRANcellIdentifier"),
    *("macroENB-ID", "homeENB-ID", "macro-eNB-ID", "home-eNB-ID"),
}
_NUMBER = re.compile(r"\b\d+\b")
_LONGEST_SHOWN = 600


class Mismatch(NamedTuple):
    path: Path
    expected: str
    actual: str


@dataclass
class Scope:
    resolve: Resolve
    saved: dict[str, Any] = field(default_factory=dict)

    def trial(self) -> "Scope":
        """For a match that may be thrown away, with what it saved."""
        return Scope(self.resolve)


def _as_written(name: object, text: str) -> str:
    """The ids of cells and eNBs are in hex, as in a profile."""
    return _NUMBER.sub(lambda each: f"0x{int(each[0]):X}", text) if name in _HEX_IDS else text


def show(value: Any) -> str:
    """A value as a case would write it."""
    if isinstance(value, dict):
        parts = (f"{name}: {_as_written(name, show(each))}" for name, each in value.items())
        text = "{" + ", ".join(parts) + "}"
    elif isinstance(value, list):
        text = "[" + ", ".join(map(show, value)) + "]"
    else:
        text = str(value) if isinstance(value, str) or value is MISSING else json.dumps(value)
    return text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "..."


class Pattern(ABC):
    @abstractmethod
    def describe(self, scope: Scope) -> str: ...

    @abstractmethod
    def mismatches(self, value: Any, scope: Scope, path: Path = ()) -> list[Mismatch]: ...

    @property
    def demands(self) -> bool:
        """False for the pattern of a step that names no IEs."""
        return self != Members()

    def fits(self, value: Any, scope: Scope) -> bool:
        return not self.mismatches(value, scope.trial())

    def _unless(self, holds: bool, value: Any, scope: Scope, path: Path) -> list[Mismatch]:
        if holds:
            return []
        name = path[-1] if path else None
        texts = (_as_written(name, each) for each in (self.describe(scope), show(value)))
        return [Mismatch(path, *texts)]


@dataclass
class Equals(Pattern):
    value: Any

    def _wanted(self, scope: Scope) -> Any:
        return scope.resolve(self.value) if isinstance(self.value, Variable) else self.value

    def describe(self, scope: Scope) -> str:
        return show(self._wanted(scope))

    def mismatches(self, value: Any, scope: Scope, path: Path = ()) -> list[Mismatch]:
        return self._unless(_same(self._wanted(scope), value), value, scope, path)


def _same(wanted: Any, value: Any) -> bool:
    """Equal, but for extensions that a later release may have added."""
    if isinstance(wanted, dict) and isinstance(value, dict):
        extra = value.keys() - wanted.keys() - {"iE-Extensions", "..."}
        return not extra and all(_same(wanted[key], value.get(key, MISSING)) for key in wanted)
    return bool(wanted == value)


@dataclass
class Present(Pattern):
    save_as: str = ""

    def describe(self, scope: Scope) -> str:
        return "present"

    def mismatches(self, value: Any, scope: Scope, path: Path = ()) -> list[Mismatch]:
        if self.save_as and value is not MISSING:
            scope.saved[self.save_as] = value
        return self._unless(value is not MISSING, value, scope, path)


@dataclass
class CauseGroup(Pattern):
    group: str

    def describe(self, scope: Scope) -> str:
        return f"{self.group}/*"

    def mismatches(self, value: Any, scope: Scope, path: Path = ()) -> list[Mismatch]:
        return self._unless(str(value).startswith(f"{self.group}/"), value, scope, path)


@dataclass
class Range(Pattern):
    low: int
    high: int

    def describe(self, scope: Scope) -> str:
        return f"{self.low}..{self.high}"

    def mismatches(self, value: Any, scope: Scope, path: Path = ()) -> list[Mismatch]:
        holds = isinstance(value, int) and self.low <= value <= self.high
        return self._unless(holds, value, scope, path)


@dataclass
class OneOf(Pattern):
    options: list[Pattern]

    def describe(self, scope: Scope) -> str:
        return " or ".join(option.describe(scope) for option in self.options)

    def mismatches(self, value: Any, scope: Scope, path: Path = ()) -> list[Mismatch]:
        for option in self.options:
            if option.fits(value, scope):
                return option.mismatches(value, scope, path)
        return self._unless(False, value, scope, path)


@dataclass
class AllOf(Pattern):
    parts: list[Pattern]

    def describe(self, scope: Scope) -> str:
        return " and ".join(part.describe(scope) for part in self.parts)

    def mismatches(self, value: Any, scope: Scope, path: Path = ()) -> list[Mismatch]:
        return [found for part in self.parts for found in part.mismatches(value, scope, path)]


@dataclass
class Not(Pattern):
    pattern: Pattern

    def describe(self, scope: Scope) -> str:
        return f"not {self.pattern.describe(scope)}"

    def mismatches(self, value: Any, scope: Scope, path: Path = ()) -> list[Mismatch]:
        return self._unless(not self.pattern.fits(value, scope), value, scope, path)


@dataclass
class Members(Pattern):
    """Named fields or IEs. Those that it does not name do not matter."""

    members: dict[str, Pattern] = field(default_factory=dict)

    def describe(self, scope: Scope) -> str:
        parts = (
            f"{name}: {_as_written(name, each.describe(scope))}"
            for name, each in self.members.items()
        )
        return "{" + ", ".join(parts) + "}"

    def mismatches(self, value: Any, scope: Scope, path: Path = ()) -> list[Mismatch]:
        if not isinstance(value, dict):
            return self._unless(False, value, scope, path)
        return [
            found
            for name, pattern in self.members.items()
            for found in pattern.mismatches(value.get(name, MISSING), scope, (*path, name))
        ]


@dataclass
class Opened(Pattern):
    """Looks inside a container that the codec leaves as hex."""

    container: Embedded
    content: Pattern

    def describe(self, scope: Scope) -> str:
        return self.content.describe(scope)

    def mismatches(self, value: Any, scope: Scope, path: Path = ()) -> list[Mismatch]:
        try:
            content = plain(self.container.expand(value)) if isinstance(value, str) else value
        except CodecError as error:
            return [Mismatch(path, self.describe(scope), f"it does not decode: {error}")]
        return self.content.mismatches(content, scope, path)


@dataclass
class Items(Pattern):
    """Each pattern takes an item of its own, in any order."""

    patterns: list[Pattern]
    exactly: bool  # and no item is left over

    def describe(self, scope: Scope) -> str:
        listed = ", ".join(pattern.describe(scope) for pattern in self.patterns)
        return f"[{listed}]" if self.exactly else f"[{listed}, ...]"

    def mismatches(self, value: Any, scope: Scope, path: Path = ()) -> list[Mismatch]:
        if not isinstance(value, list):
            return self._unless(value is MISSING and not self.patterns, value, scope, path)
        owner = self._assign(value, scope)
        spare = [index for index in range(len(value)) if index not in owner]
        unmet = [p for number, p in enumerate(self.patterns) if number not in owner.values()]
        if len(unmet) == 1 == len(spare):  # plainly meant for each other: say where they differ
            return unmet[0].mismatches(value[spare[0]], scope.trial(), (*path, spare[0]))
        if unmet or (spare and self.exactly):
            return [Mismatch(path, self.describe(scope), show(self._relevant(value)))]
        for index, number in owner.items():
            self.patterns[number].mismatches(value[index], scope)  # for what it saves
        return []

    def _assign(self, items: list[Any], scope: Scope) -> dict[int, int]:
        """Item to pattern, as many as can be. First come, first served would fail good lists."""
        fitting = [
            [i for i, item in enumerate(items) if p.fits(item, scope)] for p in self.patterns
        ]
        owner: dict[int, int] = {}

        def place(number: int, tried: set[int]) -> bool:
            for index in sorted(fitting[number], key=owner.__contains__):
                if index not in tried:
                    tried.add(index)
                    if index not in owner or place(owner[index], tried):
                        owner[index] = number
                        return True
            return False

        for number in range(len(self.patterns)):
            place(number, set())
        return owner

    def _relevant(self, items: list[Any]) -> list[Any]:
        """The items with just the fields that the patterns name."""
        names = {name for p in self.patterns if isinstance(p, Members) for name in p.members}
        return [
            {name: item[name] for name in item if name in names} or item
            if isinstance(item, dict)
            else item
            for item in items
        ]


@dataclass
class InOrder(Pattern):
    patterns: list[Pattern]

    def describe(self, scope: Scope) -> str:
        return f"[{', '.join(pattern.describe(scope) for pattern in self.patterns)}] in this order"

    def mismatches(self, value: Any, scope: Scope, path: Path = ()) -> list[Mismatch]:
        if not isinstance(value, list) or len(value) != len(self.patterns):
            return self._unless(False, value, scope, path)
        pairs = enumerate(zip(self.patterns, value, strict=True))
        return [found for i, (p, item) in pairs for found in p.mismatches(item, scope, (*path, i))]


@dataclass
class Each(Pattern):
    """There are items, and all of them fit; or with `first`, the first one does."""

    pattern: Pattern
    first: bool = False

    def describe(self, scope: Scope) -> str:
        return f"{'first' if self.first else 'each'} item {self.pattern.describe(scope)}"

    def mismatches(self, value: Any, scope: Scope, path: Path = ()) -> list[Mismatch]:
        if not isinstance(value, list) or not value:
            return self._unless(False, value, scope, path)
        items = enumerate(value[:1] if self.first else value)
        return [m for i, item in items for m in self.pattern.mismatches(item, scope, (*path, i))]
