"""A handover's source must pass on what it has stored of the UE."""

from collections.abc import Callable, Iterator
from typing import Any

from s1tester.checks.breach import Severity
from s1tester.checks.containers import (
    SOURCE,
    X2_CONTEXT,
    is_within_lte,
    restrictions_in,
    source_algorithms_in,
    target_cgi,
    visited_cells,
)
from s1tester.checks.identities import plmn_of
from s1tester.checks.lookup import dig
from s1tester.checks.requests import capabilities_in, usable_algorithms
from s1tester.codec import Pdu
from s1tester.monitor.procedures.stored import (
    UNKNOWN,
    chaining_count_in,
    extended_rates_in,
    gummei_in,
    mdt_consent_in,
    profile_id_in,
    rates_in,
)
from s1tester.monitor.site import Site
from s1tester.monitor.state import Fact, Judgement, RuleId, Ue
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, judges

_ICS_GATEWAY_IDS = declare("ICS-GATEWAY-IDS")
_ICS_SECURITY_CAPABILITIES = declare("ICS-SECURITY-CAPABILITIES")
_ICS_RESTRICTIONS_PASSED_ON = declare("ICS-RESTRICTIONS/passed-on")
_ICS_PROFILE_ID_STORED = declare("ICS-PROFILE-ID-STORED")
_HRA_HISTORY = declare("HRA-HISTORY")
_CTX_SECURITY_CAPABILITIES = declare("CTX-SECURITY-CAPABILITIES")
_X2_EXTENDED_AMBR = declare("X2-EXTENDED-AMBR")
_ICS_MDT_CONSENT_USED = declare("ICS-MDT-CONSENT-USED")
_CONSENT_BY = {
    ("s1ap", "HandoverRequest"): "HRA-MANAGEMENT-MDT",
    ("x2ap", "HandoverRequest"): "X2-LATER-IES-USED",
}
# By the message that gave the key in force, unless that opened the UE's context.
KEY_ROWS = {
    "UEContextModificationRequest": "CTX-KEY-USED",
    "PathSwitchRequestAcknowledge": "X2-PATH-SWITCH-KEY",
}

DEPARTURES = "HandoverRequired", "X2 HandoverRequest"
_LONGEST_HISTORY = 16
_FORBIDDEN = "forbiddenTAs", "forbiddenLAs", "forbiddenInterRATs"


def leaving_ue(step: Step) -> Ue | None:
    """The UE on S1 that this request would hand over, if all that the eNB knows of it is known."""
    if step.pdu.protocol == "s1ap":
        return step.ue if step.certain else None
    return step.source[1] if step.source else None


def basic_algorithms(capabilities: dict[str, list[str]] | None, site: Site) -> Any:
    """The algorithms that the eNB surely knows. It may drop the others."""
    if capabilities is None:
        return UNKNOWN
    numbers = "123" if site.is_of_release(11) else "12"
    known = {family + number for family in capabilities for number in numbers}
    return known & {*capabilities["EEA"], *capabilities["EIA"]}


def _passed_on(
    rule: RuleId, what: str, fact: Fact, expected: Any, actual: Any, severity: Severity
) -> Judgement:
    summary = f"The target is not given the {what} that the eNB received last"
    severity = "warn" if fact.optional else severity
    return demand(rule, actual == expected, summary, expected, actual, (), severity).citing(
        fact.source
    )


# Fact: its rule, its name in a finding, where an X2 Handover Request has it, and the severity.
_ON_X2: dict[str, tuple[RuleId, str, Callable[[Pdu], Any], Severity]] = {
    "rates": (declare("ICS-AMBR-STORED"), "aggregate bit rate", rates_in, "fail"),
    "chaining-count": (
        declare("ICS-INITIAL-NCC"),
        "Next Hop Chaining Count",
        chaining_count_in,
        "fail",
    ),
    # The source may give any GUMMEI of that MME.
    "gummei": (_ICS_GATEWAY_IDS, "GUMMEI", gummei_in, "warn"),
}


