"""NAS transport, and the UE's radio capability (8.6, 8.9)."""

from collections.abc import Iterator
from typing import Any

from s1tester.audit.debts import ends_of_the_wait, owe
from s1tester.audit.state import Judgement
from s1tester.audit.step import Step, demand, follows, judges
from s1tester.checks.lookup import dig_all
from s1tester.codec import CodecError
from s1tester.codec.structures import Embedded

_SERVICE_REQUEST = "c7"  # its first octet
_RETURNED = "NASNonDeliveryIndication"
_GATEWAY = "GW-TransportLayerAddress"


@judges("InitialUEMessage")
def _identity(step: Step) -> Iterator[Judgement]:
    """Only a registered UE asks for service, and by its S-TMSI. The UE may be the one at fault."""
    if str(step.pdu.get("NAS-PDU")).startswith(_SERVICE_REQUEST):
        summary, given = "A Service Request comes without an S-TMSI", "S-TMSI" in step.pdu.ies
        yield demand("NAS-S-TMSI", given, summary, "present", None, ("S-TMSI",), "warn")


@judges("InitialUEMessage", "UplinkNASTransport")
def _local_gateway(step: Step) -> Iterator[Judgement]:
    if step.site.has("lipa"):
        rule = "NAS-LIPA" if step.pdu.name == "InitialUEMessage" else "NAS-UPLINK-LIPA"
        summary = f"{step.pdu.name} lacks the local gateway that the profile declares"
        yield demand(rule, _GATEWAY in step.pdu.ies, summary, "present", None, (_GATEWAY,))


@follows("DownlinkNASTransport")
def _await_word(step: Step) -> None:
    departure = step.ue.departure
    if departure and departure.command:
        summary = "A NAS message for a UE that was sent away does not come back"
        ended_by = {
            *ends_of_the_wait(step),
            "UplinkNASTransport",
            "HandoverCancel",
            "HandoverRequired",
        }
        owe(step, "NAS-RETURNED", summary, [_RETURNED], ended_by)
    elif "DLNASPDUDeliveryAckRequest" in step.pdu.ies and step.site.has("nas-delivery"):
        summary = "A NAS message is reported neither as delivered nor as undelivered"
        owe(step, "NAS-DELIVERY", summary, ["NASDeliveryIndication", _RETURNED])


@judges(_RETURNED)
def _returned_whole(step: Step) -> Iterator[Judgement]:
    ue, returned = step.ue, step.pdu.get("NAS-PDU")
    if returned is None or not (step.whole and step.certain and ue.is_all_in_history):
        return
    theirs = (seen for seen in ue.history if seen.sender is not step.seen.sender)
    sent = {nas for seen in theirs for nas in nas_in(step.context.protocol.decode(seen.data).ies)}
    summary = "The NAS message that comes back is none that the MME sent"
    yield demand(
        "NAS-RETURNED", returned in sent, summary, "a whole NAS message", returned, ("NAS-PDU",)
    )


def nas_in(value: Any) -> Iterator[str]:
    return dig_all(value, "NAS-PDU", "nAS-PDU")


@judges("UECapabilityInfoIndication")
def _capability(step: Step) -> Iterator[Judgement]:
    """The eNB writes the outer layers, and the UE the rest, which may be the part at fault."""
    octets = step.pdu.get("UERadioCapability")
    if octets is None or step.site.narrowband or not step.seen.sender.setup:
        return
    kind, problem = step.context.protocol.module.type("UERadioCapability"), ""
    assert isinstance(kind, Embedded)
    try:
        kind.expand(octets)
    except CodecError as error:
        problem = str(error)
    summary, path = "The UE's radio capability does not decode", ("UERadioCapability",)
    yield demand(
        "CAPABILITY", not problem, summary, "RRC of TS 36.331 clause 10", problem, path, "warn"
    )
