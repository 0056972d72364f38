"""SCTP DATA chunks in IP packets, made up around messages that were recorded without them."""

import ipaddress
import struct
from collections import Counter
from collections.abc import Iterator

from s1tester.results.model import MessageEvent

# What fits one IPv4 packet, in whole words: 65535 less the IP, SCTP and chunk headers.
LARGEST_CHUNK = 65484

PPIDS = {"s1ap": 18, "x2ap": 27}
_PORTS = {"s1ap": 36412, "x2ap": 36422}
# The eNB's port differs, so that the directions can be told apart when both ends have one address.
_ENB_PORTS = {"s1ap": 50412, "x2ap": 50422}
_SETUPS = {"S1SetupRequest", "X2SetupRequest"}
_SETUP_RESPONSES = {"S1SetupResponse", "X2SetupResponse"}
_SCTP = 132
_FIRST, _LAST = 2, 1  # the B and E flags of a DATA chunk


def written_ppid(message: MessageEvent) -> int:
    """The recorded PPID, unless Wireshark would take it for another protocol's: then 0.

    Assigned values are small. For any other, and for 0, Wireshark goes by the port.
    """
    ppid = message["ppid"]
    return ppid if ppid == PPIDS[message["protocol"]] or 256 <= ppid < 2**32 else 0


def packet_count(message: MessageEvent) -> int:
    return len(_fragments(message))


def _fragments(message: MessageEvent) -> list[bytes]:
    data = bytes.fromhex(message["hex"])
    return [data[at : at + LARGEST_CHUNK] for at in range(0, len(data) or 1, LARGEST_CHUNK)]


class Wire:
    """The S1 and X2 associations between an eNB and the tester, with their sequence numbers."""

    def __init__(self, addresses: dict[str, str]) -> None:
        self._enb, self._mme = _packed_addresses(addresses)
        self._chunks: Counter[tuple[int, int]] = Counter()
        self._messages: Counter[tuple[int, ...]] = Counter()
        self._restarts: Counter[str] = Counter()
        self._set_up: set[str] = set()

    def packets(self, message: MessageEvent, after_a_gap: bool = False) -> Iterator[bytes]:
        """`after_a_gap` skips a sequence number each way, as messages that are left out would."""
        protocol, stream = message["protocol"], message["stream"] & 0xFFFF
        restarts = self._follow_setup(message)
        hosts, ports = (self._enb, self._mme), (_ENB_PORTS[protocol], _PORTS[protocol])
        if message["sender"] != "enb":
            hosts, ports = (hosts[1], hosts[0]), (ports[1], ports[0])
        sequence = self._messages[restarts, *ports, stream] & 0xFFFF
        self._messages[restarts, *ports, stream] += 1
        self._chunks[ports] += after_a_gap
        self._chunks[ports[1], ports[0]] += after_a_gap
        tag = (restarts << 16 | ports[1]) & 0xFFFFFFFF  # any will do but 0
        fragments = _fragments(message)
        for number, data in enumerate(fragments, 1):
            self._chunks[ports] += 1
            flags = _FIRST * (number == 1) | _LAST * (number == len(fragments))
            fields = (self._chunks[ports], stream, sequence, written_ppid(message))
            chunk = struct.pack("!BBHIHHI", 0, flags, 16 + len(data), *fields) + padded(data)
            yield _ip_packet(*hosts, _sctp_packet(*ports, tag, chunk))

    def _follow_setup(self, message: MessageEvent) -> int:
        """A setup of an interface that was up counts as a new association. Gives their number."""
        protocol = message["protocol"]
        if message["name"] in _SETUP_RESPONSES:
            self._set_up.add(protocol)
        elif message["name"] in _SETUPS and protocol in self._set_up:
            self._set_up.remove(protocol)
            self._restarts[protocol] += 1
        return self._restarts[protocol]


def padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 4)


def _packed_addresses(addresses: dict[str, str]) -> tuple[bytes, bytes]:
    try:
        enb, mme = (ipaddress.ip_address(addresses[end]).packed for end in ("enb", "mme"))
        if len(enb) == len(mme):
            return enb, mme
    except (KeyError, ValueError):
        pass
    return bytes([192, 0, 2, 2]), bytes([192, 0, 2, 1])  # reserved for documentation


def _sctp_packet(source: int, destination: int, tag: int, chunk: bytes) -> bytes:
    header = struct.pack("!HHI", source, destination, tag)
    return header + struct.pack("<I", _crc32c(header + bytes(4) + chunk)) + chunk


def _ip_packet(source: bytes, destination: bytes, payload: bytes) -> bytes:
    addresses = source + destination
    if len(source) == 16:
        return struct.pack("!IHBB", 6 << 28, len(payload), _SCTP, 64) + addresses + payload
    header = struct.pack("!BBHHHBB", 0x45, 0, 20 + len(payload), 0, 0x4000, 64, _SCTP)
    checksum = -sum(struct.unpack("!9H", header + addresses)) % 0xFFFF  # one's complement
    return header + struct.pack("!H", checksum) + addresses + payload


def _crc32c_of_octet(value: int) -> int:
    for _ in range(8):
        value = value >> 1 ^ 0x82F63B78 * (value & 1)
    return value


# dpkt has this too, but importing it would take longer than writing a small report.
_CRC32C = [_crc32c_of_octet(octet) for octet in range(256)]


def _crc32c(data: bytes) -> int:
    crc = 0xFFFFFFFF
    for octet in data:
        crc = _CRC32C[(crc ^ octet) & 0xFF] ^ crc >> 8
    return crc ^ 0xFFFFFFFF
