"""eNBs that do not understand some optional IEs, as clause 10.3.2 allows."""

from collections.abc import Callable

from s1tester.codec import Pdu
from s1tester.codec.containers import IeSpec
from s1tester.sim.state import UE_IDS
from s1tester.sim.switches import Switch, variant

SKIPS_IES = variant(
    "skips-undeclared-ies",
    "10.3.2",
    "Does not understand a UE's optional IEs marked ignore, unless it declares their feature",
    declines=True,
)
NO_WARNING_AREAS = variant(
    "warning-without-areas", "10.3.2", "Does not understand Warning Area List", declines=True
)
NO_NEW_AMBR = variant(
    "erab-without-ambr", "10.3.2", "Understands no UE-AMBR in an E-RAB procedure", declines=True
)

# The features that such an eNB declares, with the IEs marked ignore that belong to each.
DECLARED: dict[str, tuple[str, ...]] = {
    "cdma2000": ("cdma2000HOStatus",),
    "cs-fallback": ("RegisteredLAI",),
    "csg": ("CSGMembershipStatus", "CSG-IdList", "CSG-Id"),
    "from-geran": (),
    "from-utran": (),
    "ipv6": (),
    "location-reporting": ("RequestType",),
    "srvcc": ("SRVCCOperationPossible",),
    "suspend": (),
    "trace": ("TraceActivation",),
}
# Without these it could not carry out the procedures that it has.
_BASIC = {
    *UE_IDS,
    "Cause",
    "CriticalityDiagnostics",
    "NAS-PDU",
    "uEaggregateMaximumBitrate",
    "E-RABToBeReleasedList",
    "E-RABToBeReleasedListBearerModConf",
    "E-RABtoReleaseListHOCmd",
    "E-RABs-NotAdmitted-List",
}
_UNDERSTOOD = _BASIC.union(*DECLARED.values())


def lacks(on: Callable[[Switch], bool], pdu: Pdu, spec: IeSpec) -> bool:
    if spec.name == "WarningAreaList":
        return on(NO_WARNING_AREAS)
    if spec.name == "uEaggregateMaximumBitrate" and pdu.name.startswith("E-RAB"):
        return on(NO_NEW_AMBR)
    return (
        (spec.presence, spec.criticality) == ("optional", "ignore")
        and spec.name not in _UNDERSTOOD
        and (pdu.name == "Paging" or any(item.name in UE_IDS for item in pdu.fields))
        and on(SKIPS_IES)
    )
