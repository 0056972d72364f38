"""UEs that connect, and NAS transport (8.6)."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from s1tester.sim import config, radio
from s1tester.sim.config import Cell
from s1tester.sim.damage import alters, omit, rewrite
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC
from s1tester.sim.procedures import interface, overload
from s1tester.sim.registry import ActionRefused, Refusal, Slow, Values, action, handles, supports
from s1tester.sim.state import ENB_ID, Context, Ies, Message, Ue
from s1tester.sim.switches import fault, variant

supports("nas-delivery")

_INITIAL = "InitialUEMessage"
_UNDELIVERED = "undelivered NAS"
_LARGEST_CROWD = 10_000
_STRANGERS_REQUEST = bytes.fromhex("c7000000")  # a Service Request that no MME can check
_CIPHERED = "27"  # the header of an EMM message under the current security context
_NO_EMM_MESSAGE = "07ff"  # a plain EMM header with an unassigned message type

ID_REUSED = fault("initial-ue-id-reused", "8.6.2.1", "Gives a new UE the id of a connected one")
NO_S_TMSI = fault("initial-ue-without-s-tmsi", "8.6.2.1", "Drops the S-TMSI that the UE gave")
NO_CSG_ID = fault("initial-ue-without-csg-id", "8.6.2.1", "A CSG or hybrid cell gives no CSG Id")
NO_MODE = fault("initial-ue-without-access-mode", "8.6.2.1", "A hybrid cell does not say so")
WRONG_GUMMEI = fault("initial-ue-wrong-gummei", "8.6.2.1", "Alters the GUMMEI that the UE gave")
NO_GUMMEI = variant("initial-ue-without-gummei", "8.6.2.1", "Does not pass on the UE's GUMMEI")
OPEN_CSG_ID = fault("initial-ue-open-cell-csg-id", "8.6.2.1", "An open cell gives the CSG Id 0")
FIXED_CAUSE = fault("initial-ue-fixed-cause", "9.2.1.3a", "Always gives the cause mo-Signalling")
ATTACH_AS_DATA = fault("initial-ue-signalling-as-data", "9.2.1.3a", "Calls mo-Signalling mo-Data")
alters(
    fault("initial-ue-wrong-cell", "9.1.7.1", "Gives the cell id without the eNB's part"),
    rewrite("EUTRAN-CGI", lambda cgi: cgi | {"cell-ID": cgi["cell-ID"] & 0xFF}),
    _INITIAL,
)
alters(
    fault("initial-ue-wrong-tai", "8.6.2.1", "Gives a TAC with its octets swapped"),
    rewrite("TAI", lambda tai: tai | {"tAC": tai["tAC"] << 8}),
    _INITIAL,
)
alters(
    fault("initial-ue-without-gateway", "8.6.2.1", "Does not announce its local gateway"),
    omit("GW-TransportLayerAddress"),
    _INITIAL,
)
LOSS_UNREPORTED = fault("nas-non-delivery-unreported", "8.6.2.4", "Drops NAS for an absent UE")
LOST_IN_PREPARATION = fault(
    "nas-dropped-in-preparation", "8.6.2.4", "Drops NAS silently while it prepares a handover"
)
RETURNED_IN_PREPARATION = variant(
    "nas-returned-in-preparation", "8.6.2.4", "Starts no delivery while it prepares a handover"
)
RETURNED_IN_OVERLOAD = variant(
    "nas-returned-in-overload", "8.6.2.4", "Starts no delivery during an overload", declines=True
)
HELD = variant("nas-held-until-release", "8.6.2.4", "Returns NAS only when the UE is released")
alters(
    fault("nas-non-delivery-cut-short", "8.6.2.4", "Returns only the start of the NAS message"),
    rewrite("NAS-PDU", lambda pdu: pdu[:4]),
    "NASNonDeliveryIndication",
)
EARLY_NAS_DROPPED = fault(
    "nas-downlink-dropped", "8.6.2.2", "Drops ciphered NAS for a UE that has no bearers yet"
)
LATE_NAS_DROPPED = fault("nas-uplink-dropped", "8.6.2.3", "Passes no NAS up once SRB2 is set up")
INSPECTS = fault("nas-downlink-inspected", "8.6.2.2", "Rejects NAS of a type that it does not know")
OPTIONS_DROPPED = fault("nas-options-dropped", "8.6.2.2", "Drops NAS that comes with optional IEs")
LIST_ERASED = fault(
    "nas-erases-restrictions", "8.6.2.2", "NAS without a list erases the stored one"
)
FALSE_DELIVERY = fault("nas-delivery-falsely-reported", "8.6.2.2", "Confirms NAS for an absent UE")
NO_DELIVERY_REPORT = fault("nas-delivery-unreported", "8.6.2.2", "Does not confirm when asked to")
NO_CAPABILITY = fault("nas-capability-request-ignored", "8.6.2.2", "Gives no capability when asked")
STORED = {
    "HandoverRestrictionList": fault(
        "nas-forgets-restrictions", "8.6.2.2", "Does not store the Handover Restriction List"
    ),
    "SubscriberProfileIDforRFP": fault(
        "nas-forgets-profile-id", "8.6.2.2", "Does not store the Subscriber Profile ID"
    ),
    "SRVCCOperationPossible": fault(
        "nas-forgets-srvcc", "8.6.2.2", "Does not store that SRVCC is possible"
    ),
    "UERadioCapability": None,
}


SLOW_CONNECT = variant(
    "phone-slow-to-connect", "8.3.2.1", "Releases its first UE before connect-ue has returned"
)
_INACTIVITY_S = 0.15


@dataclass
class First:
    connected: bool = False


@dataclass
class Strangers:
    m_tmsis: "itertools.count[int]" = field(default_factory=lambda: itertools.count(0x5EED0000))


@action("connect-ue")
def connect_ue(enb: Enb, values: Values) -> str | Slow:
    ue, cell, identity = enb.ue_of(values), enb.cell_of(values), values["identity"]
    request = _choose_request(ue, values)
    if ue.stays_away:
        raise ActionRefused("five attaches of the UE got no answer, so it waits for T3402")
    if request in ("service", "tau", "detach") and not ue.nas.registered:
        raise ActionRefused(f"the UE is not registered, so it cannot send a {request} request")
    if identity in ("s-tmsi", "gummei") and not ue.nas.gummei:
        raise ActionRefused("the UE has never attached, so it knows no MME")
    _go_idle(enb, values)
    if identity == "none" and request.endswith("attach"):
        ue.nas.forget()
    ue.cell, ue.wants_service = cell, request != "detach"
    cause = None if values["cause"] == "any" else values["cause"]
    if not connect(enb, ue, request, cause, identity, ciot=values["ciot"] != "no"):
        return "the eNB turned the UE away"
    done, first = f"the UE connected in cell {cell.id:#x} with a {request} request", enb.part(First)
    if ue.context and not first.connected and enb.on(SLOW_CONNECT):
        first.connected = True
        enb.start(ue.context, "inactivity", _INACTIVITY_S, partial(_time_out, enb, ue.context))
        return Slow(done, 2 * _INACTIVITY_S)
    return done


def _time_out(enb: Enb, context: Context) -> None:
    context.leave_air()
    if context.mme_id is None:
        enb.release(context)
    else:
        enb.tell(context, "UEContextReleaseRequest", {"Cause": "radioNetwork/user-inactivity"})


def _choose_request(ue: Ue, values: Values) -> str:
    if values["request"] != "any":
        return values["request"]
    other_kind = ue.nas.control_plane != (values["ciot"] != "no")
    if not ue.nas.registered or values["identity"] == "none" or other_kind:
        return "attach"
    signalling = values["cause"] == "mo-Signalling" or values["identity"] == "gummei"
    return "tau" if signalling else "service"


def connect(
    enb: Enb,
    ue: Ue,
    request: str,
    cause: str | None = None,
    identity: str = "any",
    *,
    ciot: bool = False,
) -> bool:
    """One attempt at an RRC connection. False if the eNB turns it away, or has told it to wait."""
    cause = cause or ("mo-Data" if request == "service" else "mo-Signalling")
    nas = ue.nas
    gummei = None if identity == "none" else nas.gummei
    if overload.waits(enb, ue) or not interface.has_mme(enb):
        return False
    if not overload.admits(enb, cause, gummei, ciot=ciot):
        overload.tell_to_wait(enb, ue)
        return False
    told: Ies = {}
    if gummei and identity == "gummei":
        plmn, group, code = gummei
        code ^= enb.on(WRONG_GUMMEI)
        if not enb.on(NO_GUMMEI):
            told["GUMMEI-ID"] = {"pLMN-Identity": plmn, "mME-Group-ID": group, "mME-Code": code}
    elif gummei and nas.s_tmsi and not enb.on(NO_S_TMSI):
        told["S-TMSI"] = s_tmsi(*nas.s_tmsi)
    paged = cause == "mt-Access"
    builders: dict[str, Callable[[], bytes]] = {
        "attach": lambda: nas.attach_request(
            config.PLMN, emergency=cause == "emergency", control_plane=ciot
        ),
        "combined-attach": partial(nas.attach_request, config.PLMN, combined=True),
        "service": partial(nas.control_plane_service_request, paged=paged)
        if nas.control_plane
        else nas.service_request,
        "extended-service": partial(nas.extended_service_request, paged=paged),
        "tau": lambda: nas.tau_request(active=True),
        "detach": lambda: nas.detach_request(switch_off=False),
    }
    ue.context = _announce(enb, ue.cell, cause, builders[request](), told)
    ue.context.ue, ue.context.on_air = ue, True
    return True


def connect_stranger(enb: Enb, cell: Cell, cause: str) -> bool:
    """A UE without a SIM of ours, which claims to belong to the MME and says nothing more."""
    gummei = interface.served_gummei(enb)
    if admitted := overload.admits(enb, cause, gummei):
        identity = s_tmsi(gummei[2], next(enb.part(Strangers).m_tmsis))
        _announce(enb, cell, cause, _STRANGERS_REQUEST, {"S-TMSI": identity}).stranger = True
    return admitted


def s_tmsi(mme_code: int, m_tmsi: int) -> Ies:
    return {"mMEC": mme_code, "m-TMSI": f"{m_tmsi:08x}"}


def _announce(enb: Enb, cell: Cell, cause: str, pdu: bytes, identity: Ies) -> Context:
    other = next((each for each in enb.contexts.values() if each.mme_id is not None), None)
    context = enb.new_context(cell)
    if other and enb.on(ID_REUSED):
        enb.release(other, context)
        context.enb_id = other.enb_id
        enb.contexts[context.enb_id] = context
    if cause != "mo-Signalling" and enb.on(FIXED_CAUSE):
        cause = "mo-Signalling"
    elif cause == "mo-Signalling" and enb.on(ATTACH_AS_DATA):
        cause = "mo-Data"
    ies = {
        ENB_ID: context.enb_id,
        "NAS-PDU": pdu.hex(),
        "RRC-Establishment-Cause": cause,
        "CSG-Id": None if cell.csg_id and enb.on(NO_CSG_ID) else cell.csg_id,
        "CellAccessMode": None if cell.access_mode and enb.on(NO_MODE) else cell.access_mode,
    }
    if cell.csg_id is None and enb.on(OPEN_CSG_ID):
        ies["CSG-Id"] = 0
    enb.send(_INITIAL, ies | context.location | identity | radio.LOCAL_GATEWAY)
    return context


@action("connect-crowd")
def connect_crowd(enb: Enb, values: Values) -> str:
    cell, count = enb.cell_of(values), values.get("count", "")
    if not (count.isdecimal() and len(count) < 9 and 1 <= int(count) <= _LARGEST_CROWD):
        raise ActionRefused(f"count must be a number from 1 to {_LARGEST_CROWD}, not '{count}'")
    for _ in range(int(count)):
        connect_stranger(enb, cell, values["cause"])
    return f"{count} UEs asked for a connection with the cause {values['cause']}"


def _go_idle(enb: Enb, values: Values) -> Ue:
    """The eNB keeps the context until the MME releases it."""
    ue = enb.ue_of(values)
    for context in (ue.context, enb.visitors.pop(values["imsi"], None)):
        if context:
            context.leave_air()
    ue.camped = ue.wants_service = False
    return ue


@action("disconnect-ue", needs_s1=False)
def disconnect_ue(enb: Enb, values: Values) -> str:
    _go_idle(enb, values)
    return "the UE is idle"


@action("camp-ue")
def camp_ue(enb: Enb, values: Values) -> str:
    cell = enb.cell_of(values)
    ue = _go_idle(enb, values)
    ue.cell, ue.camped = cell, True
    return f"the UE listens in cell {cell.id:#x}"


@handles("DownlinkNASTransport")
def pass_down(enb: Enb, message: Message) -> None:
    context, ies = message.context, message.ies
    if context.stranger:
        return
    if ies["NAS-PDU"].startswith(_NO_EMM_MESSAGE) and enb.on(INSPECTS):
        raise Refusal(SEMANTIC)
    if ies.keys() - {*context.ids, "NAS-PDU"} and enb.on(OPTIONS_DROPPED):
        return
    if ies["NAS-PDU"].startswith(_CIPHERED) and not context.bearers and enb.on(EARLY_NAS_DROPPED):
        return
    restrictions = "HandoverRestrictionList"
    if restrictions in context.stored and restrictions not in ies and enb.on(LIST_ERASED):
        del context.stored[restrictions]
    enb.store(context, ies, STORED)
    if context.on_air and context.leaving and enb.on(LOST_IN_PREPARATION):
        return
    if not context.on_air or (context.leaving and enb.on(RETURNED_IN_PREPARATION)):
        _report_loss(enb, context, ies)
        return
    if overload.is_overloaded(enb) and enb.on(RETURNED_IN_OVERLOAD):
        returned = {"NAS-PDU": ies["NAS-PDU"], "Cause": "misc/control-processing-overload"}
        enb.tell(context, "NASNonDeliveryIndication", returned)
        return
    answers = radio.pass_down(context, [ies["NAS-PDU"]])
    if "DLNASPDUDeliveryAckRequest" in ies and not enb.on(NO_DELIVERY_REPORT):
        enb.tell(context, "NASDeliveryIndication")
    if "UECapabilityInfoRequest" in ies and not enb.on(NO_CAPABILITY):
        radio.indicate_capability(enb, context)
    if answers and not (overload.mutes(enb) or (context.established and enb.on(LATE_NAS_DROPPED))):
        radio.pass_up(enb, context, answers)


def _report_loss(enb: Enb, context: Context, ies: Ies) -> None:
    if "DLNASPDUDeliveryAckRequest" in ies and enb.on(FALSE_DELIVERY):
        enb.tell(context, "NASDeliveryIndication")
    elif not enb.on(LOSS_UNREPORTED):
        cause = context.leaving or "radioNetwork/radio-connection-with-ue-lost"
        context.stored.setdefault(_UNDELIVERED, []).append(
            {"NAS-PDU": ies["NAS-PDU"], "Cause": cause}
        )
        if not enb.on(HELD):
            return_undelivered(enb, context)


def return_undelivered(enb: Enb, context: Context) -> None:
    for report in context.stored.pop(_UNDELIVERED, []):
        enb.tell(context, "NASNonDeliveryIndication", report)


@handles("ConnectionEstablishmentIndication")
def establish(enb: Enb, message: Message) -> None:
    enb.store(message.context, message.ies, {"UERadioCapability": None})
