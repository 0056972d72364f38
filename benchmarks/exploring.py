"""Whom `s1tester explore` accuses, and what it finds, among the simulator's switches.

    python -m benchmarks.exploring sound                 # 10,000 exchanges
    python -m benchmarks.exploring variants [NAME...]    # 500 for each legal variant, alone
    python -m benchmarks.exploring mixed --seeds 1 2 3   # a sixth of the variants at once
    python -m benchmarks.exploring faults [NAME...]      # each fault alone, until it is found

It exits with 1 if a lawful eNB is accused, or if a seed finds fewer than 13 of the faults.
"""

import argparse
import gc
import random
import signal
import sys
import time
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from unittest import mock

from s1tester.jobs.explore import ExploreOptions, explore_enb
from s1tester.jobs.observer import Observer
from s1tester.results.model import CaseResult, Results
from s1tester.results.outcome import counts, exit_status
from s1tester.sim.switches import SWITCHES, Switch, Switchboard, names_of, with_parts

_LEAST_FOUND = 13


class _UntilFound(Observer):
    def finding(self, result: CaseResult) -> None:
        if result["file"]:
            signal.raise_signal(signal.SIGUSR1)


class _ShowingCases(Observer):
    def finding(self, result: CaseResult) -> None:
        if result["file"]:
            print(Path(result["file"]).read_text())
            for event in (each for each in result["events"] if each["kind"] == "message"):
                cause = event["ies"].get("Cause", "")
                print(f"# {event['phase']}: {event['sender']} {event['name']} {cause}")


def _explore(observer: Observer, **options: Any) -> Results:
    return explore_enb(ExploreOptions(**options), observer, [signal.SIGUSR1], False).results


def _accusations(results: Results) -> Iterator[str]:
    """A breach that did not come again only warns, and is still a wrong judgement."""
    for case in results["cases"]:
        unrepeated = any("no case was written" in each["actual"] for each in case["findings"])
        if unrepeated or case["verdict"] in ("fail", "error"):
            yield f"{case['id']}: {case['reason']}"
    yield from (e["summary"] for e in results["run"]["observations"] if e["severity"] == "fail")


def _is_spared(label: str, variants: list[str], seed: int, count: int) -> bool:
    started = time.process_time()
    results = _explore(_ShowingCases(), sim_variant=tuple(variants), seed=seed, count=count)
    accusations, total = list(_accusations(results)), counts(results)
    print(
        f"{'ACCUSED' if accusations else 'ok':8}{label}, seed {seed}:"
        f" {results['run']['exploration']['exchanges']} exchanges, {total['warn']} warn,"
        f" {total['skipped']} skipped, exit {exit_status(results)},"
        f" {time.process_time() - started:.1f} s"
    )
    gaps = [case["reason"] for case in results["cases"] if case["verdict"] == "inconclusive"]
    for line in accusations[:5] + gaps:
        print(f"        {line}")
    return not accusations


def _finds(fault: str, seed: int, count: int) -> bool:
    results = _explore(_UntilFound(), sim_fault=(fault,), seed=seed, count=count)
    found = [case["id"] for case in results["cases"] if case["file"]]
    number = results["run"]["exploration"]["exchanges"] + 1
    where = f"{found[0]} in exchange {number}" if found else ""
    print(f"{'found' if found else 'MISSED':8}{fault}, seed {seed}  {where}")
    return bool(found)


def _mixture(variants: list[str], seed: int) -> list[str]:
    """Those that refuse or lack something would hide the rest, so there are few of them."""
    source = random.Random(seed)
    return [e for e in variants if source.random() < (0.04 if SWITCHES[e].declines else 1 / 6)]


def _each_alone(variants: list[str], seed: int, count: int) -> Iterator[bool]:
    """A simulated run repeats exactly. So if the sound eNB never asks whether a variant is on,
    its run is that variant's too. The others get a seed each, so that together they see more."""
    asked, is_on = set[str](), Switchboard.on

    def noting(board: Switchboard, switch: Switch | None) -> bool:
        asked.add(switch.name if switch else "")
        return is_on(board, switch)

    with mock.patch.object(Switchboard, "on", noting):
        yield _is_spared("the sound simulator", [], seed, count)
    same = [name for name in variants if asked.isdisjoint(with_parts(name))]
    print(f"That is also the run of {len(same)} variants: {' '.join(same)}")
    for name in (each for each in variants if each not in same):
        yield _is_spared(name, [name], seed + zlib.crc32(name.encode()) % 100_000, count)


def _outcomes(what: str, names: list[str], seed: int, count: int) -> list[bool]:
    if what == "faults":
        faults = names or [name for name in names_of("fault") if SWITCHES[name].for_exploring]
        found = sum(_finds(fault, seed, count) for fault in faults)
        print(f"Seed {seed}: {found} of {len(faults)} found.")
        return [found >= min(_LEAST_FOUND, len(faults))]
    variants = names or names_of("variant")
    if what == "variants":
        return list(_each_alone(variants, seed, count))
    chosen = _mixture(variants, seed) if what == "mixed" else []
    return [_is_spared(" ".join(chosen) or "the sound simulator", chosen, seed, count)]


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("what", choices=["sound", "variants", "mixed", "faults"])
    parser.add_argument("names", nargs="*")
    parser.add_argument("--seeds", type=int, nargs="+")
    parser.add_argument("--count", type=int)
    given = parser.parse_args()
    seeds = given.seeds or ([1, 2, 3] if given.what == "faults" else [1])
    count = given.count or (10_000 if given.what == "sound" else 500)
    gc.set_threshold(50_000)  # the results are many small objects, and none of them is garbage
    outcomes = [_outcomes(given.what, given.names, seed, count) for seed in seeds]
    return not all(map(all, outcomes))


if __name__ == "__main__":
    sys.exit(main())
