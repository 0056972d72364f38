"""A wrong PPID or stream that shows in every message is one fault, however many cases see it.

It fails the first case that is about it, or else the run as a whole.
"""

from dataclasses import dataclass, field, replace

from s1tester.cases import model as m
from s1tester.checks.breach import Breach
from s1tester.codec.roles import SETUP_REQUESTS, ue_ids
from s1tester.results.model import Finding
from s1tester.runner.arrival import Arrival
from s1tester.runner.link import Link
from s1tester.runner.record import Record

_TRANSPORT_CLAUSES = ("36.412", "36.422")


@dataclass
class _Tally:
    """One check on one interface."""

    fault: Breach | None = None  # the first that is a failure
    summaries: set[str] = field(default_factory=set)  # of every breach, as the cases show them
    kept: bool = False  # some message was right, so the fault is not in every one
    reported: Finding | None = None  # against the run
    judged_by: str = ""  # the case that has failed for it


class PervasiveFaults:
    def __init__(self, links: dict[str, Link], run_record: Record) -> None:
        self._links = links
        self._run_record = run_record
        self._tallies: dict[tuple[str, str], _Tally] = {}

    def note(self, arrival: Arrival) -> None:
        link, pdu = self._links[arrival.message.protocol], arrival.pdu
        breaches = {breach.check: breach for breach in arrival.breaches}
        # Some stacks send the setup by other code, so a right one says little about the rest.
        if "ppid" in breaches or arrival.message.name not in SETUP_REQUESTS.values():
            self._count(link, "ppid", breaches.get("ppid"))
        if not (pdu and ue_ids(pdu).any and link.association):
            return
        if arrival.stream != link.common_stream:
            self._count(link, "stream", None)
        elif breach := breaches.get("stream"):
            single = link.association.streams_in < 2
            why = "the eNB has only one outgoing stream" if single else breach.actual
            summary = f"All UE-associated {link.title} signalling is on the non-UE stream"
            severity = "fail" if single else breach.severity
            whole = replace(breach, summary=summary, actual=why, severity=severity)
            self._count(link, "stream", whole).summaries.add(breach.summary)

    def _count(self, link: Link, check: str, breach: Breach | None) -> _Tally:
        tally = self._tallies.setdefault((link.protocol.name, check), _Tally())
        if breach is None:
            tally.kept = True
        else:
            tally.summaries.add(breach.summary)
            tally.fault = tally.fault or (breach if breach.severity == "fail" else None)
        return tally

    def settle(self, case: m.Case, record: Record) -> str:
        """Leave one finding of each such fault. Says why, if that leaves the case unjudged."""
        unjudged = ""
        for (protocol, check), tally in self._tallies.items():
            if tally.fault is None or tally.kept:
                continue
            shown = [each for each in record.findings if _shows(each, check, tally)]
            for each in (self._run_record,) if case.keeps else (record, self._run_record):
                each.findings[:] = [
                    finding
                    for finding in each.findings
                    if finding is tally.reported or not _shows(finding, check, tally)
                ]
            if shown and not case.keeps and _is_about(case, protocol, check):
                if tally.judged_by in ("", case.id):
                    tally.judged_by = case.id
                    record.find(tally.fault.finding(shown[0].get("event")))
                elif _names_the_transport(case):
                    unjudged = f"{tally.fault.summary}, for which {tally.judged_by} has failed."
            self._report(tally)
        return unjudged

    def _report(self, tally: _Tally) -> None:
        assert tally.fault
        self._run_record.sum_up(tally.summaries)  # a probe after the last case shows it again
        findings, summary = self._run_record.findings, tally.fault.summary
        if tally.judged_by:
            findings[:] = [each for each in findings if each["summary"] != summary or "enb" in each]
        elif tally.reported is None:
            tally.reported = tally.fault.finding()
            tally.reported["fails_run"] = True
            findings.append(tally.reported)


def _shows(finding: Finding, check: str, tally: _Tally) -> bool:
    if "enb" in finding:
        return False
    own_demand = check == "stream" and finding["summary"].endswith(m.WRONG_UE_STREAM)
    return own_demand or (finding["check"] == check and finding["summary"] in tally.summaries)


def _names_the_transport(case: m.Case) -> bool:
    return any(clause in case.clause for clause in _TRANSPORT_CLAUSES)


def _is_about(case: m.Case, protocol: str, check: str) -> bool:
    expects = [
        step
        for step in m.flatten(case.steps)
        if isinstance(step, m.Expect) and step.message.protocol == protocol
    ]
    if check == "stream":
        return any(step.stream == "ue" for step in expects)
    return bool(expects) and "ppid" in case.title.lower()
