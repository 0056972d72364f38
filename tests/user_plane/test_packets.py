"""The fast paths for GTP-U and for the packets inside it, against pycrate and dpkt."""

import contextlib
import random

import dpkt
import pytest
from pycrate_mobile import TS29281_GTPU as pycrate

from s1tester.gtpu import ip, packets, signalling
from s1tester.gtpu.echo import echo_request, echo_response
from s1tester.gtpu.packets import Extension, MalformedError, Packet, parse, pdcp_extension


def random_g_pdu(chance):
    extensions = [
        Extension(chance.choice([0x20, 0x3F, 0x40, 0xC0]), chance.randbytes(2))
        for _ in range(chance.randrange(3))
    ]
    sequence = chance.choice([None, chance.randrange(2**16)])
    payload = chance.randbytes(chance.randrange(1, 80))
    return Packet(packets.G_PDU, chance.getrandbits(32), payload, sequence, extensions or ())


def test_pycrate_reads_the_same_in_a_g_pdu():
    chance = random.Random(29281)
    for packet in (random_g_pdu(chance) for _ in range(60)):
        data = packet.encode()
        theirs, error = pycrate.parse_GTPU(data)
        assert not error
        assert (theirs[0]["TEID"](), theirs["TPDU"]()) == (packet.teid, packet.payload)
        assert theirs[0]["S"]() == (packet.sequence is not None)
        # Of a chain of headers, pycrate keeps the content of the last only.
        assert len(theirs[0]["GTPUHdrExtList"].get_val() or []) == len(packet.extensions)
        assert theirs.to_bytes() == data or len(packet.extensions) > 1
        ours = parse(data)
        assert (*ours[:4], list(ours.extensions)) == (*packet[:4], list(packet.extensions))


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (echo_request(7), "GTPUEchoReq"),
        (echo_response(echo_request(7)), "GTPUEchoResp"),
        (packets.end_marker(9), "GTPUEndMarker"),
        (signalling.error_indication(9, "::1"), "GTPUErrorInd"),
        (signalling.supported_headers((0xC0, 3)), "GTPUSuppExtHdrNotif"),
    ],
)
def test_pycrate_reads_each_signalling_message(data, name):
    message, error = pycrate.parse_GTPU(data)
    assert (error, type(message).__name__, message.to_bytes()) == (0, name, data)


def test_the_content_of_an_error_indication_with_a_udp_port_header():
    data = bytes.fromhex("361a0014 00000000 00000040 01086800 10 0000002a 850004 0a000001")
    assert signalling.content_of(parse(data)) == (42, "10.0.0.1", ())


@pytest.mark.parametrize(
    "elements", ["", "100000002a", "8500040a000001 100000002a", "100000002a 8500020a00"]
)
def test_an_error_indication_without_its_elements_is_malformed(elements):
    with pytest.raises(MalformedError):
        signalling.content_of(Packet(packets.ERROR_INDICATION, 0, bytes.fromhex(elements), 0))


@pytest.mark.parametrize("number", [0, 4095, 2**15 - 1, 2**15, 2**18 - 1])
def test_a_pdcp_number_takes_the_header_that_fits(number):
    data = packets.g_pdu(1, b"x", [pdcp_extension(number)])
    assert (parse(data).pdcp_number, data[11]) == (number, 0xC0 if number < 2**15 else 0x03)


def test_the_next_header_field_counts_only_with_the_e_flag():
    assert parse(bytes.fromhex("32ff0005 00000001 000700c0 45")) == (255, 1, b"E", 7, [])


def test_damaged_packets_are_read_or_called_malformed():
    chance, refused = random.Random(1), 0
    for _ in range(300):
        data = bytearray(random_g_pdu(chance).encode())
        data[chance.randrange(min(len(data), 16))] = chance.randrange(256)
        try:
            packet = parse(bytes(data[: chance.choice([None, chance.randrange(20)])]))
        except MalformedError:
            refused += 1
            continue
        assert data.endswith(packet.payload)
        ip.numbered(packet.payload)
        with contextlib.suppress(MalformedError):
            signalling.content_of(packet._replace(type=packets.SUPPORTED_HEADERS))
    assert 100 < refused < 250


@pytest.mark.parametrize("size", [32, 33, 1400])
@pytest.mark.parametrize("number", [0, 0xFFFF, 999_999])
def test_a_ping_and_its_reply_have_the_right_checksums(size, number):
    request = ip.EchoRequests("10.45.0.205", "10.45.0.2", 77, size).packet(number)
    for packet in (request, ip.echo_reply(request)):
        assert len(packet) == dpkt.ip.IP(packet).len == size
        assert dpkt.in_cksum(packet[:20]) == dpkt.in_cksum(packet[20:]) == 0
        assert ip.numbered(packet)[:3] == (77, number, packet is request)
