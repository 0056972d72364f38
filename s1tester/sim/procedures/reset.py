"""Reset, in both directions (8.7.1)."""

from dataclasses import dataclass

from s1tester.sim import rare_faults
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC
from s1tester.sim.procedures import overload
from s1tester.sim.registry import ActionRefused, Refusal, Values, action, handles
from s1tester.sim.state import Context, Ies, Message, present
from s1tester.sim.switches import fault, variant

NO_ACKNOWLEDGE = fault("reset-no-acknowledge", "8.7.1.2", "Does nothing about Reset")
RESET_KEEPS_UES = fault("reset-keeps-contexts", "8.7.1.2", "Acknowledges, but keeps the UEs")
RESETS_ALL = fault("reset-partial-resets-all", "8.7.1.2", "A partial Reset releases every UE")
REORDERED = fault("reset-list-reversed", "8.7.1.2", "Acknowledges the items in reverse order")
UNKNOWN_OMITTED = fault("reset-unknown-omitted", "8.7.1.2", "Leaves out unknown connections")
ENB_ID_OMITTED = fault("reset-enb-id-omitted", "8.7.1.2", "Echoes the MME's id alone")
CROSSING_IGNORED = fault(
    "reset-crossing-ignored", "8.7.1.3", "Ignores a Reset that crosses its own"
)
OWN_RESET_KEEPS = fault("reset-own-keeps-contexts", "8.7.1.2", "Keeps the UEs that it reset itself")
EMPTY_ECHOED = variant("reset-empty-item-echoed", "8.7.1.3", "Echoes an item that has no id")
FIRST_ONLY = fault("reset-first-item-only", "8.7.1.2", "Releases only the first listed UE")
LAST_ONLY = fault("reset-last-item-only", "8.7.1.2", "Releases only the last listed UE")
NEEDS_BOTH = fault("reset-needs-both-ids", "8.7.1.2", "Releases no UE that is named by one id")
EMPTY_REFUSED = fault("reset-empty-item-refused", "8.7.1.3", "Rejects a list with an empty item")
EMPTY_IS_ALL = fault("reset-empty-item-resets-all", "8.7.1.3", "Takes an empty item for every UE")
TIMERS_RUN_ON = fault(
    "reset-procedures-go-on", "8.7.1.2", "Leaves the timers of a reset UE running"
)
ENDS_S1 = fault("reset-erases-configuration", "8.7.1.1", "Wants a new S1 Setup after a whole Reset")
ALWAYS_PARTIAL = fault("reset-own-always-partial", "8.7.1.2", "Sends an empty item to reset all")
IDS_SWAPPED = fault("reset-own-ids-swapped", "9.1.8.1", "Swaps the two ids in its own Reset")
ALWAYS_WHOLE = variant(
    "reset-own-always-whole", "8.7.1.2", "Resets the whole interface for one UE", declines=True
)
ONE_ID = variant(
    "reset-own-by-one-id", "9.1.8.1", "Names a UE in its own Reset by its own id alone"
)


@dataclass
class OwnReset:
    unanswered: bool = False


@handles("Reset")
def reset(enb: Enb, request: Message) -> None:
    if enb.on(NO_ACKNOWLEDGE) or (
        request.link.part(OwnReset).unanswered and enb.on(CROSSING_IGNORED)
    ):
        return
    items = request.ies["ResetType"].get("partOfS1-Interface")
    doomed = list(enb.contexts.values())
    if items is not None:
        if not all(items) and enb.on(EMPTY_REFUSED):
            raise Refusal(SEMANTIC)
        named = [
            context
            for item in items
            for context in _named(enb, item)
            if len(item) > 1 or not enb.on(NEEDS_BOTH)
        ]
        if len({*named}) > 1 and enb.on(FIRST_ONLY):
            del named[1:]
        if len({*named}) > 1 and enb.on(LAST_ONLY):
            named = _named(enb, items[-1])
        spared = any(context not in named for context in doomed)
        if not (spared and (enb.on(RESETS_ALL) or (not all(items) and enb.on(EMPTY_IS_ALL)))):
            doomed = named
    echoed = _echo(enb, items or [])
    for context in doomed:
        if context.timers and enb.on(TIMERS_RUN_ON):
            context.timers.clear()
    if doomed and not enb.on(RESET_KEEPS_UES):
        enb.release(*doomed)
    if items is None:
        overload.outlast(enb, request)
        request.link.operational = not enb.on(ENDS_S1)
    enb.reply(request, "ResetAcknowledge", {"UE-associatedLogicalS1-ConnectionListResAck": echoed})


def _named(enb: Enb, item: Ies) -> list[Context]:
    ours = enb.contexts.get(item.get("eNB-UE-S1AP-ID", -1))
    return [context for context in (ours, enb.by_mme_id(item.get("mME-UE-S1AP-ID"))) if context]


def _echo(enb: Enb, items: list[Ies]) -> list[Ies]:
    echoed: list[Ies] = []
    for item in items:
        ids = present({name: item.get(name) for name in ("mME-UE-S1AP-ID", "eNB-UE-S1AP-ID")})
        if len(ids) == 2 and enb.on(ENB_ID_OMITTED):
            del ids["eNB-UE-S1AP-ID"]
        if (_named(enb, item) or not enb.on(UNKNOWN_OMITTED)) if ids else enb.on(EMPTY_ECHOED):
            echoed.append(rare_faults.echoed_ids(enb, ids, echoed))
    return echoed[::-1] if len(echoed) > 1 and enb.on(REORDERED) else echoed


@action("reset-s1")
def reset_s1(enb: Enb, values: Values) -> str:
    contexts = list(enb.contexts.values())
    scope: Ies = {"s1-Interface": "reset-all"}
    if values["scope"] == "ue" and not enb.on(ALWAYS_WHOLE):
        contexts = [context for context in contexts if context.on_air][-1:]
        if not contexts:
            raise ActionRefused("no UE is connected")
        theirs, ours = contexts[0].mme_id, contexts[0].enb_id
        if theirs is not None and enb.on(IDS_SWAPPED):
            theirs, ours = ours, theirs
        item = {"mME-UE-S1AP-ID": None if enb.on(ONE_ID) else theirs, "eNB-UE-S1AP-ID": ours}
        scope = {"partOfS1-Interface": [present(item)]}
    elif enb.on(ALWAYS_PARTIAL):
        scope = {"partOfS1-Interface": [{}]}
    if contexts and not enb.on(OWN_RESET_KEEPS):
        enb.release(*contexts)
    enb.links["s1ap"].part(OwnReset).unanswered = True
    enb.send("Reset", {"Cause": "misc/om-intervention", "ResetType": scope})
    return "the operator reset " + ("the interface" if "s1-Interface" in scope else "a part of it")


@handles("ResetAcknowledge")
def reset_acknowledged(enb: Enb, acknowledge: Message) -> None:
    acknowledge.link.part(OwnReset).unanswered = False
