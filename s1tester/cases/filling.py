"""Completes what a case gives with defaults, by the schema.

For each place the first of these counts: what the case gives, the default of this message, the
default for fields of this name, the least valid value. Optional parts come only from the first two.
A default may be a function of the fields that stand before it, or `Late`, of the whole message.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from s1tester.cases.patterns import MISSING
from s1tester.cases.variables import Resolve, Variable
from s1tester.codec import CodecError, Field, Fields
from s1tester.codec.containers import IeContainer, SingleContainer
from s1tester.codec.rrc.reading import without_unread
from s1tester.codec.scalars import Scalar, Type
from s1tester.codec.structures import ADDITIONS, Choice, Embedded, Sequence, SequenceOf
from s1tester.text import fold

ABSENT = object()


class Whole(dict[str, Any]):
    """A default container that lacks nothing. Where a case leaves it alone, it is packed once."""

    packed = ""


class ByBearer(list[dict[str, Any]]):
    """Defaults for a list of E-RABs. An item gets that of its id, or else that of its place."""

    def for_item(self, item: Any, position: int) -> Any:
        if isinstance(item, dict) and item.get("e-RAB-ID", MISSING) is not MISSING:
            return next((each for each in self if each["e-RAB-ID"] == item["e-RAB-ID"]), MISSING)
        return self[position] if position < len(self) else MISSING


@dataclass(frozen=True)
class Late:
    """A default for a field of a SEQUENCE that is worked out from all the other IEs."""

    of_message: Callable[[Fields], Any]


@dataclass
class Filler:
    by_name: Mapping[str, Any]  # by folded name
    resolve: Resolve
    _late: list[tuple[dict[str, Any], str, Type, Any, Late]] = field(default_factory=list)

    def message(self, kind: IeContainer, given: dict[str, Any], default: Any) -> Fields:
        fields = self._container(kind, given, default)
        while self._late:
            values, name, member, stated, late = self._late.pop()
            values[name] = self.fill(member, stated, late.of_message(fields))
        return fields

    def fill(self, kind: Type, given: Any, default: Any) -> Any:
        if isinstance(given, Variable):
            return self.resolve(given)
        if isinstance(kind, SingleContainer) and kind.only:
            kind = kind.only.type
        chosen = default if given is MISSING else given
        if isinstance(kind, Embedded) and isinstance(chosen, Whole):
            chosen.packed = chosen.packed or kind.pack(chosen).hex()
            return chosen.packed
        if isinstance(kind, Embedded) and isinstance(chosen, dict):
            if isinstance(default, str):  # the case changes a part of what came as octets
                with suppress(CodecError):
                    default = without_unread(kind.expand(default))
            kind = kind.content
        if isinstance(kind, Scalar):
            return kind.blank() if chosen is MISSING else chosen
        if isinstance(kind, SequenceOf):
            return self._list(kind, given, default)
        given = {} if given is MISSING else given
        default = default if isinstance(default, dict) else {}
        if isinstance(kind, IeContainer):
            return self._container(kind, given, default)
        if isinstance(kind, Sequence):
            layout = [(m.name, m.type, m.optional) for m in kind.members.values()]
            values = self._members(layout, given, default)
            if ADDITIONS in default:
                values[ADDITIONS] = default[ADDITIONS]
            return values
        return self._choice(kind, given, default)

    def _list(self, kind: SequenceOf, given: Any, default: Any) -> list[Any]:
        defaults = default if isinstance(default, list) else [MISSING] * max(kind.size.minimum, 1)
        if given is MISSING:
            return [self.fill(kind.item, MISSING, each) for each in defaults]
        if isinstance(default, ByBearer):
            return [self.fill(kind.item, e, default.for_item(e, n)) for n, e in enumerate(given)]
        return [self.fill(kind.item, item, defaults[0] if defaults else MISSING) for item in given]

    def _choice(self, kind: Type, given: dict[str, Any], default: dict[str, Any]) -> Any:
        if isinstance(kind, Choice):
            types = {name: member.type for name, member in kind.members.items()}
        else:
            assert isinstance(kind, SingleContainer)
            types = {name: spec.type for name, spec in kind.table.by_name.items()}
        name = next(iter(given or default or types))
        if name not in types:  # an alternative of a later release, as hex
            return dict(given or default)
        return self._members([(name, types[name], False)], given, default)

    def _container(self, kind: IeContainer, given: dict[str, Any], default: Any) -> Fields:
        specs = kind.table.by_name.values()
        wanted = [
            s for s in specs if s.presence == "mandatory" or s.name in given or s.name in default
        ]
        layout = [(spec.name, spec.type, spec.presence != "mandatory") for spec in wanted]
        fields = kind.table.fields(self._members(layout, given, default))
        fields += [value for value in given.values() if isinstance(value, Field)]
        return fields

    def _members(
        self, layout: list[tuple[str, Type, bool]], given: dict[str, Any], defaults: dict[str, Any]
    ) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for name, kind, optional in layout:
            stated, default = given.get(name, MISSING), defaults.get(name, MISSING)
            if stated is ABSENT or (optional and name not in given and name not in defaults):
                continue
            if default is MISSING:
                default = self.by_name.get(fold(name), MISSING)
            if isinstance(default, Late):
                values[name] = None  # keeps its place
                self._late.append((values, name, kind, stated, default))
                continue
            if callable(default):
                # Not called in vain: a NAS message or a key would use up a count.
                default = (
                    default(values) if stated is MISSING or isinstance(stated, dict) else MISSING
                )
            if default is not ABSENT or name in given:
                values[name] = self.fill(kind, stated, MISSING if default is ABSENT else default)
        return values
