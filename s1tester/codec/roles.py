"""Who sends each message, and which UE it is about."""

from functools import cache
from typing import NamedTuple

from s1tester.codec.pdu import Pdu
from s1tester.codec.protocol import Protocol

_STARTED_BY_ENB = {
    "CellTrafficTrace",
    "E-RABModificationIndication",
    "E-RABReleaseIndication",
    "ENBCPRelocationIndication",
    "ENBConfigurationTransfer",
    "ENBConfigurationUpdate",
    "ENBDirectInformationTransfer",
    "ENBEarlyStatusTransfer",
    "ENBStatusTransfer",
    "HandoverCancel",
    "HandoverNotify",
    "HandoverRequired",
    "InitialUEMessage",
    "LocationReport",
    "LocationReportingFailureIndication",
    "NASDeliveryIndication",
    "NASNonDeliveryIndication",
    "PWSFailureIndication",
    "PWSRestartIndication",
    "PathSwitchRequest",
    "RetrieveUEInformation",
    "S1SetupRequest",
    "SecondaryRATDataUsageReport",
    "TraceFailureIndication",
    "UECapabilityInfoIndication",
    "UEContextModificationIndication",
    "UEContextReleaseRequest",
    "UEContextResumeRequest",
    "UEContextSuspendRequest",
    "UERadioCapabilityIDMappingRequest",
    "UplinkNASTransport",
    "UplinkNonUEAssociatedLPPaTransport",
    "UplinkS1cdma2000tunnelling",
    "UplinkUEAssociatedLPPaTransport",
}
SETUP_REQUESTS = {"s1ap": "S1SetupRequest", "x2ap": "X2SetupRequest"}
ERROR_INDICATION = "ErrorIndication"
_STARTED_BY_EITHER = {"Reset", ERROR_INDICATION, "PrivateMessage"}


@cache
def senders(protocol: Protocol, message: str) -> tuple[str, ...]:
    if protocol.name == "x2ap":
        return "enb", "neighbour"
    initiating = protocol.procedure_of[message].initiating
    if initiating in _STARTED_BY_EITHER:
        return "enb", "mme"
    return ("enb",) if (initiating in _STARTED_BY_ENB) == (message == initiating) else ("mme",)


class UeIds(NamedTuple):
    """On X2, `mme` stands for the old eNB's id and `enb` for the new eNB's."""

    mme: int | None
    enb: int | None

    @property
    def any(self) -> bool:
        return self.mme is not None or self.enb is not None


ID_IES = {
    "s1ap": ("MME-UE-S1AP-ID", "eNB-UE-S1AP-ID"),
    "x2ap": ("Old-eNB-UE-X2AP-ID", "New-eNB-UE-X2AP-ID"),
}
WARNING_IDS = "MessageIdentifier", "SerialNumber"
ID_FIELDS = ("mME-UE-S1AP-ID", "eNB-UE-S1AP-ID")  # inside an IE, in the order of UeIds


def ue_ids(pdu: Pdu) -> UeIds:
    get, (mme, enb) = pdu.get, ID_IES[pdu.protocol]
    if isinstance(choice := get("UE-S1AP-IDs"), dict):
        get, (mme, enb) = choice.get("uE-S1AP-ID-pair", choice).get, ID_FIELDS
    return tuple.__new__(UeIds, (get(mme), get(enb)))  # as UeIds() does, in half the time


def named_procedure(report: Pdu) -> int | None:
    """The code of the procedure that a message's Criticality Diagnostics are about."""
    code: int | None = (report.get("CriticalityDiagnostics") or {}).get("procedureCode")
    return code


@cache
def is_about_a_ue(protocol: Protocol, message: str) -> bool:
    """Whether the message is always UE-associated. Error Indication may be or not."""
    table = protocol.ie_table(message).by_name
    ids = (table.get(name) for name in (*ID_IES[protocol.name], "UE-S1AP-IDs"))
    return any(spec and spec.presence == "mandatory" for spec in ids)


def reset_items(reset: Pdu) -> list[dict[str, int]] | None:
    """The UE ids that each item of a partial Reset has. None if it is for the whole interface."""
    listed = (reset.get("ResetType") or {}).get("partOfS1-Interface")
    return listed and [{key: item[key] for key in ID_FIELDS if key in item} for item in listed]
