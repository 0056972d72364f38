"""One association as the rules see it, and where they report to."""

from collections import OrderedDict, deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from s1tester.checks.breach import Breach
from s1tester.codec import Protocol
from s1tester.codec.roles import UeIds
from s1tester.monitor.directory import Directory
from s1tester.monitor.state import Fact, Judgement, Node, Request, RuleId, Seen, Ue
from s1tester.monitor.statistics import Statistics
from s1tester.monitor.tally import Tallies, Violation
from s1tester.monitor.transport import Transport

LOST = "packets were lost"
LATE = "the capture starts too late"
EARLY = "the capture or the association ends too soon"
CUT = "the snapshot length has cut it"
SWAPPED = "it and its request may have been recorded in the wrong order"
_JITTER = 0.01  # seconds by which one tap may record the two directions out of order
CLOSE = "the clocks do not tell the order of the messages around it"
_AROUND = 0.1  # seconds
_MOST_PROVISIONAL = 256
_MOST_RECEIVED = 16
_MOST_RECENT = 20_000
_ID_NAMES = {"s1ap": ("MME id", "eNB id"), "x2ap": ("old id", "new id")}


@dataclass(frozen=True)
class Limits:
    """The times are in seconds. The standard sets none of them."""

    unanswered: float  # after which a request counts as unanswered
    response: float  # after which a message that is no outcome counts as missing
    in_flight: float  # for which the eNB's messages may still cross one that it was sent
    tolerance: float
    answerable: float = 0.0  # for which an outcome may still be the late one of a request
    open_ues: int = 10_000  # on all associations
    open_requests: int = 1000  # on each association

    @property
    def moment(self) -> float:
        """Too short for any timer of the eNB to end a connection that it has just spoken of."""
        return max(self.in_flight / 4, self.tolerance)

    @property
    def crossing(self) -> float:
        """For which a message that a timer of the eNB set off may cross one that it was sent."""
        return max(self.in_flight, self.tolerance)


class Recent(OrderedDict[object, Any]):
    """What an eNB's associations must know of each other. The oldest is forgotten first."""

    has_forgotten = False

    def put(self, key: object, value: Any) -> None:
        self.pop(key, None)
        self[key] = value
        if len(self) > _MOST_RECENT:
            self.popitem(last=False)
            self.has_forgotten = True


@dataclass(slots=True)
class Received:
    """A message that an Error Indication may soon be about."""

    seen: Seen
    ue: Ue
    code: int | None
    ids: UeIds
    sound: bool
    epoch: int
    operational: bool
    held: bool  # the eNB surely held the UE then


class Wait(NamedTuple):
    """A failure message with a Time To Wait."""

    request: Seen
    failure: Seen
    seconds: int
    context: "Context"
    epoch: int


class _Provisional(NamedTuple):
    violation: Violation
    depends_on: Node  # a lost message of this node would explain it
    heard_by: float  # that node must have been heard until then
    weak: bool  # a loss is the likelier explanation, so only that node's next message settles it
    needs: int | None  # a procedure code: it does not count if the eNB proves to lack that
    not_before: float  # until then a later message may explain it: see `withdraw`


@dataclass
class Shared:
    """What all associations have in common."""

    limits: Limits
    directory: Directory
    tallies: Tallies = field(default_factory=Tallies)
    statistics: Statistics = field(default_factory=Statistics)
    recent: Recent = field(default_factory=Recent)
    # By request, eNB and peer. A wait outlasts its association.
    waits: dict[tuple[str, str, str], Wait] = field(default_factory=dict)
    # Is told of an exception in a rule's check. Without it, the exception ends the job.
    on_failed_check: Callable[[Exception], None] | None = None


