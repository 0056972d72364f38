"""Builds captures, packet by packet, with no help from the code under test."""

import ipaddress
import struct
from collections import Counter

START = 1_790_000_000.0
ENB, MME = ("10.0.0.2", 50000), ("10.0.0.1", 36412)


def pad(data):
    return data + bytes(-len(data) % 4)


def chunk(kind, value, flags=0):
    return pad(struct.pack("!BBH", kind, flags, 4 + len(value)) + value)


def data(tsn, payload, stream=0, ppid=18, flags=3):
    return chunk(0, struct.pack("!IHHI", tsn % 2**32, stream, 0, ppid) + payload, flags)


def sack(tsn):
    return chunk(3, struct.pack("!IIHH", tsn, 65535, 0, 0))


def init(tag, tsn, kind=1, streams=8):
    return chunk(kind, struct.pack("!IIHHI", tag, 65535, streams, streams, tsn))


def sctp(source, destination, tag, *chunks):
    return struct.pack("!HHII", source[1], destination[1], tag, 0) + b"".join(chunks)


def ip(source, destination, payload, protocol=132, fragment=None):
    """`fragment` is (offset, whether more follow)."""
    one, other = (ipaddress.ip_address(end[0]).packed for end in (source, destination))
    offset, more = fragment or (0, False)
    if len(one) == 4:
        place = more << 13 | offset // 8
        fields = 0x45, 0, 20 + len(payload), 7, place, 64, protocol, 0
        return struct.pack("!BBHHHBBH", *fields) + one + other + payload
    if fragment:
        payload, protocol = struct.pack("!BBHI", protocol, 0, offset | more, 7) + payload, 44
    payload = bytes([protocol, 0, 1, 4, 0, 0, 0, 0]) + payload  # hop-by-hop options
    return struct.pack("!IHBB", 6 << 28, len(payload), 0, 64) + one + other + payload


def packet(source, destination, *chunks, tag=None):
    return ip(source, destination, sctp(source, destination, tag or destination[1], *chunks))


def pcap_header(link_type=101, order="<", nano=False):
    magic = 0xA1B23C4D if nano else 0xA1B2C3D4
    return struct.pack(f"{order}IHHIIII", magic, 2, 4, 0, 0, 65535, link_type)


def pcap_record(time, frame, order="<", nano=False):
    seconds, micros = divmod(round(time * 1e6), 10**6)
    fields = int(START) + seconds, micros * (1000 if nano else 1), len(frame), len(frame)
    return struct.pack(f"{order}4I", *fields) + frame


def pcap(frames, link_type=101, order="<", nano=False):
    """`frames` are (seconds since START, octets)."""
    records = (pcap_record(*each, order, nano) for each in frames)
    return pcap_header(link_type, order, nano) + b"".join(records)


def block(kind, body, order="<"):
    length = struct.pack(f"{order}I", len(pad(body)) + 12)
    return struct.pack(f"{order}I", kind) + length + pad(body) + length


def section(order="<"):
    return block(0x0A0D0D0A, struct.pack(f"{order}IHHq", 0x1A2B3C4D, 1, 0, -1), order)


def interface(link_type, resolution=6, order="<"):
    options = struct.pack(f"{order}HHB3x4x", 9, 1, resolution)
    return block(1, struct.pack(f"{order}HHI", link_type, 0, 0) + options, order)


def enhanced(number, ticks, frame, order="<"):
    fields = number, *divmod(ticks, 2**32), len(frame), len(frame)
    return block(6, struct.pack(f"{order}5I", *fields) + frame, order)


def simple(frame, order="<"):
    return block(3, struct.pack(f"{order}I", len(frame)) + frame, order)


class Talk:
    """One association. Talks that share `frames` are in one capture."""

    def __init__(self, enb=ENB, peer=MME, frames=None, ppid=18, tag=0):
        self.ends, self.ppid, self.tag = (enb, peer), ppid, tag
        self.frames = [] if frames is None else frames
        self.time = self.frames[-1][0] if self.frames else 0.0
        self.sent = Counter()

    def enb(self, message, **how):
        return self._send(0, message, **how)

    def mme(self, message, **how):
        return self._send(1, message, **how)

    def wait(self, seconds):
        self.time += seconds
        return self

    def handshake(self, streams=8):
        enb, mme = self.ends
        opening = ip(enb, mme, sctp(enb, mme, 0, init(enb[1] + self.tag, 1)))
        answer = init(mme[1] + self.tag, 1, 2, streams)
        self.frames += [(self.time, opening), (self.time, self._packet(1, answer))]
        return self

    def heartbeat(self):
        self.frames += [(self.time, self._packet(side, chunk(4, bytes(8)))) for side in (0, 1)]
        return self

    def repeats(self, message, acknowledged):
        """The MME's latest chunk again, after a SACK that covers it or not."""
        last = self.sent[1]
        self.frames.append((self.time, self._packet(0, sack(last - (not acknowledged)))))
        self.frames.append((self.time, self._packet(1, data(last, message.data, message.stream))))
        return self

    def _packet(self, side, *chunks):
        source, destination = self.ends[side], self.ends[1 - side]
        return packet(source, destination, *chunks, tag=destination[1] + self.tag)

    def _send(self, side, message, stream=None, ppid=None, lost=False):
        self.time += 0.01
        self.sent[side] += 1
        stream = message.stream if stream is None else stream
        piece = data(self.sent[side], message.data, stream, self.ppid if ppid is None else ppid)
        if not lost:
            self.frames.append((self.time, self._packet(side, piece)))
        return self
