"""What follows from the cases of a run: its defects, and the state of each waiver."""

from fnmatch import fnmatchcase

from s1tester.results.defects import find_defects, findings_of, ids_of
from s1tester.results.model import CaseResult, Defect, Results, Waiver
from s1tester.results.waiver_rules import base_id, covers, waiver_for

_Place = tuple[int | None, int | None]  # as in a defect's `findings`


def conclude(results: Results) -> None:
    """Sets `defects` and brings `waivers` up to date. The verdicts stay as they are."""
    results["defects"] = find_defects(results)
    named = [
        _named_findings(waiver, results) if waiver["state"] != "expired" else set()
        for waiver in results["waivers"]
    ]
    # A case with two defects is let through only once both are waived.
    waived = set[_Place]().union(*named)
    held = {
        case["id"]
        for index, case in enumerate(results["cases"])
        if waived and not _failing_findings(index, results) <= waived
    }
    results["waivers"] = [
        _assessed(waiver, own, held, results)
        for waiver, own in zip(results["waivers"], named, strict=True)
    ]


def waiver_of(defect: Defect, results: Results) -> Waiver | None:
    """One that names the defect, or else one that lets all of its failures through."""
    if defect["severity"] != "fail":
        return None
    applied = [each for each in results["waivers"] if each["state"] == "applied"]
    if naming := next((each for each in applied if _names(each, defect)), None):
        return naming
    cases = (case for case, _ in findings_of(defect, results))
    found = [waiver_for(case, applied) for case in cases if case and case["verdict"] == "fail"]
    return found[0] if found and all(found) else None


def _fits(rule: str, waiver: Waiver) -> bool:
    return bool(rule) and fnmatchcase(rule.upper(), waiver.get("rule", "").upper())


def _names(waiver: Waiver, defect: Defect) -> bool:
    return waiver.get("defect", "").upper() in ids_of(defect) or _fits(defect["rule"], waiver)


def _named_findings(waiver: Waiver, results: Results) -> set[_Place]:
    """Of a defect that also breaks other rules, a rule names the cases in which it is broken."""
    named = set()
    for defect in results["defects"] if not waiver["case"] else ():
        if defect["severity"] != "fail":
            continue
        places = [(index, number) for index, number in defect["findings"]]
        found = zip(places, findings_of(defect, results), strict=True)
        cases = {place[0] for place, (_, each) in found if _fits(each.get("rule", ""), waiver)}
        named |= {place for place in places if _names(waiver, defect) or place[0] in cases}
    return named


def _failing_findings(index: int, results: Results) -> set[_Place]:
    case = results["cases"][index]
    if case["verdict"] != "fail":
        return set()
    strict = results["run"]["strict"]
    failing = [n for n, each in enumerate(case["findings"]) if strict or each["severity"] == "fail"]
    return {(index, number) for number in failing or [0]}


def _assessed(waiver: Waiver, named: set[_Place], held: set[str], results: Results) -> Waiver:
    if waiver["state"] == "expired":
        return waiver
    cases, observations = results["cases"], results["run"]["observations"]
    if waiver["case"]:
        own = [case for case in cases if covers(waiver, case["id"])]
        failed = any(case["verdict"] == "fail" for case in own)
        return {
            **waiver,
            "state": "applied" if failed else "unneeded" if _pass(own) else "unmatched",
        }
    listed = {
        c for row in results["requirements"] if _fits(row["id"], waiver) for c in row["cases"]
    }
    mended = _pass([case for case in cases if base_id(case["id"]) in listed])
    seen = (observations[number or 0] for index, number in named if index is None)
    return {
        **waiver,
        "state": "applied" if named else "unneeded" if mended else "unmatched",
        "cases": sorted({cases[index]["id"] for index, _ in named if index is not None} - held),
        "observations": sorted(each["summary"] for each in seen if each.get("fails_run")),
    }


def _pass(cases: list[CaseResult]) -> bool:
    """A case that reached no verdict does not show that the fault is gone."""
    verdicts = {case["verdict"] for case in cases} - {"skipped"}
    return bool(verdicts) and verdicts <= {"pass", "warn"}
