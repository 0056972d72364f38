"""Overload Start and Stop (8.7.6, 8.7.7)."""

import random
from dataclasses import dataclass, field

from s1tester.profile.vocabulary import ESTABLISHMENT_CAUSES
from s1tester.sim import config, rare_faults
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC, WRONG_STATE
from s1tester.sim.registry import Refusal, handles, supports
from s1tester.sim.state import Ies, Message, Ue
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
ACCUMULATES = fault("overload-accumulates", "8.7.6.2", "Adds a later action to the running one")
ONLY_ONCE = fault("overload-only-once", "8.7.6.2", "Ignores a Start that follows a Stop")
ANSWERED = fault("overload-answered", "8.7.6.2", "Answers Overload Start with Error Indication")
DROPS_UES = fault("overload-drops-connected", "8.7.6.2", "Releases the UEs that are connected")
MUTES_UES = fault("overload-mutes-connected", "8.7.6.2", "Holds back the NAS of connected UEs")
BARS_HANDOVER = fault(
    "overload-bars-handover", "8.7.6.2", "Admits no handover during overload", declines=True
)
ENDS_WITH = {
    "Reset": fault("overload-ended-by-reset", "8.7.6.2", "Takes Reset for the end of overload"),
    "MMEConfigurationUpdate": fault(
        "overload-ended-by-update", "8.7.6.2", "Takes the MME's update for the end of overload"
    ),
}
OPTIONS_REFUSED = fault(
    "overload-options-refused", "10.3.4.2", "Rejects a Start with a GUMMEI List or a percentage"
)
REDUCES_ALL = fault("overload-reduces-unmarked", "8.7.6.2", "Also reduces the permitted traffic")
PERCENT_KEPT = fault("overload-percentage-kept", "8.7.6.2", "Keeps the first Start's percentage")
REDUCTION_IGNORED = fault("overload-reduction-ignored", "8.7.6.2", "Turns away all marked traffic")
REDUCTION_INVERTED = fault("overload-reduction-inverted", "8.7.6.2", "Admits the given percentage")
REDUCES_DATA_ONLY = fault(
    "overload-reduction-one-action", "8.7.6.2", "Heeds the percentage only when it rejects data"
)
LISTED_NOT_REPLACED = fault(
    "overload-gummei-not-replaced", "8.7.6.2", "Keeps a GUMMEI's first action over a later one"
)
LIST_IGNORED = fault(
    "overload-gummei-list-ignored", "8.7.6.2", "Applies a listed action to all UEs"
)
LIST_FIRST_ONLY = fault("overload-gummei-first-only", "8.7.6.2", "Reads only the first GUMMEI")
LIST_REPLACES_ALL = fault(
    "overload-gummei-replaces-all", "8.7.6.2", "A Start for one GUMMEI ends the action for others"
)
STARTS_COUNTED = fault("overload-starts-counted", "8.7.7.2", "Wants as many Stops as Starts")
STOP_REMEMBERED = fault(
    "overload-idle-stop-counted", "8.7.7.2", "A spare Stop undoes a later Start"
)
STOP_ANSWERED = fault("overload-stop-answered", "8.7.7.2", "Answers a Stop with Error Indication")
LISTED_STOP_IGNORED = fault("overload-listed-stop-ignored", "8.7.7.2", "Ignores a Stop with a list")
IDLE_GUMMEI_REPORTED = fault(
    "overload-idle-gummei-indicated", "8.7.7.2", "Reports a stopped GUMMEI that had no action"
)
STOP_IGNORED = fault("overload-stop-ignored", "8.7.7.2", "Stays overloaded after Overload Stop")
STOP_CLEARS_ALL = fault("overload-stop-clears-all", "8.7.7.2", "Ignores the list of Overload Stop")
STOP_REPORTED = fault("overload-idle-stop-indicated", "8.7.7.2", "Reports a Stop without a Start")
SURVIVES_SETUP = fault("overload-survives-setup", "8.7.3.1", "Stays overloaded after S1 Setup")
EVEN_REDUCTION = variant("overload-even-reduction", "8.7.6.2", "Reduces load by count, not by lot")
TELLS_TO_WAIT = variant(
    "overload-wait-time", "TS 36.331 5.3.3.8", "A rejected UE stays away for the declared time"
)
EXTENDED_WAIT = variant(
    "overload-extended-wait",
    "TS 23.401 4.3.7.4.1",
    "A rejected UE stays away for 30 min, which the profile does not declare",
    declines=True,
)
_EXTENDED_WAIT_S = 1800.0


@dataclass
class Restriction:
    action: str
    percent: int | None
    replaced: "Restriction | None"
    # Seeded afresh for each Overload Start, so that no result depends on what ran before.
    lots: random.Random = field(default_factory=lambda: random.Random(36413))
    marked: int = 0


@dataclass
class Overload:
    # None stands for all traffic; a GUMMEI that maps to None is exempt from that.
    running: dict[Gummei | None, Restriction | None] = field(default_factory=dict)
    starts: int = 0  # since the last Stop
    last_stop: str = ""  # "due" or "spare": whether an action was running


@dataclass
class Waiting:
    """Until when each rejected UE stays away. It outlasts the overload."""

    until: dict[Ue, float] = field(default_factory=dict)


