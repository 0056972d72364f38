"""A target eNB written on pycrate alone, which is as choosy as a real one about cell and band.

It shares no codec and no reading of the standard with the tester. It judges only the cell, the
UE's bands, the duplex mode and the GTP-U path, and admits whatever else it can read.
"""

import contextlib
import itertools
import socket

from pycrate_asn1dir import RRCLTE, S1AP
from pycrate_mobile.TS29281_GTPU import parse_GTPU

from s1tester.transport import Received, TransportError

PDU = S1AP.S1AP_PDU_Descriptions.S1AP_PDU
PREPARATION = RRCLTE.EUTRA_InterNodeDefinitions.HandoverPreparationInformation
CAPABILITY = RRCLTE.EUTRA_RRC_Definitions.UE_EUTRA_Capability
SOURCE_CONTAINER = S1AP.S1AP_IEs.SourceeNB_ToTargeteNB_TransparentContainer
TARGET_CONTAINER = S1AP.S1AP_IEs.TargeteNB_ToSourceeNB_TransparentContainer
PLMN, ENB_ID = bytes.fromhex("00f110"), 0x12345
ECHO_REQUEST = bytes.fromhex("32 01 0004 00000000 0001 0000")
TDD_BANDS = range(33, 55)


def ie(number, criticality, kind, value):
    return {"id": number, "criticality": criticality, "value": (kind, value)}


def encode(kind, code, name, ies):
    body = {"procedureCode": code, "criticality": "reject", "value": (name, {"protocolIEs": ies})}
    return PDU.to_aper((kind, body))


def find(value, name):
    """Every field of that name, at any depth."""
    if isinstance(value, dict):
        for key, each in value.items():
            yield from [each] if key == name else find(each, name)
    elif isinstance(value, list | tuple):
        for each in value:
            yield from find(each, name)


def contained(kind, value):
    """pycrate decodes an octet string by itself only where the schema says what it contains."""
    if not isinstance(value, bytes):
        return value[1]
    (kind.from_aper if kind is SOURCE_CONTAINER else kind.from_uper)(value)
    return kind.get_val()


class PycrateEnb:
    def __init__(self, transport, *, cell=1, band=7, vague=False, supervises=None, room=None):
        self.transport, self.cell, self.band, self.vague = transport, cell, band, vague
        self.supervises = supervises  # gives the gateway's port
        self.room = room  # how many UEs it admits in all
        self.contexts, self.admitted, self.requests = {}, 0, 0
        self.association = None
        self._ids = itertools.count(1)

    def connect(self, mme, udp_port):
        self.association = self.transport.connect(mme, self._sink, peer_udp_port=udp_port)
        global_id = {"pLMNidentity": PLMN, "eNB-ID": ("macroENB-ID", (ENB_ID, 20))}
        ies = [
            ie(59, "reject", "Global-ENB-ID", global_id),
            ie(64, "reject", "SupportedTAs", [{"tAC": b"\0\x07", "broadcastPLMNs": [PLMN]}]),
            ie(137, "ignore", "PagingDRX", "v128"),
        ]
        self.association.send(encode("initiatingMessage", 17, "S1SetupRequest", ies), 0, 18)

    def _sink(self, event):
        if not isinstance(event, Received):
            return
        PDU.from_aper(event.data)
        name, body = PDU.get_val()[1]["value"]
        ies = {each["id"]: each["value"][1] for each in body["protocolIEs"]}
        handler = {"HandoverRequest": self._handover, "UEContextReleaseCommand": self._release}
        if name in handler:
            with contextlib.suppress(TransportError):
                event.association.send(handler[name](ies), event.stream, 18)

    def _handover(self, ies):
        self.requests += 1
        mme_id = ie(0, "ignore", "MME-UE-S1AP-ID", ies[0])
        bearers = [each["value"][1] for each in ies[53]]
        if cause := self._refusal(contained(SOURCE_CONTAINER, ies[104]), bearers):
            cause = ("radioNetwork", "unspecified") if self.vague else cause
            failure = [mme_id, ie(2, "ignore", "Cause", cause)]
            return encode("unsuccessfulOutcome", 1, "HandoverFailure", failure)
        self.admitted += 1
        number = self.contexts[ies[0]] = next(self._ids)
        tunnel = {"transportLayerAddress": (0x7F000001, 32), "gTP-TEID": number.to_bytes(4)}
        admitted = [
            ie(20, "ignore", "E-RABAdmittedItem", {"e-RAB-ID": each["e-RAB-ID"], **tunnel})
            for each in bearers
        ]
        # A Handover Command that holds an empty RRC Connection Reconfiguration.
        container = TARGET_CONTAINER.to_aper({"rRC-Container": bytes.fromhex("0019000000")})
        answer = [
            mme_id,
            ie(8, "ignore", "ENB-UE-S1AP-ID", number),
            ie(18, "ignore", "E-RABAdmittedList", admitted),
            ie(123, "reject", "Target-ToSource-TransparentContainer", container),
        ]
        return encode("successfulOutcome", 1, "HandoverRequestAcknowledge", answer)

    def _refusal(self, container, bearers):
        if container["targetCell-ID"]["cell-ID"][0] != ENB_ID << 8 | self.cell:
            return "radioNetwork", "cell-not-available"
        preparation = contained(PREPARATION, container["rRC-Container"])
        capability = contained(CAPABILITY, next(find(preparation, "ueCapabilityRAT-Container")))
        late = list(find(capability, "lateNonCriticalExtension"))
        bands = {*find(capability, "bandEUTRA"), *find(late, "bandEUTRA-v9e0")}
        source_is_tdd = any(True for _ in find(preparation, "tdd-Config"))
        changes_mode = capability["featureGroupIndicators"][0] >> (32 - 30) & 1
        if self.band not in bands or not (
            source_is_tdd == (self.band in TDD_BANDS) or changes_mode
        ):
            return "radioNetwork", "ho-target-not-allowed"
        if self.supervises and not self._path_works(bearers[0]["transportLayerAddress"]):
            return "transport", "transport-resource-unavailable"
        if self.admitted == self.room:
            return "radioNetwork", "no-radio-resources-available-in-target-cell"
        return None

    def _path_works(self, address):
        gateway = socket.inet_ntoa(address[0].to_bytes(4)), self.supervises()
        assert gateway[0].startswith("127.")
        response, error = parse_GTPU(self.transport.datagrams.ask(gateway, ECHO_REQUEST, 1) or b"")
        return not error and type(response).__name__ == "GTPUEchoResp"

    def _release(self, ies):
        pair = ies[99][1]
        self.contexts.pop(pair["mME-UE-S1AP-ID"], None)
        ids = [
            ie(0, "ignore", "MME-UE-S1AP-ID", pair["mME-UE-S1AP-ID"]),
            ie(8, "ignore", "ENB-UE-S1AP-ID", pair["eNB-UE-S1AP-ID"]),
        ]
        return encode("successfulOutcome", 23, "UEContextReleaseComplete", ids)
