"""The result of each requested E-RAB: each has one, and some must fail."""

from collections import Counter
from collections.abc import Iterator

from s1tester.checks.bearers import BEARER_LISTS, GBR_QCIS, NON_GBR_QCIS, check_bearers
from s1tester.checks.breach import Severity
from s1tester.checks.requests import (
    Item,
    capabilities_in,
    has_both_correlation_ids,
    lacks_gbr_information,
    only_moves_tunnel,
    priority,
    qos,
)
from s1tester.codec import SUCCESSFUL
from s1tester.monitor.procedures.bearers import (
    ACKNOWLEDGEMENTS,
    FAILURES,
    PROCEDURES,
    SUCCESSES,
    Exchange,
    exchange_of,
    integrity_policy,
    steady_ue,
)
from s1tester.monitor.state import Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, judgements, judges

_RAB_RELEASE_REPEATED_ID = declare("RAB-RELEASE-REPEATED-ID")

# By procedure and by what is checked.
_RULES = {
    "ICS": {
        "results": declare("ICS-BEARERS"),
        "repeated-id": declare("ICS-REPEATED-ID"),
        "gbr": declare("ICS-GBR-WITHOUT-INFO"),
        "correlation": declare("ICS-BOTH-CORRELATION-IDS"),
        "priority": declare("ICS-SPARE-PRIORITY"),
        "integrity": declare("ICS-UP-INTEGRITY-ADMISSION"),
        "qci": declare("MSG-DECLARED-QCI/context"),
        "non-gbr": declare("ICS-NO-NON-GBR-BEARER"),
    },
    "HRA": {
        "results": declare("HRA-ONE-RESULT"),
        "repeated-id": declare("HRA-REPEATED-ID"),
        "gbr": declare("HRA-GBR-WITHOUT-INFO"),
        "priority": declare("HRA-LOGICAL-ERROR/priority"),
        "integrity": declare("HRA-UP-INTEGRITY"),
        "qci": declare("MSG-DECLARED-QCI/s1-handover"),
        "non-gbr": declare("HRA-NO-NON-GBR"),
    },
    "X2-HO": {
        "results": declare("X2-ACKNOWLEDGE/results"),
        "repeated-id": declare("X2-REPEATED-ID"),
        "gbr": declare("X2-GBR-WITHOUT-INFO"),
        "qci": declare("MSG-DECLARED-QCI/x2-handover"),
        "non-gbr": declare("X2-NO-DEFAULT-BEARER"),
    },
    "ERAB-SETUP": {
        "results": declare("RAB-SETUP-RESULTS"),
        "repeated-id": declare("RAB-SETUP-REPEATED-ID"),
        "gbr": declare("RAB-SETUP-GBR-WITHOUT-INFO"),
        "correlation": declare("RAB-SETUP-BOTH-CORRELATIONS"),
        "active-id": declare("RAB-SETUP-ACTIVE-ID"),
        "integrity": declare("RAB-INTEGRITY-REQUIRED"),
        "qci": declare("MSG-DECLARED-QCI/setup"),
    },
    "ERAB-MODIFY": {
        "results": declare("RAB-MODIFY-RESULTS"),
        "repeated-id": declare("RAB-MODIFY-REPEATED-ID"),
        "gbr": declare("RAB-MODIFY-GBR-WITHOUT-INFO"),
        "unknown-id": declare("RAB-MODIFY-UNKNOWN-ID"),
        "qci": declare("MSG-DECLARED-QCI/modify"),
    },
    "ERAB-RELEASE": {
        "results": declare("RAB-RELEASE"),
        "repeated-id": _RAB_RELEASE_REPEATED_ID,
        "unknown-id": declare("RAB-RELEASE-UNKNOWN-ID"),
    },
}


@judges(*SUCCESSES)
def _results(step: Step) -> Iterator[Judgement]:
    if (exchange := exchange_of(step)) is None:
        yield from _results_of_a_faulty_request(step)
        return
    yield from judgements(_RULES[exchange.procedure]["results"], exchange.breaches)
    if exchange.procedure == "ERAB-RELEASE":
        yield from _repeated_release(step, exchange)


def _results_of_a_faulty_request(step: Step) -> Iterator[Judgement]:
    """Whatever else was wrong with a request, no E-RAB may have a result that it did not name."""
    request = step.request
    if not (request and request.pdu and step.seen.sender.judged):
        return
    listed = BEARER_LISTS[step.pdu.protocol, step.pdu.name].requested
    if any(each.check == "decoding" or listed in each.path for each in request.faults):
        return
    rule = _RULES[PROCEDURES[request.pdu.protocol, request.pdu.name]]["results"]
    refused = "protocol/" in str(step.pdu.ies)  # then it need not go through the list
    for breach in check_bearers(request.pdu, step.pdu):
        if not refused or breach.expected.startswith("no result"):
            yield Judgement(rule, breach)


def _repeated_release(step: Step, exchange: Exchange) -> Iterator[Judgement]:
    for bearer, count in Counter(item["e-RAB-ID"] for item in exchange.requested).items():
        if count > 1 and bearer in exchange.succeeded:
            yield demand(
                _RAB_RELEASE_REPEATED_ID,
                bearer not in exchange.causes,
                "An E-RAB that is named twice is both released and failed",
                "the repetition is ignored",
                f"E-RAB {bearer} is in both lists",
                (exchange.lists.failed,),
            )


