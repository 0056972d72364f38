import re
import shutil
import subprocess

import pytest

from s1tester.report import write_reports
from s1tester.report.trace import Trace
from tests.report.scenes import audit, hostile_run, lab_run
from tests.results.samples import case, handover, message, results

pytestmark = pytest.mark.skipif(not shutil.which("tshark"), reason="needs tshark")

CHECKSUMS = ["-o", "sctp.checksum:CRC-32C", "-o", "ip.check_checksum:TRUE"]


def frames(folder, run, *fields, options=()):
    write_reports(run, folder)
    command = ["tshark", "-r", folder / "trace.pcapng", *options, "-T", "fields"]
    done = subprocess.run([*command, *(f"-e{field}" for field in fields)], capture_output=True)
    assert done.returncode == 0, done.stderr
    return [line.split("\t") for line in done.stdout.decode().splitlines()]


def test_each_message_is_at_the_frame_that_the_page_gives(tmp_path):
    run = lab_run()
    run["cases"].reverse()
    fields = ("frame.time_epoch", "_ws.col.Info", "frame.comment", "ip.src", "_ws.malformed")
    seen, trace = frames(tmp_path, run, *fields), Trace(run)
    sent = [(c, e) for c in run["cases"] for e in c["events"] if e["kind"] == "message"]
    assert len(seen) == len(sent) + 2
    assert seen == sorted(seen, key=lambda frame: float(frame[0]))
    for owner, event in sent:
        time, info, comment, source, malformed = seen[trace.frame(event) - 1]
        assert float(time) == pytest.approx(event["time"], abs=1e-6)
        assert (info.split()[0], malformed) == (event["name"], "")
        assert comment.startswith(f"{owner['id']} ({event['phase']})")
        assert source == ("10.0.0.2" if event["sender"] == "enb" else "10.0.0.1")
    page = (tmp_path / "report.html").read_text()
    shown = re.findall(r"<summary><b>(\w+)</b>.*?frame (\d+)</span>", page)
    assert len(shown) == len(seen)
    assert all(seen[int(frame) - 1][1].split()[0] == name for name, frame in shown)


@pytest.mark.parametrize(
    ("enb", "mme", "ip_checksum"),
    [("127.0.0.1", "127.0.0.1", "1"), ("fd00::2", "fd00::1", ""), ("::1", "10.0.0.1", "1")],
)
def test_checksums_and_ports(tmp_path, enb, mme, ip_checksum):
    x2 = case("A", events=[message("ResetResponse")])
    run = results(x2, addresses={"enb": enb, "mme": mme}, events=[message("S1SetupRequest")])
    fields = ("_ws.col.Protocol", "sctp.dstport", "sctp.checksum.status", "ip.checksum.status")
    assert frames(tmp_path, run, *fields, options=CHECKSUMS) == [
        ["S1AP", "36412", "1", ip_checksum],
        ["X2AP", "36422", "1", ip_checksum],
    ]


def test_a_wrong_ppid_stays_wrong_and_still_opens_as_s1ap(tmp_path):
    events = [message("HandoverFailure", ppid=ppid) for ppid in (0, 0x12000000, 27, 46)]
    fields = ("_ws.col.Protocol", "sctp.data_payload_proto_id", "frame.comment")
    seen = frames(tmp_path, results(case("A", events=events), events=[]), *fields)
    assert [frame[:2] for frame in seen] == [["S1AP", p] for p in ("0", "301989888", "0", "0")]
    assert "sent with PPID 46" in seen[3][2]


def test_a_message_too_big_for_one_packet_is_reassembled(tmp_path):
    big, after = message("HandoverFailure"), message("HandoverFailure")
    big["hex"] += "00" * 150_000
    run = results(case("A", events=[big, after, message("HandoverFailure", hex="")]), events=[])
    seen = frames(tmp_path, run, "s1ap.procedureCode", "sctp.checksum.status", options=CHECKSUMS)
    assert seen == [[code, "1"] for code in ("", "", "1", "1", "")]
    assert (Trace(run).frame(big), Trace(run).frame(after)) == (3, 4)


