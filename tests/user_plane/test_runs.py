"""Whole runs on the simulator: a flow across a handover, the trace, the plot, and real UDP."""

import json
import re
import shutil
import subprocess

import pytest

from s1tester.report.trace import Trace
from s1tester.resources import TESTCASES
from tests.cli.support import invoke, results_in, verdicts_in

CASES = TESTCASES / "user-plane"
ACROSS = """
id: ACROSS
title: Data flows across a handover
clause: 8.4.3.2
ue: attached
steps:
  - {traffic: echo, background: down, interval: 5ms, size: 300}
  - {traffic: uplink, background: up, interval: 5ms, packets: 60}
  - wait: 100ms
  - handover: peer
  - wait: 100ms
  - {stop-traffic: down, at-most: {gap: %s}}
  - {stop-traffic: up, arrives: all}
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    (folder / "across.yaml").write_text(ACROSS % "1s")
    only = [word for n in (1, 3, 6, 8, 27, 61, 62) for word in ("--only", f"UP-{n:03}")]
    invoke("run", folder / "across.yaml", CASES, "--only", "ACROSS", *only, "--out", folder / "out")
    return folder / "out"


def across_in(folder):
    return next(case for case in results_in(folder)["cases"] if case["id"] == "ACROSS")


def test_a_flow_follows_the_ue_and_the_old_path_ends_with_an_end_marker(run):
    assert set(verdicts_in(run).values()) == {"pass"}
    result = across_in(run)["user_plane"]
    for flow in result["flows"]:
        assert list(flow["timeline"]["received"]) == ["dut", "peer"]
        assert 0.03 <= flow["handover_gap"] == flow["gap"] < 0.05
    to_source = [
        each["hex"][2:4] for each in result["packets"] if each["destination"] == "127.0.3.1"
    ]
    assert to_source == ["ff"] * 5 + ["fe"]
    assert result["left_out"] > 100


def test_a_flow_through_two_enbs_fails_neither(tmp_path):
    (tmp_path / "across.yaml").write_text(ACROSS % "10ms")
    invoke("run", tmp_path / "across.yaml", "--out", tmp_path / "out")
    case = across_in(tmp_path / "out")
    assert (case["verdict"], "gap on bearer 5 is too high" in case["reason"]) == (
        "inconclusive",
        True,
    )


@pytest.mark.skipif(not shutil.which("tshark"), reason="needs tshark")
def test_tshark_finds_nothing_malformed_and_the_frame_numbers_hold(run):
    fields = "gtp.message", "s1ap.procedureCode", "_ws.malformed", "udp.checksum.status"
    command = [
        "tshark",
        "-r",
        run / "trace.pcapng",
        "-o",
        "udp.check_checksum:TRUE",
        "-T",
        "fields",
    ]
    shown = subprocess.check_output([*command, *(f"-e{each}" for each in fields)], text=True)
    rows = [line.split("\t") for line in shown.splitlines()]
    assert {row[0] for row in rows} == {"", "0x01", "0x02", "0x1a", "0x1f", "0xfe", "0xff"}
    assert not any(row[2] or row[3].startswith("0") for row in rows)
    trace = Trace(results_in(run))
    s1ap = [each for each in trace.messages() if each["protocol"] == "s1ap"]
    codes = [rows[trace.frame(each) - 1][1].split(",")[0] for each in s1ap]
    assert codes == [str(int(each["hex"][2:4], 16)) for each in s1ap]


@pytest.mark.skipif(not shutil.which("tshark"), reason="needs tshark")
def test_tshark_reads_gtp_u_over_ipv6(run, tmp_path):
    results = results_in(run)
    results["cases"] = [across_in(run)]
    packets = results["cases"][0]["user_plane"]["packets"]
    for packet in packets:
        packet.update(source="fd00::1", destination="fd00::2")
    (trace := tmp_path / "trace.pcapng").write_bytes(b"".join(Trace(results).pcapng()))
    sound = "ipv6 && gtp && !_ws.malformed && !(udp.checksum.status#1 == 0)"
    command = ["tshark", "-r", trace, "-o", "udp.check_checksum:TRUE", "-Y", sound]
    assert len(subprocess.check_output(command).splitlines()) == len(packets)


def test_report_redraws_the_trace_and_the_plot(run, tmp_path):
    shutil.copy(run / "results.json", tmp_path)
    assert invoke("report", tmp_path).exit_code == 0
    assert (tmp_path / "trace.pcapng").read_bytes() == (run / "trace.pcapng").read_bytes()
    plots = re.findall(
        r'<figure class="packets">.*?</figure>', (tmp_path / "report.html").read_text()
    )
    across = [plot for plot in plots if "Handover gap" in plot]
    assert len(across) == 2
    assert all(word in across[0] for word in ("from dut", "from peer", "HandoverNotify"))


@pytest.mark.parametrize("change", [{"source": "<b>"}, {"hex": "0"}, {"length": 1 << 20}])
def test_results_with_an_impossible_packet_are_refused(run, tmp_path, change):
    results = results_in(run)
    results["cases"][0]["user_plane"]["packets"][0] |= change
    (tmp_path / "results.json").write_text(json.dumps(results))
    done = invoke("report", tmp_path)
    assert (done.exit_code, "cases.0.user_plane.packets.0" in done.output) == (2, True)


def test_the_audit_passes_over_gtp_u(run, tmp_path):
    done = invoke("audit", run / "trace.pcapng", "--out", tmp_path / "out")
    s1ap = sum(each["protocol"] == "s1ap" for each in Trace(results_in(run)).messages())
    assert f"Found {s1ap} S1AP PDUs" in done.output
    assert "fail" not in verdicts_in(tmp_path / "out").values()


def test_a_simulated_run_repeats_exactly_also_after_a_restart_of_the_enb(tmp_path):
    case = "id: T\ntitle: T\nclause: 8\npreamble: [action: restart-enb]\nsteps:\n"
    steps = "send: HandoverRequest", "expect: HandoverRequestAcknowledge", "gtpu: EchoRequest"
    (tmp_path / "restart.yaml").write_text(case + "".join(f"  - {each}\n" for each in steps))
    sent = []
    for out in (tmp_path / "a", tmp_path / "b"):
        invoke(
            "run", CASES, tmp_path / "restart.yaml", "--only", "UP-026", "--only", "T", "--out", out
        )
        packets = [p for case in results_in(out)["cases"] for p in case["user_plane"]["packets"]]
        assert packets[-1]["source"] == "127.0.3.1"
        sent.append([(p["hex"], p["time"] - packets[0]["time"]) for p in packets])
    assert sent[0] == [(data, pytest.approx(time, abs=1e-5)) for data, time in sent[1]]


def test_in_real_time_the_data_goes_over_udp(tmp_path):
    invoke("run", CASES, "--only", "UP-003", "--only", "UP-026", "--real-time", "--out", tmp_path)
    assert verdicts_in(tmp_path) == {"UP-003": "pass", "UP-026": "pass"}
