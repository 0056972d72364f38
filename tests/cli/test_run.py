"""s1tester run against the simulator: output, exit statuses, and runs that are cut short."""

import json
import resource
import signal
import subprocess
from pathlib import Path

import pytest

from tests.cases.support import LAB_001
from tests.cli.support import COMMAND, invoke, results_in, start, verdicts_in
from tests.runner.scripted import handovers

FAULT = "hra-gbr-unchecked"
OUTPUTS = {"report.html", "results.json", "junit.xml", "trace.pcapng"}
SLOW = """
---
id: SLOW
title: It waits
clause: 8
ue: admitted
steps: [{wait: 3s}, {send: UEContextReleaseCommand}, {expect: UEContextReleaseComplete}]
---
"""


@pytest.fixture
def cases(tmp_path):
    file = tmp_path / "cases.yaml"
    file.write_text(LAB_001 + "---" + handovers(2))
    return file


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


def test_a_sound_run(cases, out):
    done = invoke("run", cases, "--out", out)
    assert done.exit_code == 0
    assert "SIMULATED" in done.output
    assert {file.name for file in out.iterdir()} == OUTPUTS
    results = results_in(out)
    assert (results["format"], results["run"]["simulated"]) == (1, True)
    assert {"id", "title", "clause", "verdict", "reason"} <= results["cases"][0].keys()


def test_a_fault_fails_its_case_and_shows_requirement_expected_and_actual(cases, out):
    done = invoke("run", cases, "--out", out, "--sim-fault", FAULT)
    assert done.exit_code == 1
    assert verdicts_in(out) == {"LAB-001": "fail", "H1": "pass", "H2": "pass"}
    for text in (
        "refuses that bearer",
        "expected:    [{e-RAB-ID: 5}]",
        "actual:      [{e-RAB-ID: 5}, {e-RAB-ID: 6}]",
    ):
        assert text in done.output


def test_the_command_in_the_report_reruns_the_case(cases, out, tmp_path):
    invoke("run", cases, "--out", out, "--sim-fault", FAULT)
    _, *words = results_in(out)["run"]["rerun"]
    assert invoke(*words, "--only", "LAB-001", "--out", tmp_path / "again").exit_code == 1
    assert verdicts_in(tmp_path / "again") == {"LAB-001": "fail"}


