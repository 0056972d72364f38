"""What S1AP only carries: CDMA2000, RIM, SON and LPPa (8.8, 8.13 to 8.17)."""

from s1tester.codec.notation import parse_plmn
from s1tester.sim import config, other_systems
from s1tester.sim.damage import alters, omit, rewrite
from s1tester.sim.enb import Enb
from s1tester.sim.inbound import SEMANTIC
from s1tester.sim.registry import Refusal, Values, action, handles, supports
from s1tester.sim.state import Ies, Message
from s1tester.sim.switches import fault

supports("cdma2000", "lppa", "rim", "son-transfer")

_X2_REQUEST = {"sONInformationRequest": "x2TNL-Configuration-Info"}
_X2_ADDRESSES = {"eNBX2TransportLayerAddresses": [config.IPV4]}
_CDMA2000_PDU = "0202"  # opaque to S1AP, and not a real CDMA2000 message
_TO_CDMA2000 = "radioNetwork/s1-inter-system-handover-triggered"
_PLMN = parse_plmn(config.PLMN).hex()
# TS 48.018 10.6.1: from this eNB to the RNC, asking once for the system information of a cell.
_RAN_INFORMATION_REQUEST = (
    "71"
    f"548901{_PLMN}{config.LAC:04x}{config.RAC:02x}{config.RNC_ID:04x}"
    f"548e02{_PLMN}{config.TAC:04x}00{_PLMN}00{config.ENB_ID << 4:06x}"
    "57974b81054c84000000014f8102"
    f"4d8900{_PLMN}c0{config.RNC_ID << 16 | 1:08x}"
)

SON_ALWAYS_X2 = fault("son-reply-always-address", "8.16.2.1", "Answers any request with an address")
SON_UNSWAPPED = fault("son-reply-to-itself", "8.16.2.1", "Does not swap source and target")
SON_BARE = fault("son-request-without-address", "9.2.3.26", "Asks without giving its X2 address")
NO_ROUTE = fault("rim-without-routing-address", "8.13.2.1", "RIM Transfer has no routing address")
NO_RAC = fault("rim-without-rac", "8.13.2.1", "The RIM routing address of an RNC has no RAC")
RIM_REFUSED = fault("rim-refused", "8.14.2.1", "Answers RIM information with an error")
CDMA_REFUSED = fault("cdma2000-refused", "8.8.2.1", "Answers a CDMA2000 message with an error")
CDMA_NO_TUNNEL = fault("cdma2000-tunnel-unchecked", "8.8.4", "Takes forwarding without a tunnel")
CDMA_UPLINK = fault("cdma2000-uplink-tunnel-refused", "8.8.4", "Objects to an uplink tunnel")
CDMA_HANDOVER = fault(
    "cdma2000-handover-unheeded", "8.8.2.2", "Manages bearers during a handover to CDMA2000"
)
LPPA_UNANSWERED = fault("lppa-unanswered", "8.17.2", "Drops LPPa messages")
alters(
    fault("lppa-wrong-routing-id", "8.17.2", "Answers LPPa under another Routing ID"),
    rewrite("Routing-ID", lambda number: number ^ 1),
    "UplinkUEAssociatedLPPaTransport",
    "UplinkNonUEAssociatedLPPaTransport",
)
alters(
    fault(
        "son-request-wrong-source", "9.2.3.26", "Names the neighbour as the source of its request"
    ),
    rewrite("SONConfigurationTransferECT", lambda son: son | {"sourceeNB-ID": son["targeteNB-ID"]}),
    "ENBConfigurationTransfer",
)
alters(
    fault("cdma2000-without-sector", "9.1.9.2", "Leaves out the CDMA2000 sector"),
    omit("cdma2000SectorID"),
    "UplinkS1cdma2000tunnelling",
)


def _node(cell: config.Cell) -> Ies:
    enb_id = {"pLMNidentity": config.PLMN, "eNB-ID": {"macroENB-ID": cell.id >> 8}}
    return {"global-ENB-ID": enb_id, "selected-TAI": cell.tai}


@action("request-son-information")
def request_son_information(enb: Enb, values: Values) -> str:
    transfer = {
        "targeteNB-ID": _node(config.NEIGHBOURS["lte"]),
        "sourceeNB-ID": _node(enb.first_cell),
        "sONInformation": _X2_REQUEST,
    }
    if not enb.on(SON_BARE):
        transfer["iE-Extensions"] = {"x2TNLConfigurationInfo": _X2_ADDRESSES}
    enb.send("ENBConfigurationTransfer", {"SONConfigurationTransferECT": transfer})
    return "the eNB wants its neighbour's X2 address"


