"""Start-up, a whole run and its growth, each beside its baseline in the same run.

    python -m benchmarks.run_speed

Exit status 1 if a figure misses its target. Run it on an idle machine.
"""

import json
import statistics
import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import S1TESTER, Usage, measure, row
from tests.releases.checkout import FORMAT_1, ROOT, check_out

HANDOVER = """\
---
id: H{0}
title: Handover {0}
clause: 8.4.2.2
steps:
  - send: HandoverRequest
  - expect: HandoverRequestAcknowledge
"""


def run(scratch: Path, *words: object, root: Path = ROOT) -> tuple[Usage, Path]:
    out = Path(tempfile.mkdtemp(dir=scratch))
    return measure([*S1TESTER, "run", *map(str, words), "--out", str(out)], root), out


def handovers(scratch: Path, count: int) -> Path:
    file = scratch / f"{count}.yaml"
    file.write_text("".join(map(HANDOVER.format, range(count))))
    return file


def importing(module: str) -> float:
    return measure([sys.executable, "-c", f"import {module}"]).seconds


def against_the_release(scratch: Path) -> list[bool]:
    """Each version runs its own catalogue on its own simulator, three times in turn."""
    release = scratch / "release"
    if not check_out(FORMAT_1, release):
        sys.exit(f"The git history with commit {FORMAT_1} is needed.")

    def cost(root: Path) -> tuple[float, float]:
        usage, out = run(scratch, "testcases", root=root)
        results = len(json.loads((out / "results.json").read_text())["cases"])
        return 1000 * usage.seconds / results, usage.megabytes

    ours, theirs = zip(*((cost(ROOT), cost(release)) for _ in range(3)), strict=True)
    now, then = (statistics.median(each for each, _ in side) for side in (ours, theirs))
    return [
        row("a result of the catalogue", now, f"at {FORMAT_1}", then, 0.4, "ms"),
        row("the catalogue", max(each for _, each in ours), "the limit", 300, 1, "MB"),
    ]


def main(scratch: Path) -> bool:
    one = handovers(scratch, 1)
    # Interleaved, so that a change in the machine's load meets both sides.
    samples = [
        (
            measure([*S1TESTER, "--help"]).seconds,
            importing("click"),
            run(scratch, one)[0].seconds,
            importing("asn1tools"),
        )
        for _ in range(11)
    ]
    helping, click, single, asn1tools = map(statistics.median, zip(*samples, strict=True))
    held = [
        row("--help", helping, "importing click", click, 2),
        row("one handover case", single, "importing asn1tools", asn1tools, 8),
    ]
    held += against_the_release(scratch)
    few, many = (run(scratch, handovers(scratch, count))[0] for count in (200, 2000))
    held.append(row("2,000 cases", many.seconds, "200 cases", few.seconds, 11))
    held.append(row("2,000 cases", many.megabytes, "the limit", 300, 1, "MB"))
    few, many = (run(scratch, one, "--repeat", count)[0] for count in (200, 2000))
    held.append(row("2,000 repeats", many.seconds, "200 repeats", few.seconds, 11))
    return all(held)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(0 if main(Path(folder)) else 1)
