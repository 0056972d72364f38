"""Turns a module, as asn1tools parsed it, into types: each one when it is first needed."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

from s1tester.codec import scalars
from s1tester.codec.bits import CodecError
from s1tester.codec.containers import IeContainer, IeSpec, IeTable, SingleContainer
from s1tester.codec.extension_groups import GroupedSequence
from s1tester.codec.scalars import Bounds, Type
from s1tester.codec.structures import Cause, Choice, Embedded, Member, Sequence, SequenceOf

Descriptor = dict[str, Any]

# The generator gives these names to the parameterised containers of the 3GPP modules.
IE_CONTAINER = "ProtocolIE-Container"
EXTENSION_CONTAINER = "ProtocolExtensionContainer"
SINGLE_CONTAINER = "ProtocolIE-SingleContainer"

_NOTATIONS: dict[str, Callable[[Bounds], Type]] = {
    "PLMNidentity": scalars.Plmn,
    "PLMN-Identity": scalars.Plmn,
    "TransportLayerAddress": scalars.Address,
    "TraceCollectionEntityIPAddress": scalars.Address,
    "EncryptionAlgorithms": partial(scalars.Algorithms, family="EEA"),
    "IntegrityProtectionAlgorithms": partial(scalars.Algorithms, family="EIA"),
    "NRencryptionAlgorithms": partial(scalars.Algorithms, family="NEA"),
    "NRintegrityProtectionAlgorithms": partial(scalars.Algorithms, family="NIA"),
    **dict.fromkeys(
        ["TAC", "FiveGSTAC", "LAC", "RAC", "CI", "MME-Group-ID", "MME-Code"], scalars.OctetNumber
    ),
}
_LONGEST_BIT_NUMBER = 48

_PREPARATION = (
    "rrc:HandoverPreparationInformation.criticalExtensions.c1.handoverPreparationInformation-r8"
)
_COMMAND = "rrc:HandoverCommand.criticalExtensions.c1.handoverCommand-r8.handoverCommandMessage"
# Where an OCTET STRING holds another encoding: module, type, and the wrapping to skip.
_EMBEDDED = {
    "Source-ToTarget-TransparentContainer": ":SourceeNB-ToTargeteNB-TransparentContainer",
    "Target-ToSource-TransparentContainer": ":TargeteNB-ToSourceeNB-TransparentContainer",
    "SourceeNB-ToTargeteNB-TransparentContainer.rRC-Container": _PREPARATION,
    "TargeteNB-ToSourceeNB-TransparentContainer.rRC-Container": _COMMAND,
    "RRC-Context": _PREPARATION,
    "TargeteNBtoSource-eNBTransparentContainer": _COMMAND,
    "UERadioCapability": "rrc:UERadioAccessCapabilityInformation.criticalExtensions.c1"
    ".ueRadioAccessCapabilityInformation-r8.ue-RadioAccessCapabilityInfo",
    "UERadioAccessCapabilityInformation-r8-IEs.ue-RadioAccessCapabilityInfo": "rrc:UECapability"
    "Information.criticalExtensions.c1.ueCapabilityInformation-r8",
    "UE-CapabilityRAT-Container.ueCapabilityRAT-Container": "rrc:UE-EUTRA-Capability",
    "UE-EUTRA-Capability-v940-IEs.lateNonCriticalExtension": "rrc:UE-EUTRA-Capability-v9a0-IEs",
    "AS-Config.sourceSystemInformationBlockType1Ext": "rrc:SystemInformationBlockType1-v890-IEs",
    "SystemInformationBlockType1-v890-IEs.lateNonCriticalExtension": "rrc:SystemInformation"
    "BlockType1-v8h0-IEs",
    "HandoverCommand-r8-IEs.handoverCommandMessage": "rrc:DL-DCCH-Message.message.c1"
    ".rrcConnectionReconfiguration.criticalExtensions.c1.rrcConnectionReconfiguration-r8",
}


class Module:
    def __init__(
        self,
        descriptors: dict[str, Descriptor],
        rows: dict[str, list[list[Any]]],
        rrc: Callable[[], "Module"] | None,
    ) -> None:
        """`rows` holds the tables of IEs by their place. The RRC module itself has no `rrc`."""
        self.descriptors = descriptors
        self.rows = rows
        self._rrc = rrc or (lambda: self)
        self._aligned = rrc is not None
        self._compiled: dict[str, Type] = {}

    def type(self, name: str) -> Type:
        if name not in self._compiled:
            if name not in self.descriptors:
                raise CodecError(f"there is no type {name}")
            self._compiled[name] = self._compile(self.descriptors[name], name)
        return self._compiled[name]

    def _compile(self, descriptor: Descriptor, place: str) -> Type:
        kind = descriptor["type"]
        if place in _EMBEDDED:
            return self._embedded(_EMBEDDED[place])
        if kind in (IE_CONTAINER, EXTENSION_CONTAINER):
            owner = place if place in self.rows else place.rpartition(".")[0]
            return IeContainer(self._table(owner), least=int(kind == EXTENSION_CONTAINER))
        if kind == SINGLE_CONTAINER:
            return SingleContainer(self._table(place))
        if kind == "SEQUENCE OF":
            item = self._compile(descriptor["element"], place)
            return SequenceOf(item, _bounds(descriptor.get("size")))
        if kind in ("SEQUENCE", "CHOICE"):
            return self._structure(descriptor, place)
        return self._scalar(descriptor, place) or self.type(kind)

    def _structure(self, descriptor: Descriptor, place: str) -> Type:
        def members(descriptors: list[Descriptor]) -> list[Member]:
            if not all(isinstance(each, dict) for each in descriptors):
                raise CodecError(f"{place}: extension groups are not supported")
            return [
                Member(
                    each["name"],
                    self._compile(each, f"{place}.{each['name']}"),
                    each.get("optional", "default" in each),
                )
                for each in descriptors
            ]

        root, additions = _split(descriptor["members"])
        if descriptor["type"] == "CHOICE":
            choice = Choice(members(root), None if additions is None else members(additions))
            return Cause(choice) if place == "Cause" else choice
        if additions and not self._aligned:
            groups = [members(each) if isinstance(each, list) else None for each in additions]
            return GroupedSequence(members(root), groups)
        if additions:
            raise CodecError(f"{place}: a SEQUENCE is extended by IEs, not by fields after '...'")
        return Sequence(members(root), extensible=additions is not None)

    def _scalar(self, descriptor: Descriptor, place: str) -> Type | None:
        if place in _NOTATIONS and descriptor["type"] in self.descriptors:
            return self._scalar(self.descriptors[descriptor["type"]], place)
        kind, size = descriptor["type"], _bounds(descriptor.get("size"))
        if kind in ("OCTET STRING", "BIT STRING") and place in _NOTATIONS:
            return _NOTATIONS[place](size)
        if kind == "BIT STRING":
            fixed = size.minimum == size.maximum and not size.extensible
            short = fixed and 0 < size.minimum <= _LONGEST_BIT_NUMBER
            return scalars.BitNumber(size) if short else scalars.Bits(size)
        if kind == "INTEGER":
            return scalars.Integer(_bounds(descriptor.get("restricted-to")), self._aligned)
        if kind == "ENUMERATED":
            root, additions = _split(descriptor["values"])
            in_order = [name for name, _ in sorted(root, key=lambda value: value[1])]
            return scalars.Enumerated(in_order, additions and [name for name, _ in additions])
        if kind in scalars.Text.ALPHABETS:
            return scalars.Text(size, kind)
        plain: dict[str, Callable[[], Type]] = {
            "OCTET STRING": partial(scalars.Octets, size),
            "NULL": scalars.Null,
            "BOOLEAN": scalars.Boolean,
            "OBJECT IDENTIFIER": scalars.ObjectIdentifier,
        }
        return plain[kind]() if kind in plain else None

    def _embedded(self, reference: str) -> Embedded:
        return _embedded(self._rrc if reference.startswith("rrc:") else lambda: self, reference)

    def _table(self, place: str) -> IeTable:
        return IeTable([IeSpec(self.type, *row) for row in self.rows.get(place, [])])


@lru_cache(maxsize=64)  # S1 and X2 share each RRC container, and so what has been decoded of it
def _embedded(module: Callable[[], Module], reference: str) -> Embedded:
    name, *wrapping = reference.partition(":")[2].split(".")
    return Embedded(
        lambda: module().type(name),
        tuple(wrapping),
        aligned=not reference.startswith("rrc:"),
        is_written_by_a_node=reference in (_PREPARATION, _COMMAND),
    )


def _split(items: list[Any]) -> tuple[list[Any], list[Any] | None]:
    """What stands before and after the extension marker."""
    if None not in items:
        return items, None
    marker = items.index(None)
    return items[:marker], items[marker + 1 :]


def _bounds(constraint: list[Any] | None) -> Bounds:
    """PER encodes a union of ranges as the one range that covers them."""
    if not constraint:
        return Bounds()
    root, additions = _split(constraint)
    parts = [part if isinstance(part, list | tuple) else (part, part) for part in root]
    if not parts or not all(type(end) is int for part in parts for end in part):
        raise CodecError("bounds must be written as numbers")
    if any(low > high for low, high in parts):
        raise CodecError("a range must run from low to high")
    (minimum, maximum), *others = sorted(map(tuple, parts))
    gaps = []
    for low, high in others:
        if low > maximum + 1:
            gaps.append(range(maximum + 1, low))
        maximum = max(maximum, high)
    return Bounds(minimum, maximum, additions is not None, tuple(gaps))
