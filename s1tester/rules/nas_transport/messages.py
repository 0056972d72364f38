"""What goes with a NAS message, and word of its delivery (8.6)."""

from collections.abc import Iterator

from s1tester.monitor.procedures.nas import nas_in
from s1tester.monitor.state import ExpectedMessage, Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, ends_of_the_wait, expect, judges

_NAS_S_TMSI = declare("NAS-S-TMSI")
_NAS_LIPA = declare("NAS-LIPA")
_NAS_UPLINK_LIPA = declare("NAS-UPLINK-LIPA")
_NAS_NON_DELIVERY = declare("NAS-NON-DELIVERY")
_NAS_DELIVERY = declare("NAS-DELIVERY")

_SERVICE_REQUEST = "c7"  # its first octet
_RETURNED = "NASNonDeliveryIndication"
_GATEWAY = "GW-TransportLayerAddress"


@judges("InitialUEMessage")
def _identity(step: Step) -> Iterator[Judgement]:
    """Only a registered UE asks for service, and by its S-TMSI. The UE may be the one at fault."""
    if str(step.pdu.get("NAS-PDU")).startswith(_SERVICE_REQUEST):
        summary, given = "A Service Request comes without an S-TMSI", "S-TMSI" in step.pdu.ies
        yield demand(_NAS_S_TMSI, given, summary, "present", None, ("S-TMSI",), "warn")


@judges("InitialUEMessage", "UplinkNASTransport")
def _local_gateway(step: Step) -> Iterator[Judgement]:
    if step.site.has("lipa"):
        rule = _NAS_LIPA if step.pdu.name == "InitialUEMessage" else _NAS_UPLINK_LIPA
        summary = f"{step.pdu.name} lacks the local gateway that the profile declares"
        yield demand(rule, _GATEWAY in step.pdu.ies, summary, "present", None, (_GATEWAY,))


@judges("DownlinkNASTransport")
def _word_is_due(step: Step) -> Iterator[ExpectedMessage]:
    departure = step.ue.departure
    if departure and departure.command:
        summary = "A NAS message for a UE that was sent away does not come back"
        ended_by = {
            *ends_of_the_wait(step),
            "UplinkNASTransport",
            "HandoverCancel",
            "HandoverRequired",
        }
        yield expect(step, _NAS_NON_DELIVERY, summary, [_RETURNED], ended_by)
    elif "DLNASPDUDeliveryAckRequest" in step.pdu.ies and step.site.has("nas-delivery"):
        summary = "A NAS message is reported neither as delivered nor as undelivered"
        yield expect(step, _NAS_DELIVERY, summary, ["NASDeliveryIndication", _RETURNED])


@judges(_RETURNED)
def _returned_whole(step: Step) -> Iterator[Judgement]:
    ue, returned = step.ue, step.pdu.get("NAS-PDU")
    if returned is None or not (step.whole and step.certain and ue.is_all_in_history):
        return
    theirs = (seen for seen in ue.history if seen.sender is not step.seen.sender)
    sent = {nas for seen in theirs for nas in nas_in(step.context.protocol.decode(seen.data))}
    summary = "The NAS message that comes back is none that the MME sent"
    yield demand(
        _NAS_NON_DELIVERY, returned in sent, summary, "a whole NAS message", returned, ("NAS-PDU",)
    )
