"""Verdicts of the X2 cases on eNBs that are lawful but unusual, lazy, or wrong in a hidden way."""

import pytest

from s1tester.jobs.trials import run_alone
from s1tester.resources import TESTCASES

VERDICTS = [
    # A lawful eNB does not fail, and a refusal that no sentence forbids does not even warn.
    ("X2-022", "x2-omits-null-algorithms", "pass"),
    ("X2-062", "x2-reuses-ids x2-reused-id-accepted", "pass"),
    ("X2-066", "first-arrival-lost", "pass"),
    ("X2-066", "x2-no-path-switch", "fail"),
    ("X2-084", "hp-srvcc-only", "pass"),
    ("X2-018", "x2-gbr-information-unread", "inconclusive"),
    ("X2-023/not-member", "x2-hybrid-members-only", "inconclusive"),
    ("X2-022", "x2-eia0-refused", "fail"),
    ("X2-031/trace", "x2-trace-refused", "warn"),
    # The refusal or the absence would have come anyway.
    ("X2-020", "x2-no-forwarding", "inconclusive"),
    ("X2-037", "no-room-for-gbr x2-gbr-alone", "inconclusive"),
    ("X2-044", "no-room-for-gbr x2-gbr-unchecked", "inconclusive"),
    ("X2-100", "no-rohc", "inconclusive"),
    ("X2-051", "x2-cho-replace-refused", "inconclusive"),
    ("X2-073", "x2-no-context-release", "inconclusive"),
    ("X2-074", "x2-no-context-release", "inconclusive"),
    ("X2-084", "hp-srvcc-not-possible", "inconclusive"),
    # There is no pass without a sign that the context or the bearer is gone.
    ("X2-061", "x2-cancel-ignored", "fail"),
    ("X2-061", "x2-cancel-ignored x2-reused-id-accepted", "inconclusive"),
    ("X2-061", "x2-reuses-ids x2-cancel-ignored x2-reused-id-accepted", "inconclusive"),
    ("X2-012", "x2-reset-keeps-contexts x2-reused-id-accepted", "inconclusive"),
    ("X2-072", "path-switch-keeps-released", "fail"),
    ("X2-095", "path-switch-keeps-released", "fail"),
    # Each branch of a rule is tried, and what is stored is read back.
    ("X2-042/apart", "repeated-bearer-per-instance", "warn"),
    ("X2-075", "x2-source-next-hop-unused", "fail"),
    ("X2-090/snow", "x2-own-algorithms", "fail"),
    ("X2-091/as-context", "x2-as-context-unchecked", "fail"),
    ("X2-092/2", "x2-gbr-qci-1-only", "fail"),
    ("X2-096", "x2-forgets-trace", "warn"),
    ("X2-097/plmns", "x2-forgets-mdt-plmns", "fail"),
    ("X2-100", "drb-non-ip-compressed", "fail"),
]


@pytest.mark.parametrize(("case", "switches", "verdict"), VERDICTS)
def test_verdict(case, switches, verdict):
    trial = run_alone((TESTCASES,), case, *switches.split())
    assert trial.verdict == verdict, trial.reason
