"""The serving gateway's end of S1-U: it sends the flows, and deals with whatever comes.

Packets are handled on the threads of the ports and never enter the runner's inbox, so no flood of
them can push out an S1AP message.
"""

import errno
import ipaddress
import itertools
import threading
from collections import OrderedDict, deque
from collections.abc import Sequence
from contextlib import closing, suppress
from functools import partial
from typing import NamedTuple

from s1tester.clock import REAL_TIME, Clock
from s1tester.gtpu import ip, packets, signalling
from s1tester.gtpu.echo import echo_request, echo_response
from s1tester.gtpu.flow import Flow, Path, TunnelEnd
from s1tester.gtpu.packet_log import PacketLog
from s1tester.gtpu.packets import G_PDU, KNOWN_EXTENSIONS, MalformedError, Packet
from s1tester.transport.datagrams import Datagrams, Peer, Port, Udp

MAX_SIGNALS = 64  # of each type, for the steps to look through
_MAX_TEIDS = 100_000
_MAX_SENDERS = 64
# After a stall, a longer burst could overflow the eNB's buffer. The rest is made up gradually.
_MAX_BURST, _CATCHING_UP = 64, 1.5
_COMPLAINT_INTERVAL_S = 0.01  # between Error Indications, so that a flood is not returned
# The top bits of an extension header's type say who must understand it (5.2.1).
_NOT_PASSED_ON, _FOR_THE_ENDPOINT, _FOR_ALL = 1, 2, 3
_HINTS = {
    errno.EADDRINUSE: "another program holds it, perhaps a gateway or the eNB itself",
    errno.EADDRNOTAVAIL: "the address is not one of this machine's",
}


class Fault(NamedTuple):
    cause: str
    start: bytes  # of the datagram


class Signal(NamedTuple):
    """A message that is no G-PDU."""

    time: float
    sender: Peer
    packet: Packet
    fault: Fault | None = None  # in its header, which could be read all the same


