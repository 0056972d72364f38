"""The SON requests that an eNB has had, and the location servers that a UE has."""

from s1tester.checks.identities import enb_id
from s1tester.checks.lookup import dig
from s1tester.monitor.step import Step, follows

SON_SENT, _SON_RECEIVED = "SONConfigurationTransferECT", "SONConfigurationTransferMCT"


@follows("MMEConfigurationTransfer")
def _take_request(step: Step) -> None:
    transfer = step.pdu.get(_SON_RECEIVED)
    if wanted := dig(transfer, "sONInformation", "sONInformationRequest"):
        key = step.site, "son", enb_id(transfer["sourceeNB-ID"]["global-ENB-ID"])
        step.context.recent.put(key, {wanted, *step.context.recent.get(key, ())})


@follows("ENBConfigurationTransfer")
def _take_reply(step: Step) -> None:
    if dig(step.pdu, SON_SENT, "sONInformation", "sONInformationReply") is not None:
        target = enb_id(dig(step.pdu, SON_SENT, "targeteNB-ID", "global-ENB-ID"))
        asked = step.context.recent.get((step.site, "son", target), ())
        if len(asked) == 1:  # of several, it is not clear which are still open
            del step.context.recent[step.site, "son", target]


@follows("DownlinkUEAssociatedLPPaTransport")
def _note_server(step: Step) -> None:
    if (routing := step.pdu.get("Routing-ID")) is not None:
        step.remember("lppa-servers", {routing, *(step.known("lppa-servers") or ())})
