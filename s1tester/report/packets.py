"""SCTP associations in IP packets, made up around messages that were recorded without them."""

import ipaddress
import struct
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress

import google_crc32c

from s1tester.results.model import MessageEvent, OtherEnb
from s1tester.results.user_plane import Datagram

# What fits one IPv4 packet, in whole words: 65535 less the IP, SCTP and chunk headers.
LARGEST_CHUNK = 65484

PPIDS = {"s1ap": 18, "x2ap": 27}
_PORTS = {"s1ap": 36412, "x2ap": 36422}
# The eNB's port differs, so that the directions can be told apart when both ends have one address.
_ENB_PORTS = {"s1ap": 50412, "x2ap": 50422}
_SETUPS = {"S1SetupRequest", "X2SetupRequest"}
_SETUP_RESPONSES = {"S1SetupResponse", "X2SetupResponse"}
_MOST_PORTS = 15000  # each further association takes the eNB's next port
SCTP, UDP = 132, 17
_GTP_U = 2152
_DATA, _ABORT, _SHUTDOWN = 0, 6, 7
_HANDSHAKE = _INIT, _INIT_ACK, _COOKIE_ECHO, _COOKIE_ACK = 1, 2, 10, 11
_STATE_COOKIE, _COOKIE = 7, bytes(4)
_FIRST, _LAST = 2, 1  # the B and E flags of a DATA chunk


def written_ppid(message: MessageEvent) -> int:
    """The recorded PPID, unless Wireshark would take it for another protocol's: then 0.

    Assigned values are small. For any other, and for 0, Wireshark goes by the port.
    """
    ppid = message["ppid"]
    return ppid if ppid == PPIDS[message["protocol"]] or 256 <= ppid < 2**32 else 0


def last_frames(messages: Iterable[MessageEvent]) -> Iterator[int]:
    """Where Wireshark shows each message: at its last fragment."""
    frame, opened = 0, set()
    for message in messages:
        if "association" in message and _association_of(message) not in opened:
            opened.add(_association_of(message))
            frame += len(_HANDSHAKE)
        frame += len(_fragments(message))
        yield frame
        frame += "closed_by" in message


def _association_of(message: MessageEvent) -> tuple[str, str, float | None]:
    return message["protocol"], message.get("enb", ""), message.get("association")


def _fragments(message: MessageEvent) -> list[bytes]:
    data = bytes.fromhex(message["hex"])
    return [data[at : at + LARGEST_CHUNK] for at in range(0, len(data) or 1, LARGEST_CHUNK)]


class _Association:
    """Side 0 is the eNB."""

    def __init__(self, hosts: tuple[bytes, bytes], ports: tuple[int, int]) -> None:
        self._hosts, self._ports = hosts, ports
        self._chunks = [0, 0]
        self._messages: Counter[tuple[int, int]] = Counter()
        self._restarts = 0
        self._set_up = False

    def handshake(self, opener: int) -> Iterator[bytes]:
        for turn, kind in enumerate(_HANDSHAKE):
            side = (opener + turn) % 2
            value = _COOKIE if kind == _COOKIE_ECHO else b""
            if kind in (_INIT, _INIT_ACK):
                value = struct.pack("!IIHHI", self._tag(1 - side), 0xFFFF, 0xFFFF, 0xFFFF, 1)
            if kind == _INIT_ACK:
                value += struct.pack("!HH", _STATE_COOKIE, 4 + len(_COOKIE)) + _COOKIE
            yield self._packet(side, kind, 0, value)

    def data(self, side: int, message: MessageEvent, after_a_gap: bool) -> Iterator[bytes]:
        stream = message["stream"] & 0xFFFF
        sequence = self._messages[side, stream] & 0xFFFF
        self._messages[side, stream] += 1
        self._chunks = [count + after_a_gap for count in self._chunks]
        fragments = _fragments(message)
        for number, data in enumerate(fragments, 1):
            self._chunks[side] += 1
            flags = _FIRST * (number == 1) | _LAST * (number == len(fragments))
            fields = (self._chunks[side], stream, sequence, written_ppid(message))
            yield self._packet(side, _DATA, flags, struct.pack("!IHHI", *fields) + data)

    def close(self, by_the_enb: bool) -> bytes:
        """An ABORT stands for every way in which the eNB's end may go."""
        if by_the_enb:
            return self._packet(0, _ABORT, 0, b"")
        return self._packet(1, _SHUTDOWN, 0, struct.pack("!I", self._chunks[0]))

    def guess_restart(self, name: str) -> None:
        """Where the record does not tell, a setup of an interface that was up is a restart."""
        if name in _SETUP_RESPONSES:
            self._set_up = True
        elif name in _SETUPS and self._set_up:
            self._set_up = False
            self._restarts += 1
            self._messages.clear()

    def _tag(self, sender: int) -> int:
        """Any will do but 0. Two INITs with the same one would pass for copies of each other."""
        upper = self._restarts + self._ports[0] * (self._ports[1] == _PORTS["x2ap"])
        return (upper << 16 | self._ports[1 - sender]) & 0xFFFFFFFF

    def _packet(self, side: int, kind: int, flags: int, value: bytes) -> bytes:
        chunk = struct.pack("!BBH", kind, flags, 4 + len(value)) + padded(value)
        tag = 0 if kind == _INIT else self._tag(side)
        packet = sctp_packet(self._ports[side], self._ports[1 - side], tag, chunk)
        return ip_packet(self._hosts[side], self._hosts[1 - side], packet)


