"""What the monitor tells the rules of, beside the messages themselves.

Each function here is only a signature. A rule's module gives it a body with `@events.NAME.check`,
and reports to the context. The monitor calls `events.NAME.tell`.
"""

from collections.abc import Callable
from typing import Generic, ParamSpec, TypeVar

from s1tester.checks.breach import Breach
from s1tester.codec import CodecError, Pdu
from s1tester.codec.roles import UeIds
from s1tester.monitor.context import Context, Received, Wait
from s1tester.monitor.state import Request, RequiredReaction, Seen, Ue
from s1tester.monitor.step import Step

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class Event(Generic[Arguments, Result]):
    def __init__(self, signature: Callable[Arguments, Result]) -> None:
        self.tell = self._signature = signature

    def check(self, function: Callable[Arguments, Result]) -> None:
        """An event that has a result can have only one."""
        earlier = self.tell

        def both(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
            earlier(*arguments, **named)
            return function(*arguments, **named)

        self.tell = function if earlier is self._signature else both


@Event
def message(step: Step) -> list[Breach]:
    """A message is to be judged by itself. Gives the breaches of the standing checks."""
    raise NotImplementedError


@Event
def reaction_due(step: Step) -> RequiredReaction | None:
    """Gives what clause 10 requires of the message's receiver."""


@Event
def unreadable(context: Context, seen: Seen, decoded: Pdu | CodecError) -> RequiredReaction | None:
    """A message does not decode, or is of no known procedure. Gives what its receiver must do."""


@Event
def cut(context: Context, seen: Seen) -> None:
    """The snapshot length has cut a message. `seen` has its first octets at most."""


@Event
def ids_used(context: Context, seen: Seen) -> None:
    """The eNB names a connection by the ids that it was seen to get."""


@Event
def ids_mismatched(context: Context, seen: Seen, pdu: Pdu, ue: Ue) -> None:
    """The eNB's message is surely about this UE, and has one id that is not the UE's."""


@Event
def ids_unmatched(context: Context, seen: Seen, ue: Ue) -> None:
    """The MME's message has a pair of ids that surely no connection has."""


@Event
def id_taken_over(context: Context, seen: Seen, ue: Ue) -> None:
    """The eNB gives a new UE the id of this one, whose connection nothing has ended."""


@Event
def id_shared(context: Context, seen: Seen, pdu: Pdu, ue: Ue, other: Ue) -> None:
    """The eNB goes on using a connection whose id it has given to another."""


@Event
def answered(context: Context, seen: Seen, pdu: Pdu, request: Request) -> None:
    """An outcome ends a request."""


@Event
def unasked(context: Context, seen: Seen, ue: Ue) -> None:
    """An outcome has no request."""


@Event
def unanswered(context: Context, request: Request, now: float, overdue: bool) -> None:
    """A request is over without an outcome."""


@Event
def error_reported(context: Context, seen: Seen, error: Pdu, request: Request) -> None:
    """An Error Indication is about this faulty message."""


@Event
def error_unprovoked(step: Step, trigger: Received) -> None:
    """An Error Indication of the eNB is about a message that has no fault."""


@Event
def error_lacks_id(step: Step, trigger: Received | None) -> None:
    """An Error Indication of the eNB lacks a UE id, and no faulty message explains it."""


@Event
def reset_begun(step: Step, is_connection: Callable[[UeIds], bool]) -> None:
    """A Reset or a setup begins. `is_connection` knows those that are open or lately closed."""


@Event
def first_message(context: Context, seen: Seen, ue: Ue) -> None:
    """The eNB's first initiating message on an S1 association."""


@Event
def setup_repeated(context: Context, seen: Seen) -> None:
    """After a failed S1 Setup, the eNB's next message is another S1 Setup Request."""


@Event
def used_before_setup(context: Context, seen: Seen, ue: Ue, setup: Seen, is_answer: bool) -> None:
    """`setup` is the failure, or the request that is still open."""


@Event
def request_repeated(context: Context, seen: Seen, wait: Wait) -> None:
    """A request comes again after a failure message with a Time To Wait."""
