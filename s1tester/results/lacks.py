"""Functions that an eNB may lack as a whole, so that each of their checks seems to be a defect.

One or two such symptoms are taken for faults of their own, and more for one that underlies them.
"""

from collections.abc import Callable
from typing import NamedTuple

from s1tester.results.sightings import Group, Sighting
from s1tester.results.symptoms import ERROR_INDICATION, SYNTAX_FAULTS, Conduct

_SHOWS_A_LACK = 3  # groups


class Lack(NamedTuple):
    title: str  # empty if that of the commonest symptom says enough
    shows_in: Callable[[Sighting], bool]
    splits_groups: bool = False


def _misses_a_report(sighting: Sighting) -> bool:
    is_missing = ERROR_INDICATION in sighting.symptom.wanted and not sighting.message
    return is_missing and not sighting.background.has_sent(ERROR_INDICATION)


def _overlooks_syntax(sighting: Sighting) -> bool:
    symptom = sighting.symptom
    is_carried_out = symptom.conduct in (Conduct.ACCEPTS, Conduct.CONTENT) and not symptom.refusal
    is_faulty = not symptom.faults.isdisjoint(SYNTAX_FAULTS)
    return is_faulty and is_carried_out and not sighting.background.has_objected


def _mistakes_a_ue(sighting: Sighting) -> bool:
    return sighting.confuses_ues or sighting.forgets_a_ue or sighting.subject == "ue-ids"


LACKS = (
    Lack(f"The eNB never sends {ERROR_INDICATION}, whatever the error", _misses_a_report, True),
    Lack(
        "The eNB carries out a request with unknown, repeated or misplaced IEs as if it were sound",
        _overlooks_syntax,
    ),
    Lack("", lambda sighting: sighting.loses_all_data),
    Lack("", _mistakes_a_ue),
)


def gather_lacks(groups: list[Group]) -> tuple[list[Group], list[tuple[str, Group]]]:
    """The groups that remain, and each lack with its title."""
    found = []
    for lack in LACKS:
        parts = [_part_of(group, lack) for group in groups]
        if sum(map(bool, parts)) >= _SHOWS_A_LACK:
            found.append((lack.title, [each for part in parts for each in part]))
            rests = ([e for e in g if e not in part] for g, part in zip(groups, parts, strict=True))
            groups = list(filter(None, rests))
    return groups, found


def _part_of(group: Group, lack: Lack) -> Group:
    shown = [each for each in group if lack.shows_in(each.source)]
    if not lack.splits_groups:
        return group if 2 * len(shown) > len(group) else []
    # What a case concludes in its own words does not tell, so it stays with its like.
    is_whole = all(each in shown or each.symptom.conduct is Conduct.STATED for each in group)
    return group if shown and is_whole else shown
