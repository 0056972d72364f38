"""The faults of a message as its receiver must see them (10.3).

The eNB may be of an earlier or a later release than the schema. So only an id that no release will
assign counts as unknown to it, and only a mandatory IE as known.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from s1tester.codec import Field, Pdu, Protocol
from s1tester.codec.structures import Embedded
from s1tester.monitor.site import Site

NOT_UNDERSTOOD, MISSING = "not-understood", "missing"  # as Criticality Diagnostics has them
MISPLACED, GARBLED, DOUBTFUL = "misplaced", "garbled", "doubtful"
FIRST_UNASSIGNED_IE = 1000


class AbstractSyntaxError(NamedTuple):
    kind: str
    ie: int
    criticality: str
    within: tuple[int, ...] = ()  # the IEs around it, which are then not wholly understood either
    hidden: bool = False  # in a transparent container, whose IEs mean nothing to the MME


def syntax_errors_of(protocol: Protocol, pdu: Pdu, site: Site) -> list[AbstractSyntaxError]:
    """Unknown IEs that are marked ignore are none."""
    specs = protocol.ie_table(pdu.name).by_name.values()
    mandatory = [spec for spec in specs if spec.presence == "mandatory"]
    sent = [item.spec for item in pdu.fields if item.spec in mandatory]
    errors = list(_unknown(pdu.fields))
    errors += (
        AbstractSyntaxError(MISSING, spec.id, spec.criticality)
        for spec in mandatory
        if spec not in sent and spec.id is not None
    )
    if sent != [spec for spec in mandatory if spec in sent] or is_wrongly_present(pdu, site):
        errors.append(AbstractSyntaxError(MISPLACED, 0, "reject"))
    errors += (
        AbstractSyntaxError(GARBLED, item.id, item.criticality)
        for item in pdu.fields
        if item.spec in mandatory and _is_garbled(item)
    )
    return errors


def _is_garbled(item: Field) -> bool:
    """A decoder may well pass over octets that follow a value."""
    return bool(item.problem) and "surplus" not in item.problem


def is_wrongly_present(pdu: Pdu, site: Site) -> bool:
    """Whether it has a conditional IE, known to the eNB, whose condition does not hold."""
    if "AdditionalCSFallbackIndicator" in pdu.ies:
        priority = pdu.get("CSFallbackIndicator") == "cs-fallback-high-priority"
        return site.has("cs-fallback-priority") and not priority
    known = site.has("from-utran") or site.has("from-geran")
    for_other_systems = "NAS-DownlinkCount" in pdu.ies  # a draft's, and so declared
    for_other_systems |= known and "NASSecurityParameterstoE-UTRAN" in pdu.ies
    return for_other_systems and pdu.get("HandoverType") == "intralte"


def _unknown(value: Any, around: tuple[Field, ...] = ()) -> Iterator[AbstractSyntaxError]:
    if isinstance(value, Field) and value.spec:
        yield from _unknown(value.value, (*around, value))
    elif isinstance(value, Field) and value.criticality != "ignore":
        # One inside an IE that may be ignored is perhaps never read.
        heeded = all(each.criticality == "reject" for each in around)
        kind = NOT_UNDERSTOOD if heeded and value.id >= FIRST_UNASSIGNED_IE else DOUBTFUL
        hidden = any(each.spec and isinstance(each.spec.type, Embedded) for each in around)
        yield AbstractSyntaxError(
            kind, value.id, value.criticality, tuple(e.id for e in around), hidden
        )
    elif isinstance(value, dict | list):
        for part in value.values() if isinstance(value, dict) else value:
            yield from _unknown(part, around)


def all_ies(value: Any) -> Iterator[Field]:
    """At any depth."""
    if isinstance(value, Field):
        yield value
        yield from all_ies(value.value)
    elif isinstance(value, dict | list):
        for part in value.values() if isinstance(value, dict) else value:
            yield from all_ies(part)
