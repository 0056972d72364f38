"""Follows a breach up: sees it again, shrinks it, and tells whether its defect is already known."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from s1tester.exploration.exchange import Exchange, renamed
from s1tester.exploration.shrinking import Shrinker, contains
from s1tester.exploration.trials import CRASH, Symptom, Trials, is_absence, symptom_of
from s1tester.results.model import CaseResult, Finding

# The ways in which each message of an exchange is wrong on purpose, as `breaks` names them.
Breaks = Callable[[Exchange], list[set[str]]]

Trial = tuple[Exchange, CaseResult]

_REPEATS = 2  # of an exchange, before its breach counts as one that does not come again
_MOST_FOLLOW_UPS = 3  # of a symptom that does not come again
_MOST_TRIALS, _MOST_TRIALS_OF_A_CRASH = 250, 60


@dataclass
class Defect:
    exchange: Exchange  # the least that shows it
    finding: Finding
    result: CaseResult  # of the latest run that showed it
    is_slow: bool  # each time that it shows, it costs a wait or a restart
    is_repeated: bool = True
    # What lesser exchanges show in its place: a plainer form of this defect, presumably.
    related: set[Symptom] = field(default_factory=set)
    companions: set[Symptom] = field(default_factory=set)  # they come and go with it


class Search:
    def __init__(self, trials: Trials, breaks: Breaks) -> None:
        self._trials, self._breaks = trials, breaks
        self.plain: Exchange | None = None  # one that the eNB accepts
        self.defects: list[Defect] = []
        self.known: dict[Symptom, Defect] = {}
        self.unrepeated: Counter[Symptom] = Counter()  # how often each was followed up in vain

    def is_open(self, symptom: Symptom) -> bool:
        return symptom not in self.known and self.unrepeated[symptom] < _MOST_FOLLOW_UPS

    def would_only_repeat(self, exchange: Exchange) -> Defect | None:
        """A defect that is slow to show, and all of whose exchange is in this one."""
        for defect in (each for each in self.defects if each.is_slow):
            least = defect.exchange
            if contains(exchange.moves, least.moves) and least.cell in ({}, exchange.cell):
                same_start = {*least.states.values()} <= {*exchange.states.values()}
                if same_start and self._all_breaks(least) <= self._all_breaks(exchange):
                    return defect
        return None

    def _all_breaks(self, exchange: Exchange) -> set[str]:
        return set().union(*self._breaks(exchange))

    def follow_up(
        self, exchange: Exchange, before: Exchange | None, finding: Finding, result: CaseResult
    ) -> Defect | None:
        """Gives the defect if it is a new one. `before` is the exchange that ran before."""
        symptom, is_crash = symptom_of(finding), finding["check"] == CRASH
        is_silence = is_absence(finding, result)
        defect = Defect(exchange, finding, result, is_slow=is_crash or is_silence)
        if finding["check"] == "case" and self._trials.is_enb_gone:
            defect.is_repeated = False  # all that can be kept is what the eNB was sent last
            return self._enter(defect)
        # A crash has been brought about twice by now.
        if not (is_crash or self._see_again(defect, before)):
            self.unrepeated[symptom] += not self._trials.interrupted
            return None
        whole = defect.exchange
        lesser = self._shrink(defect, _MOST_TRIALS_OF_A_CRASH if is_crash else _MOST_TRIALS)
        if not is_crash and (plainer := self._plainer_form(defect, lesser)):
            self.known[symptom] = plainer
            return plainer
        stands = is_crash or self._shows_in_full_time(defect, is_silence)
        if not (stands or is_silence):  # what one trial left behind may have shown in the next
            defect.exchange = whole
            self._shrink(defect, _MOST_TRIALS, afresh=True)
            stands = self._shows_in_full_time(defect, is_silence)
        if not stands:
            self.unrepeated[symptom] += not self._trials.interrupted
            return None
        return self._enter(defect)

    def _plainer_form(self, defect: Defect, lesser: list[Trial]) -> Defect | None:
        """A part of the least exchange may break another rule in place of this one."""
        for exchange, result in lesser:
            for finding in result["findings"]:
                symptom = symptom_of(finding)
                if symptom in defect.related and finding["severity"] == "fail":
                    is_open = self.is_open(symptom) and finding["check"] not in (CRASH, "case")
                    return self.follow_up(exchange, None, finding, result) if is_open else None
        return None

    def _enter(self, defect: Defect) -> Defect | None:
        same = self._same_as(defect)
        for each in symptom_of(defect.finding), *defect.companions:
            self.known.setdefault(each, same or defect)
        if same:
            return None
        self.defects.append(defect)
        return defect

    def _run(self, defect: Defect, exchange: Exchange, patient: bool = False) -> CaseResult | None:
        """If it shows the defect, the defect takes this exchange and this evidence."""
        case = self._trials.case(exchange, patient=patient)
        if case is None or self._trials.interrupted or self._trials.is_enb_gone:
            return None
        result = self._trials.run(case, watching=defect.finding["check"] == CRASH)
        shown = {symptom_of(each): each for each in reversed(result["findings"])}
        if finding := shown.get(symptom_of(defect.finding)):
            defect.exchange, defect.finding, defect.result = exchange, finding, result
        return result

    def _run_a_plain_one(self) -> None:
        """So that the next does not follow an odd one, as its case will not."""
        case = self._trials.case(self.plain) if self.plain else None
        if case and not self._trials.interrupted:
            self._trials.run(case)

    def _shows(self, defect: Defect, exchange: Exchange, patient: bool = False) -> bool:
        self._run_a_plain_one()
        result = self._run(defect, exchange, patient)
        return result is not None and symptom_of(defect.finding) in _symptoms_in(result)

    def _shows_in_full_time(self, defect: Defect, is_silence: bool) -> bool:
        """With the lab's timers, as its case will run. After Ctrl-C, what was seen twice stands."""
        for _ in range(1 if is_silence else _REPEATS):
            if self._shows(defect, defect.exchange, patient=True):
                return True
        return self._trials.interrupted and not is_silence

    def _see_again(self, defect: Defect, before: Exchange | None) -> bool:
        exchange = defect.exchange
        if any(self._shows(defect, exchange) for _ in range(_REPEATS)):
            return True
        return before is not None and self._shows(defect, _joined(before, exchange))

    def _shrink(self, defect: Defect, most: int, afresh: bool = False) -> list[Trial]:
        """Gives the trials of what is a part of the least exchange."""
        symptom, last = symptom_of(defect.finding), self._trials.count + most
        without_it: list[Trial] = []
        breaks = self._all_breaks(defect.exchange)

        def still_shows(candidate: Exchange) -> bool:
            nonlocal breaks
            if self._trials.count >= last or self._trials.interrupted:
                return False
            # It must stay lawful in all but the ways in which it was not.
            if not (its_breaks := self._all_breaks(candidate)) <= breaks:
                return False
            if afresh:
                self._run_a_plain_one()
            if (result := self._run(defect, candidate)) is None:
                return False
            if shows := symptom in _symptoms_in(result):
                breaks = its_breaks
            else:
                without_it.append((candidate, result))
            return shows

        Shrinker(defect.exchange, still_shows).shrink()
        beside = _symptoms_in(defect.result) - {symptom}
        lesser = [each for each in without_it if contains(defect.exchange.moves, each[0].moves)]
        times = Counter(each for _, result in lesser for each in _symptoms_in(result))
        # Otherwise a refusal or a silence may only have hidden another defect from view.
        is_probed = _probed_ue(defect.exchange) is not None
        defect.related = {e for e in times.keys() - beside if is_probed or e.rule == symptom.rule}
        defect.companions = {
            each for each in beside if each.rule == symptom.rule or 4 * times[each] < len(lesser)
        }
        return lesser

    def _same_as(self, defect: Defect) -> Defect | None:
        for symptom in sorted(defect.companions | defect.related):
            if symptom in self.known:
                return self.known[symptom]
        symptom = symptom_of(defect.finding)
        for earlier in self.defects:
            if symptom in earlier.related:
                return earlier
            # A context that lingers or is lost shows in as many ways as there are to ask for it.
            mixed = _with_the_probe_of(earlier.exchange, defect.exchange)
            if mixed and self._shows(replace(earlier), mixed):
                return earlier
        return None


