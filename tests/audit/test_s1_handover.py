"""Captures of two eNBs: a UE is followed from one to the other, and each answers for itself."""

import random

import pytest

from tests.audit import own, spoiling
from tests.audit.messages import audit, verdict

DUT, PEER = "0x19B (001-01)", "0x19C (001-01)"
WHOLE = "S1 handover, from Required to Notify"


def audited(folder, ids, *switches):
    return audit(folder, own.trace_of(own.recorded(folder, ids, *switches)))


def test_sound_handovers_are_followed_and_nothing_is_found(tmp_path):
    ids = ["S1H-020", "S1H-040", "S1H-043", "S1H-046"]
    (trace := tmp_path / "run.pcapng").write_bytes(own.trace_of(own.recorded(tmp_path, ids)))
    results = audit(tmp_path, trace.read_bytes())
    assert own.broken(results) == set()
    for rule in ("STATUS-SENT", "SOURCE-LETS-GO", "NOTIFY-NOT-EARLY"):
        assert verdict(results, f"S1H-{rule}") == "pass"
    (row,) = (each for each in results["run"]["statistics"] if each["procedure"] == WHOLE)
    assert (row["requests"], row["successful"], row["unsuccessful"]) == (9, 7, 2)
    frames, chance = spoiling.frames_of(trace), random.Random(1)
    for _ in range(10):
        assert own.broken_in(tmp_path, spoiling.incomplete(frames, chance)) == set()


@pytest.mark.parametrize(
    ("fault", "case", "rule", "offender"),
    [
        ("hp-source-tai", "S1H-001", "HP-TARGET", DUT),
        ("peer:hp-source-tai", "S1H-002", "HP-TARGET", PEER),
        ("hp-no-status-transfer", "S1H-001", "S1H-STATUS-SENT", DUT),
        ("hp-prep-timer-after-command", "S1H-007", "S1H-SOURCE-LETS-GO", DUT),
        ("s1h-downlink-count-unused", "S1H-073", "S1H-COUNTS-CONTINUE", DUT),
        ("hra-notify-before-arrival", "S1H-002", "S1H-NOTIFY-NOT-EARLY", DUT),
        ("peer:hra-notify-before-arrival", "S1H-001", "S1H-NOTIFY-NOT-EARLY", PEER),
    ],
)
def test_a_breach_goes_to_the_enb_that_earned_it(tmp_path, fault, case, rule, offender):
    results = audited(tmp_path, [case], fault)
    (example,) = (each for each in results["cases"] if each["id"].startswith(f"AUD-{rule}/"))
    assert example["title"].startswith(f"eNB {offender}")
    (finding,) = example["findings"]
    assert "enb" not in example["events"][finding["event"]]
    columns = {event.get("enb", offender) for event in example["events"]}
    assert columns == {DUT, PEER}
