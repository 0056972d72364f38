"""One exploration: the survey, then exchange after exchange, each breach followed up at once."""

import contextlib
import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

from s1tester.cases.load import load_cases
from s1tester.cases.model import Case
from s1tester.errors import InputError
from s1tester.exploration.coverage import Coverage
from s1tester.exploration.defects import Defect
from s1tester.exploration.exchange import Exchange
from s1tester.exploration.found import found_case
from s1tester.exploration.generate.drawing import examples
from s1tester.exploration.generate.exchanges import exchanges, kinds_for
from s1tester.exploration.scope import HANDOVER, Scope, survey
from s1tester.exploration.search import Search
from s1tester.exploration.trials import CRASH, Symptom, Trials, is_absence, symptom_of
from s1tester.results.model import FOUND, CaseResult, Exploration, Finding, Requirement
from s1tester.results.outcome import plural
from s1tester.results.output import replace_file
from s1tester.rules.tables import shipped_requirements
from s1tester.runner.attempt import ending_of
from s1tester.runner.endings import InterruptedRunError
from s1tester.runner.kept_rules import shipped_catalogue
from s1tester.runner.runner import Runner

_UNREACHED = "the eNB or the lab did not get to their end"
_ADMITTED = "HandoverRequestAcknowledge"
_MOST_REFUSED_IN_A_ROW = 6  # exchanges
_LONGEST_SUSPICION_S = 60  # after which the silences that have been seen are waited out

# Takes a result, and whether it tells something new.
Keep = Callable[[CaseResult, bool], None]


