"""The radio capability of a UE with given bands and abilities, in the oldest release that fits."""

from collections.abc import Collection, Sequence
from enum import Enum
from typing import Any

from s1tester.codec.bands import BANDS, MAX_RELEASE_8_BAND
from s1tester.codec.protocol import rrc_module
from s1tester.codec.rrc.bearers import Fields
from s1tester.codec.structures import Sequence as SequenceType

# A target refuses a UE that lacks its band. Where the band is not known, the UE has all of these.
COMMON_BANDS = (1, 2, 3, 4, 5, 7, 8, 12, 13, 14, 17, 20, 25, 26, 28, 31, 38, 39, 40, 41, 42, 43, 48)
NEXT = "nonCriticalExtension"

_ROHC_PROFILES = ("0001", "0002", "0003", "0004", "0006", "0101", "0102", "0103", "0104")
_VOICE_PROFILES = ("0001", "0002")  # RTP and UDP
_UTRA_BANDS = ("bandI", "bandII", "bandV", "bandVIII")
_GERAN_BANDS = ("gsm900E", "gsm1800")
_V2X_BAND = 47
_NR_BAND = 78

# Table B.1-1. Groups 3, 7 and 20 give RLC UM and eight bearers.
_USUAL_GROUPS = {2, 3, 4, 5, 6, 7, 13, 14, 16, 17, 18, 20, 21, 25}
_LATER_GROUPS = {28, 31}  # TTI bundling and multi-band cells, which became mandatory
_OTHER_RAT_GROUPS = {8, 9, 15, 22, 23, 27}  # measurements, PS handover and SRVCC
_FDD_TDD_HANDOVER = 30

# We have no schema of the other systems, so their capabilities are octets.
# TS 24.008 MS Radio Access Capability: E-GSM, with PS handover to E-UTRA.
GERAN_PS = {"rat-Type": "geran-ps", "ueCapabilityRAT-Container": "1853432b2042000400f8"}
# TS 24.008 Classmark 2 with its type and length, then Classmark 3: E-GSM, GSM 1800 and UTRA FDD.
_GERAN_CS = {"rat-Type": "geran-cs", "ueCapabilityRAT-Container": "33035758826014001000000000"}
# TS 25.331 Inter RAT Handover Info, with START-CS 0. The RNC asks the UE for the rest.
_UTRA = {"rat-Type": "utra", "ueCapabilityRAT-Container": "400000"}


class Ability(Enum):
    """What a UE can do beyond the least, with the release that brought it."""

    ROHC = "header compression", 8
    OTHER_RATS = "UTRA FDD and GERAN, with handover and SRVCC to them", 8
    CSG = "reads the system information of a closed or hybrid cell", 9
    NULL_INTEGRITY = "EIA0", 9
    MDT = "logged measurements", 10
    ZUC = "EEA3 and EIA3", 11
    MOBILITY_HISTORY = "reports the cells that it has visited", 12
    PROSE = "sidelink discovery and communication", 12
    CE_MODE_A = "coverage enhancement mode A", 13
    CE_MODE_B = "coverage enhancement modes A and B", 13
    USER_PLANE_CIOT = "suspend and resume", 13
    V2X = "V2X sidelink", 14
    NR = "dual connectivity with NR", 15
    AERIAL = "reports its height and flight path", 15
    MANY_BEARERS = "15 bearers, in any mix of RLC modes", 15
    DAPS = "DAPS handover", 16
    CONDITIONAL_HANDOVER = "conditional handover", 16
    ETHERNET = "Ethernet header compression", 16
    NR_V2X = "NR sidelink", 16
    IAB = "is an IAB node", 16
    CAPABILITY_ID = "has a UE Radio Capability ID", 16
    USER_PLANE_INTEGRITY = "EIA7", 17

    @property
    def release(self) -> int:
        return self.value[1]


# User plane integrity runs on NR PDCP, and an IAB node on E-UTRA uses dual connectivity.
_IMPLIED = {
    Ability.CE_MODE_B: Ability.CE_MODE_A,
    Ability.USER_PLANE_INTEGRITY: Ability.NR,
    Ability.IAB: Ability.NR,
    Ability.NR_V2X: Ability.V2X,
}


