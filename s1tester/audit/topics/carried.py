"""A handover's source must pass on what it has stored of the UE."""

from collections.abc import Callable, Iterator
from typing import Any

from s1tester.audit.site import Site
from s1tester.audit.state import Fact, Judgement, Ue
from s1tester.audit.step import Step, demand, judges
from s1tester.audit.topics.held_bearers import tunnel_of
from s1tester.audit.topics.stored import (
    UNKNOWN,
    chaining_count_in,
    gummei_in,
    profile_id_in,
    rates_in,
)
from s1tester.checks.bearers import bearer_items
from s1tester.checks.breach import Severity
from s1tester.checks.containers import (
    SOURCE,
    X2_CONTEXT,
    is_within_lte,
    restrictions_in,
    source_algorithms_in,
    visited_cells,
)
from s1tester.checks.lookup import dig
from s1tester.checks.requests import capabilities_in, usable_algorithms
from s1tester.codec import Pdu

DEPARTURES = "HandoverRequired", "X2 HandoverRequest"
_LONGEST_HISTORY = 16
_FORBIDDEN = "forbiddenTAs", "forbiddenLAs", "forbiddenInterRATs"


def leaving_ue(step: Step) -> Ue | None:
    """The UE on S1 that this request would hand over, if all that the eNB knows of it is known."""
    if step.pdu.protocol == "s1ap":
        return step.ue if step.certain else None
    mme_id = dig(step.pdu, X2_CONTEXT, "mME-UE-S1AP-ID")
    for item in bearer_items(step.pdu, "e-RABs-ToBeSetup-List"):
        if found := step.context.recent.get((step.site, tunnel_of(item))):
            context, ue = found
            ids = ue.ids.mme, ue.facts["id-2"].value if "id-2" in ue.facts else None
            sure = context.is_certain(ue) and context.is_level_with(step.seen)
            if mme_id in ids and sure and not (ue.unknown_because or ue.ending):
                step.rests_on = context
                return ue  # type: ignore[no-any-return]
    return None


def basic_algorithms(capabilities: dict[str, list[str]] | None, site: Site) -> Any:
    """Those that the eNB surely knows. It may drop the others."""
    if capabilities is None:
        return UNKNOWN
    numbers = "123" if site.is_of_release(11) else "12"
    known = {family + number for family in capabilities for number in numbers}
    return known & {*capabilities["EEA"], *capabilities["EIA"]}


def _passed_on(
    rule: str, what: str, fact: Fact, expected: Any, actual: Any, severity: Severity
) -> Judgement:
    summary = f"The target is not given the {what} that the eNB received last"
    severity = "warn" if fact.optional else severity
    return demand(rule, actual == expected, summary, expected, actual, (), severity).citing(
        fact.source
    )


# Fact: its rule, its name in a finding, where an X2 Handover Request has it, and the severity.
_ON_X2: dict[str, tuple[str, str, Callable[[Pdu], Any], Severity]] = {
    "rates": ("STORED-RATES", "aggregate bit rate", rates_in, "fail"),
    "chaining-count": ("STORED-KEY", "Next Hop Chaining Count", chaining_count_in, "fail"),
    # The source may give any GUMMEI of that MME.
    "gummei": ("STORED-GATEWAY-IDS", "GUMMEI", gummei_in, "warn"),
}


@judges("X2 HandoverRequest")
def _context_on_x2(step: Step) -> Iterator[Judgement]:
    if (ue := leaving_ue(step)) is None:
        return
    for name, (rule, what, read, severity) in _ON_X2.items():
        if (fact := step.recall(name, ue)) and (actual := read(step.pdu)) is not UNKNOWN:
            yield _passed_on(rule, what, fact, fact.value, actual, severity)
    actual = basic_algorithms(capabilities_in(step.pdu), step.site)
    if (fact := step.recall("capabilities", ue)) and actual is not UNKNOWN:
        expected = basic_algorithms(fact.value, step.site)
        yield _passed_on(
            "STORED-CAPABILITIES", "UE Security Capabilities", fact, expected, actual, "fail"
        )
    if fact := step.recall("restrictions", ue):  # TS 36.300 has the source pass the list on
        lists = fact.value, restrictions_in(step.pdu)
        expected, actual = ([dig(each, name) for name in _FORBIDDEN] for each in lists)
        if any(expected):
            yield _passed_on(
                "STORED-RESTRICTIONS", "Handover Restriction List", fact, expected, actual, "warn"
            )
    if (fact := step.recall("id-2", ue)) and step.site.has("henb-gateway"):
        actual = dig(step.pdu, X2_CONTEXT, "mME-UE-S1AP-ID")
        yield _passed_on("STORED-GATEWAY-IDS", "MME UE S1AP ID 2", fact, fact.value, actual, "fail")


@judges(*DEPARTURES)
def _context_within_lte(step: Step) -> Iterator[Judgement]:
    readable = isinstance(step.pdu.get(SOURCE) or step.pdu.get(X2_CONTEXT), dict)
    if not (readable and is_within_lte(step.pdu) and (ue := leaving_ue(step))):
        return
    if fact := step.recall("profile-id", ue):  # the IE is marked ignore, so an eNB may lack it
        actual = profile_id_in(step.pdu)
        yield _passed_on(
            "STORED-PROFILE-ID", "Subscriber Profile ID", fact, fact.value, actual, "warn"
        )
    visited = visited_cells(step.pdu)
    if (fact := step.recall("history", ue)) and 0 < len(visited) < _LONGEST_HISTORY:
        summary = "The UE's history has lost the cell that the UE came from"
        kept = fact.value[0] in visited[1:]
        yield demand("STORED-HISTORY", kept, summary, fact.value[0], visited).citing(fact.source)
    if (fact := step.recall("capabilities", ue)) and not fact.optional:
        for family, used in source_algorithms_in(step.pdu).items():
            usable = usable_algorithms(fact.value, family)
            summary = "The UE is served with an algorithm that its latest capabilities lack"
            yield demand("STORED-ALGORITHMS", used in usable, summary, usable, used).citing(
                fact.source
            )
