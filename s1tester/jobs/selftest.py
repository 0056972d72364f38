"""The test of the tests: every fault is caught, every case can fail, no legal variant fails,
and no lazy eNB passes a case whose rule it was never made to apply.

The sound simulator tells which switches it looked at during each case. A switch that a case never
reaches cannot change its verdict, so only the other pairs are tried, the likeliest first, and the
search stops at the first proof for each fault and each case.
"""

import math
import multiprocessing
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

from s1tester.cases.load import select
from s1tester.cases.model import Case
from s1tester.jobs.empty_passes import EmptyPass, could_hide, find_empty_passes, shortcuts
from s1tester.jobs.trials import Paths, Trial, break_case, catalogue, catch_fault, run_steadily
from s1tester.results.model import Verdict
from s1tester.sim import SWITCHES
from s1tester.sim.switches import NOUNS, catalogue_faults, names_of, with_parts

_BATCH = 25
_MOST_SHARED = 6
_MET: tuple[Verdict, ...] = ("pass", "warn")
QUICK_SAMPLE = 12  # cases for each variant
QUICK_LAZY_SAMPLE = 40  # cases for the lazy eNBs and the choosy one, of the whole catalogue

Pair = tuple[str, str]  # fault and case
Result = TypeVar("Result")


@dataclass
class Proof:
    faults: list[str]
    variants: list[str]
    sound: list[Trial] = field(default_factory=list)
    faulty: list[Trial] = field(default_factory=list)
    varied: list[Trial] = field(default_factory=list)
    lazy: list[Trial] = field(default_factory=list)
    empty_passes: list[EmptyPass] = field(default_factory=list)

    def catchers(self) -> dict[str, Trial]:
        return {trial.switch: trial for trial in self._catches()}

    def breakers(self) -> dict[str, Trial]:
        return {trial.case: trial for trial in self._catches() if trial.caught}

    def _catches(self) -> list[Trial]:
        """The most telling last."""
        caught = (trial for trial in reversed(self.faulty) if trial.noticed)
        return sorted(caught, key=lambda trial: (trial.by_the_case, trial.verdict == "fail"))

    def pairs(self) -> set[Pair]:
        proofs = (*self.catchers().values(), *self.breakers().values())
        return {(trial.switch, trial.case) for trial in proofs}

    def problems(self) -> Iterator[str]:
        catchers, breakers = self.catchers(), self.breakers()
        # A part of the choosy eNB that no case reaches has found nothing to object to.
        tried = {part for name in {t.switch for t in self.varied} for part in with_parts(name)}
        for trial in self.sound:
            if trial.verdict != "pass":
                yield f"{trial.case} is {trial.verdict} on the sound simulator: {trial.reason}"
            elif trial.case not in breakers:
                yield f"No fault makes {trial.case} fail or warn."
        yield from (f"No case catches the fault {f}." for f in self.faults if f not in catchers)
        yield from (f"No case reaches the variant {v}." for v in self.variants if v not in tried)
        errors = (trial for trial in (*self.faulty, *self.lazy) if trial.verdict == "error")
        for trial in (*errors, *self._misjudged()):
            kind = NOUNS[SWITCHES[trial.switch].kind]
            yield f"{trial.case} is {trial.verdict} under the {kind} {trial.switch}: {trial.reason}"
        yield from map(str, self.empty_passes)

    def _misjudged(self) -> Iterator[Trial]:
        """A variant of several parts is named only if none of them upsets the case alone."""
        wrong = [trial for trial in self.varied if trial.verdict not in _allowed(trial.switch)]
        pairs = {(trial.switch, trial.case) for trial in wrong}
        for trial in wrong:
            parts = with_parts(trial.switch) - {trial.switch}
            if not any((part, trial.case) in pairs for part in parts):
                yield trial


def _allowed(variant: str) -> tuple[Verdict, ...]:
    return (*_MET, "inconclusive", "skipped") if SWITCHES[variant].declines else _MET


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


