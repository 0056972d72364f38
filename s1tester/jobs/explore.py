"""Exploring from its options to its reports, for the command and for the Python interface."""

import random
import secrets
import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from s1tester.errors import InputError
from s1tester.exploration.explorer import Explorer
from s1tester.jobs.campaign import learn, note_simulator_failure
from s1tester.jobs.observer import Observer
from s1tester.jobs.plan import MAX_RESULTS, Plan
from s1tester.jobs.rig import Rig
from s1tester.jobs.run import FinishedRun, LabOptions, conduct, lab_for
from s1tester.jobs.stimuli import faults_of_each_message
from s1tester.results.conclusion import conclude
from s1tester.results.model import FOUND, CaseResult, Results
from s1tester.results.store import Journal

DEFAULT_COUNT = 500
_MOST_KEPT = 2000  # exchanges whose messages the results hold, beside what was found
_PROGRESS_STEPS = 10
_OF_THE_RUN = ("crash", "leak")  # the checks that no rule repeats


@dataclass(frozen=True, kw_only=True)
class ExploreOptions(LabOptions):
    """Named as the options of `s1tester explore` are."""

    seed: int | None = None
    count: int = DEFAULT_COUNT

    def __post_init__(self) -> None:
        super().__post_init__()
        if not 1 <= self.count <= MAX_RESULTS:
            raise InputError(f"--count takes a number from 1 to {MAX_RESULTS:,}, not {self.count}")


def explore_enb(
    options: ExploreOptions, observer: Observer, stop_on: Sequence[int], keep_files: bool = True
) -> FinishedRun:
    """Raises InputError, and has then sent nothing. The signals `stop_on` cut it short."""
    lab = lab_for(options)
    if options.out and (options.out / FOUND).exists():
        raise InputError(f"{options.out}: holds {FOUND} of an earlier run; choose another --out")
    seed = secrets.randbelow(1_000_000) if options.seed is None else options.seed
    again = ["s1tester", "explore", "--seed", str(seed), "--count", str(options.count)]
    note = f"The exchanges are those of: {shlex.join([*again, *options.lab_words()])}"

    def campaign(rig: Rig, results: Results, folder: Path) -> Journal:
        results["run"]["rerun"] = ["s1tester", "run", str(folder / FOUND), *options.lab_words()]
        results["run"]["planned"] = options.count
        with observer.progress(options.count):
            return _Campaign(rig, results, folder, observer).run(seed, options)

    return conduct(options, lab, Plan([], [note]), campaign, observer, stop_on, keep_files)


class _Campaign:
    def __init__(self, rig: Rig, results: Results, folder: Path, observer: Observer) -> None:
        self._rig, self._results, self._folder, self._observer = rig, results, folder, observer
        self._journal = Journal(folder, results)
        self._learnt: object = None

    def run(self, seed: int, options: ExploreOptions) -> Journal:
        session, run = self._rig.runner.session, self._results["run"]
        if not session.profile.sims:  # no real UE depends on the keys, so they repeat too
            session.fresh.random_bytes = random.Random(seed).randbytes
        explorer = Explorer(
            self._rig.runner,
            self._folder,
            lambda case: faults_of_each_message(case, session.lab),
            self._keep,
            options.strict,
        )
        try:
            for number in explorer.explore(seed, options.count):
                self._observer.advance()
                if number % max(50, options.count // _PROGRESS_STEPS) == 0:
                    self._observer.milestone(explorer.standing(options.count))
            stopped = explorer.stopped
        except InputError as error:
            stopped = f"The run was stopped. {error}."
        learn(session, run)
        run["exploration"] = explorer.describe(seed)
        self._results["requirements"] = explorer.requirements()
        # What a standing check sees the rules see too, and those have been followed up.
        run["observations"] = [
            each
            for each in run["observations"]
            if each["check"] in _OF_THE_RUN or "fails_run" in each
        ]
        run["state"] = "cut-short" if stopped else "finished"
        run["planned"] = len(self._results["cases"])
        run["finished"] = session.clock.epoch()
        run["notes"] += [*explorer.notes(options.count), *[stopped] * bool(stopped)]
        if run["exploration"]["exchanges"] > _MOST_KEPT:
            run["notes"].append(f"Only the first {_MOST_KEPT:,} exchanges have their messages.")
        conclude(self._results)
        return self._journal

    def _keep(self, result: CaseResult, is_news: bool) -> None:
        note_simulator_failure(self._rig, result)
        is_news |= result["verdict"] == "error"
        if is_news:
            self._observer.finding(result)
            if result["file"]:
                self._observer.notice(f"Its case: {result['file']}")
        if not is_news and len(self._results["cases"]) >= _MOST_KEPT:
            result = _without_messages(result)
        self._results["cases"].append(result)
        if (learnt := learn(self._rig.runner.session, self._results["run"])) != self._learnt:
            self._learnt = learnt
            self._journal.update_run(self._results["run"])
        self._journal.add(result)


def _without_messages(result: CaseResult) -> CaseResult:
    """It still counts, with its verdict and findings."""
    result = result.copy()
    result["events"], result["findings"] = [], [each.copy() for each in result["findings"]]
    result.pop("rules_kept", None)
    for finding in result["findings"]:
        finding.pop("event", None)
    return result