class Wire:
    """The S1 and X2 associations between the eNBs and the tester."""

    def __init__(self, addresses: dict[str, str], other_enbs: Iterable[OtherEnb] = ()) -> None:
        enb, self._mme = _packed_addresses(addresses)
        self._enbs = {"": enb}
        self._recorded = {other["name"]: other["address"] for other in other_enbs}
        self._associations: dict[tuple[str, str, float | None], _Association] = {}
        self._opened: Counter[str] = Counter()

    def packets(self, message: MessageEvent, after_a_gap: bool = False) -> Iterator[bytes]:
        """`after_a_gap` skips a sequence number each way, as messages that are left out would."""
        protocol, enb, _ = key = _association_of(message)
        side = int(message["sender"] != "enb")
        if key not in self._associations:
            ports = _ENB_PORTS[protocol] + self._opened[protocol] % _MOST_PORTS, _PORTS[protocol]
            self._opened[protocol] += 1
            self._associations[key] = _Association((self._address_of(enb), self._mme), ports)
            if "association" in message:
                yield from self._associations[key].handshake(side if protocol == "x2ap" else 0)
        if "association" not in message:
            self._associations[key].guess_restart(message["name"])
        yield from self._associations[key].data(side, message, after_a_gap)
        if "closed_by" in message:
            yield self._associations[key].close(message["closed_by"] == "enb")

    def _address_of(self, enb: str) -> bytes:
        """Its own, unless another eNB has that too: then the next one that is free."""
        if enb not in self._enbs:
            address, size = self._enbs[""], len(self._mme)
            with suppress(KeyError, ValueError):
                recorded = ipaddress.ip_address(self._recorded[enb]).packed
                address = recorded if len(recorded) == size else address
            while address in (self._mme, *self._enbs.values()):
                address = ((int.from_bytes(address) + 1) % 256**size).to_bytes(size)
            self._enbs[enb] = address
        return self._enbs[enb]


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


def sctp_packet(source: int, destination: int, tag: int, chunk: bytes) -> bytes:
    header = struct.pack("!HHI", source, destination, tag)
    return header + struct.pack("<I", google_crc32c.value(header + bytes(4) + chunk)) + chunk


def udp_packet(datagram: Datagram, gtp_u_port: int) -> tuple[bytes, int]:
    """As far as it was kept, and its whole length. A stand-in for GTP-U's port becomes 2152."""
    source, destination = (
        ipaddress.ip_address(each).packed for each in (datagram["source"], datagram["destination"])
    )
    ports = datagram["source_port"], datagram["destination_port"]
    data, length = bytes.fromhex(datagram["hex"]), 8 + datagram["length"]
    header = struct.pack(
        "!HHH", *(_GTP_U if port == gtp_u_port else port for port in ports), length
    )
    covered = source + destination + struct.pack("!HH", UDP, length) + header + data
    checksum = 0xFFFF - int.from_bytes(covered + bytes(len(data) % 2)) % 0xFFFF
    udp = (header + checksum.to_bytes(2) + data).ljust(length, b"\0")
    packet = ip_packet(source, destination, udp, UDP)
    return packet[: len(packet) - datagram["length"] + len(data)], len(packet)


def ip_packet(source: bytes, destination: bytes, payload: bytes, protocol: int = SCTP) -> bytes:
    addresses = source + destination
    if len(source) == 16:
        return (
            struct.pack("!IHBB", 6 << 28, min(len(payload), 0xFFFF), protocol, 64)
            + addresses
            + payload
        )
    header = struct.pack(
        "!BBHHHBB", 0x45, 0, min(20 + len(payload), 0xFFFF), 0, 0x4000, 64, protocol
    )
    checksum = -sum(struct.unpack("!9H", header + addresses)) % 0xFFFF  # one's complement
    return header + struct.pack("!H", checksum) + addresses + payload
