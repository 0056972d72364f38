"""Where the procedures' rules must hold back, beside the like capture in which they must not."""

import pytest

from s1tester.codec import Field, standard
from s1tester.profile.load import lab_of
from s1tester.profile.model import Profile
from tests.audit import messages as m
from tests.audit.handovers import (
    BARRED,
    CELL,
    FAR_CELL,
    attached,
    leaves_by_x2,
    modified,
    new_rates,
    required,
    restricted,
    tries_handover,
)
from tests.audit.messages import audit, message, troubles

FAIL, WARN, OPEN = "fail", "warn", "inconclusive"
DECLARED = {"cells": [{"id": CELL}], "emergency-arp": 2, "qcis": [8], "release": 12}


def unknown_ue():
    return message("ErrorIndication", m.ids(1) | {"Cause": "radioNetwork/unknown-enb-ue-s1ap-id"})


def elsewhere(tac=7, cell=CELL):
    place = {
        "TAI": {"pLMNidentity": m.PLMN, "tAC": tac},
        "EUTRAN-CGI": {"pLMNidentity": m.PLMN, "cell-ID": cell},
    }
    return message("UplinkNASTransport", m.ids(1) | {"NAS-PDU": "07"} | place)


def new_area(lost=False):
    update = message(
        "ENBConfigurationUpdate", {"SupportedTAs": [{"tAC": 9, "broadcastPLMNs": [m.PLMN]}]}
    )
    return m.connected().enb(update, lost=lost).mme(message("ENBConfigurationUpdateAcknowledge"))


def cancel():
    return message("HandoverCancel", m.ids(1) | {"Cause": "radioNetwork/tS1relocprep-expiry"})


def cancelled(talk):
    return talk.enb(cancel()).mme(message("HandoverCancelAcknowledge", m.ids(1)))


def with_unknown_extension(named):
    def change(fields):
        (item,) = fields[-1].value
        item["iE-Extensions"] = [Field(9999, "reject", raw=b"\0")]

    request = m.erab_setup(change=change)
    assert "9999" in str(standard("s1ap").decode(request.data).ies)
    diagnostics = {
        "procedureCode": 5,
        "triggeringMessage": "initiating-message",
        "procedureCriticality": "reject",
        "iEsCriticalityDiagnostics": [
            {"iECriticality": "reject", "iE-ID": named, "typeOfError": "not-understood"}
        ],
    }
    return (
        m.connected()
        .mme(request)
        .enb(message("ErrorIndication", m.ids(1) | {"CriticalityDiagnostics": diagnostics}))
    )


def asks_for_location():
    kind = {"RequestType": {"eventType": "direct", "reportArea": "ecgi"}}
    return attached().mme(message("LocationReportingControl", m.ids(1) | kind))


def released(talk):
    return talk.mme(m.release()).enb(m.released())


LOCATING = DECLARED | {"features": ["location-reporting"]}
TIMED = DECLARED | {"timers": {"ts1relocprep": "2 s"}}

