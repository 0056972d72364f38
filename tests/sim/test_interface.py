"""Setup, reset, configuration, warnings and the transfers."""

import pytest

from s1tester.sim import ActionRefused
from tests.sim.mme import CAUSE, ENB_ID, MME_ID, OPEN, SERVED, TAI, running


def test_setup_is_tried_again_after_a_failure_a_loss_and_a_restart():
    with running() as mme:
        mme.expect("S1SetupRequest")
        mme.send("S1SetupFailure", CAUSE)
        assert [item["cSG-Id"] for item in mme.accept_setup()["CSG-IdList"]] == [0x101, 0x102]
        mme.send(
            "OverloadStart", {"OverloadResponse": {"overloadAction": "reject-rrc-cr-signalling"}}
        )
        mme.is_quiet()
        mme.association.abort()
        mme.do("restart-s1")
        mme.accept_setup()
        mme.connect()
        mme.do("restart-enb")
        mme.accept_setup()


def test_time_to_wait_holds_the_next_setup_back():
    with running() as mme:
        mme.expect("S1SetupRequest")
        mme.send("S1SetupFailure", CAUSE | {"TimeToWait": "v60s"})
        with pytest.raises(ActionRefused, match="S1 is not set up"):
            mme.do("connect-ue")
        mme.ask("MMEConfigurationUpdate", {}, "MMEConfigurationUpdateFailure")


def test_reset_in_both_directions(mme):
    first, second = mme.admit(), mme.admit()
    items = [{"mME-UE-S1AP-ID": 99}, {}, {"eNB-UE-S1AP-ID": first[ENB_ID]}]
    answer = mme.ask(
        "Reset", CAUSE | {"ResetType": {"partOfS1-Interface": items}}, "ResetAcknowledge"
    )
    assert answer["UE-associatedLogicalS1-ConnectionListResAck"] == [items[0], items[2]]
    mme.release(second)
    ue = mme.attach()
    mme.do("reset-s1", scope="ue")
    (item,) = mme.expect("Reset")["ResetType"]["partOfS1-Interface"]
    assert item["mME-UE-S1AP-ID"] == ue.ids[MME_ID]
    mme.ask("Reset", CAUSE | {"ResetType": {"s1-Interface": "reset-all"}}, "ResetAcknowledge")
    mme.send("ResetAcknowledge", {})
    mme.ask("DownlinkNASTransport", ue.ids | {"NAS-PDU": "00"}, "ErrorIndication")


def test_configuration_updates(mme):
    foreign = {"ServedGUMMEIs": [SERVED[0] | {"servedPLMNs": ["999-99"]}]}
    mme.ask("MMEConfigurationUpdate", foreign, "MMEConfigurationUpdateFailure")
    mme.do("update-configuration")
    assert mme.expect("ENBConfigurationUpdate")["DefaultPagingDRX"] == "v64"
    mme.send("ENBConfigurationUpdateAcknowledge", {})
    mme.do("update-configuration")
    mme.expect("ENBConfigurationUpdate")
    mme.send("ENBConfigurationUpdateFailure", CAUSE | {"TimeToWait": "v60s"})
    mme.is_quiet()


@pytest.mark.parametrize(
    ("area", "form"),
    [
        ({"cellIDList": [{"pLMNidentity": "001-01", "cell-ID": OPEN}]}, "cellID"),
        ({"trackingAreaListforWarning": [TAI]}, "tAI"),
        ({"emergencyAreaIDList": ["000001"]}, "emergencyAreaID"),
    ],
)
def test_a_warning_is_broadcast_and_killed(mme, area, form):
    warning = {"MessageIdentifier": 0x1112, "SerialNumber": 1, "WarningAreaList": area}
    request = warning | {"RepetitionPeriod": 10, "NumberofBroadcastRequest": 5}
    answer = mme.ask("WriteReplaceWarningRequest", request, "WriteReplaceWarningResponse")
    assert len(answer["BroadcastCompletedAreaList"][f"{form}-Broadcast"]) == 1
    answer = mme.ask("KillRequest", warning, "KillResponse")
    assert len(answer["BroadcastCancelledAreaList"][f"{form}-Cancelled"]) == 1
    assert "BroadcastCancelledAreaList" not in mme.ask("KillRequest", warning, "KillResponse")


@pytest.mark.parametrize(
    ("action", "message"),
    [
        ("restart-warning-cells", "PWSRestartIndication"),
        ("fail-warning-cells", "PWSFailureIndication"),
        ("send-cdma2000", "UplinkS1cdma2000tunnelling"),
        ("send-ran-information", "ENBDirectInformationTransfer"),
        ("trace-cell", "CellTrafficTrace"),
    ],
)
def test_an_action_sends_every_mandatory_ie(mme, action, message):
    mme.attach()
    mme.do(action)
    specs = mme.protocol.ie_table(message).by_name.values()
    assert {spec.name for spec in specs if spec.presence == "mandatory"} <= {*mme.expect(message)}


def test_transfers_towards_the_enb(mme):
    ue = mme.attach()
    mme.do("request-son-information")
    asked = mme.expect("ENBConfigurationTransfer")["SONConfigurationTransferECT"]
    transfer = {"SONConfigurationTransferMCT": asked}
    reply = mme.ask("MMEConfigurationTransfer", transfer, "ENBConfigurationTransfer")
    assert reply["SONConfigurationTransferECT"]["targeteNB-ID"] == asked["sourceeNB-ID"]
    rim = {"rIMTransfer": {"rIMInformation": "70"}}
    mme.send("MMEDirectInformationTransfer", {"Inter-SystemInformationTransferTypeMDT": rim})
    mme.send(
        "DownlinkS1cdma2000tunnelling", ue.ids | {"cdma2000RATType": "hRPD", "cdma2000PDU": "00"}
    )
    lppa = {"Routing-ID": 7, "LPPa-PDU": "000600002a03000000"}
    for kind, ids in (("UEAssociated", ue.ids), ("NonUEAssociated", {})):
        answer = mme.ask(f"Downlink{kind}LPPaTransport", ids | lppa, f"Uplink{kind}LPPaTransport")
        assert (answer["Routing-ID"], answer["LPPa-PDU"][6:10]) == (7, "002a")
