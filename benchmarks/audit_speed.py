"""An audit with its report, beside tshark's dissection of the same file.

    python -m benchmarks.audit_speed [--quick]

Times are the processor time of whole processes, the best of three turns that alternate.
`--quick` leaves out the two longest rows. Exit status 1 if a target is missed.
"""

import json
import shutil
import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import S1TESTER, Usage, measure, row
from benchmarks.traffic import write_capture
from tests.audit import long_capture

PDUS = 40_000
_TSHARK = "-Y", "s1ap", "-T", "fields", "-e", "s1ap.procedureCode"
_AUDITED = 0, 1, 3  # exit statuses


def audit(capture: Path) -> tuple[Usage, int]:
    """And the PDUs that it has judged."""
    with tempfile.TemporaryDirectory(dir=capture.parent) as out:
        usage = measure([*S1TESTER, "audit", str(capture), "--out", out], statuses=_AUDITED)
        counts = json.loads(Path(out, "results.json").read_text())["run"]["declared"]
    return usage, int(counts["S1AP PDUs"]) + int(counts["X2AP PDUs"])


def against_tshark(what: str, capture: Path) -> tuple[bool, float]:
    tshark = ["tshark", "-r", str(capture), *_TSHARK]
    turns = [(*audit(capture), measure(tshark)) for _ in range(3)]
    ours, theirs = (min(turn[side].processor for turn in turns) for side in (0, 2))
    return row(f"{what}, {turns[0][1]:,} PDUs", ours, "tshark", theirs, 3), ours


def main(scratch: Path, quick: bool) -> bool:
    if not shutil.which("tshark"):
        sys.exit("tshark is needed.")
    capture = scratch / "capture.pcap"
    capture.write_bytes(b"".join(long_capture.records(PDUS * 10 // 68)))  # 6.8 PDUs a UE
    held = [against_tshark("bearer setups, some with a fault", capture)[0]]
    write_capture(capture, PDUS)
    ordinary, seconds = against_tshark("ordinary traffic", capture)
    held.append(ordinary)
    if not quick:
        write_capture(capture, 10 * PDUS)
        long, pdus = audit(capture)
        held.append(row(f"{pdus:,} PDUs", long.processor, "a tenth of them", seconds, 11))
        held.append(row(f"{pdus:,} PDUs", long.megabytes, "the limit", 500, 1, "MB"))
        measure([*S1TESTER, "run", "testcases", "--repeat", "3", "--out", str(scratch / "run")])
        held.append(against_tshark("the catalogue's trace", scratch / "run/trace.pcapng")[0])
    return all(held)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(0 if main(Path(folder), "--quick" in sys.argv) else 1)
