"""What changed between two runs. Only a verdict on both sides can show a regression or a fix."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from s1tester.results.compare_defects import DefectChange, compare_defects
from s1tester.results.model import CaseResult, Results, Verdict
from s1tester.results.outcome import (
    EXIT_FAILED,
    EXIT_INCOMPLETE,
    EXIT_OK,
    by_id,
    counts,
    cut_short,
)
from s1tester.results.waiver_rules import waiver_for

Kind = Literal["regressed", "lost", "new failure", "still failing", "fixed", "gained", "same"]

_GRADES: dict[Verdict, int] = {"pass": 0, "warn": 1, "fail": 2}
_FAIL = _GRADES["fail"]


class Change(NamedTuple):
    kind: Kind
    id: str
    title: str
    old: str  # the verdict, the tally of several rounds, or "not run"
    new: str
    reason: str  # of the new run's worst round


class Comparison(NamedTuple):
    changes: list[Change]  # one for each id of either run
    defects: list[DefectChange]
    cautions: list[str]  # why the two runs may not be comparable
    exit_status: int


def compare(old: Results, new: Results) -> Comparison:
    # A warning that --strict turned into a failure on one side only is no change in the eNB.
    lenient = old["run"]["strict"] != new["run"]["strict"]
    before, after = (
        by_id(map(_unstrict, run["cases"]) if lenient and run["run"]["strict"] else run["cases"])
        for run in (old, new)
    )
    changes = [_change(before.get(key, []), after.get(key, []), new) for key in before | after]
    kinds = {change.kind for change in changes}
    cautions = list(_cautions(old, new))
    comparable = any(
        None not in (_grade(before[key]), _grade(after.get(key, []))) for key in before
    )
    if not comparable:
        cautions.append("No case has a verdict in both runs: nothing could be compared.")
    status = EXIT_INCOMPLETE if "lost" in kinds or not comparable else EXIT_OK
    defects = list(compare_defects(old, new))
    return Comparison(changes, defects, cautions, EXIT_FAILED if "regressed" in kinds else status)


def _unstrict(case: CaseResult) -> CaseResult:
    only_warnings = {finding["severity"] for finding in case["findings"]} == {"warn"}
    return {**case, "verdict": "warn"} if case["verdict"] == "fail" and only_warnings else case


def _change(before: list[CaseResult], after: list[CaseResult], new: Results) -> Change:
    worst = max(after or before, key=lambda case: _GRADES.get(case["verdict"], 0.5))
    waived = " (waived)" if after and waiver_for(worst, new["waivers"]) else ""
    reason = worst["reason"] if after else ""
    tallies = _tally(before), _tally(after) + waived
    return Change(_kind(before, after), worst["id"], worst["title"], *tallies, reason)


def _kind(before: list[CaseResult], after: list[CaseResult]) -> Kind:
    was, now = _grade(before), _grade(after)
    if now is None:
        return "same" if was is None else "lost"
    if was is None:
        return "new failure" if now == _FAIL else "gained"
    if now > was:
        return "regressed"
    if now == _FAIL:
        return "still failing"
    if _has_gaps(after) and not _has_gaps(before):
        return "lost"
    return "fixed" if now < was else "same"


def _grade(rounds: list[CaseResult]) -> int | None:
    """The worst verdict on the eNB in any round."""
    return max((_GRADES[c["verdict"]] for c in rounds if c["verdict"] in _GRADES), default=None)


def _has_gaps(rounds: list[CaseResult]) -> bool:
    return any(case["verdict"] not in _GRADES for case in rounds)


def _tally(rounds: list[CaseResult]) -> str:
    if len(rounds) < 2:
        return rounds[0]["verdict"] if rounds else "not run"
    return ", ".join(f"{number} {verdict}" for verdict, number in counts(rounds).items() if number)


def _cautions(old: Results, new: Results) -> Iterator[str]:
    first, second = old["run"], new["run"]
    for age, results in (("old", old), ("new", new)):
        if results["run"]["simulated"]:
            yield f"The {age} run tested the built-in simulator, not a device."
        if cut_short(results):
            yield f"The {age} run was cut short."
    if first["started"] > second["started"]:
        yield "The old run started after the new one: are they the right way round?"
    if first["strict"] != second["strict"]:
        yield "Only one run was strict: its failures by a warning alone are compared as warnings."
    for name in ("cases", "profile"):
        if first["digests"].get(name) != second["digests"].get(name):
            yield f"The runs did not use the same {name}: a change may come from that."
