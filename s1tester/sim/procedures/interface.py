"""S1 Setup, Reset, Error Indication and the configuration updates (8.7.1 to 8.7.5)."""

import time
from dataclasses import dataclass, field

from s1tester.sim import config, links
from s1tester.sim.damage import alters, omit, rewrite
from s1tester.sim.enb import Enb
from s1tester.sim.loop import Timer
from s1tester.sim.procedures import overload
from s1tester.sim.registry import ActionRefused, Refusal, Values, action, handles
from s1tester.sim.state import ENB_ID, MME_ID, Context, Ies, Message, present
from s1tester.sim.switches import Switch, fault, variant

_SETUP, _UPDATE = "S1SetupRequest", "ENBConfigurationUpdate"
_RETRY_S = 0.1  # where the MME names no time to wait
_ID_ERRORS = {f"radioNetwork/unknown-{whose}-ue-s1ap-id" for whose in ("mme", "enb", "pair")}

alters(
    fault("setup-bad-name", "9.1.8.4", "The eNB's name has an underscore"),
    rewrite("eNBname", lambda name: name.replace(" ", "_")),
    _SETUP,
)
alters(fault("setup-without-csg-ids", "8.7.3.2", "Lists no CSG Ids"), omit("CSG-IdList"), _SETUP)
alters(
    fault("setup-without-paging-drx", "9.1.8.4", "Leaves out the default paging DRX"),
    omit("DefaultPagingDRX"),
    _SETUP,
)
alters(variant("setup-without-name", "9.1.8.4", "The eNB has no name"), omit("eNBname"), _SETUP)
NOT_FIRST = fault("setup-not-first", "8.7.3.1", "Sends a configuration update before S1 Setup")
WAIT_IGNORED = fault("setup-time-to-wait-ignored", "8.7.3.3", "Tries again at once")
WAIT_HALVED = fault("setup-time-to-wait-halved", "8.7.3.3", "Waits half of Time To Wait")
FAILURE_IGNORED = fault("setup-failure-ignored", "8.7.3.3", "Uses S1 although its setup failed")
KEEPS_UES = fault("setup-keeps-contexts", "8.7.3.1", "Keeps UE contexts across S1 Setup")
RECONNECTS = variant("setup-retry-on-new-association", "8.7.3.3", "Reconnects after a failure")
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
UPDATE_UNANSWERED = fault("mme-update-no-answer", "8.7.5.2", "Never answers the MME's update")
FOREIGN_ACCEPTED = fault("mme-update-foreign-plmn", "8.7.5.3", "Accepts an MME with no PLMN of its")
UPDATE_WAIT_IGNORED = fault("enb-update-time-to-wait-ignored", "8.7.4.3", "Tries again at once")
PARTIAL_UPDATE = fault("enb-update-partial-csg-list", "8.7.4.2", "Sends only part of its CSG list")


@dataclass
class Setup:
    not_before: float = 0.0  # it outlasts the association
    pending: Timer | None = None


@dataclass
class Session:
    """What lasts as long as the S1 association."""

    served: list[Ies] = field(default_factory=list)
    paging_drx: str = "v128"
    update: Ies | None = None  # sent, or waiting to be, and not yet acknowledged
    not_before: float = 0.0
    resetting: bool = False


def time_to_wait(enb: Enb, ies: Ies, ignored: Switch, halved: Switch | None = None) -> float:
    if "TimeToWait" not in ies or enb.on(ignored):
        return _RETRY_S
    return int(ies["TimeToWait"][1:-1]) / (2 if enb.on(halved) else 1)


def served_gummei(enb: Enb) -> overload.Gummei:
    """The MME's identity in this eNB's PLMN."""
    link = enb.links.get("s1ap")
    for item in link.part(Session).served if link else []:
        if config.PLMN in item["servedPLMNs"]:
            return config.PLMN, item["servedGroupIDs"][0], item["servedMMECs"][0]
    return config.PLMN, 0, 0


