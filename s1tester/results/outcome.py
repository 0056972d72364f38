"""What a run amounts to: its counts, its exit status, and whether the eNB is accepted."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from s1tester.results.coverage import JUDGED, Standing, rule_coverage
from s1tester.results.model import VERDICTS, CaseResult, Finding, Results, Verdict
from s1tester.results.waiver_rules import waiver_for, waiver_for_the_run

EXIT_OK = 0
EXIT_FAILED = 1
EXIT_INCOMPLETE = 3
EXCHANGE_ROW = "/exchange-"  # in the id of a generated exchange that shows a found defect

Status = Literal["accepted", "not accepted", "incomplete", "simulation only"]

# A capture shows too little to accept a device on, and its faults may be the MME's.
_AUDIT_HEADLINES = {"accepted": "No failure found", "not accepted": "Faults found"}


class Acceptance(NamedTuple):
    status: Status
    headline: str  # the status as it is shown
    reasons: list[str]  # sentences: why
    limits: list[str]  # sentences: what was not tested, and what else qualifies the status


def counts(results: Results | Iterable[CaseResult]) -> dict[Verdict, int]:
    """The number of results with each verdict, zeros included. A waived failure is a failure."""
    cases = results["cases"] if isinstance(results, dict) else results
    found = Counter(case["verdict"] for case in cases)
    return {verdict: found[verdict] for verdict in VERDICTS}


def is_evidence(results: Results, case: CaseResult) -> bool:
    """Such rows show where a rule was broken, and are not counted beside it."""
    if "exploration" in results["run"]:
        return EXCHANGE_ROW in case["id"]
    return results["run"]["kind"] == "audit" and "/frame-" in case["id"]


def counted(results: Results) -> list[CaseResult]:
    return [case for case in results["cases"] if not is_evidence(results, case)]


def failures(results: Results) -> list[CaseResult]:
    """The failures that no waiver covers."""
    return [
        case
        for case in results["cases"]
        if case["verdict"] == "fail" and not waiver_for(case, results["waivers"])
    ]


def run_failures(results: Results) -> list[Finding]:
    """The unwaived faults that show in every message, and that no case of the run was about."""
    failing = (each for each in results["run"]["observations"] if each.get("fails_run"))
    return [each for each in failing if not waiver_for_the_run(each, results["waivers"])]


def by_id(cases: Iterable[CaseResult]) -> dict[str, list[CaseResult]]:
    """Each case's results, one a round."""
    rounds = defaultdict(list)
    for case in cases:
        rounds[case["id"]].append(case)
    return dict(rounds)


def varying(results: Results) -> dict[str, dict[Verdict, int]]:
    """The ids whose verdict varies between rounds, each with how often it had each verdict."""
    tallies = {
        case_id: {verdict: number for verdict, number in counts(rounds).items() if number}
        for case_id, rounds in by_id(results["cases"]).items()
        if len(rounds) > 1
    }
    return {case_id: tally for case_id, tally in tallies.items() if len(tally) > 1}


def cut_short(results: Results) -> str | None:
    """A sentence on how far the run came, if it did not come to its end."""
    run, done = results["run"], len(results["cases"])
    if done < run["planned"]:
        return f"The run was cut short after {done} of {plural(run['planned'], 'case')}."
    return None if run["state"] == "finished" else f"The {run['kind']} was cut short."


def exit_status(results: Results) -> int:
    if failures(results) or run_failures(results):
        return EXIT_FAILED
    return EXIT_INCOMPLETE if any(_gaps(results)) else EXIT_OK


def acceptance(results: Results) -> Acceptance:
    run = results["run"]
    failed, gaps = failures(results), list(_gaps(results))
    status: Status
    if failed or run_failures(results):
        status, reasons = "not accepted", [*_failure_reasons(results, failed), *gaps]
    elif gaps:
        status, reasons = "incomplete", gaps
    else:
        status = "simulation only" if run["simulated"] else "accepted"
        total = counts(counted(results))
        kept = f"{total['pass'] + total['warn']} of {_all_of(results)} passed"
        reasons = [f"{kept}, and none failed{' without a waiver' if total['fail'] else ''}."]
    headline = status.capitalize()
    if run["kind"] == "audit":
        headline = _AUDIT_HEADLINES.get(status, headline)
    elif status == "accepted" and _waived(results):
        headline = "Accepted with waivers"
    return Acceptance(status, headline, reasons, [*_reservations(results), *_scope(results)])


