"""Error Indication, S1 Setup and the configuration updates (8.7.2 to 8.7.5)."""

from dataclasses import dataclass, field

from s1tester.clock import Timer
from s1tester.profile.vocabulary import DUT
from s1tester.sim import config, links
from s1tester.sim.damage import alters, omit, rewrite
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC
from s1tester.sim.procedures import overload
from s1tester.sim.registry import Refusal, Values, action, handles
from s1tester.sim.reporting import indicate_error
from s1tester.sim.state import ENB_ID, MME_ID, Ies, Message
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
alters(
    fault("setup-wrong-tac", "9.1.8.4", "Gives its TAC with the octets swapped"),
    rewrite("SupportedTAs", lambda areas: [area | {"tAC": area["tAC"] << 8} for area in areas]),
    _SETUP,
)
alters(variant("setup-without-name", "9.1.8.4", "The eNB has no name"), omit("eNBname"), _SETUP)
NOT_FIRST = fault("setup-not-first", "8.7.3.1", "Sends a configuration update before S1 Setup")
WAIT_IGNORED = fault("setup-time-to-wait-ignored", "8.7.3.3", "Tries again at once")
WAIT_HALVED = fault("setup-time-to-wait-halved", "8.7.3.3", "Waits half of Time To Wait")
WAIT_FIXED = fault("setup-fixed-pause", "8.7.3.3", "Pauses for 2 s, whatever Time To Wait says")
FAILURE_IGNORED = fault("setup-failure-ignored", "8.7.3.3", "Uses S1 although its setup failed")
WAIT_FORGOTTEN = fault(
    "setup-time-to-wait-forgotten", "8.7.3.3", "Tries again at once, on a new association"
)
TOO_EARLY = fault("setup-answer-not-awaited", "8.7.3.2", "Uses S1 before the MME has answered")
FIRST_PLMN_ONLY = fault("setup-first-plmn-only", "8.7.3.2", "Reads only the first served PLMN")
KEEPS_FIRST_PLMN = fault(
    "setup-later-plmns-dropped", "8.7.3.2", "Accepts several served PLMNs, and keeps only the first"
)
LISTS_REFUSED = fault("setup-one-gummei-only", "8.7.3.2", "Refuses an MME with several GUMMEIs")
NEEDS_NAME = fault("setup-needs-mme-name", "8.7.3.2", "Refuses an MME that has no name")
OPTIONS_REFUSED = fault("setup-options-refused", "10.3.4.2", "Refuses a response with later IEs")
KEEPS_UES = fault("setup-keeps-contexts", "8.7.3.1", "Keeps UE contexts across S1 Setup")
RECONNECTS = variant("setup-retry-on-new-association", "8.7.3.3", "Reconnects after a failure")
UPDATE_UNANSWERED = fault("mme-update-no-answer", "8.7.5.2", "Never answers the MME's update")
FOREIGN_ACCEPTED = variant(
    "mme-update-foreign-plmn", "8.7.5.3", "Accepts an MME of another PLMN", declines=True
)
UPDATE_REFUSED = variant(
    "mme-update-refused", "8.7.5.3", "Accepts no update from the MME", declines=True
)
REFUSAL_INDICATED = fault("mme-update-error-indication", "8.7.5.3", "Refuses by Error Indication")
REFUSAL_ENDS_S1 = fault("mme-update-refusal-ends-s1", "8.7.5.3", "Stops serving an MME it refused")
ERASES_SERVED = fault("mme-update-erases-gummeis", "8.7.5.2", "Erases what the update leaves out")
MME_UPDATE_DROPS = fault("mme-update-drops-ues", "8.7.5.1", "Releases every UE on the MME's update")
ENB_UPDATE_DROPS = fault(
    "enb-update-drops-ues", "8.7.4.1", "Releases every UE when its update ends"
)
OVERLAPS = fault("enb-update-overlaps", "8.7.4.2", "Sends a new update before the last is answered")
REPEATS = variant("enb-update-repeated", "8.7.4.4", "Repeats an update that is not answered")
CHANGES_ONLY = variant(
    "enb-update-changes-only", "8.7.4.2", "Leaves unchanged lists out of its update", declines=True
)
FAILURE_ENDS_S1 = fault("enb-update-failure-ends-s1", "8.7.4.3", "Stops serving after a refusal")
PARTIAL_TAS = fault("enb-update-partial-ta-list", "8.7.4.2", "Sends only the TA that it added")
UPDATE_WAIT_IGNORED = fault("enb-update-time-to-wait-ignored", "8.7.4.3", "Tries again at once")
PARTIAL_UPDATE = fault("enb-update-partial-csg-list", "8.7.4.2", "Sends only part of its CSG list")


