"""Verdicts of the cases about errors, S1 Setup, management, warnings and transfers."""

import pytest

from s1tester.cases.applicability import reasons_to_skip
from s1tester.jobs.trials import catalogue, run_alone
from s1tester.profile.model import Profile
from s1tester.resources import TESTCASES

VERDICTS = [
    # A "should" or a second reading warns, and a plain "shall" beside it still fails.
    ("ERR-007/no-procedure-code", "error-undecodable-dropped", "warn"),
    ("ERR-007/fourth-of-three", "error-message-type-dropped", "fail"),
    ("ERR-037/enb-id", "id-error-unknown-id-only", "warn"),
    ("ERR-037/mme-id", "id-error-unknown-id-only", "warn"),
    ("ERR-037/enb-id", "id-unknown-dropped", "fail"),
    ("ERR-038", "id-error-keeps-context", "fail"),
    ("ERR-034", "id-error-releases-one", "fail"),
    ("ERR-024/order", "error-wrong-order-accepted", "fail"),
    ("ERR-024/repeat", "erab-setup-rejected-in-response", "warn"),
    ("ERR-021/E-RABToBeSetupListBearerSUReq", "erab-setup-rejected-in-response", "warn"),
    # An IE or a refusal that is the eNB's own choice.
    ("TRF-003/none", "skips-undeclared-ies", "warn"),
    ("TRF-003/none", "cdma2000-tunnel-unchecked", "fail"),
    ("ERR-026", "error-conditional-ie-accepted", "fail"),
    ("MGT-022/a-name", "mme-update-refused", "inconclusive"),
    ("PWS-003/cell", "warning-without-areas", "warn"),
    ("PWS-003/cell", "warning-area-ignored", "fail"),
    ("PWS-013", "warning-without-areas", "warn"),
    ("PWS-013", "warning-area-ignored", "fail"),
    ("RAB-034", "erab-without-ambr", "inconclusive"),
    ("RAB-034", "erab-ambr-refused", "fail"),
    ("MGT-014", "reset-own-always-whole", "inconclusive"),
    # The twin has not arrived, and may get another error for that.
    ("ERR-038", "erab-setup-needs-arrival", "pass"),
    ("ERR-041", "erab-setup-needs-arrival id-error-indication-ignored", "inconclusive"),
    # The rule was not tried.
    ("ERR-035/DownlinkNASTransport", "id-known-reported", "inconclusive"),
    ("ERR-036", "id-known-reported", "inconclusive"),
    ("ERR-043", "id-known-reported", "inconclusive"),
    ("ERR-037/enb-id", "drops-ues id-error-keeps-context", "inconclusive"),
    ("ERR-038", "drops-ues id-error-releases-one", "inconclusive"),
    ("ERR-041", "drops-ues id-error-indication-ignored", "inconclusive"),
    ("MGT-003", "id-reused-mme-id-accepted reset-keeps-contexts", "inconclusive"),
    ("MGT-016", "enb-update-changes-only", "inconclusive"),
    ("MGT-025", "mme-update-foreign-plmn", "inconclusive"),
    ("PWS-009", "warning-extended-period-ignored warning-zero-period-broadcast", "inconclusive"),
    # Acceptance is not use.
    ("SET-012", "setup-later-plmns-dropped", "fail"),
    ("MGT-006", "reset-last-item-only", "fail"),
    ("PWS-007", "warning-endless-sent-once", "fail"),
    # These need neither Handover Request nor MME Configuration Update.
    ("ERR-004/reject", "lacks-procedures error-procedure-reject-dropped", "fail"),
    ("ERR-036", "lacks-procedures id-unknown-dropped", "fail"),
    ("ERR-030/unknown-ie", "lacks-procedures", "pass"),
    ("ERR-046", "mme-update-no-answer", "pass"),
]


@pytest.mark.parametrize(("case", "switches", "verdict"), VERDICTS)
def test_verdict(case, switches, verdict):
    trial = run_alone((TESTCASES,), case, *switches.split())
    assert trial.verdict == verdict, trial.reason


def test_a_tracking_area_is_not_compared_with_itself():
    assert reasons_to_skip(catalogue((TESTCASES,))[1]["SET-002"], Profile())
