"""How long 500 exchanges take with `--listen` alone, over SCTP in UDP on the loopback.

    python -m benchmarks.exploring_speed [SEED]

The eNB is a scripted one that answers at once. It exits with 1 if a run takes a minute, or finds
another number of defects than the eNB has.
"""

import contextlib
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.measuring import S1TESTER
from s1tester.checks.requests import qos
from s1tester.clock import REAL_TIME
from s1tester.transport import Endpoint, TransportError, open_transport
from tests.exploration.handover_target import BEARERS, Faults, HandoverTarget
from tests.runner.scripted import ScriptedEnb

_LIMIT_S = 60
# With the number of their defects.
_ENBS = {
    "sound": (Faults(), 0),
    "two silences and two wrong answers": (
        Faults(
            is_silent=lambda request: (
                len(request.get(BEARERS)) > 8 or "TraceActivation" in request.ies
            ),
            skips_gbr_check=lambda request, item: qos(item)["qCI"] == 66,
            skips_id_check=lambda request, item: item["e-RAB-ID"] == 15,
        ),
        4,
    ),
}


def _free_udp_port() -> int:
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def _explore(faults: Faults, seed: str) -> tuple[float, int]:
    """The seconds from the start of the command to its end, and the number of cases."""
    port, started = _free_udp_port(), time.perf_counter()
    lab = ["--listen", "127.0.0.1", "--transport", "udp", "--udp-port", str(port)]
    with (
        tempfile.TemporaryDirectory() as out,
        contextlib.closing(open_transport("udp", udp_port=0)) as transport,
        subprocess.Popen(
            [*S1TESTER, "explore", *lab, "--seed", seed, "--out", out], stdout=subprocess.DEVNULL
        ) as tester,
    ):
        enb = ScriptedEnb(transport, Endpoint("127.0.0.1", 36412), REAL_TIME)
        HandoverTarget(enb, faults)
        while enb.association is None and tester.poll() is None:
            time.sleep(0.1)
            with contextlib.suppress(TransportError):  # it does not listen yet
                enb.connect(peer_udp_port=port)
        tester.wait()
        return time.perf_counter() - started, len(list(Path(out, "found").iterdir()))


def main() -> int:
    missed = False
    for name, (faults, defects) in _ENBS.items():
        seconds, cases = _explore(faults, sys.argv[1] if sys.argv[1:] else "1")
        print(f"{name}: {seconds:.0f} s, at most {_LIMIT_S}; {cases} cases for {defects} defects")
        missed |= seconds >= _LIMIT_S or cases != defects
    return missed


if __name__ == "__main__":
    sys.exit(main())
