"""The result of each requested E-RAB: each has one, and some must fail."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from s1tester.audit.state import Judgement, Ue
from s1tester.audit.step import Step, demand, judges
from s1tester.checks.bearers import (
    BEARER_LISTS,
    GBR_QCIS,
    BearerLists,
    bearer_ids,
    bearer_items,
    check_bearers,
)
from s1tester.checks.breach import Breach
from s1tester.checks.lookup import dig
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

# By request: how the ids of that procedure's rules begin.
PREFIXES = {
    ("s1ap", "InitialContextSetupRequest"): "ICS",
    ("s1ap", "HandoverRequest"): "HRA",
    ("s1ap", "E-RABSetupRequest"): "ERAB-SETUP",
    ("s1ap", "E-RABModifyRequest"): "ERAB-MODIFY",
    ("s1ap", "E-RABReleaseCommand"): "ERAB-RELEASE",
    ("x2ap", "HandoverRequest"): "X2-HO",
}
E_RAB_RESPONSES = "E-RABSetupResponse", "E-RABModifyResponse", "E-RABReleaseResponse"
ACKNOWLEDGEMENTS = "HandoverRequestAcknowledge", "X2 HandoverRequestAcknowledge"
SUCCESSES = "InitialContextSetupResponse", *ACKNOWLEDGEMENTS, *E_RAB_RESPONSES
FAILURES = "InitialContextSetupFailure", "HandoverFailure", "X2 HandoverPreparationFailure"
_NEED_A_DEFAULT_BEARER = {"ICS", "HRA", "X2-HO"}


class Exchange(NamedTuple):
    """A sound request about E-RABs, and its outcome."""

    prefix: str
    lists: BearerLists
    requested: list[Item]
    succeeded: list[int]
    causes: dict[int, str]  # of those that failed


def exchange_of(step: Step) -> Exchange | None:
    if (asked := step.asked) is None:
        return None
    success = step.context.protocol.procedures[asked.code].outcomes[0]
    lists = BEARER_LISTS[asked.protocol, success]
    causes = {e["e-RAB-ID"]: str(e.get("cause")) for e in bearer_items(step.pdu, lists.failed)}
    requested, succeeded = (
        bearer_items(asked, lists.requested),
        bearer_ids(step.pdu, lists.succeeded),
    )
    return Exchange(PREFIXES[asked.protocol, asked.name], lists, requested, succeeded, causes)


def integrity_policy(item: Item) -> str | None:
    policy: str | None = dig(
        item, "iE-Extensions", "SecurityIndication", "integrityProtectionIndication"
    )
    return policy


def steady_ue(step: Step) -> Ue | None:
    """The UE, if its bearers are known to be as recorded."""
    return step.ue if step.certain and not (step.ue.requests or step.ue.ending) else None


@judges(*SUCCESSES)
def _results(step: Step) -> Iterator[Judgement]:
    if (exchange := exchange_of(step)) is None or step.asked is None:
        return
    breaches: list[Breach | None] = [*check_bearers(step.asked, step.pdu)]
    yield from (Judgement(f"{exchange.prefix}-RESULTS", each) for each in breaches or [None])
    if exchange.prefix == "ERAB-RELEASE":
        yield from _repeated_release(step, exchange)


def _repeated_release(step: Step, exchange: Exchange) -> Iterator[Judgement]:
    for bearer, count in Counter(item["e-RAB-ID"] for item in exchange.requested).items():
        if count > 1 and bearer in exchange.succeeded:
            yield demand(
                "ERAB-RELEASE-REPEATED-ID",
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
    counts = Counter(item["e-RAB-ID"] for item in exchange.requested)
    for bearer, item in {item["e-RAB-ID"]: item for item in exchange.requested}.items():
        if counts[bearer] > 1:
            unfit = (
                None
                if exchange.prefix == "ERAB-RELEASE"
                else ("REPEATED-ID", "whose id is repeated")
            )
        elif exchange.prefix in ("ERAB-MODIFY", "ERAB-RELEASE"):
            unfit = _unfit_change(step, exchange, item)
        else:
            unfit = _unfit_bearer(step, exchange, item)
        if unfit:
            yield demand(
                f"{exchange.prefix}-{unfit[0]}",
                bearer not in exchange.succeeded,
                f"{step.pdu.name} reports success for an E-RAB {unfit[1]}",
                f"E-RAB {bearer} fails",
                f"it is in {exchange.lists.succeeded}",
                (exchange.lists.succeeded,),
                # No rule forbids a default treatment of a QCI.
                "warn" if unfit[0] == "QCI" else "fail",
            )


def _unfit_bearer(step: Step, exchange: Exchange, item: Item) -> tuple[str, str] | None:
    """The end of the rule's id, and what is wrong with the E-RAB."""
    ue, on_s1 = steady_ue(step), exchange.prefix != "X2-HO"
    if lacks_gbr_information(item):
        return "GBR", "with a GBR QCI and no GBR QoS information"
    if has_both_correlation_ids(item):
        return "CORRELATION", "with both correlation ids"
    if exchange.prefix == "ERAB-SETUP" and ue and item["e-RAB-ID"] in ue.bearers:
        return "ACTIVE-ID", "whose id is in use"
    if exchange.prefix in ("ICS", "HRA") and priority(item) == 0 and step.site.is_of_release(10):
        return "PRIORITY", "with the priority level 0"
    if on_s1 and integrity_policy(item) == "required" and _lacks_user_plane_integrity(step):
        return "INTEGRITY", "that requires an integrity protection which the UE lacks"
    return _undeclared(step, item)


