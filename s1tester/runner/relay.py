"""An S1 handover between two of the lab's eNBs, relayed as an MME does (TS 23.401 5.5.1.2)."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from s1tester.cases.filling import ByBearer
from s1tester.cases.model import Message
from s1tester.cases.patterns import MISSING
from s1tester.checks.bearers import bearer_ids, bearer_items
from s1tester.checks.lookup import dig
from s1tester.codec import SUCCESSFUL, Pdu
from s1tester.monitor.procedures.bearers import FORWARDING
from s1tester.monitor.step import Step
from s1tester.monitor.tunnels import Use
from s1tester.runner.endings import NotReachedError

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


def context_of(source: "Connection") -> Values:
    """What the MME has given the eNB for the UE, as the IEs of a Handover Request."""
    asked = (request.pdu for request in source.requests if request.pdu)
    released = {number for pdu in asked for number in bearer_ids(pdu, "E-RABToBeReleasedList")}
    bearers = ByBearer()
    for number, bearer in source.s1.ue.bearers.items() if source.s1.ue else ():
        if (end := source.end_in_use(number, Use.UPLINK)) and number not in released:
            item = {"transportLayerAddress": end.address, "gTP-TEID": f"{end.teid:08x}"}
            # A UE that came over X2 has its QoS in X2AP's form, and gets the default.
            qos = {_QOS: bearer.qos} if dig(bearer.qos, "allocationRetentionPriority") else {}
            bearers.append({"e-RAB-ID": number, **item, **qos})
    if not bearers:
        raise NotReachedError("It is not known which bearers the UE has at the source.")
    return source.subscription | {"E-RABToBeSetupListHOReq": bearers}


@dataclass(eq=False)
class Handover:
    """From Handover Required on. It is a relay once it has a target."""

    source: "Connection"
    required: Pdu
    target: "Connection | None" = None
    context: Values = field(default_factory=dict)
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
        return {name: value for name, value in (passed | self.context).items() if value}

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


def follow(connection: "Connection", step: Step) -> bool:
    """Keeps what an eNB says of a handover. Tells whether it is a later part of a relayed one."""
    if (pdu := step.pdu).protocol != "s1ap":
        return False
    if pdu.kind == SUCCESSFUL and (request := step.likeliest_request) and request.pdu:
        given = request.pdu.ies
        connection.subscription |= {name: given[name] for name in _KEPT_BY_THE_MME if name in given}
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