# Name: the capture, what the profile says of the eNB, and the rules that neither pass nor skip.
STORIES = {
    "a forbidden target": (
        lambda: tries_handover(attached(HandoverRestrictionList=BARRED)),
        DECLARED,
        {"HP-RESTRICTIONS": FAIL},
    ),
    "the same, perhaps in an emergency": (
        lambda: tries_handover(attached(HandoverRestrictionList=BARRED)),
        {},
        {"HP-RESTRICTIONS": WARN},
    ),
    "the same in an emergency": (
        lambda: tries_handover(attached(level=2, HandoverRestrictionList=BARRED)),
        DECLARED,
        {},
    ),
    "a list that crosses the handover": (
        lambda: tries_handover(attached().mme(restricted())),
        DECLARED,
        {},
    ),
    "a list that came in time": (
        lambda: tries_handover(attached().mme(restricted()).wait(3)),
        DECLARED,
        {"HP-RESTRICTIONS": FAIL},
    ),
    "the context, passed on": (lambda: leaves_by_x2(attached()), {}, {}),
    "an old rate, passed on": (lambda: leaves_by_x2(modified()), {}, {"STORED-RATES": FAIL}),
    "another MME's UE with that id": (lambda: leaves_by_x2(modified(), teid="00000002"), {}, {}),
    "a new rate that is not yet confirmed": (
        lambda: leaves_by_x2(attached().mme(new_rates())).enb(
            message("UEContextModificationResponse", m.ids(1))
        ),
        {},
        {},
    ),
    "a later rate that was lost": (
        lambda: leaves_by_x2(modified().mme(new_rates(), lost=True)).mme(m.downlink()),
        {},
        {"STORED-RATES": OPEN},
    ),
    "S1 held back by a gap": (
        lambda: leaves_by_x2(modified().mme(new_rates(), lost=True).mme(m.downlink())),
        {},
        {},
    ),
    "a UE that is forgotten": (
        lambda: m.connected().mme(m.downlink()).enb(unknown_ue()),
        {},
        {"UE-KEPT": WARN},
    ),
    "one that may have left by X2": (
        lambda: attached().mme(m.downlink()).enb(unknown_ue()),
        {},
        {},
    ),
    "one that may have timed out": (
        lambda: m.connected().wait(30).mme(m.downlink()).enb(unknown_ue()),
        {},
        {},
    ),
    "an unannounced area": (
        lambda: m.connected().enb(elsewhere(tac=9)),
        {},
        {"TRACKING-AREA": WARN},
    ),
    "an area from an update": (lambda: new_area().enb(elsewhere(tac=9)).enb(elsewhere()), {}, {}),
    "an area from a lost update": (lambda: new_area(lost=True).enb(elsewhere(tac=9)), {}, {}),
    "a foreign cell": (
        lambda: m.connected().enb(elsewhere(cell=FAR_CELL)),
        DECLARED,
        {"CELL": FAIL},
    ),
    "the same from what may be a gateway": (
        lambda: m.connected().enb(elsewhere(cell=FAR_CELL)),
        {},
        {"CELL": WARN},
    ),
    "an undeclared QCI": (
        lambda: attached().mme(m.erab_setup()).enb(m.erab_response()),
        DECLARED,
        {"ERAB-SETUP-QCI": WARN},
    ),
    "another eNB's profile": (
        lambda: attached().mme(m.erab_setup()).enb(m.erab_response()),
        DECLARED | {"cells": [{"id": FAR_CELL}]},
        {},
    ),
    "an expiry that crosses the answer": (lambda: cancelled(tries_handover(attached())), {}, {}),
    "an expiry long after the answer": (
        lambda: cancelled(tries_handover(attached()).wait(5)),
        {},
        {"HP-TIMER-STOPPED": WARN},
    ),
    "a timer as declared": (lambda: cancelled(attached().enb(required()).wait(2)), TIMED, {}),
    "a timer that is too long": (
        lambda: cancelled(attached().enb(required()).wait(4)),
        TIMED,
        {"HP-PREPARATION-TIMER": WARN},
    ),
    "an extension that is named": (lambda: with_unknown_extension(9999), {}, {}),
    "the IE around it named": (lambda: with_unknown_extension(16), {}, {}),
    "another IE named": (lambda: with_unknown_extension(8), {}, {"ERR-UNKNOWN-IE-INDICATED": FAIL}),
    "no location report": (
        lambda: released(asks_for_location().wait(8)),
        LOCATING,
        {"LOCATION-DIRECT": WARN},
    ),
    "none from an eNB that may lack them": (
        lambda: released(asks_for_location().wait(8)),
        DECLARED,
        {},
    ),
    "none before a quick release": (lambda: released(asks_for_location()), LOCATING, {}),
    "none for a UE that may have left": (
        lambda: m.connected(asks_for_location().wait(8), ue=2),
        LOCATING,
        {},
    ),
    "a bearer that fails for no reason": (
        lambda: (
            m.connected()
            .mme(m.erab_setup())
            .enb(m.erab_response([], [6], cause="misc/unspecified"))
        ),
        {},
        {"ERAB-SETUP-CAUSE": WARN},
    ),
}


@pytest.mark.parametrize("name", STORIES)
def test_story(tmp_path, name):
    story, declared, expected = STORIES[name]
    lab = lab_of(Profile.model_validate({"enb": declared}))
    assert troubles(audit(tmp_path, story(), lab=lab)) == expected


def test_a_finding_on_x2_shows_the_message_of_s1_that_it_rests_on(tmp_path):
    (case,) = (
        each for each in audit(tmp_path, leaves_by_x2(modified()))["cases"] if each["events"]
    )
    shown = [(event["sender"], event["name"]) for event in case["events"]]
    assert shown == [("mme", "UEContextModificationRequest"), ("enb", "HandoverRequest")]
