"""What a message says of its UE: its bearers, its algorithms, and what it must be able to do."""

from collections.abc import Iterator
from typing import Any

from s1tester.codec import Field
from s1tester.codec.rrc import Ability
from s1tester.codec.rrc.bearers import exceeds_release_8
from s1tester.runner.field_defaults import DEFAULT_BEARER, GBR_RATES

_VOICE_QCIS = {1, 65}  # a UE for VoLTE or MCPTT has ROHC (TS 36.306 4.3.1.1)
_EXTENDED_RATES = (
    *(f"extended-e-RAB-{rate}" for rate in GBR_RATES),
    *(f"extended-uEaggregateMaximumBitRate{way}" for way in ("DL", "UL", "Downlink", "Uplink")),
)
# The IEs and fields, of S1AP and X2AP, that are sent only for a UE with this ability.
_SHOWN_BY = {
    Ability.ROHC: ("BearerType",),
    Ability.OTHER_RATS: (
        "SRVCCOperationPossible",
        "CSFallbackIndicator",
        "NASSecurityParameterstoE-UTRAN",
        "forbiddenInterRATs",
        "forbiddenLAs",
    ),
    Ability.CSG: ("CSG-Id", "CSGMembershipStatus"),
    Ability.MDT: ("MDTConfiguration", "ManagementBasedMDTAllowed", "ManagementBasedMDTallowed"),
    Ability.MOBILITY_HISTORY: ("UE-HistoryInformationFromTheUE", "uE-HistoryInformationFromTheUE"),
    Ability.PROSE: ("ProSeAuthorized",),
    Ability.CE_MODE_A: ("EnhancedCoverageRestricted",),
    Ability.CE_MODE_B: ("CE-ModeBRestricted",),
    Ability.USER_PLANE_CIOT: ("UEUserPlaneCIoTSupportIndicator",),
    Ability.V2X: ("V2XServicesAuthorized", "UESidelinkAggregateMaximumBitrate"),
    Ability.NR: (
        "NRUESecurityCapabilities",
        "NRrestrictioninEPSasSecondaryRAT",
        "NRrestrictionin5GS",
        "UE-ContextReferenceAtSgNB",
        *_EXTENDED_RATES,
    ),
    Ability.AERIAL: ("AerialUEsubscriptionInformation",),
    Ability.DAPS: ("DAPSRequestInfo",),
    Ability.CONDITIONAL_HANDOVER: ("CHOinformation-REQ",),
    Ability.ETHERNET: ("Ethernet-Type",),
    Ability.NR_V2X: ("NRV2XServicesAuthorized", "PC5QoSParameters"),
    Ability.IAB: ("IAB-Authorized", "IABNodeIndication"),
    Ability.CAPABILITY_ID: ("UERadioCapabilityID",),
}
_OF_ALGORITHM = {"EEA3": Ability.ZUC, "EIA3": Ability.ZUC, "EIA7": Ability.USER_PLANE_INTEGRITY}
_OFFERS = {"EEA": "encryptionAlgorithms", "EIA": "integrityProtectionAlgorithms"}
_PREFERENCE = "213"  # AES, SNOW 3G, ZUC


class DescribedUe:
    """The UE of one message. A case may have left out any part, or given it as octets."""

    def __init__(self, message: Any) -> None:
        self.qcis: dict[int, int] = {}  # by EPS bearer, in the order of the message
        self._values: dict[str, Any] = {}
        bearer = None
        for name, value in _named_values(message):
            self._values[name] = value
            if name == "e-RAB-ID" and isinstance(value, int):
                bearer = value & 15  # RRC has no way to name a higher one
            elif name == "qCI" and bearer is not None and isinstance(value, int):
                self.qcis.setdefault(bearer, value)

    def algorithm(self, family: str, allowed: list[str] | None) -> str:
        """What a source would have chosen: one that the UE offers, if possible an allowed one."""
        if family == "EEA" and self.algorithm("EIA", None) == "EIA0":
            return "EEA0"  # the null algorithms go together (TS 36.331 5.3.1.2)
        offered = self._offered(family)
        usable = [f"{family}{n}" for n in _PREFERENCE if f"{family}{n}" in offered]
        if family == "EEA" or not usable:  # EIA0 is only for a UE with nothing else
            usable.append(f"{family}0")
        return next((each for each in usable if each in (allowed or ())), usable[0])

    def abilities(self) -> frozenset[Ability]:
        found = {
            each for each, names in _SHOWN_BY.items() if not self._values.keys().isdisjoint(names)
        }
        offered = {*self._offered("EEA"), *self._offered("EIA")}
        found |= {_OF_ALGORITHM[name] for name in offered & _OF_ALGORITHM.keys()}
        if self.algorithm("EIA", None) == "EIA0":
            found.add(Ability.NULL_INTEGRITY)
        if not _VOICE_QCIS.isdisjoint(self.qcis.values()):
            found.add(Ability.ROHC)
        # Bearers 1 to 4 came with the 15 bearers of Release 15.
        if exceeds_release_8(self.qcis) or any(0 < each < DEFAULT_BEARER for each in self.qcis):
            found.add(Ability.MANY_BEARERS)
        if self._values.get("HandoverType") == "fivegs-to-eps":
            found.add(Ability.NR)
        return frozenset(found)

    def _offered(self, family: str) -> list[str]:
        offered = self._values.get(_OFFERS[family])
        return offered if isinstance(offered, list) else [f"{family}2"]


def _named_values(value: Any) -> Iterator[tuple[str, Any]]:
    """Every IE and field, at any depth, in the order of the message."""
    if isinstance(value, Field):
        value = {value.name: value.value}
    if isinstance(value, dict):
        for name, each in value.items():
            yield name, each
            yield from _named_values(each)
    elif isinstance(value, list):
        for each in value:
            yield from _named_values(each)
