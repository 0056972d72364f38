"""The shipped cases on the simulator, and then an audit of the trace that the run wrote."""

import contextlib
import json
import random

import pytest
from click.testing import CliRunner

from s1tester.cli.main import main
from s1tester.errors import InputError
from s1tester.jobs.fault_rules import fault_table
from s1tester.sim.switches import catalogue_faults
from tests.audit import own, spoiling
from tests.audit.messages import audit, pdus, rules
from tests.codec.fuzzing import EFFORT

TABLE = fault_table()
SHOWN = [row for row in TABLE if row.cases]
FOR_EACH_RULE = list({row.rule: row for row in reversed(SHOWN)}.values())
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


def test_the_table_has_every_fault_and_only_rules_that_exist():
    assert [row.fault for row in TABLE] == catalogue_faults()
    assert {row.rule for row in SHOWN} <= {name for rule in rules() for name in own.names_of(rule)}
    assert all(row.rule.islower() for row in TABLE if not row.cases)


@pytest.mark.parametrize("row", SHOWN if EFFORT > 1 else FOR_EACH_RULE, ids=lambda row: row.fault)
def test_the_injected_fault_is_found(tmp_path_factory, row):
    def found():
        folder = tmp_path_factory.mktemp("run")
        broken = own.broken_in(folder, own.trace_of(own.recorded(folder, row.cases, row.fault)))
        names = map(own.names_of, rules())
        return {name for both in names if both[1] in broken for name in both}

    assert row.rule in found()
