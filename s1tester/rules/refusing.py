"""What the checks of requests that must fail as a whole have in common."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from s1tester.checks.breach import Severity
from s1tester.checks.requests import capabilities_in, usable_algorithms
from s1tester.codec import SUCCESSFUL, Pdu
from s1tester.monitor.state import Judgement, RuleId
from s1tester.monitor.step import Step
from s1tester.rules.declaring import demand

_FAMILIES = {"EEA": "cipher", "EIA": "integrity algorithm"}


class Reason(NamedTuple):
    rule: RuleId
    text: str  # completes "the request is accepted ..."
    severity: Severity = "fail"


def must_refuse(step: Step, request: Pdu, reasons: Iterable[Reason]) -> Iterator[Judgement]:
    for rule, text, severity in reasons:
        failure = step.context.protocol.procedures[request.code].outcomes[-1]
        refused, summary = step.pdu.kind != SUCCESSFUL, f"{request.name} is accepted {text}"
        yield demand(rule, refused, summary, failure, step.pdu.name, (), severity)


def algorithm_mismatches(
    step: Step, request: Pdu, cell: int | None, cipher: RuleId, integrity: RuleId
) -> Iterator[Reason]:
    offered = capabilities_in(request) or {}
    for family in offered:
        allowed, what = step.site.allowed(family, cell), _FAMILIES[family]
        if allowed and not {*allowed} & usable_algorithms(offered, family):
            rule = cipher if family == "EEA" else integrity
            yield Reason(rule, f"for a UE with no {what} that the profile allows")


def zero_rate(step: Step, request: Pdu, rule: RuleId) -> Iterator[Reason]:
    rates = request.get("uEaggregateMaximumBitrate")
    if rates and not any(rates.values()) and step.site.is_of_release(10):
        yield Reason(rule, "with an aggregate bit rate of zero both ways")
