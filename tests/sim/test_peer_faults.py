"""A fault of the other eNB may leave a case undecided, and never counts against the device."""

import pytest

from s1tester.jobs.rig import simulator_rig
from tests.audit import own


@pytest.mark.parametrize(
    ("fault", "case"),
    [
        ("hra-no-notify", "S1H-001"),
        ("hra-command-wrong-ncc", "S1H-020"),
        ("hp-rrc-without-as-config", "S1H-002"),
        ("hra-forgets-history", "S1H-009"),
        ("drb-first-bearer-only", "S1H-031"),
        ("release-no-complete", "S1H-005"),
        ("hp-status-first-only", "S1H-061"),
        ("s1h-status-zero", "S1H-060"),
        ("hra-notify-on-status", "S1H-083"),
    ],
)
def test_the_case_is_inconclusive(fault, case):
    with simulator_rig(own.LAB, [f"peer:{fault}"]) as rig:
        rig.runner.prepare([own.cases()[case]])
        result = rig.runner.run(own.cases()[case])
    assert (result["verdict"], result["findings"]) == ("inconclusive", [])
