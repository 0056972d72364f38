"""Whether a UE can be served here, and whether its source's container agrees with the request."""

from dataclasses import dataclass

from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC
from s1tester.sim.registry import Refusal
from s1tester.sim.state import Ies
from s1tester.sim.switches import variant
from s1tester.sim.ue_capability import FDD_TDD_HANDOVER, Capability, find

INCAPABLE = "radioNetwork/insufficient-ue-capabilities"
_TDD_BANDS = range(33, 55)
_HIGH_BAND = 64  # it stands for any band above it
_VOICE_QCI = 1

RELEASES = variant(
    "strict-capability", "TS 36.331 6.3.6", "Refuses a UE whose release is too old for the request"
)
EVERY_DRB = variant(
    "strict-radio-bearers", "TS 36.331 10.3", "Refuses an E-RAB that has no DRB at the source"
)
# The release that brought what each algorithm or IE is for.
_SINCE = {
    "EEA3": 11,
    "EIA3": 11,
    "ProSeAuthorized": 12,
    "V2XServicesAuthorized": 14,
    "NRUESecurityCapabilities": 15,
}
_USER_PLANE_INTEGRITY_SINCE = 17


@dataclass(frozen=True)
class Request:
    """A Handover Request of either protocol."""

    ies: Ies
    bearers: list[Ies]
    security: Ies

    @property
    def algorithms(self) -> set[str]:
        return {
            *self.security["encryptionAlgorithms"],
            *self.security["integrityProtectionAlgorithms"],
        }


def check_ue(enb: Enb, ue: Capability, request: Request) -> None:
    asked = request.algorithms | request.ies.keys()
    too_old = any(ue.release < release for name, release in _SINCE.items() if name in asked)
    if (
        enb.carrier.band not in ue.bands
        or (find(request.ies, "DAPSRequestInfo") and not ue.has_daps)
        or ("EIA7" in asked and ue.release < _USER_PLANE_INTEGRITY_SINCE)
        or (too_old and enb.on(RELEASES))
    ):
        raise Refusal(INCAPABLE)


def check_source(enb: Enb, source: Ies, ue: Capability | None, request: Request) -> None:
    """`source` is the AS-Config."""
    sib1 = source["sourceSystemInformationBlockType1"]
    band, tdd = sib1["freqBandIndicator"], "tdd-Config" in sib1
    if ue and tdd != enb.carrier.tdd and not ue.has_group(FDD_TDD_HANDOVER):
        raise Refusal(INCAPABLE)
    in_use = {name[:4].upper() for name in source["sourceSecurityAlgorithmConfig"].values()}
    if (
        (band < _HIGH_BAND and (tdd != (band in _TDD_BANDS) or (ue and band not in ue.bands)))
        or in_use - request.algorithms - {"EEA0", "EIA0"}
        or _bearers_disagree(enb, source["sourceRadioResourceConfig"], request.bearers)
    ):
        raise Refusal(SEMANTIC)


def _bearers_disagree(enb: Enb, dedicated: Ies, bearers: list[Ies]) -> bool:
    listed = dedicated.get("drb-ToAddModList-r15") or dedicated.get("drb-ToAddModList", [])
    drbs = {drb.get("eps-BearerIdentity"): drb for drb in listed}
    ids = [item["e-RAB-ID"] for item in bearers]
    for item in bearers:
        drb = drbs.get(item["e-RAB-ID"])
        if ids.count(item["e-RAB-ID"]) > 1:
            continue  # admission refuses these one by one
        if drb is None:
            if enb.on(EVERY_DRB):
                return True
        elif find(item, "qCI") == _VOICE_QCI and "am" in drb.get("rlc-Config", {}):
            return True
    return False
