"""The audit lists each lost association, with the last request before it."""

from tests.audit import own
from tests.audit.messages import audit


def lost(tmp_path, ids, *switches):
    trace = own.trace_of(own.recorded(tmp_path, ids, *switches))
    run = audit(tmp_path, trace, lab=own.LAB)["run"]
    return [each for each in run["observations"] if each["check"] == "crash"], run["notes"]


def test_each_crash_is_listed(tmp_path):
    found, notes = lost(tmp_path, ["RAB-018"], "erab-modify-crashes-after-release")
    assert "Warning: 2 associations were lost." in notes
    assert len({each["frame"] for each in found}) == 2
    for each in found:
        assert each["summary"] == "An S1 association was lost after UEContextReleaseCommand"
        assert f"in frame {each['frame']}, after E-RABModifyRequest" in each["actual"]


def test_the_last_request_may_have_come_over_x2(tmp_path):
    ids = ["X2-020", "X2-021/0", "X2-021/7"]
    found, _ = lost(tmp_path, ids, "x2-cancel-ignored", "crashes-when-full")
    assert {each["summary"] for each in found} == {
        "An S1 association was lost after X2 HandoverRequest"
    }


def test_what_the_tester_closed_is_not_lost(tmp_path):
    ids = [case.id for case in own.cases().values() if case.group == "s1-setup"]
    assert lost(tmp_path, [*ids, "X2-001", "X2-002", "X2-007"])[0] == []
