"""What the readers of values, patterns and steps share: names, scalars and variables."""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from s1tester.cases.model import DEFAULT_UE
from s1tester.cases.variables import LAB_VARIABLES, UE_VARIABLES, Variable
from s1tester.cases.whereabouts import Whereabouts
from s1tester.codec import CodecError, Protocol
from s1tester.codec.bits import Writer
from s1tester.codec.containers import IeContainer, SingleContainer
from s1tester.codec.scalars import Algorithms, Octets, Scalar, Type
from s1tester.codec.structures import Cause, Choice, Sequence
from s1tester.files.yaml import Problems
from s1tester.text import find_name, fold, suggestion

UNKNOWN_IE = re.compile(r"id[-_ ]?([0-9]{1,5})", re.IGNORECASE)
_REPETITION = re.compile(r"((?:[0-9a-fA-F]{2})+) ?\* ?([0-9]{1,9})")
MAX_REPEATED_OCTETS = 100_000


def is_word(node: Any, word: str) -> bool:
    return isinstance(node, str) and fold(node) == word


def is_variable(node: Any) -> bool:
    return isinstance(node, str) and node.startswith("$")


def unwrapped(kind: Type) -> Type:
    """A list item is written without the name of the one IE that it can be."""
    return kind.only.type if isinstance(kind, SingleContainer) and kind.only else kind


def _repeated(kind: Scalar, text: str) -> str:
    """`00*8000` is that many times those octets."""
    found = _REPETITION.fullmatch(text) if isinstance(kind, Octets) else None
    if found and len(found[1]) * int(found[2]) > 2 * MAX_REPEATED_OCTETS:
        raise CodecError(f"a repetition makes at most {MAX_REPEATED_OCTETS:,} octets")
    return found[1] * int(found[2]) if found else text


@dataclass
class Reading:
    """The state of reading one case."""

    protocols: dict[str, Protocol]
    problems: Problems
    ues: dict[str, None] = field(default_factory=lambda: {DEFAULT_UE: None})  # in order
    ue: str = DEFAULT_UE  # of the step that is being read
    unchecked: bool = False  # likewise
    whereabouts: Whereabouts = field(default_factory=Whereabouts)
    saved: dict[str, Type] = field(default_factory=dict)
    variables: set[str] = field(default_factory=set)
    overlay_ies: set[str] = field(default_factory=set)

    def member(self, kind: Type, typed: str, where: str) -> tuple[str, Type] | None:
        """The field, alternative or IE that a key means."""
        try:
            if isinstance(kind, IeContainer | SingleContainer):
                spec = kind.table.find(typed)
                self.overlay_ies |= {spec.name} if spec.overlay else set()
                return spec.name, spec.type
            assert isinstance(kind, Sequence | Choice)
            if name := find_name(typed, kind.members):
                return name, kind.members[name].type
            raise CodecError(f"unknown field '{typed}'{suggestion(typed, kind.members)}")
        except CodecError as error:
            self.problems.add(typed, str(error), where)
            return None

    def members(self, kind: Type, node: Any, where: str) -> Iterator[tuple[str, Type, Any, str]]:
        """Name, type, node and place of each key that is valid."""
        if not isinstance(node, dict):
            self.problems.add(node, "expected keys with values, as in '{name: value}'", where)
            return
        if isinstance(kind, Choice | SingleContainer) and len(node) > 1:
            self.problems.add(node, "this is a choice: give only one of its alternatives", where)
        seen = set()
        for typed, child in node.items():
            if found := self.member(kind, typed, where):
                name, member = found
                if name in seen:
                    self.problems.add(typed, f"{name} is given twice", where)
                seen.add(name)
                yield name, member, child, f"{where}.{name}"

    def scalar(self, kind: Scalar, node: Any, where: str) -> Any:
        text = node
        if isinstance(kind, Cause) and isinstance(node, dict) and len(node) == 1:
            text = "/".join(map(str, *node.items()))
        listed = isinstance(kind, Algorithms) and isinstance(text, list)
        try:
            if not (listed or isinstance(text, str)):
                raise CodecError("expected a single value, not a list or keys")
            value = kind.parse(text if listed else _repeated(kind, str(text).strip()))
            kind.encode(value, Writer(self.unchecked))
        except CodecError as error:
            self.problems.add(node, str(error), where)
            return kind.blank()
        # Rows of a table share a long value, which would otherwise multiply with them.
        return sys.intern(value) if type(value) is str else value

    def variable(self, node: str, where: str) -> tuple[Variable, Any] | None:
        """The variable, and a sample of its values."""
        typed = node[1:].strip()
        if name := find_name(typed, self.saved):
            return Variable(name), self.saved[name].blank()
        if name := find_name(typed, LAB_VARIABLES):
            self.variables.add(name)
            return Variable(name), LAB_VARIABLES[name]
        owner, _, rest = typed.partition(".")
        ue = self.ue if fold(owner) == DEFAULT_UE else find_name(owner, self.ues)
        if ue and (name := find_name(rest, UE_VARIABLES)):
            return Variable(name, ue), UE_VARIABLES[name]
        of_ues = (f"{ue}.{name}" for ue in {DEFAULT_UE, *self.ues} for name in UE_VARIABLES)
        hint = suggestion(node, (f"${name}" for name in (*self.saved, *LAB_VARIABLES, *of_ues)))
        self.problems.add(node, f"{node} is no parameter and was not saved before{hint}", where)
        return None

    def typed_variable(self, kind: Type, node: str, where: str) -> Variable | None:
        if (found := self.variable(node, where)) is None:
            return None
        variable, sample = found
        try:
            kind.encode(sample, Writer())
        except CodecError as error:
            self.problems.add(node, f"{node} does not fit here: {error}", where)
        return variable
