"""Initial Context Setup and trace cases fail no lawful eNB, and pass none that skips the rule."""

import pytest

from s1tester.jobs.trials import run_alone
from s1tester.resources import TESTCASES

VERDICTS = [
    # A lawful refusal, or a failure on the radio, proves nothing.
    ("ICS-001", "ics-radio-fails", "inconclusive"),
    ("ICS-004", "no-room-for-second-bearer vague-causes", "inconclusive"),
    ("ICS-012/lipa", "refuses-second-bearer", "pass"),
    ("ICS-023", "strict-eia0", "inconclusive"),
    ("ICS-042/minimum", "ics-trace-refused", "inconclusive"),
    # A refusal that a sentence forbids fails.
    ("ICS-002", "ics-needs-connection", "fail"),
    ("ICS-009", "ics-needless-gbr-data-refused", "fail"),
    ("ICS-024", "ics-eia0-uses-key", "fail"),
    ("ICS-042/minimum", "ics-trace-rejected", "fail"),
    # The expected answer would have come anyway.
    ("ICS-018", "ics-nas-ends-at-gap", "inconclusive"),
    ("ICS-034", "ics-forgets-restrictions", "inconclusive"),
    ("ICS-039", "ics-forgets-restrictions", "inconclusive"),
    ("ICS-040", "ics-forgets-restrictions", "inconclusive"),
    ("ICS-041/normal", "csfb-ignored", "inconclusive"),
    ("ICS-041/normal", "csfb-by-redirection", "inconclusive"),
    ("ICS-057", "refuses-gbr", "inconclusive"),
    ("ICS-060/1", "refuses-gbr", "inconclusive"),
    ("ICS-097", "no-rohc", "inconclusive"),
    ("TRC-004", "trace-always-fails", "inconclusive"),
    ("TRC-011", "trace-always-fails", "inconclusive"),
    ("TRC-007", "trace-stop-ignored", "inconclusive"),
    # Only an eNB that supports an IE marked ignore fails for not heeding it.
    ("ICS-041/normal", "skips-undeclared-ies", "warn"),
    ("ICS-041/normal", "csfb-restriction-ignored", "fail"),
    ("ICS-100/with-a-PLMN-list", "x2-source-forgets-mdt-plmns", "fail"),
    # A release for inactivity is no fallback.
    ("ICS-037", "csfb-ignored drops-ues", "fail"),
    # Acceptance does not show use.
    ("ICS-023", "ics-eia0-unused", "fail"),
    ("ICS-055", "ics-ambr-32-bits", "fail"),
    ("ICS-098", "ics-forgets-extended-ambr", "fail"),
    ("ICS-098", "skips-undeclared-ies ics-forgets-extended-ambr", "warn"),
    ("ICS-063/adjacent", "repeated-bearer-per-instance", "warn"),
]


@pytest.mark.parametrize(("case", "switches", "verdict"), VERDICTS)
def test_the_verdict_is_earned(case, switches, verdict):
    trial = run_alone((TESTCASES,), case, *switches.split())
    assert trial.verdict == verdict, trial.reason