class _Workers:
    def __init__(self, paths: Paths, jobs: int, notify: Callable[[str], None]) -> None:
        self._paths, self._notify = paths, notify
        self._pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"))

    def start(
        self, work: Callable[..., list[Result]], tasks: Iterable[tuple[object, ...]]
    ) -> list[Future[list[Result]]]:
        return [self._pool.submit(work, self._paths, *task) for task in tasks]

    def collect(self, what: str, futures: list[Future[list[Result]]]) -> list[Result]:
        self._notify(what)
        return [result for future in futures for result in future.result()]

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)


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
    every_case = catalogue(paths)[1]
    cases = select(list(every_case.values()), only)
    proof = Proof(catalogue_faults(), names_of("variant"))
    faults = set(proof.faults)
    lazy_sample = QUICK_LAZY_SAMPLE if quick and everything else None
    with closing(_Workers(paths, jobs, notify)) as workers:
        batches = (("", ids, ("pass",)) for ids in _batches([case.id for case in cases]))
        sound = workers.start(run_steadily, batches)
        proof.sound = workers.collect(f"{len(cases)} cases on the sound simulator", sound)
        reach = {name: [t.case for t in proof.sound if t.reaches(name)] for name in SWITCHES}
        rank = _Likeness(cases, known, reach).rank
        passed = _sample([trial for trial in proof.sound if trial.verdict == "pass"], lazy_sample)

        def likeliest(trial: Trial) -> list[str]:
            return sorted(sorted(trial.consulted & faults), key=partial(rank, case=trial.case))

        def subjects(trial: Trial) -> set[str]:
            """The faults known for this case, and for its neighbours in the file if it waits."""
            file = every_case[trial.case].file
            near = {f for f, c in known if c in every_case and every_case[c].file == file}
            shared = [fault for fault in likeliest(trial) if trial.waits and fault in near]
            return {f for f, c in known if c == trial.case} | {*shared[:_MOST_SHARED]}

        def for_variant(name: str) -> list[str]:
            most = lazy_sample if SWITCHES[name].parts else QUICK_SAMPLE if quick else None
            return _sample(reach[name], most)

        def for_shortcut(name: str) -> list[str]:
            return [t.case for t in passed if t.reaches(name) and could_hide(name, t)]

        # These are queued together, so that no worker idles while the last of one kind ends.
        searches = ((f, sorted(reach[f], key=partial(rank, f))) for f in proof.faults)
        caught = workers.start(catch_fault, searches if everything else ())
        runs = ((v, ids, _allowed(v)) for v in proof.variants for ids in _batches(for_variant(v)))
        varied = workers.start(run_steadily, runs)
        runs = ((name, ids, _MET) for name in shortcuts() for ids in _batches(for_shortcut(name)))
        lazy = workers.start(run_steadily, runs)
        if everything:
            proof.faulty = workers.collect(f"{len(proof.faults)} faults", caught)
        broken = {case for case, trial in proof.breakers().items() if trial.by_the_case}
        left = [trial for trial in proof.sound if trial.case not in broken]
        breaks = workers.start(break_case, ((trial.case, likeliest(trial)) for trial in left))
        proof.varied = workers.collect(f"{len(proof.variants)} legal variants", varied)
        proof.lazy = workers.collect(f"{len(shortcuts())} shortcuts of lazy eNBs", lazy)
        proof.faulty += workers.collect(f"to make {len(left)} cases fail", breaks)
        on_lazy, faulty = _by_case(proof.lazy), _by_case(proof.faulty)
        tasks = ((t, on_lazy[t.case], likeliest(t), faulty[t.case], subjects(t)) for t in passed)
        hidden = workers.start(find_empty_passes, tasks)
        proof.empty_passes = workers.collect(f"to hide a fault from {len(passed)} cases", hidden)
    if not everything:  # the others may well be for cases that were left out
        proof.faults = list(proof.catchers())
        proof.variants = [name for name in proof.variants if reach[name]]
    return proof


def _batches(ids: list[str]) -> list[list[str]]:
    return [ids[start : start + _BATCH] for start in range(0, len(ids), _BATCH)]


def _sample(items: list[Result], most: int | None) -> list[Result]:
    return items[:: max(1, math.ceil(len(items) / most))] if most else items


def _by_case(trials: list[Trial]) -> dict[str, dict[str, Trial]]:
    found: dict[str, dict[str, Trial]] = defaultdict(dict)
    for trial in trials:
        found[trial.case][trial.switch] = trial
    return found
