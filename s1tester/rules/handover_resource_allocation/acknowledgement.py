"""What a handover's target puts into its acknowledgement, and into the command for the UE."""

from collections.abc import Iterator
from typing import Any

from s1tester.checks.bearers import bearer_ids, bearer_items
from s1tester.checks.containers import (
    TARGET,
    X2_COMMAND,
    X2_CONTEXT,
    algorithms_in,
    bearer_notes,
    command_in,
    is_within_lte,
    source_algorithms_in,
    target_cgi,
)
from s1tester.checks.identities import cell_of
from s1tester.checks.lookup import dig, dig_typed
from s1tester.checks.requests import capabilities_in, usable_algorithms
from s1tester.codec import Pdu
from s1tester.monitor.procedures.bearers import (
    ACKNOWLEDGEMENTS,
    FAILURES,
    FORWARDING,
    exchange_of,
    integrity_policy,
)
from s1tester.monitor.state import Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, judges, kept
from s1tester.rules.handover_resource_allocation.refusals import csg_id_of_target

_HRA_NAS_SECURITY = declare("HRA-NAS-SECURITY")
_HRA_FROM_OTHER_SYSTEMS = declare("HRA-FROM-OTHER-SYSTEMS")
_HRA_NON_IP = declare("HRA-NON-IP")
_MSG_WHOLE_TUNNEL = declare("MSG-WHOLE-TUNNEL")
_HRA_CSG_ID_RETURNED = declare("HRA-CSG-ID-RETURNED")
_HRA_DAPS = declare("HRA-DAPS")
_HRA_SECURITY_RESULT = declare("HRA-SECURITY-RESULT")
_X2_FORWARDING = declare("X2-FORWARDING")
_X2_DAPS = declare("X2-DAPS")
_X2_CHO = declare("X2-CHO")

_ADMITTED, _ADMITTED_ON_X2 = "E-RABAdmittedList", "E-RABs-Admitted-List"
# By protocol and by what is checked.
_COMMAND: tuple[str, ...] = TARGET, "rRC-Container"
_DRBS = (*_COMMAND, "radioResourceConfigDedicated", "drb-ToAddModList")
_RULES = {
    "s1ap": {
        "command": declare("HRA-RRC-COMMAND"),
        "key": declare("HRA-SECURITY-CONTEXT"),
        "algorithms": declare("HRA-SECURITY-CAPABILITIES"),
    },
    "x2ap": {
        "command": declare("X2-ACKNOWLEDGE"),
        "key": declare("X2-SECURITY/key"),
        "algorithms": declare("X2-SECURITY/algorithms"),
    },
}
_FROM_OTHER_SYSTEMS = "utrantolte", "gerantolte"


@judges(*ACKNOWLEDGEMENTS)
def _command(step: Step) -> Iterator[Judgement]:
    request = step.asked
    if not request or not (
        is_within_lte(request) or request.get("HandoverType") in _FROM_OTHER_SYSTEMS
    ):
        return
    if (command := command_in(step.pdu)) is None:
        return  # a standing check reports that
    path = _COMMAND if request.protocol == "s1ap" else (X2_COMMAND,)
    kind = "intraLTE" if is_within_lte(request) else "interRAT"
    security = dig(command, "securityConfigHO", "handoverType", kind)
    parts = {
        "mobilityControlInfo": command.get("mobilityControlInfo"),
        f"{kind} security": security,
    }
    lacking = [name for name, part in parts.items() if not part]
    summary = "The RRC command for the UE is not one for this handover"
    yield demand(_RULES[request.protocol]["command"], not lacking, summary, lacking, None, path)
    if security:
        path = (*path, "securityConfigHO", "handoverType", kind)
        yield from _keys(request, security, path)
        yield from _algorithms(step, request, security, path)
    yield from _radio_bearers(step, request, command)


