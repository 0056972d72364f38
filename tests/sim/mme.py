"""A hand-driven MME and X2 neighbour, joined to a simulator over the local transport."""

import itertools
import queue
from contextlib import contextmanager
from types import SimpleNamespace

from s1tester.codec import rrc
from s1tester.nas.mme import Network
from s1tester.sim import Simulator, config
from s1tester.sim.enb import protocol
from s1tester.transport import Endpoint, Opened, Received, open_transport

MME_ID, ENB_ID = "MME-UE-S1AP-ID", "eNB-UE-S1AP-ID"
OLD, NEW = "Old-eNB-UE-X2AP-ID", "New-eNB-UE-X2AP-ID"
CONTAINER = "Source-ToTarget-TransparentContainer"
OPEN, CLOSED, HYBRID, NULL = config.CELLS
CAUSE = {"Cause": "radioNetwork/unspecified"}
KEY = "11" * 32
TUNNEL = {"transportLayerAddress": "127.0.0.1", "gTP-TEID": "00000001"}
AMBR = {"uEaggregateMaximumBitRateDL": 1000, "uEaggregateMaximumBitRateUL": 1000}
ALGORITHMS = {
    "encryptionAlgorithms": ["EEA1", "EEA2"],
    "integrityProtectionAlgorithms": ["EIA1", "EIA2"],
}
NULL_ALGORITHMS = {"encryptionAlgorithms": [], "integrityProtectionAlgorithms": []}
SERVED = [{"servedPLMNs": ["001-01"], "servedGroupIDs": [0x8001], "servedMMECs": [1]}]
GUMMEI = {"pLMN-Identity": "001-01", "mME-Group-ID": 0x8001, "mME-Code": 1}
TAI = {"pLMNidentity": "001-01", "tAC": 7}
COMMAND = {"rRC-Container": rrc.handover_command(pci=101)}


def qos(qci=9, *, gbr=False, level=9, arp="allocationRetentionPriority"):
    priority = {
        "priorityLevel": level,
        "pre-emptionCapability": "shall-not-trigger-pre-emption",
        "pre-emptionVulnerability": "pre-emptable",
    }
    names = (f"e-RAB-{a}Bitrate{b}" for a in ("Maximum", "Guaranteed") for b in ("DL", "UL"))
    rates = {"gbrQosInformation": dict.fromkeys(names, 64000)} if gbr else {}
    return {"qCI": qci, arp: priority} | rates


def bearer(bearer_id, *args, key="e-RABlevelQoSParameters", **options):
    return {"e-RAB-ID": bearer_id, key: qos(*args, **options)} | TUNNEL


def handed_over(bearer_id, *args, **options):
    return bearer(bearer_id, *args, key="e-RABlevelQosParameters", **options)


def ids_in(items):
    return [item["e-RAB-ID"] for item in items]


def preparation(**source):
    usual = {"plmn": "001-01", "tac": 8, "cell": 0x19C01, "eps_bearers": [5], "band": 7}
    return rrc.handover_preparation(**usual | source)


def visit(cgi):
    cell = {"global-Cell-ID": cgi, "cellType": {"cell-Size": "small"}, "time-UE-StayedInCell": 9}
    return {"e-UTRAN-Cell": cell}


def container(cell=OPEN, **more):
    return {
        "rRC-Container": preparation(),
        "targetCell-ID": {"pLMNidentity": "001-01", "cell-ID": cell},
        "uE-HistoryInformation": [visit({"pLMNidentity": "001-01", "cell-ID": 0x19C01})],
    } | more


class Peer:
    """One interface. Everything that arrives must decode without a problem."""

    patience = 5.0

    def __init__(self, name):
        self.protocol = protocol(name)
        self.events = queue.SimpleQueue()
        self.association = None
        self.last = None

    def send(self, name, ies, damage=None):
        pdu = self.protocol.build(name, ies)
        if damage:
            damage(pdu)
        self.send_bytes(self.protocol.encode(pdu))

    def send_bytes(self, data):
        self.association.send(data, 0, self.protocol.ppid)

    def expect(self, name):
        while not isinstance(event := self.events.get(timeout=self.patience), Received):
            if isinstance(event, Opened):
                self.association = event.association
        self.last, pdu = event, self.protocol.decode(event.data)
        assert pdu.name == name, pdu.ies
        assert not pdu.problem and not any(item.problem for item in pdu.fields)
        return pdu.ies

    def ask(self, name, ies, answer, damage=None):
        self.send(name, ies, damage)
        return self.expect(answer)


