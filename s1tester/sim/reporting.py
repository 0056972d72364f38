"""How the eNB reports an error: in a failure message, or by Error Indication."""

from s1tester.codec import INITIATING, SUCCESSFUL
from s1tester.sim.enb import Enb
from s1tester.sim.state import ENB_ID, MME_ID, UE_IDS, Ies, Message, present
from s1tester.sim.switches import fault, variant

EMPTY = fault("error-indication-empty", "8.7.2.2", "Error Indication has no cause or diagnostics")
NO_IDS = fault("error-indication-without-ue-ids", "8.7.2.2", "Error Indication lacks the UE ids")
NO_DIAGNOSTICS = fault(
    "error-indication-without-diagnostics", "10.3.4.2", "Error Indication has a cause alone"
)
NO_CRITICALITY = fault(
    "error-diagnostics-without-criticality",
    "10.3.4.1",
    "Diagnostics in Error Indication lack the procedure's criticality",
)
DUMMY_IDS = fault(
    "error-indication-with-dummy-ids", "8.7.2.1", "Error Indication about no UE has UE ids of 0"
)
ALWAYS_INITIATING = fault(
    "error-triggering-message-fixed", "10.3.4.1", "Calls every bad message an initiating one"
)
ANSWERS_ERRORS = fault(
    "error-indication-answered", "10.5", "Answers a faulty Error Indication with another"
)
IN_PLACE_OF_FAILURE = fault(
    "error-indication-in-place-of-failure",
    "10.3.4.2",
    "Rejects by Error Indication although the procedure has a failure message",
)
IN_RESPONSE = variant(
    "erab-setup-rejected-in-response",
    "8.2.1.3",
    "Rejects a malformed E-RAB Setup Request in its response",
)
LOGICAL_INDICATED = fault(
    "error-logical-error-indicated",
    "10.4",
    "Reports a logical error by Error Indication although there is a failure message",
)
BARE_FAILURE = fault(
    "error-failure-without-diagnostics", "10.3.4.2", "A failure message does not name the bad IEs"
)
NO_CAUSE = variant(
    "error-indication-without-cause", "8.7.2.2", "Has diagnostics alone where they say enough"
)
FULL_DIAGNOSTICS = variant(
    "failure-with-procedure-diagnostics", "10.1", "A failure's diagnostics name the procedure too"
)


def procedure_diagnostics(message: Message) -> Ies:
    pdu = message.pdu
    # S1AP misspells this value, and X2AP does not.
    failure = "unsuccessfull-outcome" if pdu.protocol == "s1ap" else "unsuccessful-outcome"
    kinds = {INITIATING: "initiating-message", SUCCESSFUL: "successful-outcome"}
    return {
        "procedureCode": pdu.code,
        "triggeringMessage": kinds.get(pdu.kind, failure),
        "procedureCriticality": pdu.criticality,
    }


def indicate_error(enb: Enb, message: Message, cause: str, ids: Ies | None = None) -> None:
    """Send Error Indication about a message, with its `notes` and by default its UE ids."""
    if message.pdu.name == "ErrorIndication" and not enb.on(ANSWERS_ERRORS):
        return
    if ids is None:
        known = enb.contexts.get(message.ies.get(ENB_ID, -1))
        known = known or enb.by_mme_id(message.ies.get(MME_ID))
        ids = (known.ids if known else {}) | message.ids
    diagnostics = procedure_diagnostics(message) | {"iEsCriticalityDiagnostics": message.notes}
    about_criticality = bool(message.notes) or cause.endswith(("-reject", "-notify"))
    if about_criticality and enb.on(NO_CRITICALITY):
        del diagnostics["procedureCriticality"]
    if message.pdu.kind != INITIATING and enb.on(ALWAYS_INITIATING):
        diagnostics["triggeringMessage"] = "initiating-message"
    report = {"Cause": cause, "CriticalityDiagnostics": present(diagnostics)}
    if enb.on(NO_DIAGNOSTICS):
        del report["CriticalityDiagnostics"]
    elif cause.endswith(("-reject", "-notify")) and enb.on(NO_CAUSE):
        del report["Cause"]
    if enb.on(EMPTY):
        report = {}
    if ids and enb.on(NO_IDS):
        ids = {}
    elif not ids and message.pdu.protocol == "s1ap" and enb.on(DUMMY_IDS):
        ids = {MME_ID: 0, ENB_ID: 0}
    enb.send("ErrorIndication", ids | report, message.pdu.protocol)


def _fits_setup_response(request: Message, cause: str) -> bool:
    malformed = "abstract-syntax-error" in cause
    return request.pdu.name == "E-RABSetupRequest" and malformed and len(request.ids) == 2


def refuse(enb: Enb, request: Message, cause: str, more: Ies | None = None) -> None:
    """End a procedure with its failure message, or by Error Indication if that cannot be filled."""
    if _fits_setup_response(request, cause) and enb.on(IN_RESPONSE):
        items = request.ies.get("E-RABToBeSetupListBearerSUReq", [])
        failed = [{"e-RAB-ID": item["e-RAB-ID"], "cause": cause} for item in items]
        enb.reply(request, "E-RABSetupResponse", {"E-RABFailedToSetupListBearerSURes": failed})
        return
    protocol = request.link.protocol
    failure = protocol.procedures[request.pdu.code].unsuccessful
    specs = protocol.ie_table(failure).by_name.values() if failure else []
    needed = {spec.name for spec in specs if spec.presence == "mandatory" and spec.name in UE_IDS}
    if (
        not failure
        or needed - request.ies.keys()
        or (request.notes and enb.on(IN_PLACE_OF_FAILURE))
        or (cause.endswith(("/semantic-error", "-receiver-state")) and enb.on(LOGICAL_INDICATED))
    ):
        indicate_error(enb, request, cause)
        return
    ies = {"Cause": cause} | (more or {})
    if request.notes and enb.on(BARE_FAILURE):
        request.notes = []
    if request.notes and enb.on(FULL_DIAGNOSTICS):
        per_ie = {"iEsCriticalityDiagnostics": request.notes}
        ies["CriticalityDiagnostics"] = procedure_diagnostics(request) | per_ie
    enb.reply(request, failure, ies)
