"""The defects of the eNB under test: its findings grouped by cause, each group named and told."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator

from s1tester.results.background import Background
from s1tester.results.causes import Cause, group_by_cause
from s1tester.results.model import FOUND, CaseResult, Defect, Finding, Requirement, Results
from s1tester.results.sightings import Group, Key, Sighting
from s1tester.results.signatures import oddities, signatures_of
from s1tester.results.symptoms import Conduct, procedure_of
from s1tester.results.titles import title_of
from s1tester.results.waiver_rules import base_id

# Initial Context Setup, Handover Preparation, Handover Resource Allocation and overload.
_CORE_CLAUSES = re.compile(r"8\.(3\.1|4\.[12]|7\.[67])\b")
_FIRST_SEEN = re.compile(r"\(first seen in (.+)\)$")


def find_defects(results: Results) -> list[Defect]:
    """Failures first. Of those the crashes, then the core procedures', then the most widespread."""
    causes = _causes(results)
    # A function that the eNB lacks can take some findings of a symptom, and leave the others.
    claims = Counter(name for each in causes for name in {*map(_id_of, each.sightings)})
    shared = {name for name, count in claims.items() if count > 1}
    defects: dict[str, Defect] = {}
    for cause in causes:
        defect = _defect(cause, results, shared if cause.title else set())
        while defect["id"] in defects:
            defect["id"] = _digest((defect["id"],))
        defects[defect["id"]] = defect
    for defect in defects.values():
        defect["aliases"] = [each for each in defect["aliases"] if each not in defects]
    return sorted(defects.values(), key=_rank)


def _causes(results: Results) -> list[Cause]:
    """An exploration has told its defects apart by experiment, and filed each under one case."""
    found: dict[Hashable, Group] = defaultdict(list)
    others: Group = []
    for each in sightings_in(results):
        is_found = "exploration" in results["run"] and each.case and each.case["group"] == FOUND
        (found[each.test] if is_found else others).append(each)
    return group_by_cause(others, list(found.values()))


def ids_of(defect: Defect) -> set[str]:
    return {defect["id"], *defect["aliases"]}


def findings_of(defect: Defect, results: Results) -> list[tuple[CaseResult | None, Finding]]:
    """The one that shows it best comes first. An observation has no case."""
    found: list[tuple[CaseResult | None, Finding]] = []
    for index, number in defect["findings"]:
        case = None if index is None else results["cases"][index]
        findings = _findings(case) if case else results["run"]["observations"]
        found.append((case, findings[number or 0]))
    return found


def sightings_in(results: Results) -> Iterator[Sighting]:
    background, listing = Background(results), defaultdict(list)
    for row in results["requirements"]:
        for case_id in row["cases"]:
            listing[case_id].append(row)
    for index, case in enumerate(results["cases"]):
        if case["verdict"] in ("fail", "warn"):
            rows = listing.get(base_id(case["id"]), [])
            listed = tuple(row["id"] for row in rows)
            for number, finding in enumerate(_findings(case)):
                if is_the_enbs(finding):
                    rule = finding.get("rule") or _rule_of(finding, rows)
                    where = index, number
                    yield Sighting(finding, rule, where, background, case, case["events"], listed)
    run, by_id = results["run"], {case["id"]: case for case in results["cases"]}
    for number, finding in enumerate(run["observations"]):
        if is_the_enbs(finding):
            seen = _FIRST_SEEN.search(finding["actual"])
            during = by_id.get(finding.get("during") or (seen[1] if seen else ""))
            rule = finding.get("rule", "")
            yield Sighting(
                finding, rule, (None, number), background, events=run["events"], during=during
            )


def is_the_enbs(finding: Finding) -> bool:
    return finding.get("party", "enb") == "enb" and "enb" not in finding


def _findings(case: CaseResult) -> list[Finding]:
    """A verdict that came without a finding has its reason as one."""
    return case["findings"] or [
        Finding(
            severity="warn" if case["verdict"] == "warn" else "fail",
            check="case",
            clause=case["clause"],
            requirement=case["requirement"],
            summary=case["reason"] or case["title"],
            expected="",
            actual="",
        )
    ]


def _rule_of(finding: Finding, rows: list[Requirement]) -> str:
    """The first release did not name the rule, and a lab's own case need not have one."""
    if finding["check"] != "case" and not any(r["clause"] == finding["clause"] for r in rows):
        return ""
    ranked = sorted(
        rows, key=lambda row: (row["clause"] != finding["clause"], row["strength"] != "shall")
    )
    return ranked[0]["id"] if ranked else ""