def plural(number: int, noun: str, verbs: str = "") -> str:
    """'1 case was' or '2 cases were', from the noun 'case' and the verbs 'was/were'."""
    one, _, many = verbs.partition("/")
    return (f"1 {noun} {one}" if number == 1 else f"{number} {noun}s {many}").rstrip()


def _waived(results: Results) -> int:
    of_the_run = sum(each.get("fails_run", False) for each in results["run"]["observations"])
    return counts(results)["fail"] + of_the_run - len([*failures(results), *run_failures(results)])


def _unjudged_faults(results: Results) -> int:
    """Less the observations that only show more of a defect that some case has found."""
    defects = results.get("defects", [])
    with_a_case = (each["findings"] for each in defects if each["findings"][0][0] is not None)
    explained = {number for places in with_a_case for index, number in places if index is None}
    observations = enumerate(results["run"]["observations"])
    return sum(not each.get("fails_run") and n not in explained for n, each in observations)


def _unit(results: Results) -> str:
    return "rule" if results["run"]["kind"] == "audit" else "case"


def _all_of(results: Results) -> str:
    return plural(len(counted(results)), _unit(results))


def _gaps(results: Results) -> Iterator[str]:
    total, unit = counts(results), _unit(results)
    if sentence := cut_short(results):
        yield sentence
    if number := total["inconclusive"]:
        why = "the rule was never reached" if unit == "case" else "the capture lacks something"
        yield f"{plural(number, unit, 'was/were')} inconclusive: {why}."
    if number := total["error"]:
        yield f"{plural(number, 'case')} ended in an error of the tester, not of the eNB."
    if not any(total[verdict] for verdict in VERDICTS if verdict in JUDGED):
        yield f"No {unit} reached a verdict on the eNB."


def _failure_reasons(results: Results, failed: list[CaseResult]) -> Iterator[str]:
    for finding in run_failures(results):
        yield f"The run as a whole fails: {finding['summary']}."
    if not failed:
        return
    unwaived = " without a waiver" if counts(results)["fail"] > len(failed) else ""
    number = sum(not is_evidence(results, case) for case in failed)
    yield f"{number} of {_all_of(results)} failed{unwaived}."
    if causes := sum(each["severity"] == "fail" for each in results.get("defects", [])):
        yield f"The eNB has {plural(causes, 'failing defect')}."
    parties = [{finding.get("party", "enb") for finding in case["findings"]} for case in failed]
    if number := sum(bool(blamed) and "enb" not in blamed for blamed in parties):
        yield f"In {number} of those the fault is not the eNB's but its peer's."


def _reservations(results: Results) -> Iterator[str]:
    run = results["run"]
    if run["simulated"]:
        yield "The eNB was the built-in simulator: this run is no evidence about any device."
    if number := _waived(results):
        yield f"{plural(number, 'known failure', 'is/are')} let through by a waiver."
    states = Counter(waiver["state"] for waiver in results["waivers"])
    if number := states["expired"]:
        yield f"{plural(number, 'waiver', 'has/have')} expired."
    if number := states["unneeded"]:
        yield f"{plural(number, 'waiver', 'is/are')} no longer needed."
    if number := counts(counted(results))["warn"]:
        yield f"{plural(number, _unit(results))} passed with a warning."
    if number := len(varying(results)):
        yield f"The verdict of {plural(number, 'case')} varies between rounds."
    if number := _unjudged_faults(results):
        yield f"{plural(number, 'fault', 'was/were')} seen outside what the cases judge."
    if number := sum(case.get("carried_over", False) for case in results["cases"]):
        yield f"{plural(number, 'result', 'was/were')} carried over from an earlier run."


def _scope(results: Results) -> Iterator[str]:
    if number := counts(counted(results))["skipped"]:
        yield f"{plural(number, _unit(results), 'was/were')} skipped, and so not tested."
    if results["run"]["kind"] == "audit":
        yield "A capture shows only the rules that its traffic happened to exercise."
        return
    standings = Counter(covered.standing for covered in rule_coverage(results))
    rules = plural(standings.total() - standings["unobservable"], "testable rule")
    words: dict[Standing, str] = {"untested": "not tested", "partly": "tested in part"}
    if gaps := [f"{standings[gap]} {text}" for gap, text in words.items() if standings[gap]]:
        yield f"Of {rules}: {', '.join(gaps)}."