def _keys(request: Pdu, security: dict[str, Any], path: tuple[str, ...]) -> Iterator[Judgement]:
    if not is_within_lte(request):
        given, passed = (
            request.get("NASSecurityParameterstoE-UTRAN"),
            security["nas-SecurityParamToEUTRA"],
        )
        summary = "The UE is given other NAS security parameters than the MME's"
        path = (*path, "nas-SecurityParamToEUTRA")
        yield demand(_HRA_NAS_SECURITY, given == passed, summary, given, passed, path)
        return
    context = request.get("SecurityContext") or dig(request, X2_CONTEXT, "aS-SecurityInformation")
    given, told = context["nextHopChainingCount"], security["nextHopChainingCount"]
    change = ", with a key change" * security["keyChangeIndicator"]
    summary = "The UE is told to derive another key than the target's"
    same = given == told and not change
    yield demand(
        _RULES[request.protocol]["key"],
        same,
        summary,
        f"count {given}",
        f"count {told}{change}",
        (*path, "keyChangeIndicator" if change else "nextHopChainingCount"),
    )


def _algorithms(
    step: Step, request: Pdu, security: dict[str, Any], path: tuple[str, ...]
) -> Iterator[Judgement]:
    """Where the command names none, the UE goes on with the source's."""
    if (offered := capabilities_in(request)) is None:
        return
    told, path = security.get("securityAlgorithmConfig"), (*path, "securityAlgorithmConfig")
    in_use = algorithms_in(told) if told else source_algorithms_in(request)
    for family, chosen in in_use.items():
        usable = usable_algorithms(offered, family)
        allowed = step.site.allowed(family, cell_of(target_cgi(request)))
        if chosen == "EIA0" and not allowed:
            continue  # only the eNB's own list tells whether that is in order
        if allowed and usable & {*allowed}:  # with none in common it had to refuse
            usable &= {*allowed}
        summary = "The UE is to use an algorithm that it lacks, or that the profile forbids"
        expected = f"{' or '.join(sorted(usable))}, or a refusal"
        rule = _RULES[request.protocol]["algorithms"]
        yield demand(rule, chosen in usable, summary, expected, chosen, path)


@judges(*FAILURES[1:])
def _no_algorithm(step: Step) -> Iterator[Judgement]:
    """For a UE that lacks a mandatory algorithm, a refusal is one way to keep the rule."""
    offered = capabilities_in(step.asked) if step.asked else None
    if offered and any({f"{name}1", f"{name}2"} - {*offered[name]} for name in offered):
        yield kept(_RULES[step.pdu.protocol]["algorithms"])


def _radio_bearers(step: Step, request: Pdu, command: dict[str, Any]) -> Iterator[Judgement]:
    exchange = exchange_of(step)
    if exchange is None or request.protocol != "s1ap":
        return
    listed = dig_typed(list, command, "radioResourceConfigDedicated", "drb-ToAddModList")
    by_bearer = {each.get("eps-BearerIdentity"): each for each in listed}
    # Within LTE the UE keeps those that it has. With NR's PDCP a DRB does not name its bearer.
    # More than eight stand in a later release's list, which the schema does not open.
    if not is_within_lte(request) and None not in by_bearer and len(exchange.succeeded) <= 8:
        summary = "An admitted E-RAB gets no radio bearer"
        admitted = {*exchange.succeeded}
        yield demand(
            _HRA_FROM_OTHER_SYSTEMS,
            admitted <= by_bearer.keys(),
            summary,
            admitted,
            {*by_bearer},
            _DRBS,
        )
    for item in exchange.requested:
        drb = by_bearer.get(item["e-RAB-ID"])
        if drb and dig(item, "iE-Extensions", "BearerType") == "non-IP":
            plain = dig(drb, "pdcp-Config", "headerCompression", "rohc") is None
            summary = "A non-IP bearer gets header compression"
            yield demand(_HRA_NON_IP, plain, summary, "notUsed", "rohc", _DRBS)


