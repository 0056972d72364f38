"""What a case comes to when `check-lab` says that the lab was not sound."""

import json

import pytest

STEPS = """
  - send: HandoverRequest
  - expect: HandoverRequestAcknowledge"""
SLIPS = """
import os, pathlib, sys
calls = pathlib.Path(os.environ['S1TESTER_SCRATCH'], 'calls')
calls.open('a').write('.')
sys.exit('the clock slipped' if calls.stat().st_size <= {times} else 0)
"""


def slipping(times):
    action = {"command": ["{python}", "-S", "-c", SLIPS.format(times=times)]}
    return f"actions: {json.dumps({'check-lab': action})}"


@pytest.mark.parametrize(
    ("slips", "answers", "verdict"),
    [
        (0, [False], "fail"),
        (1, [False, True], "pass"),
        (1, [True, False], "fail"),
        (2, [False, False], "inconclusive"),
        (2, [True, True], "inconclusive"),
    ],
)
def test_only_a_try_in_a_sound_lab_counts(new_bench, slips, answers, verdict):
    bench = new_bench(slipping(slips))
    handlers = (bench.enb.acknowledge if each else lambda _: None for each in answers)
    bench.enb.in_turn("HandoverRequest", *handlers)
    result = bench.steps(STEPS)
    assert result["verdict"] == verdict
    assert bench.enb.names().count("HandoverRequest") == len(answers)
    assert ("the clock slipped" in result["reason"]) == (verdict == "inconclusive")


def test_the_lab_is_told_when_the_case_began(new_bench):
    first, *_, check = new_bench(slipping(0)).steps(STEPS)["events"]
    assert float(check["values"]["since"]) == pytest.approx(first["time"], abs=0.01)


def test_an_unsound_lab_does_not_excuse_a_crash(new_bench):
    bench = new_bench(slipping(2))
    bench.enb.on["HandoverRequest"] = lambda _: bench.enb.association.abort()
    assert bench.steps(STEPS)["verdict"] == "fail"
