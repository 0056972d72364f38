import os
import shutil
import subprocess

import pytest

from tests.transport.support import ROOT


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
def test_a_guest_that_cannot_boot_is_loud_and_runs_nothing(tmp_path):
    broken = tmp_path / "linux.uml"
    broken.write_text("#!/bin/sh\nexit 1\n")
    broken.chmod(0o755)
    result = subprocess.run(
        ["bash", ROOT / ".ci/guest-kernel", "touch", tmp_path / "ran"],
        env={**os.environ, "PATH": f"{tmp_path}:{os.environ['PATH']}"},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 125
    assert "Kernel SCTP was NOT tested" in result.stderr
    assert not (tmp_path / "ran").exists()
