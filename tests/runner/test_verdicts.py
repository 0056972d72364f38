"""The six verdicts, and the steps that lead to them."""

import pytest

from s1tester.runner import steps
from tests.runner.scripted import handovers

REFUSAL = """
  - send: HandoverRequest
  - expect: HandoverFailure
    prefer: {Cause: cell-not-available}
"""
RESET = "  - send: Reset\n  - expect: ResetAcknowledge\n"


def test_a_kept_rule_passes_and_the_ue_is_released(bench):
    (result,) = bench.run(handovers(1))
    assert (result["verdict"], result["findings"]) == ("pass", [])
    assert [(each["phase"], each["name"]) for each in result["events"]] == [
        ("test", "HandoverRequest"),
        ("test", "HandoverRequestAcknowledge"),
        ("cleanup", "UEContextReleaseCommand"),
        ("cleanup", "UEContextReleaseComplete"),
    ]
    assert result["events"][1]["procedure"] == "HandoverResourceAllocation"
    assert not bench.enb.contexts


def test_the_other_outcome_fails_and_the_ue_is_released_without_reset(bench):
    result = bench.steps(REFUSAL)
    (finding,) = result["findings"]
    assert result["verdict"] == "fail"
    assert (finding["expected"], finding["actual"]) == (
        "HandoverFailure",
        "HandoverRequestAcknowledge",
    )
    assert not bench.enb.contexts
    assert "Reset" not in bench.enb.names()


@pytest.mark.parametrize(
    ("cause", "strict", "verdict"),
    [
        ("radioNetwork/cell-not-available", True, "pass"),
        ("misc/unspecified", False, "warn"),
        ("misc/unspecified", True, "fail"),
    ],
)
def test_a_preferred_cause(bench, cause, strict, verdict):
    bench.enb.on["HandoverRequest"] = lambda request: bench.enb.refuse(request, cause)
    (result,) = bench.run(f"id: T\ntitle: T\nclause: 8\nsteps:{REFUSAL}", strict)
    assert result["verdict"] == verdict


def test_a_mismatch_points_into_the_message(bench):
    result = bench.steps("""
  - send: HandoverRequest
  - {expect: HandoverRequestAcknowledge, ies: {E-RABAdmittedList: [{e-RAB-ID: 6}]}}""")
    (finding,) = result["findings"]
    assert finding["path"] == ["E-RABAdmittedList", 0, "e-RAB-ID"]
    assert (finding["expected"], finding["actual"], finding["event"]) == ("6", "5", 1)


def test_a_failed_preamble_is_inconclusive(bench):
    bench.enb.on["HandoverRequest"] = bench.enb.refuse
    result = bench.steps(RESET, head="ue: admitted")
    assert result["verdict"] == "inconclusive"
    assert "HandoverFailure" in result["reason"]
    assert "Reset" not in bench.enb.names()


def test_a_skipped_case_names_what_the_profile_lacks_and_sends_nothing(bench):
    result = bench.steps(RESET, head="ue: attached\nrequires: {features: trace}")
    assert result["verdict"] == "skipped"
    assert all(
        entry in result["reason"] for entry in ("enb.features", "sims", "actions.connect-ue")
    )
    assert result["events"] == []


