"""Commands and prompts."""

import contextlib
import json
import os
import threading
from pathlib import Path

import pytest

from s1tester.profile.load import lab_of
from s1tester.profile.model import Profile
from s1tester.runner.actions import LabActions

STEPS = """
  - {action: x-lab, ue: ue, with: {note: "a b; $(touch pwned)"}}
  - send: HandoverRequest
  - expect: HandoverRequestAcknowledge"""
KEY = "000102030405060708090a0b0c0d0e0f"
SIM = f"sims: [{{imsi: '001010000000001', k: {KEY}, algorithm: xor}}]\n"


def profile(script, timeout="20s"):
    action = {"command": ["{python}", "-c", script], "timeout": timeout}
    return SIM + f"actions: {json.dumps({'x-lab': action})}"


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    except FileNotFoundError:
        return False


def test_values_reach_a_command_through_the_environment_only(new_bench):
    script = (
        "import os, sys; names = 'NOTE', 'IMSI', 'CELL'\n"
        "print(sys.argv[1:], *(os.environ['S1TESTER_' + name] for name in names))"
    )
    result = new_bench(profile(script)).steps(STEPS)
    assert result["verdict"] == "pass"
    assert result["events"][0]["output"] == "[] a b; $(touch pwned) 001010000000001 0x19B01\n"


def test_a_key_in_the_output_is_struck_out(new_bench):
    spaced = bytes.fromhex(KEY).hex(" ")
    result = new_bench(profile(f"print('{KEY.upper()}', '{spaced}'); exit(1)")).steps(STEPS)
    assert result["events"][0]["output"].startswith("[SIM key] [SIM key]")
    assert KEY not in json.dumps(result).lower()


@pytest.mark.parametrize(
    ("script", "timeout", "told"),
    [
        ("exit('no UE here')", "20s", "no UE here"),
        ("import time; time.sleep(60)", "200ms", "Stopped after 0.2 s"),
    ],
)
def test_a_failed_action_is_inconclusive(new_bench, script, timeout, told):
    bench = new_bench(profile(script, timeout))
    result = bench.steps(STEPS)
    assert result["verdict"] == "inconclusive"
    assert told in result["reason"]
    assert "HandoverRequest" not in bench.enb.names()


def test_a_command_that_does_not_exist(new_bench):
    result = new_bench("actions: {x-lab: {command: [./no-such-program]}}").steps(STEPS)
    assert (result["verdict"], "cannot be started" in result["reason"]) == ("inconclusive", True)


def test_a_missing_action_skips_and_says_what_to_add(bench):
    result = bench.steps(STEPS)
    assert (result["verdict"], "actions.x-lab" in result["reason"]) == ("skipped", True)


def test_nothing_after_an_action_is_inconclusive(new_bench):
    result = new_bench(profile("pass")).steps(
        "  - action: x-lab\n  - expect: ENBConfigurationUpdate"
    )
    assert result["verdict"] == "inconclusive"


@pytest.mark.skipif(not os.path.isdir("/proc/self"), reason="needs /proc")  # noqa: PTH112
def test_what_a_command_started_lives_until_the_end(new_bench):
    bench = new_bench(profile("import subprocess; print(subprocess.Popen(['sleep', '60']).pid)"))
    pid = int(bench.steps(STEPS)["events"][0]["output"])
    assert is_running(pid)
    bench.actions.close()
    assert not is_running(pid)


@pytest.mark.parametrize(
    ("answer", "succeeded"), [("", True), ("the UE is flat", False), (None, False)]
)
def test_a_prompt(new_bench, answer, succeeded):
    asked = []
    lab = new_bench("actions: {connect-ue: {prompt: Switch the UE on.}}").lab
    actions = LabActions(lab, lambda text, *_: asked.append(text) or answer)
    outcome = actions("connect-ue", {"cause": "mo-Data", "request": "any"}, threading.Event())
    assert (outcome.succeeded, asked) == (succeeded, ["Switch the UE on. (cause mo-Data)"])


def test_another_enb_runs_its_own_command_and_else_the_profile_s():
    def saying(text):
        return {"command": ["echo", text]}

    other = {"cells": [{"id": "0x19C01"}], "actions": {"start-enb": saying("its own")}}
    shared = {"start-enb": saying("the device's"), "move-ue": saying("shared")}
    lab = lab_of(Profile.model_validate({"other-enbs": {"north": other}, "actions": shared}))
    asked = [("start-enb", "north"), ("start-enb", "dut"), ("move-ue", "north")]
    with contextlib.closing(LabActions(lab, lambda *_: None)) as actions:
        said = [actions(name, {"enb": enb}, threading.Event()).output for name, enb in asked]
    assert said == ["its own\n", "the device's\n", "shared\n"]
