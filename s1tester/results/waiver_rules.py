"""Which cases a waiver covers. Apart from the file's reader, which is slow to import."""

from collections.abc import Iterable
from fnmatch import fnmatchcase

from s1tester.results.model import CaseResult, Finding, Waiver


def base_id(case_id: str) -> str:
    """The id without the row of a parameter table."""
    return case_id.partition("/")[0]


def named_by(waiver: Waiver) -> str:
    """The case, defect or rule, as the waiver's file has it."""
    return waiver.get("defect") or waiver.get("rule") or waiver["case"]


def covers(waiver: Waiver, case_id: str) -> bool:
    if "cases" in waiver:
        return case_id in waiver["cases"]
    pattern = waiver["case"]
    return any(
        name == pattern or fnmatchcase(name, pattern) for name in (case_id, base_id(case_id))
    )


def waiver_for(case: CaseResult, waivers: Iterable[Waiver]) -> Waiver | None:
    """The waiver that lets this result through. Only a failure can be waived."""
    if case["verdict"] != "fail":
        return None
    return next((w for w in waivers if w["state"] == "applied" and covers(w, case["id"])), None)


def waiver_for_the_run(observation: Finding, waivers: Iterable[Waiver]) -> Waiver | None:
    """The waiver of a fault that fails the run as a whole."""
    summary = observation["summary"]
    return next((each for each in waivers if summary in each.get("observations", ())), None)
