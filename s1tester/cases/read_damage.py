"""Reads the `damage` of a message to send."""

from typing import Any

from s1tester.cases.damage import Damage
from s1tester.cases.filling import ABSENT
from s1tester.cases.read_values import added_field, read_hex
from s1tester.cases.reading import Reading, is_word
from s1tester.cases.syntax import DamageSyntax
from s1tester.codec.containers import CRITICALITIES, IeContainer
from s1tester.files.yaml import Text, at_line, line_of
from s1tester.text import find_name, suggestion


def read_damage(
    reading: Reading, kind: IeContainer, given: DamageSyntax, ies: dict[str, Any], at: Any
) -> Damage:
    def names(nodes: list[Any], key: str) -> list[str]:
        found = (reading.member(kind, at_line(Text(n), line_of(n)), key) for n in nodes)
        return [member[0] for member in found if member]

    def by_ie(node: Any, key: str) -> dict[str, Any]:
        members = () if node is None else reading.members(kind, node, f"damage.{key}")
        return {name: child for name, _, child, _ in members}

    criticalities = by_ie(given.criticality, "criticality")
    for name, typed in criticalities.items():
        criticalities[name] = find_name(str(typed), CRITICALITIES)
        if not criticalities[name]:
            reading.problems.add(
                typed, f"unknown criticality{suggestion(str(typed), CRITICALITIES)}"
            )
    reverse = len(given.order) == 1 and is_word(given.order[0], "reversed")
    damage = Damage(
        omit=names(given.omit, "damage.omit"),
        repeat=names(given.repeat, "damage.repeat"),
        first=[] if reverse else names(given.order, "damage.order"),
        reverse=reverse,
        criticality=criticalities,
        octets={name: read_hex(reading, n) for name, n in by_ie(given.hex, "hex").items()},
        added_first=[added_field(reading, a) for a in given.add if a.position == "first"],
        added_last=[added_field(reading, a) for a in given.add if a.position == "last"],
        procedure=given.procedure,
        truncate=given.truncate,
        unchecked=given.unchecked,
    )
    for name in damage.touched:
        mandatory = kind.table.by_name[name].presence == "mandatory"
        if ies.get(name, None if mandatory else ABSENT) is ABSENT:
            reading.problems.add(at, f"{name} is not in the message: give it under ies", "damage")
    return damage
