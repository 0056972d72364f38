"""The release with which each message, IE, field and enumerated value came.

A place is a message, or an ASN.1 type with one of its IEs, fields or values: `KillRequest`,
`Paging.PagingPriority`, `CauseRadioNetwork.invalid-CSG-Id`.
"""

import json
from functools import cache
from typing import Any, NamedTuple

from s1tester.codec.protocol import Protocol
from s1tester.codec.scalars import Type
from s1tester.resources import ASN1

FIRST_RELEASE, SCHEMA_RELEASE = 8, 18
TABLE = ASN1 / "releases.json"
_STRUCTURED = ("SEQUENCE", "SEQUENCE OF", "CHOICE", "ENUMERATED")

# What a release gained after the version that the table was made from, by the change history.
_LATE_S1AP_ADDITIONS = {
    "RequestType.RequestTypeAdditionalInfo": 15,  # V15.7.0
    "SecondaryRATDataUsageReport.TimeSinceSecondaryNodeRelease": 15,
    "UEContextReleaseComplete.TimeSinceSecondaryNodeRelease": 15,
    "UEContextSuspendRequest.TimeSinceSecondaryNodeRelease": 15,
    "SourceeNB-ToTargeteNB-TransparentContainer.IMSvoiceEPSfallbackfrom5G": 15,
    "PathSwitchRequestAcknowledge.HandoverRestrictionList": 15,  # V15.8.0
    "CauseRadioNetwork.maximum-bearer-pre-emption-rate-exceeded": 16,  # V16.8.0
    "UECapabilityInfoIndication.UERadioCapabilityForPaging-NR-Format": 16,
    "E-RABInformationListItem.SourceTransportLayerAddress": 16,  # V16.9.0
    "SourceeNB-ToTargeteNB-TransparentContainer.Direct-Forwarding-Path-Availability": 16,
    "TargeteNB-ToSourceeNB-TransparentContainer.Direct-Forwarding-Path-Availability": 16,
}


class Origin(NamedTuple):
    """The two releases differ where the ASN.1 of one between was not at hand."""

    earliest: int
    latest: int
    place: str

    def __str__(self) -> str:
        either = f" or {self.latest}" * (self.latest != self.earliest)
        return f"{self.place} came with Release {self.earliest}{either}"


FROM_THE_START = Origin(FIRST_RELEASE, FIRST_RELEASE, "")


@cache
def origins(protocol: str) -> dict[str, Origin]:
    """By place. One that is not here is as old as what holds it."""
    table: dict[str, Any] = json.loads(TABLE.read_bytes())[protocol]
    compared = [int(version.partition(".")[0]) for version in table["versions"]]
    found = {
        place: Origin(max(each for each in compared if each < release) + 1, release, place)
        for place, release in table["first"].items()
    }
    late = _LATE_S1AP_ADDITIONS.items() if protocol == "s1ap" else ()
    return found | {place: Origin(release, release, place) for place, release in late}


@cache
def type_names(protocol: Protocol) -> dict[Type, str]:
    """Of the types that have places in them."""
    module = protocol.module
    names = (name for name, each in module.descriptors.items() if each["type"] in _STRUCTURED)
    return {module.type(name): name for name in names}


def place_in(holder: str, name: str) -> str:
    """The IEs in `iE-Extensions` count as parts of the type that they extend."""
    return holder if name.startswith("iE-Extension") else f"{holder}.{name}"
