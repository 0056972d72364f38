"""What the GTP-U in a capture shows."""

import ipaddress
import struct

import pytest

from tests.audit import handovers as h
from tests.audit import messages as m
from tests.audit import own
from tests.audit import wire as w
from tests.audit.messages import audit, message, troubles, verdict
from tests.audit.wire import Talk
from tests.capture.samples import outcome
from tests.capture.wrapping import TUNNELS, gtp, udp

ENB, GATEWAY, ELSEWHERE = ("10.0.0.2", 0), ("10.0.0.9", 0), ("10.0.0.77", 0)
UE, SERVER = ("172.16.0.2", 0), ("192.0.2.9", 0)
OWN, GIVEN = 0x55, 1  # the TEIDs of the eNB and of the gateway
UNDECIDED = "inconclusive"


def own_end(bearer=5, teid=OWN):
    return [{"e-RAB-ID": bearer, "transportLayerAddress": ENB[0], "gTP-TEID": f"{teid:08x}"}]


def attached(talk=None):
    response = message(
        "InitialContextSetupResponse", m.ids(1) | {"E-RABSetupListCtxtSURes": own_end()}
    )
    return m.connected(talk).mme(h.context_request()).enb(response)


def send(talk, datagram, ends=(ENB, GATEWAY)):
    talk.frames.append((talk.wait(0.3).time, udp(2152, datagram, ends, 2152)))
    return talk


def up(talk, teid=GIVEN, to=GATEWAY):
    return send(talk, gtp(w.ip(UE, SERVER, bytes(300), 1), teid=teid), (ENB, to))


def down(talk):
    return send(talk, gtp(w.ip(SERVER, UE, bytes(300), 1), teid=OWN), (GATEWAY, ENB))


def released(talk):
    return talk.mme(m.release()).enb(m.released())


def numbered(kind, number, content=b"", teid=0):
    return gtp(content, 0x32, struct.pack("!HH", number, 0), teid, kind)


def echo(talk, number=7):
    return send(talk, numbered(1, number), (GATEWAY, ENB))


def error(talk, address=ENB, teid=0):
    content = struct.pack("!BIBH", 16, OWN, 133, 4) + ipaddress.ip_address(address[0]).packed
    return send(talk, numbered(26, 0, content, teid))


def switched_in(talk):
    ies = {
        "eNB-UE-S1AP-ID": 2,
        "E-RABToBeSwitchedDLList": own_end(5, 0x66),
        "SourceMME-UE-S1AP-ID": 9,
    }
    return talk.enb(
        message("PathSwitchRequest", ies | m.PLACE | {"UESecurityCapabilities": h.OFFERED})
    ).mme(message("PathSwitchRequestFailure", m.ids(2) | m.CAUSE))


def bearer_released(talk):
    listed = {"E-RABToBeReleasedList": [{"e-RAB-ID": 5, "cause": "nas/normal-release"}]}
    done = {"E-RABReleaseListBearerRelComp": [{"e-RAB-ID": 5}]}
    talk.mme(message("E-RABReleaseCommand", m.ids(1) | listed))
    return talk.enb(message("E-RABReleaseResponse", m.ids(1) | done))


def test_a_sound_user_plane_passes_also_through_a_mirror_port(tmp_path):
    talk = send(echo(up(down(attached()))), numbered(2, 7, b"\x0e\0"))
    talk = error(down(up(released(talk)).wait(5)))
    results = audit(tmp_path, talk)
    assert troubles(results) == {}
    for rule in "UP-HEADER", "UP-ECHO", "UP-CONTEXT-TUNNEL", "UP-UNKNOWN-TEID":
        assert verdict(results, rule) == "pass"
    mirrored = [(time, TUNNELS["erspan 2"](data)) for time, data in talk.frames * 2]
    assert outcome(audit(tmp_path, w.pcap(mirrored))) == outcome(results)


CAPTURES = {
    "another teid": (lambda t: up(down(t), 2), {"UP-CONTEXT-TUNNEL": "fail"}),
    "its own teid": (lambda t: up(t, OWN), {"UP-CONTEXT-TUNNEL": "fail"}),
    "another address": (lambda t: up(down(t), to=ELSEWHERE), {"UP-CONTEXT-TUNNEL": "fail"}),
    "of an unknown ue": (lambda t: up(t, 2), {"UP-BEARER-TUNNEL": "warn"}),
    "of a ue from x2": (lambda t: switched_in(up(t, 2)), {"UP-BEARER-TUNNEL": UNDECIDED}),
    "forwarded": (lambda t: up(down(t), 2, ELSEWHERE), {}),
    "after release": (lambda t: up(released(t).wait(5)), {"CTX-RELEASE-TUNNELS": "fail"}),
    "after the bearer's": (
        lambda t: up(bearer_released(t).wait(5)),
        {"UP-RELEASED-BEARER": "fail"},
    ),
    "back over x2": (
        lambda t: switched_in(up(released(t).wait(5))),
        {"CTX-RELEASE-TUNNELS": UNDECIDED},
    ),
    "back over s1": (lambda t: attached(up(released(t).wait(5))), {}),
    "wrong length": (lambda t: send(t, gtp(bytes(30)) + b"\0"), {"UP-HEADER": "fail"}),
    "no recovery": (lambda t: send(echo(t), numbered(2, 7)), {"UP-ECHO": "fail"}),
    "wrong number": (lambda t: send(echo(t), numbered(2, 8, b"\x0e\0")), {"UP-ECHO": "warn"}),
    "one echo lost": (lambda t: up(echo(t).wait(9)), {"UP-ECHO": UNDECIDED}),
    "all lost": (lambda t: up(echo(echo(echo(t), 8), 9).wait(9)), {"UP-ECHO": "warn"}),
    "no error": (lambda t: down(released(t).wait(5)), {"UP-UNKNOWN-TEID": UNDECIDED}),
    "wrong peer": (lambda t: error(down(released(t)), GATEWAY), {"UP-UNKNOWN-TEID": "fail"}),
    "teid in the header": (lambda t: error(down(released(t)), teid=9), {"UP-UNKNOWN-TEID": "fail"}),
}


@pytest.mark.parametrize("name", CAPTURES)
def test_what_is_found(tmp_path, name):
    play, expected = CAPTURES[name]
    assert troubles(audit(tmp_path, play(attached()))) == expected


def test_a_finding_names_the_frame_of_the_packet(tmp_path):
    talk = up(released(attached()).wait(5))
    cases = {case["id"]: case for case in audit(tmp_path, talk)["cases"]}
    assert cases["AUD-CTX-RELEASE-TUNNELS/frame-10"]["findings"][0]["frame"] == len(talk.frames)


def test_no_part_of_a_sound_capture_fails_anybody(tmp_path):
    talk = released(up(down(attached(released(up(down(attached(Talk().handshake())))).wait(5)))))
    for start in range(len(talk.frames) - 2):
        for frames in talk.frames[start:], talk.frames[:start] + talk.frames[start + 1 :]:
            assert not any(
                v != UNDECIDED
                for r, v in troubles(audit(tmp_path, w.pcap(frames))).items()
                if r.startswith(("UP", "CTX"))
            )


def test_the_trace_of_a_sound_enb(tmp_path):
    ids = ["UP-001", "UP-003", "UP-020", "UP-029/address", "UP-030", "UP-031"]
    results = audit(tmp_path, own.trace_of(own.recorded(tmp_path, ids)), lab=own.LAB)
    assert (troubles(results), verdict(results, "RAB-GATEWAY-USED")) == ({}, "pass")