@judges(*SUCCESSES, *FAILURES)
def _must_fail(step: Step) -> Iterator[Judgement]:
    if (exchange := exchange_of(step)) is None:
        return
    has_repeats = len(exchange.once) < len(exchange.requested)
    for bearer, item in {item["e-RAB-ID"]: item for item in exchange.requested}.items():
        if has_repeats and item not in exchange.once:
            unfit = (
                None
                if exchange.procedure == "ERAB-RELEASE"
                else ("repeated-id", "whose id is repeated")
            )
        elif exchange.procedure in ("ERAB-MODIFY", "ERAB-RELEASE"):
            unfit = _unfit_change(step, exchange, item)
        else:
            unfit = _unfit_bearer(step, exchange, item)
        if unfit and unfit[0] in _RULES[exchange.procedure]:
            yield demand(
                _RULES[exchange.procedure][unfit[0]],
                bearer not in exchange.succeeded,
                f"{step.pdu.name} reports success for an E-RAB {unfit[1]}",
                f"E-RAB {bearer} fails",
                f"it is in {exchange.lists.succeeded}",
                (exchange.lists.succeeded,),
                _severity(step, unfit[0]),
            )


def _severity(step: Step, fault: str) -> Severity:
    if fault == "correlation":  # both ids are marked ignore, so an eNB need not know them
        return "fail" if step.site.has("lipa") and step.site.has("sipto") else "warn"
    return "warn" if fault == "qci" else "fail"  # no rule forbids a default treatment of a QCI


def _unfit_bearer(step: Step, exchange: Exchange, item: Item) -> tuple[str, str] | None:
    """What is wrong with the E-RAB: as a key of the table of rules, and in words."""
    if lacks_gbr_information(item):
        return "gbr", "with a GBR QCI and no GBR QoS information"
    if has_both_correlation_ids(item):
        return "correlation", "with both correlation ids"
    if (
        exchange.procedure == "ERAB-SETUP"
        and item["e-RAB-ID"] in step.ue.bearers
        and steady_ue(step)
    ):
        return "active-id", "whose id is in use"
    if exchange.procedure in ("ICS", "HRA") and step.site.is_of_release(10) and priority(item) == 0:
        return "priority", "with the priority level 0"
    on_s1 = exchange.procedure != "X2-HO"
    if on_s1 and integrity_policy(item) == "required" and _lacks_user_plane_integrity(step):
        return "integrity", "that requires an integrity protection which the UE lacks"
    return _undeclared(step, item)


def _lacks_user_plane_integrity(step: Step) -> bool:
    offered = capabilities_in(step.asked) if step.asked else None
    offered = offered or step.known("capabilities")
    return offered is not None and "EIA7" not in offered["EIA"]


def _unfit_change(step: Step, exchange: Exchange, item: Item) -> tuple[str, str] | None:
    ue, bearer = steady_ue(step), item["e-RAB-ID"]
    if ue and bearer not in ue.bearers:
        # The release of one that is on its way out may still be reported as done.
        leaving = exchange.procedure == "ERAB-RELEASE" and bearer in (step.known("given-up") or ())
        return (
            ("unknown-id", "that does not exist") if ue.all_bearers_known and not leaving else None
        )
    if exchange.procedure == "ERAB-RELEASE" or only_moves_tunnel(item):
        return None
    if ue and ue.bearers[bearer].qci not in (None, *GBR_QCIS) and lacks_gbr_information(item):
        return "gbr", "changed to GBR without GBR QoS information"
    return _undeclared(step, item)


def _undeclared(step: Step, item: Item) -> tuple[str, str] | None:
    declared = step.site.declared.qcis
    undeclared = declared and qos(item).get("qCI") not in (None, *declared)
    return ("qci", "with a QCI that the profile does not declare") if undeclared else None


@judges("InitialContextSetupResponse", *ACKNOWLEDGEMENTS, *FAILURES)
def _default_bearer(step: Step) -> Iterator[Judgement]:
    exchange = exchange_of(step)
    if not exchange or "non-gbr" not in _RULES[exchange.procedure] or not exchange.requested:
        return
    rule, admitted = _RULES[exchange.procedure]["non-gbr"], {*exchange.succeeded}
    others = {e["e-RAB-ID"] for e in exchange.requested if qos(e).get("qCI") not in GBR_QCIS}
    if step.pdu.kind == SUCCESSFUL and admitted and not others & admitted:
        # Otherwise the list itself is wrong, which is reported.
        if admitted <= {item["e-RAB-ID"] for item in exchange.requested}:
            summary = f"{step.pdu.name} admits no non-GBR E-RAB"
            actual = f"only E-RAB {', '.join(map(str, exchange.succeeded))}"
            path = (exchange.lists.succeeded,)
            yield demand(rule, False, summary, "a failure message", actual, path)
    elif _was_tried(step, exchange, others):
        yield Judgement(rule, None)


def _was_tried(step: Step, exchange: Exchange, among: set[int]) -> bool:
    """Whether it admitted another non-GBR E-RAB beside a failed one, or had none to admit."""
    if exchange.succeeded:
        return bool(among & exchange.causes.keys())
    ids = [item["e-RAB-ID"] for item in exchange.requested]
    return not any(
        ids.count(item["e-RAB-ID"]) == 1
        and qos(item).get("qCI") in NON_GBR_QCIS
        and not _unfit_bearer(step, exchange, item)
        for item in exchange.requested
        if item["e-RAB-ID"] in among
    )
