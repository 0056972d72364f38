"""Switches by which the target of an S1 handover refuses a request that is in order."""

from collections.abc import Callable

from s1tester.sim.procedures.handover_acknowledge import CONTAINER
from s1tester.sim.state import Ies, extension
from s1tester.sim.switches import Switch, fault, variant
from s1tester.sim.ue_capability import find

_SMALL_BUFFER_OCTETS = 1500
_RELEASE_8_ALGORITHMS = {"EEA1", "EEA2", "EIA1", "EIA2"}
_RELEASE_9_IES = {
    "MME-UE-S1AP-ID",
    "HandoverType",
    "Cause",
    "uEaggregateMaximumBitrate",
    "E-RABToBeSetupListHOReq",
    CONTAINER,
    "UESecurityCapabilities",
    "HandoverRestrictionList",
    "TraceActivation",
    "RequestType",
    "SRVCCOperationPossible",
    "SecurityContext",
    "NASSecurityParameterstoE-UTRAN",
    "CSG-Id",
    "CSGMembershipStatus",
}


def _any_bearer(test: Callable[[Ies], object]) -> Callable[[Ies], bool]:
    return lambda ies: any(map(test, ies["E-RABToBeSetupListHOReq"]))


def _offered(ies: Ies) -> set[str]:
    capabilities = ies["UESecurityCapabilities"]
    return {*capabilities["encryptionAlgorithms"], *capabilities["integrityProtectionAlgorithms"]}


# Each switch, and what it trips over.
NEEDLESS_REFUSALS: dict[Switch, Callable[[Ies], object]] = {
    fault("hra-capacity-group-heeded", "8.4.2.4", "Refuses a handover over the source's load"): (
        lambda ies: extension(ies[CONTAINER], "CompositeAvailableCapacityGroup")
    ),
    variant("hra-daps-refused", "8.4.2.3", "Has no resources for a DAPS handover", declines=True): (
        lambda ies: find(ies[CONTAINER], "DAPSRequestInfo")
    ),
    variant("hra-no-sidelink", "8.4.2.3", "Has no resources for a V2X UE", declines=True): (
        lambda ies: "V2XServicesAuthorized" in ies
    ),
    fault(
        "hra-restrictions-refused",
        "8.4.2.2",
        "Fails when the UE has forbidden areas",
        declines=True,
    ): (lambda ies: ies.get("HandoverRestrictionList", {}).keys() - {"servingPLMN"}),
    fault(
        "hra-radio-cause-only", "8.4.2.2", "Admits only handovers for radio reasons", declines=True
    ): (lambda ies: not ies.get("Cause", "radio-reason").endswith("radio-reason")),
    fault(
        "hra-later-algorithm-refused",
        "9.2.1.40",
        "Refuses a UE with newer algorithms too",
        declines=True,
    ): (lambda ies: _offered(ies) - _RELEASE_8_ALGORITHMS),
    fault(
        "hra-small-rrc-buffer",
        "9.2.1.7",
        "Refuses an RRC container of over 1500 octets",
        declines=True,
    ): (lambda ies: len(ies[CONTAINER]["rRC-Container"]) // 2 > _SMALL_BUFFER_OCTETS),
    fault(
        "hra-short-history-only",
        "9.2.1.42",
        "Refuses a history of more than eight cells",
        declines=True,
    ): (lambda ies: len(ies[CONTAINER]["uE-HistoryInformation"]) > 8),
    fault(
        "hra-lte-history-only",
        "9.2.1.43",
        "Refuses a history with another system's cell",
        declines=True,
    ): (lambda ies: any("e-UTRAN-Cell" not in c for c in ies[CONTAINER]["uE-HistoryInformation"])),
    fault(
        "hra-ipv6-refused", "9.2.2.1", "Refuses a gateway that has an IPv6 address", declines=True
    ): _any_bearer(lambda item: ":" in item["transportLayerAddress"]),
    fault(
        "hra-needs-forwarding", "8.4.2.2", "Fails if forwarding is not possible", declines=True
    ): _any_bearer(lambda item: extension(item, "Data-Forwarding-Not-Possible")),
}
# Each fault, and the IEs marked ignore that it takes for a syntax error.
UNSKIPPED_IES: dict[Switch, Callable[[Ies], object]] = {
    fault("hra-trace-refused", "8.4.2.2", "Fails when Trace Activation is present"): (
        lambda ies: "TraceActivation" in ies
    ),
    fault("hra-mdt-refused", "8.4.2.2", "Fails when a trace has an MDT Configuration"): (
        lambda ies: extension(ies.get("TraceActivation", {}), "MDTConfiguration")
    ),
    fault("hra-srvcc-refused", "8.4.2.2", "Fails when SRVCC Operation Possible is present"): (
        lambda ies: "SRVCCOperationPossible" in ies
    ),
    fault("hra-request-type-refused", "8.4.2.2", "Fails when Request Type is present"): (
        lambda ies: "RequestType" in ies
    ),
    fault("hra-later-ie-refused", "10.3.4.2", "Fails for the IEs of Release 10 and later"): (
        lambda ies: ies.keys() - _RELEASE_9_IES or ies[CONTAINER].get("iE-Extensions")
    ),
}
