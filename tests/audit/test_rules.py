import pytest

from s1tester.codec import Field
from s1tester.errors import InputError
from s1tester.monitor.tally import MOST_EXAMPLES
from s1tester.results.coverage import rule_coverage
from s1tester.results.outcome import exit_status
from s1tester.rules.catalogue import Catalogue
from s1tester.rules.tables import shipped_requirements
from tests.audit import messages as m
from tests.audit.messages import audit, connected, message, troubles, verdict
from tests.audit.wire import Talk

RESET = message("Reset", m.CAUSE | {"ResetType": {"s1-Interface": "reset-all"}})
ACKNOWLEDGE = message("ResetAcknowledge")
GUMMEIS = [{"pLMN-Identity": m.PLMN, "mME-Group-ID": 1, "mME-Code": 1}]
FAIL, OPEN = "fail", "inconclusive"


def asked(*bearers, **how):
    return connected().mme(m.erab_setup(*bearers, **how))


def later(talk):
    """Both ends are still there, long after."""
    return connected(talk.wait(30), ue=9)


def overloaded(**more):
    return m.set_up().mme(m.overload(**more)).wait(5)


def refused():
    return Talk().enb(m.setup_request()).mme(m.setup_failure())


def error(cause="protocol/semantic-error", ie=None, ue=1):
    item = {"iECriticality": "reject", "iE-ID": ie, "typeOfError": "not-understood"}
    named = {
        "procedureCode": 5,
        "triggeringMessage": "initiating-message",
        "procedureCriticality": "reject",
    }
    more = {"CriticalityDiagnostics": named | {"iEsCriticalityDiagnostics": [item]}} if ie else {}
    return message("ErrorIndication", m.ids(ue) | {"Cause": cause} | more)


def adding(number, criticality="reject"):
    return lambda fields: fields.append(Field(number, criticality, raw=b"\0"))


def partial_reset(*acknowledged):
    items = [{"mME-UE-S1AP-ID": 101}, {}, {"eNB-UE-S1AP-ID": 77}]
    talk = connected().mme(message("Reset", m.CAUSE | {"ResetType": {"partOfS1-Interface": items}}))
    listed = {"UE-associatedLogicalS1-ConnectionListResAck": [items[n] for n in acknowledged]}
    return talk.enb(message("ResetAcknowledge", listed))


def two_unknown(*named, criticality="reject"):
    """The eNB reports these of the two IEs."""
    both = lambda fields: (adding(2000)(fields), adding(2001)(fields))  # noqa: E731
    items = [
        {"iECriticality": criticality, "iE-ID": n, "typeOfError": "not-understood"} for n in named
    ]
    procedure = {
        "procedureCode": 5,
        "triggeringMessage": "initiating-message",
        "procedureCriticality": "reject",
    }
    diagnostics = {"CriticalityDiagnostics": procedure | {"iEsCriticalityDiagnostics": items}}
    return asked(change=both).enb(message("ErrorIndication", m.ids(1) | diagnostics))


def reset_twice(times):
    item = {"mME-UE-S1AP-ID": 101}
    request = message("Reset", m.CAUSE | {"ResetType": {"partOfS1-Interface": [item] * 2}})
    listed = {"UE-associatedLogicalS1-ConnectionListResAck": [item] * times}
    return connected().mme(request).enb(message("ResetAcknowledge", listed))


def anew(talk):
    return Talk(frames=talk.frames, tag=1).wait(1)


