"""The data radio bearers that the eNB has configured in a UE (TS 36.331 5.3.10)."""

from contextlib import suppress
from dataclasses import dataclass, field

from s1tester.codec import CodecError
from s1tester.codec.rrc.bearers import bearer_lists
from s1tester.sim import ue_capability
from s1tester.sim.enb import Enb
from s1tester.sim.registry import outgoing
from s1tester.sim.state import ENB_ID, Bearer, Context, Ies, Outgoing, extension
from s1tester.sim.switches import fault, variant

_FIRST_BEARER = 5
_VOICE_QCI = 1
_RELEASED = {
    "E-RABReleaseResponse": "E-RABReleaseListBearerRelComp",
    "E-RABReleaseIndication": "E-RABReleasedList",
}

FIRST_ONLY = fault("drb-first-bearer-only", "8.2.1.2", "Gives only a UE's first bearer a DRB")
RENUMBERED = fault(
    "drb-wrong-eps-bearer", "8.2.1.2", "Tells the UE the ids 5, 6 and so on, not the E-RAB IDs"
)
KEPT = fault("drb-kept-after-release", "8.2.3.2", "Keeps the DRB of a released bearer")
COMPRESSES = fault("drb-non-ip-compressed", "8.2.1.2", "Compresses the headers of a non-IP bearer")
NO_ROHC = variant("no-rohc", "TS 36.331 6.3.2", "Compresses no headers", declines=True)
VOICE_ROHC = variant(
    "rohc-for-voice-only", "TS 36.331 6.3.2", "Compresses headers on QCI 1 only", declines=True
)


@dataclass
class Released:
    ids: list[int] = field(default_factory=list)


@outgoing
def remember_released(enb: Enb, out: Outgoing) -> None:
    if out.pdu.name in _RELEASED and (context := enb.contexts.get(out.value(ENB_ID))):
        items = out.value(_RELEASED[out.pdu.name]) or []
        context.part(Released).ids += [item["e-RAB-ID"] for item in items]


def configured(enb: Enb, context: Context, capabilities: list[Ies]) -> Ies:
    """The DRB lists of RadioResourceConfigDedicated, for a UE with these capability containers."""
    ids = list(context.bearers)
    if len(ids) > 1 and enb.on(FIRST_ONLY):
        del ids[1:]
    gone = [each for each in context.part(Released).ids if each not in context.bearers]
    if gone and enb.on(KEPT):
        ids += gone
    lists = bearer_lists(ids, context.qcis)
    profiles = _rohc_profiles(capabilities)
    # The list of Release 15, where there is one, holds the other's items too.
    for place, drb in enumerate(max(lists.values(), key=len, default=[])):
        bearer = context.bearers.get(drb["eps-BearerIdentity"])
        if bearer and any(profiles.values()) and _compresses(enb, bearer):
            drb["pdcp-Config"]["headerCompression"] = {"rohc": {"profiles": profiles}}
        in_turn = (_FIRST_BEARER + place) % 16
        if drb["eps-BearerIdentity"] != in_turn and enb.on(RENUMBERED):
            drb["eps-BearerIdentity"] = in_turn
    return lists


def _rohc_profiles(capabilities: list[Ies]) -> dict[str, bool]:
    with suppress(CodecError):
        if ue := ue_capability.read(capabilities):
            supported = ue.eutra["pdcp-Parameters"]["supportedROHC-Profiles"]
            return {name.removesuffix("-r15"): has for name, has in supported.items()}
    return {}


def _compresses(enb: Enb, bearer: Bearer) -> bool:
    if extension(bearer.item, "Ethernet-Type"):
        return False
    if extension(bearer.item, "BearerType") and not enb.on(COMPRESSES):
        return False
    return not enb.on(NO_ROHC) and (bearer.qci == _VOICE_QCI or not enb.on(VOICE_ROHC))
