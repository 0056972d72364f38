"""What the audit has seen of each rule, with a bounded amount of evidence."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from s1tester.audit.state import Node, Seen
from s1tester.checks.breach import Breach
from s1tester.results.model import Verdict

MOST_EXHIBITS = 20  # a rule
MOST_PEER_EXHIBITS = 50
_MOST_ALIKE = 3  # exhibits of one fault of one node
_MOST_FINDINGS = 5  # an exhibit
_MOST_NAMED = 20


class Charge(NamedTuple):
    """A broken rule, and the messages that show it."""

    rule: str
    breach: Breach
    culprit: Node
    at: Seen
    ue: str  # "" for what is about no UE
    owner: int  # tells UEs with the same ids apart
    history: list[Seen]


@dataclass
class Tally:
    kept: int = 0
    broken: Counter[str] = field(default_factory=Counter)  # by severity
    undecided: int = 0
    doubt: str = ""  # about the first that is undecided
    if_never_judged: tuple[Verdict, str] = "skipped", "Nothing in the capture exercises it."
    culprits: dict[str, None] = field(default_factory=dict)
    exhibits: dict[int, list[Charge]] = field(default_factory=dict)  # by UE
    _alike: Counter[tuple[str, str]] = field(default_factory=Counter)

    def add(self, charge: Charge, room: int) -> None:
        breach, name = charge.breach, charge.culprit.name
        first_failure = breach.severity == "fail" and not self.broken["fail"]
        self.broken[breach.severity] += 1
        if len(self.culprits) < _MOST_NAMED:
            self.culprits[name] = None
        earlier = self.exhibits.get(charge.owner, [])
        alike = self._alike[name, breach.summary]
        if earlier:
            is_new = all(each.breach.summary != breach.summary for each in earlier)
            fits = is_new and len(earlier) < _MOST_FINDINGS
        else:  # repeats may take half of the room
            fits = alike < _MOST_ALIKE and len(self.exhibits) < (room // 2 if alike else room)
        if fits or first_failure:
            self._alike[name, breach.summary] += 1
            self.exhibits[charge.owner] = [*earlier, charge]


class Ledger:
    def __init__(self) -> None:
        self.tallies: dict[str, Tally] = defaultdict(Tally)  # of the eNBs, by rule
        self.peers = Tally()  # the faults of MMEs and neighbours, which count in no verdict

    def kept(self, rule: str, node: Node) -> None:
        if node.audited:
            self.tallies[rule].kept += 1

    def broken(self, charge: Charge) -> None:
        if charge.culprit.audited:
            self.tallies[charge.rule].add(charge, MOST_EXHIBITS)
        else:
            self.peers.add(charge, MOST_PEER_EXHIBITS)

    def undecided(self, rule: str, node: Node, at: Seen, why: str) -> None:
        """The rule applied, but the capture does not show whether it was kept."""
        if node.audited:
            tally = self.tallies[rule]
            tally.undecided += 1
            tally.doubt = tally.doubt or f"{at.name} in frame {at.frame}: {why}"

    def remark(self, rule: str, text: str, verdict: Verdict = "skipped") -> None:
        """Why the rule has no verdict, should it end with none."""
        self.tallies[rule].if_never_judged = verdict, text
