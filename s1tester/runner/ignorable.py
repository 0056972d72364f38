"""What a case puts into a stimulus: optional IEs, which an eNB may skip (10.3.2), and faults."""

from collections.abc import Iterator
from typing import Any

from s1tester.cases.controls import without_unknown
from s1tester.cases.model import Send
from s1tester.checks.lookup import dig_typed
from s1tester.codec import Field, Pdu
from s1tester.monitor.syntax_errors import all_ies

# An eNB may have a feature that these are used with, and yet skip them.
_OF_NO_FEATURE = {
    "HandoverRestrictionList",
    "RegisteredLAI",
    "RequestTypeAdditionalInfo",
    "SONConfigurationTransferMCT",
    "UERadioCapability",
    "WarningAreaList",
}


def ignorable_ies(step: Send, pdu: Pdu, has_features: bool) -> list[Field]:
    """Those that the case itself put in and did not damage, at any depth.

    If the case requires features, the vendor has declared support for the IEs of those.
    """
    if not step.needs_support:
        return []
    named = set(_names(step.ies)) - (step.damage.touched if step.damage else set())
    named &= _OF_NO_FEATURE if has_features else named
    return [
        item
        for item in all_ies(pdu.fields)
        if item.spec and item.spec.presence == "optional"
        if item.name in named and item.criticality == "ignore"
    ]


def options_of(step: Send, pdu: Pdu) -> set[str]:
    """The optional IEs that the case itself put in, whatever their criticality."""
    named = set(_names(step.ies))
    optional = (f for f in all_ies(pdu.fields) if f.spec and f.spec.presence == "optional")
    return {item.name for item in optional if item.name in named} if named else set()


def faults_of(step: Send, pdu: Pdu) -> set[str]:
    """What is wrong with its IEs on purpose. The message's remark tells of its `damage`."""
    known = without_unknown(step.ies)
    if known == step.ies:
        return set(step.breaks)
    # An IE with a value that no release defines is not comprehended either (10.3.1).
    unknown = [item for item in all_ies(pdu.fields) if not item.spec] or [
        item for item in pdu.fields if known.get(item.name) != step.ies.get(item.name)
    ]
    return {*step.breaks, *(f"unknown-ie-{item.criticality}" for item in unknown)}


def _names(given: Any) -> Iterator[str]:
    if isinstance(given, dict):
        yield from given
    for each in given.values() if isinstance(given, dict) else dig_typed(list, given):
        yield from _names(each)
