"""Compressed files, pipes, several files, and files that were joined."""

import bz2
import gzip
import json
import lzma
import os
import shutil
import subprocess
import sys
from functools import reduce

import lz4.frame
import pytest
from click.testing import CliRunner

from s1tester import api
from s1tester.capture import spool
from s1tester.cli.main import main
from s1tester.errors import InputError
from tests.audit import messages as m
from tests.audit import wire as w
from tests.capture.samples import attach, audited, busy, from_the_mme, outcome, pcapng, written

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

PACKERS = [gzip.compress, zstd.compress, lz4.frame.compress, bz2.compress, lzma.compress]
FRAMES = attach().frames
WHOLE = w.pcap(FRAMES)
packers = pytest.mark.parametrize("pack", PACKERS, ids=lambda each: each.__module__)


@packers
def test_compressed_in_one_piece_or_in_several(tmp_path, pack):
    plain = m.audit(tmp_path, WHOLE)
    for content in pack(WHOLE), pack(WHOLE[:99]) + pack(WHOLE[99:]), gzip.compress(pack(WHOLE)):
        assert m.audit(tmp_path, content) == plain


@packers
def test_a_compressed_file_that_lacks_its_end(tmp_path, pack):
    results = m.audit(tmp_path, pack(WHOLE) + pack(w.pcap(FRAMES))[:30])
    assert (m.pdus(results), "is truncated" in results["run"]["notes"][1]) == (9, True)


def test_zeros_after_the_last_frame(tmp_path):
    results = m.audit(tmp_path, WHOLE + bytes(1 << 20))
    assert (m.pdus(results), "zeros in place of a record" in results["run"]["notes"][1]) == (
        9,
        True,
    )


def test_expansion_has_a_limit(tmp_path):
    bomb = zstd.compress(w.pcap_header()) + zstd.compress(w.pcap_record(1, bytes(10**6))) * 5000
    with pytest.raises(InputError, match="expands to more than 32 MB and 200 times its size"):
        m.audit(tmp_path, bomb)
    with pytest.raises(InputError, match="compressed more than 3 times over"):
        m.audit(tmp_path, reduce(lambda data, _: gzip.compress(data), range(4), WHOLE))


@pytest.mark.parametrize("pack", [bytes, zstd.compress])
def test_standard_input(tmp_path, pack):
    words = ["audit", "-", "--out", str(tmp_path / "out")]
    done = CliRunner().invoke(main, words, input=pack(WHOLE), catch_exceptions=False)
    results = json.loads((tmp_path / "out/results.json").read_text())
    assert (done.exit_code, outcome(results)) == (0, outcome(m.audit(tmp_path, WHOLE)))
    assert results["run"]["declared"]["File"] == "standard input"


def test_a_pipe_beside_a_file(tmp_path):
    reading, writing = os.pipe()
    os.write(writing, w.pcap(FRAMES[4:]))
    os.close(writing)
    assert audited(f"/dev/fd/{reading}", *written(tmp_path, w.pcap(FRAMES[:4]))) == (0, 9, {})
    os.close(reading)


def test_a_ring_buffer_in_any_order_has_the_frame_numbers_of_the_whole(tmp_path):
    frames = busy(faulty=True)
    whole = m.audit(tmp_path, w.pcap(frames))
    parts = [w.pcap(frames[at : at + 5]) for at in range(0, len(frames), 5)]
    files = written(tmp_path, b"", *parts[::-1])
    assert api.audit(files).data["cases"] == whole["cases"]
    done = CliRunner().invoke(main, ["audit", *map(str, files), "--out", str(tmp_path / "out")])
    assert (done.exit_code, "Frames are numbered through the files" in done.output) == (1, True)


def test_one_file_for_each_direction(tmp_path):
    down, up = ([each for each in FRAMES if from_the_mme(each[1]) == is_down] for is_down in (1, 0))
    as_pcapng = pcapng([(*each, 0) for each in up])
    joined = [w.pcap(down + up)], [w.pcap(down) + as_pcapng + w.pcap([])], [w.pcap(down), as_pcapng]
    for contents in joined:
        assert audited(*written(tmp_path, *contents)) == (0, 9, {})


def test_one_file_that_is_no_capture_is_named(tmp_path):
    with pytest.raises(InputError, match="part-1: is not a pcap or pcapng capture: it is a zip"):
        api.audit(written(tmp_path, WHOLE, b"PK\3\4"))
    with pytest.raises(InputError, match="named twice"):
        api.audit("-", "-")


def test_a_damaged_file_does_not_cost_the_next(tmp_path):
    results = m.audit_files(written(tmp_path, w.pcap(FRAMES[:5])[:-3], w.pcap(FRAMES[5:])))
    assert (m.pdus(results), "fail" in m.troubles(results).values()) == (8, False)
    assert "part-0 was read up to frame 4 only" in results["run"]["notes"][2]


@pytest.mark.parametrize("order", [1, -1])
def test_packets_that_do_not_fit_the_memory(tmp_path, monkeypatch, order):
    frames = busy(faulty=True)
    expected = outcome(m.audit(tmp_path, w.pcap(frames)))
    monkeypatch.setattr(spool, "MOST_IN_MEMORY", 1000)
    parts = [w.pcap(frames[at : at + 7]) for at in range(0, len(frames), 7)]
    assert outcome(m.audit(tmp_path, b"".join(parts[::order]))) == expected


@pytest.mark.skipif(not shutil.which("editcap"), reason="needs Wireshark's tools")
def test_what_wiresharks_tools_make(tmp_path):
    def tool(line):
        subprocess.run(line.split(), cwd=tmp_path, check=True, capture_output=True)

    log = (
        f"{'O' if from_the_mme(data) else 'I'}\n0000 {data[48:][: data[35] - 16].hex(' ')}\n"
        for _, data in FRAMES
    )
    (tmp_path / "log").write_text("".join(log))
    (tmp_path / "whole").write_bytes(WHOLE)
    made = {
        "directed": "text2pcap -D -S 36412,36412,18 log",
        "undirected": "text2pcap -D -l 147 log",
        "named": "text2pcap -D -P s1ap log",
        "modified": "editcap -F modpcap whole",
        "late": "editcap -t 3 whole",
        "twice": "mergecap -F pcap whole late -w",
    }
    for name, line in made.items():
        tool(f"{line} {name}")
        assert audited(tmp_path / name) == (0, 9, {}), name
    tool("editcap -c 2 whole ring")
    assert audited(*tmp_path.glob("ring*")) == (0, 9, {})