@judges("X2 HandoverRequest")
def _context_on_x2(step: Step) -> Iterator[Judgement]:
    if (ue := leaving_ue(step)) is None:
        return
    for name, (rule, what, read, severity) in _ON_X2.items():
        if (fact := step.recall(name, ue)) and (actual := read(step.pdu)) is not UNKNOWN:
            found = _passed_on(rule, what, fact, fact.value, actual, severity)
            yield found.under(KEY_ROWS.get(fact.source.name, "") * (name == "chaining-count"))
    actual = basic_algorithms(capabilities_in(step.pdu), step.site)
    if (fact := step.recall("capabilities", ue)) and actual is not UNKNOWN:
        expected = basic_algorithms(fact.value, step.site)
        yield _passed_on(
            _ICS_SECURITY_CAPABILITIES, "UE Security Capabilities", fact, expected, actual, "fail"
        )
    if fact := step.recall("restrictions", ue):  # TS 36.300 has the source pass the list on
        lists = fact.value, restrictions_in(step.pdu)
        expected, actual = ([dig(each, name) for name in _FORBIDDEN] for each in lists)
        if any(expected):
            yield _passed_on(
                _ICS_RESTRICTIONS_PASSED_ON,
                "Handover Restriction List",
                fact,
                expected,
                actual,
                "warn",
            )
    if (fact := step.recall("id-2", ue)) and step.site.has("henb-gateway"):
        actual = dig(step.pdu, X2_CONTEXT, "mME-UE-S1AP-ID")
        yield _passed_on(_ICS_GATEWAY_IDS, "MME UE S1AP ID 2", fact, fact.value, actual, "fail")


@judges("X2 HandoverRequest")
def _later_ies_on_x2(step: Step) -> Iterator[Judgement]:
    """They are stored "if supported", and the consent to MDT need not go to another PLMN."""
    ue, own, cgi = leaving_ue(step), step.site.id, target_cgi(step.pdu)
    if ue and step.site.is_of_release(15) and (fact := step.recall("extended-rates", ue)):
        rates = extended_rates_in(step.pdu)
        yield _passed_on(_X2_EXTENDED_AMBR, "extended bit rate", fact, fact.value, rates, "warn")
    if not (ue and own and cgi and step.site.has("mdt") and plmn_of(cgi) == own.plmn):
        return
    if (fact := step.recall("mdt-consent", ue)) and own.plmn in (fact.value or [own.plmn]):
        actual = mdt_consent_in(step.pdu)
        found = _passed_on(
            _ICS_MDT_CONSENT_USED, "consent to MDT", fact, fact.value, actual, "warn"
        )
        yield found.under(_CONSENT_BY.get((fact.source.protocol, fact.source.name), ""))


@judges(*DEPARTURES)
def _context_within_lte(step: Step) -> Iterator[Judgement]:
    readable = isinstance(step.pdu.get(SOURCE) or step.pdu.get(X2_CONTEXT), dict)
    if not (readable and is_within_lte(step.pdu) and (ue := leaving_ue(step))):
        return
    if fact := step.recall("profile-id", ue):  # the IE is marked ignore, so an eNB may lack it
        actual = profile_id_in(step.pdu)
        yield _passed_on(
            _ICS_PROFILE_ID_STORED, "Subscriber Profile ID", fact, fact.value, actual, "warn"
        ).under("NAS-PROFILE-ID" * (fact.source.name == "DownlinkNASTransport"))
    visited = visited_cells(step.pdu)
    fact, is_full = step.recall("history", ue), len(visited) == _LONGEST_HISTORY
    # The eNB's own cells may have pushed all that it was given out of a full history.
    if fact and visited and not (is_full and {*visited[1:]}.isdisjoint(fact.value)):
        summary = "The UE's history has lost the cell that the UE came from"
        kept = fact.value[0] in visited[1:]
        severity: Severity = "warn" if is_full else "fail"
        found = demand(_HRA_HISTORY, kept, summary, fact.value[0], visited, (), severity)
        yield found.citing(fact.source).under("HOP-HISTORY" * is_full)
    if (fact := step.recall("capabilities", ue)) and not fact.optional:
        for family, used in source_algorithms_in(step.pdu).items():
            usable = usable_algorithms(fact.value, family)
            summary = "The UE is served with an algorithm that its latest capabilities lack"
            yield demand(_CTX_SECURITY_CAPABILITIES, used in usable, summary, usable, used).citing(
                fact.source
            )
