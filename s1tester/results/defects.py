"""The defects of the eNB under test: its findings grouped by cause, each group named and told."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator

from s1tester.results.causes import group_by_cause, misses_a_report
from s1tester.results.model import CaseResult, Defect, Finding, Requirement, Results
from s1tester.results.sightings import Sighting
from s1tester.results.symptoms import ERROR_INDICATION, Conduct, described, name_of
from s1tester.results.waiver_rules import base_id

# Initial Context Setup, Handover Preparation, Handover Resource Allocation and overload.
_CORE_CLAUSES = re.compile(r"8\.(3\.1|4\.[12]|7\.[67])\b")
_OWN_PHASES = ("preamble", "test")
_FIRST_SEEN = re.compile(r"\(first seen in (.+)\)$")


def find_defects(results: Results) -> list[Defect]:
    """Failures first. Of those the crashes, then the core procedures', then the most widespread."""
    sightings = list(sightings_in(results))
    ever_reports = not any(map(misses_a_report, sightings)) or _has_reported(results)
    groups = group_by_cause(sightings, ever_reports)
    return sorted((_defect(group, results, ever_reports) for group in groups), key=_rank)


def _has_reported(results: Results) -> bool:
    """Whether the eNB sent an Error Indication on S1 at any time."""
    lists = [results["run"]["events"], *(case["events"] for case in results["cases"])]
    messages = (e for events in lists for e in events if e["kind"] == "message")
    own = (each for each in messages if each["sender"] == "enb" and "enb" not in each)
    return any(name_of(each) == ERROR_INDICATION for each in own)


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
    listing = defaultdict(list)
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
                    yield Sighting(finding, rule, (index, number), case, case["events"], listed)
    run, by_id = results["run"], {case["id"]: case for case in results["cases"]}
    for number, finding in enumerate(run["observations"]):
        if is_the_enbs(finding):
            seen = _FIRST_SEEN.search(finding["actual"])
            during = by_id.get(finding.get("during") or (seen[1] if seen else ""))
            rule = finding.get("rule", "")
            yield Sighting(finding, rule, (None, number), events=run["events"], during=during)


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


def _defect(group: list[Sighting], results: Results, ever_reports: bool) -> Defect:
    lead = _lead(group)
    ordered = sorted(group, key=lambda each: (each is not lead, not each.fails, not each.case))
    title, finding = described(lead.symptom, lead.finding), lead.finding
    if not ever_reports and misses_a_report(lead) and len({s.signatures[0] for s in group}) > 2:
        title = f"The eNB never sends {ERROR_INDICATION}, whatever the error"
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
        crash=lead.symptom.conduct is Conduct.CRASH,
        core=bool(_CORE_CLAUSES.match(finding["clause"])),
        rules=list(dict.fromkeys(each.rule for each in ordered if each.rule)),
        aliases=sorted({_id_of(each) for each in group} - {_id_of(lead)}),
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


def _lead(group: list[Sighting]) -> Sighting:
    """The commonest symptom, in the smallest case that gives the defect the same id on its own."""

    def standing(each: Sighting) -> tuple[bool, ...]:
        # An eNB that only leaves one request unanswered can look as if it hung.
        is_hang = " hangs " in each.finding["summary"]
        is_crash = each.symptom.conduct is Conduct.CRASH
        is_echo = bool(each.echo_of)
        return not each.fails, not each.case, is_hang, not is_crash, is_echo, not each.events

    by_case: dict[Hashable, list[Sighting]] = defaultdict(list)
    best = min(map(standing, group))
    for each in group:
        if standing(each) == best:
            by_case[each.occasion].append(each)
    firsts = [min(together, key=_id_of) for together in by_case.values()]
    votes = Counter(map(_id_of, firsts))
    return min(firsts, key=lambda each: (-votes[_id_of(each)], _size(each)))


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
    name = "\n".join(sighting.signatures[0]).encode(errors="replace")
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
