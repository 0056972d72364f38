"""Controls, twins, lawful refusals and IEs marked ignore: what a case gets from the runner."""

import re
from pathlib import Path

import pytest

from s1tester.codec.roles import ue_ids
from s1tester.errors import InputError
from tests.cases.support import LAB_001
from tests.runner.scripted import ONE_CELL, handovers

ROOT = Path(__file__).parents[2]
BEARERS, FAILED = "E-RABToBeSetupListHOReq", "E-RABFailedToSetupListHOReqAck"
UNKNOWN_IE = "  - {send: HandoverRequest, damage: {add: {id: 9999, criticality: %s}}}\n"
RESTRICTED = """
  - {send: HandoverRequest, ies: {HandoverRestrictionList: {servingPLMN: $enb.foreign-plmn}}}
  - expect: HandoverFailure"""


def example(page, case_id):
    return re.search(rf"```yaml\n(id: {case_id}\n.*?)```", (ROOT / page).read_text(), re.S)[1]


def admit_if(enb, admissible, cause="radioNetwork/invalid-qos-combination"):
    def answer(request):
        bearers = request.ies[BEARERS]
        failed = [{"e-RAB-ID": b["e-RAB-ID"], "cause": cause} for b in bearers if not admissible(b)]
        request.ies[BEARERS] = list(filter(admissible, bearers))
        enb.send(enb.acknowledgement(request, **({FAILED: failed} if failed else {})))

    enb.on["HandoverRequest"] = answer


def is_non_gbr(bearer):
    return bearer["e-RABlevelQosParameters"]["qCI"] > 4


def is_whole(bearer):
    return is_non_gbr(bearer) or "gbrQosInformation" in bearer["e-RABlevelQosParameters"]


@pytest.mark.parametrize("page", ["README.md", "docs/cases.md"])
@pytest.mark.parametrize(
    ("admissible", "verdict"),
    [(is_whole, "pass"), (is_non_gbr, "inconclusive"), (lambda _: True, "fail")],
    ids=["sound", "no-gbr-at-all", "unchecked"],
)
def test_the_first_example_is_sound(bench, page, admissible, verdict):
    admit_if(bench.enb, admissible)
    assert bench.verdicts(example(page, "LAB-001")) == [verdict]
    assert bench.enb.contexts == set()


@pytest.mark.parametrize(
    ("admissible", "verdict"), [(is_whole, "pass"), (is_non_gbr, "inconclusive")]
)
def test_so_is_the_example_as_it_was_first_released(bench, admissible, verdict):
    admit_if(bench.enb, admissible)
    assert "control" not in LAB_001
    assert bench.verdicts(LAB_001) == [verdict]


@pytest.mark.parametrize("cause", ["radioNetwork/unspecified", "protocol/semantic-error"])
def test_a_refusal_that_nothing_forbids_is_inconclusive(bench, cause):
    bench.enb.on["HandoverRequest"] = lambda request: bench.enb.refuse(request, cause)
    (result,) = bench.run(handovers(1))
    assert result["verdict"] == "inconclusive"
    assert [each["check"] for each in result["findings"]] == ["vague-cause"] * ("unsp" in cause)


@pytest.mark.parametrize(
    ("refused", "rest", "verdict"),
    [
        (6, "E-RABAdmittedList: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}", "inconclusive"),
        (6, f"{FAILED}: absent}}", "inconclusive"),
        (6, f"{FAILED}: absent}}, if-refused: fail", "fail"),
        (5, f"{FAILED}: [{{e-RAB-ID: 6}}]}}", "fail"),
    ],
)
def test_so_is_a_refused_bearer_unless_the_wrong_one_was_admitted(bench, refused, rest, verdict):
    admit_if(bench.enb, lambda bearer: bearer["e-RAB-ID"] != refused)
    result = bench.steps(f"""
  - {{send: HandoverRequest, ies: {{{BEARERS}: [{{e-RAB-ID: 5}}, {{e-RAB-ID: 6}}]}}}}
  - {{expect: HandoverRequestAcknowledge, ies: {{{rest}}}""")
    assert result["verdict"] == verdict


@pytest.mark.parametrize(
    ("criticality", "wanted", "if_choosy"),
    [("ignore", "HandoverRequestAcknowledge", "fail"), ("reject", "HandoverFailure", "pass")],
)
def test_a_damaged_request_has_a_control_without_asking(bench, criticality, wanted, if_choosy):
    enb, steps = bench.enb, UNKNOWN_IE % criticality + f"  - expect: {wanted}"
    enb.on["HandoverRequest"] = lambda r: (enb.refuse if "id-9999" in r.ies else enb.acknowledge)(r)
    assert bench.steps(steps)["verdict"] == if_choosy
    enb.on["HandoverRequest"] = enb.refuse
    result = bench.steps(steps)
    assert (result["verdict"], result["reason"][:18]) == ("inconclusive", "The control failed")


