"""Finds the cases that pass on a lazy eNB without their rule having been tried.

The proof is a fault that the case catches on the sound simulator, but not on the lazy eNB: an eNB
that breaks the rule then passes. No list of cases is kept, and each proof can be run by hand.
"""

from collections.abc import Collection, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from s1tester.jobs.trials import Paths, Trial, run_alone
from s1tester.results.model import Verdict
from s1tester.sim.deployment import SLOW_RADIO
from s1tester.sim.switches import names_of, with_parts

_LIKELIEST = 3  # further faults that are tried for a case although the lazy eNB reaches them
_MOST_BYPASSED = 8


class EmptyPass(NamedTuple):
    case: str
    lazy: str
    fault: str
    verdict: Verdict

    def __str__(self) -> str:
        passes = "passes" if self.verdict == "pass" else "only warns"
        return (
            f"{self.case} {passes} on a lazy eNB that breaks its rule:"
            f" --sim-lazy {self.lazy} --sim-fault {self.fault}"
        )


def shortcuts() -> list[str]:
    """Those of a lazy eNB are tried one by one, since one could hide what another lets pass."""
    names = names_of("lazy")
    return [name for name in names if with_parts(name).intersection(names) == {name}]


@cache
def _parts_of_lazy_enbs() -> frozenset[str]:
    return frozenset().union(*map(with_parts, names_of("lazy")))


def could_hide(lazy: str, sound: Trial) -> bool:
    """A slow radio only makes messages late, which helps no eNB in a case that awaits them all."""
    return sound.waits or lazy != SLOW_RADIO.name


def find_empty_passes(
    paths: Paths,
    sound: Trial,
    on_lazy: Mapping[str, Trial],
    faults: Sequence[str],
    tried: Mapping[str, Trial],
    known: Collection[str] = (),
) -> list[EmptyPass]:
    """For one case: `faults` are those that it reaches, the likeliest to be its subject first.

    `on_lazy` has its trials on the shortcuts that it reaches, and `tried` those under some faults.
    `known` are faults that it or a case like it has caught before.
    """
    case = sound.case

    @cache
    def under(fault: str) -> Trial:
        return tried.get(fault) or run_alone(paths, case, fault)

    def hidden(lazy: str, fault: str) -> EmptyPass | None:
        caught = under(fault)
        if not (caught.caught and caught.by_the_case and caught.reaches(lazy)):
            return None
        both = run_alone(paths, case, lazy, fault)
        return EmptyPass(case, lazy, fault, both.verdict) if _milder(both, caught) else None

    proofs = {*known, *(fault for fault, trial in tried.items() if trial.caught)}
    others = [fault for fault in faults if fault not in proofs]
    omissions = [fault for fault in others if fault in _parts_of_lazy_enbs()]
    likely = {*proofs, *others[:_LIKELIEST], *omissions[:_LIKELIEST]}
    found = []
    for lazy in shortcuts():
        alone = on_lazy.get(lazy, sound)
        if alone.verdict != "pass" or not could_hide(lazy, sound):
            continue
        bypassed = [f for f in faults if f not in alone.consulted or f in with_parts(lazy)]
        suspects = [f for f in faults if f in likely or f in bypassed[:_MOST_BYPASSED]]
        if empty := next(filter(None, (hidden(lazy, fault) for fault in suspects)), None):
            found.append(empty)
    return found


def _milder(both: Trial, fault_alone: Trial) -> bool:
    return (fault_alone.verdict, both.verdict) in (
        ("fail", "pass"),
        ("fail", "warn"),
        ("warn", "pass"),
    )