STORIES = {
    "both unknown IEs reported": (lambda: two_unknown(2000, 2001), {}),
    "one of two reported": (lambda: two_unknown(2001), {"ERR-UNKNOWN-IE-INDICATED": "warn"}),
    "neither reported": (lambda: two_unknown(7), {"ERR-UNKNOWN-IE-INDICATED": FAIL}),
    "reported with another criticality": (
        lambda: two_unknown(2000, 2001, criticality="notify"),
        {"ERR-UNKNOWN-IE-INDICATED": FAIL},
    ),
    "a connection reset twice, listed once": (lambda: reset_twice(1), {}),
    "the same, listed twice": (lambda: reset_twice(2), {}),
    "the same, listed three times": (lambda: reset_twice(3), {"RESET-LIST": FAIL}),
    "an answer": (lambda: later(asked().enb(m.erab_response())), {}),
    "a very late answer": (lambda: later(asked()).enb(m.erab_response()), {}),
    "no answer": (lambda: later(asked()), {"ANSWERED": FAIL}),
    "no answer, only heartbeats": (lambda: asked().wait(30).heartbeat(), {"ANSWERED": FAIL}),
    "no answer before the end": (lambda: asked().wait(2).enb(m.uplink()), {"ANSWERED": OPEN}),
    "no answer from an eNB that is gone": (
        lambda: asked().wait(30).mme(m.downlink()),
        {"ANSWERED": OPEN},
    ),
    "no answer from an eNB that restarts": (lambda: m.set_up(asked().wait(30)), {"ANSWERED": OPEN}),
    "a lost answer": (lambda: later(asked().enb(m.erab_response(), lost=True)), {"ANSWERED": OPEN}),
    "an error for an answer": (lambda: later(asked().enb(error())), {}),
    "an error about something else": (
        lambda: (
            connected()
            .mme(RESET)
            .wait(20)
            .mme(m.Sent(b"\0\5", 1))
            .enb(message("ErrorIndication", m.CAUSE))
        ),
        {"ANSWERED": FAIL},
    ),
    "a request aborted by a release": (
        lambda: later(asked().mme(m.release()).enb(m.released())),
        {},
    ),
    "a request aborted by a reset": (lambda: later(asked().mme(RESET).enb(ACKNOWLEDGE)), {}),
    "an answer that crosses a reset": (
        lambda: asked().mme(RESET).enb(ACKNOWLEDGE).enb(m.erab_response()),
        {},
    ),
    "a request that the MME gives up": (
        lambda: asked().wait(20).mme(m.release()).enb(m.released()),
        {"ANSWERED": FAIL},
    ),
    "two answers": (lambda: asked().enb(m.erab_response()).enb(m.erab_response()), {"ASKED": FAIL}),
    "a lost request": (
        lambda: connected().mme(m.erab_setup(), lost=True).enb(m.erab_response()).mme(m.downlink()),
        {"ASKED": OPEN},
    ),
    "a late start": (lambda: Talk().enb(m.erab_response()), {"ASKED": OPEN, "STREAM": OPEN}),
    "a bearer left out": (
        lambda: asked((6, 9), (7, 9)).enb(m.erab_response()),
        {"ERAB-SETUP-RESULTS": FAIL},
    ),
    "answers in another order": (
        lambda: asked().mme(m.erab_setup((7, 9))).enb(m.erab_response([7])).enb(m.erab_response()),
        {},
    ),
    "GBR without its rates": (
        lambda: asked((6, 1)).enb(m.erab_response()),
        {"ERAB-SETUP-GBR": FAIL},
    ),
    "GBR without its rates, refused": (lambda: asked((6, 1)).enb(m.erab_response([], [6])), {}),
    "one id twice": (
        lambda: asked((6, 9), (6, 9)).enb(m.erab_response()),
        {"ERAB-SETUP-REPEATED-ID": FAIL},
    ),
    "an id in use": (
        lambda: asked().enb(m.erab_response()).mme(m.erab_setup()).enb(m.erab_response()),
        {"ERAB-SETUP-ACTIVE-ID": FAIL},
    ),
    "ids taken anew after a release": (
        lambda: (
            connected(asked().enb(m.erab_response()).mme(m.release()).enb(m.released()))
            .mme(m.erab_setup())
            .enb(m.erab_response())
        ),
        {},
    ),
    "an id taken anew with no release": (
        lambda: connected().enb(m.initial_ue()).mme(m.downlink((5, 1))).enb(m.uplink((5, 1))),
        {"UE-KEPT": "warn"},
    ),
    "the same after a while": (
        lambda: connected(connected().wait(30)),
        {},
    ),
    "an id used for two UEs": (
        lambda: connected().wait(30).enb(m.initial_ue()).mme(m.downlink((5, 1))).enb(m.uplink()),
        {"UE-IDS": FAIL},
    ),
    "a wrong id": (lambda: later(asked().enb(m.erab_response(ue=(102, 1)))), {"UE-IDS": FAIL}),
    "the MME's wrong id, reported": (lambda: later(asked(ue=(7, 1)).enb(error(ue=(7, 1)))), {}),
    "the MME's wrong id, dropped": (lambda: later(asked(ue=(7, 1))), {"ERR-UE-IDS": FAIL}),
    "a UE that outlives a reset": (
        lambda: connected().mme(RESET).enb(ACKNOWLEDGE).mme(m.erab_setup()).enb(m.erab_response()),
        {"ERR-UE-IDS": FAIL},
    ),
    "a partial reset": (lambda: partial_reset(0, 2), {}),
    "a partial reset, reordered": (lambda: partial_reset(2, 0), {"RESET-LIST": FAIL}),
    "an unknown IE, obeyed": (
        lambda: asked(change=adding(9999)).enb(m.erab_response()),
        {"ERR-UNKNOWN-IE-INDICATED": FAIL},
    ),
    "an unknown IE, named": (lambda: asked(change=adding(9999)).enb(error(ie=9999)), {}),
    "an unknown IE, not named": (
        lambda: asked(change=adding(9999)).enb(error()),
        {"ERR-UNKNOWN-IE-INDICATED": FAIL},
    ),
    "an IE of a later release, obeyed": (
        lambda: asked(change=adding(400)).enb(m.erab_response()),
        {},
    ),
    "an IE marked ignore, passed over": (
        lambda: asked(change=adding(9999, "ignore")).enb(m.erab_response()),
        {},
    ),
    "an IE marked ignore, refused": (
        lambda: asked(change=adding(9999, "ignore")).enb(error("protocol/transfer-syntax-error")),
        {"ERR-IGNORED-IE": FAIL},
    ),
    "a missing IE, dropped": (lambda: later(asked(change=list.pop)), {"ERR-MISSING-IE": FAIL}),
    "reversed IEs, obeyed": (
        lambda: asked(change=list.reverse).enb(m.erab_response()),
        {"ERR-ORDER-INDICATED": FAIL},
    ),
    "garbage, dropped": (
        lambda: later(connected().mme(m.Sent(m.erab_setup().data[:-3], 1))),
        {"ERR-UNDECODABLE": "warn"},
    ),
    "a UE on the common stream": (
        lambda: m.set_up().enb(m.initial_ue(), stream=0),
        {"STREAM": FAIL},
    ),
    "a UE on the only stream": (
        lambda: m.set_up(Talk().handshake(1)).enb(m.initial_ue(), stream=0),
        {},
    ),
    "a UE that hops": (lambda: connected().enb(m.uplink(), stream=2), {"STREAM": FAIL}),
    "a barred UE": (lambda: overloaded().enb(m.initial_ue()), {"OVERLOAD-DATA": FAIL}),
    "an allowed UE": (lambda: overloaded().enb(m.initial_ue(cause="mt-Access")), {}),
    "a UE on its way": (
        lambda: m.set_up().mme(m.overload()).enb(m.initial_ue()),
        {"OVERLOAD-DATA": OPEN},
    ),
    "a load reduction": (
        lambda: overloaded(TrafficLoadReductionIndication=50).enb(m.initial_ue()),
        {},
    ),
    "a GUMMEI list": (lambda: overloaded(GUMMEIList=GUMMEIS).enb(m.initial_ue()), {}),
    "an overload that was stopped": (
        lambda: connected(overloaded().mme(message("OverloadStop"))),
        {},
    ),
    "a lost Overload Stop": (
        lambda: connected(overloaded().mme(message("OverloadStop"), lost=True)),
        {"OVERLOAD-DATA": OPEN},
    ),
    "an overload cleared by setup": (lambda: connected(m.set_up(overloaded())), {}),
    "Time To Wait kept": (lambda: m.set_up(refused().wait(5)), {}),
    "Time To Wait cut short": (lambda: m.set_up(refused().wait(4)), {"SETUP-WAIT": FAIL}),
    "the same on a new association": (lambda: m.set_up(anew(refused())), {"SETUP-WAIT": FAIL}),
    "another eNB meanwhile": (lambda: m.set_up(anew(refused()), number=2), {}),
    "a UE despite the refusal": (lambda: refused().enb(m.initial_ue()), {"SETUP-REFUSED": FAIL}),
    "a UE before the setup": (
        lambda: m.set_up(Talk().handshake().enb(m.initial_ue())).enb(m.initial_ue()),
        {"SETUP-FIRST": FAIL},
    ),
}


