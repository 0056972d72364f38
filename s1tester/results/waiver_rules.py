"""Which cases a waiver covers. Apart from the file's reader, which is slow to import."""

from collections.abc import Iterable
from fnmatch import fnmatchcase

from s1tester.results.model import CaseResult, Waiver


def base_id(case_id: str) -> str:
    """The id without the row of a parameter table."""
    return case_id.partition("/")[0]


def covers(waiver: Waiver, case_id: str) -> bool:
    pattern = waiver["case"]
    return any(
        name == pattern or fnmatchcase(name, pattern) for name in (case_id, base_id(case_id))
    )


def waiver_for(case: CaseResult, waivers: Iterable[Waiver]) -> Waiver | None:
    """The waiver that lets this result through. Only a failure can be waived."""
    if case["verdict"] != "fail":
        return None
    return next((w for w in waivers if w["state"] == "applied" and covers(w, case["id"])), None)


def assess(waiver: Waiver, cases: Iterable[CaseResult]) -> Waiver:
    """The waiver with the state that these results give it. One that has expired stays so."""
    if waiver["state"] == "expired":
        return waiver
    verdicts = {case["verdict"] for case in cases if covers(waiver, case["id"])} - {"skipped"}
    if "fail" in verdicts:
        return {**waiver, "state": "applied"}
    # A case that reached no verdict does not show that the fault is gone.
    mended = verdicts and verdicts <= {"pass", "warn"}
    return {**waiver, "state": "unneeded" if mended else "unmatched"}
