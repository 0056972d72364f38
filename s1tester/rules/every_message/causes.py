"""Refusals whose cause is not so.

An eNB may refuse almost anything, for want of resources. But a cause must be "appropriate", and
some causes make a claim that a capture can check. Most only warn: the eNB may know more.
"""

from collections.abc import Iterator

from s1tester.checks.bearers import GBR_QCIS, NON_GBR_QCIS
from s1tester.checks.containers import target_cgi
from s1tester.checks.identities import cell_of
from s1tester.checks.requests import (
    Item,
    capabilities_in,
    only_moves_tunnel,
    priority,
    qos,
    usable_algorithms,
)
from s1tester.codec import Pdu
from s1tester.monitor.procedures.bearers import (
    E_RAB_RESPONSES,
    FAILURES,
    SUCCESSES,
    Exchange,
    exchange_of,
    steady_ue,
)
from s1tester.monitor.procedures.departure import departure_of
from s1tester.monitor.reading import WRONG_STATE
from s1tester.monitor.state import Judgement
from s1tester.monitor.step import Step
from s1tester.monitor.ue_state import IdUse
from s1tester.rules.declaring import declare, demand, judges

_MSG_BEARER_KEPT = declare("MSG-BEARER-KEPT")
_RAB_RELEASE_ID_FREE = declare("RAB-RELEASE-ID-FREE")
_RAB_GATEWAY_IGNORES_REST = declare("RAB-GATEWAY-IGNORES-REST")
_MSG_TRUE_CAUSE = declare("MSG-TRUE-CAUSE", provable=False)

# By procedure: the rule that a failed E-RAB's cause tells the reason.
_TELLING = {
    "ICS": declare("ICS-PRECISE-CAUSE"),
    "HRA": declare("MSG-PRECISE-CAUSE/s1-handover"),
    "X2-HO": declare("MSG-PRECISE-CAUSE/x2-handover"),
    "ERAB-SETUP": declare("RAB-SETUP-CAUSE"),
    "ERAB-MODIFY": declare("RAB-MODIFY-CAUSE"),
}
# The optional lists of a Handover Command, each with the rule that the source accepts it.
_OBJECTED_TO = {
    "E-RABtoReleaseListHOCmd": "HOP-BEARERS-TO-RELEASE",
    "E-RABSubjecttoDataForwardingList": "HOP-FORWARDING-ACCEPTED",
}


@judges(*SUCCESSES)
def _telling(step: Step) -> Iterator[Judgement]:
    exchange = exchange_of(step)
    if not (exchange and exchange.causes) or exchange.procedure == "ERAB-RELEASE":
        return
    summary, path = f"{step.pdu.name} does not say why an E-RAB failed", (exchange.lists.failed,)
    for cause in exchange.causes.values():
        telling = not cause.endswith("/unspecified")
        yield demand(
            _TELLING[exchange.procedure], telling, summary, "the reason", cause, path, "warn"
        )


@judges(*E_RAB_RESPONSES)
def _of_bearer_ids(step: Step) -> Iterator[Judgement]:
    ue = steady_ue(step)
    if not ue or (exchange := exchange_of(step)) is None:
        return
    for bearer in (item["e-RAB-ID"] for item in exchange.once):
        cause, path = exchange.causes.get(bearer, ""), (exchange.lists.failed,)
        if exchange.procedure != "ERAB-SETUP" and bearer in ue.bearers:
            summary = "An E-RAB that is set up is called unknown"
            # The eNB's own indication of its release may be just behind.
            known = not cause.endswith("unknown-E-RAB-ID")
            yield demand(
                _MSG_BEARER_KEPT, known, summary, f"E-RAB {bearer} is known", cause, path, "warn"
            )
        elif (
            exchange.procedure == "ERAB-SETUP" and ue.all_bearers_known and bearer not in ue.bearers
        ):
            summary = "An E-RAB id that no bearer has is called in use"
            free = not cause.endswith("multiple-E-RAB-ID-instances")
            # The radio may not yet have let go of one that the MME has just taken away.
            yield demand(
                _RAB_RELEASE_ID_FREE, free, summary, f"{bearer} is free", cause, path, "warn"
            )


