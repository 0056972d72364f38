"""The shipped cases on the simulator, and then an audit of the trace that the run wrote."""

import contextlib
import json
import random

import pytest
from click.testing import CliRunner

from s1tester.cli.main import main
from s1tester.errors import InputError
from tests.audit import own, spoiling
from tests.audit.messages import audit, pdus, verdict
from tests.codec.fuzzing import EFFORT

SOUND = {
    "context-management initial-context-setup": [],
    "e-rab-management": ["noise-other-ue", "bearer-lists-reversed", "two-streams"],
    "error-handling location nas-transport trace transfers warning": [],
    "handover-preparation": [],
    "handover-resource-allocation": ["later-release-ies"],
    "handover-completion management x2-handover": [],
}


@pytest.mark.parametrize("groups", SOUND)
def test_nothing_is_found_against_a_sound_enb(tmp_path, groups):
    ids = [case.id for case in own.cases().values() if case.group in groups.split()]
    run = own.recorded(tmp_path, ids, *SOUND[groups])
    (trace := tmp_path / "run.pcapng").write_bytes(own.trace_of(run))
    words = ["audit", str(trace), "--out", str(tmp_path / "audit")]
    CliRunner().invoke(main, words, catch_exceptions=False)
    results = json.loads((tmp_path / "audit/results.json").read_text())
    assert own.broken(results) == set()
    assert verdict(results, "ANSWERED") == "pass"
    assert results["run"]["simulated"]
    assert sum(case["verdict"] == "pass" for case in results["cases"]) > 20

    assert own.broken(audit(tmp_path, trace.read_bytes())) == set(), "without the profile"
    frames, chance = spoiling.frames_of(trace), random.Random(groups)
    for _ in range(10 * EFFORT):
        with contextlib.suppress(InputError):  # no S1AP may be left
            results = audit(tmp_path, spoiling.incomplete(frames, chance), lab=own.LAB)
            # With X2 alone, the neighbour that the tester plays is judged too.
            assert own.broken(results) == set() or not pdus(results)
    garbled = [own.trace_of(spoiling.garbled(run, chance)) for _ in range(5 * EFFORT)]
    assert set().union(*(own.broken_in(tmp_path, each) for each in garbled))


def test_the_testers_end_of_x2_is_not_taken_for_the_second_enb_whose_id_it_has(tmp_path):
    run = own.recorded(tmp_path, ["S1H-001", "X2-053", "X2-061"])
    assert own.broken_in(tmp_path, own.trace_of(run)) == set()
