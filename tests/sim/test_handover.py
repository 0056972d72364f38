"""The eNB as the source and as the target of an S1 handover."""

import pytest

from s1tester.sim.radio import embedded
from s1tester.sim.ue_capability import find
from tests.sim.mme import (
    CAUSE,
    CLOSED,
    CONTAINER,
    ENB_ID,
    MME_ID,
    NULL,
    NULL_ALGORITHMS,
    OPEN,
    bearer,
    container,
    handed_over,
    ids_in,
    preparation,
    running,
)

BEARERS = "E-RABToBeSetupListHOReq"
TRACE = {
    "e-UTRAN-Trace-ID": "00f1100000010001",
    "interfacesToTrace": 0xE0,
    "traceDepth": "minimum",
    "traceCollectionEntityIPAddress": "127.0.0.1",
}
NEW_BEARER = {"E-RABToBeSetupListBearerSUReq": [bearer(9) | {"nAS-PDU": "00"}]}
WITH_EIA7 = {"encryptionAlgorithms": ["EEA2"], "integrityProtectionAlgorithms": ["EIA2", "EIA7"]}
DAPS = {"e-RAB-ID": 5, "iE-Extensions": {"DAPSRequestInfo": {"dAPSIndicator": "dAPS-HO-required"}}}


def rrc_command(acknowledge):
    octets = acknowledge["Target-ToSource-TransparentContainer"]["rRC-Container"]
    return embedded("TargeteNBtoSource-eNBTransparentContainer", "x2ap").expand(octets)


def without(*names):
    rrc = {name: value for name, value in preparation().items() if name not in names}
    return {CONTAINER: container(**{"rRC-Container": rrc})}


def from_source(cell=OPEN, **source):
    return {CONTAINER: container(cell, **{"rRC-Container": preparation(**source)})}


def unprotected(cell):
    null = from_source(cell, algorithms=("EEA0", "EIA0"))
    return null | {"UESecurityCapabilities": NULL_ALGORITHMS}


def test_a_band_above_64_is_read_from_the_later_list():
    with running("band-66") as mme:
        mme.accept_setup()
        mme.admit(from_source(band=66))
        assert mme.refusal(from_source(band=71))["Cause"].endswith("insufficient-ue-capabilities")


def test_a_tdd_cell_wants_feature_group_30_and_a_whole_source():
    from_fdd, from_tdd = from_source(bands=[7, 41]), from_source(band=41)
    with running("tdd-band-41") as mme:
        mme.accept_setup()
        mme.admit(from_fdd)
        common = rrc_command(mme.admit(from_tdd))["mobilityControlInfo"][
            "radioResourceConfigCommon"
        ]
        assert "tdd-Config" in common
        find(from_fdd, "ueCapabilityRAT-Container")["featureGroupIndicators"] &= ~0b100
        assert mme.refusal(from_fdd)["Cause"].endswith("insufficient-ue-capabilities")
        del find(from_tdd, "sourceSystemInformationBlockType1")["tdd-Config"]
        assert mme.refusal(from_tdd)["Cause"].endswith("semantic-error")


def test_the_command_holds_the_admitted_bearers_the_algorithms_and_the_ncc(mme):
    offers = [{"e-RAB-ID": 5, "dL-Forwarding": "dL-Forwarding-proposed"}]
    wanted = [handed_over(5), handed_over(6, 2), handed_over(7, 1, gbr=True)]
    answer = mme.admit({BEARERS: wanted, CONTAINER: container(**{"e-RABInformationList": offers})})
    assert ["dL-gTP-TEID" in item for item in answer["E-RABAdmittedList"]] == [True, False]
    assert ids_in(answer["E-RABFailedToSetupListHOReqAck"]) == [6]
    assert mme.last.stream != 0 and mme.last.ppid == 18
    command = rrc_command(answer)
    drbs = command["radioResourceConfigDedicated"]["drb-ToAddModList"]
    assert [drb["eps-BearerIdentity"] for drb in drbs] == [5, 7]
    security = command["securityConfigHO"]["handoverType"]["intraLTE"]
    assert security["nextHopChainingCount"] == 3
    assert list(security["securityAlgorithmConfig"].values()) == ["eea2", "eia2"]


