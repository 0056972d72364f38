"""s1tester.api, as a program would use it."""

import logging
import re
import signal
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from s1tester.api import InputError, ReportError, audit, run
from s1tester.jobs import run as run_job
from s1tester.resources import TESTCASES
from tests.cli.support import invoke, results_in

PAGING = TESTCASES / "paging"
SETUP = TESTCASES / "s1-setup"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_run_prints_and_writes_nothing(tmp_path, capfd):
    results = run(str(SETUP), only="SET-001")
    assert [(case.id, case.verdict) for case in results.cases] == [("SET-001", "pass")]
    assert (results.exit_status, results.folder, list(tmp_path.iterdir())) == (0, None, [])
    assert capfd.readouterr() == ("", "")


def test_a_failure_is_a_result_that_an_audit_of_the_trace_shares(tmp_path):
    seen = []
    cases = TESTCASES / "error-handling"
    results = run(
        [cases], only=["ERR-045"], sim_fault="wire-ppid-zero", out="out", on_result=seen.append
    )
    assert (results.exit_status, results.headline, seen) == (1, "Not accepted", results.cases)
    assert results.data == results_in(tmp_path / "out")
    audited = audit(results.folder / "trace.pcapng")
    assert {case.id for case in audited.cases if case.verdict == "fail"} >= {"AUD-PPID"}


def test_the_example_of_the_manual_runs(capsys):
    manual = (Path(__file__).parents[1] / "docs/python.md").read_text()
    exec(re.search(r"```python\n(.*?)```", manual, re.S)[1])
    assert re.search(r"PAG-001\S* pass.*Simulation only 0", capsys.readouterr().out, re.S)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: run("nowhere"), "no such file"),
        (lambda: run([]), "at least one"),
        (lambda: run(SETUP, out=""), "empty"),
        (lambda: run(SETUP, sim_fault="no-such-fault"), "no fault"),
        (lambda: run(SETUP, transport="pigeon"), "no transport"),
        (lambda: run(SETUP, repeat=0), "repeat"),
        (lambda: run(SETUP, listen="127.0.0.1", sim_variant="choosy"), "neither"),
        (lambda: audit("nowhere.pcap"), "nowhere.pcap"),
    ],
)
def test_bad_input_raises_the_documented_error(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_verdicts_outlive_a_report_that_cannot_be_written(monkeypatch):
    def full(*_):
        raise InputError("the disk is full")

    monkeypatch.setattr(run_job, "write_reports", full)
    with pytest.raises(ReportError, match="disk is full") as raised:
        run(SETUP, only="SET-001", out="out")
    assert raised.value.results.counts["pass"] == 1


def test_ctrl_c_writes_the_report_and_then_interrupts_the_caller(tmp_path):
    with pytest.raises(KeyboardInterrupt):
        run(PAGING, out="out", on_result=lambda _: signal.raise_signal(signal.SIGINT))
    written = results_in(tmp_path / "out")
    assert (written["run"]["state"], len(written["cases"])) == ("cut-short", 1)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_it_runs_on_another_thread():
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(run, SETUP, only="SET-001").result().counts["pass"] == 1


def test_a_simulated_run_repeats_exactly_and_jumps_over_its_waits():
    def exchange():
        results = run([PAGING, TESTCASES / "handover-completion"])
        start = results.cases[0].data["started"]
        assert sum(case.data["waited"] for case in results.cases) > 0
        return [
            (case.id, case.verdict, event.get("hex"), round(event["time"] - start, 2))
            for case in results.cases
            for event in case.data["events"]
        ]

    first, second = exchange(), exchange()
    assert [each[:3] for each in first] == [each[:3] for each in second]
    assert [each[3] for each in first] == pytest.approx([each[3] for each in second], abs=0.011)


def test_debug_logs_each_message_on_standard_error():
    done = invoke("--debug", "run", SETUP, "--only", "SET-001", "--out", "out")
    assert "S1SetupResponse" in done.stderr
    assert "S1SetupResponse" not in done.stdout
    assert logging.getLogger("s1tester").handlers == []
