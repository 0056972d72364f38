"""Pairs requests with their outcomes, and judges those that get none.

The standard sets no deadline, so a late answer is still an answer. A request counts as unanswered
only when it is over, if by then its receiver had been there for long enough and nothing aborted it.
"""

from collections.abc import Callable, Iterable

from s1tester.audit import reactions
from s1tester.audit.context import EARLY, LATE, LOST, Context
from s1tester.audit.state import Judgement, Node, Request, Seen, Ue
from s1tester.audit.statistics import Statistics
from s1tester.checks.bearers import check_bearers
from s1tester.checks.breach import Breach
from s1tester.codec import Pdu
from s1tester.codec.roles import WARNING_IDS, named_procedure

_MOST_PENDING = 1000  # an association
_MOST_OF_ONE_UE = 64
_ANSWERED, _ASKED = "ANSWERED", "ASKED"


class Exchanges:
    def __init__(self, context: Context, statistics: Statistics) -> None:
        self._context, self._statistics = context, statistics
        self._pending: dict[Request, None] = {}  # oldest first

    def open(self, request: Request) -> None:
        request.ue.requests.append(request)
        self._pending[request] = None
        if len(request.ue.requests) > _MOST_OF_ONE_UE:
            self._evict(request.ue.requests)
        if len(self._pending) > _MOST_PENDING:
            self._evict(self._pending)

    def _evict(self, requests: Iterable[Request]) -> None:
        oldest = next((each for each in requests if not each.has_outcomes), None)
        oldest = oldest or next(iter(requests))
        oldest.ue.forgotten_requests += oldest.has_outcomes
        self._give_up(oldest)

    def answer(self, seen: Seen, pdu: Pdu, ue: Ue, sound: bool) -> Request | None:
        """The request that this outcome ends, if it is clear which that is."""
        context = self._context
        # A message that we cannot read, its receiver may have read in part.
        candidates = _answerable(ue, seen, pdu) or [
            each for each in _answerable(context.common, seen, pdu) if not each.sound
        ]
        if not candidates:
            if sound:
                self._unasked(seen, ue)
            return None
        request = self._choose(candidates, seen, pdu)
        self._remove(request)
        if request.pdu and (elapsed := seen.since(request.seen)) is not None:
            seen.response_time = elapsed
            self._statistics.answered(context.protocol, pdu.code, elapsed)
        context.ledger.kept(_ASKED, seen.sender)
        if request.sound:
            context.ledger.kept(_ANSWERED, seen.sender)
        if request.ambiguous:
            return None
        self._judge_reaction(request, seen, pdu)
        return request

    def error(self, seen: Seen, pdu: Pdu, named: list[Ue]) -> bool:
        """An Error Indication takes the place of whichever outcome it may be about.

        Tells whether a faulty message can have provoked it.
        """
        common, code = self._context.common, named_procedure(pdu)
        theirs = [each for each in self._pending if each.seen.sender is not seen.sender]
        if named:
            theirs = [e for e in theirs if e.ue in named or (e.ue is common and not e.sound)]
        faulty = [each for each in theirs if each.duty or not each.sound]
        if code is not None:
            faulty = [each for each in faulty if each.pdu is None or each.pdu.code == code]
        fresh = [each for each in faulty if self._is_fresh(each, seen)]
        pointed = code is not None or bool(named)  # so it may be a late answer
        likely = fresh or [each for each in faulty if pointed and not _calls_for_silence(each)]
        if len(likely) == 1 and not likely[0].settled:
            self._judge_indication(likely[0], seen, pdu)
            self._remove(likely[0], unanswered=True)
            # If the report was about something else after all, the outcome may yet come.
            likely[0].ue.forgotten_requests += likely[0].has_outcomes and not pointed
            if not named:  # it is explained, and excuses nothing that is about a UE
                theirs = [each for each in theirs if each.ue is common]
        if not named:
            theirs = [each for each in theirs if each.pdu is None or code in (None, each.pdu.code)]
        repeated = {each.seen.name for each in theirs if self._is_fresh(each, seen)}
        for request in theirs:
            if self._is_fresh(request, seen) or (pointed and request.seen.name not in repeated):
                request.settled = True
            elif pointed:  # the report is about the repeat
                self._conclude(request, seen.time, aborted=True)
        return bool(fresh)

    def _judge_indication(self, request: Request, seen: Seen, error: Pdu) -> None:
        context = self._context
        others = (each for each in context.received if each.seen.serial > request.seen.serial)
        if _calls_for_silence(request) and named_procedure(error) is None and any(others):
            return  # it may be about one of those
        self._judge_reaction(request, seen, error)
        if request.pdu:
            self._book(
                reactions.judge_indication(context.protocol, request.pdu, error), request, seen
            )

    def abort(self, ue: Ue, now: float, spare: Callable[[Request], bool] = lambda _: False) -> None:
        """What was begun for this UE need not be finished."""
        for request in ue.requests:
            if not spare(request):
                self._conclude(request, now, aborted=True)

    def excuse(self) -> None:
        for request in self._pending:
            request.settled = True

    def drop(self, ue: Ue) -> None:
        for request in list(ue.requests):
            self._give_up(request)

    def end(self, until: float | None = None) -> None:
        """`until` is when the eNB was last heard, if it has restarted since."""
        for request in list(self._pending):
            self._give_up(request, until)

    def _give_up(self, request: Request, until: float | None = None) -> None:
        context = self._context
        heard = context.link.heard[context.nodes.index(context.peer(request.seen.sender))]
        self._conclude(request, (heard or 0.0) if until is None else until, aborted=False)
        self._remove(request, unanswered=True)

    def _remove(self, request: Request, unanswered: bool = False) -> None:
        del self._pending[request]
        request.ue.requests.remove(request)
        if unanswered and request.pdu and request.has_outcomes:
            self._statistics.unanswered(self._context.protocol, request.pdu.code)

    def _is_fresh(self, request: Request, seen: Seen) -> bool:
        return (seen.since(request.seen) or 0) < self._context.limits.patience

    def _choose(self, candidates: list[Request], seen: Seen, answer: Pdu) -> Request:
        if len(candidates) == 1:
            return candidates[0]
        fitting = [each for each in candidates if _suits(each, answer)] or candidates
        fresh = [each for each in fitting if self._is_fresh(each, seen)] or fitting
        chosen = min(fresh, key=lambda each: each.settled or not each.sound)
        for each in fitting if len(fitting) > 1 else ():
            each.ambiguous = True
            each.settled |= each in fresh or each.seen.data == chosen.seen.data
        return chosen

    def _unasked(self, seen: Seen, ue: Ue) -> None:
        context = self._context
        if ue.forgotten_requests:
            ue.forgotten_requests -= 1
            return
        if ue.clouded or seen.name.startswith("S1Setup"):  # a repeated request replaces the first
            return
        # Of two setups that cross, the one that ends last may have begun before the capture.
        crossing = seen.name.startswith("X2Setup") and context.link.opened_by is None
        if (context.complete and not crossing) or (ue.born and context.is_certain(ue)):
            summary = f"{seen.name} answers no request"
            breach = Breach("answer", summary, "one outcome a request", "one more")
            # Without UE ids, the outcomes of two requests may well be the same.
            repeat = ue is not context.common and any(e.data == seen.data for e in ue.history[:-1])
            context.suspect(context.charge(_ASKED, breach, seen, ue), weak=not repeat)
        else:
            why = f"its request is not there, but {LOST if context.epoch else LATE}"
            context.ledger.undecided(_ASKED, seen.sender, seen, why)

    def _judge_reaction(self, request: Request, seen: Seen, pdu: Pdu) -> None:
        if request.duty:
            self._book(reactions.judge_reaction(request.duty, pdu), request, seen)

    def _book(self, judgements: Iterable[Judgement], request: Request, reaction: Seen) -> None:
        for judgement in judgements:
            self._context.book(judgement, reaction, request.ue, request)

    def _conclude(self, request: Request, now: float, aborted: bool) -> None:
        context, seen = self._context, request.seen
        receiver, deadline = context.peer(seen.sender), seen.time + context.limits.patience
        overdue = bool(seen.time) and now >= deadline
        settled, request.settled = request.settled, True
        if settled or (aborted and not overdue):
            return
        if request.duty and _calls_for_silence(request) and not self._doubt(request, overdue):
            context.ledger.kept(request.duty.rule, receiver)
        duty = request.duty if request.duty and request.duty.owed else None
        if not (duty or (request.owed and not request.ue.clouded)):
            return
        rule = duty.rule if duty else _ANSWERED
        if why := self._doubt(request, overdue):
            context.ledger.undecided(rule, receiver, seen, f"no answer is there, but {why}")
        else:
            breach = reactions.silence(duty, seen.name) if duty else self._silence(request, now)
            charge = context.charge(rule, breach, seen, request.ue, by=receiver)
            context.suspect(charge, receiver, deadline)

    def _doubt(self, request: Request, overdue: bool) -> str:
        if request.epoch != self._context.epoch:
            return LOST
        if not overdue:
            return EARLY
        known = request.ue.held or request.duty or request.ue is self._context.common
        return "" if known else f"{LATE} to show that the UE is known"

    def _silence(self, request: Request, now: float) -> Breach:
        name = request.seen.name
        outcomes = self._context.protocol.procedure_of[name].outcomes
        actual = f"nothing in {now - request.seen.time:.1f} s"
        # No rule forbids it to wait for a UE that is still to come.
        excusable = name.startswith("E-RAB") and request.ue.awaited
        # To an eNB whose UE has left over X2, this may be a last message, which gets no answer.
        excusable |= name == "UEContextReleaseCommand" and self._may_have_left(request)
        summary, expected = f"{name} is never answered", "\n".join(outcomes)
        return Breach("answer", summary, expected, actual, (), "warn" if excusable else "fail")

    def _may_have_left(self, request: Request) -> bool:
        ue, asked = request.ue, request.seen
        spoken = (seen for seen in reversed(ue.history) if seen.sender is not asked.sender)
        elapsed = asked.since(last) if (last := next(spoken, None)) else float("inf")
        return bool(ue.successor) or (ue.secured and (elapsed or 0) > self._context.limits.crossing)


def _calls_for_silence(request: Request) -> bool:
    return request.duty is not None and request.duty.kind == "keep-quiet"


def _suits(request: Request, answer: Pdu) -> bool:
    """By its bearers, or by its warning."""
    if (asked := request.pdu) is None:
        return True
    same_warning = all(asked.get(name) == answer.get(name) for name in WARNING_IDS)
    return same_warning and not any(check_bearers(asked, answer))


def _answerable(ue: Ue, seen: Seen, answer: Pdu) -> list[Request]:
    return [each for each in ue.requests if _fits(each, seen.sender, answer)]


def _fits(request: Request, responder: Node, answer: Pdu) -> bool:
    if request.seen.sender is responder:
        return False
    if request.pdu is None:
        return request.seen.data[1:2] == bytes([answer.code])
    return request.has_outcomes and request.pdu.code == answer.code
