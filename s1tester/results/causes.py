"""Which findings have one cause. docs/defects.md gives the reasoning.

1. A finding that only follows from another in its case goes with that (consequences.py).
2. Findings that share a signature have one cause (signatures.py).
3. A group joins another if each of its findings shares a hint with it (hints.py, origins.py).
4. Many groups that one missing function would explain are one (lacks.py).

Hints never chain: two groups stay apart, however alike some of their findings are, while each has
a case that the other does not account for.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from itertools import chain, permutations
from typing import NamedTuple

from s1tester.results.consequences import mark_consequences
from s1tester.results.hints import CIRCUMSTANCES, WEAK, offered_by, places_of, sought_by
from s1tester.results.lacks import gather_lacks
from s1tester.results.origins import ANY_OPTION
from s1tester.results.sightings import Group, Key, Sighting
from s1tester.results.signatures import oddities, signatures_of
from s1tester.results.symptoms import Conduct

_MOST_BY_CIRCUMSTANCE = 2  # cases; a group with more is a pattern of its own
_SHOWS_ANY_OPTION = 4  # optional IEs; if so many upset a message, any other may
_LEAST_SHARE = 1 / 4  # of a group's cases that must offer a hint, for it to be that group's
_SHARES = {"fault": 2 / 5, "procedure": 1, "after": 2 / 3, "fatal": 3 / 4}


class Cause(NamedTuple):
    sightings: Group
    title: str = ""  # of a function that the eNB lacks


def group_by_cause(sightings: list[Sighting], known: list[Group]) -> list[Cause]:
    """The `known` groups stand. A warning may join a failure, and never joins two together."""
    mark_consequences(sightings)
    joining = _Joining([*sightings, *chain(*known)])
    groups, lacks = gather_lacks(joining.by_hints(_by_signature([s for s in sightings if s.fails])))
    causes = [*map(Cause, known + groups), *(Cause(group, title) for title, group in lacks)]
    failing = [each.sightings for each in causes]
    owners = {key: g for g in failing for each in g for key in signatures_of(each.source)}
    others: Group = []
    for each in sightings:
        if not each.fails:
            homes = (owners[key] for key in signatures_of(each.source) if key in owners)
            next(homes, others).append(each)
    return [*causes, *map(Cause, joining.by_hints(_by_signature(others), failing))]


def _by_signature(sightings: list[Sighting]) -> list[Group]:
    owners: dict[Key, Group] = {}
    keys = {e: [(*key, e.source.assertion) for key in signatures_of(e.source)] for e in sightings}
    for sighting in sightings:
        met = _distinct(owners[key] for key in keys[sighting] if key in owners)
        group = max(met, key=len, default=[])
        joining = [sighting, *(each for other in met if other is not group for each in other)]
        group += joining
        owners.update((key, group) for each in joining for key in keys[each])
    return _distinct(owners.values())


def _distinct(groups: Iterable[Group]) -> list[Group]:
    return list({id(group): group for group in groups}.values())


class _Joining:
    def __init__(self, sightings: list[Sighting]) -> None:
        self._offered = {each: offered_by(each) for each in sightings}
        self._sought = {each: sought_by(each) for each in sightings}

    def by_hints(self, groups: list[Group], hosts: Iterable[Group] = ()) -> list[Group]:
        """Gives the groups that joined no other. The `hosts` only take groups in."""
        left = sorted(groups, key=lambda g: (len(g), min(next(signatures_of(s.source)) for s in g)))
        typical = {id(group): self._typical_hints(group) for group in (*hosts, *left)}
        for unheeded in (WEAK, ()):  # weak hints count once no others are left
            joined = True
            while joined:
                joined = False
                for group in list(left):
                    for host in (each for each in (*hosts, *reversed(left)) if each is not group):
                        if self._accounts_for(host, typical[id(host)], group, unheeded):
                            host += group
                            typical[id(host)] = self._typical_hints(host)
                            left, joined = [each for each in left if each is not group], True
                            break
        return left

    def _typical_hints(self, group: Group) -> set[Key]:
        """A fault in a much used procedure trips cases about all sorts of things."""
        by_case: dict[Hashable, set[Key]] = defaultdict(set)
        for each in [each for each in group if each.fails] or group:
            by_case[each.test] |= self._offered[each]
        counts = Counter(hint for hints in by_case.values() for hint in hints)
        typical = {
            hint
            for hint, count in counts.items()
            if count >= len(by_case) * _SHARES.get(hint[0], _LEAST_SHARE)
        }
        messages = Counter(hint[:2] for hint in counts if hint[0] == ANY_OPTION)
        if 2 * sum(bool(each.options) for each in group) > len(group):
            typical |= {hint for hint, count in messages.items() if count >= _SHOWS_ANY_OPTION}
        return typical.union(*map(places_of, group))

    def _accounts_for(
        self, host: Group, hints: set[Key], group: Group, unheeded: tuple[str, ...]
    ) -> bool:
        if hints.isdisjoint(self._sought[group[0]]):
            return False
        if len({each.test for each in group}) > _MOST_BY_CIRCUMSTANCE:
            unheeded += CIRCUMSTANCES
        hints = {hint for hint in hints if hint[0] not in unheeded}
        is_covered = all(not hints.isdisjoint(self._sought[each]) for each in group)
        return is_covered and not any(differ(host, group) for differ in _DIFFERENCES)


def _spoil_two_ies(one: Group, other: Group) -> bool:
    """Two wrong IEs in one message are two faults, unless both are left out or list bearers."""

    def wrong_ies(group: Group) -> dict[Hashable, Sighting]:
        own = (s for s in group if s.symptom.conduct is Conduct.CONTENT and not s.follows_from)
        return {(s.occasion, s.finding.get("event")): s for s in own}

    def are_alike(*pair: Sighting) -> bool:
        is_same_ie = pair[0].subject == pair[1].subject
        return is_same_ie or all(each.is_absent for each in pair) or all(map(_lists_bearers, pair))

    first, second = wrong_ies(one), wrong_ies(other)
    return not all(are_alike(first[each], second[each]) for each in first.keys() & second.keys())


def _lists_bearers(sighting: Sighting) -> bool:
    return bool(re.search(r"(?i)(e-rab|drb)[\w-]*list$", "".join(sighting.symptom.place[-1:])))


def _omit_and_spoil(one: Group, other: Group) -> bool:
    """To leave a message out is another fault than to send it with a wrong IE."""
    first, second = ({(e.symptom.conduct, e.symptom.message) for e in g} for g in (one, other))
    conducts, messages = (set(each) for each in zip(*first, *second, strict=True))
    is_pure = len(first) == len(second) == len(messages) == 1
    return is_pure and conducts == {Conduct.SILENT, Conduct.CONTENT}


def _crash_apart(one: Group, other: Group) -> bool:
    """A faulty request that kills the eNB at once does not do so by what kills it only later."""

    def is_sudden(crash: Sighting) -> bool:
        return bool(crash.faults or oddities(crash)) and not crash.outlives_its_request

    def is_late(crashes: Group) -> bool:
        return 2 * sum(each.outlives_its_request for each in crashes) > len(crashes)

    both = ([e for e in each if e.is_crash and not e.is_hang] for each in (one, other))
    return any(a and all(map(is_sudden, a)) and is_late(b) for a, b in permutations(both))


def _crash_and_hang(one: Group, other: Group) -> bool:
    first, second = ({each.is_hang for each in g if each.is_crash} for g in (one, other))
    return bool(first and second) and first.isdisjoint(second)


def _stop_at_two_assertions(one: Group, other: Group) -> bool:
    first, second = ({each.assertion for each in group} - {""} for group in (one, other))
    return bool(first and second) and first.isdisjoint(second)


_DIFFERENCES = (
    _spoil_two_ies,
    _omit_and_spoil,
    _crash_apart,
    _crash_and_hang,
    _stop_at_two_assertions,
)