def _csg_ids() -> list[Ies]:
    return [{"cSG-Id": cell.csg_id} for cell in config.CELLS.values() if cell.csg_id is not None]


def _supported_tas() -> list[Ies]:
    tacs = sorted({cell.tac for cell in config.CELLS.values()})
    return [{"tAC": tac, "broadcastPLMNs": [config.PLMN]} for tac in tacs]


def set_up(enb: Enb) -> None:
    """Send S1 Setup Request as soon as Time To Wait allows."""

    def send() -> None:
        if enb.links.get("s1ap") is not link:
            return
        if enb.on(NOT_FIRST):
            enb.send(_UPDATE, {"eNBname": config.NAME})
        ies = {
            "Global-ENB-ID": config.GLOBAL_ENB_ID,
            "eNBname": config.NAME,
            "SupportedTAs": _supported_tas(),
            "DefaultPagingDRX": Session.paging_drx,
            "CSG-IdList": _csg_ids(),
        }
        enb.send(_SETUP, ies)

    setup, link = enb.part(Setup), enb.links["s1ap"]
    if setup.pending:
        setup.pending.cancel()
    setup.pending = enb.loop.at(setup.not_before, send)


links.S1_CONNECTED.append(set_up)


def _try_again(enb: Enb, answer: Message) -> None:
    if answer.link.operational:
        return
    wait = time_to_wait(enb, answer.ies, WAIT_IGNORED, WAIT_HALVED)
    enb.part(Setup).not_before = time.monotonic() + wait
    answer.link.operational = enb.on(FAILURE_IGNORED)
    if enb.on(RECONNECTS):
        answer.link.association.close()
        links.lost(enb, answer.link)
    else:
        set_up(enb)


handles("S1SetupFailure", failed=_try_again, before_setup=True)(_try_again)


@handles("S1SetupResponse", failed=_try_again, before_setup=True)
def operational(enb: Enb, response: Message) -> None:
    response.link.part(Session).served = response.ies["ServedGUMMEIs"]
    if not response.link.operational:
        response.link.operational = True
        overload.clear_on_setup(enb)
        if enb.contexts and not enb.on(KEEPS_UES):
            enb.release_all()


@action("restart-s1", needs_s1=False)
def restart_s1(enb: Enb, values: Values) -> str:
    return "the eNB connects again by itself"


@action("restart-enb", needs_s1=False)
def restart_enb(enb: Enb, values: Values) -> str:
    links.reboot(enb)
    return "the eNB is starting again"


@handles("ErrorIndication", before_setup=True)
def error_indicated(enb: Enb, message: Message) -> None:
    """Both sides release the connections whose ids were wrong (10.6)."""
    if message.ies.get("Cause") in _ID_ERRORS:
        enb.release(
            enb.contexts.get(message.ies.get(ENB_ID, -1)), enb.by_mme_id(message.ies.get(MME_ID))
        )


@handles("Reset")
def reset(enb: Enb, request: Message) -> None:
    if enb.on(NO_ACKNOWLEDGE) or (
        request.link.part(Session).resetting and enb.on(CROSSING_IGNORED)
    ):
        return
    items = request.ies["ResetType"].get("partOfS1-Interface")
    doomed = list(enb.contexts.values())
    if items is not None:
        named = [context for item in items for context in _named(enb, item)]
        spared = any(context not in named for context in doomed)
        doomed = doomed if spared and enb.on(RESETS_ALL) else named
    echoed = _echo(enb, items or [])
    if doomed and not enb.on(RESET_KEEPS_UES):
        enb.release(*doomed)
    enb.reply(request, "ResetAcknowledge", {"UE-associatedLogicalS1-ConnectionListResAck": echoed})


def _named(enb: Enb, item: Ies) -> list[Context]:
    ours = enb.contexts.get(item.get("eNB-UE-S1AP-ID", -1))
    return [context for context in (ours, enb.by_mme_id(item.get("mME-UE-S1AP-ID"))) if context]


