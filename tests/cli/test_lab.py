"""A tester and an eNB in separate processes, as in a lab: --listen, init, profiles and prompts."""

import contextlib
import json
import os
import re
import socket
import subprocess

import jsonschema
import pytest
import yaml

from s1tester.profile.load import load_lab
from s1tester.profile.vocabulary import ACTIONS
from s1tester.resources import TESTCASES
from s1tester.sim import sim_profile
from tests.cases.support import LAB_001, shipped_nodes
from tests.cli.support import free_udp_port, invoke, results_in, start, verdicts_in
from tests.transport.support import require

ATTACH = """---
id: UE
title: A UE attaches
clause: 8.3.1
ue: connected
steps: [{send: InitialContextSetupRequest}, {expect: InitialContextSetupResponse}]
"""
ROOT = TESTCASES.parent


@pytest.fixture
def link():
    require("udp")
    return ["--transport", "udp", "--udp-port", free_udp_port()]


@pytest.fixture
def cases(tmp_path):
    (tmp_path / "cases.yaml").write_text(LAB_001 + ATTACH)
    return tmp_path / "cases.yaml"


@contextlib.contextmanager
def simulator(*words):
    with start("sim", *words) as process:
        try:
            process.stdout.readline()
            yield
        finally:
            process.terminate()


def test_listen_alone_runs_what_needs_no_ue(link, cases, tmp_path):
    with simulator(*link):
        done = invoke("run", cases, "--listen", "127.0.0.1", *link, "--out", tmp_path / "out")
    assert done.exit_code == 0
    assert verdicts_in(tmp_path / "out") == {"LAB-001": "pass", "UE": "skipped"}
    assert results_in(tmp_path / "out")["run"]["simulated"], "known by its name"


def test_commands_and_keys_from_the_environment(link, cases, tmp_path, monkeypatch):
    profile = tmp_path / "sim.yaml"
    keys = [key.hex() for key in sim_profile().secrets()]
    with simulator(*link, "--write-profile", profile):
        written = yaml.load(profile.read_text(), yaml.BaseLoader)
        written["enb"].pop("x2")
        right = written["sims"][0]["k"]
        written["sims"][0]["k"] = {"env": "SIM_K"}
        profile.write_text(json.dumps(written))
        for name, key, verdict in [("wrong", "ab" * 16, "inconclusive"), ("right", right, "pass")]:
            monkeypatch.setenv("SIM_K", key)
            done = invoke("run", cases, "--profile", profile, "--out", tmp_path / name)
            assert verdicts_in(tmp_path / name)["UE"] == verdict, done.output
            output = done.output.encode() + b"".join(
                f.read_bytes() for f in (tmp_path / name).iterdir()
            )
            assert not any(
                k.encode() in output.lower() or bytes.fromhex(k) in output for k in [key, *keys]
            )
    assert "keys" in results_in(tmp_path / "wrong")["cases"][1]["reason"]


def test_the_operator_is_prompted(link, tmp_path):
    profile, cases = tmp_path / "profile.yaml", tmp_path / "cases.yaml"
    profile.write_text(
        "listen: 127.0.0.1\ntimers: {ready: 0s}\nactions: {x-knob: {prompt: Turn the knob.}}"
    )
    cases.write_text(LAB_001.replace("steps:", "steps:\n  - action: x-knob"))
    words = ["run", cases, "--profile", profile, *link, "--repeat", 3, "--out", tmp_path / "out"]
    with simulator(*link), start(*words, stdin=subprocess.PIPE) as process:
        output, _ = process.communicate("\nit is stuck\n")
    assert output.count("Turn the knob.") == 3
    reasons = [case["reason"] for case in results_in(tmp_path / "out")["cases"]]
    assert (reasons[0], "it is stuck" in reasons[1], "did not answer" in reasons[2]) == (
        "",
        True,
        True,
    )


