"""The ledger as cases: one for each rule, and one for each exhibit, with its sequence chart."""

from collections.abc import Iterator

from s1tester.audit.auditor import decode
from s1tester.audit.ledger import Charge, Ledger, Tally
from s1tester.audit.rules import PREFIX, RULES, Rule, wording
from s1tester.audit.state import Node, Seen
from s1tester.codec import Pdu, Protocol
from s1tester.results.model import CaseResult, Finding, MessageEvent, Party, Requirement, Verdict
from s1tester.results.outcome import plural

_RULES = {rule.id: rule for rule in RULES}
_PEERS = Rule("PEER", "A fault of the eNB's peer", "faults-of-the-peers", "")


class Cases:
    def __init__(
        self,
        protocols: dict[str, Protocol],
        requirements: list[Requirement],
        started: float,
        strict: bool,
    ) -> None:
        self._protocols, self._started, self._strict = protocols, started, strict
        self._requirements = {each["id"]: each for each in requirements}

    def of(self, ledger: Ledger) -> Iterator[CaseResult]:
        for rule in RULES:
            tally = ledger.tallies[rule.id]
            yield self._summary(rule, tally)
            yield from self._exhibits(rule, tally)
        yield from self._exhibits(_PEERS, ledger.peers)

    def findings(self, tally: Tally) -> list[Finding]:
        """The first of each kind against each node, failures first."""
        first: dict[tuple[str, str], Charge] = {}
        for charge in (charge for charges in tally.exhibits.values() for charge in charges):
            first.setdefault((charge.culprit.name, charge.breach.summary), charge)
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
            reason = f"{score} At fault: {', '.join(tally.culprits)}."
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

    def _exhibits(self, rule: Rule, tally: Tally) -> Iterator[CaseResult]:
        names: set[str] = set()
        for charges in tally.exhibits.values():
            first = charges[0]
            shown = {seen for charge in charges for seen in charge.history}
            shown_in_order = sorted(shown, key=lambda seen: seen.serial)
            findings = [self._finding(charge) for charge in charges]
            for finding, charge in zip(findings, charges, strict=True):
                finding["event"] = shown_in_order.index(charge.at)
            if rule is _PEERS:
                case = self._case(
                    _RULES[first.rule], "skipped", "The fault is not the eNB's.", findings
                )
                case["id"], case["group"] = PREFIX + rule.id, rule.group
            else:
                case = self._case(rule, self._verdict(findings), first.breach.summary, findings)
            row = f"frame-{first.at.frame}"
            while row in names:  # one frame can hold the messages of several UEs
                row += "+"
            names.add(row)
            case["id"] += f"/{row}"
            case["title"] = first.culprit.name + (f", UE with {first.ue}" if first.ue else "")
            case["events"] = [self._event(seen, first.culprit) for seen in shown_in_order]
            times = [event["time"] for event in case["events"]]
            case["started"], case["duration"] = min(times), round(max(times) - min(times), 6)
            yield case

    def _case(
        self, rule: Rule, verdict: Verdict, reason: str, findings: list[Finding]
    ) -> CaseResult:
        clause, requirement = wording(rule, self._requirements)
        return CaseResult(
            id=PREFIX + rule.id,
            title=rule.title,
            clause=clause,
            verdict=verdict,
            reason=reason,
            requirement=requirement,
            group=rule.group,
            file="",
            etsi=[],
            started=self._started,
            duration=0.0,
            waited=0.0,
            findings=findings,
            events=[],
        )

    def _finding(self, charge: Charge) -> Finding:
        rule, finding = _RULES[charge.rule], charge.breach.finding()
        if rule.source != charge.breach.check:
            finding["clause"], finding["requirement"] = wording(rule, self._requirements)
        listed = self._requirements.get(rule.source)
        if listed and listed["strength"] != "shall":
            finding["severity"] = "warn"
        finding["party"], finding["frame"] = charge.culprit.party, charge.at.frame
        finding["actual"] += f", from {charge.culprit.name}"
        return finding

    def _event(self, seen: Seen, culprit: Node) -> MessageEvent:
        protocol = self._protocols[seen.protocol]
        decoded = decode(protocol, seen.data)
        pdu = decoded if isinstance(decoded, Pdu) else None
        sender: Party = seen.sender.party
        if seen.protocol == "x2ap":  # both ends may be audited: the chart is about one
            is_culprit = seen.sender.site is culprit.site or seen.sender.name == culprit.name
            sender = "enb" if is_culprit == culprit.audited else "neighbour"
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
            criticalities={item.name: item.criticality for item in pdu.fields} if pdu else {},
            frame=seen.frame,
        )
        if pdu is None:
            event["remark"] = f"It does not decode: {decoded}"
        elif seen.response_time is not None:
            event["procedure"] = protocol.procedures[pdu.code].name
            event["response_time"] = round(seen.response_time, 6)
        return event
