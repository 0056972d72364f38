"""What the monitor notices about UE ids, requests and setups, and tells the rules of."""

from collections.abc import Callable
from typing import NamedTuple

from s1tester.codec import Pdu
from s1tester.codec.roles import UeIds
from s1tester.monitor.context import Context, Received
from s1tester.monitor.state import Request, Seen, Ue
from s1tester.monitor.step import Step


class IdsUsed(NamedTuple):
    """The eNB names a connection by the ids that it was seen to get."""

    seen: Seen


class IdsMismatched(NamedTuple):
    """The eNB's message is surely about this UE, and has one id that is not the UE's."""

    seen: Seen
    pdu: Pdu
    ue: Ue


class IdsUnmatched(NamedTuple):
    """The MME's message has a pair of ids that surely no connection has."""

    seen: Seen
    ue: Ue


class IdTakenOver(NamedTuple):
    """The eNB gives a new UE the id of this one, whose connection nothing has ended."""

    seen: Seen
    ue: Ue


class IdShared(NamedTuple):
    """The eNB goes on using a connection whose id it has given to another."""

    seen: Seen
    pdu: Pdu
    ue: Ue
    other: Ue


class Answered(NamedTuple):
    """An outcome ends a request."""

    seen: Seen
    pdu: Pdu
    request: Request


class Unasked(NamedTuple):
    """An outcome has no request."""

    seen: Seen
    ue: Ue


class Unanswered(NamedTuple):
    """A request is over without an outcome."""

    request: Request
    now: float
    overdue: bool


class ErrorReported(NamedTuple):
    """An Error Indication is about this faulty message."""

    seen: Seen
    pdu: Pdu
    request: Request


class ErrorUnprovoked(NamedTuple):
    """An Error Indication of the eNB is about a message that has no fault."""

    step: Step
    trigger: Received


class ResetBegun(NamedTuple):
    step: Step
    is_connection: Callable[[UeIds], bool]  # open, or lately closed


class FirstMessage(NamedTuple):
    """The eNB's first initiating message on an S1 association."""

    seen: Seen
    ue: Ue


class SetupRepeated(NamedTuple):
    """After a failed S1 Setup, the eNB's next message is another S1 Setup Request."""

    seen: Seen


class UsedBeforeSetup(NamedTuple):
    seen: Seen
    ue: Ue
    setup: Seen  # the failure, or the request that is still open
    after_failure: bool
    is_answer: bool


class Wait(NamedTuple):
    """A failure message with a Time To Wait."""

    request: Seen
    failure: Seen
    seconds: int
    context: Context
    epoch: int


class RequestRepeated(NamedTuple):
    seen: Seen
    wait: Wait
