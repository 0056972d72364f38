"""How often N unrelated faults of the simulator give N failing defects.

Faults are drawn by the seed from those that fail a case. They are unrelated if, each on alone,
they upset no case in common and break no rule in common. Each trial runs every case that reaches
one of its faults, since no other can change its verdict. --cases cuts that down to a sample, with
the cases that are known to catch the fault. The trace of each trial is audited too, and counts
if an audit finds each of its faults when that is on alone.
"""

import argparse
import random
import tempfile
from collections import Counter
from functools import cache
from pathlib import Path
from typing import NamedTuple

from s1tester.cases.load import load_cases
from s1tester.cases.requirements import tables_beside
from s1tester.jobs.audit import audit_file
from s1tester.jobs.campaign import blank_results, run_campaign
from s1tester.jobs.plan import make_plan
from s1tester.jobs.rig import simulator_lab, simulator_rig
from s1tester.jobs.trials import run_steadily
from s1tester.report.trace import Trace
from s1tester.resources import TESTCASES
from s1tester.results.defects import find_defects
from s1tester.sim.switches import names_of

TARGET = 0.95
KNOWN_PAIRS = TESTCASES / "selftest-pairs.txt"


class Outcome(NamedTuple):
    defects: dict  # how many fail, in the run and in its audit
    marks: set  # the cases that did not pass, and the rules that were broken


class Trials:
    def __init__(self, most_cases):
        self._most_cases = most_cases
        self._known = [line.split(" ", 1) for line in KNOWN_PAIRS.read_text().splitlines()]
        self._lab = simulator_lab()
        self._catalogue = load_cases([TESTCASES], self._lab.protocols)
        self._tables = tables_beside(self._catalogue.files)
        ids = [case.id for case in self._catalogue.cases]
        self._sound = run_steadily((TESTCASES,), "", ids, ("pass",))
        self.run = cache(self._run)

    def _cases_for(self, fault):
        ids = [trial.case for trial in self._sound if not fault or trial.reaches(fault)]
        sample = random.Random(fault).sample(ids, min(len(ids), self._most_cases or len(ids)))
        return sample + [case for name, case in self._known if name == fault]

    def _run(self, *faults):
        ids = {case for fault in faults or [""] for case in self._cases_for(fault)}
        plan = make_plan([case for case in self._catalogue.cases if case.id in ids])
        with simulator_rig(self._lab, faults) as rig, tempfile.TemporaryDirectory() as folder:
            results = blank_results(rig, plan, self._tables, "", False, [])
            run_campaign(rig, plan, results, Path(folder), lambda case: None).close()
            (trace := Path(folder) / "trace.pcapng").write_bytes(b"".join(Trace(results).pcapng()))
            audited = audit_file([trace], None, False, None, None) if ids else results
        failing = failing_defects(results)
        upset = {case["id"] for case in results["cases"] if case["verdict"] != "pass"}
        rules = {rule for each in failing for rule in each["rules"]}
        return Outcome({"run": len(failing), "audit": len(failing_defects(audited))}, upset | rules)


def failing_defects(results):
    return [each for each in find_defects(results) if each["severity"] == "fail"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=60, help="trials for each number of faults")
    parser.add_argument("--cases", type=int, help="the most for each fault")
    options = parser.parse_args()
    chance, trials, faults = random.Random(options.seed), Trials(options.cases), names_of("fault")
    chance.shuffle(faults)
    pool = []
    while faults and len(pool) < options.count:
        if trials.run(fault := faults.pop()).defects["run"]:
            pool.append(fault)
    samples = [(), *((fault,) for fault in pool)]
    for size in (2, 3):
        wanted = len(samples) + options.count
        while len(samples) < wanted:
            drawn = tuple(chance.sample(pool, size))
            if max(Counter(name for f in drawn for name in trials.run(f).marks).values()) == 1:
                samples.append(drawn)
    shares = [score(trials, samples, kind) for kind in ("run", "audit")]
    raise SystemExit(shares[0] < TARGET)


def score(trials, samples, kind):
    right, total = Counter(), Counter()
    for sample in samples:
        if all(trials.run(fault).defects[kind] for fault in sample):
            found = trials.run(*sample).defects[kind]
            total[len(sample)] += 1
            right[len(sample)] += found == len(sample)
            if found != len(sample):
                print(f"{kind}: {found} defects for {' '.join(sample) or 'no fault'}", flush=True)
    for size, number in total.items():
        print(f"{kind}, {size} faults: {right[size]} of {number}")
    share = right.total() / total.total()
    print(f"{kind}, in all: {right.total()} of {total.total()}, {share:.1%}")
    return share


if __name__ == "__main__":
    main()
