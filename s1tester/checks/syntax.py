"""Checks of one PDU against the schema."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

from s1tester.checks.breach import Breach, Path, Severity
from s1tester.checks.utran import check_utran_container
from s1tester.codec import UNKNOWN_MESSAGE, CodecError, Field, Fields, FlawlessPdu, Pdu, Protocol
from s1tester.codec.containers import SingleContainer
from s1tester.codec.roles import senders
from s1tester.codec.scalars import Address, Type
from s1tester.codec.structures import Choice, Embedded, Sequence, SequenceOf
from s1tester.results.model import Party


def _srvcc_to_geran(pdu: Pdu) -> bool:
    return pdu.get("HandoverType") == "ltetogeran" and "SRVCCHOIndication" in pdu.ies


# S1AP message: {conditional IE: its condition}.
_CONDITIONS: dict[str, dict[str, Callable[[Pdu], bool]]] = {
    "HandoverRequired": {"MSClassmark2": _srvcc_to_geran, "MSClassmark3": _srvcc_to_geran},
    "HandoverCommand": {
        "NASSecurityParametersfromE-UTRAN": lambda pdu: (
            pdu.get("HandoverType") in ("ltetoutran", "ltetogeran")
        )
    },
    "HandoverRequest": {
        "NASSecurityParameterstoE-UTRAN": lambda pdu: (
            pdu.get("HandoverType") in ("utrantolte", "gerantolte")
        )
    },
}
# The messages of which more is checked here than the schema says.
_BEYOND_THE_SCHEMA = {*_CONDITIONS, "ErrorIndication"}


def undecodable(error: CodecError) -> Breach:
    return Breach("decoding", "A message does not decode", "valid aligned PER", str(error))


def check_syntax(protocol: Protocol, pdu: Pdu, sender: Party = "enb") -> list[Breach]:
    flawless = isinstance(pdu, FlawlessPdu)
    if flawless and pdu.name not in _BEYOND_THE_SCHEMA and sender in senders(protocol, pdu.name):
        return []
    if pdu.name == UNKNOWN_MESSAGE:
        return list(
            _unknown(f"procedure {pdu.code} ({pdu.kind})", pdu.criticality, "procedure", ())
        )
    breaches = list(_envelope(protocol, pdu, sender))
    if not flawless and isinstance(fields := pdu.body.get("protocolIEs"), Fields):
        breaches += _Walk(pdu.name).container(fields, ())
    if protocol.name == "s1ap":
        breaches += _conditional(pdu)
        breaches += check_utran_container(protocol, pdu)
    return breaches


def _envelope(protocol: Protocol, pdu: Pdu, sender: Party) -> Iterator[Breach]:
    assigned = protocol.procedure_of[pdu.name].criticality
    if pdu.problem:
        yield Breach("decoding", f"{pdu.name}: {pdu.problem}", "valid aligned PER", pdu.problem)
    if pdu.criticality != assigned:
        summary = f"{pdu.name} has the wrong procedure criticality"
        yield Breach("criticality", summary, assigned, pdu.criticality)
    if sender not in senders(protocol, pdu.name):
        role = "an eNB" if sender == "enb" else "an MME"
        yield Breach(
            "procedure", f"{pdu.name} is not for {role} to send", "no such message", pdu.name
        )
    if pdu.name == "ErrorIndication" and not {"Cause", "CriticalityDiagnostics"} & pdu.ies.keys():
        summary = "ErrorIndication has neither a cause nor diagnostics"
        yield Breach(
            "error-content", summary, "Cause\nCriticalityDiagnostics", "neither", ("Cause",)
        )


def _conditional(pdu: Pdu) -> Iterator[Breach]:
    if pdu.name not in _CONDITIONS or pdu.get("HandoverType") is None:
        return
    for name, condition in _CONDITIONS[pdu.name].items():
        due, present = condition(pdu), name in pdu.ies
        if due and not present:
            summary = f"{pdu.name} lacks {name}, whose condition holds"
            yield Breach("presence", summary, "present", "absent", (name,))
        elif present and not due:
            summary = f"{pdu.name} has {name}, whose condition does not hold"
            yield Breach("presence", summary, "absent", "present", (name,))


def _unknown(what: str, criticality: str, check: str, path: Path) -> Iterator[Breach]:
    """It may be of a later release. It does harm only if it cannot be ignored."""
    if criticality != "ignore":
        summary = f"Unknown {what} with criticality {criticality}"
        severity: Severity = "fail" if criticality == "reject" else "warn"
        yield Breach(check, summary, "criticality ignore", criticality, path, severity)


class _Walk:
    """Goes through the wire form. Paths are those of the plain form, which reports show."""

    def __init__(self, message: str) -> None:
        self.message = message

    def container(self, fields: Fields, path: Path) -> Iterator[Breach]:
        known = [item.spec.name for item in fields if item.spec]
        names, table = {*known}, fields.table
        if known != sorted(names, key=table.rank.__getitem__) or not names.issuperset(
            table.mandatory
        ):
            yield from self._misplaced(fields, Counter(known), path)
        keys = known if len(names) == len(fields) else fields.keys()
        for key, item in zip(keys, fields, strict=True):
            yield from self._field(item, (*path, key))

    def _misplaced(self, fields: Fields, counts: Counter[str], path: Path) -> Iterator[Breach]:
        for spec in fields.table.by_name.values():
            at = (*path, spec.name)
            if spec.presence == "mandatory" and not counts[spec.name]:
                summary = f"{self.message} lacks the mandatory {spec.name}"
                yield Breach("presence", summary, "present", "absent", at)
            elif counts[spec.name] > 1:
                summary = f"{self.message} repeats {spec.name}"
                yield Breach("order", summary, "once", f"{counts[spec.name]} times", at)
        ordered = sorted(counts, key=fields.table.rank.__getitem__)
        if list(counts) != ordered:
            summary = f"{self.message} has its IEs in the wrong order"
            yield Breach("order", summary, ", ".join(ordered), ", ".join(counts), path)

    def _field(self, item: Field, path: Path) -> Iterator[Breach]:
        if item.spec is None:
            what = f"IE {item.id} in {self.message}"
            yield from _unknown(what, item.criticality, "unknown-ie", path)
            return
        where = f"{self.message}: {item.name}"
        if item.criticality != item.spec.criticality:
            summary = f"{where} has the wrong criticality"
            yield Breach("criticality", summary, item.spec.criticality, item.criticality, path)
        if item.problem:
            check = "container" if isinstance(item.spec.type, Embedded) else "decoding"
            yield Breach(check, f"{where} is not validly encoded", "valid PER", item.problem, path)
        if item.readable and not isinstance(item.value, int):
            yield from self._value(item.spec.type, item.value, path)

    def _value(self, kind: Type, value: Any, path: Path) -> Iterator[Breach]:
        if isinstance(value, Fields):
            yield from self.container(value, path)
        elif isinstance(value, Field):
            yield from self._field(value, path if value.alone else (*path, value.name))
        elif isinstance(kind, SingleContainer) and kind.only:  # in a message not yet encoded
            yield from self._value(kind.only.type, value, path)
        elif isinstance(kind, (Sequence, Choice)):
            for name, part in value.items():
                if name in kind.members and not isinstance(part, int):
                    yield from self._value(kind.members[name].type, part, (*path, name))
        elif isinstance(kind, SequenceOf):
            for index, item in enumerate(value):
                yield from self._value(kind.item, item, (*path, index))
        elif isinstance(kind, Embedded):
            yield from self._embedded(kind, value, path)
        elif isinstance(kind, Address) and "/" in value:
            summary = f"{self.message}: {path[-1]} is no IPv4 or IPv6 address"
            bits = value.rpartition("/")[2]
            yield Breach("address", summary, "32, 128 or 160 bits", f"{bits} bits", path)

    def _embedded(self, kind: Embedded, value: Any, path: Path) -> Iterator[Breach]:
        if isinstance(value, dict):
            yield from self._value(kind.content, value, path)
        elif kind.is_written_by_a_node and (problem := kind.problem_in(value)):
            summary = f"{self.message}: the RRC container does not decode"
            yield Breach("container", summary, "RRC of TS 36.331 clause 10", problem, path)