def tell_to_wait(enb: Enb, ue: Ue) -> None:
    if enb.on(EXTENDED_WAIT):
        enb.part(Waiting).until[ue] = enb.loop.clock.now() + _EXTENDED_WAIT_S
    elif enb.on(TELLS_TO_WAIT):
        enb.part(Waiting).until[ue] = enb.loop.clock.now() + config.REJECT_WAIT


def waits(enb: Enb, ue: Ue) -> bool:
    return enb.loop.clock.now() < enb.part(Waiting).until.get(ue, 0.0)


def is_overloaded(enb: Enb) -> bool:
    return any(enb.part(Overload).running.values())


def _listed(ies: Ies) -> list[Gummei]:
    items = ies.get("GUMMEIList", [])
    return [(item["pLMN-Identity"], item["mME-Group-ID"], item["mME-Code"]) for item in items]


@handles("OverloadStart")
def start(enb: Enb, message: Message) -> None:
    state, listed = enb.part(Overload), _listed(message.ies)
    running, percent = state.running, message.ies.get("TrafficLoadReductionIndication")
    if (listed or percent) and enb.on(OPTIONS_REFUSED):
        raise Refusal(SEMANTIC)
    last_stop, state.last_stop = state.last_stop, ""
    earlier = running.get(listed[0] if listed else None)
    if (
        (earlier and enb.on(NOT_REPLACED))
        or (earlier and listed and enb.on(LISTED_NOT_REPLACED))
        or (earlier and rare_faults.keeps_action(enb, earlier.action, message.ies))
        or (last_stop == "due" and enb.on(ONLY_ONCE))
        or (last_stop == "spare" and enb.on(STOP_REMEMBERED))
    ):
        return
    if earlier and earlier.percent not in (None, percent) and enb.on(PERCENT_KEPT):
        percent = earlier.percent
    restriction = Restriction(message.ies["OverloadResponse"]["overloadAction"], percent, earlier)
    state.starts += 1
    if not listed or enb.on(LIST_IGNORED):
        running.clear()
        running[None] = restriction
    else:
        if running.keys() - {*listed} and enb.on(LIST_REPLACES_ALL):
            running.clear()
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
    state, listed = enb.part(Overload), _listed(message.ies)
    running = state.running
    if not is_overloaded(enb):
        running.clear()
        state.last_stop = "spare"
        if enb.on(STOP_REPORTED):
            raise Refusal(WRONG_STATE)
        return
    if enb.on(STOP_IGNORED) or (listed and enb.on(LISTED_STOP_IGNORED)):
        return
    if state.starts > 1 and enb.on(STARTS_COUNTED):
        state.starts -= 1
        return
    if any(not running.get(each, running.get(None)) for each in listed) and enb.on(
        IDLE_GUMMEI_REPORTED
    ):
        raise Refusal(WRONG_STATE)
    state.starts, state.last_stop = 0, "due"
    if not listed or enb.on(STOP_CLEARS_ALL):
        running.clear()
    else:
        running |= dict.fromkeys(listed)
    if enb.on(STOP_ANSWERED):
        raise Refusal(WRONG_STATE)


def outlast(enb: Enb, request: Message) -> None:
    """Only Overload Stop and S1 Setup end an overload."""
    if is_overloaded(enb) and enb.on(ENDS_WITH[request.pdu.name]):
        enb.forget(Overload)


def mutes(enb: Enb) -> bool:
    """The actions are about new RRC connections, so this and the next hold only under a fault."""
    return is_overloaded(enb) and enb.on(MUTES_UES)


def bars_handover(enb: Enb) -> bool:
    return is_overloaded(enb) and enb.on(BARS_HANDOVER)


def clear_on_setup(enb: Enb) -> None:
    if enb.part(Overload).running and not enb.on(SURVIVES_SETUP):
        enb.forget(Overload)


def admits(enb: Enb, cause: str, gummei: Gummei | None, *, ciot: bool = False) -> bool:
    """Whether an RRC connection with this establishment cause reaches the MME."""
    running = enb.part(Overload).running
    restriction = running.get(gummei, running.get(None))
    if restriction is None or enb.on(IGNORED):
        return True
    if cause not in REJECTED[restriction.action]:
        earlier = restriction.replaced
        return not (
            enb.on(TURNS_AWAY[cause])
            or (earlier and cause in REJECTED[earlier.action] and enb.on(ACCUMULATES))
            or (restriction.percent and enb.on(REDUCES_ALL) and not _spared(enb, restriction))
        )
    if restriction.action == _CIOT_ONLY and not ciot:
        return not enb.on(CIOT_FOR_ALL)
    restriction.marked += 1
    return (
        _spared(enb, restriction)
        or enb.on(LETS_THROUGH[cause])
        or (restriction.action not in _ROOT_ACTIONS and enb.on(EXTENSIONS_IGNORED))
        or (restriction.marked > 1 and enb.on(ONE_SHOT))
    )


def _spared(enb: Enb, restriction: Restriction) -> bool:
    percent, marked = restriction.percent, restriction.marked
    if percent is None or enb.on(REDUCTION_IGNORED):
        return False
    if restriction.action != _ROOT_ACTIONS[0] and enb.on(REDUCES_DATA_ONLY):
        return False
    if enb.on(REDUCTION_INVERTED):
        percent = 100 - percent
    if enb.on(EVEN_REDUCTION):
        return marked * percent // 100 == (marked - 1) * percent // 100
    return restriction.lots.randrange(100) >= percent
