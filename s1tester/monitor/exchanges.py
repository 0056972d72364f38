"""Pairs requests with their outcomes, and notices those that get none."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import islice, takewhile

from s1tester.checks.bearers import results_fit
from s1tester.codec import Pdu
from s1tester.codec.roles import WARNING_IDS, named_procedure
from s1tester.monitor import events
from s1tester.monitor.context import LATE, SWAPPED, Context
from s1tester.monitor.reading import blames_no_message
from s1tester.monitor.state import Node, Request, Seen, Ue

_MOST_COMPARED = 64  # of the requests that an outcome may answer: the oldest


class Exchanges:
    def __init__(self, context: Context) -> None:
        self._context, self._statistics = context, context.statistics
        self._pending: dict[Request, None] = {}  # oldest first

    def open(self, request: Request) -> None:
        if request.ue.unasked and request.has_outcomes:
            self._note_early_answer(request, request.ue.unasked)
        request.ue.requests.append(request)
        self._pending[request] = None
        if len(self._pending) > self._context.limits.open_requests:
            oldest = list(islice(self._pending, _MOST_COMPARED))
            self._evict(next((each for each in oldest if not each.has_outcomes), oldest[0]))

    def _note_early_answer(self, request: Request, answer: Seen) -> None:
        context, seen = self._context, request.seen
        if answer.data[1:2] != seen.data[1:2] or answer.sender is seen.sender:
            return
        elapsed, request.ue.unasked = seen.since(answer), None
        if elapsed is not None and elapsed <= context.disorder:
            context.withdraw(answer, SWAPPED)
            request.maybe_answered = True
        elif context.may_follow_an_unseen(request, seen):  # the clocks may be further apart
            request.maybe_answered = True

    def expire(self, now: float) -> None:
        """Frees the requests for which not even a late outcome is still expected."""
        limits = self._context.limits
        last = now - max(limits.answerable, limits.unanswered)
        for request in list(takewhile(lambda each: each.seen.time < last, self._pending)):
            self._evict(request)

    def _evict(self, oldest: Request) -> None:
        oldest.ue.forgotten_requests += oldest.has_outcomes
        self._give_up(oldest)

    def answer(self, seen: Seen, pdu: Pdu, ue: Ue, sound: bool) -> Request | None:
        """The request that this outcome most likely ends."""
        context = self._context
        # A message that we cannot read, its receiver may have read in part.
        candidates = _answerable(ue, seen, pdu) or [
            each for each in _answerable(context.common, seen, pdu) if not each.sound
        ]
        if not candidates:
            if sound and ue.forgotten_requests:
                ue.forgotten_requests -= 1
            elif sound:
                self._unasked(seen, ue)
            return None
        request = self._choose(candidates, seen, pdu)
        if context.may_follow_an_unseen(request, seen) and _is_for_another(request, pdu):
            request.maybe_answered = True
            events.unasked.tell(context, seen, ue)
            return None
        self._remove(request)
        if request.pdu and (elapsed := seen.since(request.seen)) is not None:
            seen.response_time = elapsed
            self._statistics.answered(context.protocol, pdu.code, elapsed)
        if not request.reported:  # what clause 10 requires has been judged by the report
            events.answered.tell(context, seen, pdu, request)
        return request

    def _unasked(self, seen: Seen, ue: Ue) -> None:
        """Where a request was missed, an earlier outcome may have been paired wrongly."""
        events.unasked.tell(self._context, seen, ue)
        earlier = [e for e in ue.history[:-1] if e.data[1:2] == seen.data[1:2] and e.data[0]]
        if all(each.data != seen.data for each in earlier) or not ue.seen_opening:
            ue.unasked = seen
        if not (ue.seen_opening or self._context.complete or ue is self._context.common):
            for each in earlier:
                self._context.withdraw(each, LATE)
                ue.uncertain = True

    def error(self, seen: Seen, pdu: Pdu, named: list[Ue]) -> bool:
        """An Error Indication takes the place of whichever outcome it may be about.

        Tells whether a faulty message can have provoked it.
        """
        common, code = self._context.common, named_procedure(pdu)
        about: Iterable[Request] = self._pending
        if named:  # an eNB may read a UE's ids in a message in which we could not
            unread = (
                e for e in common.requests if not e.sound and self._may_be_meant(e, seen, code)
            )
            about = [*(e for ue in named for e in ue.requests), *unread]
        theirs = [e for e in about if e.seen.sender is not seen.sender and not e.reported]
        faulty = [each for each in theirs if each.required or not each.sound]
        if code is not None:
            faulty = [each for each in faulty if each.pdu is None or each.pdu.code == code]
        fresh = [each for each in faulty if self._is_fresh(each, seen)]
        if not named and blames_no_message(pdu):  # it may be about other traffic
            for each in fresh:  # so no reaction is due any more, but a clear one is still judged
                each.maybe_answered, each.due = True, False
                each.required = each.required and replace(each.required, due=False)
            theirs, faulty = [each for each in theirs if each not in faulty], []
        pointed = code is not None or bool(named)  # so it may be a late answer
        likely = [each for each in fresh if each in faulty] or [
            each for each in faulty if pointed and not calls_for_silence(each)
        ]
        if len(likely) == 1 and not likely[0].settled:
            events.error_reported.tell(self._context, seen, pdu, likely[0])
            likely[0].reported = likely[0].settled = True
            if not likely[0].has_outcomes:  # else an outcome may come as well
                self._remove(likely[0])
            likely[0].ue.uncertain |= not likely[0].sound and likely[0].ue is not common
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

    def _may_be_meant(self, request: Request, report: Seen, code: int | None) -> bool:
        """By the procedure that the report names, or else by its time."""
        if code is not None and request.pdu:
            return request.pdu.code == code
        return self._is_fresh(request, report)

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
        return (seen.since(request.seen) or 0) < self._context.limits.unanswered

    def _may_be_answered(self, request: Request, seen: Seen) -> bool:
        late = (seen.since(request.seen) or 0) < self._context.limits.answerable
        return self._is_fresh(request, seen) or (late and request.is_awaited)

    def _choose(self, candidates: list[Request], seen: Seen, answer: Pdu) -> Request:
        if len(candidates) == 1:
            return candidates[0]
        fitting = [each for each in candidates if _suits(each, answer)] or candidates
        fresh = [each for each in fitting if self._may_be_answered(each, seen)] or fitting
        if fitting[0].ue is not self._context.common:  # a UE's request that is overdue was repeated
            fresh = [each for each in fresh if self._is_fresh(each, seen)] or fresh
        # Sound requests are answered in order. Any other may well have been dropped long ago.
        chosen = next((each for each in fresh if each.is_awaited), fresh[-1])
        for each in fitting if len(fitting) > 1 else ():
            each.ambiguous = True
            each.settled |= each in fresh or each.seen.data == chosen.seen.data
        return chosen

    def _conclude(self, request: Request, now: float, aborted: bool) -> None:
        sent = request.seen.time
        overdue = bool(sent) and now >= sent + self._context.limits.unanswered
        settled, request.settled = request.settled, True
        if not settled and (overdue or not aborted):
            events.unanswered.tell(self._context, request, now, overdue)


def calls_for_silence(request: Request) -> bool:
    return request.required is not None and request.required.kind == "keep-quiet"


def _suits(request: Request, answer: Pdu) -> bool:
    """By its bearers, or by its warning."""
    if (asked := request.pdu) is None:
        return True
    same_warning = all(asked.get(name) == answer.get(name) for name in WARNING_IDS)
    return same_warning and results_fit(asked, answer)


def _is_for_another(request: Request, answer: Pdu) -> bool:
    """A UE has one context to be set up, but may have several E-RAB procedures under way."""
    return request.seen.name.startswith("E-RAB") and not _suits(request, answer)


def _answerable(ue: Ue, seen: Seen, answer: Pdu) -> list[Request]:
    """One that has had an Error Indication counts only for want of another."""
    if len(ue.requests) == 1:
        return ue.requests[:] if _fits(ue.requests[0], seen.sender, answer) else []
    fitting = (e for e in ue.requests if not e.reported and _fits(e, seen.sender, answer))
    reported = (e for e in reversed(ue.requests) if _fits(e, seen.sender, answer))
    return list(islice(fitting, _MOST_COMPARED)) or list(islice(reported, 1))


def _fits(request: Request, responder: Node, answer: Pdu) -> bool:
    if request.seen.sender is responder:
        return False
    if request.pdu is None:
        return request.seen.data[1:2] == bytes([answer.code])
    return request.has_outcomes and request.pdu.code == answer.code
