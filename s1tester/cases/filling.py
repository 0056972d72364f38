"""Completes what a case gives with defaults, by the schema.

For each place the first of these counts: what the case gives, the default of this message, the
default for fields of this name, the least valid value. Optional parts come only from the first two.
A default may be a function of the fields that stand before it.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from s1tester.cases.patterns import MISSING
from s1tester.cases.variables import Resolve, Variable
from s1tester.codec import Field, Fields
from s1tester.codec.containers import IeContainer, SingleContainer
from s1tester.codec.scalars import Scalar, Type
from s1tester.codec.structures import Choice, Embedded, Sequence, SequenceOf
from s1tester.text import fold

ABSENT = object()


class Whole(dict[str, Any]):
    """A default container that lacks nothing. Where a case leaves it alone, it is packed once."""

    packed = ""


@dataclass
class Filler:
    by_name: Mapping[str, Any]  # by folded name
    resolve: Resolve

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
            return self._members(layout, given, default)
        return self._choice(kind, given, default)

    def _list(self, kind: SequenceOf, given: Any, default: Any) -> list[Any]:
        defaults = default if isinstance(default, list) else [MISSING] * max(kind.size.minimum, 1)
        if given is MISSING:
            return [self.fill(kind.item, MISSING, each) for each in defaults]
        return [self.fill(kind.item, item, defaults[0] if defaults else MISSING) for item in given]

    def _choice(self, kind: Type, given: dict[str, Any], default: dict[str, Any]) -> Any:
        if isinstance(kind, Choice):
            types = {name: member.type for name, member in kind.members.items()}
        else:
            assert isinstance(kind, SingleContainer)
            types = {name: spec.type for name, spec in kind.table.by_name.items()}
        name = next(iter(given or default or types))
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
            if callable(default):
                # Not called in vain: a NAS message or a key would use up a count.
                default = (
                    default(values) if stated is MISSING or isinstance(stated, dict) else MISSING
                )
            if default is not ABSENT or name in given:
                values[name] = self.fill(kind, stated, MISSING if default is ABSENT else default)
        return values
