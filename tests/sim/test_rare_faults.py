"""The faults that are meant for exploring are real: a case that is written for each catches it."""

from pathlib import Path

import pytest
from click.testing import CliRunner

from s1tester.cli.main import main
from s1tester.jobs.trials import run_alone
from s1tester.sim import SWITCHES
from s1tester.sim.switches import catalogue_faults, names_of, with_parts

CASES = (Path(__file__).with_name("rare_faults.yaml"),)
RARE = [name for name, switch in SWITCHES.items() if switch.for_exploring]


@pytest.mark.parametrize("fault", RARE)
def test_its_case_fails_with_the_fault_and_passes_without(fault):
    sound, faulty = run_alone(CASES, fault), run_alone(CASES, fault, fault)
    assert sound.verdict == "pass", sound.reason
    assert faulty.verdict == "fail", faulty.reason


def test_they_are_marked_in_the_list_and_nothing_else_depends_on_them():
    lines = CliRunner().invoke(main, ["sim", "--list-faults"]).output.splitlines()
    assert {line.split()[0] for line in lines if "For exploring" in line} == {*RARE}
    assert {*names_of("fault")} - {*catalogue_faults()} == {*RARE}
    assert not any(with_parts(lazy) & {*RARE} for lazy in names_of("lazy"))