@pytest.mark.parametrize("requires", ["", "\nrequires: {features: [srvcc]}"], ids=["", "a-feature"])
@pytest.mark.parametrize(("knows_it", "verdict"), [(True, "fail"), (False, "warn")])
def test_an_ie_marked_ignore_fails_only_an_enb_that_supports_it(
    new_bench, knows_it, verdict, requires
):
    bench = new_bench(ONE_CELL.replace("{cells", "{features: [srvcc], cells"))
    enb = bench.enb

    def answer(request):
        item = next(each for each in request.fields if each.name == "HandoverRestrictionList")
        if item.criticality == "reject" and not knows_it:
            enb.refuse(request, "protocol/abstract-syntax-error-reject")
        else:
            enb.acknowledge(request)

    enb.on["HandoverRequest"] = answer
    assert bench.steps(RESTRICTED + requires)["verdict"] == verdict


@pytest.mark.parametrize(("forgets", "verdict"), [("misused", "pass"), ("all", "inconclusive")])
def test_an_event_counts_only_if_the_twin_does_not_show_it(bench, forgets, verdict):
    enb, misused = bench.enb, set()

    def answer(message):
        mme_id, enb_id = ue_ids(message)
        if mme_id not in enb.contexts:
            misused.add(enb_id)
        if enb_id in misused or forgets == "all":
            ids = {"MME-UE-S1AP-ID": mme_id, "eNB-UE-S1AP-ID": enb_id}
            enb.tell("ErrorIndication", ids | {"Cause": "radioNetwork/unknown-pair-ue-s1ap-id"})

    enb.on["DownlinkNASTransport"] = answer
    assert bench.verdicts(example("docs/cases.md", "LAB-004")) == [verdict]


@pytest.mark.parametrize(("failures", "verdict"), [(1, "pass"), (2, "inconclusive")])
def test_an_action_that_fails_gets_one_more_try(new_bench, tmp_path, failures, verdict):
    script = f"echo >> {tmp_path}/tries; test $(wc -l < {tmp_path}/tries) -gt {failures}"
    bench = new_bench(f"actions: {{x-lab: {{command: [sh, -c, '{script}']}}}}")
    result = bench.steps(
        "  - action: x-lab\n  - send: HandoverRequest\n  - expect: HandoverRequestAcknowledge"
    )
    assert result["verdict"] == verdict
    assert [each["succeeded"] for each in result["events"] if each["kind"] == "action"] == [
        False,
        failures == 1,
    ]


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ("[{send: Reset, control: undamaged}, {expect: ResetAcknowledge}]", "the same message"),
        ("[{send: Reset, twin: same}, {expect: ResetAcknowledge}]", "checked for nothing"),
        ("[{send: Reset}, {expect: ResetAcknowledge, twin: same}]", "opposite"),
        ("[{send: Reset, control: {ies: {Cuase: x}}}, {expect: ResetAcknowledge}]", "Cause"),
        ("[{send: Reset, control: sound}, {expect: ResetAcknowledge}]", "control"),
    ],
)
def test_a_control_or_twin_that_shows_nothing_is_refused(bench, steps, cause):
    with pytest.raises(InputError, match=rf"cases.yaml:6: .*{cause}"):
        bench.steps(f"  {steps}")


OVERLOADED = "misc/control-processing-overload"
MUST_ACCEPT = """
  - send: HandoverRequest
    ies: {SecurityContext: {nextHopChainingCount: 7}}
    control: {ies: {SecurityContext: {nextHopChainingCount: 1}}}
  - {expect: HandoverRequestAcknowledge, if-refused: fail}"""
MUST_REFUSE = MUST_ACCEPT.rpartition("\n")[0] + "\n  - expect: HandoverFailure"


@pytest.mark.parametrize(
    ("steps", "times", "verdict"),
    [
        (MUST_ACCEPT, 1, "inconclusive"),
        (MUST_ACCEPT, 2, "fail"),
        (MUST_REFUSE, 1, "fail"),
        (MUST_REFUSE, 2, "pass"),
    ],
    ids=["once", "always", "once-where-it-is-due", "always-where-it-is-due"],
)
def test_a_refusal_by_chance_decides_nothing(bench, steps, times, verdict):
    enb, left = bench.enb, [times]

    def answer(request):
        if request.ies["SecurityContext"]["nextHopChainingCount"] == 7 and left[0]:
            left[0] -= 1
            enb.refuse(request, OVERLOADED)
        else:
            enb.acknowledge(request)

    enb.on["HandoverRequest"] = answer
    assert bench.steps(steps)["verdict"] == verdict
