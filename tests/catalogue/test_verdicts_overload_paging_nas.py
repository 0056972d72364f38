"""Lawful and lazy eNBs on which the overload, paging and NAS cases are easily wrong."""

import pytest

from s1tester.jobs.trials import run_alone
from s1tester.nas.ue import UeNas
from s1tester.resources import TESTCASES

VERDICTS = [
    # A rejected UE may be told to wait.
    ("OVL-022", "overload-wait-time", "pass"),
    ("OVL-036", "overload-wait-time", "pass"),
    ("OVL-039", "overload-wait-time", "pass"),
    ("OVL-040", "overload-wait-time", "pass"),
    ("OVL-039", "overload-extended-wait", "inconclusive"),
    ("OVL-039", "overload-wait-time overload-stop-ignored", "fail"),
    ("OVL-017", "overload-wait-time overload-one-shot", "fail"),
    # Each branch of a rule is tried.
    ("OVL-027/signalling", "overload-reduction-one-action", "fail"),
    ("OVL-035", "overload-gummei-not-replaced", "fail"),
    ("PAG-009/cs", "paging-always-ps", "fail"),
    ("PAG-009/ps", "paging-always-cs", "fail"),
    ("PAG-010", "paging-csg-list-for-hybrid", "fail"),
    # An eNB that lacks an IE marked ignore must still carry out the procedure.
    ("PAG-007/PagingPriority", "skips-undeclared-ies paging-options-dropped", "fail"),
    # The eNB may refuse.
    ("OVL-024", "nas-returned-in-overload", "inconclusive"),
    ("OVL-026", "overload-bars-handover", "inconclusive"),
    ("OVL-056", "overload-bars-handover", "inconclusive"),
    ("OVL-001/mo-Data", "lacks-overload-control", "inconclusive"),
    ("OVL-043", "lacks-overload-control", "inconclusive"),
    # It would have happened anyway.
    ("OVL-025", "drops-ues", "inconclusive"),
    ("OVL-002/emergency", "overload-ignored", "inconclusive"),
    ("OVL-023", "overload-ignored", "inconclusive"),
    ("OVL-024", "overload-ignored", "inconclusive"),
    ("OVL-025", "overload-ignored", "inconclusive"),
    ("OVL-056", "overload-ignored", "inconclusive"),
    ("OVL-034", "overload-ignored", "inconclusive"),
    ("OVL-039", "overload-ignored", "inconclusive"),
    ("OVL-053", "overload-ignored", "inconclusive"),
    ("OVL-045", "overload-answered", "inconclusive"),
    ("NAS-017", "hp-srvcc-not-possible", "inconclusive"),
]


@pytest.mark.parametrize(("case", "switches", "verdict"), VERDICTS)
def test_verdict(case, switches, verdict):
    trial = run_alone((TESTCASES,), case, *switches.split())
    assert trial.verdict == verdict, trial.reason


@pytest.mark.parametrize("case", ["OVL-013/mo-Data", "OVL-014/mt-Access"])
def test_control_plane_ue_is_known_by_its_own_service_request(case, monkeypatch):
    sent, build = [], UeNas.control_plane_service_request

    def noted(ue, **options):
        sent.append(options)
        return build(ue, **options)

    monkeypatch.setattr(UeNas, "control_plane_service_request", noted)
    assert run_alone((TESTCASES,), case).verdict == "pass"
    assert sent
