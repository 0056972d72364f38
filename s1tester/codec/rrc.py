"""Complete RRC containers (TS 36.331 clause 10), as named fields with ordinary values.

They describe a Release 8 source and UE, which every target must understand.
"""

from collections.abc import Sequence
from typing import Any

from s1tester.codec.bands import carrier

Fields = dict[str, Any]

# A target refuses a UE that lacks its band. Where the band is not known, the UE has all of these.
COMMON_BANDS = (1, 2, 3, 4, 5, 7, 8, 12, 13, 14, 17, 20, 25, 26, 28, 31, 38, 39, 40, 41, 42, 43, 48)
_ROHC_PROFILES = ("0001", "0002", "0003", "0004", "0006", "0101", "0102", "0103", "0104")


def capability_list(bands: Sequence[int] = COMMON_BANDS) -> list[Fields]:
    gaps = {"interFreqBandList": [{"interFreqNeedForGaps": True}] * len(bands)}
    profiles = {f"profile0x{profile}": False for profile in _ROHC_PROFILES}
    # pycrate's definitions give the profiles the suffix of the release that moved them.
    capability = {
        "accessStratumRelease": "rel8",
        "ue-Category": 3,
        "pdcp-Parameters": {"supportedROHC-Profiles": {f"{n}-r15": v for n, v in profiles.items()}},
        "phyLayerParameters": {
            "ue-TxAntennaSelectionSupported": False,
            "ue-SpecificRefSigsSupported": False,
        },
        "rf-Parameters": {
            "supportedBandListEUTRA": [{"bandEUTRA": band, "halfDuplex": False} for band in bands]
        },
        "measParameters": {"bandListEUTRA": [gaps] * len(bands)},
        "featureGroupIndicators": 0x7E0DD880,  # none that needs another RAT (annex B.1)
        "interRAT-Parameters": {},
    }
    return [{"rat-Type": "eutra", "ueCapabilityRAT-Container": capability}]


def radio_bearer(eps_bearer: int, drb: int) -> Fields:
    return {
        "eps-BearerIdentity": eps_bearer,
        "drb-Identity": drb,
        "pdcp-Config": {
            "discardTimer": "infinity",
            "rlc-AM": {"statusReportRequired": True},
            "headerCompression": {"notUsed": None},
        },
        "rlc-Config": {
            "am": {
                "ul-AM-RLC": {
                    "t-PollRetransmit": "ms80",
                    "pollPDU": "p128",
                    "pollByte": "kB125",
                    "maxRetxThreshold": "t8",
                },
                "dl-AM-RLC": {"t-Reordering": "ms35", "t-StatusProhibit": "ms40"},
            }
        },
        "logicalChannelIdentity": drb + 2,
        "logicalChannelConfig": {
            "ul-SpecificParameters": {
                "priority": 12,
                "prioritisedBitRate": "kBps8",
                "bucketSizeDuration": "ms300",
                "logicalChannelGroup": 3,
            }
        },
    }


def radio_bearers(eps_bearers: Sequence[int]) -> list[Fields]:
    """One DRB for each distinct bearer that RRC can name, up to the eight that a UE has."""
    distinct = [bearer for bearer in dict.fromkeys(eps_bearers) if bearer in range(16)][:8]
    return [radio_bearer(bearer, drb) for drb, bearer in enumerate(distinct, 1)]


def _dedicated_configuration(eps_bearers: Sequence[int]) -> Fields:
    default = {"defaultValue": None}
    drbs = radio_bearers(eps_bearers)
    return {
        "srb-ToAddModList": [
            {"srb-Identity": srb, "rlc-Config": default, "logicalChannelConfig": default}
            for srb in (1, 2)
        ],
        **({"drb-ToAddModList": drbs} if drbs else {}),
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
            "pucch-ConfigDedicated": {"ackNackRepetition": {"release": None}},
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
                        "cqi-pmi-ConfigIndex": 40,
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


def _common_configuration() -> Fields:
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


def _system_information(plmn: str, tac: int, cell: int, band: int) -> Fields:
    mcc, _, mnc = plmn.partition("-")
    identity = {"mcc": list(map(int, mcc)), "mnc": list(map(int, mnc))}
    return {
        "sourceMasterInformationBlock": {
            "dl-Bandwidth": "n50",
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
            "freqBandIndicator": band,
            "schedulingInfoList": [{"si-Periodicity": "rf16", "sib-MappingInfo": []}],
            "si-WindowLength": "ms20",
            "systemInfoValueTag": 0,
        },
        "sourceSystemInformationBlockType2": {
            "radioResourceConfigCommon": _common_configuration()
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


def handover_preparation(
    *,
    plmn: str,
    tac: int,
    cell: int,
    eps_bearers: Sequence[int],
    band: int | None = None,
    earfcn: int | None = None,
    pci: int = 101,
    bands: Sequence[int] = (),
) -> Fields:
    """HandoverPreparationInformation from this source cell, for a handover within LTE."""
    bands = bands or ([band] if band else COMMON_BANDS)
    source = carrier(band or bands[0], earfcn)
    return {
        "ue-RadioAccessCapabilityInfo": capability_list(bands),
        "as-Config": {
            "sourceMeasConfig": {},
            "sourceRadioResourceConfig": _dedicated_configuration(eps_bearers),
            "sourceSecurityAlgorithmConfig": {
                "cipheringAlgorithm": "eea2",
                "integrityProtAlgorithm": "eia2",
            },
            "sourceUE-Identity": 0x1234,
            **_system_information(plmn, tac, cell, source.band),
            "antennaInfoCommon": {"antennaPortsCount": "an1"},
            "sourceDl-CarrierFreq": source.earfcn,
        },
        "as-Context": {"reestablishmentInfo": {"sourcePhysCellId": pci, "targetCellShortMAC-I": 0}},
    }


def handover_command(*, pci: int, chaining_count: int = 0) -> Fields:
    """The RRCConnectionReconfiguration that sends a UE to this cell, within LTE."""
    return {
        "mobilityControlInfo": {
            "targetPhysCellId": pci,
            "t304": "ms1000",
            "newUE-Identity": 0x2345,
            "radioResourceConfigCommon": _common_configuration(),
        },
        "securityConfigHO": {
            "handoverType": {
                "intraLTE": {"keyChangeIndicator": False, "nextHopChainingCount": chaining_count}
            }
        },
    }
