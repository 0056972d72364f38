"""Messages that an eNB must send for a UE, other than outcomes: a report, an indication, a cancel.

The standard gives them no deadline, so a missing one only warns. A UE can leave with no word on
S1, so the eNB must show, after the time is up, that it still holds the UE.
"""

from s1tester.checks.breach import Breach
from s1tester.codec.roles import ERROR_INDICATION
from s1tester.monitor.context import LOST, Context
from s1tester.monitor.state import ExpectedMessage, Seen, Ue

_MOST_OF_ONE_UE = 8


def add_expected(context: Context, ue: Ue, expected: ExpectedMessage) -> None:
    if context.is_certain(ue) and not ue.ending and ue is not context.common:
        ue.expected_messages.append(expected)
        del ue.expected_messages[:-_MOST_OF_ONE_UE]


def match_expected(context: Context, ue: Ue, seen: Seen) -> None:
    for expected in list(ue.expected_messages):
        if seen.sender is expected.sender and seen.name in expected.satisfied_by:
            ue.expected_messages.remove(expected)
            context.tallies.kept(expected.rule, seen.sender)
        elif seen.name == ERROR_INDICATION:
            ue.expected_messages.remove(expected)
        else:
            if seen.name in expected.ended_by and expected.ended is None:
                expected.ended = seen
            if expected.ended and seen.sender is expected.sender:
                ue.expected_messages.remove(expected)
                _conclude(context, ue, expected, expected.ended)


def expire_expected(context: Context, ue: Ue) -> None:
    """Nothing more will be seen of the UE."""
    on_x2 = context.protocol.name == "x2ap"
    last = next((seen for seen in reversed(ue.history) if seen.sender.judged), None)
    for expected in ue.expected_messages:
        if until := expected.ended if on_x2 else last:
            _conclude(context, ue, expected, until)
    ue.expected_messages.clear()


def _conclude(context: Context, ue: Ue, expected: ExpectedMessage, until: Seen) -> None:
    waited = until.since(expected.cause)
    if ue.uncertain or waited is None or waited < expected.within:
        return
    sender = expected.sender
    if ue.epoch != context.epoch:
        context.tallies.undecided(
            expected.rule, sender, expected.cause, f"nothing follows, but {LOST}"
        )
        return
    actual = f"nothing in {waited:.1f} s"
    breach = Breach(
        "answer", expected.summary, "\n".join(expected.satisfied_by), actual, severity="warn"
    )
    violation = context.violation(expected.rule, breach, expected.cause, ue, by=sender)
    context.report(violation, sender, expected.cause.time + expected.within)
