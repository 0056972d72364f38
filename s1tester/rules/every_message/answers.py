"""Each request has an outcome, and each outcome a request (8.1).

The standard sets no deadline, so a late answer is still an answer. A request counts as unanswered
only when it is over, if by then its receiver had been there for long enough and nothing aborted it.
"""

from s1tester.checks.breach import Breach
from s1tester.codec import Pdu
from s1tester.codec.roles import ue_ids
from s1tester.monitor import events
from s1tester.monitor.context import CUT, EARLY, LATE, LOST, Context
from s1tester.monitor.exchanges import calls_for_silence
from s1tester.monitor.state import Request, Seen, Ue
from s1tester.results.model import UNDECODABLE
from s1tester.rules.declaring import declare
from s1tester.rules.error_handling.reactions import silence

_MSG_ANSWER_UNASKED = declare("MSG-ANSWER/unasked")
_MSG_ANSWER = declare("MSG-ANSWER")


@events.answered.check
def _answered(context: Context, seen: Seen, pdu: Pdu, request: Request) -> None:
    context.tallies.kept(_MSG_ANSWER_UNASKED, seen.sender)
    if request.sound:
        context.tallies.kept(_MSG_ANSWER, seen.sender)


@events.unasked.check
def _unasked(context: Context, seen: Seen, ue: Ue) -> None:
    if ue.uncertain or seen.name.startswith("S1Setup"):  # a repeated request replaces the first
        return
    # Of two setups that cross, the one that ends last may have begun before the capture.
    crossing = seen.name.startswith("X2Setup") and context.link.opened_by is None
    if (context.complete and not crossing) or (ue.seen_opening and context.is_certain(ue)):
        summary = f"{seen.name} answers no request"
        breach = Breach("answer", summary, "one outcome a request", "one more")
        # Without UE ids, the outcomes of two requests may well be the same.
        repeat = ue is not context.common and any(e.data == seen.data for e in ue.history[:-1])
        violation = context.violation(_MSG_ANSWER_UNASKED, breach, seen, ue)
        not_before = seen.time and seen.time + context.disorder
        context.report(violation, weak=not repeat, not_before=not_before)
    else:
        why = f"its request is not there, but {LOST if context.epoch else LATE}"
        context.tallies.undecided(_MSG_ANSWER_UNASKED, seen.sender, seen, why)


@events.cut.check
def _cut(context: Context, seen: Seen) -> None:
    if not seen.sender.judged:  # it may have called for an answer
        context.tallies.undecided(_MSG_ANSWER, context.peer(seen.sender), seen, CUT)


@events.unanswered.check
def _unanswered(context: Context, request: Request, now: float, overdue: bool) -> None:
    seen, why = request.seen, _doubt(context, request, overdue)
    receiver = context.peer(seen.sender)
    if request.required and calls_for_silence(request) and not why:
        context.tallies.kept(request.required.rule, receiver)
    required = request.required if request.required and request.required.due else None
    if not (required or (request.due and not request.ue.uncertain)):
        return
    rule = required.rule if required else _MSG_ANSWER
    if why:
        context.tallies.undecided(rule, receiver, seen, f"no answer is there, but {why}")
    else:
        breach = silence(required, seen.name) if required else _silence(context, request, now)
        violation = context.violation(rule, breach, seen, request.ue, by=receiver)
        context.report(violation, receiver, seen.time + context.limits.unanswered)


def _doubt(context: Context, request: Request, overdue: bool) -> str:
    if request.epoch != context.epoch:
        return LOST
    if request.maybe_answered:
        return "an outcome that seemed to be another's may be its own"
    if not overdue:
        return EARLY
    known = request.ue.held or request.required or request.ue is context.common
    return "" if known else f"{LATE} to show that the UE is known"


def _silence(context: Context, request: Request, now: float) -> Breach:
    name = request.seen.name
    outcomes = context.protocol.procedure_of[name].outcomes
    actual = f"nothing in {now - request.seen.time:.1f} s"
    # No rule forbids it to wait for a UE that is still to come.
    excusable = name.startswith(("E-RAB", "UEContextModification")) and request.ue.awaited
    # To an eNB whose UE has left over X2, this may be a last message, which gets no answer.
    excusable |= name == "UEContextReleaseCommand" and _may_have_left(context, request)
    # An MME that knows both ids must send the pair (8.3.3.2). If it does not know them, the eNB
    # may never have had the UE, and an unknown UE's last message gets no answer (10.6).
    if name == "UEContextReleaseCommand" and request.pdu:
        excusable |= ue_ids(request.pdu).enb is None
    summary, expected = f"{name} is never answered", "\n".join(outcomes)
    return Breach("answer", summary, expected, actual, (), "warn" if excusable else "fail")


def _may_have_left(context: Context, request: Request) -> bool:
    ue, asked = request.ue, request.seen
    spoken = (seen for seen in reversed(ue.history) if seen.sender is not asked.sender)
    elapsed = asked.since(last) if (last := next(spoken, None)) else float("inf")
    if "x2-handover" in ue.facts or any(_blames_x2_handover(context, e) for e in ue.history):
        return True
    return bool(ue.successor) or (ue.secured and (elapsed or 0) > context.limits.crossing)


def _blames_x2_handover(context: Context, seen: Seen) -> bool:
    if not seen.sender.judged or seen.name == UNDECODABLE:
        return False
    return "x2-handover-triggered" in str(context.protocol.decode(seen.data).ies)
