import os
import shutil

import pytest

from s1tester.transport import probe


def pytest_sessionstart(session):
    """CI must not pass by skipping."""
    if os.environ.get("S1TESTER_REQUIRE_TOOLS"):
        missing = [tool for tool in ("tshark", "chromium", "pdftotext") if not shutil.which(tool)]
        missing += [] if probe("udp").works else ["libusrsctp"]
        if missing:
            pytest.exit(f"S1TESTER_REQUIRE_TOOLS is set, and {missing} are missing", returncode=1)
