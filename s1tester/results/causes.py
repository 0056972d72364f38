"""Which findings have one cause. docs/reports.md gives the reasoning.

1. A finding that only repeats what a standing check says of the same message goes with that.
2. Findings that share a signature have one cause.
3. A group joins a larger one if each of its cases shares a hint with that.

Hints never chain: two groups stay apart, however alike some of their findings are, while each has
a case that the other does not account for.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable

from s1tester.results.sightings import (
    WRONG_REPLIES,
    Key,
    Sighting,
    changes_stream,
    is_absent,
    loses_all_data,
    subject_of,
)
from s1tester.results.symptoms import (
    BEARER_LIST,
    ERROR_INDICATION,
    Conduct,
)

_SHOWS_A_LACK = 3  # groups; with so many, a whole function is missing
_CIRCUMSTANCES = ("option", "procedure")
_WEAK = (*_CIRCUMSTANCES, Conduct.STATED, "crash with")  # they count once no others are left
_MOST_BY_CIRCUMSTANCE = 2  # cases; a group with more is a pattern of its own
_LEAST_SHARE = 1 / 4  # of a group's cases that must give a hint, for it to be that group's
_FAULT_SHARE = 2 / 5


def group_by_cause(sightings: list[Sighting], ever_reports: bool = True) -> list[list[Sighting]]:
    """A warning may join a failure, and never joins two of them together."""
    _find_echoes(sightings)
    failures = [each for each in sightings if each.fails]
    groups = _by_hints(_by_signature(failures))
    if not ever_reports:
        groups = _as_one_if_many(groups, misses_a_report)
    groups = _as_one_if_many(groups, loses_all_data)
    owners = {key: group for group in groups for each in group for key in each.signatures}
    others: list[Sighting] = []
    for each in sightings:
        if not each.fails:
            next((owners[key] for key in each.signatures if key in owners), others).append(each)
    return groups + _by_hints(_by_signature(others), groups)


def _as_one_if_many(
    groups: list[list[Sighting]], shows: Callable[[Sighting], bool]
) -> list[list[Sighting]]:
    """Many faults go unreported, or stop a bearer's data. Where all do, the function is lacking."""
    alike = [group for group in groups if all(map(shows, group))]
    if len(alike) < _SHOWS_A_LACK:
        return groups
    others = [group for group in groups if not any(group is each for each in alike)]
    return [*others, [each for group in alike for each in group]]


def misses_a_report(sighting: Sighting) -> bool:
    return sighting.finding["summary"] == f"No {ERROR_INDICATION} came"


def _find_echoes(sightings: list[Sighting]) -> None:
    by_occasion = defaultdict(list)
    for each in sightings:
        by_occasion[each.occasion].append(each)
    for together in by_occasion.values():
        for each in together:
            others = (other for other in together if other is not each and not other.echo_of)
            each.echo_of = next((other for other in others if _explains(other, each)), None)


def _explains(first: Sighting, second: Sighting) -> bool:
    """Whether the second follows from the first, both being of one case."""
    check, second_check = first.finding["check"], second.finding["check"]
    if first.finding["severity"] > second.finding["severity"]:  # fail < warn
        return False
    if "its Length field" in first.finding["summary"]:  # of GTP-U: what follows is then misread
        return second.finding["summary"].endswith("missing or cut")
    if first.finding["summary"].endswith("answers no request") and second_check == "case":
        return first.finding.get("event", -1) == second.finding.get("event")
    if changes_stream(second):  # the message is for another UE than it says, or is one too many
        return check in ("ue-ids", "answer") or first.symptom.conduct in WRONG_REPLIES
    if check == "ue-ids" and first.symptom.message == second.symptom.message:
        return second_check in ("answer", "bearers") or _is_ue_id(second)
    is_same_message = "frame" in first.finding or first.finding.get(
        "event", -1
    ) == second.finding.get("event")
    return (
        is_same_message and second_check in {"case", "answer"} - {check} and _covers(first, second)
    )