@dataclass
class Setup:
    not_before: float = 0.0  # it outlasts the association
    pending: Timer | None = None
    unanswered: bool = False


@dataclass
class Session:
    """What lasts as long as the S1 association."""

    served: list[Ies] = field(default_factory=list)
    paging_drx: str = "v128"
    update: Ies | None = None  # sent, or waiting to be, and not yet acknowledged
    queued: Ies | None = None  # a further one, which has to wait for that
    not_before: float = 0.0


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


def has_mme(enb: Enb) -> bool:
    """Whether there is an MME to send a new UE to."""
    return "s1ap" in enb.links and bool(enb.links["s1ap"].part(Session).served)


def _csg_ids(enb: Enb) -> list[Ies]:
    return [{"cSG-Id": cell.csg_id} for cell in enb.cells.values() if cell.csg_id is not None]


def _supported_tas(enb: Enb) -> list[Ies]:
    tacs = sorted({cell.tac for cell in enb.cells.values()})
    return [{"tAC": tac, "broadcastPLMNs": [config.PLMN]} for tac in tacs]


def set_up(enb: Enb) -> None:
    """Send S1 Setup Request as soon as Time To Wait allows."""

    def send() -> None:
        if enb.links.get("s1ap") is not link:
            return
        if enb.on(NOT_FIRST):
            enb.send(_UPDATE, {"eNBname": config.NAME})
        ies = {
            "Global-ENB-ID": enb.global_id,
            "eNBname": config.NAME if enb.name == DUT else f"{config.NAME} ({enb.name})",
            "SupportedTAs": _supported_tas(enb),
            "DefaultPagingDRX": Session.paging_drx,
            "CSG-IdList": _csg_ids(enb),
        }
        setup.unanswered, link.operational = True, enb.on(TOO_EARLY)
        enb.send(_SETUP, ies)

    setup, link = enb.part(Setup), enb.links["s1ap"]
    if setup.pending:
        setup.pending.cancel()
    setup.pending = enb.loop.at(setup.not_before, send)


links.S1_CONNECTED.append(set_up)


def _try_again(enb: Enb, answer: Message) -> None:
    link, setup = answer.link, enb.part(Setup)
    if not setup.unanswered:
        return

    def reconnect() -> None:
        if enb.links.get("s1ap") is link:
            link.association.close()
            links.lost(enb, link)

    wait = 2.0 if enb.on(WAIT_FIXED) else time_to_wait(enb, answer.ies, WAIT_IGNORED, WAIT_HALVED)
    forgets = "TimeToWait" in answer.ies and enb.on(WAIT_FORGOTTEN)
    setup.unanswered, setup.not_before = False, 0.0 if forgets else enb.loop.clock.now() + wait
    link.operational = enb.on(FAILURE_IGNORED)
    if forgets or enb.on(RECONNECTS):
        enb.loop.after(_RETRY_S, reconnect)
    else:
        set_up(enb)


handles("S1SetupFailure", failed=_try_again, before_setup=True)(_try_again)


@handles("S1SetupResponse", failed=_try_again, before_setup=True)
def operational(enb: Enb, response: Message) -> None:
    setup = enb.part(Setup)
    if _is_misread(enb, response.ies):
        raise Refusal(SEMANTIC)
    served = response.ies["ServedGUMMEIs"]
    if config.PLMN in served[0]["servedPLMNs"][1:] and enb.on(KEEPS_FIRST_PLMN):
        served = []  # what is left is of no use to this eNB's UEs
    response.link.part(Session).served = served
    if setup.unanswered:
        setup.unanswered, response.link.operational = False, True
        overload.clear_on_setup(enb)
        if enb.contexts and not enb.on(KEEPS_UES):
            enb.release_all()