class Mme(Peer):
    def __init__(self, transport, switches, gateway_port):
        super().__init__("s1ap")
        self.transport = transport
        self.x2 = Peer("x2ap")
        self.network = Network("001-01", 0x8001, 1, config.SIMS)
        self.mme_ids = itertools.count(1)
        self.simulator = Simulator(transport, switches)
        self.x2_endpoint = self.simulator.listen_x2()
        s1, x2 = (transport.listen(Endpoint("127.0.0.1", 0), p.events.put) for p in (self, self.x2))
        self.simulator.start(s1.local, x2_peer=x2.local, gateway_port=gateway_port)

    def accept_setup(self):
        ies = self.expect("S1SetupRequest")
        self.send("S1SetupResponse", {"ServedGUMMEIs": SERVED, "RelativeMMECapacity": 1})
        self.is_quiet()
        return ies

    def is_quiet(self):
        """A round trip: all that was sent has been handled, and nothing came of it."""
        self.ask("MMEConfigurationUpdate", {}, "MMEConfigurationUpdateAcknowledge")

    def do(self, action, sim=0, cell=OPEN, **values):
        common = {"cell": hex(cell), "ue": "ue", "imsi": config.SIMS[sim].imsi}
        return self.simulator.perform(action, common | values)

    def connect(self, **values):
        self.do("connect-ue", **values)
        initial = self.expect("InitialUEMessage")
        m_tmsi = int(initial["S-TMSI"]["m-TMSI"], 16) if "S-TMSI" in initial else None
        nas = self.network.dialogue("001-01", 7, m_tmsi)
        ids = {MME_ID: next(self.mme_ids), ENB_ID: initial[ENB_ID]}
        down = nas.receive(bytes.fromhex(initial["NAS-PDU"]))
        while nas.state != "ready":
            up = self.ask(
                "DownlinkNASTransport", ids | {"NAS-PDU": down[0].hex()}, "UplinkNASTransport"
            )
            down = nas.receive(bytes.fromhex(up["NAS-PDU"]))
        return SimpleNamespace(ids=ids, nas=nas, initial=initial)

    def context_request(self, ue, bearers=None, more=None):
        first, *others = bearers or [bearer(5)]
        accept = ue.nas.context_setup_pdu()
        return (
            ue.ids
            | {
                "uEaggregateMaximumBitrate": AMBR,
                "E-RABToBeSetupListCtxtSUReq": [
                    first | ({"nAS-PDU": accept.hex()} if accept else {}),
                    *others,
                ],
                "UESecurityCapabilities": ALGORITHMS,
                "SecurityKey": ue.nas.kenb.hex(),
            }
            | (more or {})
        )

    def attach(self, bearers=None, more=None, **values):
        ue = self.connect(**values)
        request = self.context_request(ue, bearers, more)
        self.ask("InitialContextSetupRequest", request, "UECapabilityInfoIndication")
        ue.response = self.expect("InitialContextSetupResponse")
        ue.nas.receive(bytes.fromhex(self.expect("UplinkNASTransport")["NAS-PDU"]))
        assert ue.nas.completed
        return ue

    def release(self, ids):
        pair = {"mME-UE-S1AP-ID": ids[MME_ID], "eNB-UE-S1AP-ID": ids[ENB_ID]}
        command = {"UE-S1AP-IDs": {"uE-S1AP-ID-pair": pair}} | CAUSE
        self.ask("UEContextReleaseCommand", command, "UEContextReleaseComplete")

    def handover_request(self, more=None):
        return {
            MME_ID: next(self.mme_ids),
            "HandoverType": "intralte",
            "uEaggregateMaximumBitrate": AMBR,
            "E-RABToBeSetupListHOReq": [handed_over(5)],
            CONTAINER: container(),
            "UESecurityCapabilities": ALGORITHMS,
            "SecurityContext": {"nextHopChainingCount": 3, "nextHopParameter": KEY},
            **CAUSE,
        } | (more or {})

    def admit(self, more=None, damage=None):
        request = self.handover_request(more)
        return self.ask("HandoverRequest", request, "HandoverRequestAcknowledge", damage)

    def refusal(self, more=None, damage=None):
        return self.ask("HandoverRequest", self.handover_request(more), "HandoverFailure", damage)

    def trigger(self, target="lte"):
        self.do("trigger-handover", target=target)
        return self.expect("HandoverRequired")

    def command(self, ue, more=None):
        ies = {"HandoverType": "intralte", "Target-ToSource-TransparentContainer": COMMAND}
        self.send("HandoverCommand", ue.ids | ies | (more or {}))


@contextmanager
def running(*switches, gateway_port=None):
    transport = open_transport("local")
    mme = Mme(transport, switches, gateway_port)
    try:
        yield mme
    finally:
        mme.simulator.stop()
        transport.close()
        assert not mme.simulator.crashes, mme.simulator.crashes[0]
