"""The containers of a handover, against TS 36.331 and against the IEs around them."""

from collections.abc import Iterator
from typing import Any

from s1tester.checks import containers as c
from s1tester.checks.bearers import bearer_ids
from s1tester.checks.breach import Path
from s1tester.checks.lookup import dig_all, dig_typed
from s1tester.checks.requests import capabilities_in, usable_algorithms
from s1tester.checks.stimulus.bearers import list_path, requested_list
from s1tester.checks.stimulus.violation import Violation
from s1tester.codec import Pdu, Protocol
from s1tester.codec.protocol import rrc_module
from s1tester.codec.structures import Sequence

_LEAVING_LTE = ("ltetoutran", "ltetogeran", "eps-to-5gs")
_CAPABILITIES = "ue-RadioAccessCapabilityInfo"
# By the words of `lacking_in`: the violation, and the place of that part.
_PARTS: dict[str, tuple[str, Path]] = {
    "AS-Config": ("as-config-missing", ("as-Config",)),
    "AS-Context": ("as-context-missing", ("as-Context", "reestablishmentInfo")),
    "the E-UTRA capability": ("capability-missing", (_CAPABILITIES,)),
}
_ALGORITHMS = {"EEA": "cipheringAlgorithm", "EIA": "integrityProtAlgorithm"}
_DRBS = ("as-Config", "sourceRadioResourceConfig", "drb-ToAddModList")
_MOST_DRBS = 8  # of a UE before Release 15 (TS 36.306 4.3.1)
_DAPS_RELEASE = 16
_EIA7_RELEASE = 15  # user plane integrity needs NR PDCP


def check_handover(protocol: Protocol, pdu: Pdu) -> Iterator[Violation]:
    if pdu.name == "HandoverRequest":
        name, check = c.SOURCE, _request
    elif pdu.name == "HandoverCommand" and c.is_within_lte(pdu):
        name, check = c.TARGET, _command
    else:
        return
    if isinstance(octets := pdu.get(name), str):  # the case gave the whole container as hex
        if (fields := c.opened(protocol.module.type(name), octets)) is None:
            detail = f"{pdu.name}: {name} does not decode"
            yield Violation("undecodable-container", detail, (name,))
        else:
            known = {item.name: item.value for item in pdu.fields if item.spec}
            pdu = protocol.build(pdu.name, known | {name: fields})
    yield from check(pdu)


def _request(pdu: Pdu) -> Iterator[Violation]:
    on_s1 = pdu.protocol == "s1ap"
    if (kind := pdu.get("HandoverType")) in _LEAVING_LTE:
        yield Violation("wrong-handover-type", f"{pdu.name} has the type {kind}", ("HandoverType",))
    if on_s1 and "CSGMembershipStatus" in pdu.ies and "CSG-Id" not in pdu.ies:
        detail = f"{pdu.name} has a membership status and no CSG Id"
        yield Violation("csg-id-missing", detail, ("CSGMembershipStatus",))
    preparation = c.preparation_in(pdu)
    if preparation is None or not c.is_within_lte(pdu):
        return
    at = (c.SOURCE, "rRC-Container") if on_s1 else (c.X2_CONTEXT, "rRC-Context")
    for part in c.lacking_in(preparation, "UERadioCapabilityID" in pdu.ies):
        name, place = _PARTS[part]
        yield Violation(name, f"The RRC container lacks {part}", (*at, *place))
    if "as-Config" in preparation:
        yield from _algorithms(pdu, at)
        yield from _radio_bearers(pdu, preparation, at)
    if capability := _eutra_capability(preparation):
        for detail in _beyond_capability(pdu, preparation, capability):
            yield Violation("capability-disagrees", detail, (*at, _CAPABILITIES))


def _algorithms(pdu: Pdu, at: Path) -> Iterator[Violation]:
    offered = capabilities_in(pdu)
    for family, used in c.source_algorithms_in(pdu).items():
        if offered and used not in usable_algorithms(offered, family):
            detail = f"AS-Config has {used}, which the UE Security Capabilities lack"
            path = (*at, "as-Config", "sourceSecurityAlgorithmConfig", _ALGORITHMS[family])
            yield Violation("algorithms-disagree", detail, path)


def _radio_bearers(pdu: Pdu, preparation: dict[str, Any], at: Path) -> Iterator[Violation]:
    """A DRB with no E-RAB is lawful: the MME may have dropped that bearer."""
    drbs, name = dig_typed(list, preparation, *_DRBS), requested_list(pdu)
    wanted = {*bearer_ids(pdu, name)} & {*range(16)}
    if lacking := sorted(wanted - {drb.get("eps-BearerIdentity") for drb in drbs}):
        detail = f"AS-Config has no DRB for E-RAB {', '.join(map(str, lacking))}"
        path = list_path(name) if len(wanted) > _MOST_DRBS else (*at, *_DRBS)
        yield Violation("bearers-disagree", detail, path)


def _eutra_capability(preparation: dict[str, Any]) -> dict[str, Any] | None:
    item = rrc_module().type("UE-CapabilityRAT-Container")
    assert isinstance(item, Sequence)
    field = "ueCapabilityRAT-Container"
    eutra = (each[field] for each in preparation[_CAPABILITIES] if each["rat-Type"] == "eutra")
    return c.opened(item.members[field].type, next(eutra, None))


def _beyond_capability(
    pdu: Pdu, preparation: dict[str, Any], capability: dict[str, Any]
) -> Iterator[str]:
    number = capability["accessStratumRelease"].removeprefix("rel")
    release = int(number) if number.isdigit() else _DAPS_RELEASE
    if release < _DAPS_RELEASE and any(dig_all(pdu.ies, "DAPSRequestInfo")):
        yield f"DAPS is asked for a UE of Release {release}"
    if release < _EIA7_RELEASE and "EIA7" in (capabilities_in(pdu) or {}).get("EIA", ()):
        yield f"EIA7 is offered for a UE of Release {release}"
    supported = dig_typed(dict, capability, "pdcp-Parameters", "supportedROHC-Profiles")
    for drb in dig_typed(list, preparation, *_DRBS):
        profiles = dig_typed(dict, drb, "pdcp-Config", "headerCompression", "rohc", "profiles")
        for profile, used in profiles.items():
            if used and not supported.get(f"{profile}-r15"):
                yield f"A DRB uses the ROHC {profile}, which the UE lacks"


def _command(pdu: Pdu) -> Iterator[Violation]:
    released, command = {*bearer_ids(pdu, "E-RABtoReleaseListHOCmd")}, c.command_in(pdu)
    # An extension, which the schema does not open, may ask for a full configuration.
    if not released or command is None or "nonCriticalExtension" in command:
        return
    dedicated = command.get("radioResourceConfigDedicated", {})
    added = {drb.get("eps-BearerIdentity") for drb in dedicated.get("drb-ToAddModList", ())}
    if released & added or len(dedicated.get("drb-ToReleaseList", ())) < len(released):
        bearers = ", ".join(map(str, sorted(released)))
        detail = f"E-RAB {bearers} is to be released, and the RRC command keeps its DRB"
        path = (c.TARGET, "rRC-Container", "radioResourceConfigDedicated")
        yield Violation("released-bearer-kept", detail, path)
