"""An eNB that does just what a test tells it to. It shares nothing with the simulator."""

import contextlib
import itertools
import re

from s1tester.cases.load import load_cases
from s1tester.clock import SimulatedClock
from s1tester.codec import CodecError, rrc, standard
from s1tester.codec.roles import ue_ids
from s1tester.files.model import parse_model
from s1tester.profile.load import lab_of
from s1tester.profile.model import Profile
from s1tester.runner.actions import LabActions
from s1tester.runner.runner import Runner
from s1tester.transport import Endpoint, Received, TransportError
from s1tester.transport.memory import MemoryNetwork, MemoryTransport

S1AP = standard("s1ap")
TIMERS = """
timers: {ready: 0s, settle: 0s, response: 600ms, late: 600ms, silence: 150ms, ue: 600ms,
         ue-silence: 150ms, reconnect: 1s, connect: 5s}
"""
ONE_CELL = "\nenb: {cells: [{id: 0x19B01, band: 7}]}\n"
HANDOVER = """
id: {id}
title: An ordinary handover
clause: 8.4.2.2
steps:
  - send: HandoverRequest
  - expect: HandoverRequestAcknowledge
"""


def handovers(count):
    return "---".join(HANDOVER.format(id=f"H{number}") for number in range(1, count + 1))


def setup_ies(enb_id=None, plmn="001-01"):
    return {
        "Global-ENB-ID": {"pLMNidentity": plmn, "eNB-ID": enb_id or {"macroENB-ID": 0x19B}},
        "eNBname": "scripted",
        "SupportedTAs": [{"tAC": 7, "broadcastPLMNs": [plmn]}],
        "DefaultPagingDRX": "v128",
    }


class ScriptedEnb:
    """`on[name]` handles a message. By default it admits handovers and releases UEs."""

    def __init__(self, transport, mme, clock):
        self.transport, self.mme, self.clock = transport, mme, clock
        self.on = {"HandoverRequest": self.acknowledge, "UEContextReleaseCommand": self.complete}
        self.on["MMEConfigurationUpdate"] = self.accept_update
        self.received = []
        self.contexts = set()
        self.ppid = 18
        self.association = None
        self._ids = itertools.count(1)

    def connect(self, setup=None, streams=None, **more):
        self.association = self.transport.connect(self.mme, self._sink, streams=streams, **more)
        self.send(setup or S1AP.build("S1SetupRequest", setup_ies()), 0)

    def _sink(self, event):
        if not isinstance(event, Received):
            return
        try:
            pdu = S1AP.decode(event.data)
        except CodecError:
            return
        self.received.append((pdu, event))
        if handler := self.on.get(pdu.name):
            handler(pdu)

    def names(self):
        return [pdu.name for pdu, _ in self.received]

    def first(self, name):
        return next(pdu for pdu, _ in self.received if pdu.name == name)

    def send(self, message, stream=1):
        data = message if isinstance(message, bytes) else S1AP.encode(message, unchecked=True)
        with contextlib.suppress(TransportError):
            self.association.send(data, stream, self.ppid)

    def tell(self, name, ies=None, stream=1):
        self.send(S1AP.build(name, ies or {}), stream)

    def later(self, seconds, work):
        self.clock.at(self.clock.now() + seconds, work)

    def acknowledgement(self, request, **changes):
        tunnel = {"transportLayerAddress": "127.0.0.1", "gTP-TEID": "00000001"}
        bearers = request.ies["E-RABToBeSetupListHOReq"]
        ies = {
            "MME-UE-S1AP-ID": request.ies["MME-UE-S1AP-ID"],
            "eNB-UE-S1AP-ID": next(self._ids),
            "E-RABAdmittedList": [{"e-RAB-ID": each["e-RAB-ID"], **tunnel} for each in bearers],
            "Target-ToSource-TransparentContainer": {"rRC-Container": rrc.handover_command(pci=1)},
        }
        self.contexts.add(ies["MME-UE-S1AP-ID"])
        return S1AP.build("HandoverRequestAcknowledge", ies | changes)

    def acknowledge(self, request):
        self.send(self.acknowledgement(request))

    def refuse(self, request, cause="radioNetwork/unspecified"):
        self.tell("HandoverFailure", {"MME-UE-S1AP-ID": ue_ids(request).mme, "Cause": cause})

    def complete(self, command):
        mme, enb = ue_ids(command)
        self.contexts.discard(mme)
        self.tell("UEContextReleaseComplete", {"MME-UE-S1AP-ID": mme, "eNB-UE-S1AP-ID": enb or 0})

    def accept_update(self, _):
        self.tell("MMEConfigurationUpdateAcknowledge", stream=0)

    def in_turn(self, name, *handlers):
        """Each handler for one message, and the last for all that follow."""
        queue = list(handlers)
        self.on[name] = lambda pdu: (queue.pop(0) if len(queue) > 1 else queue[0])(pdu)


class Bench:
    def __init__(self, stack, folder, profile="", streams=(16, 16)):
        self.folder, self._streams = folder, streams
        if not re.search(r"^enb:", profile, re.M):  # so that no handover is spent on discovery
            profile += ONE_CELL
        self.lab = lab_of(
            parse_model(profile if "timers:" in profile else profile + TIMERS, "profile", Profile)
        )
        self._network = MemoryNetwork(clock := SimulatedClock())
        ours, self.datagrams = MemoryTransport(self._network), self._network.datagrams
        self.actions = stack.enter_context(
            contextlib.closing(LabActions(self.lab, lambda *_: None))
        )
        self.notices = []
        self.runner = Runner(self.lab, ours, self.actions, self.notices.append, 0, clock)
        stack.callback(self.runner.close)
        self.runner.supervision.listen(Endpoint("127.0.0.1", 0))
        self.udp_port = ours.udp_port
        self.enb = self.another_enb()

    def another_enb(self):
        transport = MemoryTransport(self._network, self._streams)
        return ScriptedEnb(transport, self.runner.supervision.endpoint, self._network.clock)

    def run(self, text, strict=False):
        if self.enb.association is None:
            self.enb.connect()
        file = self.folder / "cases.yaml"
        file.write_text(text)
        return [
            self.runner.run(case, strict) for case in load_cases([file], self.lab.protocols).cases
        ]

    def steps(self, steps, head=""):
        return self.run(f"id: T\ntitle: Test\nclause: 8\n{head}\nsteps:\n{steps}")[0]

    def verdicts(self, text):
        return [result["verdict"] for result in self.run(text)]

    @property
    def observations(self):
        return [each["summary"] for each in self.runner.session.run_record.findings]