class Gateway:
    def __init__(self, datagrams: Datagrams, clock: Clock, port: int = packets.PORT) -> None:
        self.port = port  # of the eNBs too. 0 becomes a free port at the first bind
        self.asked = threading.Event()  # set once an Echo Request has come
        self.lock = threading.RLock()  # guards all that follows, and the flows
        self.log = PacketLog()
        self.signals: dict[int, deque[Signal]] = {}  # by type
        # The first fault, by the sender and by whether the packet became a Signal even so.
        self.malformed: dict[tuple[str, bool], Fault] = {}
        self._datagrams, self._clock = datagrams, clock
        self._ports: dict[str, Port] = {}
        self._flows: dict[int, Flow] = {}
        # Every TEID that an eNB was given, and for indirect forwarding where it leads.
        self._teids: OrderedDict[int, TunnelEnd | None] = OrderedDict()
        self._forwarding_teids = itertools.count(0x20000001)
        self._last_complaint = 0.0

    @property
    def addresses(self) -> list[str]:
        return list(self._ports)

    def serve(self, addresses: Sequence[str]) -> list[str]:
        """Listen on each address too. Gives a sentence for each that cannot be bound."""
        problems = []
        for address in (each for each in addresses if each not in self._ports):
            try:
                with self.lock:
                    receive = partial(self._receive, address)
                    self._ports[address] = self._datagrams.bind((address, self.port), receive)
                    self.port = self._ports[address].local[1]
            except OSError as error:
                why = _HINTS.get(error.errno or 0) or error.strerror or str(error)
                problems.append(f"UDP port {self.port} of {address} cannot be bound: {why}.")
        return problems

    def close(self) -> None:
        for flow in list(self._flows.values()):
            self.end(flow)
        for port in self._ports.values():
            port.close()
        self._ports = {}

    def overflows(self) -> int:
        return sum(port.overflows() for port in self._ports.values())

    def accept(self, teid: int, leads_to: TunnelEnd | None = None) -> None:
        """An eNB was given this TEID, so a G-PDU with it gets no Error Indication."""
        with self.lock:
            self._teids[teid] = leads_to or self._teids.get(teid)
            if len(self._teids) > _MAX_TEIDS:
                self._teids.popitem(last=False)

    def forward_to(self, address: str, teid: str) -> str:
        """A TEID of ours whose packets go on to that tunnel. All are in the form of S1AP values."""
        ours = next(self._forwarding_teids)
        self.accept(ours, TunnelEnd(address, int(teid, 16)))
        return f"{ours:08x}"

    def path_to(self, end: TunnelEnd, sources: Sequence[str] = ()) -> Path | None:
        """An address in S1AP may be one of each IP version. None if we can use neither."""
        ours = [each for each in (*sources, *self._ports) if each in self._ports]
        for source, address in itertools.product(ours, end.address.split("+")):
            if (":" in source) == (":" in address) and self._is_another_host(address):
                return Path(source, end._replace(address=address))
        return None

    def _is_another_host(self, address: str) -> bool:
        try:
            parsed = ipaddress.ip_address(address)
        except ValueError:  # a bit string of another length
            return False
        return not (parsed.is_unspecified or parsed.is_multicast or address in self._ports)

    def send(self, path: Path, data: bytes, remark: str = "") -> None:
        """Raises OSError."""
        with self.lock:
            peer = path.end.address, self.port
            self._send(path.source, peer, data, (peer, data[:8]), remark)

    def _send(self, source: str, peer: Peer, data: bytes, kind: object, remark: str = "") -> None:
        port, now = self._ports[source], self._clock.now()
        port.send(data, peer)
        self.log.add(kind, now, (port.local, peer), data, remark)

    def start(self, flow: Flow) -> None:
        with self.lock:
            self._flows[flow.id] = flow
        if flow.is_echo:
            self._datagrams.pace(_Sender(self, flow, self._clock).send_due)

    def send_next(self, flow: Flow) -> None:
        assert flow.path
        source, (address, teid) = flow.path
        self._send(source, (address, self.port), flow.next_datagram(teid), (flow.id, address, teid))

    def end(self, flow: Flow) -> None:
        """From now on its packets count as unrelated."""
        with self.lock:
            flow.stopped = True
            self._flows.pop(flow.id, None)

    def take_log(self) -> PacketLog:
        with self.lock:
            log, self.log, self.signals = self.log, PacketLog(), {}
        return log

    def _receive(self, address: str, data: bytes, sender: Peer) -> None:
        now, ends = self._clock.now(), (sender, (address, self.port))
        with self.lock:
            try:
                packet = packets.parse(data)
            except MalformedError as error:
                fault, meant = Fault(str(error), data[:32]), packets.signalling_in(data)
                if len(self.malformed) < _MAX_SENDERS:
                    self.malformed.setdefault((sender[0], meant is not None), fault)
                if meant:  # a step that waits for it must not say that nothing came
                    self._keep(Signal(now, sender, meant, fault))
                self._drop("malformed", now, ends, data)
                return
            with suppress(OSError):  # an answer may find no way back
                if packet.type == G_PDU:
                    self._take_data(packet, now, ends, data)
                else:
                    self._take_signal(packet, now, ends, data)

    def _drop(self, reason: str, now: float, ends: tuple[Peer, Peer], data: bytes) -> None:
        self.log.dropped[reason] += 1
        self.log.add((reason, ends[0][0]), now, ends, data, f"dropped: {reason}")

    def _take_data(self, packet: Packet, now: float, ends: tuple[Peer, Peer], data: bytes) -> None:
        (sender, _), (address, _) = ends
        onward = self._teids.get(packet.teid)
        if packet.extensions and _needs_unknown_header(packet, relaying=onward is not None):
            self._drop("unknown extension header", now, ends, data)
            if self._may_complain(now):
                self._tell(address, sender, signalling.supported_headers(KNOWN_EXTENSIONS))
            return
        inner = ip.numbered(packet.payload)
        flow = self._flows.get(inner.flow) if inner else None
        if inner and flow and flow.owns(inner):
            self.log.add((flow.id, sender, address, packet.teid), now, ends, data)
            if inner.is_request:
                flow.note_forwarded(packet.pdcp_number, (address, packet.teid), sender, now)
            elif onward is None:  # uplink that is forwarded comes again, from the target
                flow.arrive(inner, (address, packet.teid), sender, now)
        elif packet.teid not in self._teids:
            self._drop("unknown TEID", now, ends, data)
            if packet.teid and self._may_complain(now):
                self._tell(address, sender, signalling.error_indication(packet.teid, address))
        elif onward is None:
            self._drop("of no flow", now, ends, data)
        if onward:
            self._relay(packet, address, onward)

    def _take_signal(
        self, packet: Packet, now: float, ends: tuple[Peer, Peer], data: bytes
    ) -> None:
        sender, (address, _) = ends
        if packet.type not in packets.MESSAGE_TYPES.values():
            self._drop("unknown message type", now, ends, data)
            return
        self.log.add((packet.type, sender[0]), now, ends, data)
        if response := echo_response(data):
            self.asked.set()
            self._send(address, sender, response, ("echo", sender[0]))
            return
        self._keep(Signal(now, sender, packet))
        if packet.type == packets.END_MARKER and (onward := self._teids.get(packet.teid)):
            self._relay(packet, address, onward)

    def _keep(self, signal: Signal) -> None:
        self.signals.setdefault(signal.packet.type, deque(maxlen=MAX_SIGNALS)).append(signal)

    def _relay(self, packet: Packet, address: str, onward: TunnelEnd) -> None:
        if path := self.path_to(onward, [address]):
            kept = [each for each in packet.extensions if each.type >> 6 != _NOT_PASSED_ON]
            data = packet._replace(teid=onward.teid, extensions=kept).encode()
            self._send(path.source, (path.end.address, self.port), data, (packet.type, onward))

    def _may_complain(self, now: float) -> bool:
        if now - self._last_complaint < _COMPLAINT_INTERVAL_S:
            return False
        self._last_complaint = now
        return True

    def _tell(self, address: str, peer: str, message: bytes) -> None:
        if peer not in self._ports:
            self._send(address, (peer, self.port), message, (message[1], "to", peer))


