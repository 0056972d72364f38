"""One message as the topics see it, and the form in which they give their judgements."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from s1tester.audit.context import Context
from s1tester.audit.site import Site
from s1tester.audit.state import Fact, Judgement, Request, Seen, Ue
from s1tester.checks.breach import Breach, Path, Severity
from s1tester.codec import Pdu


def demand(
    rule: str,
    holds: object,
    summary: str,
    expected: object,
    actual: object,
    path: Path = (),
    severity: Severity = "fail",
) -> Judgement:
    """The summary tells of the breach."""
    if holds:
        return Judgement(rule, None)
    return Judgement(
        rule, Breach("answer", summary, _text(expected), _text(actual), path, severity)
    )


def _text(value: object) -> str:
    if isinstance(value, set | list | tuple):
        return ", ".join(map(str, sorted(value) if isinstance(value, set) else value)) or "none"
    return "absent" if value is None else str(value)


@dataclass(slots=True)
class Step:
    context: Context
    seen: Seen
    pdu: Pdu
    ue: Ue
    faults: list[Breach]
    request: Request | None = None  # the one that it answers, if that is clear
    rests_on: Context | None = None  # on X2: the S1 association, which may prove to have a loss

    @property
    def label(self) -> str:
        return self.pdu.name if self.pdu.protocol == "s1ap" else f"X2 {self.pdu.name}"

    @property
    def asked(self) -> Pdu | None:
        """The request that it answers, if that had no fault."""
        return self.request.pdu if self.request and self.request.sound else None

    @property
    def site(self) -> Site:
        """The eNB on S1. On X2, the sender."""
        sender = self.seen.sender
        return (self.context.peer(sender) if sender.party == "mme" else sender).site

    @property
    def certain(self) -> bool:
        return self.context.is_certain(self.ue)

    @property
    def whole(self) -> bool:
        """The capture has every message of this UE's connection."""
        return self.ue.born and self.ue.epoch == self.context.epoch

    def follows_by(self, earlier: Seen, seconds: float) -> bool:
        elapsed = self.seen.since(earlier)
        return elapsed is not None and elapsed >= seconds

    def has_reached(self, earlier: Seen) -> bool:
        """Whether the sender of this message must have had the earlier one by then."""
        return self.follows_by(earlier, self.context.limits.on_their_way)

    def remember(self, name: str, value: Any, state: Fact.State = "confirmed") -> None:
        if self.ue is not self.context.common:
            self.ue.facts[name] = Fact(value, self.seen, state)

    def recall(self, name: str, ue: Ue | None = None) -> Fact | None:
        """A fact that the eNB surely has. Another association's UE must be known to be certain."""
        fact = (ue or self.ue).facts.get(name) if ue or self.certain else None
        if fact is None or fact.state == "asked":
            return None
        return fact if fact.state == "confirmed" or self.has_reached(fact.source) else None

    def known(self, name: str) -> Any:
        fact = self.recall(name)
        return fact.value if fact else None


EVERY_MESSAGE = "*"
Judge = Callable[[Step], Iterable[Judgement]]
Follower = Callable[[Step], None]
JUDGES: dict[str, list[Judge]] = defaultdict(list)
FOLLOWERS: dict[str, list[Follower]] = defaultdict(list)


def judges(*labels: str) -> Callable[[Judge], Judge]:
    """For these messages. A judge changes nothing, and sees the state before the message."""

    def register(judge: Judge) -> Judge:
        for label in labels:
            JUDGES[label].append(judge)
        return judge

    return register


def follows(*labels: str) -> Callable[[Follower], Follower]:
    """For these messages. A follower brings the state up to date, after all judges."""

    def register(follower: Follower) -> Follower:
        for label in labels:
            FOLLOWERS[label].append(follower)
        return follower

    return register