def _is_misread(enb: Enb, ies: Ies) -> bool:
    lte, *other_rats = ies["ServedGUMMEIs"]
    several = other_rats or len(lte["servedGroupIDs"]) * len(lte["servedMMECs"]) > 1
    later = ies.keys() - {"MMEname", "ServedGUMMEIs", "RelativeMMECapacity"}
    return bool(
        (config.PLMN in lte["servedPLMNs"][1:] and enb.on(FIRST_PLMN_ONLY))
        or (several and enb.on(LISTS_REFUSED))
        or ("MMEname" not in ies and enb.on(NEEDS_NAME))
        or (later and enb.on(OPTIONS_REFUSED))
    )


@action("start-enb", needs_s1=False)
def start_enb(enb: Enb, values: Values) -> str:
    links.connect_s1(enb)
    return "the eNB is starting"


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


@handles("MMEConfigurationUpdate")
def mme_updated(enb: Enb, request: Message) -> None:
    session, served = request.link.part(Session), request.ies.get("ServedGUMMEIs")
    foreign = served and not any(config.PLMN in item["servedPLMNs"] for item in served)
    if foreign and not enb.on(FOREIGN_ACCEPTED):
        if enb.on(REFUSAL_INDICATED):
            indicate_error(enb, request, "misc/unknown-PLMN")
            return
        request.link.operational = not enb.on(REFUSAL_ENDS_S1)
        raise Refusal("misc/unknown-PLMN")
    if enb.on(UPDATE_REFUSED):
        raise Refusal(SEMANTIC)
    if served or enb.on(ERASES_SERVED):
        session.served = served or []
    if enb.contexts and enb.on(MME_UPDATE_DROPS):
        enb.release_all()
    overload.outlast(enb, request)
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

    if session.not_before > enb.loop.clock.now():
        enb.loop.at(session.not_before, send)
    else:
        send()


@action("update-configuration")
def update_configuration(enb: Enb, values: Values) -> str:
    session = enb.links["s1ap"].part(Session)
    session.paging_drx = "v64" if session.paging_drx == "v128" else "v128"
    added = {"tAC": config.TAC + 100, "broadcastPLMNs": [config.PLMN]}
    ies = {
        "SupportedTAs": [added] if enb.on(PARTIAL_TAS) else _supported_tas(enb),
        "CSG-IdList": _csg_ids(enb)[-1 if enb.on(PARTIAL_UPDATE) else 0 :],
        "DefaultPagingDRX": session.paging_drx,
    }
    if enb.on(CHANGES_ONLY):
        ies = {"DefaultPagingDRX": session.paging_drx}
    if session.update is None or session.not_before > enb.loop.clock.now() or enb.on(OVERLAPS):
        update(enb, ies)
    else:
        session.queued = ies
        if enb.on(REPEATS):
            update(enb, session.update)
    return f"the default paging DRX is now {session.paging_drx}"


@handles("ENBConfigurationUpdateAcknowledge")
def update_ended(enb: Enb, answer: Message) -> None:
    session = answer.link.part(Session)
    if enb.contexts and enb.on(ENB_UPDATE_DROPS):
        enb.release_all()
    queued, session.queued, session.update = session.queued, None, None
    if queued:
        update(enb, queued)


@handles("ENBConfigurationUpdateFailure", failed=update_ended)
def update_refused(enb: Enb, failure: Message) -> None:
    """Only a refusal that names a time is taken as an invitation to try again."""
    session = failure.link.part(Session)
    if session.update and "TimeToWait" in failure.ies:
        session.not_before = enb.loop.clock.now() + time_to_wait(
            enb, failure.ies, UPDATE_WAIT_IGNORED
        )
        session.queued = session.queued or session.update
    failure.link.operational = not enb.on(FAILURE_ENDS_S1)
    update_ended(enb, failure)
