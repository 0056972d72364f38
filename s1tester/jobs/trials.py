"""Runs cases against the simulator with switches on. Each call is a job for a worker process."""

import contextlib
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from s1tester.cases import model as m
from s1tester.cases.load import load_cases
from s1tester.jobs.rig import simulator_lab, simulator_rig
from s1tester.profile.load import Lab
from s1tester.results.model import Verdict
from s1tester.runner.crashes import CrashPinning
from s1tester.runner.endings import NotReachedError
from s1tester.sim import SWITCHES
from s1tester.sim.switches import with_parts

Paths = tuple[Path, ...]
_MORE_TRIES = 6  # for a fault that a case's own demands catch, once a standing check caught one


class Trial(NamedTuple):
    switch: str
    case: str
    verdict: Verdict
    reason: str
    by_the_case: bool  # and not only by a standing check
    consulted: frozenset[str]
    waits: bool  # it lets time pass, or judges a time

    @property
    def caught(self) -> bool:
        return self.verdict in ("fail", "warn")

    @property
    def noticed(self) -> bool:
        """A fault that only refuses is no breach that a case could prove, but it must not pass."""
        return self.caught or (self.verdict == "inconclusive" and SWITCHES[self.switch].declines)

    def reaches(self, switch: str) -> bool:
        """If not, that switch cannot change this trial."""
        return not self.consulted.isdisjoint(with_parts(switch))


@cache
def catalogue(paths: Paths) -> tuple[Lab, dict[str, m.Case]]:
    lab = simulator_lab()
    return lab, {case.id: case for case in load_cases(paths, lab.protocols).cases}


def _run(
    paths: Paths, switches: Sequence[str], ids: Sequence[str], until_caught: bool = False
) -> list[Trial]:
    lab, cases = catalogue(paths)
    trials = []
    with simulator_rig(lab, switches) as rig:
        assert rig.simulator
        rig.runner.prepare([cases[each] for each in ids])
        with contextlib.suppress(NotReachedError):
            rig.runner.supervision.ensure_s1()
        pinning = CrashPinning(rig.runner)
        in_setup = rig.simulator.take_consulted()
        for case in map(cases.__getitem__, ids):
            # Only a case by itself is watched for a later crash: that is where it is proved.
            result = pinning.alone(case) if len(ids) == 1 or until_caught else rig.runner.run(case)
            verdict, reason = result["verdict"], result["reason"]
            if rig.simulator.crashes:
                verdict, reason = "error", rig.simulator.crashes.pop()
            # What acts at S1 Setup shows in the cases about that; a variant may matter to any.
            recalls = any(isinstance(step, m.Expect) and step.recalled for step in case.steps)
            early = {name for name in in_setup if recalls or SWITCHES[name].kind == "variant"}
            consulted = frozenset(rig.simulator.take_consulted() | early)
            own = any(finding["check"] in ("case", "crash") for finding in result["findings"])
            trials.append(
                Trial(
                    " ".join(switches),
                    case.id,
                    verdict,
                    reason,
                    own,
                    consulted,
                    result["waited"] > 0,
                )
            )
            if until_caught and trials[-1].noticed:
                break
    return trials


def run_alone(paths: Paths, case: str, *switches: str) -> Trial:
    return _run(paths, switches, [case])[0]


def run_steadily(
    paths: Paths, switch: str, ids: Sequence[str], good: tuple[Verdict, ...]
) -> list[Trial]:
    """A verdict that is not good is given by the case alone, free of what earlier ones left."""
    switches = switch.split()
    trials = _run(paths, switches, ids)
    return [
        each if each.verdict in good else run_alone(paths, each.case, *switches) for each in trials
    ]


def catch_fault(paths: Paths, fault: str, ids: Sequence[str]) -> list[Trial]:
    """Up to the first case that catches it. That must hold again with the case alone."""
    trials: list[Trial] = []
    while len(trials) < len(ids):
        found = _run(paths, [fault], ids[len(trials) :], until_caught=True)
        if len(found) > 1 and found[-1].noticed:
            found[-1] = run_alone(paths, found[-1].case, fault)
        trials += found
        if trials[-1].noticed:
            break
    return trials


def break_case(paths: Paths, case: str, faults: Sequence[str]) -> list[Trial]:
    """Until the case's own demands catch one. The standing checks would fail almost any case."""
    trials: list[Trial] = []
    for fault in faults:
        trials.append(run_alone(paths, case, fault))
        if trials[-1].caught and trials[-1].by_the_case:
            break
        if any(each.caught for each in trials[:-_MORE_TRIES]):
            break
    return trials
