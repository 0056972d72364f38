"""Lawful eNBs that must not fail these cases, and lazy or wrong ones that must not pass them."""

import pytest

from s1tester.jobs.trials import run_alone
from s1tester.resources import TESTCASES

VERDICTS = [
    ("CTX-004/attached", "strict-id-pair", "warn"),
    ("CTX-040", "release-needs-id-pair", "fail"),
    ("CTX-009", "checks-nothing release-keeps-context", "inconclusive"),
    ("CTX-010", "release-drops-others", "fail"),
    ("CTX-010", "release-keeps-context", "inconclusive"),
    ("CTX-015", "skips-undeclared-ies modify-clears-ambr", "fail"),
    ("CTX-022", "modify-forgets-srvcc", "fail"),
    ("CTX-022", "modify-forgets-srvcc ics-forgets-srvcc", "inconclusive"),
    ("CTX-024/ProSeAuthorized", "modify-later-ies-rejected", "fail"),
    ("CTX-024/ProSeAuthorized", "modify-later-ies-refused", "inconclusive"),
    ("CTX-017", "strict-fresh-key", "pass"),
    ("CTX-017", "modify-key-refused", "inconclusive"),
    ("CTX-018/EIA1", "strict-fresh-key", "pass"),
    ("CTX-018/EIA2", "modify-keeps-algorithms", "fail"),
    ("CTX-041", "modify-forgets-key", "fail"),
    ("CTX-041", "lacks-procedures", "pass"),
    ("CTX-042", "modify-keeps-chaining-count", "fail"),
    ("CTX-043", "modify-key-despite-failure", "fail"),
    ("CTX-025", "modify-csfb-left-to-inactivity", "fail"),
    ("CTX-026/no-target-left", "modify-csfb-left-to-inactivity", "fail"),
    ("CTX-027", "modify-csfb-refused", "inconclusive"),
    ("CTX-027", "modify-key-refused", "inconclusive"),
    ("CTX-044", "connection-indication-ignored", "fail"),
    ("HRA-120", "x2-source-forgets-key", "fail"),
    ("RAB-004", "erab-gbr-refused", "fail"),
    ("RAB-005", "phone-answers-with-status", "pass"),
    ("RAB-020", "phone-answers-with-status", "pass"),
    ("RAB-007", "erab-setup-nas-dropped", "inconclusive"),
    ("RAB-028", "refuses-gbr", "inconclusive"),
    ("RAB-031", "erab-modify-needs-new-qci", "inconclusive"),
    ("RAB-049", "drb-first-bearer-only", "inconclusive"),
    ("RAB-050", "no-rohc", "inconclusive"),
    ("RAB-052", "erab-modify-failed-applied", "fail"),
]


@pytest.mark.parametrize(("case", "switches", "verdict"), VERDICTS)
def test_verdict(case, switches, verdict):
    trial = run_alone((TESTCASES,), case, *switches.split())
    assert trial.verdict == verdict, trial.reason
