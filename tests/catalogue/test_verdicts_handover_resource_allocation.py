"""Lawful, lazy and wrong target eNBs each get the verdict that they have earned."""

import pytest

from s1tester.jobs.trials import run_alone
from s1tester.resources import TESTCASES

VERDICTS = [
    # A text with two readings warns.
    ("HRA-023", "hra-open-cell-any-csg", "warn"),
    ("HRA-024/closed", "hra-foreign-csg-admitted", "fail"),
    ("HRA-034", "repeated-bearer-per-instance", "warn"),
    ("HRA-094", "id-first-message-both-ids", "warn"),
    ("HRA-094", "id-first-message-new-id", "warn"),
    # A trigger that misses is the lab's failure.
    ("HRA-043", "first-trigger-misses", "pass"),
    ("HRA-044", "first-trigger-misses", "pass"),
    # An IE marked ignore binds only an eNB that supports it.
    ("HRA-040", "skips-undeclared-ies", "warn"),
    ("HRA-041", "skips-undeclared-ies", "warn"),
    ("HRA-040", "hra-foreign-serving-plmn", "fail"),
    # A refusal fails only where a sentence forbids it.
    ("HRA-016", "hra-daps-refused", "inconclusive"),
    ("HRA-007", "hra-gbr-data-heeded", "fail"),
    ("HRA-021", "hra-emergency-refused", "fail"),
    ("HRA-062/v2x", "hra-no-sidelink", "inconclusive"),
    ("HRA-062/v2x", "hra-later-ie-refused", "fail"),
    ("HRA-060", "hra-trace-refused", "fail"),
    # To refuse one bearer does not excuse admitting the other.
    ("HRA-026", "hra-gbr-alone", "fail"),
    # The stimulus and its UE are right in all else.
    ("HRA-058/only-EEA3", "strict-capability", "pass"),
    ("HRA-059/only-EIA0", "strict-capability", "pass"),
    ("HRA-062/masked-imeisv", "strict-imeisv-mask", "pass"),
    ("HRA-018/required", "strict-capability", "pass"),
    ("HRA-069", "strict-capability", "pass"),
    # The expected answer would have come anyway.
    ("HRA-031/1", "hra-gbr-refused", "inconclusive"),
    ("HRA-023", "refuses-optional-ies", "inconclusive"),
    ("HRA-031/2", "few-qcis", "inconclusive"),
    ("HRA-025", "hra-gbr-refused", "inconclusive"),
    ("HRA-092/ltetoutran", "refuses-other-containers", "warn"),
    ("HRA-015", "rohc-for-voice-only", "inconclusive"),
    ("HRA-043", "hra-forgets-restrictions", "inconclusive"),
    ("HRA-095", "drops-ues id-error-keeps-context", "inconclusive"),
    ("HRA-095", "id-error-keeps-context", "fail"),
]


@pytest.mark.parametrize(("case", "switches", "verdict"), VERDICTS)
def test_the_verdict_is_earned(case, switches, verdict):
    trial = run_alone((TESTCASES,), case, *switches.split())
    assert trial.verdict == verdict, trial.reason