@judges(*SUCCESSES)
def _of_qos(step: Step) -> Iterator[Judgement]:
    exchange = exchange_of(step)
    if not exchange or not (exchange.causes or exchange.procedure == "ERAB-MODIFY"):
        return
    path = (exchange.lists.failed,)
    for item in exchange.once:
        cause = exchange.causes.get(item["e-RAB-ID"], "")
        invalid = cause.lower().endswith("invalid-qos-combination")
        if only_moves_tunnel(item):
            heeded = invalid or cause.endswith("not-supported-QCI-value")
            summary = "An E-RAB fails for the QoS that stands beside its Transport Information"
            yield demand(
                _RAB_GATEWAY_IGNORES_REST, not heeded, summary, "the QoS is ignored", cause, path
            )
        elif invalid and _is_valid(item) and not _changes_class(step, exchange, item):
            summary = "An E-RAB with a valid QoS fails for an invalid one"
            yield demand(_MSG_TRUE_CAUSE, False, summary, "another cause", cause, path, "warn")


def _changes_class(step: Step, exchange: Exchange, item: Item) -> bool:
    """Whether a modification may move the bearer between GBR and non-GBR."""
    held = step.ue.bearers.get(item["e-RAB-ID"])
    same = held and held.qci and (held.qci in GBR_QCIS) == (qos(item).get("qCI") in GBR_QCIS)
    return exchange.procedure == "ERAB-MODIFY" and not same


def _is_valid(item: Item) -> bool:
    qci, rates = qos(item).get("qCI"), qos(item).get("gbrQosInformation")
    if qci not in GBR_QCIS or not rates:
        return qci in NON_GBR_QCIS
    pairs = [
        (rates[f"e-RAB-GuaranteedBitrate{way}"], rates[f"e-RAB-MaximumBitrate{way}"])
        for way in ("DL", "UL")
    ]
    return all(0 < guaranteed <= most for guaranteed, most in pairs)


@judges(*FAILURES)
def _of_failure(step: Step) -> Iterator[Judgement]:
    request, exchange, cause = step.asked, exchange_of(step), str(step.pdu.get("Cause"))
    if not (request and exchange):
        return
    if cause.endswith("algorithms-not-supported"):
        untrue = _algorithms_match(step, request)
        summary = "A UE is refused for its algorithms, and has some that the profile allows"
    elif cause.endswith("not-supported-QCI-value"):
        declared = {*(step.site.declared.qcis or ())} & NON_GBR_QCIS
        # An extension, or a priority level of 0, may be another reason to fail a bearer.
        admissible = (e for e in exchange.once if "iE-Extensions" not in e and priority(e) != 0)
        untrue = any(qos(item).get("qCI") in declared for item in admissible)
        summary = "A whole request is refused for a QCI, and has a non-GBR bearer that could be had"
    else:
        return
    if untrue:
        yield demand(
            _MSG_TRUE_CAUSE, False, summary, "success, or another cause", cause, ("Cause",), "warn"
        )


def _algorithms_match(step: Step, request: Pdu) -> bool:
    cell, offered = cell_of(target_cgi(request)) or step.known("cell"), capabilities_in(request)
    return offered is not None and all(
        {*(step.site.allowed(family, cell) or ())} & usable_algorithms(offered, family)
        for family in offered
    )


@judges("HandoverFailure", "InitialContextSetupFailure", "MMEConfigurationUpdateFailure")
def _of_state(step: Step) -> Iterator[Judgement]:
    """On an interface that is up these are in order, as long as the UE has no context yet."""
    context, request, ue = step.context, step.request, step.ue
    if not (step.asked and request and step.pdu.get("Cause") == WRONG_STATE):
        return
    up = context.operational and context.operational.serial < request.seen.serial
    untouched = step.whole and step.certain and not ue.ending and len(ue.history) <= 3
    if up and (ue is context.common or (untouched and ue.id_use is not IdUse.TAKEN)):
        summary = f"{request.seen.name} is refused for the eNB's state, and is in order"
        just_set_up = context.common.history[-1:] == [context.operational] and ue.awaited
        yield demand(
            _MSG_TRUE_CAUSE,
            False,
            summary,
            "success, or another cause",
            WRONG_STATE,
            ("Cause",),
            "warn",
        ).under("SET-OPERATIONAL" * just_set_up)


@judges("HandoverCancel")
def _of_cancel(step: Step) -> Iterator[Judgement]:
    departure, cause = departure_of(step), str(step.pdu.get("Cause"))
    if not (departure and departure.command and departure.is_fitting and step.certain):
        return
    unprotected = cause.endswith("up-integrity-protection-not-possible")
    if cause == "protocol/semantic-error" or (unprotected and departure.is_protected):
        summary = "A sound HandoverCommand is cancelled as a faulty one"
        ies = step.context.protocol.decode(departure.command.data).ies
        yield demand(
            _MSG_TRUE_CAUSE, False, summary, "the UE is sent away", cause, ("Cause",), "warn"
        ).under(
            "" if unprotected else next((_OBJECTED_TO[e] for e in _OBJECTED_TO if e in ies), "")
        )
