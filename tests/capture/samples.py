"""Captures to be spoilt, and how their audits are compared."""

import struct
from functools import cache

from s1tester import api
from tests.audit import handovers as h
from tests.audit import messages as m
from tests.audit import wire as w
from tests.audit.wire import Talk


def attach(talk=None):
    """Nine PDUs of a sound eNB, from S1 Setup to a UE's release."""
    return h.attached(m.set_up(talk)).mme(m.release()).enb(m.released())


@cache
def busy(faulty):
    """Two eNBs, one on IPv6, with X2 and with requests that overlap. It may break five rules."""
    talk = h.attached(m.set_up(Talk(tag=0x5A5A0000).handshake()))
    talk.mme(m.erab_setup((6, 9))).mme(m.erab_setup((7, 1 if faulty else 8)))
    talk.enb(m.erab_response([6])).enb(m.erab_response([7]))
    x2 = Talk(("10.0.0.2", 36422), ("10.0.0.7", 36422), talk.frames, 27, 0x11110000).handshake()
    x2.enb(m.x2_setup(), ppid=18 if faulty else 27).mme(m.x2_setup("X2SetupResponse", 7))
    other = Talk(("fd00::2", 50001), ("fd00::1", 36412), talk.frames, tag=0x77770000).handshake()
    other.enb(m.setup_request(2)).mme(m.setup_failure("v1s")).wait(0.1 if faulty else 1.5)
    m.connected(m.set_up(other, 2), enb=2).mme(m.erab_setup())
    if not faulty:
        other.enb(m.erab_response())
    talk.time = other.time
    h.tries_handover(talk).mme(m.release()).enb(m.released(), stream=2 if faulty else 1)
    other.wait(12).enb(m.uplink(enb=2)).mme(m.release()).enb(m.released())
    return tuple(other.heartbeat().frames)


def from_the_mme(packet):
    return packet[20 if packet[0] == 0x45 else 48 :][:2] == (36412).to_bytes(2)


def pcapng(frames, link_type=101):
    """`frames` are (seconds since START, octets, interface)."""
    blocks = (w.enhanced(tap, round((w.START + time) * 1e6), data) for time, data, tap in frames)
    return w.section() + w.interface(link_type) * 2 + b"".join(blocks)


def snapped(frames, length, link_type=101):
    records = (w.pcap_record(time, data[:length]) for time, data in frames)
    lengths = (struct.pack("<I", len(data)) for _, data in frames)
    whole = (each[:12] + size + each[16:] for each, size in zip(records, lengths, strict=True))
    return w.pcap_header(link_type) + b"".join(whole)


def through_a_nat(packet):
    """It gives the eNB 10.0.0.2 another address and port."""
    at = 20 if packet[0] == 0x45 else 48
    head = packet[: at + 4].replace(b"\x0a\0\0\2", b"\x0a\0\0\x63")
    ports = head[at:].replace((50000).to_bytes(2), (61000).to_bytes(2))
    return head[:at] + ports + packet[at + 4 :]


def written(folder, *contents):
    files = [folder / f"part-{number}" for number in range(len(contents))]
    for file, content in zip(files, contents, strict=True):
        file.write_bytes(w.pcap(content.frames) if isinstance(content, Talk) else content)
    return files


def outcome(results):
    """The number of PDUs, and the verdict of each rule that is not skipped."""
    declared = results["run"]["declared"]
    cases = (each for each in results["cases"] if "/" not in each["id"])
    verdicts = {each["id"][4:]: each["verdict"] for each in cases if each["verdict"] != "skipped"}
    return int(declared["S1AP PDUs"]) + int(declared["X2AP PDUs"]), verdicts


def audited(*files, **options):
    """The exit status, the number of PDUs, and the rules that were neither passed nor skipped."""
    results = api.audit(*files, **options)
    return results.exit_status, outcome(results.data)[0], m.troubles(results.data)
