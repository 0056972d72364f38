"""Two scripted eNBs: what the tester relays between them, and whom it blames."""

import pytest

from s1tester.codec import rrc
from s1tester.codec.roles import ue_ids
from s1tester.errors import InputError
from tests.runner.scripted import ONE_CELL, S1AP, handovers, setup_ies

PROFILE = f"""{ONE_CELL}
other-enbs: {{north: {{cells: [{{id: 0x19C01}}]}}}}
actions: {{move-ue: {{command: ["true"]}}}}
"""
HEAD = """ue: admitted
preamble: [{expect: HandoverNotify}]"""
TO_TARGET, TO_SOURCE = (
    "Source-ToTarget-TransparentContainer",
    "Target-ToSource-TransparentContainer",
)
STATUS = "eNB-StatusTransfer-TransparentContainer"
TAI = {"pLMNidentity": "001-01", "tAC": 7}


def count(number):
    return {"pDCP-SN": number, "hFN": 1}


class Mobile:
    """Has a scripted eNB admit a UE, report its arrival, and hand it over when the lab says so."""

    def __init__(self, enb, cell):
        self.enb, self.cell, self.other, self.ids = enb, cell, None, None
        self.admission = {}
        enb.on |= {"HandoverRequest": self.admit, "HandoverCommand": self.leave}

    def admit(self, request):
        answer = self.enb.acknowledgement(request, **self.admission)
        self.ids = dict(zip(("MME-UE-S1AP-ID", "eNB-UE-S1AP-ID"), ue_ids(answer), strict=True))
        self.container = request.ies[TO_TARGET]
        self.enb.send(answer)
        if self.other.ids is None:  # it comes from the cell that the tester plays
            self.notify()

    def notify(self):
        cell = {"pLMNidentity": "001-01", "cell-ID": self.cell}
        self.enb.tell("HandoverNotify", self.ids | {"EUTRAN-CGI": cell, "TAI": TAI})

    def require(self):
        enb = {"pLMNidentity": "001-01", "eNB-ID": {"macroENB-ID": self.other.cell >> 8}}
        cell = {"pLMNidentity": "001-01", "cell-ID": self.other.cell}
        ies = {
            "HandoverType": "intralte",
            "Cause": "radioNetwork/reduce-load-in-serving-cell",
            "TargetID": {"targeteNB-ID": {"global-ENB-ID": enb, "selected-TAI": TAI}},
            TO_TARGET: self.container | {"targetCell-ID": cell},
        }
        self.enb.tell("HandoverRequired", self.ids | ies)

    def leave(self, _):
        item = {"e-RAB-ID": 5, "uL-COUNTvalue": count(3), "dL-COUNTvalue": count(4)}
        status = {"bearers-SubjectToStatusTransferList": [item]}
        self.enb.tell("ENBStatusTransfer", self.ids | {STATUS: status})
        self.enb.later(0.02, self.other.notify)


@pytest.fixture
def lab(new_bench, monkeypatch):
    bench = new_bench(PROFILE)
    bench.peer = bench.another_enb()
    bench.peer.connect(S1AP.build("S1SetupRequest", setup_ies({"macroENB-ID": 0x19C})))
    dut, peer = bench.here, bench.there = Mobile(bench.enb, 0x19B01), Mobile(bench.peer, 0x19C01)
    dut.other, peer.other = peer, dut
    perform = type(bench.actions).__call__

    def move(self, name, values, cancelled):
        {"dut": dut, "north": peer}[values["enb"]].require()
        return perform(self, name, values, cancelled)

    monkeypatch.setattr(type(bench.actions), "__call__", move)
    return bench


def test_each_message_is_passed_on(lab):
    bearers = "[{e-RAB-ID: 5}, {e-RAB-ID: 7, e-RABlevelQosParameters: {qCI: 6}}]"
    head = f"""preamble:
  - {{send: HandoverRequest, ies: {{E-RABToBeSetupListHOReq: {bearers}}}}}
  - expect: HandoverRequestAcknowledge
  - expect: HandoverNotify"""
    tunnel = {"transportLayerAddress": "127.0.0.2", "gTP-TEID": "00000002"}
    lab.there.admission = {
        "E-RABAdmittedList": [{"e-RAB-ID": 5, **tunnel}],
        "E-RABFailedToSetupListHOReqAck": [{"e-RAB-ID": 7, "cause": "misc/hardware-failure"}],
        TO_SOURCE: {"rRC-Container": rrc.handover_command(pci=77, released_drbs=[2, 3])},
    }
    result = lab.steps("  - handover: peer", head)
    assert result["verdict"] == "pass", result["reason"]
    sent = {
        (each["name"], each.get("enb")): each["ies"] for each in result["events"] if "ies" in each
    }
    first, relayed = sent["HandoverRequest", None], sent["HandoverRequest", "north"]
    for name in ("E-RABToBeSetupListHOReq", "UESecurityCapabilities", "uEaggregateMaximumBitrate"):
        assert relayed[name] == first[name]
    for name in ("Cause", TO_TARGET):
        assert relayed[name] == sent["HandoverRequired", None][name]
    command = sent["HandoverCommand", None]
    assert command[TO_SOURCE] == sent["HandoverRequestAcknowledge", "north"][TO_SOURCE]
    assert command["E-RABtoReleaseListHOCmd"] == [{"e-RAB-ID": 7, "cause": "misc/hardware-failure"}]
    assert sent["MMEStatusTransfer", "north"][STATUS] == sent["ENBStatusTransfer", None][STATUS]
    assert sent["UEContextReleaseCommand", None]["Cause"] == "radioNetwork/successful-handover"
    assert not lab.enb.contexts
    assert not lab.peer.contexts


