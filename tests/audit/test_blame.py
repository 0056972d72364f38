"""Whose fault it is, and what a peer's fault excuses."""

import pytest

from tests.audit import handovers as h
from tests.audit import messages as m
from tests.audit.messages import audit, message, troubles, verdict
from tests.audit.wire import Talk
from tests.capture.samples import audited, written

UNKNOWN_PAIR = {"Cause": "radioNetwork/unknown-pair-ue-s1ap-id"}


def marked(index, criticality):
    return lambda fields: setattr(fields[index], "criticality", criticality)


def swapped(fields):
    fields[2], fields[3] = fields[3], fields[2]


def x2_talk(frames=None):
    return Talk(("10.0.0.2", 36422), ("10.0.0.7", 36422), frames, ppid=27)


@pytest.mark.parametrize(
    ("slip", "ppid", "more"),
    [
        (marked(2, "ignore"), 18, {}),
        (marked(3, "notify"), 18, {}),
        (None, 0, {}),
        (swapped, 18, {"ERR-FALSELY-CONSTRUCTED"}),
        (lambda fields: fields.pop(), 18, {"ERR-MISSING-REJECT"}),
    ],
)
def test_no_slip_explains_an_answer_for_another_bearer(tmp_path, slip, ppid, more):
    for bearer in 5, 6:
        talk = m.connected().mme(h.context_request(change=slip), ppid=ppid)
        found = troubles(audit(tmp_path, talk.enb(h.context_response(bearer))))
        assert (found.pop("ICS-RESULTS", None), len(found)) == (
            "fail" if bearer == 6 else None,
            len(more),
        )


def test_a_slip_excuses_a_refusal_but_neither_silence_nor_later_faults(tmp_path):
    def slipped():
        return m.connected().mme(h.context_request(change=marked(2, "ignore")))

    cause = {"Cause": "protocol/abstract-syntax-error-falsely-constructed-message"}
    for name in "InitialContextSetupFailure", "ErrorIndication":
        refused = slipped().enb(message(name, m.ids(1) | cause)).wait(20).heartbeat()
        assert troubles(audit(tmp_path, refused)) == {}
    assert troubles(audit(tmp_path, slipped().wait(20).heartbeat())) == {"ANSWERED": "fail"}
    talk = slipped().enb(h.context_response()).mme(m.erab_setup((5, 9)))
    found = troubles(audit(tmp_path, talk.enb(m.erab_response([5]))))
    assert found["ERAB-SETUP-ACTIVE-ID"] == "fail"


@pytest.mark.parametrize(
    ("cause", "expected"),
    [("x2-handover-triggered", (0, "warn")), ("radio-resources-not-available", (1, "fail"))],
)
def test_no_answer_to_the_release_of_a_ue_that_has_left(tmp_path, cause, expected):
    talk = (
        h.attached().mme(m.erab_setup()).enb(m.erab_response([], [6], 1, f"radioNetwork/{cause}"))
    )
    talk.wait(0.5).mme(m.release()).wait(15).enb(m.initial_ue(2))
    status, _, found = audited(*written(tmp_path, talk))
    assert (status, found) == (expected[0], {"ANSWERED": expected[1]})


def test_nor_if_x2_shows_it_leaving(tmp_path):
    talk = h.attached()
    talk.time = h.x2_beside(talk).enb(h.x2_request(h.CELL, h.FAR_CELL)).time
    talk.mme(m.release()).wait(15).enb(m.initial_ue(2))
    assert verdict(audit(tmp_path, talk), "ANSWERED") == "warn"


@pytest.mark.parametrize(
    "s1",
    [
        lambda frames: m.set_up(Talk(frames=frames)),
        lambda frames: m.set_up(Talk(("10.9.9.9", 50000), frames=frames)),
        lambda frames: m.connected(Talk(frames=frames)),
    ],
    ids=["setup", "from another address", "no setup"],
)
@pytest.mark.parametrize("faulty", ["enb", "neighbour"])
def test_x2_before_s1(tmp_path, s1, faulty):
    slips = {faulty: marked(0, "ignore")}
    x2 = x2_talk().enb(m.x2_setup(change=slips.get("enb")))
    x2.mme(m.x2_setup("X2SetupResponse", 7, slips.get("neighbour")))
    results = audit(tmp_path, s1(x2.frames))
    assert verdict(results, "CRITICALITY") == ("fail" if faulty == "enb" else "pass")


def test_with_x2_alone_both_ends_are_judged(tmp_path):
    for slip, expected in (
        (None, (0, 2, {})),
        (marked(0, "ignore"), (1, 2, {"CRITICALITY": "fail"})),
    ):
        talk = x2_talk().enb(m.x2_setup()).mme(m.x2_setup("X2SetupResponse", 7, slip))
        assert audited(*written(tmp_path, talk)) == expected


@pytest.mark.parametrize(
    ("report", "expected"),
    [
        (UNKNOWN_PAIR, "fail"),
        (UNKNOWN_PAIR | {"MME-UE-S1AP-ID": 101}, "fail"),
        (m.CAUSE | {"eNB-UE-S1AP-ID": 1}, "fail"),
        (m.CAUSE | {"CriticalityDiagnostics": {"procedureCode": 5}}, "fail"),
        (UNKNOWN_PAIR | m.ids(1), "skipped"),
        (m.CAUSE, "skipped"),
    ],
)
def test_an_error_indication_about_a_ue_has_both_ids(tmp_path, report, expected):
    talk = h.attached().mme(m.erab_setup()).enb(message("ErrorIndication", report))
    assert verdict(audit(tmp_path, talk), "ERR-INDICATION-IDS") == expected


def test_unless_it_may_be_about_a_reset(tmp_path):
    listed = {"partOfS1-Interface": [{"mME-UE-S1AP-ID": 7, "eNB-UE-S1AP-ID": 7}]}
    report = message("ErrorIndication", UNKNOWN_PAIR)
    talk = h.attached().mme(message("Reset", m.CAUSE | {"ResetType": listed})).enb(report)
    assert verdict(audit(tmp_path, talk), "ERR-INDICATION-IDS") == "skipped"
    assert verdict(audit(tmp_path, Talk().enb(report)), "ERR-INDICATION-IDS") == "inconclusive"


HOME, MACRO = {"homeENB-ID": h.FAR_CELL}, {"macroENB-ID": 9}


@pytest.mark.parametrize(
    ("set_up", "named", "tac", "expected"),
    [
        (HOME, MACRO, 7, {"HP-TARGET": "warn"}),
        (MACRO, HOME, 7, {"HP-TARGET": "warn"}),
        ({"long-macroENB-ID": 18}, MACRO, 7, {"HP-TARGET": "warn"}),
        (MACRO, MACRO, 8, {"HP-TARGET": "warn"}),
        (HOME, HOME, 7, {}),
        ({"macroENB-ID": 5}, MACRO, 8, {}),
    ],
)
def test_the_target_id_is_the_targets_own(tmp_path, set_up, named, tac, expected):
    ((kind, number),) = set_up.items()
    target = Talk(("10.0.0.3", 50000)).enb(m.setup_request(number, kind)).mme(m.setup_response())
    talk = h.attached(m.set_up(Talk(frames=target.frames)))
    talk.enb(h.required(named, tac)).mme(h.refusal())
    assert troubles(audit(tmp_path, talk)) == expected
