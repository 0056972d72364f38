"""One association as the rules see it, and how they give their findings."""

from collections import OrderedDict, deque
from dataclasses import dataclass
from typing import Any, NamedTuple

from s1tester.audit.ledger import Charge, Ledger
from s1tester.audit.sctp import Link
from s1tester.audit.state import Fact, Judgement, Node, Request, Seen, Ue
from s1tester.checks.breach import Breach
from s1tester.codec import Protocol
from s1tester.codec.roles import UeIds

LOST = "packets were lost"
LATE = "the capture starts too late"
EARLY = "the capture or the association ends too soon"
_MOST_SUSPICIONS = 256
_MOST_RECEIVED = 16
_MOST_RECENT = 20_000
_ID_NAMES = {"s1ap": ("MME id", "eNB id"), "x2ap": ("old id", "new id")}


@dataclass(frozen=True)
class Limits:
    """Seconds. The standard sets none of them."""

    patience: float  # after which a request counts as unanswered
    response: float  # after which a message that is no outcome counts as missing
    on_their_way: float  # for which the eNB's messages may still cross one that it was sent
    tolerance: float

    @property
    def crossing(self) -> float:
        """The same for what the eNB's timers set off."""
        return max(self.on_their_way, self.tolerance)


class Recent(OrderedDict[object, Any]):
    """What an eNB's associations must know of each other. The oldest is forgotten first."""

    def put(self, key: object, value: Any) -> None:
        self.pop(key, None)
        self[key] = value
        if len(self) > _MOST_RECENT:
            self.popitem(last=False)


class Received(NamedTuple):
    """A message that an Error Indication may soon be about."""

    seen: Seen
    ue: Ue
    code: int | None
    ids: UeIds
    sound: bool
    epoch: int
    operational: bool
    held: bool  # the eNB surely held the UE then


class _Suspicion(NamedTuple):
    charge: Charge
    witness: Node  # a lost message of this node would explain it
    heard_by: float  # the capture must have the witness until then
    weak: bool  # a loss is the likelier explanation, so only the witness's next message settles it


