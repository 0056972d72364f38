"""Installed outside the checkout, it runs the shipped cases. It needs the package index."""

import os
import shutil
import subprocess
import sys
import sysconfig

import pytest

from s1tester.resources import TESTCASES
from tests.cli.support import verdicts_in

ROOT = TESTCASES.parent
pytestmark = pytest.mark.install


def pip(*words):
    subprocess.run([sys.executable, "-m", "pip", "-q", *map(str, words)], check=True)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_package_runs_the_shipped_cases(tmp_path, source):
    if source == "wheel":
        pip("wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT)
        (what,) = tmp_path.glob("*.whl")
    elif (ROOT / ".git").exists() and shutil.which("git"):
        what = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this is not a git checkout")
    pip("install", "--no-deps", "--target", tmp_path / "site", what)
    # With -S, no .pth file can lead back to the checkout. The libraries come by PYTHONPATH.
    path = os.pathsep.join([str(tmp_path / "site"), sysconfig.get_path("purelib")])
    words = ["run", "testcases/handover-resource-allocation", "--only", "HRA-00*", "--out", "out"]
    command = [sys.executable, "-S", "-m", "s1tester", *words]
    subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": path}, check=True)
    assert set(verdicts_in(tmp_path / "out").values()) == {"pass"}
    assert str(tmp_path / "site") in (tmp_path / "out/results.json").read_text()
