"""Protocol configuration options, as pycrate reads the answers."""

import random
from ipaddress import ip_address

import pytest
from pycrate_mobile.TS24008_IE import ProtConfig

from s1tester.nas.messages import Message, decode, encode
from s1tester.nas.pco import IpConfiguration
from s1tester.nas.ue import UeNas
from tests.nas.lab import SIM, Lab

IPCP = "8021 10 01070010 810600000000 830600000000"
# IPCP, both kinds of DNS server, an address by NAS, the bearer control mode, and the MTU.
PHONE = bytes.fromhex(f"80 {IPCP} 000d00 000300 000a00 000500 001000")
DECLARED = IpConfiguration(("10.0.0.53", "fd00::53", "10.0.0.54"), 1350, ("10.0.0.1",))


def containers(options):
    parsed = ProtConfig()
    parsed.from_bytes(options)
    assert parsed.to_bytes() == options
    return [(each["ID"].get_val(), each[2].to_bytes().hex()) for each in parsed["Config"]]


def answer(configuration, options, pdn_type=1):
    request = Message("ESMPDNConnectivityRequest", {"PDNType": pdn_type, "ProtConfig": options})
    return configuration.answer(request, request).get("ProtConfig")


def default_bearer(dialogue):
    accept = decode(dialogue.context_setup_pdu()[6:], uplink=False)
    return decode(accept.octets("ESMContainer"), uplink=False)


def test_phone_gets_what_it_asks_for():
    dialogue = Lab(ue=UeNas(SIM, options=PHONE), configuration=DECLARED).begin_attach()
    assert containers(default_bearer(dialogue).octets("ProtConfig")) == [
        (0x8021, "0307001081060a00003583060a000036"),
        (0x000D, "0a000035"),
        (0x000D, "0a000036"),
        (0x0003, ip_address("fd00::53").packed.hex()),
        (0x0010, "0546"),
    ]


@pytest.mark.parametrize("options", [None, b"\x80", bytes.fromhex("80 000a00")])
def test_nothing_comes_unasked(options):
    dialogue = Lab(ue=UeNas(SIM, options=options), configuration=DECLARED).begin_attach()
    assert not {"ProtConfig", "ExtProtConfig"} & default_bearer(dialogue).ies.keys()


@pytest.mark.parametrize("ie", ["ProtConfig", "ExtProtConfig"])
@pytest.mark.parametrize("deferred", [False, True])
def test_answer_is_in_the_ie_of_the_latest_question(ie, deferred):
    lab, mtu = Lab(configuration=DECLARED), {ie: bytes.fromhex("80 001000")}
    asked = {"ESMInfoTransferFlag": 1, "ProtConfig": PHONE} if deferred else mtu
    lab.ue.attach_request(lab.plmn)
    ies = decode(UeNas(SIM).attach_request(lab.plmn), uplink=True).ies | {
        "ESMContainer": encode("ESMPDNConnectivityRequest", 0, 1, PDNType=1, RequestType=1, **asked)
    }
    dialogue = lab.dialogue()
    (pdu,) = dialogue.receive(encode("EMMAttachRequest", **ies))
    for _ in "authentication", "security mode":
        (pdu,) = dialogue.receive(*lab.ue.receive(pdu)) or [None]
    if deferred:
        dialogue.receive(lab.ue._protect(encode("ESMInformationResponse", 0, 1, **mtu)))
    bearer = default_bearer(dialogue)
    assert {"ProtConfig", "ExtProtConfig"} & bearer.ies.keys() == {ie}
    assert containers(bearer.octets(ie)) == [(0x0010, "0546")]


def test_options_of_the_request_outlast_esm_information_without_any():
    dialogue = Lab(ue=UeNas(SIM, apn="lab", options=PHONE)).begin_attach()
    assert (0x0010, "0578") in containers(default_bearer(dialogue).octets("ProtConfig"))


@pytest.mark.parametrize(
    ("gateway", "pdn_type", "expected"),
    [
        (("10.0.0.1",), 1, (0x000D, "10.0.0.1")),
        (("10.0.0.1", "fd00::1"), 3, (0x000D, "10.0.0.1")),
        (("10.0.0.1", "fd00::1"), 2, (0x0003, "fd00::1")),
        (("fd00::1",), 1, (0x000D, "192.0.2.1")),
        (("10.0.0.1",), 2, (0x0003, "2001:db8::1")),
    ],
)
def test_without_declared_servers_no_outside_host_is_named(gateway, pdn_type, expected):
    options = answer(IpConfiguration(gateway=gateway), bytes.fromhex("80 000d00 000300"), pdn_type)
    assert containers(options) == [(expected[0], ip_address(expected[1]).packed.hex())]


def test_ipcp_acknowledges_corrects_and_rejects():
    asked = bytes.fromhex("80 8021 16 01090016 81060a000035 830600000000 820600000000")
    assert [value for _, value in containers(answer(IpConfiguration(("10.0.0.53",)), asked))] == [
        "0309000a83060a000035",
        "0209000a81060a000035",
        "0409000a820600000000",
    ]


def test_any_question_gets_a_well_formed_answer_that_fits():
    rng = random.Random(0)
    many = IpConfiguration(tuple(f"fd00::{number}" for number in range(1, 40)))
    repeated = b"\x80" + b"".join(
        bytes.fromhex(IPCP.replace("0107", f"01{number:02x}")) for number in range(30)
    )
    questions = [repeated, *(PHONE[:length] for length in range(len(PHONE)))]
    questions += [
        PHONE[:at] + rng.randbytes(1) + PHONE[at + 1 :] for at in [*range(len(PHONE))] * 5
    ]
    answers = list(filter(None, (answer(many, question) for question in questions)))
    assert len(answers) > 100
    assert all(len(each) <= 251 and containers(each) for each in answers)
