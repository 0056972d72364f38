"""Which ASN.1 types of S1AP, X2AP and RRC identify someone, and which octets are known not to.

Every PLMN, address and character string is replaced without being listed. An OCTET STRING that is
not listed is blanked. `Type.member` names a type that has no name of its own.
"""

from functools import cache
from typing import Any

from s1tester.anonymise.stand_ins import CELL, CSG, LAC, M_TMSI, MME_CODE, MME_GROUP, TAC
from s1tester.codec import Protocol, scalars
from s1tester.codec.compiler import Module
from s1tester.codec.protocol import rrc_module
from s1tester.codec.scalars import Type

# By the kind of number. Those of one kind keep their relations, whatever their length.
NUMBERS = {
    CELL: """CellIdentity EUTRANCellIdentifier ENB-ID.macroENB-ID ENB-ID.homeENB-ID
        ENB-ID.short-macroENB-ID ENB-ID.long-macroENB-ID ENB-ID.macro-eNB-ID ENB-ID.home-eNB-ID
        ENB-ID.short-Macro-eNB-ID ENB-ID.long-Macro-eNB-ID""",
    "NR cell": """NRCellIdentity NRCellIdentifier En-gNB-ID GNB-ID GNB-ID.gNB-ID""",
    TAC: "TAC TrackingAreaCode",
    "5GS TAC": "FiveGSTAC FiveGS-TAC TrackingAreaCode-5GC-r15",
    CSG: "CSG-Id CSG-Identity",
    M_TMSI: "M-TMSI",
    MME_CODE: "MME-Code",
    MME_GROUP: "MME-Group-ID",
    LAC: "LAC",
    "RAC": "RAC",
    "CI": "CI",
    "RNC": "RNC-ID ExtendedRNC-ID",
    "area": "EmergencyAreaID MBMS-Service-Area-Identity",
    "WLAN termination": "WTID-Long-Type2 WTID-Type1.shortWTID",
    "resume id": "ResumeID.non-truncated ResumeID.truncated",
    # These are the last bits of the IMSI, or are derived from a key.
    "paging index": """UEIdentityIndexValue Extended-UEIdentityIndexValue
        NB-IoT-UEIdentityIndexValue""",
    "MAC": "ShortMAC-I DL-NAS-MAC UL-NAS-MAC",
}

OTHERS = {
    "imsi": "IMSI",
    "imei": "Masked-IMEISV",
    "trace id": "E-UTRAN-Trace-ID EUTRANTraceID",
    "RRC PLMN": "PLMN-Identity",
    "nas": "NAS-PDU DedicatedInfoNAS",
    "message": "IE-S1-Message X2AP-Message",
    "name": "LHN-ID WLANName BluetoothName",
    "secret": """SecurityKey Key-eNodeB-Star SeNBSecurityKey SgNBSecurityKey
        LWA-Parameters-r13.wlan-MAC-Address-r13""",
    "harmless": """GTP-TEID GTP-TEI Correlation-ID Port-Number CELevel MSClassmark2 MSClassmark3
        E-RABUsageReportItem.startTimestamp E-RABUsageReportItem.endTimestamp
        E-RABUsageReport-Item.startTimeStamp E-RABUsageReport-Item.endTimeStamp
        TimeSinceSecondaryNodeRelease WarningType WarningMessageContents WT-UE-XwAP-ID
        NASSecurityParametersfromE-UTRAN NASSecurityParameterstoE-UTRAN UERadioCapabilityForPaging
        SecurityConfigHO.handoverType.interRAT.nas-SecurityParamToEUTRA
        CarrierFreqsGERAN.followingARFCNs.variableBitMapOfARFCNs
        UE-EUTRA-Capability-v1560-IEs.appliedCapabilityFilterCommon-r15
        SL-Parameters-v1610.sl-ParameterNR-r16
        V2X-BandParametersEUTRA-NR-r16.nr.v2x-BandParametersNR-r16""",
    # The codec does not read RRC's extensions. Up to Release 18, only those of these types can
    # hold an identity, a WLAN's name or a location. The others configure the radio.
    "RRC with identities in extensions": """AS-Config MeasConfig MeasObjectEUTRA OtherConfig-r9
        MeasObjectToAddMod.measObject RRM-Config ReportConfigEUTRA
        ReportConfigEUTRA.triggerType.event.eventId""",
    "capability": "UE-CapabilityRAT-Container",
}


@cache
def treatments(protocol: Protocol) -> dict[Type, str]:
    return {
        kind: treatment
        for module in (protocol.module, rrc_module())
        for treatment, places in (NUMBERS | OTHERS).items()
        for place in places.split()
        # X2AP has a PLMN-Identity too, of another form.
        if (kind := type_at(module, place))
        and not (treatment == "RRC PLMN" and isinstance(kind, scalars.Plmn))
    }


def type_at(module: Module, place: str) -> Type | None:
    name, *members = place.split(".")
    kind: Any = module.type(name) if name in module.descriptors else None
    for member in members:
        kind = getattr(getattr(kind, "members", {}).get(member), "type", None)
    return kind if isinstance(kind, Type) else None