@handles("MMEConfigurationTransfer")
def answer_son(enb: Enb, message: Message) -> None:
    asked = message.ies["SONConfigurationTransferMCT"]
    synchronisation = {"stratumLevel": 0, "synchronisationStatus": "synchronous"}
    wanted = asked["sONInformation"].get("sONInformationRequest")
    if wanted == "time-Synchronisation-Info" and enb.on(SON_ALWAYS_X2):
        wanted = "x2TNL-Configuration-Info"
    reply = {
        "x2TNL-Configuration-Info": {"x2TNLConfigurationInfo": _X2_ADDRESSES},
        "time-Synchronisation-Info": {
            "iE-Extensions": {"Time-Synchronisation-Info": synchronisation}
        },
    }.get(wanted)
    if reply is None:
        return
    ends = [asked["sourceeNB-ID"], asked["targeteNB-ID"]]
    to, sender = ends[::-1] if enb.on(SON_UNSWAPPED) else ends
    transfer = {
        "targeteNB-ID": to,
        "sourceeNB-ID": sender,
        "sONInformation": {"sONInformationReply": reply},
    }
    enb.send("ENBConfigurationTransfer", {"SONConfigurationTransferECT": transfer})


@action("send-ran-information")
def send_ran_information(enb: Enb, values: Values) -> str:
    address = other_systems.rnc_id()
    if enb.on(NO_RAC):
        del address["targetRNC-ID"]["rAC"]
    transfer: Ies = {"rIMInformation": _RAN_INFORMATION_REQUEST}
    if not enb.on(NO_ROUTE):
        transfer["rIMRoutingAddress"] = address
    ies = {"Inter-SystemInformationTransferTypeEDT": {"rIMTransfer": transfer}}
    enb.send("ENBDirectInformationTransfer", ies)
    return "the eNB asks its UTRAN neighbour for system information"


@handles("MMEDirectInformationTransfer")
def take_ran_information(enb: Enb, message: Message) -> None:
    if enb.on(RIM_REFUSED):
        raise Refusal(SEMANTIC)


@action("send-cdma2000")
def send_cdma2000(enb: Enb, values: Values) -> str:
    ies = {
        "cdma2000RATType": "hRPD",
        "cdma2000SectorID": "000e" + "00" * 13 + "01",  # Wireshark reads a type and a length here
        "cdma2000PDU": _CDMA2000_PDU,
    }
    context = enb.served(values)
    if values.get("purpose") == "handover":
        ies["cdma2000HORequiredIndication"] = "true"
        if not enb.on(CDMA_HANDOVER):
            context.leaving = _TO_CDMA2000
    enb.tell(context, "UplinkS1cdma2000tunnelling", ies)
    return "the UE sent an HRPD message"


@handles("DownlinkS1cdma2000tunnelling")
def take_cdma2000(enb: Enb, message: Message) -> None:
    for item in message.ies.get("E-RABSubjecttoDataForwardingList", []):
        downlink = "dL-transportLayerAddress" in item and "dL-gTP-TEID" in item
        if not downlink and not enb.on(CDMA_NO_TUNNEL):
            raise Refusal(SEMANTIC)
        if "uL-GTP-TEID" in item and enb.on(CDMA_UPLINK):
            raise Refusal(SEMANTIC)
    if enb.on(CDMA_REFUSED):
        raise Refusal(SEMANTIC)
    if message.ies.get("cdma2000HOStatus") == "hOFailure":
        message.context.leaving = None


@handles("DownlinkUEAssociatedLPPaTransport", "DownlinkNonUEAssociatedLPPaTransport")
def answer_lppa(enb: Enb, message: Message) -> None:
    """The eNB measures nothing, and says so in an LPPa Error Indication (TS 36.455 8.3.1)."""
    if enb.on(LPPA_UNANSWERED):
        return
    transaction = message.ies["LPPa-PDU"][6:10].ljust(4, "0")
    not_supported = "08" + "000001" + "0000400104"  # one IE: requested-item-not-supported
    ies = {
        "Routing-ID": message.ies["Routing-ID"],
        "LPPa-PDU": f"000040{transaction}{not_supported}",
    }
    enb.send(message.pdu.name.replace("Downlink", "Uplink"), message.ids | ies)
