"""The content of an answer against its request: what must be refused, listed or repeated."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from s1tester.audit.state import Node, Ue
from s1tester.checks.bearers import BEARER_LISTS, GBR_QCIS, bearer_ids, bearer_items, check_bearers
from s1tester.checks.breach import Breach
from s1tester.codec import SUCCESSFUL, Pdu, Protocol, standard
from s1tester.codec.structures import Embedded

# A rule that the exchange exercised, and the breach if it was broken.
Judgement = tuple[str, Breach | None]

# By protocol and successful outcome: how the ids of that procedure's rules begin.
_PREFIXES = {
    ("s1ap", "InitialContextSetupResponse"): "ICS",
    ("s1ap", "HandoverRequestAcknowledge"): "HRA",
    ("s1ap", "E-RABSetupResponse"): "ERAB-SETUP",
    ("s1ap", "E-RABModifyResponse"): "ERAB-MODIFY",
    ("s1ap", "E-RABReleaseResponse"): "ERAB-RELEASE",
    ("x2ap", "HandoverRequestAcknowledge"): "X2-HO",
}
_NEED_A_DEFAULT_BEARER = {"ICS", "HRA", "X2-HO"}
_QOS = "e-RABlevelQoSParameters", "e-RABlevelQosParameters", "e-RABLevelQoSParameters"
_WITHOUT_CONTEXT = "with an RRC container that lacks AS-Config or AS-Context"
_CONNECTION_LIST = "UE-associatedLogicalS1-ConnectionListResAck"


def _qos(item: dict[str, Any]) -> dict[str, Any]:
    """The ASN.1 spells the field in four ways."""
    return next((item[name] for name in (*_QOS, "e-RAB-Level-QoS-Parameters") if name in item), {})


def judge(
    protocol: Protocol, request: Pdu, answer: Pdu, responder: Node, ue: Ue | None
) -> Iterator[Judgement]:
    """The request is sound. `ue` is given if its bearers are known to be as recorded."""
    for rule, reason in _reasons_to_refuse(request, answer, responder):
        summary = f"{request.name} is accepted {reason}"
        failure = protocol.procedures[request.code].outcomes[-1]
        accepted = answer.kind == SUCCESSFUL
        yield rule, Breach("answer", summary, failure, answer.name) if accepted else None
    if request.name == "Reset":
        yield from _reset_list(request, answer)
    elif request.name == "KillRequest":
        yield from _same_warning(request, answer)
    success = protocol.name, protocol.procedures[request.code].outcomes[0]
    if success in _PREFIXES:
        yield from _bearers(success, request, answer, ue)


def _bearers(
    success: tuple[str, str], request: Pdu, answer: Pdu, ue: Ue | None
) -> Iterator[Judgement]:
    prefix, lists = _PREFIXES[success], BEARER_LISTS[success]
    items, admitted = bearer_items(request, lists.requested), bearer_ids(answer, lists.succeeded)
    if answer.kind == SUCCESSFUL:
        breaches: list[Breach | None] = [*check_bearers(request, answer)]
        yield from ((f"{prefix}-RESULTS", breach) for breach in breaches or [None])
    for rule, bearer, fault in _unfit_bearers(prefix, items, ue):
        summary = f"{answer.name} reports success for an E-RAB {fault}"
        expected, actual = f"E-RAB {bearer} fails", f"it is in {lists.succeeded}"
        breach = Breach("bearers", summary, expected, actual, (lists.succeeded,))
        yield f"{prefix}-{rule}", breach if bearer in admitted else None
    if prefix in _NEED_A_DEFAULT_BEARER and items:
        others = {item["e-RAB-ID"] for item in items if _qos(item).get("qCI") not in GBR_QCIS}
        if answer.kind == SUCCESSFUL and admitted and not others & {*admitted}:
            summary = f"{answer.name} admits no non-GBR E-RAB"
            actual = f"only E-RAB {', '.join(map(str, admitted))}"
            breach = Breach("bearers", summary, "a failure message", actual, (lists.succeeded,))
            requested = {item["e-RAB-ID"] for item in items}
            if requested >= {*admitted}:  # else the list itself is wrong, which is reported
                yield f"{prefix}-NON-GBR", breach
        elif not others:
            yield f"{prefix}-NON-GBR", None


def _unfit_bearers(
    prefix: str, items: list[dict[str, Any]], ue: Ue | None
) -> Iterator[tuple[str, int, str]]:
    counts = Counter(item["e-RAB-ID"] for item in items)
    for bearer, item in {item["e-RAB-ID"]: item for item in items}.items():
        if counts[bearer] > 1:
            if prefix != "ERAB-RELEASE":
                yield "REPEATED-ID", bearer, "whose id is repeated"
        elif prefix in ("ERAB-MODIFY", "ERAB-RELEASE"):
            if ue and (found := _unfit_change(item, ue)):
                yield found[0], bearer, found[1]
        elif _lacks_gbr_information(item):
            yield "GBR", bearer, "with a GBR QCI and no GBR QoS information"
        elif {"Correlation-ID", "SIPTO-Correlation-ID"} <= {*item.get("iE-Extensions", ())}:
            yield "CORRELATION", bearer, "with both correlation ids"
        elif prefix == "ERAB-SETUP" and ue and bearer in ue.bearers:
            yield "ACTIVE-ID", bearer, "whose id is in use"


def _unfit_change(item: dict[str, Any], ue: Ue) -> tuple[str, str] | None:
    bearer = item["e-RAB-ID"]
    if bearer not in ue.bearers:
        return ("UNKNOWN-ID", "that does not exist") if ue.all_bearers_known else None
    was_non_gbr = ue.bearers[bearer] not in (None, *GBR_QCIS)
    if was_non_gbr and _lacks_gbr_information(item) and not _only_moves_tunnel(item):
        return "GBR", "changed to GBR without GBR QoS information"
    return None


def _lacks_gbr_information(item: dict[str, Any]) -> bool:
    return _qos(item).get("qCI") in GBR_QCIS and "gbrQosInformation" not in _qos(item)


def _only_moves_tunnel(item: dict[str, Any]) -> bool:
    """With Transport Information the eNB ignores the QoS (8.2.2.2)."""
    return "TransportInformation" in item.get("iE-Extensions", ())


def _reasons_to_refuse(request: Pdu, answer: Pdu, enb: Node) -> Iterator[tuple[str, str]]:
    ies = request.ies
    if request.name == "UEContextModificationRequest":
        if "CSFallbackIndicator" in ies and ies.keys() & {"SecurityKey", "UESecurityCapabilities"}:
            yield "MODIFY-CSFB", "with both CS fallback and a security IE"
    elif (request.protocol, request.name) == ("s1ap", "HandoverRequest"):
        yield from _reasons_against_handover(request, answer, enb)
    elif request.name == "HandoverRequest" and _lacks_ue_context(
        ies["UE-ContextInformation"]["rRC-Context"]
    ):
        yield "X2-HO-RRC", _WITHOUT_CONTEXT


def _reasons_against_handover(request: Pdu, answer: Pdu, enb: Node) -> Iterator[tuple[str, str]]:
    container = request.get("Source-ToTarget-TransparentContainer")
    if request.get("HandoverType") == "intralte" and _lacks_ue_context(container["rRC-Container"]):
        yield "HRA-RRC", _WITHOUT_CONTEXT
    csg_ids = [each["cSG-Id"] for each in enb.setup.get("CSG-IdList", ())]
    # S1 Setup need not list a hybrid cell's id, but that cell then returns it.
    foreign = enb.setup and request.get("CSG-Id") not in (None, answer.get("CSG-Id"), *csg_ids)
    if foreign and "CSGMembershipStatus" not in request.ies:
        yield "HRA-CSG", "with a CSG Id of no cell of the eNB, and no membership status"
    serving = (request.get("HandoverRestrictionList") or {}).get("servingPLMN")
    areas = enb.setup.get("SupportedTAs")
    if serving and areas and all(serving not in area["broadcastPLMNs"] for area in areas):
        yield "HRA-SERVING-PLMN", "with a serving PLMN that the eNB does not broadcast"


def _lacks_ue_context(octets: str) -> bool:
    """S1 and X2 carry the same RRC message. It decodes, or the request would not be sound."""
    kind = standard("x2ap").module.type("RRC-Context")
    assert isinstance(kind, Embedded)
    return not {"as-Config", "as-Context"} <= kind.expand(octets).keys()


def reset_items(items: list[dict[str, Any]]) -> list[tuple[int | None, int | None]]:
    pairs = ((item.get("mME-UE-S1AP-ID"), item.get("eNB-UE-S1AP-ID")) for item in items)
    return [pair for pair in pairs if pair != (None, None)]


def _reset_list(request: Pdu, answer: Pdu) -> Iterator[Judgement]:
    asked = reset_items((request.get("ResetType") or {}).get("partOfS1-Interface", []))
    given = reset_items(answer.get(_CONNECTION_LIST) or [])
    if asked:
        same = len(asked) == len(given) and all(
            wanted in (None, got)
            for one, other in zip(asked, given, strict=True)
            for wanted, got in zip(one, other, strict=True)
        )
        summary = "ResetAcknowledge does not repeat the connections of the Reset"
        breach = Breach("answer", summary, _pairs(asked), _pairs(given), (_CONNECTION_LIST,))
        yield "RESET-LIST", None if same else breach


def _pairs(pairs: list[tuple[int | None, int | None]]) -> str:
    shown = ("/".join("-" if each is None else str(each) for each in pair) for pair in pairs)
    return f"MME id/eNB id: {', '.join(shown) or 'none'}"


def _same_warning(request: Pdu, answer: Pdu) -> Iterator[Judgement]:
    for name in ("MessageIdentifier", "SerialNumber"):
        asked, given = request.get(name), answer.get(name)
        breach = Breach(
            "answer", f"{answer.name} has another {name}", str(asked), str(given), (name,)
        )
        yield "KILL-IDS", None if given in (None, asked) else breach


def follow_bearers(ue: Ue, request: Pdu | None, message: Pdu) -> None:
    """Keeps the UE's bearers as the eNB reports them. `request` is None if it is in doubt."""
    lists = BEARER_LISTS.get((message.protocol, message.name))
    if lists and request:
        succeeded = bearer_ids(message, lists.succeeded)
        for item in bearer_items(request, lists.requested):
            bearer = item["e-RAB-ID"]
            if message.name == "E-RABReleaseResponse":
                ue.all_bearers_known &= ue.bearers.pop(bearer, 0) == 0 or bearer in succeeded
            elif bearer in succeeded and not _only_moves_tunnel(item):
                ue.bearers[bearer] = _qos(item).get("qCI")
        if not any(check_bearers(request, message)):
            return
    if lists or message.name in ("E-RABReleaseIndication", "E-RABModificationIndication"):
        ue.bearers.clear()
        ue.all_bearers_known = False
