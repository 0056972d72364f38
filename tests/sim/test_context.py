"""Context management, E-RAB management, NAS transport, paging and overload."""

import pytest

from s1tester.sim import ActionRefused
from tests.sim.mme import (
    CAUSE,
    CLOSED,
    ENB_ID,
    GUMMEI,
    HYBRID,
    KEY,
    MME_ID,
    NULL,
    NULL_ALGORITHMS,
    TAI,
    bearer,
    ids_in,
    qos,
)

SETUP, FAILURE = "InitialContextSetupRequest", "InitialContextSetupFailure"
NAS = {"nAS-PDU": "00"}
REJECT_DATA = {"OverloadResponse": {"overloadAction": "reject-non-emergency-mo-dt"}}


@pytest.mark.parametrize("sim", range(3))
def test_each_sim_attaches_and_then_asks_for_service(mme, sim):
    ue = mme.attach([bearer(5), bearer(6, 1), bearer(7), bearer(7), bearer(8, 200)], sim=sim)
    assert ids_in(ue.response["E-RABSetupListCtxtSURes"]) == [5]
    assert ids_in(ue.response["E-RABFailedToSetupListCtxtSURes"]) == [6, 7, 8]
    mme.release(ue.ids)
    mme.do("disconnect-ue", sim=sim)
    again = mme.connect(sim=sim)
    assert again.initial["NAS-PDU"].startswith("c7") and "S-TMSI" in again.initial


def test_context_setup_needs_the_ues_key_unless_eia0_is_used(mme):
    request = mme.context_request(mme.connect(), more={"SecurityKey": KEY})
    assert mme.ask(SETUP, request, FAILURE)["Cause"].endswith("radio-interface-procedure")
    null = {"UESecurityCapabilities": NULL_ALGORITHMS}
    assert mme.ask(SETUP, request | null, FAILURE)["Cause"].endswith("algorithms-not-supported")
    mme.attach(more=null | {"SecurityKey": KEY}, cell=NULL)


def test_csg_cells(mme):
    ue = mme.connect(cell=HYBRID)
    assert (ue.initial["CSG-Id"], ue.initial["CellAccessMode"]) == (0x102, "hybrid")
    mme.ask(SETUP, mme.context_request(ue), FAILURE)
    ue = mme.attach(cell=CLOSED)
    expired = ue.ids | {"CSGMembershipStatus": "not-member"}
    mme.ask("UEContextModificationRequest", expired, "UEContextModificationResponse")
    assert mme.expect("UEContextReleaseRequest")["Cause"] == "nas/csg-subscription-expiry"


def test_modification_fallback_and_capability_match(mme):
    ue = mme.attach()
    fallback = ue.ids | {"CSFallbackIndicator": "cs-fallback-required"}
    mme.ask(
        "UEContextModificationRequest",
        fallback | {"SecurityKey": KEY},
        "UEContextModificationFailure",
    )
    mme.ask("UERadioCapabilityMatchRequest", ue.ids, "UERadioCapabilityMatchResponse")
    mme.do("change-membership")
    assert mme.expect("UEContextModificationIndication")["CSGMembershipInfo"]["cSG-Id"] == 0x202
    mme.send("UEContextModificationConfirm", ue.ids)
    mme.send("ConnectionEstablishmentIndication", ue.ids)
    mme.ask("UEContextModificationRequest", fallback, "UEContextModificationResponse")
    assert mme.expect("UEContextReleaseRequest")["Cause"].endswith("cs-fallback-triggered")


def test_suspend_and_resume(mme):
    ue = mme.attach()
    for answer, ies in (("UEContextResumeResponse", {}), ("UEContextResumeFailure", CAUSE)):
        mme.do("suspend-ue")
        mme.expect("UEContextSuspendRequest")
        mme.send("UEContextSuspendResponse", ue.ids)
        mme.do("resume-ue")
        assert mme.expect("UEContextResumeRequest")[ENB_ID] == ue.ids[ENB_ID]
        mme.send(answer, ue.ids | ies)
    mme.ask("DownlinkNASTransport", ue.ids | {"NAS-PDU": "00"}, "ErrorIndication")


def test_a_lost_ue_gets_no_nas(mme):
    ue = mme.attach()
    asked = {"DLNASPDUDeliveryAckRequest": "requested", "UECapabilityInfoRequest": "requested"}
    mme.ask("DownlinkNASTransport", ue.ids | {"NAS-PDU": "00"} | asked, "NASDeliveryIndication")
    mme.expect("UECapabilityInfoIndication")
    mme.do("lose-ue")
    assert mme.expect("UEContextReleaseRequest")["Cause"].endswith("ue-lost")
    back = mme.ask("DownlinkNASTransport", ue.ids | {"NAS-PDU": "0102"}, "NASNonDeliveryIndication")
    assert back["NAS-PDU"] == "0102"
    command = {"UE-S1AP-IDs": {"mME-UE-S1AP-ID": ue.ids[MME_ID]}} | CAUSE
    complete = mme.ask("UEContextReleaseCommand", command, "UEContextReleaseComplete")
    assert complete[ENB_ID] == ue.ids[ENB_ID]


