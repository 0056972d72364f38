"""Runs s1tester against srsENB and srsUE, through the example profiles."""

import importlib.util
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "srsran"
PROFILE = EXAMPLE / "profile.yaml"
TWO_ENBS = EXAMPLE / "two-enbs.yaml"

# For `pytestmark`.
MARKS = [
    pytest.mark.srsran,
    pytest.mark.skipif(not os.environ.get("S1TESTER_SRSRAN"), reason="S1TESTER_SRSRAN is not set"),
]


def environment():
    """For a run with PROFILE. Whoever names a build wants these tests run: a lack fails."""
    if not importlib.util.find_spec("numpy"):
        pytest.fail("the srsRAN lab needs numpy: pip install '.[srsran]'", pytrace=False)
    if not shutil.which("cc"):
        pytest.fail("the srsRAN lab needs a C compiler named cc", pytrace=False)
    # Actions run in the profile's folder, where a relative path would mean something else.
    return os.environ | {"S1TESTER_SRSRAN": str(Path(os.environ["S1TESTER_SRSRAN"]).resolve())}


def run(out, *arguments, profile=PROFILE):
    """`s1tester run ARGUMENTS` in the lab. Returns the cases of results.json by their ids."""
    command = [sys.executable, "-m", "s1tester", "run", "--profile", profile, "--out", out]
    done = subprocess.run(
        [*command, *arguments], env=environment(), capture_output=True, text=True, check=False
    )
    results = Path(out, "results.json")
    assert results.exists(), done.stdout + done.stderr
    return {case["id"]: case for case in json.loads(results.read_text())["cases"]}
