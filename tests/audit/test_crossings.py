"""Messages that cross, come in bursts or come twice, as they do in live networks."""

import pytest

from s1tester.codec import rrc
from tests.audit import handovers as h
from tests.audit import messages as m
from tests.audit.handovers import x2
from tests.audit.messages import audit, message, troubles

FAIL, WARN, OPEN = "fail", "warn", "inconclusive"
RESET = message("Reset", m.CAUSE | {"ResetType": {"s1-Interface": "reset-all"}})
OLD_ID = {"Old-eNB-UE-X2AP-ID": 1}


def later(talk):
    return m.connected(talk.wait(30), ue=9)


def error(cause, ue=None, code=None):
    diagnostics = {"CriticalityDiagnostics": {"procedureCode": code}} if code else {}
    return message("ErrorIndication", (m.ids(ue) if ue else {}) | {"Cause": cause} | diagnostics)


def burst(number):
    talk = m.set_up()
    for send, each in (talk.mme, RESET), (talk.enb, message("ResetAcknowledge")):
        for _ in range(number):
            send(each)
    return talk


def overload_sent_twice(acknowledged):
    talk = m.set_up().mme(m.overload()).wait(1).repeats(m.overload(), acknowledged)
    return talk.wait(2).enb(m.initial_ue()).mme(m.downlink())


def warning(name, number, **more):
    return message(name, {"MessageIdentifier": number, "SerialNumber": 1} | more)


def warned(*cells, number=4370):
    area = {"cellIDList": [{"pLMNidentity": m.PLMN, "cell-ID": cell} for cell in cells]}
    times = {"RepetitionPeriod": 10, "NumberofBroadcastRequest": 9}
    return warning("WriteReplaceWarningRequest", number, WarningAreaList=area, **times)


def broadcast(*cells, number=4370):
    done = [{"eCGI": {"pLMNidentity": m.PLMN, "cell-ID": cell}} for cell in cells]
    area = {"BroadcastCompletedAreaList": {"cellID-Broadcast": done}}
    return warning("WriteReplaceWarningResponse", number, **area)


def admitted(new_id=11, count=0, old_id=1, **more):
    command = rrc.handover_command(pci=1, chaining_count=count)
    ies = {
        "Old-eNB-UE-X2AP-ID": old_id,
        "New-eNB-UE-X2AP-ID": new_id,
        "E-RABs-Admitted-List": [{"e-RAB-ID": 5}],
        "TargeteNBtoSource-eNBTransparentContainer": command,
    }
    return x2("HandoverRequestAcknowledge", ies | more)


def on_x2():
    return h.x2_beside(m.set_up())


def conditional(trigger, cell=h.CELL):
    return h.x2_request(target=cell, **{"CHOinformation-REQ": {"cho-trigger": trigger}})


def prepared(cell=h.CELL):
    return admitted(**{"CHOinformation-ACK": {"requestedTargetCellID": h.ecgi(cell)}})


def replaced(**cancelled):
    talk = on_x2().mme(conditional("cho-initiation")).enb(prepared())
    talk.mme(x2("HandoverCancel", OLD_ID | m.CAUSE | cancelled)).wait(3)
    return talk.mme(conditional("cho-replace")).enb(prepared())


def source_released(*others):
    s1 = m.set_up()
    talk = h.x2_beside(s1).mme(h.x2_request()).enb(admitted())
    for old_id in others:
        talk.mme(h.x2_request(old_id=old_id)).enb(admitted(12, old_id=old_id))
    talk.enb(x2("UEContextRelease", OLD_ID | {"New-eNB-UE-X2AP-ID": 11}))
    return m.connected(s1.wait(1), ue=9)


def cancel(cause):
    return message("HandoverCancel", m.ids(1) | {"Cause": f"radioNetwork/{cause}"})


def goes_on_after(cause):
    talk = h.attached().enb(h.required()).mme(m.erab_setup()).enb(cancel(cause))
    return talk.enb(m.erab_response()).mme(message("HandoverCancelAcknowledge", m.ids(1)))


def faulty_request():
    return m.connected().mme(m.erab_setup(change=lambda fields: fields.pop()))


def names_the_missing_list():
    item = {"iECriticality": "reject", "iE-ID": 16, "typeOfError": "missing"}
    about = {"procedureCode": 5, "triggeringMessage": "initiating-message"}
    about |= {"procedureCriticality": "reject", "iEsCriticalityDiagnostics": [item]}
    return message("ErrorIndication", m.ids(1) | {"CriticalityDiagnostics": about})