def test_the_default_output_is_a_new_dated_folder(cases, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert [invoke("run", cases, "--only", "H1").exit_code for _ in range(2)] == [0, 0]
    assert len(list(tmp_path.glob("reports/20*/report.html"))) == 2


@pytest.mark.parametrize(
    ("words", "told"),
    [
        (["--sim-fault", "hra-gbr-uncheked"], FAULT),
        (["--sim-fault", FAULT, "--listen", "127.0.0.1"], "--sim-fault"),
        (["--only", "NOPE"], "no case"),
        (["--profile", "nowhere.yaml"], "nowhere.yaml"),
        (["--listen", "127.0.0.1:port"], "port"),
        (["--waivers", "nowhere.yaml"], "nowhere.yaml"),
        (["--resume", "nowhere"], "nowhere"),
    ],
)
def test_bad_usage_exits_2_and_writes_nothing(cases, out, words, told):
    done = invoke("run", cases, "--out", out, *words)
    assert (done.exit_code, told in done.output, out.exists()) == (2, True, False)


def test_earlier_output_is_not_overwritten(cases, out):
    invoke("run", cases, "--out", out)
    before = (out / "results.json").read_bytes()
    done = invoke("run", cases, "--out", out)
    assert (done.exit_code, "earlier run" in done.output) == (2, True)
    assert (out / "results.json").read_bytes() == before


def test_an_unwritable_folder_is_found_before_any_case(cases):
    done = invoke("run", cases, "--out", cases / "below-a-file")
    assert (done.exit_code, "PASS" in done.output) == (2, False)


def test_nothing_ran_is_exit_3(tmp_path, out):
    file = tmp_path / "case.yaml"
    file.write_text(LAB_001 + "requires: {features: x-teleport}")
    assert invoke("run", file, "--out", out).exit_code == 3


def test_a_waiver_lets_a_failure_through(cases, out, tmp_path):
    waivers = tmp_path / "waivers.yaml"
    waivers.write_text(
        "waivers:\n"
        + "".join(
            f"- {{case: {c}, reason: Known, expires: 2999-01-01}}\n" for c in ("LAB-001", "H1")
        )
    )
    done = invoke("run", cases, "--out", out, "--sim-fault", FAULT, "--waivers", waivers)
    assert (done.exit_code, verdicts_in(out)["LAB-001"]) == (0, "fail")
    assert "Waiver unneeded: H1" in done.output


def test_rerun_repeats_only_what_did_not_pass(cases, out, tmp_path):
    invoke("run", cases, "--out", out, "--sim-fault", FAULT)
    done = invoke("run", cases, "-v", "--rerun", out, "--out", tmp_path / "second")
    assert (done.exit_code, done.output.count("PASS")) == (0, 1)
    carried = {
        each["id"]: each.get("carried_over", False)
        for each in results_in(tmp_path / "second")["cases"]
    }
    assert carried == {"H1": True, "H2": True, "LAB-001": False}
    assert invoke("compare", tmp_path / "second/results.json", out / "results.json").exit_code == 1


def test_repeat_and_shuffle(cases, tmp_path):
    def order(name, seed):
        assert (
            invoke(
                "run", cases, "--repeat", 4, "--shuffle", seed, "--out", tmp_path / name
            ).exit_code
            == 0
        )
        return [(each["round"], each["id"]) for each in results_in(tmp_path / name)["cases"]]

    first = order("a", 1)
    assert len(set(first)) == 12
    assert first == order("b", 1) != order("c", 2)


def test_repeat_names_the_case_whose_verdict_varies(tmp_path, out):
    file = tmp_path / "case.yaml"
    file.write_text(handovers(1) + "    ies: {MME-UE-S1AP-ID: 1000..1003}\n")
    done = invoke("run", file, "--repeat", 6, "--out", out)
    assert "Varies: H1" in done.output


def test_markup_and_control_characters_stay_text_in_the_terminal(tmp_path, out):
    file = tmp_path / "case.yaml"
    file.write_text(handovers(1).replace("An ordinary handover", '"[/bold] :smile: \\e[2J <b>"'))
    for words in (["run", file, "-v", "--out", out], ["list", file]):
        assert r"[/bold] :smile: \x1b[2J <b>" in invoke(*words).output


def started_until_the_slow_case(tmp_path, out):
    file = tmp_path / "cases.yaml"
    file.write_text(LAB_001 + SLOW + handovers(1))
    process = start("run", file, "-v", "--real-time", "--out", out)
    assert any(line.startswith("PASS") for line in process.stdout)
    return file, process


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_cleans_up_and_reports(tmp_path, out, number):
    _, process = started_until_the_slow_case(tmp_path, out)
    with process:
        with pytest.raises(Exception, match="timed out"):
            process.wait(0.7)  # into the wait of the slow case
        process.send_signal(number)
        assert "Traceback" not in process.stdout.read()
    assert process.returncode == 3
    assert {file.name for file in out.iterdir()} == OUTPUTS
    assert verdicts_in(out) == {"LAB-001": "pass", "SLOW": "inconclusive"}
    last = results_in(out)["cases"][-1]["events"][-1]
    assert (last["phase"], last["name"]) == ("cleanup", "UEContextReleaseComplete")


def test_a_killed_run_is_recovered_and_resumed(tmp_path, out):
    file, process = started_until_the_slow_case(tmp_path, out)
    with process:
        process.kill()
    assert invoke("report", out / "results.json", "--out", tmp_path / "so-far").exit_code == 3
    assert verdicts_in(tmp_path / "so-far") == {"LAB-001": "pass"}
    done = invoke("run", file, "--resume", out)
    assert (done.exit_code, "LAB-001" in done.output) == (0, False)
    assert verdicts_in(out) == dict.fromkeys(("LAB-001", "SLOW", "H1"), "pass")
    file.write_text(LAB_001)
    assert "changed" in invoke("run", file, "--resume", out).output


@pytest.mark.parametrize("kind", [pytest.param("kernel", marks=pytest.mark.kernel), "raw", "udp"])
def test_cases_over_each_transport(tmp_path, out, kind):
    from tests.transport.support import require

    require(kind)
    file = tmp_path / "cases.yaml"
    file.write_text(
        LAB_001
        + SLOW.replace("admitted", "attached").replace("3s", "0s")
        + handovers(1).replace("Handover", "X2 Handover")
    )
    done = invoke("run", file, "--out", out, "--transport", kind)
    assert done.exit_code == 0, done.output
    assert kind in results_in(out)["run"]["transport"].lower()


def test_ctrl_c_while_loading_is_no_failure(cases, monkeypatch):
    monkeypatch.setattr(
        "s1tester.jobs.run.load_cases", lambda *_: signal.default_int_handler(2, None)
    )
    assert invoke("run", cases).exit_code == 3


def test_a_full_disk_cuts_the_run_short(cases, out):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    with start("run", cases, "--repeat", 100, "--out", out, preexec_fn=limit) as process:
        assert "recovered by: s1tester report" in process.stdout.read()
    assert process.returncode == 3
    assert invoke("report", out).exit_code == 3
    assert set(verdicts_in(out).values()) == {"pass"}


def test_resuming_keeps_what_was_seen_outside_the_cases(cases, out):
    invoke("run", cases, "--out", out, "--sim-fault", FAULT)
    results = results_in(out)
    finding = results["cases"][0]["findings"][0]
    results["run"]["observations"] = [finding]
    results["cases"].pop()
    (out / "results.json").write_text(json.dumps(results))
    invoke("run", cases, "--resume", out)
    assert [each["summary"] for each in results_in(out)["run"]["observations"]] == [
        finding["summary"]
    ]


def test_an_empty_path_is_not_the_current_folder(cases, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert invoke("run", cases, "--out", "").exit_code == invoke("run", "").exit_code == 2


def test_a_full_disk_under_the_output_gets_a_message():
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([*COMMAND, "schema", "profile"], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2
    assert done.stderr == b"The output cannot be written: No space left on device.\n"
