"""Follows a breach up: sees it again, shrinks it, and tells whether its defect is already known."""

from collections import Counter
from dataclasses import replace

from s1tester.exploration.avoiding import Breaks, Triggers
from s1tester.exploration.circumstances import circumstances_of, with_only, with_stand_ins
from s1tester.exploration.defects import Defect, Defects
from s1tester.exploration.exchange import Exchange, renamed
from s1tester.exploration.shrinking import Shrinker, contains
from s1tester.exploration.silences import wait_out
from s1tester.exploration.trials import (
    CRASH,
    Symptom,
    Trials,
    is_about_the_content,
    is_absence,
    symptom_of,
    symptoms_in,
)
from s1tester.results.model import CaseResult, Finding

Trial = tuple[Exchange, CaseResult]

_REPEATS = 2  # of an exchange, before its breach counts as one that does not come again
_MOST_FOLLOW_UPS = 3  # of a symptom that does not come again
_MOST_TRIALS, _MOST_TRIALS_OF_A_CRASH = 400, 60
# For further defects behind known symptoms, all together: trials at first, and with each exchange.
_TRIALS_FOR_MORE, _AND_AN_EXCHANGE = 40, 0.3


class Search:
    def __init__(self, trials: Trials, breaks: Breaks) -> None:
        self._trials = trials
        self.plain: Exchange | None = None  # one that the eNB accepts
        self.defects = Defects()
        self.triggers = Triggers(self.defects, breaks)
        self._unrepeated: Counter[Symptom] = Counter()  # how often each was followed up in vain
        self._times_shown: Counter[Symptom] = Counter()
        self._spent_on_more: Counter[Symptom] = Counter()  # trials
        self._in_plain_ones: set[Symptom] = set()

    def is_open(self, symptom: Symptom) -> bool:
        is_known = bool(self.defects.showing_as(symptom))
        return not is_known and self._unrepeated[symptom] < _MOST_FOLLOW_UPS

    def follow_up(
        self, exchange: Exchange, before: Exchange | None, finding: Finding, result: CaseResult
    ) -> Defect | None:
        """Gives the defect if it is a new one. `before` is the exchange that ran before."""
        defect = Defect(exchange, finding, result, is_absence(finding, result), result["id"])
        if self.defects.behind(finding, result, exchange):
            return self._follow_up_known(defect)
        if not self.is_open(defect.symptom):
            return None
        if finding["check"] == "case" and self._trials.is_enb_gone:
            defect.is_repeated = False  # all that can be kept is what the eNB was sent last
            return self._enter(defect)
        was_hurried = self._trials.is_hurried
        self._trials.is_hurried |= defect.is_silence
        found = self._follow_up_new(defect, before)
        self._trials.is_hurried = was_hurried or any(each.is_silence for each in self.defects)
        return found

    def _follow_up_new(self, defect: Defect, before: Exchange | None) -> Defect | None:
        # A crash has been brought about twice by now.
        if defect.is_crash or self._see_again(defect, before):
            whole, count = defect.exchange, len(self.defects)
            lesser = self._shrink(defect)
            if not defect.is_crash and self._has_a_plainer_form(defect, lesser):
                return next(iter(self.defects[count:]), None)
            if defect.is_crash or self._stands(defect):
                return self._enter(defect)
            if not defect.is_silence:  # what one trial left behind may have shown in the next
                defect.exchange = whole
                self._shrink(defect, afresh=True)
                if self._stands(defect):
                    return self._enter(defect)
        self._unrepeated[defect.symptom] += not self._trials.interrupted
        return None

    def _has_a_plainer_form(self, defect: Defect, lesser: list[Trial]) -> bool:
        """A part of the least exchange may break another rule, beside this one or in its place."""
        rivals = self._broken_on_the_way(defect)
        for exchange, result in lesser:
            for finding in result["findings"]:
                symptom = symptom_of(finding)
                is_plainer = symptom in defect.related | rivals and finding["severity"] == "fail"
                if is_plainer and self.is_open(symptom) and finding["check"] not in (CRASH, "case"):
                    self.follow_up(exchange, None, finding, result | {"id": defect.first_seen})
                    if symptom in defect.related and (known := self.defects.showing_as(symptom)):
                        known[0].companions.add(defect.symptom)
                        return True
        causes = [each for each in self.defects if each.symptom in rivals]
        for cause in causes:
            cause.consequences.add(defect.symptom)
        defect.consequences, defect.companions = rivals, defect.companions - rivals
        return bool(causes)

    def _broken_on_the_way(self, defect: Defect) -> set[Symptom]:
        """Other rules that this answer or an earlier one breaks, unless every answer does."""
        own, result = defect.finding, defect.result
        last = own.get("event", 0) - (not is_about_the_content(own, result))
        earlier = (e for e in result["findings"] if e.get("event", 0) <= last)
        others = {symptom_of(e) for e in earlier if is_about_the_content(e, result)}
        rivals = {e for e in others if e.rule != defect.symptom.rule and e.severity == "fail"}
        return rivals - self._in_plain_ones

    def _follow_up_known(self, defect: Defect) -> Defect | None:
        """A known symptom is of a further defect if it shows in other circumstances."""
        symptom, exchange = defect.symptom, defect.exchange
        known = [each for each in self.defects if each.symptom == symptom]
        is_slow = defect.is_silence  # a crash is not shrunk twice, since each trial is a restart
        if not (known and (is_slow or is_about_the_content(defect.finding, defect.result))):
            return None
        self._times_shown[symptom] += 1
        share = (_TRIALS_FOR_MORE + _AND_AN_EXCHANGE * self._trials.turns) / len(self._times_shown)
        # One that holds a known trigger is looked into only now and then, where that is quick.
        is_due = not (is_slow or exchange.states or self._times_shown[symptom] % 4)
        if self._spent_on_more[symptom] > share or (
            not is_due and self.triggers.first_in(exchange, known)
        ):
            return None
        start, found = self._trials.count, self._further_defect(defect, known)
        self._spent_on_more[symptom] += self._trials.count - start
        return found

    def _further_defect(self, defect: Defect, known: list[Defect]) -> Defect | None:
        if any(self._is_explained(defect, each) for each in known):
            return None
        if not self._see_again(defect, None):
            return None
        self._shrink(defect)
        if not all(self._differs(defect, each) for each in known):
            known[0].other_triggers.append(defect.exchange)
        elif self._stands(defect):
            self.defects.append(defect)
            return defect
        return None

    def _is_explained(self, defect: Defect, known: Defect) -> bool:
        """Whether it still shows in no other circumstances than the known one needs."""
        needed, present = circumstances_of(known.exchange), circumstances_of(defect.exchange)
        if not needed < present:
            return needed == present
        return self._shows(replace(defect), with_only(defect.exchange, needed), afresh=False)

    def _differs(self, one: Defect, other: Defect) -> bool:
        sent = [[move.get("send") for move in each.exchange.moves] for each in (one, other)]
        ours, theirs = circumstances_of(one.exchange), circumstances_of(other.exchange)
        if sent[0] != sent[1] or ours == theirs:
            return False
        return not any(
            self._shows(replace(defect), candidate, afresh=False)
            for defect, needed in ((one, ours), (other, theirs))
            if needed > ours & theirs
            for candidate in with_stand_ins(defect.exchange, ours & theirs, ours | theirs)
        )

    def _enter(self, defect: Defect) -> Defect | None:
        if same := self._same_as(defect):
            same.companions |= {defect.symptom, *defect.companions}
            return None
        self.defects.append(defect)
        return defect

    def wait_out_silences(self) -> list[Defect]:
        """Gives those that it has waited for. One whose answer came is a defect no longer."""
        suspects = [each for each in self.defects if not each.is_waited_out]
        if suspects:
            self._run_a_plain_one()
            wait_out(suspects, self._trials)
        for defect in suspects if not self._trials.interrupted else ():
            if not defect.is_waited_out:
                self.defects.remove(defect)
                self._unrepeated[defect.symptom] += 1
        self._trials.is_hurried = any(each.is_silence for each in self.defects)
        return suspects

    def _run(self, defect: Defect, exchange: Exchange, patient: bool = False) -> CaseResult | None:
        """If it shows the defect, the defect takes this exchange and this evidence."""
        result = self._trials.run_exchange(exchange, patient, watching=defect.is_crash)
        shown = [e for e in result["findings"] if symptom_of(e) == defect.symptom] if result else []
        # It was taken up because it showed without these.
        causes = {each.symptom for each in self.defects if defect.symptom in each.consequences}
        if result and shown and not causes & symptoms_in(result):
            defect.exchange, defect.finding, defect.result = exchange, shown[0], result
        return result

    def _run_a_plain_one(self) -> None:
        """So that the next does not follow an odd one, as its case will not."""
        if self.plain and (result := self._trials.run_exchange(self.plain)):
            self._in_plain_ones = symptoms_in(result)

    def _shows(
        self, defect: Defect, exchange: Exchange, patient: bool = False, afresh: bool = True
    ) -> bool:
        if afresh:
            self._run_a_plain_one()
        return self._run(defect, exchange, patient) is defect.result

    def _stands(self, defect: Defect) -> bool:
        """With the lab's timers, as its case will run. After Ctrl-C, what was seen twice stands."""
        if defect.is_silence:  # one wait will do for all of them, later
            defect.is_waited_out = False
            return self._shows(defect, defect.exchange) or self._trials.interrupted
        tries = (self._shows(defect, defect.exchange, patient=True) for _ in range(_REPEATS))
        return any(tries) or self._trials.interrupted

    def _see_again(self, defect: Defect, before: Exchange | None) -> bool:
        exchange = defect.exchange
        if any(self._shows(defect, exchange) for _ in range(_REPEATS)):
            return True
        return before is not None and self._shows(defect, _joined(before, exchange))

    def _shrink(self, defect: Defect, afresh: bool = False) -> list[Trial]:
        """Gives the trials of what is a part of the least exchange."""
        symptom, breaks = defect.symptom, self.triggers.breaks_in(defect.exchange)
        last = self._trials.count + (_MOST_TRIALS_OF_A_CRASH if defect.is_crash else _MOST_TRIALS)
        without_it: list[Trial] = []

        def still_shows(candidate: Exchange) -> bool:
            nonlocal breaks
            if self._trials.count >= last or self._trials.interrupted:
                return False
            # It must stay lawful in all but the ways in which it was not.
            if not (its_breaks := self.triggers.breaks_in(candidate)) <= breaks:
                return False
            if afresh:
                self._run_a_plain_one()
            if (result := self._run(defect, candidate)) is defect.result:
                breaks = its_breaks
            elif result and symptom not in symptoms_in(result):
                without_it.append((candidate, result))
            return result is defect.result

        Shrinker(defect.exchange, still_shows).shrink()
        beside = symptoms_in(defect.result) - {symptom}
        lesser = [each for each in without_it if contains(defect.exchange.moves, each[0].moves)]
        times = Counter(each for _, result in lesser for each in symptoms_in(result))
        # Otherwise a refusal or a silence may only have hidden another defect from view.
        is_probed = _probed_ue(defect.exchange) is not None
        defect.related = {e for e in times.keys() - beside if is_probed or e.rule == symptom.rule}
        defect.companions = {
            each for each in beside if each.rule == symptom.rule or 4 * times[each] < len(lesser)
        }
        return lesser

    def _same_as(self, defect: Defect) -> Defect | None:
        for symptom in sorted(defect.companions | defect.related):
            if known := self.defects.showing_as(symptom):
                return known[0]
        for earlier in self.defects:
            if defect.symptom in earlier.related:
                return earlier
            # A context that lingers or is lost shows in as many ways as there are to ask for it.
            mixed = _with_the_probe_of(earlier.exchange, defect.exchange)
            if mixed and self._shows(replace(earlier), mixed):
                return earlier
        return None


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
