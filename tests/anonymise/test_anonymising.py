"""What --anonymise writes holds no original, and is judged as the original is."""

import base64
import gzip
import ipaddress
import json
import random
import re
import shlex
import shutil
import subprocess

import pytest

from s1tester import api
from s1tester.anonymise import fields
from s1tester.anonymise.messages import Messages
from s1tester.anonymise.nas import rewrite_nas
from s1tester.anonymise.stand_ins import CELL, StandIns, swapped
from s1tester.anonymise.text import Scrubber
from s1tester.anonymise.user_plane import rewrite_gtp_u
from s1tester.codec import CodecError, Field, standard
from s1tester.codec.protocol import rrc_module
from s1tester.gtpu import ip, packets, signalling
from s1tester.nas import fields as nas
from s1tester.nas.describe import describe
from s1tester.nas.messages import encode
from tests.audit import messages as m
from tests.audit import wire
from tests.cli.support import invoke, results_in

IMSI, IMEISV, PLMN, CELL_ID = "262017654321098", "3569380356438091", "262-01", 0x5B3A702
GUTI = nas.Guti(nas.encode_plmn(PLMN), 0x8123, 0x45, 0xC0DE1234).encode()
UE, DNS, NAME, APN = "100.70.12.34", "62.109.121.17", "Berlin-Mitte-07", "corp-vpn"
ENB, MME = ("172.19.44.7", 50000), ("172.19.44.1", 36412)
PACKED = {each: ipaddress.ip_address(each).packed for each in (UE, DNS, ENB[0], MME[0])}
PLACE = {
    "TAI": {"pLMNidentity": PLMN, "tAC": 0x4D31},
    "EUTRAN-CGI": {"pLMNidentity": PLMN, "cell-ID": CELL_ID},
}
BEARER = encode(
    "ESMActDefaultEPSBearerCtxtRequest",
    5,
    1,
    EPSQoS=b"\x09",
    APN=nas.encode_apn(APN),
    PDNAddr=b"\x01" + PACKED[UE],
    ProtConfig=bytes.fromhex("80000d04") + PACKED[DNS],
)
PROTECTED = bytes.fromhex("27a1b2c3d401")
ACCEPT = PROTECTED + encode(
    "EMMAttachAccept", TAIList=b"\0" + GUTI[1:4] + b"\x4d\x31", ESMContainer=BEARER, GUTI=GUTI
)
ORIGINALS = [
    *(each.encode() for each in (IMSI, IMEISV, PLMN, NAME, APN, *PACKED, "5b3a7", str(CELL_ID))),
    *PACKED.values(),
    nas.encode_imsi(IMSI)[3:],
    bytes.fromhex(swapped(IMSI + "f"))[3:],
    bytes.fromhex(swapped(IMEISV[1:15])),
    (CELL_ID << 4).to_bytes(4),
    GUTI[-4:],
]


def everything_in(folder):
    content = b"".join(file.read_bytes() for file in folder.rglob("*") if file.is_file())
    packs = re.findall(rb'<template class="pack">([^<]*)', content)
    return content + b"".join(gzip.decompress(base64.b64decode(pack)) for pack in packs)


def found_in(content, originals):
    forms = [form for each in originals for form in (each, each.hex().encode())]
    return [form for form in forms if form.lower() in content.lower()]


def verdicts(results):
    return {case.id: case.verdict for case in results.cases if "/" not in case.id}


def operators_capture():
    def uplink(pdu, place=PLACE):
        return m.message("UplinkNASTransport", m.ids(1) | {"NAS-PDU": pdu.hex()} | place)

    def downlink(pdu, change=None):
        return m.message("DownlinkNASTransport", m.ids(1) | {"NAS-PDU": pdu.hex()}, change)

    setup = {
        "Global-ENB-ID": {"pLMNidentity": PLMN, "eNB-ID": {"macroENB-ID": CELL_ID >> 8}},
        "eNBname": NAME,
        "SupportedTAs": [{"tAC": 0x4D31, "broadcastPLMNs": [PLMN]}],
        "DefaultPagingDRX": "v128",
    }
    attach = encode("EMMAttachRequest", EPSID=nas.encode_imsi(IMSI)).hex()
    initial = {"eNB-UE-S1AP-ID": 1, "NAS-PDU": attach, "RRC-Establishment-Cause": "mo-Data"}
    imeisv = encode("EMMSecurityModeComplete", IMEISV=bytes.fromhex(swapped(f"3{IMEISV}f")))
    private = Field(9999, "ignore", raw=IMSI.encode())
    foreign = PLACE | {"EUTRAN-CGI": {"pLMNidentity": PLMN, "cell-ID": 0x1234501}}
    talk = wire.Talk(ENB, MME).handshake().enb(m.message("S1SetupRequest", setup))
    talk.mme(m.setup_response()).enb(m.message("InitialUEMessage", initial | PLACE))
    talk.mme(downlink(ACCEPT, lambda ies: ies.append(private))).enb(uplink(PROTECTED + imeisv))
    talk.mme(downlink(PROTECTED + b"\x99\x99" + nas.encode_imsi(IMSI)))
    talk.enb(uplink(b"\x07\x43\0\0", foreign))
    whole = uplink(encode("EMMIdentityResponse", ID=nas.encode_imsi(IMSI))).data
    talk.enb(m.Sent(whole[:-3], 1))
    for flags, part in (2, whole[:30]), (1, whole[30:]):
        talk.sent[0] += 1
        piece = wire.data(talk.sent[0], part, 1, flags=flags)
        talk.frames.append((talk.time, wire.packet(ENB, MME, piece)))
    diameter = wire.data(1, IMSI.encode(), ppid=46)
    talk.frames.append((talk.time, wire.packet((MME[0], 3868), (DNS, 3868), diameter)))
    return wire.pcap(talk.frames)