def test_init_fills_the_profile_in_from_s1_setup(link, tmp_path):
    with simulator(*link):
        assert invoke("init", tmp_path, "--listen", "127.0.0.1", *link).exit_code == 0
    profile = load_lab(tmp_path / "profile.yaml").profile
    (cell,) = profile.enb.cells
    assert (cell.id, cell.plmn, cell.tac, profile.accept.enb_id) == (0x19B01, "001-01", 7, 0x19B)
    assert (profile.transport, profile.udp_port) == ("udp", link[-1])


@pytest.mark.parametrize(("variant", "cell", "band"), [("cell-0", 0, 7), ("band-66", 1, 66)])
def test_what_init_finds_out_goes_into_the_profile(link, tmp_path, variant, cell, band):
    with simulator(*link, "--variant", variant):
        assert invoke("init", tmp_path / "lab", "--listen", "127.0.0.1", *link).exit_code == 0
    (found,) = load_lab(tmp_path / "lab/profile.yaml").profile.enb.cells
    assert (found.id, found.band) == (0x19B00 + cell, band)


def test_the_report_says_what_was_learnt_and_fails_the_run_once(link, cases, tmp_path):
    with simulator(*link, "--variant", "cell-0", "--fault", "wire-one-stream"):
        done = invoke("run", cases, "--listen", "127.0.0.1", *link, "--out", tmp_path / "out")
    assert (done.exit_code, verdicts_in(tmp_path / "out")["LAB-001"]) == (1, "pass")
    run, page = results_in(tmp_path / "out")["run"], (tmp_path / "out/report.html").read_text()
    assert "band 7 (FDD)" in run["learnt"]["Cell 0x19B00"]
    assert [each["check"] for each in run["observations"] if each["fails_run"]] == ["stream"]
    assert all(text in page for text in ("Cell 0x19B00", "Not accepted", "fails the run"))
    assert (tmp_path / "out/junit.xml").read_text().count("<failure") == 1


def test_doctor_says_why_echo_cannot_be_answered():
    with socket.socket(type=socket.SOCK_DGRAM) as holder:
        holder.bind(("127.0.21.52", 2152))
        assert "another program holds it" in invoke("doctor", "--listen", "127.0.21.52").output
    assert "Echo Requests are answered" in invoke("doctor", "--listen", "127.0.21.52").output


def test_init_writes_a_profile_whose_comments_are_valid_too(tmp_path):
    assert invoke("init", tmp_path).exit_code == 0
    file = tmp_path / "profile.yaml"
    assert len(list(tmp_path.glob("testcases/*/*.yaml"))) == len(list(TESTCASES.glob("*/*.yaml")))
    assert invoke("init", tmp_path).exit_code == 2
    file.write_text(re.sub(r"(?m)^( *)# (?=[ a-z0-9-]+:( |$)| +- )", r"\1", file.read_text()))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "environ", {"SIM_K": "00" * 16, "SIM_OPC": "11" * 16})
        profile = load_lab(file).profile
    assert (profile.actions.keys(), len(profile.enb.cells), len(profile.sims)) == (
        ACTIONS.keys(),
        2,
        1,
    )


def schema_of(kind):
    schema = json.loads(invoke("schema", kind).output)
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def test_the_case_schema_takes_shipped_cases_and_refuses_a_typo():
    validator = schema_of("case")
    for document in shipped_nodes(yaml.CSafeLoader)[::5]:
        validator.validate(document)
    assert not validator.is_valid(yaml.safe_load(LAB_001.replace("prefer:", "prefers:")))


def test_the_profile_schema():
    validator = schema_of("profile")
    validator.validate(yaml.safe_load((ROOT / "examples/srsran/profile.yaml").read_text()))
    assert not validator.is_valid({"enb": {"cels": []}})


@pytest.mark.parametrize("kind", ["case", "profile", "waivers"])
def test_the_published_schemas_are_current(kind):
    assert (ROOT / f"schemas/{kind}.json").read_text() == invoke("schema", kind).output


def test_the_manual_lists_every_action():
    manual = (ROOT / "docs/profile.md").read_text()
    assert [name for name in ACTIONS if f"| `{name}` |" not in manual] == []