STORIES = {
    "a report about a UE, long after an unknown procedure was met with silence": (
        lambda: (
            later(m.set_up().mme(m.Sent(bytes.fromhex("00c80003000000"), 0)))
            .mme(m.erab_setup(ue=9))
            .enb(error("misc/unspecified", ue=9))
        ),
        {"ERR-PROCEDURE": FAIL},
    ),
    "a report of other traffic before that of a faulty request": (
        lambda: faulty_request().enb(error("misc/hardware-failure")).enb(names_the_missing_list()),
        {},
    ),
    "a report about an unknown UE before it": (
        lambda: (
            faulty_request()
            .enb(error("radioNetwork/unknown-pair-ue-s1ap-id", ue=7))
            .enb(names_the_missing_list())
        ),
        {},
    ),
    "more resets at once than are remembered": (lambda: burst(1010), {"ANSWERED": OPEN}),
    "an Overload Start that the eNB had not got": (
        lambda: overload_sent_twice(False),
        {"OVERLOAD-DATA": OPEN},
    ),
    "one that it had": (lambda: overload_sent_twice(True), {"OVERLOAD-DATA": FAIL}),
    "a report that is long after, and of another procedure": (
        lambda: later(m.connected().mme(m.erab_setup())).enb(error("misc/unspecified", code=10)),
        {"ANSWERED": FAIL},
    ),
    "a report of an old pair, one of whose ids is in use again": (
        lambda: (
            m.connected()
            .mme(m.release())
            .mme(m.release())
            .enb(m.released())
            .enb(m.initial_ue(2))
            .mme(m.downlink((101, 2)))
            .enb(error("radioNetwork/unknown-pair-ue-s1ap-id", ue=1))
            .mme(m.erab_setup(ue=(101, 2)))
            .enb(m.erab_response(ue=(101, 2)))
        ),
        {},
    ),
    "no answer to the release of a UE that may have left": (
        lambda: later(h.attached().wait(20).mme(m.release())),
        {"ANSWERED": WARN},
    ),
    "none for one that cannot have": (
        lambda: later(m.connected().wait(20).mme(m.release())),
        {"ANSWERED": FAIL},
    ),
    "a warning outside its area": (
        lambda: m.set_up().mme(warned(258)).enb(broadcast(257, 258)),
        {"PWS-AREA": WARN},
    ),
    "a warning repeated for one of its cells": (
        lambda: (
            m.set_up()
            .mme(warned(257, 258))
            .enb(broadcast(257, 258))
            .mme(warned(258))
            .enb(broadcast(257, 258))
        ),
        {},
    ),
    "one of two warnings answered": (
        lambda: later(m.set_up().mme(warned(257)).mme(warned(257, number=1)).enb(broadcast(257))),
        {"ANSWERED": FAIL},
    ),
    "another warning answered": (
        lambda: m.set_up().mme(warned(257)).enb(broadcast(257, number=1)),
        {"PWS-IDS": FAIL},
    ),
    "a bearer set up before the cancel for it is acknowledged": (
        lambda: goes_on_after("interaction-with-other-procedure"),
        {"HP-E-RAB": FAIL},
    ),
    "a cancel that crosses the bearer's request": (lambda: goes_on_after("unspecified"), {}),
    "a late acknowledgement for an id that is in use again": (
        lambda: (
            on_x2()
            .mme(h.x2_request(count=1))
            .mme(x2("HandoverCancel", OLD_ID | m.CAUSE))
            .mme(h.x2_request(count=3))
            .enb(admitted(11, count=1))
            .enb(admitted(12, count=3))
        ),
        {},
    ),
    "an X2 id taken twice": (
        lambda: on_x2().mme(h.x2_request()).enb(admitted()).mme(h.x2_request()).enb(admitted(12)),
        {"ERR-ID-IN-USE": FAIL},
    ),
    "the same when the target may have given up": (
        lambda: (
            on_x2()
            .mme(h.x2_request())
            .enb(admitted())
            .wait(8)
            .mme(h.x2_request())
            .enb(admitted(12))
        ),
        {},
    ),
    "a cancelled conditional handover replaced": (replaced, {"X2-HO-REPLACE": FAIL}),
    "one of which another cell was cancelled": (
        lambda: replaced(CandidateCellsToBeCancelledList=[h.ecgi(0x102)]),
        {},
    ),
    "a source released with no path switch": (source_released, {"X2-RELEASE-ORDER": WARN}),
    "the same among several handovers with that MME id": (lambda: source_released(2), {}),
    "an X2 request that a reset aborts": (
        lambda: (
            on_x2()
            .mme(x2("ENBConfigurationUpdate"))
            .mme(x2("ResetRequest", m.CAUSE))
            .enb(x2("ResetResponse"))
            .wait(30)
            .heartbeat()
        ),
        {},
    ),
}


@pytest.mark.parametrize("name", STORIES)
def test_story(tmp_path, name):
    story, expected = STORIES[name]
    assert troubles(audit(tmp_path, story())) == expected