def test_a_bug_of_ours_is_an_error_and_the_next_case_runs(bench, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(steps.Steps, "_send", lambda *_: 1 / 0)
        (broken,) = bench.run(handovers(1))
    assert broken["verdict"] == "error"
    assert "ZeroDivisionError" in broken["reason"]
    assert bench.verdicts(handovers(1)) == ["pass"]


def test_a_should_that_is_missed_warns_and_the_case_goes_on(bench):
    result = bench.steps("""
  - {send: raw, hex: ff ff}
  - {expect: ErrorIndication, otherwise: warn, within: 50ms}
  - send: HandoverRequest
  - expect: HandoverRequestAcknowledge""")
    assert result["verdict"] == "warn"
    assert "HandoverRequest" in bench.enb.names()


SILENCE = """
  - send: OverloadStart
  - silence: any
  - send: HandoverRequest
  - {expect: HandoverRequestAcknowledge, otherwise: inconclusive}"""


def test_silence_passes_only_with_its_control(bench):
    assert bench.steps(SILENCE)["verdict"] == "pass"
    assert "OverloadStop" in bench.enb.names()
    bench.enb.on["HandoverRequest"] = bench.enb.refuse
    assert bench.steps(SILENCE)["verdict"] == "inconclusive"


def test_a_broken_silence_fails(bench):
    bench.enb.on["OverloadStart"] = lambda _: bench.enb.tell(
        "ErrorIndication", {"Cause": "misc/unspecified"}, 0
    )
    assert bench.steps(SILENCE.replace("any", "any\n    for: 5s"))["verdict"] == "fail"


EITHER = """
  - send: HandoverRequest
  - either:
      - - {expect: HandoverFailure, ies: {Cause: misc/*}}
        - warn: It is not our day.
      - {expect: HandoverFailure, ies: {Cause: cell-not-available}}"""


@pytest.mark.parametrize(
    ("cause", "verdict"),
    [
        ("misc/om-intervention", "warn"),
        ("radioNetwork/cell-not-available", "pass"),
        ("nas/detach", "fail"),
    ],
)
def test_either_follows_the_branch_that_fits(bench, cause, verdict):
    bench.enb.on["HandoverRequest"] = lambda request: bench.enb.refuse(request, cause)
    assert bench.steps(EITHER)["verdict"] == verdict


def test_either_lists_every_acceptable_outcome(bench):
    (finding,) = bench.steps(EITHER)["findings"]
    assert len(finding["expected"].splitlines()) == 2


@pytest.mark.parametrize(
    ("delay", "window", "summary"),
    [
        (0, "not-before: 5s", "came too early"),
        (0.5, "within: 10ms", "No Handover"),
        (0.3, "not-before: 300ms", ""),
    ],
)
def test_time_windows(bench, delay, window, summary):
    bench.enb.on["HandoverRequest"] = lambda r: bench.enb.later(
        delay, lambda: bench.enb.acknowledge(r)
    )
    result = bench.steps(
        f"  - send: HandoverRequest\n  - expect: HandoverRequestAcknowledge\n    {window}"
    )
    assert result["verdict"] == ("fail" if summary else "pass")
    assert summary in result["reason"]


def test_a_saved_value_is_sent_later(bench):
    bench.enb.on["Reset"] = lambda _: bench.enb.tell("ResetAcknowledge", stream=0)
    result = bench.steps("""
  - send: HandoverRequest
  - {expect: HandoverRequestAcknowledge, ies: {eNB-UE-S1AP-ID: {save: theirs}}}
  - {send: Reset, ies: {ResetType: {partOfS1-Interface: [{eNB-UE-S1AP-ID: $theirs}]}}}
  - expect: ResetAcknowledge""")
    assert result["verdict"] == "pass"
    assert bench.enb.first("Reset").ies["ResetType"] == {
        "partOfS1-Interface": [{"eNB-UE-S1AP-ID": 1}]
    }


def test_an_answer_for_one_ue_does_not_count_for_another(bench):
    bench.enb.in_turn("HandoverRequest", bench.enb.acknowledge, bench.enb.refuse)
    result = bench.steps(
        """
  - {send: HandoverRequest, ue: a}
  - {send: HandoverRequest, ue: b}
  - {expect: HandoverRequestAcknowledge, ue: b}""",
        head="ues: {a: new, b: new}",
    )
    assert result["verdict"] == "inconclusive"
    assert "HandoverFailure came in place of" in result["reason"]


def test_damage_goes_out_as_written(bench):
    bench.enb.on["HandoverRequest"] = bench.enb.refuse
    bench.steps("""
  - send: HandoverRequest
    damage:
      omit: SecurityContext
      repeat: Cause
      order: [HandoverType]
      criticality: {Cause: notify}
      hex: {UESecurityCapabilities: "0xff"}
      add: {id: 9999, criticality: reject, hex: "01:02"}
  - expect: HandoverFailure""")
    fields = bench.enb.first("HandoverRequest").fields
    assert [each.id for each in fields] == [1, 0, 2, 2, 66, 53, 104, 107, 9999]
    assert [fields[2].criticality, fields[-2].raw, fields[-1].raw] == [
        "notify",
        b"\xff",
        b"\x01\x02",
    ]


def test_a_silence_covers_the_time_since_its_message(bench):
    result = bench.steps("""
  - send: HandoverRequest
  - wait: 300ms
  - send: OverloadStop
  - {silence: HandoverRequestAcknowledge, since: HandoverRequest, for: 400ms}
  - send: UEContextReleaseCommand
  - expect: UEContextReleaseComplete""")
    assert "came where none may" in result["reason"]


MUST_BE_ACCEPTED = "HandoverRequestAcknowledge\n    if-refused: fail"


@pytest.mark.parametrize(
    ("answers", "expected", "verdict", "requests"),
    [
        (["refuse", "acknowledge"], "HandoverFailure", "pass", 2),
        (["refuse"], "HandoverFailure", "inconclusive", 2),
        (["refuse", "acknowledge", "refuse"], MUST_BE_ACCEPTED, "fail", 3),
        (["refuse", "acknowledge"], MUST_BE_ACCEPTED, "inconclusive", 3),
        (["refuse"], MUST_BE_ACCEPTED, "inconclusive", 2),
        (["acknowledge"], "HandoverFailure", "fail", 1),
        (["acknowledge"], "HandoverRequestAcknowledge", "pass", 1),
    ],
)
def test_a_control_tells_a_refusal_from_an_enb_that_refuses_all(
    bench, answers, expected, verdict, requests
):
    bench.enb.in_turn("HandoverRequest", *(getattr(bench.enb, name) for name in answers))
    result = bench.steps(f"  - send: HandoverRequest\n  - expect: {expected}", "control: admitted")
    assert (result["verdict"], bench.enb.names().count("HandoverRequest")) == (verdict, requests)
    assert not bench.enb.contexts


def test_an_error_indication_needs_the_control_once(bench):
    def object_to(_):
        bench.enb.tell("ErrorIndication", {"Cause": "protocol/semantic-error"}, 0)

    steps = "  - send: HandoverRequest\n  - expect: ErrorIndication"
    bench.enb.in_turn("HandoverRequest", *[object_to] * 3, bench.enb.acknowledge, object_to)
    verdicts = [bench.steps(steps, "control: admitted")["verdict"] for _ in range(3)]
    assert verdicts == ["inconclusive", "pass", "pass"]
    assert bench.enb.names().count("HandoverRequest") == 5
