"""UEs that connect, NAS transport and paging (8.5, 8.6)."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass, field

from s1tester.sim import config, radio
from s1tester.sim.config import Cell
from s1tester.sim.damage import alters, omit, rewrite
from s1tester.sim.enb import Enb
from s1tester.sim.procedures import interface, overload
from s1tester.sim.registry import ActionRefused, Values, action, handles
from s1tester.sim.state import ENB_ID, Context, Ies, Message, Ue
from s1tester.sim.switches import fault

_INITIAL = "InitialUEMessage"
_LARGEST_CROWD = 10_000
_STRANGERS_REQUEST = bytes.fromhex("c7000000")  # a Service Request that no MME can check

ID_REUSED = fault("initial-ue-id-reused", "8.6.2.1", "Gives a new UE the id of a connected one")
NO_S_TMSI = fault("initial-ue-without-s-tmsi", "8.6.2.1", "Drops the S-TMSI that the UE gave")
NO_CSG_ID = fault("initial-ue-without-csg-id", "8.6.2.1", "A CSG or hybrid cell gives no CSG Id")
NO_MODE = fault("initial-ue-without-access-mode", "8.6.2.1", "A hybrid cell does not say so")
WRONG_GUMMEI = fault("initial-ue-wrong-gummei", "8.6.2.1", "Alters the GUMMEI that the UE gave")
FIXED_CAUSE = fault("initial-ue-fixed-cause", "9.2.1.3a", "Always gives the cause mo-Signalling")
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
NO_DELIVERY_REPORT = fault("nas-delivery-unreported", "8.6.2.2", "Does not confirm when asked to")
NO_CAPABILITY = fault("nas-capability-request-ignored", "8.6.2.2", "Gives no capability when asked")
STORED = {
    "HandoverRestrictionList": fault(
        "nas-forgets-restrictions", "8.6.2.2", "Does not store the Handover Restriction List"
    ),
    "SubscriberProfileIDforRFP": None,
    "SRVCCOperationPossible": None,
    "UERadioCapability": None,
}
PAGING_IGNORED = fault("paging-ignored", "8.5.2", "Pages nobody")
PAGING_EVERYWHERE = fault("paging-any-tai", "8.5.2", "Pages in cells outside the listed TAs")
PAGING_FIRST_TAI = fault("paging-first-tai-only", "8.5.2", "Reads only the first TAI")
PAGING_NO_IMSI = fault("paging-imsi-ignored", "8.5.2", "Pages by S-TMSI only")
PAGING_PS_ONLY = fault("paging-domain-lost", "8.5.2", "Pages for the PS domain when asked for CS")


@dataclass
class Strangers:
    m_tmsis: "itertools.count[int]" = field(default_factory=lambda: itertools.count(0x5EED0000))


@action("connect-ue")
def connect_ue(enb: Enb, values: Values) -> str:
    ue, cell, identity = enb.ue_of(values), enb.cell_of(values), values["identity"]
    request = _choose_request(ue, values)
    if request in ("service", "tau", "detach") and not ue.nas.registered:
        raise ActionRefused(f"the UE is not registered, so it cannot send a {request} request")
    if identity in ("s-tmsi", "gummei") and not ue.nas.gummei:
        raise ActionRefused("the UE has never attached, so it knows no MME")
    _go_idle(enb, values)
    if identity == "none" and request == "attach":
        ue.nas.forget()
    ue.cell, ue.wants_service = cell, request != "detach"
    cause = None if values["cause"] == "any" else values["cause"]
    if connect(enb, ue, request, cause, identity, ciot=values["ciot"] != "no"):
        return f"the UE connected in cell {cell.id:#x} with a {request} request"
    return "the eNB turned the UE away"


def _choose_request(ue: Ue, values: Values) -> str:
    if values["request"] != "any":
        return values["request"]
    if not ue.nas.registered or values["identity"] == "none":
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
    """One attempt at an RRC connection. False if overload control turns it away."""
    cause = cause or ("mo-Data" if request == "service" else "mo-Signalling")
    nas = ue.nas
    gummei = None if identity == "none" else nas.gummei
    if not overload.admits(enb, cause, gummei, ciot=ciot):
        return False
    told: Ies = {}
    if gummei and identity == "gummei":
        plmn, group, code = gummei
        code ^= enb.on(WRONG_GUMMEI)
        told["GUMMEI-ID"] = {"pLMN-Identity": plmn, "mME-Group-ID": group, "mME-Code": code}
    elif gummei and nas.s_tmsi and not enb.on(NO_S_TMSI):
        told["S-TMSI"] = _s_tmsi(*nas.s_tmsi)
    builders: dict[str, Callable[[], bytes]] = {
        "attach": lambda: nas.attach_request(config.PLMN, emergency=cause == "emergency"),
        "service": nas.service_request,
        "extended-service": nas.extended_service_request,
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
        identity = _s_tmsi(gummei[2], next(enb.part(Strangers).m_tmsis))
        _announce(enb, cell, cause, _STRANGERS_REQUEST, {"S-TMSI": identity})
    return admitted


def _s_tmsi(mme_code: int, m_tmsi: int) -> Ies:
    return {"mMEC": mme_code, "m-TMSI": f"{m_tmsi:08x}"}


def _announce(enb: Enb, cell: Cell, cause: str, pdu: bytes, identity: Ies) -> Context:
    other = next((each for each in enb.contexts.values() if each.on_air), None)
    context = enb.new_context(cell)
    if other and enb.on(ID_REUSED):
        enb.release(other, context)
        context.enb_id = other.enb_id
        enb.contexts[context.enb_id] = context
    if cause != "mo-Signalling" and enb.on(FIXED_CAUSE):
        cause = "mo-Signalling"
    ies = {
        ENB_ID: context.enb_id,
        "NAS-PDU": pdu.hex(),
        "RRC-Establishment-Cause": cause,
        "CSG-Id": None if cell.csg_id and enb.on(NO_CSG_ID) else cell.csg_id,
        "CellAccessMode": None if cell.access_mode and enb.on(NO_MODE) else cell.access_mode,
    }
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
    enb.store(context, ies, STORED)
    if not context.on_air:
        if not enb.on(LOSS_UNREPORTED):
            cause = context.leaving or "radioNetwork/radio-connection-with-ue-lost"
            enb.tell(
                context, "NASNonDeliveryIndication", {"NAS-PDU": ies["NAS-PDU"], "Cause": cause}
            )
        return
    answers = radio.pass_down(context, [ies["NAS-PDU"]])
    if "DLNASPDUDeliveryAckRequest" in ies and not enb.on(NO_DELIVERY_REPORT):
        enb.tell(context, "NASDeliveryIndication")
    if "UECapabilityInfoRequest" in ies and not enb.on(NO_CAPABILITY):
        radio.indicate_capability(enb, context)
    radio.pass_up(enb, context, answers)


@handles("ConnectionEstablishmentIndication")
def establish(enb: Enb, message: Message) -> None:
    enb.store(message.context, message.ies, {"UERadioCapability": None})


@handles("Paging")
def page(enb: Enb, paging: Message) -> None:
    identity, areas = paging.ies["UEPagingID"], [item["tAI"] for item in paging.ies["TAIList"]]
    for ue in enb.ues.values():
        if ue.camped and not ue.context and _is_paged(enb, ue, identity, areas):
            ue.wants_service = True
            if paging.ies.get("CNDomain") == "cs" and not enb.on(PAGING_PS_ONLY):
                connect(enb, ue, "extended-service", "mt-Access")
            elif "iMSI" in identity:  # the network has lost it (TS 24.301 5.6.2.2.2)
                ue.nas.forget()
                connect(enb, ue, "attach")
            else:
                connect(enb, ue, "service", "mt-Access")


def _is_paged(enb: Enb, ue: Ue, identity: Ies, areas: list[Ies]) -> bool:
    if not (ue.nas.registered and ue.nas.s_tmsi):
        return False
    if "iMSI" in identity:
        swapped = "".join(f"{octet:02x}"[::-1] for octet in bytes.fromhex(identity["iMSI"]))
        named = swapped.rstrip("f") == ue.nas.sim.imsi and not enb.on(PAGING_NO_IMSI)
    else:
        named = identity["s-TMSI"] == _s_tmsi(*ue.nas.s_tmsi)
    if not named:
        return False
    if ue.cell.tai not in areas:
        return enb.on(PAGING_EVERYWHERE)
    return not (enb.on(PAGING_IGNORED) or (areas[0] != ue.cell.tai and enb.on(PAGING_FIRST_TAI)))