@judges("HandoverRequestAcknowledge")
def _forwarding(step: Step) -> Iterator[Judgement]:
    for item in bearer_items(step.pdu, _ADMITTED):
        for pair in FORWARDING:
            if given := [name for name in pair if name in item]:
                summary = "A forwarding tunnel has only an address or only a TEID"
                yield demand(_MSG_WHOLE_TUNNEL, len(given) == 2, summary, pair, given, (_ADMITTED,))


@judges("HandoverRequestAcknowledge")
def _csg_id(step: Step) -> Iterator[Judgement]:
    if step.asked and (own := csg_id_of_target(step, step.asked)) is not None:
        given, summary = step.pdu.get("CSG-Id"), "The acknowledgement lacks the cell's CSG Id"
        yield demand(_HRA_CSG_ID_RETURNED, given == own, summary, own, given, ("CSG-Id",))


@judges("HandoverRequestAcknowledge")
def _answers_to_the_source(step: Step) -> Iterator[Judgement]:
    """The source's IEs are marked ignore, so only an eNB that declares them must answer."""
    admitted = bearer_ids(step.pdu, _ADMITTED)
    extensions, exchange = dig(step.pdu, TARGET, "iE-Extensions"), exchange_of(step)
    # The MME's policy goes before the source's.
    policies = {e["e-RAB-ID"]: integrity_policy(e) for e in exchange.requested} if exchange else {}
    for note in bearer_notes(step.asked) if step.asked else ():
        if (bearer := note["e-RAB-ID"]) not in admitted:
            continue
        if dig(note, "iE-Extensions", "DAPSRequestInfo") and step.site.has("daps"):
            answer = _item_for(bearer, extensions, "DAPSResponseInfoList")
            summary = "A request for a DAPS handover is not answered"
            yield demand(_HRA_DAPS, answer, summary, "DAPSResponseInfo", None, (TARGET,))
        policy = integrity_policy(note) and (policies.get(bearer) or integrity_policy(note))
        item = _item_for(bearer, extensions, "E-RABSecurityResultList")
        result = dig(item, "securityResult", "integrityProtectionResult")
        if policy and (result or step.site.has("user-plane-integrity")):
            right = {"required": ["performed"], "not-needed": ["not-performed"]}
            expected = right.get(policy, ["performed", "not-performed"])
            summary = "The Security Result is absent, or against the E-RAB's policy"
            yield demand(
                _HRA_SECURITY_RESULT, result in expected, summary, expected, result, (TARGET,)
            )


def _item_for(bearer: int, extensions: Any, name: str) -> Any:
    return next(
        (e for e in dig_typed(list, extensions, name) if dig(e, "e-RAB-ID") == bearer), None
    )


@judges("X2 HandoverRequestAcknowledge")
def _answers_on_x2(step: Step) -> Iterator[Judgement]:
    if (exchange := exchange_of(step)) is None:
        return
    requested, path = {item["e-RAB-ID"]: item for item in exchange.requested}, (_ADMITTED_ON_X2,)
    for item in bearer_items(step.pdu, _ADMITTED_ON_X2):
        if (asked := requested.get(item["e-RAB-ID"])) is None:
            continue
        if "dL-GTP-TunnelEndpoint" in item:
            summary = "Downlink forwarding is accepted where none is proposed"
            yield demand(
                _X2_FORWARDING, "dL-Forwarding" in asked, summary, "no tunnel", "a tunnel", path
            )
        if dig(asked, "iE-Extensions", "DAPSRequestInfo") and step.site.has("daps"):
            answer = dig(item, "iE-Extensions", "DAPSResponseInfo")
            summary = "A request for a DAPS handover is not answered"
            yield demand(_X2_DAPS, answer, summary, "DAPSResponseInfo", None, path)


@judges("X2 HandoverRequestAcknowledge")
def _conditional(step: Step) -> Iterator[Judgement]:
    """The request's IE is marked reject, so an eNB that accepts it knows it."""
    if step.asked and "CHOinformation-REQ" in step.asked.ies:
        name, summary = "CHOinformation-ACK", "A conditional handover is answered as a plain one"
        yield demand(_X2_CHO, name in step.pdu.ies, summary, name, None, (name,))
