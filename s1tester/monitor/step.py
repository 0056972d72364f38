"""One message with the UE and the request that it belongs to, and what is done for each type."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from s1tester.checks.breach import Breach
from s1tester.codec import INITIATING, Pdu, Protocol
from s1tester.codec.roles import ERROR_INDICATION, UeIds, is_about_a_ue
from s1tester.monitor.context import Context
from s1tester.monitor.site import Site
from s1tester.monitor.state import ExpectedMessage, Fact, Judgement, Request, Seen, Ue
from s1tester.monitor.streams import StreamUse
from s1tester.monitor.ue_state import TRIGGERS


@dataclass(slots=True)
class Step:
    context: Context
    seen: Seen
    pdu: Pdu
    type: "MessageType"
    label: str  # the message's name, after "X2 " if it is of X2AP
    ids: UeIds  # those in the message
    ue: Ue
    site: Site  # the eNB on S1. On X2, the sender
    stream_use: StreamUse | None  # None if no rule says which stream it must be on
    faults: list[Breach]  # for which its receiver may refuse it
    breaches: list[Breach]  # those, and any of its stream
    request: Request | None = None  # the one that it answers, if that is clear
    likeliest_request: Request | None = None  # also where it is not
    asked: Pdu | None = None  # that request, if it had no fault, or was carried out all the same
    source: tuple[Context, Ue] | None = None  # of an X2 Handover Request: its UE on S1, if sure
    exchange: Any = None  # what `exchange_of` has found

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
        fact = (ue or self.ue).facts.get(name)
        if fact is None or fact.state == "asked" or not (ue or self.certain):
            return None
        return fact if fact.state == "confirmed" or self.has_reached(fact.source) else None

    def known(self, name: str) -> Any:
        fact = self.recall(name)
        return fact.value if fact else None


Check = Callable[[Step], Iterable[Judgement | ExpectedMessage]]
Follower = Callable[[Step], None]
Function = TypeVar("Function", bound=Check | Follower)

# By label. Beside its own, a message has those of its kind and of `having` each IE of its table.
CHECKS_BEFORE: dict[str, list[Check]] = defaultdict(list)
FOLLOWERS: dict[str, list[Follower]] = defaultdict(list)
CHECKS_AFTER: dict[str, list[Check]] = defaultdict(list)

_FOLLOWED_ON_X2 = {
    "HandoverRequest",
    "HandoverCancel",
    "SNStatusTransfer",
    "UEContextRelease",
    ERROR_INDICATION,
}


def having(*ies: str) -> list[str]:
    """The labels of all messages that may have one of these IEs."""
    return [f"having {name}" for name in ies]


def judges(*labels: str, after: bool = False) -> Callable[[Check], Check]:
    """A check of these messages. It only reads: the state before the message, or else `after`."""
    return _register(CHECKS_AFTER if after else CHECKS_BEFORE, labels)


def follows(*labels: str) -> Callable[[Follower], Follower]:
    """For these messages. A follower brings the state up to date, after the checks."""
    return _register(FOLLOWERS, labels)


def _register(
    table: dict[str, list[Function]], labels: tuple[str, ...]
) -> Callable[[Function], Function]:
    def register(function: Function) -> Function:
        for label in labels:
            table[label].append(function)
        return function

    return register


class MessageType:
    """What is the same for all messages of one name, so that it is worked out only once."""

    def __init__(self, protocol: Protocol, pdu: Pdu) -> None:
        procedure = protocol.procedures[pdu.code]
        self.label = pdu.name if protocol.name == "s1ap" else f"X2 {pdu.name}"
        self.has_outcomes = pdu.kind == INITIATING and bool(procedure.outcomes)
        self.is_about_a_ue = is_about_a_ue(protocol, pdu.name)
        self.trigger = TRIGGERS.get(self.label)
        # Not the procedures of X2, such as dual connectivity, that name their UEs in other ways.
        self.is_followed = (
            protocol.name == "s1ap"
            or procedure.initiating in _FOLLOWED_ON_X2
            or not any("X2AP-ID" in ie for ie in protocol.ie_table(procedure.initiating).by_name)
        )
        self._labels = self.label, pdu.kind, *having(*protocol.ie_table(pdu.name).by_name)
        self.checks_before = self._listed(CHECKS_BEFORE)
        self.followers = self._listed(FOLLOWERS)
        self.checks_after = self._listed(CHECKS_AFTER)

    def _listed(self, table: dict[str, list[Function]]) -> list[Function]:
        return [*dict.fromkeys(each for label in self._labels for each in table.get(label, ()))]