@pytest.mark.parametrize("name", STORIES)
def test_story(tmp_path, name):
    story, expected = STORIES[name]
    assert troubles(audit(tmp_path, story())) == expected


def test_a_rule_passes_only_if_it_was_exercised(tmp_path):
    assert verdict(audit(tmp_path, asked().enb(m.erab_response())), "ERAB-SETUP-GBR") == "skipped"
    refusal = asked((6, 1)).enb(m.erab_response([], [6]))
    assert verdict(audit(tmp_path, refusal), "ERAB-SETUP-GBR") == "pass"
    assert verdict(audit(tmp_path, overloaded()), "OVERLOAD-DATA") == "skipped"


def test_the_mmes_fault_is_shown_and_fails_nobody_even_when_strict(tmp_path):
    results = audit(tmp_path, connected().mme(m.downlink(), ppid=0), strict=True)
    (seen,) = results["run"]["observations"]
    assert (seen["party"], seen["frame"], seen["check"]) == ("mme", 6, "ppid")
    assert exit_status(results) == 0


def test_a_finding_points_at_its_frame_in_the_chart_of_its_ue(tmp_path):
    talk = connected(connected(), ue=2).mme(m.erab_setup((6, 1))).enb(m.erab_response())
    (case,) = (each for each in audit(tmp_path, talk)["cases"] if each["events"])
    (finding,) = case["findings"]
    assert (case["id"], finding["party"], finding["frame"]) == (
        "AUD-ERAB-SETUP-GBR/frame-10",
        "enb",
        10,
    )
    assert [event["frame"] for event in case["events"]] == [3, 4, 5, 9, 10]
    assert case["events"][finding["event"]]["name"] == "E-RABSetupResponse"