def test_a_message_in_two_cases_is_one_packet_but_a_repeat_is_two(tmp_path):
    run = results(case("A"), case("B"), events=[])
    run["cases"][0]["events"] = handover()[:1] + handover()[:1]
    run["cases"][1]["events"] = handover()[:1]
    assert frames(tmp_path, run, "frame.comment") == [["A (test), B (test)"], ["A (test)"]]


def test_an_audit_names_the_frames_of_its_capture(tmp_path):
    assert "frame 703 of the capture" in frames(tmp_path, audit(), "frame.comment")[1][0]
    page = (tmp_path / "report.html").read_text()
    assert set(re.findall(r"frame (\d+)", page)) == {"700", "703", "706", "709"}


def test_comments_cannot_steer_a_terminal(tmp_path):
    comments = [comment for (comment,) in frames(tmp_path, hostile_run(), "frame.comment")]
    assert any("[2J" in comment for comment in comments)
    assert not any("\x1b" in comment or "\u202e" in comment for comment in comments)


def test_a_recalled_setup_request_is_one_packet(tmp_path):
    run = results(case("A", events=[message("S1SetupRequest")]), events=[])
    run["cases"][0]["events"].append(dict(run["cases"][0]["events"][0]))
    assert frames(tmp_path, run, "frame.comment") == [["A (test)"]]


def test_a_setup_after_a_successful_one_is_on_a_new_association(tmp_path):
    names = ["S1SetupRequest", "S1SetupRequest", "S1SetupResponse", "S1SetupRequest"]
    run = results(case("A", events=[message(name) for name in names]), events=[])
    first, retry, _, restart = frames(tmp_path, run, "sctp.verification_tag")
    assert first == retry != restart


def test_each_recorded_association_has_its_handshake_and_its_port(tmp_path):
    names = ["S1SetupRequest", "S1SetupResponse", "S1SetupRequest", "HandoverFailure"]
    events = [message(name) for name in names]
    for event, association in zip(events, [1.0, 1.0, 2.0, 1.0], strict=True):
        event["association"] = association
    run = results(case("A", events=events), events=[])
    fields = "sctp.chunk_type", "sctp.port", "sctp.checksum.status", "_ws.malformed"
    seen = frames(tmp_path, run, *fields, options=CHECKSUMS)
    assert " ".join(frame[0] for frame in seen) == "1 2 10 11 0 0 1 2 10 11 0 0"
    assert {tuple(frame[2:]) for frame in seen} == {("1", "")}
    assert [Trace(run).frame(event) for event in events] == [5, 6, 11, 12]
    assert [max(seen[number - 1][1].split(",")) for number in (5, 11, 12)] == [
        "50412",
        "50413",
        "50412",
    ]


@pytest.mark.parametrize(("recorded", "shown"), [("10.0.0.9",) * 2, ("10.0.0.2", "10.0.0.3")])
def test_each_enb_has_its_address_its_association_and_its_column(tmp_path, recorded, shown):
    ours = message("HandoverFailure", association=1.0)
    theirs = ours | {"enb": "<far>"}
    other = {"name": "<far>", "address": recorded, "declared": {}, "observed": {}}
    run = results(case("A", events=[ours, theirs]), events=[], other_enbs=[other])
    seen = frames(tmp_path, run, "ip.src", "sctp.srcport", "_ws.col.Protocol")
    assert [frame[:2] for frame in seen if frame[2] == "S1AP"] == [
        ["10.0.0.2", "50412"],
        [shown, "50413"],
    ]
    page = (tmp_path / "report.html").read_text()
    assert re.findall(r'<text y="17">(.*?)</text>', page) == ["&lt;far&gt;", "MME", "eNB"]
    assert re.findall(r'<path d="M(\d+) 0H', page) == ["776", "96"]