def check_echo(address: str) -> str:
    """Why Echo Requests to this address of ours would go unanswered; empty if one was answered."""
    with closing(Gateway(Udp(), REAL_TIME)) as gateway:
        if problems := gateway.serve([address]):
            return problems[0]
        if Udp().ask((address, gateway.port), echo_request(1), timeout=2) is None:
            return f"An Echo Request to {address} got no answer: check the firewall."
    return ""


def _needs_unknown_header(packet: Packet, relaying: bool) -> bool:
    least = _FOR_ALL if relaying else _FOR_THE_ENDPOINT
    return any(kind >> 6 >= least and kind not in KNOWN_EXTENSIONS for kind, _ in packet.extensions)


class _Sender:
    def __init__(self, gateway: Gateway, flow: Flow, clock: Clock) -> None:
        self._gateway, self._flow, self._clock = gateway, flow, clock
        self._due = self._planned = clock.now()

    def send_due(self) -> float | None:
        flow, now = self._flow, self._clock.now()
        flow.longest_stall = max(flow.longest_stall, now - self._due)
        self._due = max(self._due, now - _MAX_BURST * flow.interval / _CATCHING_UP)
        while self._due <= now:
            with self._gateway.lock:
                if flow.stopped:
                    return None
                try:
                    self._gateway.send_next(flow)
                    flow.sent_at.append(self._clock.now())
                except BlockingIOError:  # the link is slower than the flow, whose rate will show it
                    return now + flow.interval
                except OSError as error:
                    flow.problem = error.strerror or str(error)
                flow.stopped = bool(flow.problem) or flow.sent == flow.packets
            self._planned += flow.interval
            self._due = max(self._planned, self._due + flow.interval / _CATCHING_UP)
        return None if flow.stopped else self._due
