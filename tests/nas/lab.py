"""A network and a UE joined back to back."""

import random

from s1tester.nas.mme import Network
from s1tester.nas.subscriber import Sim
from s1tester.nas.ue import UeNas

SIM = Sim("001010000000001", k=bytes(range(16)), opc=bytes(range(16, 32)))


class Lab:
    """`wire` holds every PDU that was delivered, as (is it uplink, PDU)."""

    def __init__(self, sim=SIM, ue=None, plmn="001-01", seed=1, **options):
        self.plmn = plmn
        self.network = Network(
            plmn, 0x8001, 2, [sim], random=random.Random(seed).randbytes, **options
        )
        self.ue = ue or UeNas(sim)
        self.wire = []

    def dialogue(self):
        return self.network.dialogue(self.plmn, 7, self.ue.s_tmsi and self.ue.s_tmsi[1])

    def up(self, dialogue, pdu):
        self.wire.append((True, pdu))
        for answer in dialogue.receive(pdu):
            self.down(dialogue, answer)

    def down(self, dialogue, pdu):
        self.wire.append((False, pdu))
        for answer in self.ue.receive(pdu):
            self.up(dialogue, answer)

    def connect(self, pdu):
        dialogue = self.dialogue()
        self.up(dialogue, pdu)
        return dialogue

    def begin_attach(self, **options):
        return self.connect(self.ue.attach_request(self.plmn, **options))

    def attach(self, **options):
        dialogue = self.begin_attach(**options)
        assert dialogue.state == "ready", dialogue.problem
        if not dialogue.control_plane_only:  # such a UE has its Attach Accept already
            self.down(dialogue, dialogue.context_setup_pdu())
        assert dialogue.completed and self.ue.registered
        return dialogue

    def resume(self):
        dialogue = self.connect(self.ue.service_request())
        assert dialogue.state == "ready", dialogue.problem
        assert dialogue.kenb == self.ue.kenb
        return dialogue

    @property
    def pageable(self):
        return self.network.identity(self.ue.sim.imsi) is not None
