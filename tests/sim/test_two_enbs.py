"""The two simulated eNBs and their UE, with a scripted MME that relays the handover."""

import pytest

from s1tester.jobs.rig import simulator_rig
from s1tester.nas.keys import KeyChain, derive_kenb_star
from s1tester.sim import ActionRefused
from s1tester.sim.ue_keys import RadioKeys
from tests.audit import own
from tests.sim.mme import CONTAINER, ENB_ID, MME_ID, running

COMMAND = "Target-ToSource-TransparentContainer"


class Lab:
    def __init__(self, mme):
        self.mme = mme
        mme.accept_setup()
        self.ue = mme.attach()
        self.associations = {"dut": mme.association}
        mme.do("start-enb", enb="peer")
        self.peer_setup = mme.accept_setup()
        self.associations["peer"] = mme.association
        self.ids, self.where = self.ue.ids, "dut"

    def at(self, enb):
        self.mme.association = self.associations[enb]
        return self.mme

    def command(self, to, next_hop=None, **values):
        """Up to the UE's leaving. Gives its ids at the target."""
        source = self.at(self.where)
        source.do("move-ue", enb=self.where, to=to, **values)
        required = source.expect("HandoverRequired")
        count, key = self.ue.nas.next_hop()
        security = {"nextHopChainingCount": count, "nextHopParameter": next_hop or key.hex()}
        answer = self.at(to).admit({CONTAINER: required[CONTAINER], "SecurityContext": security})
        command = self.ids | {"HandoverType": "intralte", COMMAND: answer[COMMAND]}
        self.at(self.where).ask("HandoverCommand", command, "ENBStatusTransfer")
        return {name: answer[name] for name in (MME_ID, ENB_ID)}

    def hand_over(self, to):
        ids = self.command(to)
        notify = self.mme.expect("HandoverNotify")
        self.ue.nas.receive(bytes.fromhex(self.mme.expect("UplinkNASTransport")["NAS-PDU"]))
        self.at(self.where).release(self.ids)
        self.ids, self.where = ids, to
        return notify


def test_a_ue_goes_there_and_back_until_its_chaining_count_has_wrapped():
    with running() as mme:
        lab = Lab(mme)
        assert lab.peer_setup["Global-ENB-ID"]["eNB-ID"] == {"macroENB-ID": 0x19C}
        for to, cell, tac in [("peer", 0x19C01, 8), ("dut", 0x19B01, 7)] * 5:
            notify = lab.hand_over(to)
            assert (notify["EUTRAN-CGI"]["cell-ID"], notify["TAI"]["tAC"]) == (cell, tac)
            assert lab.ue.nas.last_message == "EMMTrackingAreaUpdateRequest"


@pytest.mark.parametrize(
    ("switches", "options"),
    [
        ((), {"next_hop": "ab" * 32}),
        ((), {"arrives": "no"}),
        (("peer:hra-command-wrong-ncc",), {}),
    ],
)
def test_a_ue_that_cannot_get_in_is_not_notified(switches, options):
    with running(*switches) as mme:
        Lab(mme).command("peer", **options)
        assert "relocoverall" in mme.expect("UEContextReleaseRequest")["Cause"]


def test_a_fault_is_the_device_s_alone():
    with running("hra-command-wrong-ncc") as mme:
        lab = Lab(mme)
        lab.hand_over("peer")
        with pytest.raises(ActionRefused, match="no eNB 'third'"):
            mme.do("lose-ue", enb="third")


@pytest.mark.parametrize("earfcn", [3100, 66886])
def test_the_ue_s_own_derivation_agrees_with_the_tester_s(earfcn):
    chain = KeyChain(bytes(range(32)), 5)
    keys = RadioKeys.initial(bytes(range(32)), chain.kenb)
    assert keys.after_handover(0, 7, earfcn).kenb == derive_kenb_star(chain.kenb, 7, earfcn)
    for skipped in (1, 0, 6, 2):
        count, next_hop = [chain.advance() for _ in range(skipped + 1)][-1]
        keys = keys.after_handover(count, 101, earfcn)
        assert keys.kenb == derive_kenb_star(next_hop, 101, earfcn)


@pytest.mark.parametrize(
    ("switches", "lost", "gap"),
    [
        ((), False, 0.03),
        (("up-end-marker-kept",), False, 0.05),
        (("s1h-forwards-nothing",), True, 0.08),
    ],
)
def test_what_a_handover_costs_running_traffic(switches, lost, gap):
    with simulator_rig(own.LAB, switches) as rig:
        rig.runner.prepare([own.cases()["S1H-083"]])
        flow = rig.runner.run(own.cases()["S1H-083"])["user_plane"]["flows"][-1]
    assert (flow["lost"] > 0, flow["duplicates"], flow["reordered"]) == (lost, 0, 0)
    assert flow["gap"] == pytest.approx(gap, abs=0.011)