def capability_list(
    bands: Sequence[int] = COMMON_BANDS, abilities: Collection[Ability] = ()
) -> list[Fields]:
    """UE-CapabilityRAT-ContainerList, with the E-UTRA capability first."""
    abilities = {*abilities, *(_IMPLIED[each] for each in abilities if each in _IMPLIED)}
    eutra = {"rat-Type": "eutra", "ueCapabilityRAT-Container": _eutra(bands, abilities)}
    others = (_UTRA, _GERAN_CS, GERAN_PS) if Ability.OTHER_RATS in abilities else ()
    return [eutra, *map(dict, others)]


def _eutra(bands: Sequence[int], abilities: set[Ability]) -> Fields:
    high = max(bands) > MAX_RELEASE_8_BAND
    release = max([9 if high else 8, *(each.release for each in abilities)])
    other_rats = Ability.OTHER_RATS in abilities
    groups = _USUAL_GROUPS | (_LATER_GROUPS if release > 8 else set())
    if other_rats:
        groups |= _OTHER_RAT_GROUPS
    if any(band in BANDS and BANDS[band].duplex == "tdd" for band in bands):
        groups |= {_FDD_TDD_HANDOVER}
    listed = [{"bandEUTRA": min(band, MAX_RELEASE_8_BAND), "halfDuplex": False} for band in bands]
    capability = {
        "accessStratumRelease": f"rel{release}",
        "ue-Category": 3,
        "pdcp-Parameters": {"supportedROHC-Profiles": _rohc_profiles(Ability.ROHC in abilities)},
        "phyLayerParameters": {
            "ue-TxAntennaSelectionSupported": False,
            "ue-SpecificRefSigsSupported": False,
        },
        "rf-Parameters": {"supportedBandListEUTRA": listed},
        "measParameters": {"bandListEUTRA": [_gaps(bands, abilities)] * len(bands)},
        "featureGroupIndicators": sum(1 << 32 - group for group in groups),
        "interRAT-Parameters": {
            "utraFDD": {"supportedBandListUTRA-FDD": list(_UTRA_BANDS)},
            "geran": {"supportedBandListGERAN": list(_GERAN_BANDS), "interRAT-PS-HO-ToGERAN": True},
        }
        if other_rats
        else {},
    }
    if release == 8:
        return capability
    # Without the feature groups of a release, the network may assume that the UE has them all.
    late: Fields = {"featureGroupIndRel9Add-r9": 0}
    if high:
        extended = [_high_band("bandEUTRA-v9e0", band) for band in bands]
        late["rf-Parameters-v9e0"] = {"supportedBandListEUTRA-v9e0": extended}
    later: Fields = {"lateNonCriticalExtension": _chain("UE-EUTRA-Capability-v9a0-IEs", late)}
    if release > 9:
        later["featureGroupIndRel10-r10"] = 0
    for ability in abilities:
        later |= _fields_of(ability, bands, abilities)
    return capability | {NEXT: _chain("UE-EUTRA-Capability-v920-IEs", later)}


def _fields_of(ability: Ability, bands: Sequence[int], abilities: set[Ability]) -> Fields:
    """What shows the ability in the extensions. Some show in nothing but the release."""
    match ability:
        case Ability.CSG:
            readers = (f"{kind}FreqSI-AcquisitionForHO-r9" for kind in ("intra", "inter"))
            return {"neighCellSI-AcquisitionParameters-r9": _supported(*readers)}
        case Ability.MDT:
            return {"ue-BasedNetwPerfMeasParameters-r10": _supported("loggedMeasurementsIdle-r10")}
        case Ability.PROSE:
            modes = _supported(
                "discScheduledResourceAlloc-r12", "disc-UE-SelectedResourceAlloc-r12"
            )
            return {
                "sl-Parameters-r12": modes
                | {
                    "commSupportedBands-r12": list(bands),
                    "discSupportedBands-r12": [_supported("support-r12")] * len(bands),
                    "discSupportedProc-r12": "n50",
                }
            }
        case Ability.CE_MODE_A:
            mode_b = ["ce-ModeB-r13"] if Ability.CE_MODE_B in abilities else []
            return {"ce-Parameters-r13": _supported("ce-ModeA-r13", *mode_b)}
        case Ability.V2X:
            sidelink = {
                "v2x-FreqBandEUTRA-r14": _V2X_BAND,
                "bandParametersTxSL-r14": {"v2x-BandwidthClassTxSL-r14": ["a"]}
                | _supported("v2x-eNB-Scheduled-r14"),
                "bandParametersRxSL-r14": {"v2x-BandwidthClassRxSL-r14": ["a"]},
            }
            return {
                "sl-Parameters-v1430": _supported("ue-AutonomousWithFullSensing-r14")
                | {"v2x-SupportedBandCombinationList-r14": [[sidelink]]}
            }
        case Ability.NR:
            return {
                "irat-ParametersNR-r15": _supported("en-DC-r15", "eventB2-r15")
                | {"supportedBandListEN-DC-r15": [{"bandNR-r15": _NR_BAND}]},
                "pdcp-ParametersNR-r15": {
                    "rohc-Profiles-r15": _rohc_profiles(Ability.ROHC in abilities),
                    "rohc-ProfilesUL-Only-r15": {"profile0x0006-r15": False},
                },
            }
        case Ability.AERIAL:
            measurements = _supported("heightMeas-r15", "multipleCellsMeasExtension-r15")
            return {
                "measParameters-v1530": measurements,
                "otherParameters-v1530": _supported("flightPathPlan-r15"),
            }
        case Ability.MANY_BEARERS:
            return _supported("extendedNumberOfDRBs-r15")
        case Ability.DAPS:
            return _daps(bands, abilities)
        case Ability.CONDITIONAL_HANDOVER:
            return {"mobilityParameters-v1610": _supported("cho-r16")}
        case Ability.ETHERNET:
            return {"pdcp-Parameters-v1610": _supported("ehc-r16")}
    return {}


