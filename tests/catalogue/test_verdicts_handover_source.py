"""Handover preparation, completion and location: no lawful eNB fails, and no lazy one passes."""

import pytest

from s1tester.jobs.trials import run_alone
from s1tester.resources import TESTCASES

VERDICTS = [
    ("HOP-013", "hp-srvcc-not-indicated", "inconclusive"),
    ("HOP-013", "hp-srvcc-only", "pass"),
    ("HOP-021", "hp-history-drops-latest", "warn"),
    ("HOP-021", "stores-nothing hp-history-full", "fail"),
    ("HOP-022", "skips-undeclared-ies", "warn"),
    ("HOP-024", "stores-nothing", "inconclusive"),
    ("HOP-028/downlink", "refuses-handover-commands", "inconclusive"),
    ("HOP-028/downlink", "hp-forwarding-refused", "fail"),
    ("HOP-029", "strict-handover-command", "pass"),
    ("HOP-030", "hp-nas-security-refused hp-bad-command-no-cancel", "inconclusive"),
    ("HOP-031", "hp-nas-count-refused hp-bad-command-vague-cancel", "inconclusive"),
    ("HOP-032", "refuses-handover-commands", "inconclusive"),
    ("HOP-033", "hp-security-result-unchecked", "inconclusive"),
    ("HOP-036", "slow-radio hp-erab-before-cancel-ack", "fail"),
    ("HOP-037", "hp-erab-cancels-handover hp-cancel-short-wait", "pass"),
    ("HOP-041", "hp-failure-ignored hp-erab-carried-out", "warn"),
    ("HOP-042", "hp-failure-ignored hp-erab-carried-out", "warn"),
    ("HOP-044", "hp-late-command-kept", "fail"),
    ("HOP-044", "refuses-handover-commands", "inconclusive"),
    ("HOP-047", "hp-prep-timer-missing", "inconclusive"),
    ("HOP-047", "hp-prep-timer-late hp-prep-timer-after-failure", "inconclusive"),
    ("HOP-048/nothing", "skips-undeclared-ies", "warn"),
    ("HOP-049", "skips-undeclared-ies", "warn"),
    ("HOP-049", "hp-forwarding-unchecked", "fail"),
    ("HOP-052", "refuses-handover-commands", "inconclusive"),
    ("HOP-056/utran", "hp-bad-command-obeyed hp-ue-finds-no-target", "inconclusive"),
    ("HOP-056/geran", "hp-bad-command-vague-cancel", "pass"),
    ("HOP-058", "skips-undeclared-ies hp-no-status-transfer", "fail"),
    ("HOP-060", "hp-overall-timer-late", "fail"),
    ("HOP-061", "hp-overall-timer-missing", "inconclusive"),
    ("HOC-001", "first-arrival-lost", "pass"),
    ("HOC-001", "hra-no-notify", "fail"),
    ("HOC-004", "hra-notify-oldest", "fail"),
    ("HOC-006", "hra-status-ends-wait", "fail"),
    ("HOC-008", "handover-success-indicated", "warn"),
    ("HOC-009", "early-status-indicated", "fail"),
    ("LOC-007", "location-change-unreported", "inconclusive"),
    ("LOC-008", "location-held-in-preparation hp-prep-timer-missing", "pass"),
    ("LOC-008", "location-failure-unreported hp-prep-timer-missing", "fail"),
]


@pytest.mark.parametrize(("case", "switches", "verdict"), VERDICTS)
def test_verdict(case, switches, verdict):
    trial = run_alone((TESTCASES,), case, *switches.split())
    assert trial.verdict == verdict, trial.reason
