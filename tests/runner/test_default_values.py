"""An optional IE that a case leaves to the defaults is right in itself."""

import pytest

from s1tester.cases.model import Message, Send
from s1tester.cases.patterns import MISSING
from s1tester.checks.stimulus import Situation, violations_in
from s1tester.codec import rrc, standard
from s1tester.runner.connections import Connections
from tests.runner.test_default_ue import sent, setting_of

FORWARDING = "E-RABSubjecttoDataForwardingList"


def mdt(configuration):
    return {"TraceActivation": {"iE-Extensions": {"MDTConfiguration": configuration}}}


def son(information):
    return {"SONConfigurationTransferMCT": {"sONInformation": information}}


def violations(name, ies, interface="s1ap"):
    ue, setting = Connections().create(), setting_of()
    pdu = sent(name, ies, setting, interface, ue)
    step = Send(Message(interface, name), "ue", ies)
    found = violations_in(standard(interface), pdu, step, Situation(setting.cell, ue.s1.ids))
    return [each.name for each in found]


@pytest.mark.parametrize(
    ("interface", "name", "ies"),
    [
        *((each, "HandoverRequest", {"Masked-IMEISV": MISSING}) for each in ("s1ap", "x2ap")),
        *((each, "HandoverRequest", mdt({})) for each in ("s1ap", "x2ap")),
        ("x2ap", "HandoverRequest", mdt({"m1reportingTrigger": "a2eventtriggered"})),
        ("x2ap", "HandoverRequest", mdt({"m1reportingTrigger": "a2eventtriggered-periodic"})),
        ("s1ap", "MMEConfigurationTransfer", son(MISSING)),
        ("s1ap", "MMEConfigurationTransfer", son({"sONInformationRequest": "activate-Muting"})),
        ("s1ap", "MMEConfigurationTransfer", son({"sONInformationReply": {}})),
        ("s1ap", "HandoverCommand", {FORWARDING: MISSING}),
        ("x2ap", "HandoverRequestAcknowledge", {}),
    ],
)
def test_a_default_breaks_no_rule(interface, name, ies):
    assert violations(name, ies, interface) == []


def test_a_forwarding_item_of_the_case_gets_no_tunnel_unasked():
    ies = {FORWARDING: [{"e-RAB-ID": 5}]}
    assert violations("HandoverCommand", ies) == ["forwarding-tunnel-missing"]


def test_the_command_on_x2_fits_the_request_of_the_source():
    types, ue = standard("x2ap").module, Connections().create()
    source = rrc.handover_preparation(plmn="001-01", tac=7, cell=1, eps_bearers=[5, 6], band=7)
    ue.source_container = {
        "rRC-Context": types.type("RRC-Context").pack(source).hex(),
        "aS-SecurityInformation": {"nextHopChainingCount": 5},
    }
    ies = {"E-RABs-NotAdmitted-List": [{"e-RAB-ID": 6}]}
    name = "TargeteNBtoSource-eNBTransparentContainer"
    octets = sent("HandoverRequestAcknowledge", ies, interface="x2ap", ue=ue).get(name)
    command = types.type(name).expand(octets)
    assert command["securityConfigHO"]["handoverType"]["intraLTE"]["nextHopChainingCount"] == 5
    assert len(command["radioResourceConfigDedicated"]["drb-ToReleaseList"]) == 1
