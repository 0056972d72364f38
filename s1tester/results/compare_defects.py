"""Which defects of two runs are new, mended and still there."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from s1tester.results.defects import findings_of, ids_of
from s1tester.results.model import Defect, Results

Fate = Literal["new", "not tested before", "still there", "not tested again", "mended"]


class DefectChange(NamedTuple):
    fate: Fate
    defect: Defect  # as the new run has it, if it does
    was: Defect | None = None  # as the old run has it, if both do


def compare_defects(old: Results, new: Results) -> Iterator[DefectChange]:
    """A defect is new, or mended, only if the other run would have shown it."""
    before = [(defect, _marks(defect, old)) for defect in old["defects"]]
    after = [(defect, _marks(defect, new)) for defect in new["defects"]]
    for defect, marks in after:
        if was := next((each for each, others in before if marks & others), None):
            yield DefectChange("still there", defect, was)
        else:
            yield DefectChange("new" if _is_ruled_out(defect, old) else "not tested before", defect)
    for defect, marks in before:
        if not any(marks & others for _, others in after):
            yield DefectChange(
                "mended" if _is_ruled_out(defect, new) else "not tested again", defect
            )


def _marks(defect: Defect, results: Results) -> set[object]:
    """Its ids depend on the release of the tester, so the same finding in a case counts too."""
    found = ((case, finding) for case, finding in findings_of(defect, results) if case)
    return {*ids_of(defect), *((case["id"], each["summary"]) for case, each in found if case)}


def _is_ruled_out(defect: Defect, other: Results) -> bool:
    """A case that fails for another reason may have ended before it came to this one."""
    own = {name.partition("/frame-")[0] for name in defect["cases"]}
    verdicts = {case["verdict"] for case in other["cases"] if case["id"] in own}
    return not verdicts.isdisjoint({"pass", "warn"})
