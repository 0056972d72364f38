"""How a check is declared, and how it gives its judgements."""

import pathlib
import sys
from collections.abc import Iterable
from functools import cache
from importlib import import_module
from pkgutil import walk_packages
from typing import NamedTuple

from s1tester.checks.breach import Breach, Path, Severity
from s1tester.monitor.state import ExpectedMessage, Judgement, RuleId
from s1tester.monitor.step import Step
from s1tester.monitor.step import judges as judges


class Declared(NamedTuple):
    provable: bool
    group: str  # the folder of testcases/ that its module is named after


DECLARED: dict[RuleId, Declared] = {}


@cache
def load_rules() -> None:
    """Imports every module of the package, which declares its rules and checks."""
    for module in walk_packages([str(pathlib.Path(__file__).parent)], f"{__package__}."):
        import_module(module.name)


def declare(rule: str, provable: bool = True) -> RuleId:
    """A rule of the requirements tables, or as `ID/part` a part that is counted by itself.

    A rule is not `provable` if traffic can show it broken, but never kept.
    """
    package = sys._getframe(1).f_globals["__name__"].removeprefix(f"{__package__}.")
    DECLARED[RuleId(rule)] = Declared(provable, package.partition(".")[0].replace("_", "-"))
    return RuleId(rule)


@cache
def kept(rule: RuleId) -> Judgement:
    return Judgement(rule, None)


def judgements(rule: RuleId, breaches: Iterable[Breach]) -> list[Judgement]:
    """With no breach the rule is kept."""
    return [Judgement(rule, breach) for breach in breaches] or [kept(rule)]


def demand(
    rule: RuleId,
    holds: object,
    summary: str,
    expected: object,
    actual: object,
    path: Path = (),
    severity: Severity = "fail",
) -> Judgement:
    """The rule is kept if `holds` is true. The other arguments describe the breach."""
    if holds:
        return kept(rule)
    return Judgement(
        rule, Breach("answer", summary, _text(expected), _text(actual), path, severity)
    )


def _text(value: object) -> str:
    if isinstance(value, set | list | tuple):
        return ", ".join(map(str, sorted(value) if isinstance(value, set) else value)) or "none"
    return "absent" if value is None else str(value)


RELEASES = frozenset({"UEContextReleaseCommand", "UEContextReleaseRequest"})


def expect(
    step: Step,
    rule: RuleId,
    summary: str,
    satisfied_by: Iterable[str],
    ended_by: Iterable[str] = RELEASES,
    within: float | None = None,
) -> ExpectedMessage:
    """A message that the eNB must now send.

    `ended_by` are the messages, of either side, after which it need not come any more.
    """
    context, sender = step.context, step.seen.sender
    limit = context.limits.response if within is None else within
    enb = sender if sender.judged else context.peer(sender)
    return ExpectedMessage(
        rule, summary, enb, step.seen, (*satisfied_by,), frozenset(ended_by), limit
    )


def ends_of_the_wait(step: Step) -> frozenset[str]:
    """A release request for a UE that was already away is no excuse: the eNB knew that before."""
    away = step.ue.departure and step.ue.departure.command
    return frozenset({"UEContextReleaseCommand"}) if away else RELEASES
