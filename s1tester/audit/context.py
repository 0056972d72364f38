"""One association as the rules see it, and how they give their findings."""

from collections import deque
from dataclasses import dataclass
from typing import NamedTuple

from s1tester.audit.ledger import Charge, Ledger
from s1tester.audit.sctp import Link
from s1tester.audit.state import Node, Seen, Ue
from s1tester.checks.breach import Breach
from s1tester.codec import Protocol
from s1tester.codec.roles import UeIds

LOST = "the capture lost packets"
LATE = "the capture starts too late"
EARLY = "the capture or the association ends too soon"
_MOST_SUSPICIONS = 256
_ID_NAMES = {"s1ap": ("MME id", "eNB id"), "x2ap": ("old id", "new id")}


@dataclass(frozen=True)
class Limits:
    """Seconds. The standard sets none of them."""

    patience: float  # after which a request counts as unanswered
    on_their_way: float  # for which UEs that were let in before an Overload Start may still come
    tolerance: float
    preparation: float = 0.0  # for which TS1RELOCprep surely runs, if that is declared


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
    ) -> None:
        self.protocol, self.link, self.nodes = protocol, link, nodes
        self.ledger, self.limits = ledger, limits
        self.epoch = 0  # counts losses: what was learnt in an earlier epoch may be out of date
        self.complete = False  # every UE's connection is known
        self.common = Ue(UeIds(None, None), 0)
        self._suspicions: deque[_Suspicion] = deque()

    def peer(self, node: Node) -> Node:
        return self.nodes[node is self.nodes[0]]

    def is_certain(self, ue: Ue) -> bool:
        return ue.epoch == self.epoch and not ue.clouded

    def charge(
        self, rule: str, breach: Breach, at: Seen, ue: Ue, *cited: Seen, by: Node | None = None
    ) -> Charge:
        """Against the sender of `at`, unless `by` is given."""
        names = zip(_ID_NAMES[self.protocol.name], ue.ids, strict=True)
        label = ", ".join(f"{name} {number}" for name, number in names if number is not None)
        return Charge(
            rule, breach, by or at.sender, at, label, ue.serial, [*ue.history, *cited, at]
        )

    def suspect(
        self, charge: Charge, witness: Node | None = None, heard_by: float = 0, weak: bool = False
    ) -> None:
        """It stands unless the witness, by default the peer, turns out to have lost a packet."""
        witness = witness or self.peer(charge.culprit)
        self._suspicions.append(_Suspicion(charge, witness, heard_by, weak))
        if len(self._suspicions) > _MOST_SUSPICIONS:
            self._decide(self._suspicions.popleft())

    def heard(self, node: Node) -> None:
        for suspicion in self._resting_on(node):
            self._decide(suspicion._replace(weak=False))

    def lost(self, node: Node) -> None:
        self.epoch, self.complete = self.epoch + 1, False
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
