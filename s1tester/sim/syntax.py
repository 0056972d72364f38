"""Reads a received message as clause 10.3 says: what is understood, missing or misplaced."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from s1tester.codec import Field, Fields, Pdu
from s1tester.codec.containers import IeSpec
from s1tester.codec.structures import Embedded
from s1tester.sim.state import Ies, ReceivedIes

NOT_UNDERSTOOD, MISSING = "not-understood", "missing"


def _measures(bit: int) -> Callable[[Ies], bool]:
    return lambda mdt: bool(mdt["measurementsToActivate"] & 0x100 >> bit)


def _asks_for(request: str) -> Callable[[Ies], bool]:
    return lambda son: bool(son["sONInformation"].get("sONInformationRequest") == request)


def _handover_type(*types: str) -> Callable[[Ies], bool]:
    return lambda ies: ies.get("HandoverType") in types


# When a conditional IE belongs, given the IEs or fields beside it.
CONDITIONS: dict[str, Callable[[Ies], bool]] = {
    "NASSecurityParameterstoE-UTRAN": _handover_type("utrantolte", "gerantolte"),
    "NASSecurityParametersfromE-UTRAN": _handover_type("ltetoutran", "ltetogeran"),
    "NAS-DownlinkCount": lambda ies: ies.get("HandoverType") != "intralte",
    "AdditionalCSFallbackIndicator": lambda ies: (
        ies.get("CSFallbackIndicator") == "cs-fallback-high-priority"
    ),
    "x2TNLConfigurationInfo": _asks_for("x2TNL-Configuration-Info"),
    "Synchronisation-Information": _asks_for("activate-Muting"),
    "M3Configuration": _measures(3),
    "M4Configuration": _measures(4),
    "M5Configuration": _measures(5),
    "M6Configuration": _measures(7),
    "M7Configuration": _measures(8),
}
# A draft IE that will do in place of today's.
_STAND_INS = {"NASSecurityParametersfromE-UTRAN": "NAS-DownlinkCount"}


@dataclass(frozen=True)
class IeError:
    id: int
    criticality: str
    kind: str  # NOT_UNDERSTOOD or MISSING
    nested: bool

    @property
    def diagnostics(self) -> Ies:
        return {"iECriticality": self.criticality, "iE-ID": self.id, "typeOfError": self.kind}


class _LaterValue(Exception):
    """A value of a later release, which makes the IE around it not understood."""


class Reading:
    def __init__(self, pdu: Pdu, lacks: Callable[[IeSpec], bool]) -> None:
        """`lacks` tells the IEs of the standard that this eNB does not understand."""
        self._lacks = lacks
        self.errors: list[IeError] = []
        self.undecodable = bool(pdu.problem)
        self.out_of_range = self.later_value = False
        self.misordered = self.repeated = self.wrongly_present = False
        fields = pdu.body.get("protocolIEs")
        self.ies = ReceivedIes({} if fields is None else self._container(fields, None))

    def _container(self, fields: Fields, owner: Ies | None) -> Ies:
        """`owner` is the SEQUENCE that these IEs extend, or None for those of the message."""
        nested = owner is not None
        names = [item.name for item in fields if item.spec]
        ranks = [fields.table.rank[name] for name in dict.fromkeys(names)]
        self.repeated |= len(ranks) < len(names)
        self.misordered |= ranks != sorted(ranks)
        understood: Ies = {}
        for item in fields:
            for value in self._field(item, nested):
                understood.setdefault(item.name, value)
        for spec in fields.table.by_name.values():
            if spec.presence == "mandatory" or spec.name in CONDITIONS:
                self._presence(spec, names, understood if owner is None else owner, nested)
        return understood

    def _presence(self, spec: IeSpec, names: list[str], beside: Ies, nested: bool) -> None:
        due = spec.presence == "mandatory"
        if condition := CONDITIONS.get(spec.name):
            holds = condition(beside)
            self.wrongly_present |= spec.name in names and not holds
            due = holds and spec.presence == "conditional"
        if (
            due
            and spec.id is not None
            and spec.name not in names
            and _STAND_INS.get(spec.name) not in names
        ):
            self.errors.append(IeError(spec.id, spec.criticality, MISSING, nested))

    def _field(self, item: Field, nested: bool) -> list[Any]:
        """The IE's value in a list, which is empty if it is not understood."""
        spec = item.spec if item.spec and not self._lacks(item.spec) else None
        if spec and item.readable:
            # A container that does not decode is for its procedure to refuse.
            self.out_of_range |= bool(item.problem) and not isinstance(spec.type, Embedded)
            try:
                return [self._value(item.value)]
            except _LaterValue:
                self.later_value = True
        elif spec:
            self.undecodable = True
        self.errors.append(IeError(item.id, item.criticality, NOT_UNDERSTOOD, nested))
        return []

    def _value(self, value: Any) -> Any:
        if isinstance(value, dict):
            read = {self._value(name): self._member(each, value) for name, each in value.items()}
            if read.get("iE-Extensions") == {}:
                del read["iE-Extensions"]  # none was understood, and the value may be sent on
            return read
        if isinstance(value, list):
            return [each for item in value for each in self._item(item)]
        if isinstance(value, Field):
            return next(iter(self._field(value, nested=True)), None)
        if (
            isinstance(value, str)
            and "extension-" in value
            and value.rpartition("/")[2].startswith("extension-")
        ):
            raise _LaterValue
        return value

    def _member(self, value: Any, owner: Ies) -> Any:
        return self._container(value, owner) if isinstance(value, Fields) else self._value(value)

    def _item(self, item: Any) -> list[Any]:
        return self._field(item, nested=True) if isinstance(item, Field) else [self._value(item)]
