"""Overload Start and Stop (8.7.6, 8.7.7)."""

import random
from dataclasses import dataclass, field

from s1tester.profile.vocabulary import ESTABLISHMENT_CAUSES
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import WRONG_STATE
from s1tester.sim.registry import Refusal, handles, supports
from s1tester.sim.state import Ies, Message
from s1tester.sim.switches import fault, variant

supports("ciot", "load-reduction", "overload-gummei")

Gummei = tuple[str, int, int]  # PLMN, MME group id, MME code


def _all_but(*permitted: str) -> set[str]:
    return {*ESTABLISHMENT_CAUSES} - {*permitted}


_DATA = {"mo-Data", "mo-VoiceCall", "delay-TolerantAccess"}
_CIOT_ONLY = "not-accept-mo-data-or-delay-tolerant-access-from-CP-CIoT"
# The establishment causes that each action turns away.
REJECTED = {
    "reject-non-emergency-mo-dt": _DATA,
    "reject-rrc-cr-signalling": _DATA | {"mo-Signalling"},
    "permit-emergency-sessions-and-mobile-terminated-services-only": _all_but(
        "emergency", "mt-Access"
    ),
    "permit-high-priority-sessions-and-mobile-terminated-services-only": _all_but(
        "highPriorityAccess", "mt-Access"
    ),
    "reject-delay-tolerant-access": {"delay-TolerantAccess"},
    "permit-high-priority-sessions-and-exception-reporting-and-mobile-terminated-services-only": (
        _all_but("highPriorityAccess", "mo-ExceptionData", "mt-Access")
    ),
    _CIOT_ONLY: {"mo-Data", "delay-TolerantAccess"},
}
_ROOT_ACTIONS = list(REJECTED)[:3]

IGNORED = fault("overload-ignored", "8.7.6.2", "Forwards every UE despite Overload Start")
EXTENSIONS_IGNORED = fault(
    "overload-extensions-ignored", "8.7.6.2", "Knows only the first 3 actions"
)
# Mistakes in the table above, one cause at a time.
LETS_THROUGH = {
    cause: fault(f"overload-admits-{cause.lower()}", "8.7.6.2", f"Never turns away {cause}")
    for cause in ESTABLISHMENT_CAUSES
    if cause != "mt-Access"
}
TURNS_AWAY = {
    cause: fault(f"overload-rejects-{cause.lower()}", "8.7.6.2", f"Always turns away {cause}")
    for cause in ESTABLISHMENT_CAUSES
    if cause != "delay-TolerantAccess"
}
CIOT_FOR_ALL = fault("overload-ciot-action-for-all", "8.7.6.2", "Applies the CIoT action to any UE")
ONE_SHOT = fault("overload-one-shot", "8.7.6.2", "Turns away only the first UE")
NOT_REPLACED = fault("overload-not-replaced", "8.7.6.2", "Keeps the first action over a later one")
ANSWERED = fault("overload-answered", "8.7.6.2", "Answers Overload Start with Error Indication")
DROPS_UES = fault("overload-drops-connected", "8.7.6.2", "Releases the UEs that are connected")
REDUCTION_IGNORED = fault("overload-reduction-ignored", "8.7.6.2", "Turns away all marked traffic")
REDUCTION_INVERTED = fault("overload-reduction-inverted", "8.7.6.2", "Admits the given percentage")
LIST_IGNORED = fault(
    "overload-gummei-list-ignored", "8.7.6.2", "Applies a listed action to all UEs"
)
LIST_FIRST_ONLY = fault("overload-gummei-first-only", "8.7.6.2", "Reads only the first GUMMEI")
STOP_IGNORED = fault("overload-stop-ignored", "8.7.7.2", "Stays overloaded after Overload Stop")
STOP_CLEARS_ALL = fault("overload-stop-clears-all", "8.7.7.2", "Ignores the list of Overload Stop")
STOP_REPORTED = fault("overload-idle-stop-indicated", "8.7.7.2", "Reports a Stop without a Start")
SURVIVES_SETUP = fault("overload-survives-setup", "8.7.3.1", "Stays overloaded after S1 Setup")
EVEN_REDUCTION = variant("overload-even-reduction", "8.7.6.2", "Reduces load by count, not by lot")


