"""The built package: what it carries, and that it runs. It needs the package index."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import zipfile
from email import message_from_bytes

import pytest

from s1tester.resources import TESTCASES
from tests.cli.support import verdicts_in

ROOT = TESTCASES.parent
pytestmark = pytest.mark.install


def pip(*words):
    subprocess.run([sys.executable, "-m", "pip", "-q", *map(str, words)], check=True)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    pip("wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    (built,) = folder.glob("*.whl")
    return built


def read_from(wheel, ending):
    with zipfile.ZipFile(wheel) as archive:
        (name,) = [name for name in archive.namelist() if name.endswith(ending)]
        return archive.read(name)


def test_the_wheel_has_a_notice_for_its_asn1_and_every_dependency(wheel):
    notice = read_from(wheel, ".dist-info/licenses/NOTICE").decode()
    metadata = message_from_bytes(read_from(wheel, ".dist-info/METADATA"))
    assert metadata.get_all("License-File") == ["LICENSE", "NOTICE"]
    required = [line for line in metadata.get_all("Requires-Dist") if "extra ==" not in line]
    assert required
    for line in required:
        name = re.match(r"[\w.-]+", line)[0]
        assert re.search(rf"^  {name}  +\S", notice, re.I | re.M), f"NOTICE lacks {name}"
    assert "3GPP Organizational Partners" in notice
    for name in ("s1ap.asn", "x2ap.asn", "rrc.asn"):
        standard = re.search(r"TS 36\.\d+", read_from(wheel, f"shipped/asn1/{name}").decode())[0]
        assert re.search(rf"{name}.* {standard}", notice)


def test_the_sdist_has_the_notice(tmp_path):
    pip("install", "--target", tmp_path / "backend", "hatchling")
    command = [sys.executable, "-m", "hatchling", "build", "-t", "sdist", "-d", tmp_path]
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "backend")}
    subprocess.run(command, cwd=ROOT, env=environment, check=True)
    (sdist,) = tmp_path.glob("*.tar.gz")
    with tarfile.open(sdist) as archive:
        notice = archive.extractfile(f"{sdist.name.removesuffix('.tar.gz')}/NOTICE").read()
    assert notice == (ROOT / "NOTICE").read_bytes()


def test_every_dependency_has_a_wheel_for_aarch64(wheel, tmp_path):
    platforms = [f"--platform=manylinux{glibc}_aarch64" for glibc in ("2014", "_2_28")]
    pip("download", "--only-binary=:all:", *platforms, "--dest", tmp_path, wheel)
    assert list(tmp_path.glob("cryptography*aarch64*.whl"))


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_package_runs_the_shipped_cases(tmp_path, source, wheel):
    if source == "wheel":
        what = wheel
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
