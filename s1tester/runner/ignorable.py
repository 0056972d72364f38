"""The optional IEs of a stimulus that an eNB without support for them may skip (clause 10.3.2)."""

from collections.abc import Iterator
from typing import Any

from s1tester.cases.model import Send
from s1tester.codec import Field, Pdu


def ignorable_ies(step: Send, pdu: Pdu) -> list[Field]:
    """Those that the case itself put in and did not damage, at any depth."""
    if not step.needs_support:
        return []
    named = set(_names(step.ies)) - (step.damage.touched if step.damage else set())
    return [
        item
        for item in _fields(pdu.fields)
        if item.spec and item.spec.presence == "optional"
        if item.name in named and item.criticality == "ignore"
    ]


def _names(given: Any) -> Iterator[str]:
    if isinstance(given, dict):
        yield from given
    for each in _parts(given):
        yield from _names(each)


def _fields(value: Any) -> Iterator[Field]:
    if isinstance(value, Field):
        yield value
        value = value.value
    for each in _parts(value):
        yield from _fields(each)


def _parts(value: Any) -> list[Any]:
    if isinstance(value, dict):
        return list(value.values())
    return value if isinstance(value, list) else []
