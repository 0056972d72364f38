"""The simulator's own X2 Handover Request passes on what it was given."""

from s1tester.nas.keys import derive_kenb_star
from tests.sim.mme import CAUSE, ENB_ID, KEY, MME_ID, OLD
from tests.sim.test_x2 import open_x2, request

NEXT_HOP = "5a" * 32
CONSENT = {"ManagementBasedMDTallowed": "allowed", "ManagementBasedMDTPLMNList": ["001-01"]}
S1_CONSENT = {"ManagementBasedMDTAllowed": "allowed", "ManagementBasedMDTPLMNList": ["001-01"]}
TRACE = {
    "eUTRANTraceID": "00f1100000010001",
    "interfacesToTrace": 0x80,
    "traceDepth": "minimum",
    "traceCollectionEntityIPAddress": "127.0.0.1",
}


def onward(mme):
    mme.do("trigger-handover", target="x2")
    sent = mme.x2.expect("HandoverRequest")
    mme.x2.send("HandoverPreparationFailure", {OLD: sent[OLD]} | CAUSE)
    return sent


def test_what_came_over_x2_goes_on(mme):
    x2, ies = open_x2(mme), request(1) | {"TraceActivation": TRACE}
    given = ies["UE-ContextInformation"]
    given["iE-Extensions"] = CONSENT
    extended = {"extended-uEaggregateMaximumBitRateDownlink": 20_000_000_000}
    given["uEaggregateMaximumBitRate"]["iE-Extensions"] = extended
    x2.ask("HandoverRequest", ies, "HandoverRequestAcknowledge")
    mme.do("complete-handover")
    ids = {MME_ID: 78, ENB_ID: mme.expect("PathSwitchRequest")[ENB_ID]}
    chain = {"nextHopChainingCount": 2, "nextHopParameter": NEXT_HOP}
    mme.send("PathSwitchRequestAcknowledge", ids | {"SecurityContext": chain})
    x2.expect("UEContextRelease")
    sent = onward(mme)
    passed = sent["UE-ContextInformation"]
    assert sent["TraceActivation"]["eUTRANTraceID"] == TRACE["eUTRANTraceID"]
    assert passed["iE-Extensions"] == CONSENT
    assert passed["uEaggregateMaximumBitRate"] == given["uEaggregateMaximumBitRate"]
    assert passed["aS-SecurityInformation"] == {
        "key-eNodeB-star": derive_kenb_star(bytes.fromhex(NEXT_HOP), 0, 0).hex(),
        "nextHopChainingCount": 2,
    }


def test_a_ue_that_attached_is_passed_on_with_its_kenb_and_consent(mme):
    open_x2(mme)
    ue = mme.attach(more=S1_CONSENT)
    passed = onward(mme)["UE-ContextInformation"]
    assert passed["iE-Extensions"] == CONSENT
    assert passed["aS-SecurityInformation"] == {
        "key-eNodeB-star": derive_kenb_star(ue.nas.kenb, 0, 0).hex(),
        "nextHopChainingCount": 0,
    }


def test_the_next_hop_of_an_s1_handover_is_used_up_by_this_cell(mme):
    open_x2(mme)
    mme.admit(S1_CONSENT)
    mme.do("complete-handover")
    mme.expect("HandoverNotify")
    passed = onward(mme)["UE-ContextInformation"]
    in_use = derive_kenb_star(bytes.fromhex(KEY), 1, 3100)
    assert passed["iE-Extensions"] == CONSENT
    assert passed["aS-SecurityInformation"] == {
        "key-eNodeB-star": derive_kenb_star(in_use, 0, 0).hex(),
        "nextHopChainingCount": 3,
    }