def test_the_chaining_count_goes_up_with_each_hop(lab):
    result = lab.steps("  - handover: peer\n  - handover: dut\n  - handover: peer", HEAD)
    assert result["verdict"] == "pass", result["reason"]
    contexts = (e["ies"].get("SecurityContext") for e in result["events"] if "ies" in e)
    assert [each["nextHopChainingCount"] for each in contexts if each] == [2, 3, 4, 5]


@pytest.mark.parametrize(
    ("change", "transfers"),
    [("drop", 0), ("{repeat: 2}", 2), ("{delay: 100ms}", 1), ("{damage: {truncate: 1}}", 0)],
)
def test_a_case_changes_a_message_in_a_line(lab, change, transfers):
    result = lab.steps(f"  - {{handover: peer, MMEStatusTransfer: {change}}}", HEAD)
    assert result["verdict"] == "pass", result["reason"]
    assert lab.peer.names().count("MMEStatusTransfer") == transfers


def test_a_wrong_message_of_the_other_enb_leaves_the_case_unjudged(lab):
    lab.there.admission = {
        "E-RABAdmittedList": [
            {"e-RAB-ID": 9, "transportLayerAddress": "127.0.0.2", "gTP-TEID": "00000002"}
        ]
    }
    result = lab.steps("  - handover: peer", HEAD)
    assert (result["verdict"], result["findings"]) == ("inconclusive", [])
    assert "'north' is at fault" in result["reason"]
    assert {each.get("enb") for each in lab.runner.session.run_record.findings} == {"north"}


def test_a_step_that_the_enb_under_test_does_not_meet_fails(lab):
    result = lab.steps(
        "  - handover: peer\n  - {handover: dut, HandoverNotify: {ies: {TAI: {tAC: 8}}}}", HEAD
    )
    assert result["verdict"] == "fail"
    assert "enb" not in result["findings"][0]


def test_a_step_that_the_other_enb_does_not_meet_is_inconclusive(lab):
    result = lab.steps("  - {handover: peer, HandoverNotify: {ies: {TAI: {tAC: 8}}}}", HEAD)
    assert (result["verdict"], result["findings"]) == ("inconclusive", [])
    assert "at the eNB 'north'" in result["reason"]


def test_the_loss_of_the_other_enb_is_not_held_against_the_one_under_test(lab):
    lab.peer.on["MMEStatusTransfer"] = lambda _: lab.peer.association.abort()
    result = lab.steps("  - handover: peer", HEAD)
    assert (result["verdict"], result["findings"]) == ("inconclusive", [])
    assert lab.verdicts(handovers(1)) == ["pass"]


def test_a_cancel_releases_the_target(lab):
    cancel = {"Cause": "radioNetwork/tS1relocprep-expiry"}
    lab.enb.on["HandoverCommand"] = lambda _: lab.enb.tell("HandoverCancel", lab.here.ids | cancel)
    steps = """  - {handover: peer, until: HandoverCommand}
  - {expect: UEContextReleaseComplete, enb: peer}
  - send: UEContextReleaseCommand
  - expect: UEContextReleaseComplete"""
    assert lab.steps(steps, HEAD)["verdict"] == "pass"
    assert lab.peer.first("UEContextReleaseCommand").get("Cause").endswith("handover-cancelled")


def test_a_case_for_two_enbs_is_skipped_in_a_lab_with_one(bench):
    result = bench.steps("  - handover: peer", HEAD)
    assert (result["verdict"], result["reason"]) == (
        "skipped",
        "The profile lacks an eNB under other-enbs.",
    )


@pytest.mark.parametrize(
    ("step", "problem"),
    [
        ("handover: dut", "the UE is at dut already"),
        ("{handover: peer, from: HandoverCommand}", "no handover has begun"),
        ("{handover: peer, until: HandoverComand}", "did you mean HandoverCommand"),
        ("{handover: peer, until: HandoverCommand, HandoverNotify: {}}", "does not get to"),
        ("{handover: peer, HandoverNotify: drop}", "expected keys with values"),
        ("{handover: peer, HandoverRequest: {repeat: many}}", "a number from 1 to 100"),
        ("{handover: peer, HandoverRequest: {ies: {Caus: x}}}", "Cause"),
        ("{expect: HandoverNotify, enb: peer}", "nothing of the eNB under test"),
        ("{expect: X2 HandoverCancel, enb: peer}", "X2 only with the eNB under test"),
    ],
)
def test_a_wrong_step_is_named_with_its_line(bench, step, problem):
    with pytest.raises(InputError, match=rf"cases.yaml:6: .*{problem}"):
        bench.steps(f"  - {step}", "ue: attached")


@pytest.mark.parametrize(
    ("others", "problem"),
    [
        ("{dut: {cells: [{id: 1}]}}", "dut is the name of the eNB under test"),
        ("{north: {}}", "list its cells"),
        ("{north: {cells: [{id: 0x19B01}]}}", "both have cell 0x19B01"),
    ],
)
def test_the_enbs_of_a_profile_must_be_told_apart(new_bench, others, problem):
    with pytest.raises(InputError, match=problem):
        new_bench(f"other-enbs: {others}")


def test_a_handover_that_the_source_has_cancelled_is_not_commanded(lab):
    cancel = {"Cause": "radioNetwork/tS1relocprep-expiry"}
    acknowledge = lab.peer.on["HandoverRequest"]

    def cancel_first(request):
        lab.enb.tell("HandoverCancel", lab.here.ids | cancel)
        acknowledge(request)

    lab.peer.on["HandoverRequest"] = cancel_first
    result = lab.steps("  - {handover: peer, HandoverCommand: {delay: 50ms}}", HEAD)
    assert result["verdict"] == "inconclusive"
    names = [event.get("name") for event in result["events"]]
    assert "HandoverCancelAcknowledge" in names and "HandoverCommand" not in names