@pytest.fixture(scope="module")
def audited(tmp_path_factory):
    folder = tmp_path_factory.mktemp("audit")
    (folder / f"{IMSI}.pcap").write_bytes(operators_capture())
    plain = api.audit(folder / f"{IMSI}.pcap", out=folder / "plain")
    assert invoke(
        "audit", folder / f"{IMSI}.pcap", "--anonymize", "--out", folder / "out"
    ).exit_code
    return plain, folder / "out"


def test_an_audit_writes_no_original_and_says_what_it_left_out(audited):
    plain, out = audited
    assert found_in(operators_capture() + everything_in(plain.folder), ORIGINALS)[20:]
    assert found_in(everything_in(out), ORIGINALS) == []
    left_out = results_in(out)["run"]["anonymised"]["left_out"]
    assert {"ciphered NAS", "unknown IE", "SCTP packet of another protocol"} <= left_out.keys()
    assert "ciphered NAS (1 time)" in (out / "report.html").read_text()


def test_the_whole_capture_gives_the_same_verdicts(audited):
    plain, out = audited
    again = api.audit(out / "capture.pcapng")
    assert verdicts(again) == verdicts(plain)
    assert {"pass", "fail"} <= {*verdicts(plain).values()}
    assert [each["id"] for each in again.defects] == [each["id"] for each in plain.defects]


@pytest.mark.skipif(not shutil.which("tshark"), reason="needs tshark")
def test_wireshark_finds_one_stand_in_for_the_imsi_also_across_fragments(audited):
    words = ["tshark", "-r", audited[1] / "capture.pcapng", "-T", "fields", "-e", "e212.imsi"]
    first, *others = subprocess.run(words, capture_output=True, text=True).stdout.split()
    assert re.fullmatch(r"8\d{14}", first)
    assert {*others} == {first}


def test_a_run_its_trace_and_its_ticket(tmp_path, monkeypatch):
    options = {
        "only": ["HRA-019*", "HRA-028", "HRA-052*", "ICS-001", "X2-032*"],
        "sim_fault": "hra-csg-id-omitted",
    }
    plain = api.run("testcases", out=tmp_path / "plain", **options)
    shared = api.run("testcases", out=tmp_path / "shared", anonymise=True, **options)
    assert (
        invoke("ticket", plain.folder, "--anonymise", "--out", shared.folder / "t").exit_code == 0
    )
    written = json.dumps(plain.data)
    values = re.findall(r'"(?:imsi|SecurityKey|nextHopParameter|eNBname)": "([^"]+)"', written)
    values += re.findall(r'"(?:enb|mme|transportLayerAddress)": "([\d.]+)"', written)
    originals = [each.encode() for each in {*values} - {"reject", "ignore"}]
    originals += [bytes.fromhex(each) for each in {*values} if len(each) == 64]
    assert len(originals) > 4
    assert found_in(everything_in(shared.folder), originals) == []
    assert shared.defects == plain.defects
    before, after = (api.audit(each.folder / "trace.pcapng") for each in (plain, shared))
    assert verdicts(after) == verdicts(before)
    assert verdicts(after)["AUD-HRA-CSG-ID"] == "fail"  # which takes the simulator's cells to tell

    (ticket,) = (shared.folder / "t").glob("*/ticket.md")
    monkeypatch.chdir(ticket.parent)
    command = re.search("```sh\ns1tester (.*)", ticket.read_text())[1]
    assert ticket.parent.name in invoke(*shlex.split(command)).output

    original = (plain.folder / "results.json").read_bytes()
    assert invoke("report", plain.folder, "--anonymise", "--out", plain.folder).exit_code == 2
    assert invoke("report", plain.folder, "--anonymise").exit_code == 1
    assert (plain.folder / "results.json").read_bytes() == original
    name = results_in(plain.folder / "anonymised")["run"]["observed"]["Name"]
    assert name in ticket.read_text()
    with pytest.raises(api.InputError, match="is anonymised"):
        api.run(ticket.with_name("case.yaml"), rerun=shared.folder)

    # Damage of any kind is still the same damage afterwards.
    messages, draw = Messages(StandIns(b"key")), random.Random(1)
    sent = {e["hex"] for case in plain.data["cases"] for e in case["events"] if "hex" in e}
    for data in draw.choices(sorted(map(bytes.fromhex, sent)), k=300):
        at = draw.randrange(len(data))
        damaged = data[:at] + draw.randbytes(1) + data[at + 1 :] * (draw.random() < 0.8)
        new = messages.rewrite("s1ap", damaged).data
        assert (len(new), faults_of(new)) == (len(damaged), faults_of(damaged)), damaged.hex()


