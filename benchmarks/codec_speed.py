"""The codec's rate as a ratio to pycrate's, on the real PDUs in $S1TESTER_CORPUS/pdus.jsonl.

Times are CPU time, the best of several turns that alternate between the two.
The exit status is 1 if a ratio is below the required one.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections import deque
from collections.abc import Callable, Sequence
from itertools import cycle, islice
from pathlib import Path
from typing import Any

from pycrate_asn1dir import S1AP
from pycrate_asn1rt.err import ASN1Err

from s1tester.codec import standard

REQUIRED_RATIOS = 10, 10, 4  # to decode, to encode, and as a whole process
PROCESS_PDUS = 20_000

# The same job as `decode --json`: hex lines in, a JSON line for each out.
PYCRATE_SCRIPT = """
import json, sys
from pycrate_asn1dir import S1AP
pdu = S1AP.S1AP_PDU_Descriptions.S1AP_PDU
to_json = json.JSONEncoder(default=bytes.hex, check_circular=False).encode
for line in sys.stdin:
    pdu.from_aper(bytes.fromhex(line))
    sys.stdout.write(to_json(pdu.get_val()) + "\\n")
"""

Job = Callable[[], object]


def cpu_time() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def timed(job: Job) -> float:
    start = cpu_time()
    job()
    return cpu_time() - start


def compare(title: str, count: int, turns: int, ours: Job, theirs: Job) -> float:
    times = [(timed(ours), timed(theirs)) for _ in range(turns)]
    our_time, their_time = map(min, zip(*times, strict=True))
    ratio = their_time / our_time
    print(f"{title:<30}{count / our_time:>10,.0f}{count / their_time:>10,.0f}{ratio:>7.1f}")
    return ratio


def in_process(pdus: list[bytes]) -> list[float]:
    protocol, other = standard("s1ap"), S1AP.S1AP_PDU_Descriptions.S1AP_PDU

    def their_decode(data: bytes) -> object:
        other.from_aper(data)
        return other.get_val()

    def their_value(data: bytes) -> object:
        try:
            other.to_aper(value := their_decode(data))
        except ASN1Err:  # it reads an eNB name with a foreign character, but does not write one
            return None
        return value

    pairs = [(protocol.decode(data), value) for data in pdus if (value := their_value(data))]
    ours, theirs = zip(*pairs, strict=True)

    def over(function: Callable[[Any], object], items: Sequence[object]) -> Job:
        return lambda: deque(map(function, items), maxlen=0)

    return [
        compare("decode", len(pdus), 15, over(protocol.decode, pdus), over(their_decode, pdus)),
        compare("encode", len(ours), 15, over(protocol.encode, ours), over(other.to_aper, theirs)),
    ]


def whole_process(pdus: list[bytes], folder: Path) -> float:
    source, sink = folder / "pdus.hex", folder / "pdus.jsonl"
    source.write_text("".join(f"{data.hex()}\n" for data in islice(cycle(pdus), PROCESS_PDUS)))
    # Both run as installed programs do: with buffered output and, after one turn, with bytecode.
    usual = os.environ | {
        "PYTHONUNBUFFERED": "",
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPYCACHEPREFIX": str(folder),
    }

    def run(*arguments: str) -> None:
        command = [sys.executable, *arguments]
        with source.open("rb") as given, sink.open("w+b") as written:
            subprocess.run(command, stdin=given, stdout=written, env=usual, check=True)
            written.seek(0)
            if sum(1 for _ in written) != PROCESS_PDUS:
                sys.exit("a process did not write a line for each PDU")

    return compare(
        f"decode --json, {PROCESS_PDUS:,} PDUs",
        PROCESS_PDUS,
        4,
        lambda: run("-m", "s1tester", "decode", "--json"),
        lambda: run("-c", PYCRATE_SCRIPT),
    )


def main() -> int:
    folder = os.environ.get("S1TESTER_CORPUS")
    if not folder:
        sys.exit("Set S1TESTER_CORPUS to the folder that holds pdus.jsonl.")
    rows = map(json.loads, Path(folder, "pdus.jsonl").read_text("utf-8").splitlines())
    pdus = [bytes.fromhex(row["hex"]) for row in rows if row["protocol"] == "s1ap"]
    print(f"{'PDUs a CPU second':<30}{'s1tester':>10}{'pycrate':>10}{'ratio':>7}")
    with tempfile.TemporaryDirectory() as scratch:
        ratios = [*in_process(pdus), whole_process(pdus, Path(scratch))]
    return int(any(ratio < least for ratio, least in zip(ratios, REQUIRED_RATIOS, strict=True)))


if __name__ == "__main__":
    sys.exit(main())
