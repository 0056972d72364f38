"""The defects that an exploration knows, and which of them is behind a finding."""

from dataclasses import dataclass, field

from s1tester.exploration.circumstances import circumstances_of
from s1tester.exploration.exchange import Exchange
from s1tester.exploration.trials import CRASH, Symptom, symptom_of, symptoms_in
from s1tester.results.model import FOUND, CaseResult, Finding
from s1tester.results.outcome import EXCHANGE_ROW

_LEAST_TRUE, _RELIABLE = 4, 0.75  # forecasts of a silence, and their share
_STILL_TRIED = 12  # one in so many


@dataclass(eq=False)
class Defect:
    exchange: Exchange  # the least that shows it
    finding: Finding
    result: CaseResult  # of the latest run that showed it
    is_silence: bool
    first_seen: str  # the id of that exchange
    name: str = ""  # of its case, once that is written
    is_repeated: bool = True
    is_waited_out: bool = True  # false for a silence, until the lab's timers have run out on it
    other_triggers: list[Exchange] = field(default_factory=list)  # as small as the least one
    times_foreseen: int = 0  # by an exchange that holds all of a trigger
    came_true: list[bool] = field(default_factory=list)  # for those that were run all the same
    # What lesser exchanges show in its place: a plainer form of this defect, presumably.
    related: set[Symptom] = field(default_factory=set)
    companions: set[Symptom] = field(default_factory=set)  # they come and go with it
    # Other rules that are broken along with this one. Without it, that would be another defect.
    consequences: set[Symptom] = field(default_factory=set)

    @property
    def symptom(self) -> Symptom:
        return symptom_of(self.finding)

    @property
    def is_surely_foreseen(self) -> bool:
        """A silence may need more than its trigger tells, such as an order, so that is tested."""
        is_reliable = sum(self.came_true) >= max(_LEAST_TRUE, _RELIABLE * len(self.came_true))
        return self.is_crash or (is_reliable and self.times_foreseen % _STILL_TRIED > 0)

    @property
    def is_crash(self) -> bool:
        return self.finding["check"] == CRASH


class Defects(list[Defect]):
    def showing_as(self, symptom: Symptom) -> list[Defect]:
        return [each for each in self if symptom == each.symptom or symptom in each.companions]

    def behind(self, finding: Finding, result: CaseResult, exchange: Exchange) -> Defect | None:
        symptom, shown = symptom_of(finding), symptoms_in(result)
        causes = (e for e in self if symptom in e.consequences and e.symptom in shown)
        if len(candidates := self.showing_as(symptom)) < 2:
            return next(iter(candidates), None) or next(causes, None)
        present = circumstances_of(exchange)

        def fit(defect: Defect) -> tuple[bool, int]:
            needed = circumstances_of(defect.exchange)
            return needed <= present, len(needed)

        return max(candidates, key=fit)

    def file_under_one(self, result: CaseResult, exchange: Exchange) -> None:
        """As one more piece of evidence, so that one defect is counted as one failure."""
        behind = [(e, self.behind(e, result, exchange)) for e in result["findings"]]
        defect = next((known for _, known in behind if known and known.name), None)
        if defect and not any(e["severity"] == "fail" and not known for e, known in behind):
            result["id"] = f"{defect.name}{EXCHANGE_ROW}{result['id'].rpartition('/')[2]}"
            result["verdict"], result["group"] = "fail", FOUND
            result["findings"] = [e for e in result["findings"] if symptom_of(e) == defect.symptom]
            if not result["findings"]:
                result["verdict"] = "skipped"
                result["reason"] = f"It shows that defect in another way. {result['reason']}"
