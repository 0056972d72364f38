"""junit.xml: a suite for each procedure. What was not shown to pass never reads as a pass."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from s1tester.report.render import render
from s1tester.results.model import CaseResult, Results
from s1tester.results.outcome import acceptance, cut_short, run_failures
from s1tester.results.waiver_rules import waiver_for

_ELEMENTS = {"fail": "failure", "inconclusive": "error", "error": "error", "skipped": "skipped"}


class _Test(NamedTuple):
    case: CaseResult
    element: str  # empty for a pass
    message: str


def junit(results: Results) -> Iterator[bytes]:
    suites = defaultdict(list)
    for case in results["cases"]:
        test = _Test(case, _ELEMENTS.get(case["verdict"], ""), case["reason"])
        if waiver := waiver_for(case, results["waivers"]):
            why = f"failed, waived until {waiver['expires']} ({waiver['reason']}): {case['reason']}"
            test = _Test(case, "skipped", why)
        suites[case["group"] or "cases"].append(test)
    tallies = {name: Counter(test.element for test in tests) for name, tests in suites.items()}
    total = sum(tallies.values(), Counter[str]())
    nothing_ran = all(case["verdict"] == "skipped" for case in results["cases"])
    unfinished = cut_short(results) or ("No case was run." if nothing_ran else None)
    if unfinished:
        total["error"] += 1
    total["failure"] += len(run_failures(results))
    return render(
        "junit.xml",
        run=results["run"],
        outcome=acceptance(results),
        suites=suites,
        tallies=tallies,
        total=total,
        unfinished=unfinished,
        run_failures=run_failures(results),
    )