def _lacks_user_plane_integrity(step: Step) -> bool:
    offered = capabilities_in(step.asked) if step.asked else None
    offered = offered or step.known("capabilities")
    return offered is not None and "EIA7" not in offered["EIA"]


def _unfit_change(step: Step, exchange: Exchange, item: Item) -> tuple[str, str] | None:
    ue, bearer = steady_ue(step), item["e-RAB-ID"]
    if ue and bearer not in ue.bearers:
        # The release of one that is on its way out may still be reported as done.
        leaving = exchange.prefix == "ERAB-RELEASE" and bearer in (step.known("given-up") or ())
        return (
            ("UNKNOWN-ID", "that does not exist") if ue.all_bearers_known and not leaving else None
        )
    if exchange.prefix == "ERAB-RELEASE" or only_moves_tunnel(item):
        return None
    if ue and ue.bearers[bearer].qci not in (None, *GBR_QCIS) and lacks_gbr_information(item):
        return "GBR", "changed to GBR without GBR QoS information"
    return _undeclared(step, item)


def _undeclared(step: Step, item: Item) -> tuple[str, str] | None:
    declared = step.site.declared.qcis
    undeclared = declared and qos(item).get("qCI") not in (None, *declared)
    return ("QCI", "with a QCI that the profile does not declare") if undeclared else None


@judges("InitialContextSetupResponse", *ACKNOWLEDGEMENTS, *FAILURES)
def _default_bearer(step: Step) -> Iterator[Judgement]:
    exchange = exchange_of(step)
    if not exchange or exchange.prefix not in _NEED_A_DEFAULT_BEARER or not exchange.requested:
        return
    rule, admitted = f"{exchange.prefix}-NON-GBR", {*exchange.succeeded}
    others = {e["e-RAB-ID"] for e in exchange.requested if qos(e).get("qCI") not in GBR_QCIS}
    if step.pdu.kind == SUCCESSFUL and admitted and not others & admitted:
        # Otherwise the list itself is wrong, which is reported.
        if admitted <= {item["e-RAB-ID"] for item in exchange.requested}:
            summary = f"{step.pdu.name} admits no non-GBR E-RAB"
            actual = f"only E-RAB {', '.join(map(str, exchange.succeeded))}"
            path = (exchange.lists.succeeded,)
            yield demand(rule, False, summary, "a failure message", actual, path)
    elif not others:
        yield Judgement(rule, None)
