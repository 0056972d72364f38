"""Clause 10."""

import pytest

from s1tester.codec import Field
from tests.sim.mme import CONTAINER, ENB_ID, MME_ID, container


def unknown(criticality):
    return lambda pdu: pdu.fields.append(Field(999, criticality, raw=b"\0"))


def omit(name):
    return lambda pdu: pdu.fields.remove(next(item for item in pdu.fields if item.name == name))


def reported(ies):
    items = ies.get("CriticalityDiagnostics", {}).get("iEsCriticalityDiagnostics", [])
    return [tuple(item.values()) for item in items]


def test_an_unknown_ie_is_treated_by_its_criticality(mme):
    assert reported(mme.admit(damage=unknown("ignore"))) == []
    assert reported(mme.admit(damage=unknown("notify"))) == [("notify", 999, "not-understood")]
    assert reported(mme.refusal(damage=unknown("reject"))) == [("reject", 999, "not-understood")]
    indication = mme.ask("OverloadStop", {}, "ErrorIndication", unknown("notify"))
    assert indication["Cause"].endswith("ignore-and-notify") and mme.last.stream == 0


def test_extensions_and_later_values(mme):
    def extended(criticality):
        extensions = [Field(999, criticality, raw=b"\0")]
        return {CONTAINER: container(**{"iE-Extensions": extensions})}

    mme.admit(extended("ignore") | {"Cause": "radioNetwork/extension-40"})
    assert reported(mme.refusal(extended("reject"))) == [("reject", 999, "not-understood")]
    assert reported(mme.refusal({"HandoverType": "extension-9"})) == [
        ("reject", 1, "not-understood")
    ]


def test_missing_ies(mme):
    mme.admit(damage=omit("Cause"))
    assert reported(mme.refusal(damage=omit("SecurityContext"))) == [("reject", 40, "missing")]
    assert reported(mme.refusal({"HandoverType": "utrantolte"})) == [("reject", 136, "missing")]
    indication = mme.ask("HandoverRequest", mme.handover_request(), "ErrorIndication", omit(MME_ID))
    assert indication["CriticalityDiagnostics"]["procedureCode"] == 1
    mme.send("Paging", {})
    mme.is_quiet()


@pytest.mark.parametrize(
    ("more", "damage"),
    [
        ({}, lambda pdu: pdu.fields.reverse()),
        ({}, lambda pdu: pdu.fields.append(pdu.fields[-1])),
        ({"NASSecurityParameterstoE-UTRAN": "00" * 6}, None),
    ],
)
def test_falsely_constructed(mme, more, damage):
    assert mme.refusal(more, damage)["Cause"].endswith("falsely-constructed-message")


def test_garbage_and_unknown_procedures(mme):
    for data, cause in (
        ("ffff", "syntax-error"),
        ("00f00003000000", "reject"),
        ("00f08003000000", "notify"),
    ):
        mme.send_bytes(bytes.fromhex(data))
        assert mme.expect("ErrorIndication")["Cause"].endswith(cause)
    mme.send_bytes(bytes.fromhex("00f04003000000"))
    mme.send_bytes(bytes.fromhex("000f4005ff"))  # a broken Error Indication
    mme.send("ErrorIndication", {}, unknown("reject"))
    mme.is_quiet()


def test_wrong_ids_are_reported_and_cost_the_connection(mme):
    admitted = mme.admit()
    ids = {name: admitted[name] for name in (MME_ID, ENB_ID)}
    again = mme.handover_request({MME_ID: ids[MME_ID]})
    assert ENB_ID not in mme.ask("HandoverRequest", again, "ErrorIndication")
    indication = mme.ask("DownlinkNASTransport", ids | {"NAS-PDU": "00"}, "ErrorIndication")
    assert indication["Cause"].endswith("unknown-enb-ue-s1ap-id")
    assert {name: indication[name] for name in ids} == ids