def _symptoms_in(result: CaseResult) -> set[Symptom]:
    return {*map(symptom_of, result["findings"])}


def _with_the_probe_of(other: Exchange, exchange: Exchange) -> Exchange | None:
    """If both end by a plain message for a UE: the exchange, with the other's last message."""
    theirs, ours = _probed_ue(other), _probed_ue(exchange)
    if not (theirs and ours):
        return None
    probe = renamed(other.moves[-1], {other.moves[-1]["ue"]: "newcomer", theirs: ours})
    return replace(exchange, moves=[*exchange.moves[:-1], probe])


def _probed_ue(exchange: Exchange) -> str | None:
    *before, last = exchange.moves
    is_plain = "damage" not in last and last.get("ies", {}).keys() <= {"MME-UE-S1AP-ID"}
    named = Exchange([last]).ues() if "send" in last and is_plain and len(before) > 1 else []
    return named[-1] if named else None


def _joined(first: Exchange, second: Exchange) -> Exchange:
    """Both as one exchange, for a defect that needs what an earlier exchange left behind."""
    names = {name: f"earlier-{name}" for name in first.ues()}
    moves = renamed(first.moves, names)
    ended = {move.get("ue") for move in moves if move.get("send") == "UEContextReleaseCommand"}
    if not any(move.get("send") == "Reset" for move in moves):
        prepared = (move["ue"] for move in moves if move.get("send") == "HandoverRequest")
        releases = ({"send": "UEContextReleaseCommand", "ue": ue} for ue in prepared)
        moves += [release for release in releases if release["ue"] not in ended]
    states = {names[name]: state for name, state in first.states.items() if name in names}
    return Exchange([*moves, *second.moves], states | second.states, second.cell)