class Explorer:
    def __init__(
        self,
        runner: Runner,
        folder: Path,
        faults_in: Callable[[Case], list[set[str]]],
        keep: Keep,
        strict: bool = False,
    ) -> None:
        self._runner, self._session, self._folder = runner, runner.session, folder / FOUND
        self._faults_in, self._keep, self._strict = faults_in, keep, strict
        self._trials, self._coverage = Trials(runner), Coverage()
        self._search = Search(self._trials, self._breaks)
        self._recent: dict[str, Exchange] = {}  # by the id of its case, the latest last
        self._defects = self._search.defects
        # By the crash or silence that they showed or would show, with their numbers.
        self._set_aside: dict[Defect, list[tuple[Exchange, int]]] = defaultdict(list)
        self._suspected_since = math.inf
        self._told: set[Symptom] = set()  # of those that have no case
        self._seed = self._refused = self._done = self._unreached = 0
        self._first_unreached: CaseResult | None = None
        self._plain_refusal: CaseResult | None = None  # of the survey's handover
        self._has_admitted = False
        self.stopped = ""  # why it has ended early

    def explore(self, seed: int, count: int) -> Iterator[int]:
        """Gives the number of each exchange when it is done. InputError: the disk is full."""
        self._seed = seed
        self._write(None, "")
        yield from self._take_turns(count)
        while self._suspected_since < math.inf:
            self._wait_out_silences()
        if self._trials.interrupted and self._must_stop():
            # A probe's UE is released when its answer comes, which may still be on its way.
            settle = self._session.profile.timers.settle
            with contextlib.suppress(InterruptedRunError):
                self._session.wait_for(lambda: False, settle)

    def _take_turns(self, count: int) -> Iterator[int]:
        scope = self._survey()
        if self._must_stop() or not kinds_for(scope):
            return
        if HANDOVER in scope.answered:
            self._search.plain = Exchange([{"send": HANDOVER, "ue": "a"}])
        for exchange in islice(examples(exchanges(scope), self._seed), count):
            self._take_turn(exchange, self._done + 1)
            if self._trials.interrupted:
                break
            self._done += 1
            yield self._done
            if self._session.clock.now() > self._suspected_since + _LONGEST_SUSPICION_S:
                self._wait_out_silences()
            if self._must_stop():
                return
        is_watched = self._suspected_since < math.inf  # for a late crash, by that long wait
        self._wait_out_silences()
        for revised in [] if self._must_stop() or is_watched else self._trials.pinning.finish():
            self._revise(revised)
        self._own_up_to_gaps()

    def _wait_out_silences(self) -> None:
        self._suspected_since = math.inf
        for defect in self._search.wait_out_silences():
            if defect in self._defects:
                self._report(defect)
                continue
            # The eNB was only slow, and now gets more time for what was set aside.
            for exchange, number in self._set_aside.pop(defect, []):
                if not self._must_stop():
                    self._take_turn(exchange, number)

    def _own_up_to_gaps(self) -> None:
        """One refusal is no gap. Nothing but refusals, or a lab that mostly fails, is."""
        if self._first_unreached and 2 * self._unreached > self._done:
            self._first_unreached["verdict"] = "inconclusive"
            self._first_unreached["reason"] += " Most exchanges did not get to their end."
        if self._plain_refusal and not self._has_admitted:
            self._plain_refusal["verdict"] = "inconclusive"
            self._plain_refusal["reason"] = "The eNB admitted neither this handover nor any other."
            self._keep(self._plain_refusal, True)

    def _must_stop(self) -> bool:
        if self._trials.interrupted:
            self.stopped = "The run was interrupted."
        elif not self._session.s1.ready and (gone := ending_of(self._runner.supervision.ensure_s1)):
            self.stopped = gone.reason
        return bool(self.stopped)

    def _breaks(self, exchange: Exchange) -> list[set[str]]:
        case = self._trials.case(exchange)
        return self._faults_in(case) if case else []

    def _survey(self) -> Scope:
        results: list[CaseResult] = []

        def run(exchange: Exchange) -> CaseResult:
            result = self._run(exchange, f"SURVEY/{len(results) + 1}")
            if any(each["check"] == CRASH for each in result["findings"]):
                self._follow_up(result)
            results.append(result)
            return result

        scope, in_vain = survey(self._session.profile, run)
        if self._session.device:
            scope.access = self._session.setting_in(None).cell.access
        if in_vain and self._session.device and not self._trials.interrupted:
            self._session.tell(
                f"Not explored, since the eNB does not answer the plain form: {', '.join(in_vain)}."
                " The catalogue's cases judge that."
            )
        # Without a handover an eNB has shown too little, unless it is declared to lack that.
        lacking = HANDOVER in in_vain or not kinds_for(scope)
        for result in results:  # it judges nothing, so it is listed only where it is a gap
            result["findings"], result["group"] = [], "survey"
            if lacking and result is results[0]:
                why = result["reason"] if result["verdict"] == "inconclusive" else ""
                result["verdict"] = "inconclusive"
                result["reason"] = why or f"The eNB does not accept a plain {result['title']}."
                self._keep(result, True)
            elif result["verdict"] == "error":
                self._keep(result, True)
            elif result is results[0] and "HandoverFailure" in _messages_in(result):
                self._plain_refusal = result
        return scope

    def _run(self, exchange: Exchange, name: str) -> CaseResult:
        case = self._trials.case(exchange, name)
        assert case, f"a generated exchange is no valid case: {exchange}"
        self._runner.prepare([case])
        self._recent = dict(list(self._recent.items())[-40:]) | {name: exchange}
        *revised, result = self._trials.run_in_turn(case)
        for each in revised:
            self._revise(each)
        return result

    def _revise(self, result: CaseResult) -> None:
        """The eNB went down a moment after this exchange, and has done so again."""
        self._follow_up(result)
        if result["id"] in self._recent:
            self._defects.file_under_one(result, self._recent[result["id"]])

    def _take_turn(self, exchange: Exchange, number: int) -> None:
        foreseen, _ = self._search.triggers.foreseen(exchange) or (None, None)
        if foreseen:
            foreseen.times_foreseen += 1
        if foreseen and foreseen.is_surely_foreseen:
            clear = self._search.triggers.steered_clear(exchange)
            if not (clear and self._trials.case(clear)):
                self._set_aside[foreseen].append((exchange, number))
                return
            exchange, foreseen = clear, None
        result = self._run(exchange, f"EXCHANGE/{number}")
        self._follow_up(result)
        behind = [self._defects.behind(each, result, exchange) for each in result["findings"]]
        silence = next((each for each in behind if each and each.is_silence), None)
        if foreseen:
            foreseen.came_true.append(silence is not None)
        if silence:
            self._set_aside[silence].append((exchange, number))  # a short wait proves nothing
            self._coverage.add(result)
            return
        self._settle(result, exchange)
        self._coverage.add(result)
        self._defects.file_under_one(result, exchange)
        findings = result["findings"]
        unexplained = (e for e in findings if not self._defects.behind(e, result, exchange))
        news = {*map(symptom_of, unexplained)} - self._told
        self._told |= news
        self._keep(result, bool(news))
        self._check_for_room(result)

    def _check_for_room(self, result: CaseResult) -> None:
        """An eNB that has run out of room keeps most rules by refusing, and so shows nothing."""
        names = _messages_in(result)
        self._has_admitted |= _ADMITTED in names
        self._refused = 0 if _ADMITTED in names else self._refused + (HANDOVER in names)
        plain = self._search.plain if self._refused >= _MOST_REFUSED_IN_A_ROW else None
        if plain and (case := self._trials.case(plain)) and not self._trials.interrupted:
            self._refused = 0
            # Only an admission tries this rule. Without one, the runner looks for a leak.
            again = self._trials.run(replace(case, keeps=("HRA-RRC-COMMAND",)))
            if again["verdict"] == "inconclusive" and not self._trials.interrupted:
                self._session.tell(
                    "At times the eNB refused even a plain handover. Few rules were tried then."
                )

    def _follow_up(self, result: CaseResult) -> None:
        names = list(self._recent)
        if result["id"] not in names:
            return
        position = names.index(result["id"])
        before = self._recent[names[position - 1]] if position else None
        for finding in {symptom_of(each): each for each in result["findings"]}.values():
            if finding["severity"] == "fail" or self._strict:
                self._search.follow_up(self._recent[result["id"]], before, finding, result)
            for defect in (each for each in self._defects if not each.name):
                if defect.is_waited_out:
                    self._report(defect)
                else:
                    self._suspected_since = min(self._suspected_since, self._session.clock.now())

    def _settle(self, result: CaseResult, exchange: Exchange) -> None:
        """Gives the exchange its verdict."""
        as_they_stand = (self._as_it_stands(each, result, exchange) for each in result["findings"])
        findings = list(filter(None, as_they_stand))
        result["findings"] = sorted(findings, key=lambda each: each["severity"])
        if result["verdict"] == "error":
            return
        if findings:
            worst = result["findings"][0]
            result["verdict"], result["reason"] = worst["severity"], f"{worst['summary']}."
        elif result["verdict"] in ("inconclusive", "skipped"):  # that is no gap: others follow
            result["verdict"] = "skipped"
            self._unreached += 1
            self._first_unreached = self._first_unreached or result
        else:
            result["verdict"], result["reason"] = "pass", ""

    def _as_it_stands(
        self, finding: Finding, result: CaseResult, exchange: Exchange
    ) -> Finding | None:
        """A breach that could not be brought about again only warns, unless it keeps coming."""
        if self._defects.behind(finding, result, exchange):
            return finding
        if any(is_absence(each, result) for each in result["findings"]):
            return None  # it was not waited out, and a late answer may have misled other rules
        if finding["severity"] == "fail":
            doubtful, finding = self._search.is_open(symptom_of(finding)), finding.copy()
            finding["severity"] = "warn" if doubtful else "fail"
            why = "the run ended first" if self._trials.interrupted else "it did not come again"
            finding["actual"] += f" (no case was written, since {why})"
        return finding

    def _report(self, defect: Defect) -> None:
        rule = defect.finding["rule"]
        earlier = sum(each.finding["rule"] == rule for each in self._defects if each.name)
        name = defect.name = f"FOUND-{rule}" + f"-{earlier + 1}" * bool(earlier)
        where = defect.first_seen.lower().replace("/", " ")
        origin = f"Found by s1tester explore --seed {self._seed}, in {where}."
        file = self._folder / f"{name}.yaml"
        self._write(file, found_case(defect, self._breaks(defect.exchange), origin))
        (case,) = load_cases([file], self._session.lab.protocols).cases
        finding, result = defect.finding, defect.result.copy()
        expected = " or ".join(finding["expected"].splitlines())
        result["id"], result["title"], result["clause"] = name, case.title, case.clause
        result["requirement"], result["group"], result["file"] = case.requirement, FOUND, case.file
        result["verdict"], result["findings"] = "fail", [finding]
        if not defect.is_waited_out:
            result["verdict"] = finding["severity"] = "warn"
            finding["actual"] += " (the run ended before the lab's timers could be given to it)"
        result["reason"] = f"{finding['summary']}: expected {expected}, got {finding['actual']}."
        self._keep(result, True)

    def _write(self, file: Path | None, text: str) -> None:
        try:
            self._folder.mkdir(exist_ok=True)
        except OSError as error:
            raise InputError(f"{self._folder}: cannot be made: {error.strerror}") from None
        if file:
            replace_file(file, [text.encode()], durable=True)

    def standing(self, count: int) -> str:
        found = plural(sum(bool(each.name) for each in self._defects), "defect")
        return f"{self._done:,} of {plural(count, 'exchange')} done, {found} found."

    def notes(self, count: int) -> list[str]:
        skipped = [(len(n), f"they only repeat {e.name}") for e, n in self._set_aside.items()]
        skipped.append((self._unreached, _UNREACHED))
        reasons = (f"{n:,} of the exchanges count as skipped: {why}." for n, why in skipped if n)
        return [self.standing(count), *reasons]

    def describe(self, seed: int) -> Exploration:
        repeats = self._trials.count - self._trials.turns
        return self._coverage.describe(seed, self._done, repeats, shipped_catalogue().linked())

    def requirements(self) -> list[Requirement]:
        """The rows of the rules that found cases are about."""
        cases: dict[str, list[str]] = {}
        for defect in (each for each in self._defects if each.name):
            cases.setdefault(defect.finding["rule"], []).append(defect.name)
        rows = shipped_requirements()
        return [{**row, "cases": cases[row["id"]]} for row in rows if row["id"] in cases]


def _messages_in(result: CaseResult) -> list[str]:
    on_s1 = (e for e in result["events"] if e["kind"] == "message" and e["protocol"] == "s1ap")
    return [event["name"] for event in on_s1]
