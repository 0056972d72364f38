"""What a whole process costs, and a figure beside its baseline."""

import os
import subprocess
import sys
import time
from collections.abc import Container
from pathlib import Path
from typing import NamedTuple

from tests.releases.checkout import ROOT

S1TESTER = [sys.executable, "-m", "s1tester"]
# As an installed program runs: with its bytecode kept.
_ENVIRONMENT = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPATH": ""}


class Usage(NamedTuple):
    seconds: float
    processor: float  # seconds too, with those of its children
    megabytes: float


def measure(command: list[str], root: Path = ROOT, statuses: Container[int] = (0,)) -> Usage:
    """`python -m` takes the package from the current folder, which is `root`."""
    start = time.perf_counter()
    with subprocess.Popen(
        command, stdout=subprocess.DEVNULL, cwd=root, env=_ENVIRONMENT
    ) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in statuses:
        sys.exit(f"{' '.join(command)} failed")
    elapsed = time.perf_counter() - start
    return Usage(elapsed, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def row(
    what: str, ours: float, baseline: str, theirs: float, limit: float, unit: str = "s"
) -> bool:
    ratio = ours / theirs
    verdict = "ok" if ratio <= limit else "MISSED"
    print(
        f"{what}: {ours:.3g} {unit}; {baseline}: {theirs:.3g} {unit};"
        f" {ratio:.2f}x, at most {limit:g}x: {verdict}"
    )
    return ratio <= limit