def test_enbs_with_the_same_ue_ids_are_told_apart(tmp_path):
    one = asked((6, 1))
    other = connected(m.set_up(Talk(("10.0.0.3", 50000), frames=one.frames), number=2), enb=2)
    other.mme(m.erab_setup((6, 1))).enb(m.erab_response())
    results = audit(tmp_path, one.enb(m.erab_response([], [6])))
    assert troubles(results) == {"ERAB-SETUP-GBR": FAIL}
    (reason,) = (c["reason"] for c in results["cases"] if c["id"] == "AUD-ERAB-SETUP-GBR")
    assert reason == "Broken 1 time, kept 1 time. At fault: eNB 0x2 (001-01) at 10.0.0.3."


@pytest.mark.parametrize(("sender", "expected"), [("enb", {"PPID": FAIL}), ("mme", {})])
def test_x2_is_held_against_the_enb_whose_s1_is_there(tmp_path, sender, expected):
    x2 = Talk(("10.0.0.2", 36422), ("10.0.0.7", 36422), m.set_up().frames, ppid=27)
    getattr(x2, sender)(message("ErrorIndication", m.CAUSE, protocol="x2ap"), ppid=18)
    results = audit(tmp_path, x2)
    assert troubles(results) == expected
    assert [each["party"] for each in results["run"]["observations"]] == ["neighbour"] * (
        not expected
    )


def test_dual_connectivity_gets_the_checks_of_single_messages_only(tmp_path):
    def x2(name, ies):
        return message(name, ies, protocol="x2ap")

    talk = Talk(("10.0.0.2", 36422), ("10.0.0.7", 36422), m.set_up().frames, ppid=27)
    talk.mme(x2("ResetRequest", m.CAUSE)).enb(x2("ResetResponse", {}))
    ids = {"MeNB-UE-X2AP-ID": 1, "SgNB-UE-X2AP-ID": 2}
    talk.enb(x2("SgNBReleaseConfirm", ids), stream=3).wait(30).heartbeat()
    assert troubles(audit(tmp_path, talk)) == {}


def test_evidence_is_bounded_and_the_count_is_not(tmp_path):
    talk = m.set_up()
    for ue in range(100):
        talk.enb(m.initial_ue(ue), stream=0)
    cases = [case for case in audit(tmp_path, talk)["cases"] if case["verdict"] == FAIL]
    assert 1 < len(cases) <= MOST_EXAMPLES + 1
    assert cases[0]["reason"].startswith("Broken 100 times")


def test_a_check_under_an_id_that_no_table_has_is_an_error_at_start_up():
    rows = [each for each in shipped_requirements() if each["id"] != "HOP-CAUSE"]
    with pytest.raises(InputError, match="no requirements table has HOP-CAUSE"):
        Catalogue(rows)


def test_findings_and_coverage_speak_in_the_words_of_the_table(tmp_path):
    results = audit(tmp_path, asked((6, 1)).enb(m.erab_response()))
    standings = {each.rule["id"]: each for each in rule_coverage(results)}
    broken = standings["RAB-SETUP-GBR-WITHOUT-INFO"]
    assert (broken.standing, standings["RAB-SETUP-RESULTS"].standing) == ("failed", "kept")
    (finding,) = broken.results["AUD-ERAB-SETUP-GBR"][0]["findings"]
    assert (finding["clause"], finding["requirement"]) == ("8.2.1.4", broken.rule["rule"])
    assert finding["rule"] == "RAB-SETUP-GBR-WITHOUT-INFO"


def test_statistics(tmp_path):
    talk = asked((6, 1)).enb(m.erab_response([], [6]))
    for bearer, delay in (7, 0.02), (8, 0.09):
        talk.mme(m.erab_setup((bearer, 9))).wait(delay).enb(m.erab_response([bearer]))
    rows = audit(tmp_path, talk.mme(m.erab_setup()))["run"]["statistics"]
    assert next(row for row in rows if row["procedure"] == "E-RABSetup") == {
        "procedure": "E-RABSetup",
        "requests": 4,
        "successful": 3,
        "unsuccessful": 0,
        "unanswered": 1,
        "causes": {"radioNetwork/invalid-qos-combination": 1},
        "response_ms": pytest.approx({"min": 10, "median": 30, "max": 100}, abs=0.01),
    }