def _covers(first: Sighting, second: Sighting) -> bool:
    """Whether a standing check objects to the same part of a message as the second finding."""
    check, place, other = first.finding["check"], first.symptom.place, second.symptom.place
    if check in ("case", "criticality", "order", "ppid", "vague-cause"):
        return False
    if check == "stream":
        return not other and "stream" in second.finding["expected"]
    if check == "error-content" or (check == "decoding" and not place):
        return True
    if len(place) == 1 and BEARER_LIST.match(place[0]) and second.finding["check"] == "case":
        return second.symptom.conduct is Conduct.ACCEPTS and (bool(other) or check == "presence")
    return bool(place and other) and place[: len(other)] == other[: len(place)]


def _is_ue_id(sighting: Sighting) -> bool:
    return sighting.symptom.conduct is Conduct.CONTENT and subject_of(sighting) == "ue-ids"


def _by_signature(sightings: list[Sighting]) -> list[list[Sighting]]:
    owners: dict[Key, list[Sighting]] = {}
    for sighting in sightings:
        met = _distinct(owners[key] for key in sighting.signatures if key in owners)
        group = max(met, key=len, default=[])
        joining = [sighting, *(each for other in met if other is not group for each in other)]
        group += joining
        owners.update((key, group) for each in joining for key in each.signatures)
    return _distinct(owners.values())


def _distinct(groups: Iterable[list[Sighting]]) -> list[list[Sighting]]:
    return list({id(group): group for group in groups}.values())


def _by_hints(
    groups: list[list[Sighting]], hosts: Iterable[list[Sighting]] = ()
) -> list[list[Sighting]]:
    """Gives the groups that joined no other. The `hosts` only take groups in."""
    left = sorted(groups, key=lambda group: (len(group), min(s.signatures[0] for s in group)))
    typical = {id(group): _typical_hints(group) for group in (*hosts, *left)}
    for unheeded in (_WEAK, ()):
        joined = True
        while joined:
            joined = False
            for group in list(left):
                for host in (each for each in (*hosts, *reversed(left)) if each is not group):
                    if _accounts_for(host, typical[id(host)], group, unheeded):
                        host += group
                        typical[id(host)] = _typical_hints(host)
                        left, joined = [each for each in left if each is not group], True
                        break
    return left


def _typical_hints(group: list[Sighting]) -> set[Key]:
    """A fault in a much used procedure trips cases about all sorts of things."""
    by_case: dict[Hashable, set[Key]] = defaultdict(set)
    for each in group:
        by_case[each.test] |= each.hints
    counts = Counter(hint for hints in by_case.values() for hint in hints)
    typical = {
        hint
        for hint, count in counts.items()
        # A case with two faults in its message must not bring the defects of both together.
        if count >= len(by_case) * (_FAULT_SHARE if hint[0] == "fault" else _LEAST_SHARE)
    }
    used_by_all = set.intersection(*(each.hints for each in group))
    typical = {hint for hint in typical if hint[0] != "procedure" or hint in used_by_all}
    return typical.union(*(each.places for each in group))


def _accounts_for(
    host: list[Sighting], hints: set[Key], group: list[Sighting], unheeded: tuple[str, ...]
) -> bool:
    if hints.isdisjoint(group[0].clues):
        return False
    if len({each.test for each in group}) > _MOST_BY_CIRCUMSTANCE:
        unheeded += _CIRCUMSTANCES
    hints = {hint for hint in hints if hint[0] not in unheeded}
    return all(not hints.isdisjoint(each.clues) for each in group) and not _differ(host, group)


def _differ(one: list[Sighting], other: list[Sighting]) -> bool:
    """Two wrong IEs in one message are two faults, unless both are left out or list bearers."""

    def wrong_ies(group: list[Sighting]) -> dict[Hashable, Sighting]:
        own = (s for s in group if s.symptom.conduct is Conduct.CONTENT and not s.echo_of)
        return {(s.occasion, s.finding.get("event")): s for s in own}

    first, second = wrong_ies(one), wrong_ies(other)
    pairs = ((first[message], second[message]) for message in first.keys() & second.keys())
    unlike = (pair for pair in pairs if not (all(map(is_absent, pair)) or all(map(_lists, pair))))
    return any(subject_of(a) != subject_of(b) for a, b in unlike)


def _lists(sighting: Sighting) -> bool:
    return bool(re.search(r"(?i)(e-rab|drb)[\w-]*list$", "".join(sighting.symptom.place[-1:])))
