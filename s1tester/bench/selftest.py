"""The test of the tests: every fault is caught, every case can fail, no legal variant fails.

The sound simulator tells which switches it looked at during each case. A switch that a case never
reaches cannot change its verdict, so the quick form tries only the pairs that can matter, and
stops at the first proof for each fault and each case.
"""

import contextlib
import multiprocessing
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple

from s1tester.bench.rig import simulator_lab, simulator_rig
from s1tester.cases import model as m
from s1tester.cases.load import load_cases, select
from s1tester.profile.load import Lab
from s1tester.results.model import Verdict
from s1tester.runner.endings import NotReachedError
from s1tester.sim import SWITCHES

_BATCH = 25


class Trial(NamedTuple):
    switch: str
    case: str
    verdict: Verdict
    reason: str
    by_the_case: bool  # and not only by a standing check
    consulted: frozenset[str]

    @property
    def caught(self) -> bool:
        return self.verdict in ("fail", "warn")


@dataclass
class Proof:
    sound: list[Trial] = field(default_factory=list)
    faulty: list[Trial] = field(default_factory=list)
    varied: list[Trial] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    variants: list[str] = field(default_factory=list)

    def catchers(self) -> dict[str, Trial]:
        return {trial.switch: trial for trial in self._catches()}

    def breakers(self) -> dict[str, Trial]:
        return {trial.case: trial for trial in self._catches()}

    def _catches(self) -> list[Trial]:
        """The most telling last."""
        caught = (trial for trial in reversed(self.faulty) if trial.caught)
        return sorted(caught, key=lambda trial: (trial.by_the_case, trial.verdict == "fail"))

    def problems(self) -> list[str]:
        catchers, breakers = self.catchers(), self.breakers()
        tried = {trial.switch for trial in self.varied}
        return [
            *(
                f"{t.case} is {t.verdict} on the sound simulator: {t.reason}"
                for t in self.sound
                if t.verdict != "pass"
            ),
            *(f"No case catches the fault {name}." for name in self.faults if name not in catchers),
            *(
                f"No fault makes {t.case} fail or warn."
                for t in self.sound
                if t.case not in breakers
            ),
            *(
                f"{t.case} is in error under {t.switch}: {t.reason}"
                for t in self.faulty
                if t.verdict == "error"
            ),
            *(
                f"No case reaches the variant {name}."
                for name in self.variants
                if name not in tried
            ),
            *(
                f"{t.case} is {t.verdict} under the legal variant {t.switch}: {t.reason}"
                for t in self.varied
                if t.verdict not in ("pass", "warn")
            ),
        ]


@cache
def _catalogue(paths: tuple[Path, ...]) -> tuple[Lab, dict[str, m.Case]]:
    lab = simulator_lab()
    return lab, {case.id: case for case in load_cases(paths, lab.protocols).cases}


def _try(
    paths: tuple[Path, ...], switch: str, ids: Sequence[str], until_caught: bool
) -> list[Trial]:
    lab, cases = _catalogue(paths)
    trials = []
    with simulator_rig(lab, [switch] if switch else []) as rig:
        assert rig.simulator
        rig.runner.prepare([cases[each] for each in ids])
        with contextlib.suppress(NotReachedError):
            rig.runner.lifeline.ensure_s1()
        in_setup = rig.simulator.take_consulted()
        for case in map(cases.__getitem__, ids):
            result = rig.runner.run(case)
            verdict, reason = result["verdict"], result["reason"]
            if rig.simulator.crashes:
                verdict, reason = "error", rig.simulator.crashes.pop()
            # What acts at S1 Setup shows in the cases about that; a variant may matter to any.
            recalls = any(isinstance(step, m.Expect) and step.recalled for step in case.steps)
            early = {name for name in in_setup if recalls or SWITCHES[name].kind == "variant"}
            own = any(finding["check"] == "case" for finding in result["findings"])
            consulted = frozenset(rig.simulator.take_consulted() | early)
            trials.append(Trial(switch, case.id, verdict, reason, own, consulted))
            if until_caught and trials[-1].caught:
                break
    return trials


def _try_steadily(
    paths: tuple[Path, ...], switch: str, ids: Sequence[str], good: tuple[Verdict, ...]
) -> list[Trial]:
    """The simulator's timers are short, and a busy machine can miss one. A real defect repeats."""
    trials = _try(paths, switch, ids, until_caught=False)
    return [t if t.verdict in good else _try(paths, switch, [t.case], False)[0] for t in trials]


def _catch(paths: tuple[Path, ...], fault: str, ids: Sequence[str]) -> list[Trial]:
    trials = _try(paths, fault, ids, until_caught=True)
    return trials if not ids or trials[-1].caught else trials + _try(paths, fault, ids, True)


def _break(paths: tuple[Path, ...], case: str, faults: Sequence[str]) -> list[Trial]:
    """Until the case's own demands catch one. The standing checks would fail almost any case."""
    trials = []
    for fault in faults:
        trials += _try(paths, fault, [case], until_caught=True)
        if trials[-1].caught and trials[-1].by_the_case:
            break
    return trials


def prove(
    paths: tuple[Path, ...],
    only: Iterable[str],
    everything: bool,
    full: bool,
    jobs: int,
    notify: Callable[[str], None],
) -> Proof:
    """`everything`: these are all the cases, so each fault and variant must be met by one."""
    ids = [case.id for case in select(list(_catalogue(paths)[1].values()), only)]
    proof = Proof()
    for name, switch in SWITCHES.items():
        (proof.faults if switch.kind == "fault" else proof.variants).append(name)
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn")) as pool:

        def gather(
            work: Callable[..., list[Trial]], tasks: Iterable[tuple[object, ...]]
        ) -> list[Trial]:
            futures = [pool.submit(work, paths, *task) for task in tasks]
            return [trial for future in futures for trial in future.result()]

        notify(f"{len(ids)} cases on the sound simulator")
        proof.sound = gather(_try_steadily, (("", batch, ("pass",)) for batch in _batches(ids)))
        reach = {
            name: [t.case for t in proof.sound if full or name in t.consulted] for name in SWITCHES
        }
        notify(f"{len(proof.faults)} faults")
        reached = [name for name in proof.faults if reach[name]]
        if full:
            proof.faulty = gather(_try, ((name, ids, False) for name in reached))
        else:
            proof.faulty = gather(_catch, ((name, reach[name]) for name in reached))
            narrowest = sorted(reached, key=lambda name: len(reach[name]))
            broken = {case for case, trial in proof.breakers().items() if trial.by_the_case}
            left = [trial for trial in proof.sound if trial.case not in broken]
            notify(f"{len(left)} cases that no fault has yet made fail")
            proof.faulty += gather(
                _break, ((t.case, [f for f in narrowest if f in t.consulted]) for t in left)
            )
        notify(f"{len(proof.variants)} legal variants")
        tasks = (
            (name, batch, ("pass", "warn"))
            for name in proof.variants
            for batch in _batches(reach[name])
        )
        proof.varied = gather(_try_steadily, tasks)
    if not everything:  # the others may well be for cases that were left out
        proof.faults = [name for name in proof.faults if name in proof.catchers()]
        proof.variants = [name for name in proof.variants if reach[name]]
    return proof


def _batches(ids: list[str]) -> list[list[str]]:
    return [ids[start : start + _BATCH] for start in range(0, len(ids), _BATCH)]