def faults_of(data):
    try:
        pdu = standard("s1ap").decode(data)
    except CodecError as error:
        return str(error)
    return pdu.name, pdu.problem, [(f.id, f.readable, bool(f.problem)) for f in pdu.fields]


def test_nas_keeps_its_form_wherever_it_is_cut():
    stand_ins = StandIns(b"key")
    shown = describe(rewrite_nas(stand_ins, ACCEPT))
    assert shown["ESMContainer"]["PDNAddr"] == stand_ins.address_text(UE)
    assert shown["TAIList"][0].endswith(f"({shown['GUTI']['PLMN']})")
    assert stand_ins.left_out == set()
    for size in range(len(ACCEPT)):
        new = rewrite_nas(stand_ins, ACCEPT[:size])
        assert (len(new), found_in(new, ORIGINALS)) == (size, [])
        assert describe(new).keys() == describe(ACCEPT[:size]).keys()


def test_relations_survive():
    stand_ins = StandIns(b"key")
    assert stand_ins.number(CELL, CELL_ID) >> 8 == stand_ins.number(CELL, CELL_ID >> 8, 20)
    assert len({stand_ins.number("RAC", value, 8) for value in range(256)}) == 256
    assert stand_ins.imsi("311280123456789").startswith(stand_ins.plmn("311280"))
    assert stand_ins.plmn("00101") == "00101"
    assert stand_ins.imsi("001010123456789") != "001010123456789"


def test_gtp_u_keeps_only_the_testers_own_payload():
    stand_ins = StandIns(b"key")
    echo = packets.g_pdu(1, ip.EchoRequests(DNS, UE, 1, 64).packet(7))
    users = packets.g_pdu(1, ip.udp_packet(UE, DNS, 5060, b"sip:" + IMSI.encode()))
    for datagram in echo, users, signalling.error_indication(1, ENB[0]):
        new = rewrite_gtp_u(stand_ins, datagram)
        assert (len(new), found_in(new, ORIGINALS)) == (len(datagram), [])
    assert ip.numbered(rewrite_gtp_u(stand_ins, echo)[8:]).number == 7
    assert stand_ins.left_out == {"user data"}


def test_text_gets_the_stand_ins_of_the_messages():
    stand_ins = StandIns(b"key")
    cell, enb = stand_ins.number(CELL, CELL_ID), stand_ins.number(CELL, CELL_ID >> 8, 20)
    scrub = Scrubber(stand_ins, [NAME]).scrub
    assert scrub("eNB 0x5B3A7 at 172.19.44.7:36412, {cell-ID: 0x5B3A702}") == (
        f"eNB 0x{enb:X} at {stand_ins.address_text(ENB[0])}:36412, {{cell-ID: 0x{cell:X}}}"
    )
    assert scrub(f"imsi-{IMSI} in {CELL_ID}") == f"imsi-{stand_ins.imsi(IMSI)} in {cell}"
    for secret in NAME.upper(), "fe80::1", "00 0b 40 10 00 00", "ann@lab.example", "/home/ann":
        assert secret not in scrub(f"see ({secret}) or {secret}")
    plain = "After 0.999 s the eNB broke 8.4.2.4 and 10.3.4.2 (HRA-035/1), rate 10000000000"
    assert scrub(plain) == plain


def test_every_listed_type_is_in_a_schema():
    modules = standard("s1ap").module, standard("x2ap").module, rrc_module()
    places = " ".join([*fields.NUMBERS.values(), *fields.OTHERS.values()]).split()
    assert [
        place for place in places if not any(fields.type_at(each, place) for each in modules)
    ] == []


def test_an_exploration_keeps_its_cases_and_none_of_its_originals(tmp_path):
    given = {"seed": 1, "count": 15, "sim_fault": "hra-repeated-id-admitted"}
    hidden = api.explore(**given, out=tmp_path, anonymise=True)
    (file,) = (tmp_path / "found").iterdir()
    assert hidden.data["run"]["rerun"][2] == str(tmp_path / "found")
    assert [each["file"] for each in hidden.data["cases"] if each["file"]] == [str(file)]
    assert "127.0.3.1" not in (tmp_path / "results.json").read_text()
    again = api.run(file, sim_fault=given["sim_fault"])
    assert "127.0.3.1" in json.dumps(again.data)
    assert [each["id"] for each in again.defects] == [each["id"] for each in hidden.defects]
