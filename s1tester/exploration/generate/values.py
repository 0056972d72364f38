"""Values for any IE, from its ASN.1 type. A table says where a value must mean something."""

from collections.abc import Callable, Collection
from functools import cache
from typing import Any

from s1tester.codec import standard
from s1tester.codec.containers import IeContainer, IeSpec, IeTable, SingleContainer
from s1tester.codec.scalars import (
    Address,
    Algorithms,
    BitNumber,
    Enumerated,
    Integer,
    OctetNumber,
    Octets,
    Plmn,
    Scalar,
    Type,
)
from s1tester.codec.structures import Cause, Choice, Sequence, SequenceOf
from s1tester.exploration.exchange import Tree
from s1tester.exploration.generate.drawing import Draw
from s1tester.text import fold

DEFAULT = "default"
OTHER_PLMNS = ("$enb.foreign-plmn", "999-98", "999-001", "998-02")
_LONGEST_LIST = 16
_INNER_DENSITY = 0.35


def _mdt(draw: Draw) -> Tree:
    """Which of its parts are due depends on a bitmap, and the defaults know how."""
    activation, mode = draw.one_of(
        [
            ("immediate-MDT-only", "immediateMDT"),
            ("immediate-MDT-and-Trace", "immediateMDT"),
            ("logged-MDT-only", "loggedMDT"),
        ]
    )
    return {"mdt-Activation": activation, "mDTMode": mode}


# By folded name. None leaves it out: it holds another standard's encoding or a foreign address,
# or may be there only under a condition.
_MEANINGFUL: dict[str, Callable[[Draw], Any] | None] = {
    fold(name): make
    for names, make in {
        ("e-UTRAN-Trace-ID", "eUTRANTraceID", "Masked-IMEISV", "interfacesToTrace"): (
            lambda _: DEFAULT
        ),
        ("MDTConfiguration",): _mdt,
        ("pQI",): lambda draw: draw.one_of([21, 22, 23, 55, 56, 57, 58, 59, 90, 91]),
        ("rAT-RestrictionInformation",): lambda draw: draw.one_of(["80", "40", "20", "10"]),
        (
            *("TraceCollectionEntityURI", "UEAppLayerMeasConfig", "pc5FlowBitRates"),
            *("IntersystemMeasurementConfiguration", "TimeBasedHandoverInformation"),
            *("ContextatSource", "SourceNodeID", "IMSvoiceEPSfallbackfrom5G", "EmergencyIndicator"),
            *("UEContextReferenceatSourceeNB", "EndIndication"),
        ): None,
    }.items()
    for name in names
}


def ies_of(message: str) -> IeTable:
    on_x2 = message.startswith("X2 ")
    return standard("x2ap" if on_x2 else "s1ap").ie_table(message.removeprefix("X2 "))


def optional_ies(draw: Draw, table: IeTable, density: float, but: Collection[str] = ()) -> Tree:
    """Some of those that an eNB must skip if it does not know them."""
    chosen = draw.some([spec for spec in _skippable(table) if spec.name not in but], density)
    return {spec.name: value_of(draw, spec.type, spec.name) for spec in chosen}


@cache
def _skippable(table: IeTable) -> list[IeSpec]:
    return [
        spec
        for spec in table.by_name.values()
        if (spec.presence, spec.criticality) == ("optional", "ignore") and not spec.overlay
        if _can_be_made(spec.type, spec.name)
    ]


def _can_be_made(kind: Type, name: str) -> bool:
    if fold(name) in _MEANINGFUL:
        return _MEANINGFUL[fold(name)] is not None
    if isinstance(kind, SingleContainer):
        return kind.only is not None
    return not (isinstance(kind, Octets) and kind.size.maximum is None)


def value_of(draw: Draw, kind: Type, name: str = "") -> Any:
    if name == "MDTConfiguration" and isinstance(kind, Sequence) and "mDTMode" not in kind.members:
        return DEFAULT  # on X2 it has immediate MDT only
    if make := _MEANINGFUL.get(fold(name)):
        return make(draw)
    if isinstance(kind, SingleContainer) and kind.only:
        kind = kind.only.type
    if isinstance(kind, Scalar):
        return _scalar(draw, kind)
    if isinstance(kind, SequenceOf):
        most = min(kind.size.maximum or _LONGEST_LIST, _LONGEST_LIST)
        count = min(
            most, draw.weighted({1: 10, 2: 6, 3: 3, most: 1} if most > 3 else {most: 1, 1: 1})
        )
        return [value_of(draw, kind.item) for _ in range(max(count, kind.size.minimum))]
    if isinstance(kind, Choice):
        chosen = draw.one_of([m for m in kind.members.values() if _can_be_made(m.type, m.name)])
        return {chosen.name: value_of(draw, chosen.type, chosen.name)}
    assert isinstance(kind, Sequence)
    return _sequence(draw, kind)


def _sequence(draw: Draw, kind: Sequence) -> Tree:
    values = {}
    for name, member, optional in kind.members.values():
        if isinstance(member, IeContainer):
            if extensions := optional_ies(draw, member.table, _INNER_DENSITY / 2):
                values[name] = extensions
        elif not optional or (_can_be_made(member, name) and draw.chance(_INNER_DENSITY)):
            values[name] = value_of(draw, member, name)
    return values


def _scalar(draw: Draw, kind: Scalar) -> Any:
    if isinstance(kind, Enumerated):
        return draw.one_of(kind.names)
    if isinstance(kind, Cause):
        return f"radioNetwork/{draw.one_of(['unspecified', 'time-critical-handover'])}"
    if isinstance(kind, Integer):
        number = draw.boundary(kind.bounds.minimum, kind.bounds.maximum or kind.bounds.minimum)
        return number if kind.bounds.holds(number) else kind.bounds.minimum
    if isinstance(kind, Plmn):
        return draw.one_of(OTHER_PLMNS) if draw.chance(0.6) else "$cell.plmn"
    if isinstance(kind, Address):  # the eNB may send to it, so it is always the tester's
        return "$mme.address"
    if isinstance(kind, Algorithms):
        return draw.some(kind.names[:3])
    if isinstance(kind, BitNumber | OctetNumber):
        bits = kind.size.minimum * (8 if isinstance(kind, OctetNumber) else 1)
        return draw.boundary(1, 2**bits - 1)
    return draw.octets(kind.size.minimum) if type(kind) is Octets else DEFAULT


def pruned(tree: Tree) -> Tree:
    """Without the members that say nothing."""
    return {name: value for name, value in tree.items() if value not in ({}, None)}
