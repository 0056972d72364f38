"""What the eNB sends through the MME to others: CDMA2000, SON, RIM, LPPa (8.8, 8.13 to 8.17)."""

from collections.abc import Iterator

from s1tester.checks.bearers import bearer_items
from s1tester.checks.identities import enb_id
from s1tester.checks.lookup import dig
from s1tester.codec.roles import ERROR_INDICATION
from s1tester.monitor.procedures.bearers import E_RAB_RESPONSES, FORWARDING, exchange_of
from s1tester.monitor.procedures.transfers import SON_SENT
from s1tester.monitor.state import ExpectedMessage, Judgement
from s1tester.monitor.step import Step
from s1tester.rules.declaring import declare, demand, expect, judges

_TRF_SON_REQUEST = declare("TRF-SON-REQUEST")
_TRF_SON_OWN_ADDRESS = declare("TRF-SON-OWN-ADDRESS")
_TRF_SON_REPLY = declare("TRF-SON-REPLY")
_TRF_RIM_ADDRESS = declare("TRF-RIM-ADDRESS")
_TRF_LPPA_UE = declare("TRF-LPPA-UE")
_TRF_CDMA_NO_TUNNEL = declare("TRF-CDMA-NO-TUNNEL")
_TRF_CDMA_HANDOVER = declare("TRF-CDMA-HANDOVER")

_RIM = "Inter-SystemInformationTransferTypeEDT", "rIMTransfer"
_FOR_AN_ADDRESS, _FOR_THE_TIME = "x2TNL-Configuration-Info", "time-Synchronisation-Info"


@judges("ENBConfigurationTransfer")
def _son(step: Step) -> Iterator[Judgement]:
    if not (transfer := step.pdu.get(SON_SENT)):
        return
    site, path = step.site, (SON_SENT,)
    source, target = (
        enb_id(transfer[end]["global-ENB-ID"]) for end in ("sourceeNB-ID", "targeteNB-ID")
    )
    if site.id and source:
        summary = "A SON transfer names another eNB as its source"
        yield demand(
            _TRF_SON_REQUEST,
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
        yield demand(_TRF_SON_OWN_ADDRESS, own, summary, "x2TNLConfigurationInfo", None, path)
    asked = step.context.recent.get((site, "son", target))
    if "sONInformationReply" in information and asked == {_FOR_THE_TIME} and step.context.complete:
        time = dig(information, "sONInformationReply", "iE-Extensions", "Time-Synchronisation-Info")
        summary = "A SON reply lacks what was asked for"
        yield demand(_TRF_SON_REPLY, time, summary, "Time-Synchronisation-Info", None, path)


@judges("ENBDirectInformationTransfer")
def _rim(step: Step) -> Iterator[Judgement]:
    if transfer := dig(step.pdu, *_RIM):
        address = transfer.get("rIMRoutingAddress")
        whole = address and "rAC" in address.get("targetRNC-ID", {"rAC": "not needed"})
        summary = f"A RIM transfer lacks its routing {'area' if address else 'address'}"
        yield demand(_TRF_RIM_ADDRESS, whole, summary, "present", None, _RIM)


@judges("UplinkUEAssociatedLPPaTransport")
def _lppa(step: Step) -> Iterator[Judgement]:
    servers, routing = step.known("lppa-servers"), step.pdu.get("Routing-ID")
    if servers and step.whole and routing is not None:
        summary = "LPPa goes to a Routing ID from which none came"
        yield demand(_TRF_LPPA_UE, routing in servers, summary, servers, routing, ("Routing-ID",))


@judges("DownlinkS1cdma2000tunnelling")
def _from_cdma2000(step: Step) -> Iterator[ExpectedMessage]:
    items = bearer_items(step.pdu, "E-RABSubjecttoDataForwardingList")
    # Data is forwarded only in a handover to HRPD, and an eNB without that may skip the list.
    if step.known("to-cdma2000") == "hRPD" and any(
        {*FORWARDING[0]} - item.keys() for item in items
    ):
        summary = "A bearer to forward that has no downlink tunnel is not reported"
        yield expect(step, _TRF_CDMA_NO_TUNNEL, summary, [ERROR_INDICATION])


@judges(*E_RAB_RESPONSES)
def _during_cdma2000(step: Step) -> Iterator[Judgement]:
    fact, exchange = step.recall("to-cdma2000"), exchange_of(step)
    if fact and exchange and step.request and fact.source.serial < step.request.seen.serial:
        given_up = step.follows_by(fact.source, step.context.limits.unanswered)  # or may have
        summary = "An E-RAB procedure is carried out during a handover to CDMA2000"
        path = (exchange.lists.succeeded,)
        yield demand(
            _TRF_CDMA_HANDOVER,
            not exchange.succeeded,
            summary,
            "the E-RABs fail",
            exchange.succeeded,
            path,
            "warn" if given_up else "fail",
        )
