import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from click.testing import CliRunner

from s1tester.cli.main import main
from tests.audit import messages as m
from tests.audit.wire import Talk, pcap

CORPUS = sorted(Path(folder, "pcaps").iterdir()) if (folder := os.getenv("S1TESTER_CORPUS")) else []
GBR_ADMITTED = pcap(m.connected().mme(m.erab_setup((6, 1))).enb(m.erab_response()).frames)


def run(folder, content, *options, name="capture.pcap"):
    (folder / name).write_bytes(content)
    words = ["audit", folder / name, "--out", folder / "out", *options]
    return CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


def results_in(folder):
    return json.loads((folder / "out" / "results.json").read_text())


def test_a_fault_is_told_with_its_frame_and_party(tmp_path):
    done = run(tmp_path, GBR_ADMITTED)
    assert done.exit_code == 1
    assert "Found 7 S1AP PDUs" in done.output
    assert "Frame 7, fault of the eNB: E-RABSetupResponse reports success" in done.output
    assert " 0 warn, 1 fail, " in done.output
    assert f"Faults found. 1 of {len(m.rules())} rules failed." in done.output
    assert 'id="case-AUD-ERAB-SETUP-GBR_frame-7:4"' in (tmp_path / "out/report.html").read_text()
    assert not results_in(tmp_path)["run"]["simulated"]
    assert CliRunner().invoke(main, ["report", str(tmp_path / "out")]).exit_code == 1


def test_the_mmes_fault_links_to_its_chart(tmp_path):
    done = run(tmp_path, pcap(m.connected().mme(m.downlink(), ppid=0).frames))
    assert (done.exit_code, "Frame 6, fault of the MME" in done.output) == (0, True)
    findings = (tmp_path / "out/report.html").read_text().partition('id="findings"')[2]
    assert 'href="#case-AUD-PEER_frame-6:3"' in findings.partition("</section>")[0]


def test_a_waiver_covers_a_rule_and_its_exhibits(tmp_path):
    waivers = tmp_path / "waivers.yaml"
    waivers.write_text("waivers: [{case: AUD-ERAB-SETUP-GBR, reason: Known, expires: 2999-01-01}]")
    assert run(tmp_path, GBR_ADMITTED, "--waivers", waivers).exit_code == 0


@pytest.mark.parametrize(("options", "status"), [([], 0), (["--strict"], 1)])
def test_strict(tmp_path, options, status):
    talk = m.connected().mme(m.Sent(m.erab_setup().data[:-3], 1)).wait(30).heartbeat()
    assert run(tmp_path, pcap(talk.frames), *options).exit_code == status


def test_the_profile_gives_more_patience(tmp_path):
    (tmp_path / "lab.yaml").write_text("timers: {response: 60s}")
    talk = m.connected().mme(m.erab_setup()).wait(30).heartbeat()
    assert run(tmp_path, pcap(talk.frames), "--profile", tmp_path / "lab.yaml").exit_code == 3


def test_a_truncated_capture_is_read_as_far_as_it_goes(tmp_path):
    done = run(tmp_path, GBR_ADMITTED[:-5])
    assert done.exit_code == 3
    assert "Warning: The capture was read up to frame 6 only: the file is truncated" in done.output


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (b"", "is not a pcap or pcapng capture: it is empty"),
        (b"id: LAB-001\n", "is not a pcap or pcapng capture"),
        (b"\x1f\x8bnot gzip either", "is not a pcap or pcapng capture"),
        (pcap([]), "holds no S1AP in its 0 frames"),
        (pcap([(0, b"radio")], 127), "1 frame of link type 127 cannot be read"),
        (pcap(m.set_up(Talk(peer=("10.0.0.1", 38412), ppid=60)).frames), "holds no S1AP"),
    ],
)
def test_what_cannot_be_audited_gets_a_message_and_no_report(tmp_path, content, told):
    done = run(tmp_path, content)
    assert (done.exit_code, told in done.output) == (2, True), done.output
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("name", ["trace.pcapng", "results.json", ".trace.pcapng.partial"])
def test_the_capture_is_never_written_over(tmp_path, name):
    (tmp_path / "out").mkdir()
    assert run(tmp_path, GBR_ADMITTED, name=f"out/{name}").exit_code == 2
    assert (tmp_path / "out" / name).read_bytes() == GBR_ADMITTED


def test_an_audits_own_trace_is_known_for_an_excerpt(tmp_path):
    run(tmp_path, GBR_ADMITTED)
    notes = m.audit(tmp_path, (tmp_path / "out/trace.pcapng").read_bytes())["run"]["notes"]
    assert any("lost packets" in note for note in notes)


@pytest.mark.skipif(not CORPUS or not shutil.which("tshark"), reason="needs the corpus and tshark")
@pytest.mark.parametrize("file", CORPUS, ids=lambda file: file.name)
def test_as_many_pdus_as_tshark(tmp_path, file):
    command = ["tshark", "-r", file, "-T", "fields", "-e", "s1ap.S1AP_PDU"]
    listed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert m.pdus(m.audit(tmp_path, file.read_bytes())) == len(listed.replace(",", " ").split())
