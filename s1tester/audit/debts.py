"""Messages that an eNB owes for a UE, other than outcomes: a report, an indication, a cancel.

The standard gives them no deadline, so a missing one only warns. A UE can leave with no word on
S1, so the eNB must show, after the time is up, that it still holds the UE.
"""

from collections.abc import Iterable

from s1tester.audit.context import LOST, Context
from s1tester.audit.state import Debt, Seen, Ue
from s1tester.audit.step import Step
from s1tester.checks.breach import Breach
from s1tester.codec.roles import ERROR_INDICATION

_MOST_OF_ONE_UE = 8
RELEASES = frozenset({"UEContextReleaseCommand", "UEContextReleaseRequest"})


def owe(
    step: Step,
    rule: str,
    summary: str,
    paid_by: Iterable[str],
    ended_by: Iterable[str] = RELEASES,
    within: float | None = None,
) -> None:
    """`ended_by` are the messages, of either side, after which it need not come any more."""
    context, sender = step.context, step.seen.sender
    limit = context.limits.response if within is None else within
    enb = sender if sender.audited else context.peer(sender)
    debt = Debt(rule, summary, enb, step.seen, (*paid_by,), frozenset(ended_by), limit)
    incur(context, step.ue, debt)


def incur(context: Context, ue: Ue, debt: Debt) -> None:
    if context.is_certain(ue) and not ue.ending and ue is not context.common:
        ue.debts.append(debt)
        del ue.debts[:-_MOST_OF_ONE_UE]


def ends_of_the_wait(step: Step) -> frozenset[str]:
    """A release request for a UE that was already away is no excuse: the eNB knew that before."""
    away = step.ue.departure and step.ue.departure.command
    return frozenset({"UEContextReleaseCommand"}) if away else RELEASES


def follow(context: Context, ue: Ue, seen: Seen) -> None:
    for debt in list(ue.debts):
        if seen.sender is debt.debtor and seen.name in debt.paid_by:
            ue.debts.remove(debt)
            context.ledger.kept(debt.rule, seen.sender)
        elif seen.name == ERROR_INDICATION:
            ue.debts.remove(debt)
        else:
            if seen.name in debt.ended_by and debt.ended is None:
                debt.ended = seen
            if debt.ended and seen.sender is debt.debtor:
                ue.debts.remove(debt)
                _conclude(context, ue, debt, debt.ended)


def write_off(context: Context, ue: Ue) -> None:
    """Nothing more will be seen of the UE."""
    on_x2 = context.protocol.name == "x2ap"
    last = next((seen for seen in reversed(ue.history) if seen.sender.audited), None)
    for debt in ue.debts:
        if until := debt.ended if on_x2 else last:
            _conclude(context, ue, debt, until)
    ue.debts.clear()


def _conclude(context: Context, ue: Ue, debt: Debt, until: Seen) -> None:
    waited = until.since(debt.cause)
    if ue.clouded or waited is None or waited < debt.within:
        return
    debtor = debt.debtor
    if ue.epoch != context.epoch:
        context.ledger.undecided(debt.rule, debtor, debt.cause, f"nothing follows, but {LOST}")
        return
    actual = f"nothing in {waited:.1f} s"
    breach = Breach("answer", debt.summary, "\n".join(debt.paid_by), actual, severity="warn")
    charge = context.charge(debt.rule, breach, debt.cause, ue, by=debtor)
    context.suspect(charge, debtor, debt.cause.time + debt.within)