class Context:
    def __init__(
        self,
        protocol: Protocol,
        link: Link,
        nodes: tuple[Node, Node],
        ledger: Ledger,
        limits: Limits,
        recent: Recent,
    ) -> None:
        self.protocol, self.link, self.nodes = protocol, link, nodes
        self.ledger, self.limits, self.recent = ledger, limits, recent
        self.epoch = 0  # counts losses: what was learnt in an earlier epoch may be out of date
        self.complete = False  # every UE's connection is known
        self.operational: Seen | None = None  # the answer by which its setup has succeeded
        self.common = Ue(UeIds(None, None), 0)
        self.received: deque[Received] = deque(maxlen=_MOST_RECEIVED)
        self.overload: dict[int | None, Fact] = {}  # the action for an MME code, or for all UEs
        self._after_gap: Seen | None = None  # the first message, or the first after a loss
        self._last_frame = 0
        self._suspicions: deque[_Suspicion] = deque()

    def peer(self, node: Node) -> Node:
        return self.nodes[node is self.nodes[0]]

    def receive(self, seen: Seen, ue: Ue, code: int | None, ids: UeIds, sound: bool) -> None:
        if self.peer(seen.sender).audited:
            state = self.epoch, bool(self.operational), self.surely_holds(ue, seen)
            self.received.append(Received(seen, ue, code, ids, sound, *state))

    def is_level_with(self, other: Seen) -> bool:
        """With another association's message. A gap holds one back, and lets the other run on."""
        return not self.link.holds_back and self._last_frame <= other.frame

    @property
    def is_being_reset(self) -> bool:
        return any(each.seen.name == "Reset" and not each.settled for each in self.common.requests)

    def is_certain(self, ue: Ue) -> bool:
        return ue.epoch == self.epoch and not ue.clouded

    def surely_holds(self, ue: Ue, now: Seen) -> bool:
        """Whether nothing, seen or unseen, can have ended the UE's connection."""
        settled = ue.born and ue.held and None not in ue.ids and self.is_certain(ue)
        if not settled or ue.secured or ue.ending or ue.unknown_because or ue.condemned:
            return False
        heard = next(
            (each for each in reversed(ue.history) if each.sender.audited and each is not now), None
        )
        elapsed = now.since(heard) if heard else None
        return elapsed is not None and elapsed < self.limits.patience

    def charge(
        self, rule: str, breach: Breach, at: Seen, ue: Ue, *cited: Seen, by: Node | None = None
    ) -> Charge:
        """Against the sender of `at`, unless `by` is given."""
        names = zip(_ID_NAMES[self.protocol.name], ue.ids, strict=True)
        label = ", ".join(f"{name} {number}" for name, number in names if number is not None)
        return Charge(
            rule, breach, by or at.sender, at, label, ue.serial, [*ue.history, *cited, at]
        )

    def book(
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
            self.ledger.kept(rule, at.sender)
        elif request and self._may_answer_another(at, request):
            self.ledger.undecided(rule, at.sender, at, LOST if self.epoch else LATE)
        else:
            charge = self.charge(rule, breach, at, ue, *cited, *([request.seen] if request else []))
            if s1:
                s1.suspect(charge, next(node for node in s1.nodes if not node.audited))
            else:
                self.suspect(charge)

    def _may_answer_another(self, answer: Seen, request: Request) -> bool:
        """One that the capture lacks: it may have come after this request, or shortly before."""
        ue = request.ue
        whole = self.complete or (self.link.opened_by is not None and not self.epoch)
        missed = not whole if ue is self.common else ue.epoch != self.epoch
        elapsed = answer.since(self._after_gap) if self._after_gap else None
        lately = elapsed is None or elapsed < self.limits.patience
        return request.epoch != self.epoch or (missed and lately)

    def suspect(
        self, charge: Charge, witness: Node | None = None, heard_by: float = 0, weak: bool = False
    ) -> None:
        """It stands unless the witness, by default the peer, turns out to have lost a packet."""
        witness = witness or self.peer(charge.culprit)
        self._suspicions.append(_Suspicion(charge, witness, heard_by, weak))
        if len(self._suspicions) > _MOST_SUSPICIONS:
            self._decide(self._suspicions.popleft())

    def heard(self, seen: Seen) -> None:
        self._after_gap, self._last_frame = self._after_gap or seen, seen.frame
        for suspicion in self._resting_on(seen.sender):
            self._decide(suspicion._replace(weak=False))

    def lost(self, node: Node) -> None:
        self.epoch, self.complete, self._after_gap = self.epoch + 1, False, None
        node.setup = {}  # an update may be what was lost
        for charge, *_ in self._resting_on(node):
            self.ledger.undecided(charge.rule, charge.culprit, charge.at, LOST)

    def restarted(self, node: Node) -> None:
        """A node that was down proves nothing by its silence."""
        for suspicion in self._resting_on(node):
            self._decide(suspicion._replace(heard_by=suspicion.heard_by and float("inf")))

    def end(self) -> None:
        while self._suspicions:
            self._decide(self._suspicions.popleft())

    def _resting_on(self, node: Node) -> list[_Suspicion]:
        if not self._suspicions:
            return []
        found = [each for each in self._suspicions if each.witness is node]
        self._suspicions = deque(each for each in self._suspicions if each.witness is not node)
        return found

    def _decide(self, suspicion: _Suspicion) -> None:
        charge, witness, heard_by, weak = suspicion
        heard = self.link.heard[self.nodes.index(witness)]
        if heard is not None and heard >= heard_by and not weak:
            self.ledger.broken(charge)
        else:
            why = "the capture has one direction only" if heard is None else EARLY
            self.ledger.undecided(charge.rule, charge.culprit, charge.at, why)
