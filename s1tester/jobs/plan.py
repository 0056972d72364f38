"""What a run is to do: which cases, how often, in which order, and what it carries over."""

import random
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from s1tester.cases.load import Catalogue
from s1tester.cases.model import Case
from s1tester.errors import InputError
from s1tester.results.model import CaseResult, Finding, Results, Verdict
from s1tester.results.store import is_live, load_results

MAX_RESULTS = 1_000_000
_SETTLED: tuple[Verdict, ...] = ("pass", "warn", "fail")


@dataclass
class Plan:
    turns: list[tuple[Case, int | None]]  # with the round, if there are several
    notes: list[str] = field(default_factory=list)
    carried: list[CaseResult] = field(default_factory=list)
    observations: list[Finding] = field(default_factory=list)  # of the run that is resumed
    earlier: Results | None = None
    cases: list[Case] = field(default_factory=list)  # in the order of their files

    def options_for(self, cases: list[Case]) -> list[str]:
        """Those of `run` that leave only these cases, in this order."""
        words = [word for case in cases for word in ("--only", case.id)]
        usual = [each for each in self.cases if any(each is case for case in cases)]
        if len(usual) < len(cases) or usual == cases:
            return words
        seed = next(n for n in count(1) if [c for c, _ in make_plan(usual, 1, n).turns] == cases)
        return [*words, "--shuffle", str(seed)]


def make_plan(cases: list[Case], repeat: int = 1, shuffle: int | None = None) -> Plan:
    if len(cases) * repeat > MAX_RESULTS:
        raise InputError(f"--repeat {repeat} would give more than {MAX_RESULTS:,} results")
    plan, order = Plan([], cases=cases), random.Random(shuffle)
    for number in range(1, repeat + 1):
        ordered = cases if shuffle is None else order.sample(cases, len(cases))
        plan.turns += [(case, number if repeat > 1 else None) for case in ordered]
    if shuffle is not None:
        plan.notes.append(f"The cases ran in shuffled order (--shuffle {shuffle}).")
    return plan


def carry_over(
    plan: Plan, source: Path, catalogue: Catalogue, *, resume: bool, strict: bool, simulated: bool
) -> None:
    """A resumed run keeps every verdict on the eNB; a rerun keeps only the passes."""
    if is_live(source):
        raise InputError(f"{source}: that run is still going")
    earlier = plan.earlier = load_results(source)
    run = earlier["run"]
    if run["kind"] != "run":
        raise InputError(f"{source}: is an audit, not a run")
    if "anonymised" in run:
        raise InputError(f"{source}: is anonymised, so its eNB cannot be told; give the original")
    if simulated and not run["simulated"]:
        raise InputError(f"{source}: tested a device; give its --profile or --listen again")
    if run["strict"] != strict and resume:
        raise InputError(f"{source}: ran {'with' if run['strict'] else 'without'} --strict")
    if run["digests"].get("cases") != catalogue.digest:
        if resume:
            raise InputError(f"{source}: ran other cases, or they have changed since; use --rerun")
        plan.notes.append("The cases differ from those of the earlier run.")
    wanted = {(case.id, number) for case, number in plan.turns}
    keeps = _SETTLED if resume else ("pass",)
    judged = [each for each in earlier["cases"] if each["verdict"] in keeps]
    plan.carried = [each for each in judged if (each["id"], each.get("round")) in wanted]
    if resume and len(plan.carried) < len(judged):
        raise InputError(
            f"{source}: has results that this run would lose; give the same --only and --repeat"
        )
    done = {(each["id"], each.get("round")) for each in plan.carried}
    plan.turns = [(case, number) for case, number in plan.turns if (case.id, number) not in done]
    for each in plan.carried:
        each["carried_over"] = True
    if resume:
        plan.observations = [each.copy() for each in run["observations"]]
        for observation in plan.observations:
            observation.pop("event", None)  # the messages between the cases are not kept
    how = "resumes" if resume else "repeats what did not pass in"
    plan.notes.append(f"This run {how} an earlier one, from which it keeps {len(done)} results.")
