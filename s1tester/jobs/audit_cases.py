"""The tallies as cases: one for each rule, and one for each example, with its sequence chart."""

from collections.abc import Iterator

from s1tester.codec import Pdu, Protocol
from s1tester.monitor.state import Node, Seen
from s1tester.monitor.tally import Tallies, Tally, Violation
from s1tester.results.model import CaseResult, Finding, MessageEvent, Party, Verdict
from s1tester.results.outcome import plural
from s1tester.rules.catalogue import Catalogue, Rule

_PEER_CASE, _PEER_GROUP = "AUD-PEER", "faults-of-the-peers"


class Cases:
    def __init__(
        self,
        protocols: dict[str, Protocol],
        catalogue: Catalogue,
        started: float,
        strict: bool,
    ) -> None:
        self._protocols, self._started, self._strict = protocols, started, strict
        self._catalogue = catalogue

    def of(self, tallies: Tallies) -> Iterator[CaseResult]:
        for rule in self._catalogue.rules.values():
            tally = tallies.by_rule()[rule.id]
            yield self._summary(rule, tally)
            yield from self._examples(tally)
        yield from self._examples(tallies.peers, of_peers=True)

    def findings(self, tally: Tally) -> list[Finding]:
        """The first of each kind against each node, failures first."""
        first: dict[tuple[str, str], Violation] = {}
        for violation in (
            violation for violations in tally.examples.values() for violation in violations
        ):
            first.setdefault((violation.offender.name, violation.breach.summary), violation)
        findings = map(self._finding, first.values())
        return sorted(findings, key=lambda each: (each["severity"], each["frame"]))

    def _summary(self, rule: Rule, tally: Tally) -> CaseResult:
        counted = {"broken": tally.broken.total(), "kept": tally.kept, "undecided": tally.undecided}
        score = ", ".join(f"{word} {plural(n, 'time')}" for word, n in counted.items() if n)
        score = f"{score.capitalize()}."
        findings = self.findings(tally)
        verdict: Verdict
        if findings:
            verdict = self._verdict(findings)
            reason = f"{score} At fault: {', '.join(tally.offenders)}."
        elif tally.undecided:
            verdict, reason = "inconclusive", f"{score} {tally.doubt}."
        elif not rule.provable:
            verdict, reason = "skipped", "It was not broken, and no capture can show it kept."
        elif tally.kept:
            verdict, reason = "pass", score
        else:
            verdict, reason = tally.if_never_judged
        return self._case(rule, verdict, reason, findings)

    def _verdict(self, findings: list[Finding]) -> Verdict:
        return "fail" if self._strict else min(each["severity"] for each in findings)

    def _examples(self, tally: Tally, of_peers: bool = False) -> Iterator[CaseResult]:
        names: set[str] = set()
        for violations in tally.examples.values():
            first = violations[0]
            shown = {seen for violation in violations for seen in violation.history}
            shown_in_order = sorted(shown, key=lambda seen: seen.serial)
            findings = [self._finding(violation) for violation in violations]
            for finding, violation in zip(findings, violations, strict=True):
                finding["event"] = shown_in_order.index(violation.at)
            rule = self._catalogue.rules[first.rule]
            if of_peers:
                case = self._case(rule, "skipped", "The fault is not the eNB's.", findings)
                case["id"], case["group"] = _PEER_CASE, _PEER_GROUP
            else:
                case = self._case(rule, self._verdict(findings), first.breach.summary, findings)
            row = f"frame-{first.frame or first.at.frame}"
            while row in names:  # one frame can hold the messages of several UEs
                row += "+"
            names.add(row)
            case["id"] += f"/{row}"
            case["title"] = first.offender.name + (f", UE with {first.ue}" if first.ue else "")
            case["events"] = [self._event(seen, first) for seen in shown_in_order]
            times = [event["time"] for event in case["events"]]
            case["started"], case["duration"] = min(times), round(max(times) - min(times), 6)
            yield case

    def _case(
        self, rule: Rule, verdict: Verdict, reason: str, findings: list[Finding]
    ) -> CaseResult:
        return CaseResult(
            id=rule.case,
            title=rule.title,
            clause=rule.row["clause"],
            verdict=verdict,
            reason=reason,
            requirement=rule.row["rule"],
            group=rule.group,
            file="",
            etsi=[],
            started=self._started,
            duration=0.0,
            waited=0.0,
            findings=findings,
            events=[],
        )

    def _finding(self, violation: Violation) -> Finding:
        finding = self._catalogue.finding(violation)
        finding["party"] = violation.offender.party
        finding["frame"] = violation.frame or violation.at.frame
        finding["actual"] += f", from {violation.offender.name}"
        return finding

    def _event(self, seen: Seen, violation: Violation) -> MessageEvent:
        offender, is_on_s1 = violation.offender, violation.at.protocol == "s1ap"
        protocol = self._protocols[seen.protocol]
        decoded = protocol.read(seen.data)
        pdu = decoded if isinstance(decoded, Pdu) else None
        sender: Party = seen.sender.party
        if seen.protocol == "x2ap":  # both ends may be judged: the chart is about one
            is_offender = seen.sender.site is offender.site or seen.sender.name == offender.name
            sender = "enb" if is_offender == offender.judged else "neighbour"
        event = MessageEvent(
            kind="message",
            time=round(seen.time or self._started, 6),
            phase="test",
            protocol="x2ap" if seen.protocol == "x2ap" else "s1ap",
            sender=sender,
            name=seen.name,
            stream=seen.stream,
            ppid=seen.ppid,
            hex=seen.data.hex(),
            ies=pdu.ies if pdu else {},
            criticalities=pdu.criticalities if pdu else {},
            frame=seen.frame,
        )
        enb, subject = seen.sender.enb or seen.sender, offender.enb or offender
        if seen.protocol == "s1ap" and is_on_s1 and _name_of(enb) != _name_of(subject):
            event["enb"] = _name_of(enb)
        if pdu is None:
            event["remark"] = f"It does not decode: {decoded}"
        elif seen.response_time is not None:
            event["procedure"] = protocol.procedures[pdu.code].name
            event["response_time"] = round(seen.response_time, 6)
        return event


def _name_of(enb: Node) -> str:
    return enb.identity or enb.address