class Context:
    def __init__(
        self, protocol: Protocol, link: Transport, nodes: tuple[Node, Node], shared: Shared
    ) -> None:
        self.protocol, self.link, self.nodes = protocol, link, nodes
        self.on_failed_check = shared.on_failed_check
        self.tallies, self.limits, self.recent = shared.tallies, shared.limits, shared.recent
        self.directory, self.statistics = shared.directory, shared.statistics
        self.waits = shared.waits
        self.tolerated_ppids = {protocol.ppid}  # the eNB has answered messages that had them
        self.found: list[Violation] = []  # by the latest message, perhaps not yet for certain
        self.epoch = 0  # counts losses: what was learnt in an earlier epoch may be out of date
        self.complete = False  # every UE's connection is known
        self.operational: Seen | None = None  # the answer by which its setup has succeeded
        self.common = Ue(UeIds(None, None), 0)
        self.received: deque[Received] = deque(maxlen=_MOST_RECEIVED)
        self.overload: dict[int | None, Fact] = {}  # the action for an MME code, or for all UEs
        self._after_gap: Seen | None = None  # the first message, or the first after a loss
        self._last_frame = 0
        self._latest: Seen | None = None  # kept only where the clocks have an error
        self._last_close = 0.0  # when two messages were last too close to be ordered
        self.lacking: set[int] = set()  # the codes of procedures that the eNB rejects as unknown
        self._until_the_end: deque[tuple[Violation, int]] = deque()
        self._provisional: deque[_Provisional] = deque()

    def peer(self, node: Node) -> Node:
        return self.nodes[node is self.nodes[0]]

    def receive(self, seen: Seen, ue: Ue, code: int | None, ids: UeIds, sound: bool) -> None:
        """The message is to an eNB."""
        up, held = self.operational is not None, self.surely_holds(ue, seen)
        self.received.append(Received(seen, ue, code, ids, sound, self.epoch, up, held))

    def is_level_with(self, other: Seen) -> bool:
        """Whether this association has been read just as far as another one's message.

        A gap holds one association back and lets the other run on.
        """
        return not self.link.holds_back and self._last_frame <= other.frame

    @property
    def is_being_reset(self) -> bool:
        return any(each.seen.name == "Reset" and not each.settled for each in self.common.requests)

    def is_certain(self, ue: Ue) -> bool:
        return ue.epoch == self.epoch and not ue.uncertain

    def surely_holds(self, ue: Ue, now: Seen, even_on_the_radio: bool = False) -> bool:
        """Whether nothing, seen or unseen, can have ended the UE's connection."""
        # A UE with security may leave over X2 with no word on S1, but not within a moment.
        stays = even_on_the_radio and not (ue.departure or "x2-handover" in ue.facts)
        may_leave = ue.secured and not stays
        if may_leave or not ue.seen_opening or None in ue.ids or ue.ending or ue.release_due:
            return False
        for heard in reversed(ue.history) if self.is_certain(ue) else ():
            if heard.sender.judged and heard is not now:
                elapsed = now.since(heard)
                limit = self.limits.moment if ue.secured else self.limits.unanswered
                return elapsed is not None and elapsed < limit
        return False

    def violation(
        self, rule: RuleId, breach: Breach, at: Seen, ue: Ue, *cited: Seen, by: Node | None = None
    ) -> Violation:
        """Against the sender of `at`; or against `by`, for not sending what `at` calls for."""
        names = zip(_ID_NAMES[self.protocol.name], ue.ids, strict=True)
        label = ", ".join(f"{name} {number}" for name, number in names if number is not None)
        evidence = [*ue.handover_messages, *ue.history, *cited, at]
        found = Violation(rule, breach, by or at.sender, at, label, ue.serial, evidence, bool(by))
        self.found.append(found)
        return found

    def record(
        self,
        judgement: Judgement,
        at: Seen,
        ue: Ue,
        request: Request | None,
        s1: "Context | None" = None,
    ) -> None:
        """For or against the sender of `at`, which answers the request if one is given."""
        rule, breach, cited = judgement
        if breach is None:
            self.tallies.kept(rule, at.sender)
        elif request and self._may_answer_another(at, request):
            self.tallies.undecided(rule, at.sender, at, LOST if self.epoch else LATE)
        else:
            violation = self.violation(
                rule, breach, at, ue, *cited, *([request.seen] if request else [])
            )
            if s1:
                s1.report(violation, next(node for node in s1.nodes if not node.judged))
            elif request and self.may_follow_an_unseen(request, at):
                self.report(violation, not_before=at.time + self.limits.unanswered)
            else:
                self.report(violation)

    @property
    def disorder(self) -> float:
        """Seconds by which an answer may have been recorded before its request."""
        return max(self.limits.crossing, _JITTER) if self.link.two_clocks else _JITTER

    def may_follow_an_unseen(self, request: Request, answer: Seen) -> bool:
        """Whether its UE may still have a request open from before the capture or a gap."""
        ue = request.ue
        unseen = not (ue.seen_opening or self.complete or ue is self.common)
        return unseen and self._is_soon_after_gap(answer)

    def _is_soon_after_gap(self, seen: Seen) -> bool:
        elapsed = seen.since(self._after_gap) if self._after_gap else None
        return elapsed is None or elapsed < self.limits.unanswered

    def _may_answer_another(self, answer: Seen, request: Request) -> bool:
        """Whether the answer may be to a request that was missed, after this one or just before."""
        ue = request.ue
        whole = self.complete or (self.link.opened_by is not None and not self.epoch)
        missed = not whole if ue is self.common else ue.epoch != self.epoch
        return request.epoch != self.epoch or (missed and self._is_soon_after_gap(answer))

    def report(
        self,
        violation: Violation,
        depends_on: Node | None = None,
        heard_by: float = 0,
        weak: bool = False,
        needs: int | None = None,
        not_before: float = 0,
    ) -> None:
        """It counts unless a message of `depends_on`, by default the peer, proves to be lost."""
        depends_on = depends_on or self.peer(violation.offender)
        provisional = _Provisional(violation, depends_on, heard_by, weak, needs, not_before)
        self._provisional.append(provisional)
        if len(self._provisional) > _MOST_PROVISIONAL:
            self._decide(self._provisional.popleft())

    def _note_closeness(self, seen: Seen) -> None:
        latest, self._latest = self._latest, seen
        # An answer is never closer to its request than the error, but for rounding.
        is_close = latest is not None and seen.time - latest.time < 0.9 * self.link.clock_error
        if latest and is_close and latest.sender is not seen.sender:
            self._last_close = seen.time

    def heard(self, seen: Seen) -> None:
        if self.link.clock_error:
            self._note_closeness(seen)
        self._after_gap, self._last_frame = self._after_gap or seen, seen.frame
        for provisional in self._resting_on(seen.sender) if self._provisional else ():
            if provisional.not_before > seen.time:
                self._provisional.append(provisional._replace(weak=False))
            else:
                self._decide(provisional._replace(weak=False))

    def withdraw(self, answer: Seen, why: str) -> None:
        """What was held against this answer assumed the wrong request, or none."""
        for each in [e for e in self._provisional if e.not_before and e.violation.at is answer]:
            self._provisional.remove(each)
            self.tallies.undecided(each.violation.rule, each.violation.offender, answer, why)

    def lost(self, node: Node) -> None:
        self.epoch, self.complete, self._after_gap = self.epoch + 1, False, None
        node.setup = {}  # an update may be what was lost
        for violation, *_ in self._resting_on(node):
            self.tallies.undecided(violation.rule, violation.offender, violation.at, LOST)

    def restarted(self, node: Node) -> None:
        """A node that was down proves nothing by its silence."""
        for provisional in self._resting_on(node):
            self._decide(provisional._replace(heard_by=provisional.heard_by and float("inf")))

    def end(self) -> None:
        """Decides all that is held back."""
        while self._provisional:
            self._decide(self._provisional.popleft())
        self._decide_by_support(keep=0)

    def _decide_by_support(self, keep: int) -> None:
        while len(self._until_the_end) > keep:
            violation, needs = self._until_the_end.popleft()
            if needs in self.lacking:
                why = f"the eNB rejects {self.protocol.procedures[needs].name} as unknown"
                self.tallies.undecided(violation.rule, violation.offender, violation.at, why)
            else:
                self.tallies.broken(violation)

    def _resting_on(self, node: Node) -> list[_Provisional]:
        found = [each for each in self._provisional if each.depends_on is node]
        self._provisional = deque(each for each in self._provisional if each.depends_on is not node)
        return found

    def _decide(self, provisional: _Provisional) -> None:
        violation, depends_on, heard_by, weak, needs, _ = provisional
        heard = self.link.heard[self.nodes.index(depends_on)]
        if self._last_close and abs(self._last_close - violation.at.time) < _AROUND:
            self.tallies.undecided(violation.rule, violation.offender, violation.at, CLOSE)
        elif heard is not None and heard >= heard_by and not weak:
            if needs is None:
                self.tallies.broken(violation)
            else:
                self._until_the_end.append((violation, needs))
                self._decide_by_support(keep=_MOST_PROVISIONAL)
        else:
            why = "the capture has one direction only" if heard is None else EARLY
            self.tallies.undecided(violation.rule, violation.offender, violation.at, why)
