"""What a source cell broadcasts, and how it has configured its UE."""

from s1tester.codec.bands import MAX_RELEASE_8_BAND, Carrier
from s1tester.codec.rrc.bearers import Fields

# A TDD cell has its uplink in subframes 2 and 7. PRACH, scheduling requests and CQI fall on them.
SUBFRAME_ASSIGNMENT = "sa2"
SPECIAL_SUBFRAME = "ssp7"


def frame_structure(tdd: bool) -> Fields:
    config = {
        "subframeAssignment": SUBFRAME_ASSIGNMENT,
        "specialSubframePatterns": SPECIAL_SUBFRAME,
    }
    return {"tdd-Config": config} if tdd else {}


def dedicated_configuration(tdd: bool) -> Fields:
    """RadioResourceConfigDedicated, without the data radio bearers."""
    default = {"defaultValue": None}
    feedback = {"tdd-AckNackFeedbackMode": "bundling"} if tdd else {}
    return {
        "srb-ToAddModList": [
            {"srb-Identity": srb, "rlc-Config": default, "logicalChannelConfig": default}
            for srb in (1, 2)
        ],
        "mac-MainConfig": {
            "explicitValue": {
                "ul-SCH-Config": {
                    "maxHARQ-Tx": "n5",
                    "periodicBSR-Timer": "sf10",
                    "retxBSR-Timer": "sf320",
                    "ttiBundling": False,
                },
                "timeAlignmentTimerDedicated": "sf10240",
            }
        },
        "physicalConfigDedicated": {
            "pdsch-ConfigDedicated": {"p-a": "dB0"},
            "pucch-ConfigDedicated": {"ackNackRepetition": {"release": None}, **feedback},
            "pusch-ConfigDedicated": {
                "betaOffset-ACK-Index": 10,
                "betaOffset-RI-Index": 12,
                "betaOffset-CQI-Index": 15,
            },
            "cqi-ReportConfig": {
                "nomPDSCH-RS-EPRE-Offset": 0,
                "cqi-ReportPeriodic": {
                    "setup": {
                        "cqi-PUCCH-ResourceIndex": 0,
                        "cqi-pmi-ConfigIndex": 43 if tdd else 40,  # every 40 ms
                        "cqi-FormatIndicatorPeriodic": {"widebandCQI": None},
                        "simultaneousAckNackAndCQI": True,
                    }
                },
            },
            "antennaInfo": default,
            "schedulingRequestConfig": {
                "setup": {"sr-PUCCH-ResourceIndex": 0, "sr-ConfigIndex": 17, "dsr-TransMax": "n64"}
            },
        },
    }


def common_configuration() -> Fields:
    """What SIB2 and a handover command both say of a cell."""
    return {
        "rach-ConfigCommon": {
            "preambleInfo": {"numberOfRA-Preambles": "n48"},
            "powerRampingParameters": {
                "powerRampingStep": "dB4",
                "preambleInitialReceivedTargetPower": "dBm-104",
            },
            "ra-SupervisionInfo": {
                "preambleTransMax": "n10",
                "ra-ResponseWindowSize": "sf10",
                "mac-ContentionResolutionTimer": "sf48",
            },
            "maxHARQ-Msg3Tx": 4,
        },
        "prach-Config": {
            "rootSequenceIndex": 22,
            "prach-ConfigInfo": {
                "prach-ConfigIndex": 3,
                "highSpeedFlag": False,
                "zeroCorrelationZoneConfig": 5,
                "prach-FreqOffset": 2,
            },
        },
        "pdsch-ConfigCommon": {"referenceSignalPower": 15, "p-b": 0},
        "pusch-ConfigCommon": {
            "pusch-ConfigBasic": {
                "n-SB": 1,
                "hoppingMode": "interSubFrame",
                "pusch-HoppingOffset": 4,
                "enable64QAM": False,
            },
            "ul-ReferenceSignalsPUSCH": {
                "groupHoppingEnabled": False,
                "groupAssignmentPUSCH": 0,
                "sequenceHoppingEnabled": False,
                "cyclicShift": 0,
            },
        },
        "pucch-ConfigCommon": {
            "deltaPUCCH-Shift": "ds2",
            "nRB-CQI": 1,
            "nCS-AN": 0,
            "n1PUCCH-AN": 18,
        },
        "soundingRS-UL-ConfigCommon": {"release": None},
        "uplinkPowerControlCommon": {
            "p0-NominalPUSCH": -80,
            "alpha": "al08",
            "p0-NominalPUCCH": -105,
            "deltaFList-PUCCH": {
                f"deltaF-PUCCH-Format{name}": "deltaF3" if name == "1b" else "deltaF0"
                for name in ("1", "1b", "2", "2a", "2b")
            },
            "deltaPreambleMsg3": 4,
        },
        "ul-CyclicPrefixLength": "len1",
    }


def system_information(plmn: str, tac: int, cell: int, carrier: Carrier) -> Fields:
    mcc, _, mnc = plmn.partition("-")
    identity = {"mcc": list(map(int, mcc)), "mnc": list(map(int, mnc))}
    high_band = {"nonCriticalExtension": {"freqBandIndicator-v9e0": carrier.band}}
    extension = {
        "sourceSystemInformationBlockType1Ext": {"lateNonCriticalExtension": high_band},
        "sourceOtherConfig-r9": {},
    }
    return {
        **(extension if carrier.band > MAX_RELEASE_8_BAND else {}),
        "sourceMasterInformationBlock": {
            "dl-Bandwidth": f"n{carrier.resource_blocks}",
            "phich-Config": {"phich-Duration": "normal", "phich-Resource": "one"},
            "systemFrameNumber": 0,
            "schedulingInfoSIB1-BR-r13": 0,
            "systemInfoUnchanged-BR-r15": False,
            "partEARFCN-r17": {"spare": 0},
            "spare": 0,
        },
        "sourceSystemInformationBlockType1": {
            "cellAccessRelatedInfo": {
                "plmn-IdentityList": [
                    {"plmn-Identity": identity, "cellReservedForOperatorUse": "notReserved"}
                ],
                "trackingAreaCode": tac,
                "cellIdentity": cell,
                "cellBarred": "notBarred",
                "intraFreqReselection": "allowed",
                "csg-Indication": False,
            },
            "cellSelectionInfo": {"q-RxLevMin": -64},
            "freqBandIndicator": min(carrier.band, MAX_RELEASE_8_BAND),
            **frame_structure(carrier.tdd),
            "schedulingInfoList": [{"si-Periodicity": "rf16", "sib-MappingInfo": []}],
            "si-WindowLength": "ms20",
            "systemInfoValueTag": 0,
        },
        "sourceSystemInformationBlockType2": {
            "radioResourceConfigCommon": common_configuration()
            | {
                "bcch-Config": {"modificationPeriodCoeff": "n4"},
                "pcch-Config": {"defaultPagingCycle": "rf128", "nB": "oneT"},
            },
            "ue-TimersAndConstants": dict.fromkeys(("t300", "t301", "t310", "t311"), "ms1000")
            | {"n310": "n10", "n311": "n1"},
            "freqInfo": {"additionalSpectrumEmission": 1},
            "timeAlignmentTimerCommon": "sf10240",
        },
    }