def test_a_ue_from_utran_gets_the_inter_rat_command(mme):
    more = {"HandoverType": "utrantolte", "NASSecurityParameterstoE-UTRAN": "010203040506"}
    command = rrc_command(mme.admit(more | without("as-Config", "as-Context")))
    inter_rat = command["securityConfigHO"]["handoverType"]["interRAT"]
    assert inter_rat["nas-SecurityParamToEUTRA"] == "010203040506"


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ({BEARERS: [handed_over(5, 4, gbr=True)]}, "invalid-qos-combination"),
        ({CONTAINER: "ff"}, "transfer-syntax-error"),
        ({CONTAINER: container(**{"rRC-Container": "ff"})}, "transfer-syntax-error"),
        ({CONTAINER: container(0x19BFF)}, "cell-not-available"),
        (without("as-Config"), "semantic-error"),
        (without("as-Context"), "semantic-error"),
        (unprotected(OPEN), "algorithms-not-supported"),
        ({"UESecurityCapabilities": NULL_ALGORITHMS}, "semantic-error"),
        ({BEARERS: [handed_over(5, 1, gbr=True), handed_over(6)]}, "semantic-error"),
        (from_source(band=3), "insufficient-ue-capabilities"),
        ({"UESecurityCapabilities": WITH_EIA7}, "insufficient-ue-capabilities"),
        (
            {CONTAINER: container(**{"e-RABInformationList": [DAPS]})},
            "insufficient-ue-capabilities",
        ),
        ({"HandoverRestrictionList": {"servingPLMN": "999-99"}}, "ho-target-not-allowed"),
        ({"CSG-Id": 9}, "invalid-CSG-Id"),
    ],
)
def test_refusals(mme, more, cause):
    assert mme.refusal(more)["Cause"].endswith(cause)


def test_null_algorithms_and_emergency_bearers(mme):
    mme.admit(unprotected(NULL))
    outsider = {CONTAINER: container(CLOSED), "CSG-Id": 0x101, "CSGMembershipStatus": "not-member"}
    answer = mme.admit(outsider | {BEARERS: [handed_over(5), handed_over(6, level=1)]})
    assert (ids_in(answer["E-RABAdmittedList"]), answer["CSG-Id"]) == ([6], 0x101)


def test_what_the_target_stored_shows_when_the_ue_moves_on(mme):
    answer = mme.admit(
        {
            CONTAINER: container(subscriberProfileIDforRFP=42),
            "HandoverRestrictionList": {"servingPLMN": "001-01", "forbiddenInterRATs": "utran"},
            "RequestType": {"eventType": "change-of-serve-cell", "reportArea": "ecgi"},
        }
    )
    ids = {name: answer[name] for name in (MME_ID, ENB_ID)}
    count = {"pDCP-SN": 1, "hFN": 0}
    status = [{"e-RAB-ID": 5, "uL-COUNTvalue": count, "dL-COUNTvalue": count}]
    transfer = {"bearers-SubjectToStatusTransferList": status}
    mme.send("MMEStatusTransfer", ids | {"eNB-StatusTransfer-TransparentContainer": transfer})
    mme.do("complete-handover")
    assert mme.expect("HandoverNotify")[ENB_ID] == ids[ENB_ID]
    mme.do("change-cell")
    assert mme.expect("LocationReport")["EUTRAN-CGI"]["cell-ID"] == NULL
    assert "may not" in mme.do("trigger-handover", target="utran")
    sent = mme.trigger()[CONTAINER]
    visited = [item["e-UTRAN-Cell"]["global-Cell-ID"] for item in sent["uE-HistoryInformation"]]
    assert [cgi["cell-ID"] for cgi in visited] == [NULL, 0x19B01, 0x19C01]
    assert sent["subscriberProfileIDforRFP"] == 42


def test_an_unanswered_preparation_is_cancelled_and_a_late_command_ignored(mme):
    ue = mme.attach()
    mme.trigger()
    assert mme.expect("HandoverCancel")["Cause"].endswith("tS1relocprep-expiry")
    mme.command(ue)
    mme.send("HandoverCancelAcknowledge", ue.ids)
    mme.is_quiet()
    mme.trigger()
    mme.command(ue, {"E-RABSubjecttoDataForwardingList": [{"e-RAB-ID": 5}]})
    assert mme.expect("HandoverCancel")["Cause"].endswith("semantic-error")