@dataclass
class Restriction:
    action: str
    percent: int | None
    # Seeded afresh for each Overload Start, so that no result depends on what ran before.
    lots: random.Random = field(default_factory=lambda: random.Random(36413))
    marked: int = 0


@dataclass
class Overload:
    # None stands for all traffic; a GUMMEI that maps to None is exempt from that.
    running: dict[Gummei | None, Restriction | None] = field(default_factory=dict)


def _listed(ies: Ies) -> list[Gummei]:
    items = ies.get("GUMMEIList", [])
    return [(item["pLMN-Identity"], item["mME-Group-ID"], item["mME-Code"]) for item in items]


@handles("OverloadStart")
def start(enb: Enb, message: Message) -> None:
    running, listed = enb.part(Overload).running, _listed(message.ies)
    action = message.ies["OverloadResponse"]["overloadAction"]
    if any(running.values()) and enb.on(NOT_REPLACED):
        return
    restriction = Restriction(action, message.ies.get("TrafficLoadReductionIndication"))
    if not listed or enb.on(LIST_IGNORED):
        running.clear()
        running[None] = restriction
    else:
        first_only = len(listed) > 1 and enb.on(LIST_FIRST_ONLY)
        running |= dict.fromkeys(listed[:1] if first_only else listed, restriction)
    for context in enb.contexts.values():
        if context.established and context.on_air and enb.on(DROPS_UES):
            enb.tell(
                context, "UEContextReleaseRequest", {"Cause": "misc/control-processing-overload"}
            )
    if enb.on(ANSWERED):
        raise Refusal(WRONG_STATE)


@handles("OverloadStop")
def stop(enb: Enb, message: Message) -> None:
    running, listed = enb.part(Overload).running, _listed(message.ies)
    if not any(running.values()):
        running.clear()
        if enb.on(STOP_REPORTED):
            raise Refusal(WRONG_STATE)
    elif enb.on(STOP_IGNORED):
        return
    elif not listed or enb.on(STOP_CLEARS_ALL):
        running.clear()
    else:
        running |= dict.fromkeys(listed)


def clear_on_setup(enb: Enb) -> None:
    if enb.part(Overload).running and not enb.on(SURVIVES_SETUP):
        enb.forget(Overload)


def admits(enb: Enb, cause: str, gummei: Gummei | None, *, ciot: bool = False) -> bool:
    """Whether an RRC connection with this establishment cause reaches the MME."""
    running = enb.part(Overload).running
    restriction = running.get(gummei, running.get(None))
    if restriction is None:
        return True
    if cause not in REJECTED[restriction.action]:
        return not enb.on(TURNS_AWAY[cause])
    if restriction.action == _CIOT_ONLY and not ciot:
        return not enb.on(CIOT_FOR_ALL)
    restriction.marked += 1
    return (
        _spared(enb, restriction)
        or enb.on(IGNORED)
        or enb.on(LETS_THROUGH[cause])
        or (restriction.action not in _ROOT_ACTIONS and enb.on(EXTENSIONS_IGNORED))
        or (restriction.marked > 1 and enb.on(ONE_SHOT))
    )


def _spared(enb: Enb, restriction: Restriction) -> bool:
    percent, marked = restriction.percent, restriction.marked
    if percent is None or enb.on(REDUCTION_IGNORED):
        return False
    if enb.on(REDUCTION_INVERTED):
        percent = 100 - percent
    if enb.on(EVEN_REDUCTION):
        return marked * percent // 100 == (marked - 1) * percent // 100
    return restriction.lots.randrange(100) >= percent