def test_bearers_are_set_up_modified_moved_and_released(mme):
    ue = mme.attach()
    wanted = [item | NAS for item in (bearer(5), bearer(6), bearer(7), bearer(8, 1, gbr=True))]
    setup = {"E-RABToBeSetupListBearerSUReq": wanted}
    answer = mme.ask("E-RABSetupRequest", ue.ids | setup, "E-RABSetupResponse")
    assert ids_in(answer["E-RABSetupListBearerSURes"]) == [6, 7, 8]
    changes = [
        {"e-RAB-ID": number, "e-RABLevelQoSParameters": qos(qci)} | NAS
        for number, qci in ((6, 8), (7, 1), (8, 2), (9, 9))
    ]
    modify = {"E-RABToBeModifiedListBearerModReq": changes}
    answer = mme.ask("E-RABModifyRequest", ue.ids | modify, "E-RABModifyResponse")
    assert ids_in(answer["E-RABFailedToModifyList"]) == [7, 9]
    doomed = [{"e-RAB-ID": number, "cause": "nas/normal-release"} for number in (6, 6, 9)]
    release = {"E-RABToBeReleasedList": doomed, "NAS-PDU": "00"}
    answer = mme.ask("E-RABReleaseCommand", ue.ids | release, "E-RABReleaseResponse")
    assert ids_in(answer["E-RABReleaseListBearerRelComp"]) == [6]
    assert ids_in(answer["E-RABFailedToReleaseList"]) == [9]
    mme.do("move-bearer", bearer="7")
    moved = mme.expect("E-RABModificationIndication")
    assert ids_in(moved["E-RABNotToBeModifiedListBearerModInd"]) == [5, 8]
    refused = [{"e-RAB-ID": 7, "cause": "misc/unspecified"}]
    mme.send("E-RABModificationConfirm", ue.ids | {"E-RABToBeReleasedListBearerModConf": refused})
    mme.is_quiet()
    mme.do("release-bearer", bearer="8")
    assert ids_in(mme.expect("E-RABReleaseIndication")["E-RABReleasedList"]) == [8]
    mme.do("release-bearer", bearer="5")
    mme.expect("UEContextReleaseRequest")


@pytest.mark.parametrize("by_imsi", [False, True])
def test_a_camped_ue_answers_paging_in_its_own_area(mme, by_imsi):
    mme.release(mme.attach().ids)
    mme.do("camp-ue")
    m_tmsi = mme.network.identity("001010000000001")
    s_tmsi = {"s-TMSI": {"mMEC": 1, "m-TMSI": f"{m_tmsi:08x}"}}
    identity = {"iMSI": "00010100000000f1"} if by_imsi else s_tmsi
    paging = {"UEIdentityIndexValue": 1, "UEPagingID": identity, "CNDomain": "ps"}
    mme.send("Paging", paging | {"TAIList": [{"tAI": TAI | {"tAC": 9}}]})
    mme.is_quiet()
    answer = mme.ask("Paging", paging | {"TAIList": [{"tAI": TAI}]}, "InitialUEMessage")
    assert answer["RRC-Establishment-Cause"] == ("mo-Signalling" if by_imsi else "mt-Access")


def test_the_ue_gives_the_identity_that_is_asked_for(mme):
    with pytest.raises(ActionRefused, match="not registered"):
        mme.do("connect-ue", request="service")
    mme.release(mme.attach().ids)
    initial = mme.connect(identity="gummei").initial
    assert initial["GUMMEI-ID"] == GUMMEI and "S-TMSI" not in initial
    assert not {"GUMMEI-ID", "S-TMSI"} & mme.connect(identity="none").initial.keys()


def test_overload_turns_marked_causes_away_until_it_stops(mme):
    mme.send("OverloadStart", REJECT_DATA)
    mme.is_quiet()
    assert "turned" in mme.do("connect-ue", cause="mo-Data")
    mme.is_quiet()
    mme.connect(cause="emergency")
    mme.send("OverloadStop", {})
    mme.is_quiet()
    mme.connect(cause="mo-Data")


@pytest.mark.parametrize(
    ("more", "least", "most"),
    [
        ({"TrafficLoadReductionIndication": 80}, 10, 30),
        ({"GUMMEIList": [GUMMEI | {"mME-Code": 2}, GUMMEI]}, 0, 0),
        ({"GUMMEIList": [GUMMEI | {"mME-Code": 2}]}, 100, 100),
    ],
)
def test_overload_for_part_of_a_crowd(mme, more, least, most):
    mme.send("OverloadStart", REJECT_DATA | more)
    mme.is_quiet()
    mme.do("connect-crowd", cause="mo-Data", count="100")
    mme.send("MMEConfigurationUpdate", {})
    arrived = 0
    while mme.protocol.decode(mme.events.get(timeout=mme.patience).data).name == "InitialUEMessage":
        arrived += 1
    assert least <= arrived <= most
