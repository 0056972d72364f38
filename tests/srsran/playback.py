"""Plays a recorded case back to the tester, in memory and on a simulated clock.

A script lists what the tester did, each entry followed by what the eNBs sent because of it:

    the tester: {"action": NAME}, {"mme": MESSAGE}, {"gtpu": TYPE}, {"ping": [FLOW, NUMBER]}
    the eNBs:   {"enb": MESSAGE, "hex": ..., "after": SECONDS}, {"udp": HEX, "after": SECONDS}

`at` names the eNB of a message unless it is the one under test. `after` counts from the S1AP
message before; for a packet, from the tester's entry.
"""

import itertools
import random
from functools import partial

from s1tester.clock import SimulatedClock
from s1tester.codec import CodecError, standard
from s1tester.codec.roles import ue_ids
from s1tester.gtpu import ip, packets
from s1tester.monitor.tunnels import ends_in
from s1tester.runner.actions import Outcome
from s1tester.runner.nas_transport import open_network
from s1tester.runner.runner import Runner
from s1tester.transport import Endpoint, Received
from s1tester.transport.memory import MemoryNetwork, MemoryTransport

S1AP = standard("s1ap")


def run_repeatably(runner, case):
    """With the same challenges and flow ids each time, so that the UE's answers are right."""
    runner.supervision.ensure_s1()
    session = runner.session
    session.enbs.network = open_network(session.base_setting, random.Random(1).randbytes)
    session.user_plane._serials = itertools.count()
    session.user_plane.echoed.clear()
    runner.controls_met.clear()
    return runner.run(case)


def message_entry(data, enb=None):
    """For one of the tester's."""
    entry = {"at": enb} if enb else {}
    try:
        pdu = S1AP.decode(data)
    except CodecError:
        return {"mme": "Undecodable", "id": None} | entry
    teids = [end.teid for _, _, end in ends_in(pdu)]
    return {"mme": pdu.name, "id": ue_ids(pdu).mme} | entry | ({"teids": teids} if teids else {})


def ping_in(data):
    """The flow and the number of the echo request or reply in a G-PDU."""
    try:
        packet = packets.parse(data)
    except packets.MalformedError:
        return None
    inner = ip.numbered(packet.payload) if packet.type == packets.G_PDU else None
    return [inner.flow, inner.number] if inner and packet.payload[9] == ip.ICMP else None


def packet_entry(data, address):
    """For one of the tester's."""
    if ping := ping_in(data):
        return {"ping": ping, "tunnel": [address, int.from_bytes(data[4:8])]}
    return {"gtpu": data[1], "address": address}


class Playback:
    def __init__(self, script, network):
        self.script = [dict(entry) for entry in script]
        self.associations = {}
        self._clock, self._busy_until = network.clock, 0.0
        self._ids, self._teids = {}, {}  # the recorded MME UE S1AP ID or TEID: today's
        # A ping near the path switch may take the other path today, but never a third one.
        self._tunnels = {(e["ping"][0], *e["tunnel"]) for e in script if "ping" in e}
        datagrams = MemoryTransport(network).datagrams
        addresses = {each["from"] for each in script if "udp" in each}
        self._ports = {
            address: datagrams.bind((address, packets.PORT), partial(self._receive, address))
            for address in addresses
        }

    def sink(self, enb, event):
        if isinstance(event, Received):
            today = message_entry(event.data, enb)
            if recorded := self._trigger(today, "mme", "at"):
                self._ids[recorded["id"]] = today["id"]
                self._teids |= zip(recorded.get("teids", []), today.get("teids", []), strict=False)

    def perform(self, name, values, cancelled):
        self._trigger({"action": name}, "action")
        return Outcome(True, "")

    def _receive(self, address, data, sender):
        today = packet_entry(data, address)
        if "gtpu" in today:
            self._trigger(today, "gtpu", "address")
        elif (today["ping"][0], *today["tunnel"]) in self._tunnels:
            self._trigger(today, "ping")

    def _trigger(self, today, *keys):
        """Sets off what followed the first unused entry that is like today's in these keys."""
        for position, entry in enumerate(self.script):
            if all(entry.get(key) == today.get(key) for key in keys):
                self.script[position] = {}
                following = self.script[position + 1 :]
                for each in itertools.takewhile(lambda each: "after" in each, following):
                    self._schedule(each)
                return entry
        return None

    def _schedule(self, answer):
        if "udp" in answer:
            self._clock.at(self._clock.now() + answer["after"], partial(self._play_packet, answer))
        else:
            self._busy_until = max(self._busy_until, self._clock.now()) + answer["after"]
            self._clock.at(self._busy_until, partial(self._play_message, answer))

    def _play_message(self, answer):
        pdu = S1AP.decode(bytes.fromhex(answer["hex"]))
        for item in pdu.fields:
            if item.name == "MME-UE-S1AP-ID":
                item.value = self._ids.get(item.value) or item.value
        self.associations[answer.get("at")].send(S1AP.encode(pdu), answer["stream"], 18)

    def _play_packet(self, answer):
        data = bytes.fromhex(answer["udp"])
        teid = int.from_bytes(data[4:8])
        data = data[:4] + self._teids.get(teid, teid).to_bytes(4) + data[8:]
        self._ports[answer["from"]].send(data, (answer["to"], packets.PORT))


def replay(profile, case, setups, script):
    """With the recorded delays and the profile's own timers. `setups` are by the eNB's `at`."""
    network = MemoryNetwork(SimulatedClock())
    playback = Playback(script, network)
    runner = Runner(profile, MemoryTransport(network), playback.perform, clock=network.clock)
    runner.prepare([case])
    runner.supervision.listen(Endpoint("127.0.0.1", 0))
    for enb, setup in setups.items():
        sink = partial(playback.sink, enb)
        playback.associations[enb] = MemoryTransport(network).connect(
            runner.supervision.endpoint, sink
        )
        playback.associations[enb].send(bytes.fromhex(setup), 0, 18)
    try:
        return run_repeatably(runner, case)
    finally:
        runner.close()
