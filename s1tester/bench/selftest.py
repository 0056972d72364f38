"""The test of the tests: every fault is caught, every case can fail, no legal variant fails.

The sound simulator tells which switches it looked at during each case. A switch that a case never
reaches cannot change its verdict, so only the other pairs are tried, the likeliest first, and the
search stops at the first proof for each fault and each case.
"""

import math
import multiprocessing
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from functools import partial

from s1tester.bench.trials import Paths, Trial, break_case, catalogue, catch_fault, run_steadily
from s1tester.cases.load import select
from s1tester.cases.model import Case
from s1tester.sim import SWITCHES

_BATCH = 25
QUICK_SAMPLE = 12  # cases for each variant

Pair = tuple[str, str]  # fault and case


@dataclass
class Proof:
    faults: list[str]
    variants: list[str]
    sound: list[Trial] = field(default_factory=list)
    faulty: list[Trial] = field(default_factory=list)
    varied: list[Trial] = field(default_factory=list)

    def catchers(self) -> dict[str, Trial]:
        return {trial.switch: trial for trial in self._catches()}

    def breakers(self) -> dict[str, Trial]:
        return {trial.case: trial for trial in self._catches()}

    def _catches(self) -> list[Trial]:
        """The most telling last."""
        caught = (trial for trial in reversed(self.faulty) if trial.caught)
        return sorted(caught, key=lambda trial: (trial.by_the_case, trial.verdict == "fail"))

    def pairs(self) -> set[Pair]:
        proofs = (*self.catchers().values(), *self.breakers().values())
        return {(trial.switch, trial.case) for trial in proofs}

    def problems(self) -> Iterator[str]:
        catchers, breakers = self.catchers(), self.breakers()
        tried = {trial.switch for trial in self.varied}
        for trial in self.sound:
            if trial.verdict != "pass":
                yield f"{trial.case} is {trial.verdict} on the sound simulator: {trial.reason}"
            elif trial.case not in breakers:
                yield f"No fault makes {trial.case} fail or warn."
        yield from (f"No case catches the fault {f}." for f in self.faults if f not in catchers)
        yield from (f"No case reaches the variant {v}." for v in self.variants if v not in tried)
        errors = (trial for trial in self.faulty if trial.verdict == "error")
        refusals = (trial for trial in self.varied if trial.verdict not in ("pass", "warn"))
        for trial in (*errors, *refusals):
            kind = SWITCHES[trial.switch].kind
            yield f"{trial.case} is {trial.verdict} under the {kind} {trial.switch}: {trial.reason}"


class _Likeness:
    """How likely a case is about a fault: a known pair first, then by the rare words they share."""

    def __init__(self, cases: list[Case], known: set[Pair], reach: dict[str, list[str]]) -> None:
        self._known, self._reach = known, reach
        self._cases = {c.id: _words(f"{c.id} {c.clause} {c.title} {c.requirement}") for c in cases}
        self._faults = {
            name: _words(f"{name} {each.description}") for name, each in SWITCHES.items()
        }
        counts = Counter(word for words in self._cases.values() for word in words)
        self._weight = {word: math.log(1 + len(cases) / count) for word, count in counts.items()}

    def rank(self, fault: str, case: str) -> tuple[bool, float]:
        shared = sum(self._weight[word] for word in self._faults[fault] & self._cases[case])
        return (fault, case) not in self._known, 3 * math.log(len(self._reach[fault])) - shared


def _words(text: str) -> set[str]:
    return set(re.findall(r"[0-9][0-9.]*[0-9]|[a-z0-9]+", text.lower()))


def prove(
    paths: Paths,
    only: Iterable[str],
    *,
    everything: bool,
    quick: bool,
    known: set[Pair],
    jobs: int,
    notify: Callable[[str], None],
) -> Proof:
    """With `everything` these are all the cases there are, so each switch must be met by one.

    `known` pairs are only tried first: each is proved anew.
    """
    cases = select(list(catalogue(paths)[1].values()), only)
    faults = {name for name, switch in SWITCHES.items() if switch.kind == "fault"}
    proof = Proof(sorted(faults), sorted(SWITCHES.keys() - faults))
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn")) as pool:

        def gather(
            what: str, work: Callable[..., list[Trial]], tasks: Iterable[tuple[object, ...]]
        ) -> list[Trial]:
            notify(what)
            futures = [pool.submit(work, paths, *task) for task in tasks]
            try:
                return [trial for future in futures for trial in future.result()]
            finally:
                for future in futures:
                    future.cancel()

        batches = (("", ids, ("pass",)) for ids in _batches([case.id for case in cases]))
        proof.sound = gather(f"{len(cases)} cases on the sound simulator", run_steadily, batches)
        reach = {name: [t.case for t in proof.sound if name in t.consulted] for name in SWITCHES}
        rank = _Likeness(cases, known, reach).rank
        if everything:
            searches = ((f, sorted(reach[f], key=partial(rank, f))) for f in proof.faults)
            proof.faulty = gather(f"{len(proof.faults)} faults", catch_fault, searches)
        broken = {case for case, trial in proof.breakers().items() if trial.by_the_case}
        left = [trial for trial in proof.sound if trial.case not in broken]
        searches = (
            (t.case, sorted(sorted(t.consulted & faults), key=partial(rank, case=t.case)))
            for t in left
        )
        proof.faulty += gather(f"to make {len(left)} cases fail", break_case, searches)
        runs = (
            (name, ids, ("pass", "warn"))
            for name in proof.variants
            for ids in _batches(_sample(reach[name]) if quick else reach[name])
        )
        proof.varied = gather(f"{len(proof.variants)} legal variants", run_steadily, runs)
    if not everything:  # the others may well be for cases that were left out
        proof.faults = list(proof.catchers())
        proof.variants = [name for name in proof.variants if reach[name]]
    return proof


def _batches(ids: list[str]) -> list[list[str]]:
    return [ids[start : start + _BATCH] for start in range(0, len(ids), _BATCH)]


def _sample(ids: list[str]) -> list[str]:
    return ids[:: max(1, math.ceil(len(ids) / QUICK_SAMPLE))]
