"""X2, with the test as the neighbour."""

from s1tester.sim.radio import embedded
from tests.sim.mme import (
    ALGORITHMS,
    CAUSE,
    CLOSED,
    COMMAND,
    ENB_ID,
    HYBRID,
    KEY,
    MME_ID,
    NEW,
    OLD,
    OPEN,
    TUNNEL,
    ids_in,
    preparation,
    qos,
    visit,
)


def ecgi(cell):
    return {"pLMN-Identity": "001-01", "eUTRANcellIdentifier": cell}


def introduction(x2):
    served = x2.protocol.module.type("ServedCell-Information").blank() | {"cellId": ecgi(0x19C01)}
    own = {"pLMN-Identity": "001-01", "eNB-ID": {"macro-eNB-ID": 0x19C}}
    return {"GlobalENB-ID": own, "ServedCells": [{"servedCellInfo": served}]}


def open_x2(mme):
    x2 = mme.x2
    x2.association = mme.transport.connect(mme.x2_endpoint, x2.events.put)
    assert len(x2.ask("X2SetupRequest", introduction(x2), "X2SetupResponse")["ServedCells"]) == 4
    return x2


def request(old_id, cell=OPEN):
    bearers = [
        {
            "e-RAB-ID": number,
            "e-RAB-Level-QoS-Parameters": qos(qci, arp="allocationAndRetentionPriority"),
            "dL-Forwarding": "dL-forwardingProposed",
            "uL-GTPtunnelEndpoint": TUNNEL,
        }
        for number, qci in ((5, 9), (6, 1), (7, 8))
    ]
    rates = {f"uEaggregateMaximumBitRate{way}link": 1000 for way in ("Down", "Up")}
    return CAUSE | {
        OLD: old_id,
        "TargetCell-ID": ecgi(cell),
        "GUMMEI-ID": {"gU-Group-ID": {"pLMN-Identity": "001-01", "mME-Group-ID": 5}, "mME-Code": 6},
        "UE-ContextInformation": {
            "mME-UE-S1AP-ID": 77,
            "uESecurityCapabilities": ALGORITHMS,
            "aS-SecurityInformation": {"key-eNodeB-star": KEY, "nextHopChainingCount": 1},
            "uEaggregateMaximumBitRate": rates,
            "subscriberProfileIDforRFP": 42,
            "e-RABs-ToBeSetup-List": bearers,
            "rRC-Context": preparation(),
        },
        "UE-HistoryInformation": [visit(ecgi(0x19C01))],
    }


def test_a_whole_handover_in_and_out_again(mme):
    x2 = open_x2(mme)
    answer = x2.ask("HandoverRequest", request(1), "HandoverRequestAcknowledge")
    assert ids_in(answer["E-RABs-Admitted-List"]) == [5, 7] and x2.last.ppid == 27
    assert answer["E-RABs-NotAdmitted-List"][0]["cause"].endswith("invalid-QoS-combination")
    ids = {OLD: 1, NEW: answer[NEW]}
    count = {"pDCP-SN": 1, "hFN": 0}
    status = [{"e-RAB-ID": 5, "uL-COUNTvalue": count, "dL-COUNTvalue": count}]
    x2.send("SNStatusTransfer", ids | {"E-RABs-SubjectToStatusTransfer-List": status})
    mme.do("complete-handover")
    switch = mme.expect("PathSwitchRequest")
    assert (switch["SourceMME-UE-S1AP-ID"], switch["SourceMME-GUMMEI"]["mME-Code"]) == (77, 6)
    acknowledge = {
        MME_ID: 78,
        ENB_ID: switch[ENB_ID],
        "E-RABToBeReleasedList": [{"e-RAB-ID": 7, "cause": "misc/unspecified"}],
        "SecurityContext": {"nextHopChainingCount": 2, "nextHopParameter": KEY},
    }
    mme.send("PathSwitchRequestAcknowledge", acknowledge)
    assert x2.expect("UEContextRelease") == ids

    mme.do("trigger-handover", target="x2")
    x2.send("HandoverPreparationFailure", {OLD: x2.expect("HandoverRequest")[OLD]} | CAUSE)
    x2.ask("ENBConfigurationUpdate", {}, "ENBConfigurationUpdateAcknowledge")
    mme.do("trigger-handover", target="x2")
    onward = x2.expect("HandoverRequest")
    given = onward["UE-ContextInformation"]
    assert (given["subscriberProfileIDforRFP"], ids_in(given["e-RABs-ToBeSetup-List"])) == (42, [5])
    assert "as-Config" in embedded("RRC-Context", "x2ap").expand(given["rRC-Context"])
    ids = {OLD: onward[OLD], NEW: 9}
    admitted = {
        "E-RABs-Admitted-List": [{"e-RAB-ID": 5}],
        "TargeteNBtoSource-eNBTransparentContainer": COMMAND["rRC-Container"],
    }
    x2.ask("HandoverRequestAcknowledge", ids | admitted, "SNStatusTransfer")
    x2.send("UEContextRelease", ids)
    x2.ask("ResetRequest", CAUSE, "ResetResponse")
    gone = {MME_ID: 78, ENB_ID: switch[ENB_ID], "NAS-PDU": "00"}
    mme.ask("DownlinkNASTransport", gone, "ErrorIndication")


def test_refusal_cancel_and_a_failed_path_switch(mme):
    x2 = open_x2(mme)
    for cell in (CLOSED, HYBRID, 1):
        assert x2.ask("HandoverRequest", request(1, cell), "HandoverPreparationFailure")[OLD] == 1
    x2.ask("HandoverRequest", request(1), "HandoverRequestAcknowledge")
    x2.send("HandoverCancel", {OLD: 1} | CAUSE)
    x2.send("HandoverCancel", {OLD: 2} | CAUSE)
    x2.send("ErrorIndication", CAUSE)
    x2.ask("HandoverRequest", request(1), "HandoverRequestAcknowledge")
    x2.ask("HandoverRequest", request(1), "ErrorIndication")
    x2.ask("HandoverRequest", request(1), "HandoverRequestAcknowledge")
    mme.do("complete-handover")
    ids = {MME_ID: 77, ENB_ID: mme.expect("PathSwitchRequest")[ENB_ID]}
    mme.send("PathSwitchRequestFailure", ids | CAUSE)
    mme.is_quiet()
    x2.ask("ResetRequest", CAUSE, "ResetResponse")


def test_the_enb_opens_x2_and_uses_it_only_after_setup(mme):
    x2 = mme.x2
    mme.do("open-x2")
    x2.expect("X2SetupRequest")
    x2.send("X2SetupFailure", CAUSE)
    early = x2.ask("HandoverRequest", request(1), "HandoverPreparationFailure")
    assert early["Cause"].endswith("receiver-state")
    mme.do("open-x2")
    x2.expect("X2SetupRequest")
    x2.send("X2SetupResponse", introduction(x2))
    x2.ask("HandoverRequest", request(1), "HandoverRequestAcknowledge")
