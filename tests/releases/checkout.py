"""The files of an earlier release, from the project's own history."""

import io
import subprocess
import tarfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
FORMAT_1 = "18674be"  # the commit that released format 1


def check_out(commit, folder):
    """False where the history is not at hand, as in a shallow clone or an unpacked archive."""
    try:
        done = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return False
    with tarfile.open(fileobj=io.BytesIO(done.stdout)) as archive:
        archive.extractall(folder, filter="data")
    return True
