"""What the eNB sends through the MME to others: SON, RIM and LPPa (8.13 to 8.17)."""

from collections.abc import Iterator

from s1tester.audit.state import Judgement
from s1tester.audit.step import Step, demand, follows, judges
from s1tester.checks.identities import enb_id
from s1tester.checks.lookup import dig

_SON, _SON_RECEIVED = "SONConfigurationTransferECT", "SONConfigurationTransferMCT"
_RIM = "Inter-SystemInformationTransferTypeEDT", "rIMTransfer"
_FOR_AN_ADDRESS, _FOR_THE_TIME = "x2TNL-Configuration-Info", "time-Synchronisation-Info"


@follows("MMEConfigurationTransfer")
def _take_request(step: Step) -> None:
    transfer = step.pdu.get(_SON_RECEIVED)
    if wanted := dig(transfer, "sONInformation", "sONInformationRequest"):
        key = step.site, "son", enb_id(transfer["sourceeNB-ID"]["global-ENB-ID"])
        step.context.recent.put(key, {wanted, *step.context.recent.get(key, ())})


@judges("ENBConfigurationTransfer")
def _son(step: Step) -> Iterator[Judgement]:
    if not (transfer := step.pdu.get(_SON)):
        return
    site, path = step.site, (_SON,)
    source, target = (
        enb_id(transfer[end]["global-ENB-ID"]) for end in ("sourceeNB-ID", "targeteNB-ID")
    )
    if site.id and source:
        summary = "A SON transfer names another eNB as its source"
        yield demand(
            "SON-SOURCE",
            source == site.id,
            summary,
            str(site.id),
            str(source),
            path,
            site.severity_for_cells,
        )
    information = transfer["sONInformation"]
    if information.get("sONInformationRequest") == _FOR_AN_ADDRESS and site.is_of_release(10):
        own = dig(transfer, "iE-Extensions", "x2TNLConfigurationInfo")
        summary = "A request for an X2 address lacks the eNB's own"
        yield demand("SON-ADDRESS", own, summary, "x2TNLConfigurationInfo", None, path)
    asked = step.context.recent.get((site, "son", target))
    if "sONInformationReply" in information and asked == {_FOR_THE_TIME} and step.context.complete:
        time = dig(information, "sONInformationReply", "iE-Extensions", "Time-Synchronisation-Info")
        summary = "A SON reply lacks what was asked for"
        yield demand("SON-REPLY", time, summary, "Time-Synchronisation-Info", None, path)


@follows("ENBConfigurationTransfer")
def _take_reply(step: Step) -> None:
    if dig(step.pdu, _SON, "sONInformation", "sONInformationReply") is not None:
        target = enb_id(dig(step.pdu, _SON, "targeteNB-ID", "global-ENB-ID"))
        asked = step.context.recent.get((step.site, "son", target), ())
        if len(asked) == 1:  # of several, it is not clear which are still open
            del step.context.recent[step.site, "son", target]


@judges("ENBDirectInformationTransfer")
def _rim(step: Step) -> Iterator[Judgement]:
    if transfer := dig(step.pdu, *_RIM):
        address = transfer.get("rIMRoutingAddress")
        whole = address and "rAC" in address.get("targetRNC-ID", {"rAC": "not needed"})
        summary = f"A RIM transfer lacks its routing {'area' if address else 'address'}"
        yield demand("RIM-ADDRESS", whole, summary, "present", None, _RIM)


@follows("DownlinkUEAssociatedLPPaTransport")
def _note_server(step: Step) -> None:
    if (routing := step.pdu.get("Routing-ID")) is not None:
        step.remember("lppa-servers", {routing, *(step.known("lppa-servers") or ())})


@judges("UplinkUEAssociatedLPPaTransport")
def _lppa(step: Step) -> Iterator[Judgement]:
    servers, routing = step.known("lppa-servers"), step.pdu.get("Routing-ID")
    if servers and step.whole and routing is not None:
        summary = "LPPa goes to a Routing ID from which none came"
        yield demand("LPPA-ROUTING", routing in servers, summary, servers, routing, ("Routing-ID",))
