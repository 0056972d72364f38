"""Phones in the scripted eNB's cell. Their NAS is real, and the eNB only carries it."""

import itertools

from s1tester.codec.roles import ue_ids
from s1tester.nas.subscriber import Sim
from s1tester.nas.ue import UeNas

PLMN = "001-01"
SIM = Sim("001010000000001", k=bytes(range(16)), opc=bytes(range(16, 32)))
PROFILE = f"""
sims: [{{imsi: "{SIM.imsi}", k: "{SIM.k.hex()}", opc: "{SIM.opc.hex()}"}}]
"""
LOCATION = {
    "TAI": {"pLMNidentity": PLMN, "tAC": 7},
    "EUTRAN-CGI": {"pLMNidentity": PLMN, "cell-ID": 0x19B01},
}


class Cell:
    """`connected` has the phone of each connection that the MME has not released."""

    def __init__(self, enb):
        self.enb, self.connected = enb, {}
        self._ids = itertools.count(500)
        enb.on |= {
            "DownlinkNASTransport": self.pass_down,
            "InitialContextSetupRequest": self.set_up,
            "UEContextReleaseCommand": self.release,
        }

    def connect(self, phone, request, **more):
        enb_id = next(self._ids)
        self.connected[enb_id] = phone
        ies = {
            "eNB-UE-S1AP-ID": enb_id,
            "NAS-PDU": request.hex(),
            "RRC-Establishment-Cause": "mo-Signalling",
        }
        if phone.s_tmsi:
            ies["S-TMSI"] = {"mMEC": phone.s_tmsi[0], "m-TMSI": f"{phone.s_tmsi[1]:08x}"}
        self.enb.tell("InitialUEMessage", ies | LOCATION | more)

    def attach(self, phone=None, **options):
        phone = phone or UeNas(SIM)
        self.connect(phone, phone.attach_request(PLMN, **options))
        return phone

    def tell(self, name, about, ies):
        mme, enb = ue_ids(about)
        self.enb.tell(name, {"MME-UE-S1AP-ID": mme, "eNB-UE-S1AP-ID": enb} | ies)

    def pass_down(self, pdu, nas=None):
        phone = self.connected[ue_ids(pdu).enb]
        for answer in phone.receive(bytes.fromhex(nas or pdu.ies["NAS-PDU"])):
            self.tell("UplinkNASTransport", pdu, {"NAS-PDU": answer.hex()} | LOCATION)

    def set_up(self, request):
        if request.ies["SecurityKey"] != self.connected[ue_ids(request).enb].kenb.hex():
            self.refuse(request)
            return
        self.respond(request)
        self.pass_on_accept(request)

    def respond(self, request):
        tunnel = {"e-RAB-ID": 5, "transportLayerAddress": "127.0.0.1", "gTP-TEID": "00000001"}
        self.tell("InitialContextSetupResponse", request, {"E-RABSetupListCtxtSURes": [tunnel]})

    def pass_on_accept(self, request):
        if nas := request.ies["E-RABToBeSetupListCtxtSUReq"][0].get("nAS-PDU"):
            self.pass_down(request, nas)

    def refuse(self, request):
        cause = "radioNetwork/failure-in-radio-interface-procedure"
        self.tell("InitialContextSetupFailure", request, {"Cause": cause})

    def release(self, command):
        self.connected.pop(ue_ids(command).enb, None)
        self.enb.complete(command)