def _echo(enb: Enb, items: list[Ies]) -> list[Ies]:
    echoed = []
    for item in items:
        ids = present({name: item.get(name) for name in ("mME-UE-S1AP-ID", "eNB-UE-S1AP-ID")})
        if len(ids) == 2 and enb.on(ENB_ID_OMITTED):
            del ids["eNB-UE-S1AP-ID"]
        if (_named(enb, item) or not enb.on(UNKNOWN_OMITTED)) if ids else enb.on(EMPTY_ECHOED):
            echoed.append(ids)
    return echoed[::-1] if len(echoed) > 1 and enb.on(REORDERED) else echoed


@action("reset-s1")
def reset_s1(enb: Enb, values: Values) -> str:
    contexts = list(enb.contexts.values())
    scope: Ies = {"s1-Interface": "reset-all"}
    if values["scope"] == "ue":
        contexts = [context for context in contexts if context.on_air][-1:]
        if not contexts:
            raise ActionRefused("no UE is connected")
        item = {"mME-UE-S1AP-ID": contexts[0].mme_id, "eNB-UE-S1AP-ID": contexts[0].enb_id}
        scope = {"partOfS1-Interface": [present(item)]}
    if contexts and not enb.on(OWN_RESET_KEEPS):
        enb.release(*contexts)
    enb.links["s1ap"].part(Session).resetting = True
    enb.send("Reset", {"Cause": "misc/om-intervention", "ResetType": scope})
    return "the operator reset " + ("one UE" if values["scope"] == "ue" else "the interface")


@handles("ResetAcknowledge")
def reset_acknowledged(enb: Enb, acknowledge: Message) -> None:
    acknowledge.link.part(Session).resetting = False


@handles("MMEConfigurationUpdate")
def mme_updated(enb: Enb, request: Message) -> None:
    if served := request.ies.get("ServedGUMMEIs"):
        foreign = not any(config.PLMN in item["servedPLMNs"] for item in served)
        if foreign and not enb.on(FOREIGN_ACCEPTED):
            raise Refusal("misc/unknown-PLMN")
        request.link.part(Session).served = served
    if not enb.on(UPDATE_UNANSWERED):
        enb.reply(request, "MMEConfigurationUpdateAcknowledge")


def may_update(enb: Enb) -> bool:
    return enb.links["s1ap"].part(Session).update is None


def update(enb: Enb, ies: Ies) -> None:
    link = enb.links["s1ap"]
    session = link.part(Session)
    session.update = ies

    def send() -> None:
        if enb.links.get("s1ap") is link and session.update is ies:
            enb.send(_UPDATE, ies)

    if session.not_before > time.monotonic():
        enb.loop.at(session.not_before, send)
    else:
        send()


@action("update-configuration")
def update_configuration(enb: Enb, values: Values) -> str:
    session = enb.links["s1ap"].part(Session)
    session.paging_drx = "v64" if session.paging_drx == "v128" else "v128"
    ies = {
        "SupportedTAs": _supported_tas(),
        "CSG-IdList": _csg_ids()[: 1 if enb.on(PARTIAL_UPDATE) else None],
        "DefaultPagingDRX": session.paging_drx,
    }
    update(enb, ies)
    return f"the default paging DRX is now {session.paging_drx}"


@handles("ENBConfigurationUpdateAcknowledge")
def update_ended(enb: Enb, answer: Message) -> None:
    answer.link.part(Session).update = None


@handles("ENBConfigurationUpdateFailure", failed=update_ended)
def update_refused(enb: Enb, failure: Message) -> None:
    """Only a refusal that names a time is taken as an invitation to try again."""
    session = failure.link.part(Session)
    refused, session.update = session.update, None
    if refused and "TimeToWait" in failure.ies:
        session.not_before = time.monotonic() + time_to_wait(enb, failure.ies, UPDATE_WAIT_IGNORED)
        update(enb, refused)
