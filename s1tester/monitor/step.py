"""One message with the UE and the request that it belongs to, as the rules see it."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from s1tester.checks.breach import Breach
from s1tester.codec import Pdu
from s1tester.monitor.context import Context
from s1tester.monitor.site import Site
from s1tester.monitor.state import Fact, Request, Seen, Ue


@dataclass(slots=True)
class Step:
    context: Context
    seen: Seen
    pdu: Pdu
    ue: Ue
    faults: list[Breach]
    request: Request | None = None  # the one that it answers, if that is clear
    source: tuple[Context, Ue] | None = None  # of an X2 Handover Request: its UE on S1, if sure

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
        """Every message of this UE's connection has been seen."""
        return self.ue.seen_opening and self.ue.epoch == self.context.epoch

    def follows_by(self, earlier: Seen, seconds: float) -> bool:
        elapsed = self.seen.since(earlier)
        return elapsed is not None and elapsed >= seconds

    def has_reached(self, earlier: Seen) -> bool:
        """Whether the sender of this message must have had the earlier one by then."""
        return self.follows_by(earlier, self.context.limits.in_flight)

    def remember(self, name: str, value: Any, state: Fact.Stage = "confirmed") -> None:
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
Follower = Callable[[Step], None]
FOLLOWERS: dict[str, list[Follower]] = defaultdict(list)


def follows(*labels: str) -> Callable[[Follower], Follower]:
    """For these messages. A follower brings the state up to date, after the checks."""

    def register(follower: Follower) -> Follower:
        for label in labels:
            FOLLOWERS[label].append(follower)
        return follower

    return register