def _defect(cause: Cause, results: Results, shared: set[str]) -> Defect:
    group = cause.sightings
    lead = _lead(group, shared)
    ordered = sorted(group, key=lambda each: (each is not lead, not each.fails, not each.case))
    title, finding = cause.title or title_of(lead, group), lead.finding
    clause = (
        finding["clause"] if finding["clause"].startswith("TS") else f"clause {finding['clause']}"
    )
    cases = [each.case["id"] for each in ordered if each.case] or _seen_in(ordered, results)
    return Defect(
        id=_id_of(lead),
        severity="fail" if any(_counts_as_failure(each) for each in group) else "warn",
        rule=lead.rule,
        summary=f"{title}, against {clause}: {finding['requirement']}",
        cases=list(dict.fromkeys(cases)),
        title=title,
        clause=finding["clause"],
        requirement=finding["requirement"],
        crash=lead.is_crash,
        core=bool(_CORE_CLAUSES.match(finding["clause"])),
        rules=list(dict.fromkeys(each.rule for each in ordered if each.rule)),
        aliases=sorted({name for each in group for name in _ids_of(each)}),
        findings=[list(each.where) for each in ordered],
    )


def _counts_as_failure(sighting: Sighting) -> bool:
    """With --strict a case fails on its warnings alone."""
    case = sighting.case
    if (
        case
        and case["verdict"] == "fail"
        and all(f["severity"] == "warn" for f in case["findings"])
    ):
        return True
    return sighting.fails


def _lead(group: Group, shared: set[str]) -> Sighting:
    """The commonest symptom, in the smallest case that gives the defect the same id on its own.

    A wrong message shows it better than a missing one.
    """

    def standing(each: Sighting) -> tuple[bool, ...]:
        # An eNB that only leaves one request unanswered can look as if it hung.
        silence = Conduct.SILENT, procedure_of(each.symptom.stimulus)
        seems_to_hang = each.is_hang and silence in keys
        kind = not each.fails, not each.case, seems_to_hang, not each.is_crash
        # If a sound request kills the eNB too, the fault in another is not to blame.
        is_faulty = each.is_crash and bool(each.faults or each.options)
        has_file = bool(each.case and each.case["file"])  # so that a ticket can repeat it
        evidence = not has_file, is_faulty, bool(each.follows_from), not each.events
        return *kind, *evidence, _id_of(each) in shared

    keys = {key for each in group for key in signatures_of(each.source)}
    by_case: dict[Hashable, list[Sighting]] = defaultdict(list)
    best = min(map(standing, group))
    for each in group:
        if standing(each) == best:
            by_case[each.occasion].append(each)
    firsts = [min(together, key=_id_of) for together in by_case.values()]
    votes = Counter(map(_id_of, firsts))
    return min(firsts, key=lambda each: (-votes[_id_of(each)], not each.message, _size(each)))


def _size(sighting: Sighting) -> tuple[int, int, int, str]:
    """Few steps come first, and then a case in which nothing else is wrong."""
    case = sighting.case
    if case is None:
        return 0, 0, 0, ""
    steps = [
        e for e in case["events"] if e["phase"] in ("preamble", "test") and e["kind"] != "note"
    ]
    extras = len(sighting.symptom.faults) + len(case.get("options", []))
    return len(steps), len(case["findings"]), extras, case["id"]


def _id_of(sighting: Sighting) -> str:
    return _digest(next(signatures_of(sighting.source)))


def _ids_of(sighting: Sighting) -> set[str]:
    """With the one that it has on its own, and for a crash that of any crash after its request."""
    own = next(signatures_of(sighting))
    plain = own[:2] if sighting.is_crash and oddities(sighting) else own
    return {_id_of(sighting), _digest(own), _digest(plain)}


def _digest(signature: Key) -> str:
    name = "\n".join(signature).encode(errors="replace")
    return f"D-{hashlib.sha256(name).hexdigest()[:6].upper()}"


def _seen_in(observations: list[Sighting], results: Results) -> list[str]:
    """For a defect that no case judges, a case that makes the eNB show it."""
    if cases := [each.during["id"] for each in observations if each.during]:
        return cases
    finding = observations[0].finding
    if not finding.get("fails_run"):
        return []

    def shows_it(case: CaseResult) -> bool:
        protocol = "x2ap" if "X2AP" in finding["summary"] else "s1ap"
        heard = (e for e in case["events"] if e["kind"] == "message" and e["sender"] == "enb")
        return any(e["protocol"] == protocol and "ue" in e and "enb" not in e for e in heard)

    showing = sorted(filter(shows_it, results["cases"]), key=lambda case: len(case["events"]))
    return [case["id"] for case in showing[:1]]


def _rank(defect: Defect) -> tuple[bool, bool, bool, int, str]:
    is_minor = defect["severity"] != "fail"
    return is_minor, not defect["crash"], not defect["core"], -len(defect["cases"]), defect["id"]
