"""An S1 handover between two of the lab's eNBs, relayed as an MME does (TS 23.401 5.5.1.2)."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from s1tester.cases.filling import ByBearer
from s1tester.cases.model import Message
from s1tester.cases.patterns import MISSING
from s1tester.checks.bearers import BEARER_LISTS, bearer_items
from s1tester.codec import Pdu
from s1tester.monitor.procedures.bearers import FORWARDING
from s1tester.results.model import MessageEvent

if TYPE_CHECKING:
    from s1tester.runner.connections import Connection

Values = dict[str, Any]
# Takes the target's end of a forwarding tunnel, and gives the gateway's TEID that leads there.
Forward = Callable[[str, str], str]

_TO_TARGET = "Source-ToTarget-TransparentContainer"
_TO_SOURCE = "Target-ToSource-TransparentContainer"
_STATUS = "eNB-StatusTransfer-TransparentContainer"
_QOS = "e-RABlevelQosParameters"
_KEPT_BY_THE_MME = (
    "uEaggregateMaximumBitrate",
    "UESecurityCapabilities",
    "HandoverRestrictionList",
    "SRVCCOperationPossible",
)
_OPENING = "InitialContextSetupResponse", "HandoverNotify"
_REQUEST_OF = {
    "InitialContextSetupResponse": "InitialContextSetupRequest",
    "HandoverRequestAcknowledge": "HandoverRequest",
    "E-RABSetupResponse": "E-RABSetupRequest",
    "E-RABModifyResponse": "E-RABModifyRequest",
    "UEContextModificationResponse": "UEContextModificationRequest",
}


@dataclass
class UeContext:
    """What the MME has given the eNB for a UE, and gives the target again."""

    ies: Values = field(default_factory=dict)
    bearers: dict[int, Values] = field(default_factory=dict)

    def take(self, request: Values, answer: MessageEvent) -> None:
        self.ies |= {name: request[name] for name in _KEPT_BY_THE_MME if name in request}
        if lists := BEARER_LISTS.get(("s1ap", answer["name"])):
            done = _bearer_ids(answer["ies"].get(lists.succeeded))
            for item in _items(request.get(lists.requested)):
                if item["e-RAB-ID"] in done:
                    self._set_up(item)

    def _set_up(self, item: Values) -> None:
        bearer = self.bearers.setdefault(item["e-RAB-ID"], {"e-RAB-ID": item["e-RAB-ID"]})
        moved = (item.get("iE-Extensions") or {}).get("TransportInformation")
        if moved:  # the QoS in such an item is to be ignored (8.2.2.2)
            bearer["transportLayerAddress"] = moved["transportLayerAddress"]
            bearer["gTP-TEID"] = moved["uL-GTP-TEID"]
            return
        bearer |= {
            name: item[name] for name in ("transportLayerAddress", "gTP-TEID") if name in item
        }
        bearer[_QOS] = next(value for name, value in item.items() if "qos" in name.lower())


def context_after(messages: Iterable[MessageEvent]) -> UeContext:
    """From the messages about one UE, at all the eNBs where it has been."""
    context, prepared = UeContext(), UeContext()
    requests: dict[str, Values] = {}
    for message in (each for each in messages if each["protocol"] == "s1ap"):
        name, ies = message["name"], message["ies"]
        requests[name] = ies
        if name == "HandoverRequestAcknowledge":
            prepared = UeContext()
            prepared.take(requests.get(_REQUEST_OF[name], {}), message)
            continue
        if name in _OPENING:
            context = prepared if name == "HandoverNotify" else UeContext()
        if name in _REQUEST_OF:
            context.take(requests.get(_REQUEST_OF[name], {}), message)
        for released in ("E-RABToBeReleasedList", "E-RABReleasedList"):
            for number in _bearer_ids(ies.get(released)):
                context.bearers.pop(number, None)
    return context


def _items(listed: Any) -> list[Values]:
    items = listed if isinstance(listed, list) else []
    return [item for item in items if isinstance(item, dict) and "e-RAB-ID" in item]


def _bearer_ids(listed: Any) -> list[int]:
    return [item["e-RAB-ID"] for item in _items(listed)]


@dataclass(eq=False)
class Handover:
    """From Handover Required on. It is a relay once it has a target."""

    source: "Connection"
    required: Pdu
    target: "Connection | None" = None
    context: UeContext = field(default_factory=UeContext)
    answer: Pdu | None = None  # the target's
    status: Pdu | None = None  # the source's
    passes_status_on: bool = False  # as it comes, with no step for it
    forwards_indirectly: bool = False  # through the tester, even if there is a direct path
    cancelled: bool = False  # by the source, with no step for it
    arrived: bool = False
    awaits_update: bool = False  # of the UE's tracking area, should one be due
    security_context: Values | None = None  # a repeated request brings the same next hop

    def request(self) -> Values:
        passed = {name: self.required.get(name) for name in ("HandoverType", "Cause", _TO_TARGET)}
        bearers = ByBearer(self.context.bearers.values())
        given = passed | self.context.ies | {"E-RABToBeSetupListHOReq": bearers}
        return {name: value for name, value in given.items() if value}

    def command(self, forward: Forward) -> Values:
        """Empty until the target has acknowledged."""
        answer = self.answer
        if answer is None or answer.name != "HandoverRequestAcknowledge":
            return {}
        direct = "Direct-Forwarding-Path-Availability" in self.required.ies
        direct &= not self.forwards_indirectly
        admitted = bearer_items(answer, "E-RABAdmittedList")
        tunnels = (_forwarding(item, None if direct else forward) for item in admitted)
        failed = bearer_items(answer, "E-RABFailedToSetupListHOReqAck")
        given = {
            "E-RABSubjecttoDataForwardingList": ByBearer(filter(None, tunnels)),
            "E-RABtoReleaseListHOCmd": ByBearer(
                {"e-RAB-ID": item["e-RAB-ID"], "cause": item["cause"]} for item in failed
            ),
            _TO_SOURCE: answer.get(_TO_SOURCE),
        }
        return {name: value for name, value in given.items() if value}

    def refusal(self) -> Values:
        cause = self.answer and self.answer.get("Cause")
        return {"Cause": cause} if cause else {}

    def status_transfer(self) -> Values:
        container = self.status and self.status.get(_STATUS)
        return {_STATUS: container} if container else {}


def relayed_ies(connection: "Connection", message: Message, forward: Forward) -> Values:
    """What a message to this connection takes over from a handover between two eNBs."""
    leaving, arriving = connection.leaving, connection.arriving
    name = message.name if message.protocol == "s1ap" else ""
    if leaving and leaving.target:
        if name == "HandoverCommand":
            return leaving.command(forward)
        if name == "HandoverPreparationFailure":
            return leaving.refusal()
        if name == "UEContextReleaseCommand" and leaving.arrived:
            return {"Cause": "radioNetwork/successful-handover"}
    if arriving:
        if name == "HandoverRequest":
            return arriving.request()
        if name == "MMEStatusTransfer":
            return arriving.status_transfer()
        if name == "UEContextReleaseCommand" and not arriving.arrived:
            return {"Cause": "radioNetwork/handover-cancelled"}
    return {}


def restore_containers(connection: "Connection", pdu: Pdu, given: Values) -> None:
    """A container that the case leaves alone goes on as it came, with its unknown parts."""
    handover = connection.leaving if pdu.name == "HandoverCommand" else connection.arriving
    if handover is None:
        return
    origins = {_TO_TARGET: handover.required, _TO_SOURCE: handover.answer, _STATUS: handover.status}
    for item in (each for each in pdu.fields if each.name not in given):
        origin = origins.get(item.name)
        for came in (each for each in origin.fields if each.name == item.name) if origin else ():
            item.value, item.raw = came.value, came.raw


def _forwarding(admitted: Values, forward: Forward | None) -> Values:
    """Without a direct path the source sends to the gateway, whose address is the default."""
    tunnels: Values = {}
    for address, teid in FORWARDING:
        if address in admitted and teid in admitted:
            ends = admitted[address], admitted[teid]
            tunnels[address] = MISSING if forward else ends[0]
            tunnels[teid] = forward(*ends) if forward else ends[1]
    return {"e-RAB-ID": admitted["e-RAB-ID"], **tunnels} if tunnels else {}


def follow(connection: "Connection", pdu: Pdu) -> bool:
    """Keeps what an eNB says of a handover. Tells whether it is a later part of a relayed one."""
    if pdu.protocol != "s1ap":
        return False
    if pdu.name == "HandoverRequired":
        connection.leaving = Handover(connection, pdu)
    if (leaving := connection.leaving) and leaving.target and pdu.name == "ENBStatusTransfer":
        leaving.status = pdu
        return True
    if (arriving := connection.arriving) is None:
        return False
    if pdu.name in ("HandoverRequestAcknowledge", "HandoverFailure"):
        arriving.answer = arriving.answer or pdu
    elif pdu.name == "HandoverNotify" and not arriving.arrived:
        arriving.arrived = arriving.awaits_update = True
        if nas := connection.dialogue:
            area = pdu.get("TAI") or {}
            nas.move_to(area.get("pLMNidentity", ""), area.get("tAC", 0))
        return True
    return False
