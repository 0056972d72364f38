"""How often each rule was kept and broken, with a bounded amount of evidence."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from s1tester.checks.breach import Breach
from s1tester.monitor.state import Node, RuleId, Seen
from s1tester.results.model import Verdict

MOST_EXAMPLES = 20  # a rule
MOST_PEER_EXAMPLES = 50
_MOST_ALIKE = 3  # examples of one fault of one node
_MOST_FINDINGS = 5  # an example
_MOST_NAMED = 20


class Violation(NamedTuple):
    """A broken rule, and the messages that show it."""

    rule: RuleId
    breach: Breach
    offender: Node
    at: Seen
    ue: str  # "" for what is about no UE
    owner: int  # tells UEs with the same ids apart
    history: list[Seen]
    is_absence: bool  # the offender has not sent what `at` calls for
    frame: int = 0  # of the GTP-U packet, where that is at fault and not `at`


@dataclass
class Tally:
    kept: int = 0
    broken: Counter[str] = field(default_factory=Counter)  # by severity
    undecided: int = 0
    doubt: str = ""  # about the first that is undecided
    if_never_judged: tuple[Verdict, str] = "skipped", "Nothing in the capture exercises it."
    offenders: dict[str, None] = field(default_factory=dict)
    examples: dict[int, list[Violation]] = field(default_factory=dict)  # by UE
    _alike: Counter[tuple[str, str]] = field(default_factory=Counter)

    def add(self, violation: Violation, room: int) -> None:
        breach, name = violation.breach, violation.offender.name
        first_failure = breach.severity == "fail" and not self.broken["fail"]
        self.broken[breach.severity] += 1
        if len(self.offenders) < _MOST_NAMED:
            self.offenders[name] = None
        earlier = self.examples.get(violation.owner, [])
        alike = self._alike[name, breach.summary]
        if earlier:
            is_new = all(each.breach.summary != breach.summary for each in earlier)
            fits = is_new and len(earlier) < _MOST_FINDINGS
        else:  # repeats may take half of the room
            fits = alike < _MOST_ALIKE and len(self.examples) < (room // 2 if alike else room)
        if fits or first_failure:
            self._alike[name, breach.summary] += 1
            self.examples[violation.owner] = [*earlier, violation]


class Tallies:
    def __init__(self) -> None:
        self._by_rule: dict[RuleId, Tally] = defaultdict(Tally)
        self.on_violation: Callable[[Violation], None] = lambda _: None  # is told of each of an eNB
        self.peers = Tally()  # the faults of MMEs and neighbours, which count in no verdict
        self._together: dict[tuple[RuleId, ...], int] = defaultdict(int)

    def kept(self, rule: RuleId, node: Node) -> None:
        if node.judged:
            self._by_rule[rule].kept += 1

    def kept_together(self, rules: tuple[RuleId, ...]) -> None:
        """By an eNB. Most messages keep the same few rules, which are counted as one."""
        self._together[rules] += 1

    def by_rule(self) -> dict[RuleId, Tally]:
        """Of the eNBs. A rule that has not been met has an empty one."""
        while self._together:
            rules, times = self._together.popitem()
            for each in rules:
                self._by_rule[each].kept += times
        return self._by_rule

    def broken(self, violation: Violation) -> None:
        if violation.offender.judged:
            self._by_rule[violation.rule].add(violation, MOST_EXAMPLES)
            self.on_violation(violation)
        else:
            self.peers.add(violation, MOST_PEER_EXAMPLES)

    def undecided(self, rule: RuleId, node: Node, at: Seen, why: str) -> None:
        """The rule applied, but the capture does not show whether it was kept."""
        if node.judged:
            tally = self._by_rule[rule]
            tally.undecided += 1
            tally.doubt = tally.doubt or f"{at.name} in frame {at.frame}: {why}"

    def remark(self, rule: RuleId, text: str, verdict: Verdict = "skipped") -> None:
        """Why the rule has no verdict, should it end with none."""
        self._by_rule[rule].if_never_judged = verdict, text
