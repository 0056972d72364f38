"""Variants in which other signalling comes in the middle of a procedure."""

from s1tester.sim import config, radio
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC
from s1tester.sim.procedures import interface, nas_transport
from s1tester.sim.registry import outgoing
from s1tester.sim.state import ENB_ID, MME_ID, Outgoing
from s1tester.sim.switches import variant

UPDATES = variant(
    "noise-configuration-update", "8.7.4", "Sends eNB Configuration Update before an answer"
)
STRANGER = variant("noise-other-ue", "8.6.2.1", "Another UE connects before an answer")
CAPABILITY = variant(
    "noise-capability-indication", "8.9", "Repeats the UE's capability before an answer"
)
OTHER_ERRORS = variant(
    "noise-error-indication", "8.7.2", "Reports errors in other traffic before an answer"
)

_NO_UE = {MME_ID: 0xEEEEEEEE, ENB_ID: 0xEEEEEE}
_INTERRUPTED = {
    "InitialContextSetupResponse",
    "InitialContextSetupFailure",
    "HandoverRequestAcknowledge",
    "HandoverFailure",
    "HandoverCancel",
    "E-RABSetupResponse",
    "E-RABModifyResponse",
    "UEContextModificationResponse",
}


@outgoing
def interrupt(enb: Enb, out: Outgoing) -> None:
    if out.pdu.name not in _INTERRUPTED or not enb.operational("s1ap"):
        return
    if interface.may_update(enb) and enb.on(UPDATES):
        interface.update(enb, {"eNBname": config.NAME})
    if enb.on(OTHER_ERRORS):
        paging = {"procedureCode": enb.links["s1ap"].protocol.procedure_of["Paging"].code}
        enb.send("ErrorIndication", {"Cause": SEMANTIC, "CriticalityDiagnostics": paging})
        enb.send("ErrorIndication", _NO_UE | {"Cause": "radioNetwork/unknown-pair-ue-s1ap-id"})
    if enb.on(STRANGER):
        nas_transport.connect_stranger(enb, enb.first_cell, "mo-Data")
    context = enb.contexts.get(out.value(ENB_ID))
    if context and context.established and context.on_air and enb.on(CAPABILITY):
        if held := context.stored.get("UERadioCapability"):
            enb.tell(context, "UECapabilityInfoIndication", {"UERadioCapability": held})
        else:
            radio.indicate_capability(enb, context)
