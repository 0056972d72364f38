"""The release that a case needs for what it sends and demands, by the ASN.1 of each release."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from s1tester.cases import model as m
from s1tester.cases import patterns as p
from s1tester.cases.filling import ABSENT
from s1tester.codec import Protocol
from s1tester.codec.containers import IeContainer, IeSpec, SingleContainer
from s1tester.codec.releases import FROM_THE_START, Origin, origins, place_in, type_names
from s1tester.codec.scalars import Enumerated, Type
from s1tester.codec.structures import Cause, Choice, Embedded, Sequence, SequenceOf


def needed_release(case: m.Case, protocols: dict[str, Protocol]) -> Origin:
    """The newest thing that every way through the case has."""
    if case.keeps:  # a rule knows what it may demand of an eNB of any release
        return FROM_THE_START
    return _of_steps([*case.preamble, *case.steps, *case.control], protocols)


def _newest(found: Iterable[Origin]) -> Origin:
    return max(found, default=FROM_THE_START)


def _of_steps(steps: list[m.Step], protocols: dict[str, Protocol]) -> Origin:
    return _newest(origin for step in steps for origin in _of_step(step, protocols))


def _of_step(step: m.Step, protocols: dict[str, Protocol]) -> Iterator[Origin]:
    """What must not come needs no release, and nor does what is only preferred."""
    if isinstance(step, m.Either):
        # A branch that ends the case with a verdict of its own is no way to pass.
        lawful = [each for each in step.branches if not isinstance(each[-1], m.Conclude)]
        yield min(_of_steps(branch, protocols) for branch in lawful or step.branches)
    elif isinstance(step, m.Act) and "cause" in step.values:
        place = f"RRC-Establishment-Cause.{step.values['cause']}"
        yield origins("s1ap").get(place, FROM_THE_START)
    elif isinstance(step, m.Send | m.Expect | m.Count):
        protocol, name = protocols[step.message.protocol], step.message.name
        if name in protocol.procedure_of:  # raw octets are not dated
            dating = _Dating(protocol)
            yield dating.of_place(name)
            table = protocol.ie_table(name)
            yield dating.of(IeContainer(table, 0), _needed_ies(step, table.by_name), name)


def _needed_ies(step: m.Send | m.Expect | m.Count, specs: Mapping[str, IeSpec]) -> Any:
    """An eNB of any release must skip an optional IE marked ignore (clause 10.3.4.2)."""
    if not isinstance(step, m.Send) or step.needs_support:
        return step.ies
    skippable = {
        name
        for name, spec in specs.items()
        if (spec.presence, spec.criticality) == ("optional", "ignore")
    }
    return {name: value for name, value in step.ies.items() if name not in skippable}


class _Dating:
    def __init__(self, protocol: Protocol) -> None:
        self._origins = origins(protocol.name)
        self._names = type_names(protocol)

    def of_place(self, place: str) -> Origin:
        return self._origins.get(place, FROM_THE_START)

    def of(self, kind: Type, given: Any, place: str) -> Origin:
        """`given` is a value to send or a pattern."""
        if isinstance(given, p.OneOf):
            return min(self.of(kind, option, place) for option in given.options)
        if isinstance(given, p.AllOf):
            return _newest(self.of(kind, part, place) for part in given.parts)
        given = _content(given)
        if isinstance(kind, Embedded) and kind.aligned:  # RRC is not dated
            kind = kind.content
        place = self._names.get(kind, place)
        if isinstance(kind, Cause) and isinstance(given, str):
            kind, given = kind.choice, dict([given.split("/", 1)])
        if isinstance(kind, SingleContainer) and kind.only:
            return self.of(kind.only.type, given, place_in(place, kind.only.name))
        if isinstance(kind, Enumerated):
            return self.of_place(place_in(place, str(given)))
        if isinstance(kind, SequenceOf) and isinstance(given, list):
            return _newest(self.of(kind.item, item, place) for item in given)
        return _newest(self._of_members(kind, given, place) if isinstance(given, dict) else ())

    def _of_members(self, kind: Type, given: dict[str, Any], place: str) -> Iterator[Origin]:
        types: dict[str, Any] = {}
        if isinstance(kind, IeContainer | SingleContainer):
            types = kind.table.by_name
        elif isinstance(kind, Sequence | Choice):
            types = kind.members
        for name in given.keys() & types.keys():
            if not _may_be_absent(given[name]):
                inner = place_in(place, name)
                yield FROM_THE_START if inner == place else self.of_place(inner)
                yield self.of(types[name].type, given[name], inner)


def _content(given: Any) -> Any:
    """A pattern in the form of a value: a dict, a list or a scalar."""
    if isinstance(given, p.Opened):
        return _content(given.content)
    if isinstance(given, p.Members):
        return given.members
    if isinstance(given, p.Items | p.InOrder):
        return given.patterns
    if isinstance(given, p.Each):
        return [given.pattern]
    return given.value if isinstance(given, p.Equals) else given


def _may_be_absent(given: Any) -> bool:
    if isinstance(given, p.OneOf):
        return any(map(_may_be_absent, given.options))
    if isinstance(given, p.AllOf):
        return all(map(_may_be_absent, given.parts))
    if isinstance(given, p.Not):
        return not _may_be_absent(given.pattern)
    if isinstance(given, p.Items):
        return not given.patterns
    return given is ABSENT or (isinstance(given, p.Equals) and given.value is p.MISSING)