def test_after_the_command_the_ue_returns_or_is_released(mme):
    ue = mme.attach([bearer(5), bearer(6)])
    mme.trigger()
    mme.command(ue, {"E-RABtoReleaseListHOCmd": [{"e-RAB-ID": 6, "cause": "misc/unspecified"}]})
    status = mme.expect("ENBStatusTransfer")["eNB-StatusTransfer-TransparentContainer"]
    assert ids_in(status["bearers-SubjectToStatusTransferList"]) == [5]
    mme.do("return-ue")
    mme.trigger()
    mme.command(ue)
    mme.expect("ENBStatusTransfer")
    assert mme.expect("UEContextReleaseRequest")["Cause"].endswith("tS1relocoverall-expiry")


def test_other_procedures_fail_during_a_preparation(mme):
    ue = mme.attach()
    trace_id = {"E-UTRAN-Trace-ID": TRACE["e-UTRAN-Trace-ID"]}
    direct = {"RequestType": {"eventType": "direct", "reportArea": "ecgi"}}
    mme.send("TraceStart", ue.ids | {"TraceActivation": TRACE})
    mme.send("DeactivateTrace", ue.ids | trace_id)
    mme.ask("LocationReportingControl", ue.ids | direct, "LocationReport")
    mme.trigger()
    answer = mme.ask("E-RABSetupRequest", ue.ids | NEW_BEARER, "E-RABSetupResponse")
    assert answer["E-RABFailedToSetupListBearerSURes"][0]["cause"].endswith("handover-triggered")
    mme.ask("TraceStart", ue.ids | {"TraceActivation": TRACE}, "TraceFailureIndication")
    mme.ask("DeactivateTrace", ue.ids | trace_id, "TraceFailureIndication")
    mme.ask("LocationReportingControl", ue.ids | direct, "LocationReportingFailureIndication")


def test_the_other_legal_way_cancels_first():
    with running("hp-erab-cancels-handover") as mme:
        mme.accept_setup()
        ue = mme.attach()
        mme.trigger()
        mme.ask("E-RABSetupRequest", ue.ids | NEW_BEARER, "HandoverCancel")
        answer = mme.ask("HandoverCancelAcknowledge", ue.ids, "E-RABSetupResponse")
        assert ids_in(answer["E-RABSetupListBearerSURes"]) == [9]


@pytest.mark.parametrize(
    ("target", "wanted"),
    [
        ("closed", {"HandoverType": "intralte", "CSG-Id": 0x201, "CellAccessMode": None}),
        ("hybrid", {"HandoverType": "intralte", "CellAccessMode": "hybrid"}),
        ("utran", {"HandoverType": "ltetoutran", "SRVCCHOIndication": None}),
        ("geran", {"HandoverType": "ltetogeran", "MSClassmark2": None}),
        ("utran-srvcc", {"SRVCCHOIndication": "pSandCS"}),
        ("geran-srvcc", {"SRVCCHOIndication": "cSonly", "MSClassmark2": "5758a6"}),
        ("nr", {"HandoverType": "eps-to-5gs"}),
    ],
)
def test_each_target_system(mme, target, wanted):
    ue = mme.attach([bearer(5), bearer(6, 1, gbr=True)], {"SRVCCOperationPossible": "possible"})
    required = mme.trigger(target)
    assert {name: required.get(name) for name in wanted} == wanted
    mme.send("HandoverPreparationFailure", ue.ids | CAUSE)
    mme.is_quiet()


def test_pycrate_reads_the_container_for_an_rnc(mme):
    from pycrate_asn1dir.RANAP import RANAP_IEs

    mme.attach()
    octets = bytes.fromhex(mme.trigger("utran")[CONTAINER])
    kind = RANAP_IEs.SourceRNC_ToTargetRNC_TransparentContainer
    kind.from_aper(octets)
    assert (kind()["relocationType"], kind()["targetCellId"]) == ("ue-involved", 0x19D0001)
    assert kind()["iE-Extensions"][0]["id"] == 200
    assert kind.to_aper() == octets