def _daps(bands: Sequence[int], abilities: set[Ability]) -> Fields:
    """DAPS is declared for a band combination: here two carriers in each of the UE's bands."""

    def one_carrier(band: int) -> Fields:
        return {
            "bandEUTRA-r10": min(band, MAX_RELEASE_8_BAND),
            "bandParametersUL-r10": [{"ca-BandwidthClassUL-r10": "a"}],
            "bandParametersDL-r10": [
                {"ca-BandwidthClassDL-r10": "a", "supportedMIMO-CapabilityDL-r10": "twoLayers"}
            ],
        }

    daps = {
        "bandParameterList-v1610": [{"intraFreqDAPS-r16": _supported("intraFreqAsyncDAPS-r16")}]
        * 2,
        "interFreqDAPS-r16": _supported("interFreqAsyncDAPS-r16"),
    }
    fields = {
        "rf-Parameters-v1020": {
            "supportedBandCombination-r10": [[one_carrier(band)] * 2 for band in bands]
        },
        "measParameters-v1020": {
            "bandCombinationListEUTRA-r10": [_gaps(bands, abilities)] * len(bands)
        },
        "rf-Parameters-v1610": {"supportedBandCombination-v1610": [daps] * len(bands)},
    }
    if max(bands) > MAX_RELEASE_8_BAND:
        extended = [[_high_band("bandEUTRA-v1090", band)] * 2 for band in bands]
        fields["rf-Parameters-v1090"] = {"supportedBandCombination-v1090": extended}
    return fields


def _gaps(bands: Sequence[int], abilities: set[Ability]) -> Fields:
    gaps = {"interFreqBandList": [{"interFreqNeedForGaps": True}] * len(bands)}
    if Ability.OTHER_RATS in abilities:
        gaps["interRAT-BandList"] = [{"interRAT-NeedForGaps": True}] * len(
            _UTRA_BANDS + _GERAN_BANDS
        )
    return gaps


def _high_band(name: str, band: int) -> Fields:
    return {name: band} if band > MAX_RELEASE_8_BAND else {}


def _rohc_profiles(voice: bool) -> Fields:
    # pycrate's definitions give the profiles the suffix of the release that moved them.
    return {f"profile0x{each}-r15": voice and each in _VOICE_PROFILES for each in _ROHC_PROFILES}


def _supported(*names: str) -> Fields:
    return dict.fromkeys(names, "supported")


def _chain(first: str, fields: Fields) -> Fields:
    """Non-critical extensions from this one on, as far as it takes to place all the fields."""

    def link(kind: Any, rest: Fields) -> Fields:
        assert isinstance(kind, SequenceType)
        value = kind.blank() | {name: rest[name] for name in rest if name in kind.members}
        rest = {name: rest[name] for name in rest if name not in kind.members}
        return value | {NEXT: link(kind.members[NEXT].type, rest)} if rest else value

    return link(rrc_module().type(first), fields)
