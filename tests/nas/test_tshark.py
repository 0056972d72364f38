"""Wireshark's opinion of the PDUs of both ends."""

import shutil
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import dpkt
import pytest

from s1tester.nas.messages import encode
from s1tester.nas.ue import UeNas
from tests.nas.lab import SIM, Lab
from tests.nas.test_options import DECLARED, PHONE

pytestmark = pytest.mark.skipif(not shutil.which("tshark"), reason="tshark is not installed")

PLMN = "311-280"
USER_DLT = 147


def exchange():
    lab = Lab(
        ue=UeNas(replace(SIM, sqn=5000), apn="lab.example", options=PHONE),
        plmn=PLMN,
        configuration=DECLARED,
    )
    dialogue = lab.attach(combined=True)
    lab.down(dialogue, dialogue.activate_bearer(6, 1, (300_000_000, 20_000_000, 128_000, 32_000)))
    lab.down(dialogue, dialogue.activate_bearer(4, 9))
    for bearer_id in 5, 6, 7:
        lab.down(dialogue, dialogue.modify_bearer(bearer_id, 8))
    lab.down(dialogue, dialogue.deactivate_bearer(6))
    lab.down(dialogue, dialogue.information())
    lab.down(dialogue, dialogue.identity_request())
    second_pdn = encode("ESMPDNConnectivityRequest", 0, 2, PDNType=1, RequestType=1)
    lab.up(dialogue, lab.ue._protect(second_pdn))
    lab.down(dialogue, dialogue.authentication_request())
    lab.resume()
    lab.connect(lab.ue.extended_service_request(paged=True))
    lab.connect(lab.ue.extended_service_request())
    dialogue = lab.connect(lab.ue.tau_request(active=True))
    lab.down(dialogue, dialogue.detach_request(reattach=True))
    lab.attach(control_plane=True)
    lab.connect(lab.ue.control_plane_service_request(paged=True))
    lab.connect(lab.ue.control_plane_service_request(data=b"reading"))
    lab.attach(emergency=True)
    lab.connect(lab.ue.detach_request(switch_off=False))
    for seed, build in (2, UeNas.service_request), (3, lambda ue: ue.tau_request(False)):
        lab.attach()
        stranger = Lab(ue=lab.ue, plmn=PLMN, seed=seed)
        stranger.connect(build(lab.ue))
        lab.wire += stranger.wire
    lab.connect(lab.ue.attach_request("001-01"))
    return [pdu for _, pdu in lab.wire]


@pytest.fixture(scope="module")
def packets(tmp_path_factory):
    """Each PDU as a list of (field, value, text). One more at the end is cut short on purpose."""
    pdus = exchange()
    capture = tmp_path_factory.mktemp("nas") / "nas.pcap"
    with capture.open("wb") as file:
        writer = dpkt.pcap.Writer(file, linktype=USER_DLT)
        for pdu in [*pdus, pdus[0][:-3]]:
            writer.writepkt(pdu, 0)
    dissector = f'uat:user_dlts:"User 0 (DLT={USER_DLT})","nas-eps","0","","0",""'
    command = ["tshark", "-n", "-r", capture, "-o", dissector, "-T", "pdml"]
    tree = ElementTree.fromstring(subprocess.run(command, capture_output=True, check=True).stdout)
    return [
        [(node.get("name"), node.get("show"), node.get("showname", "")) for node in packet.iter()]
        for packet in tree
    ]


def values(packets, field):
    return {value for packet in packets[:-1] for name, value, _ in packet if name == field}


def complaints(packet):
    return [text for name, _, text in packet if name in ("_ws.expert", "_ws.malformed")]


def test_nothing_is_malformed(packets):
    assert [complaint for packet in packets[:-1] for complaint in complaints(packet)] == []
    assert complaints(packets[-1])


def test_every_message_is_recognised(packets):
    emm = bytes.fromhex("41 42 43 44 45 46 48 49 4b 4c 4d 4e 4f 52 53 55 56 5c 5d 5e 5f 61")
    esm = bytes.fromhex("c1 c2 c5 c6 c7 c9 ca cb cd ce d0 d1 d9 da eb")
    assert {int(kind, 0) for kind in values(packets, "nas_eps.nas_msg_emm_type")} == set(emm)
    assert {int(kind, 0) for kind in values(packets, "nas_eps.nas_msg_esm_type")} == set(esm)


def test_values_mean_what_was_meant(packets):
    assert values(packets, "e212.imsi") == {SIM.imsi}
    assert values(packets, "e212.tai.mnc") == values(packets, "e212.gummei.mnc") == {"280"}
    assert values(packets, "gsm_a.gm.sm.apn") == {"lab.example", "internet"}
    texts = "\n".join(text for packet in packets for _, _, text in packet)
    for meaning in (
        "Maximum bit rate for downlink (extended-2): 300 Mbps",
        "Maximum bit rate for uplink (extended): 20 Mbps",
        "Guaranteed bit rate for downlink: 128 kbps",
        "Guaranteed bit rate for uplink: 32 kbps",
        "Primary DNS Address: 10.0.0.53",
        "Secondary DNS Address: 10.0.0.54",
        "IPv4: 10.0.0.54",
        "IPv6: fd00::53",
        "IPv4 link MTU size: 1350",
        "GPRS Timer: 10 sec",
        "Service type: Mobile terminating CS fallback",
        "Control plane service type: Mobile terminating request",
    ):
        assert meaning in texts.replace(" :", ":")
